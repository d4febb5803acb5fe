// An exec_com's text, as read at the start of one call. Editing the segment does not disturb a call in progress.
import { isUtf8 } from "node:buffer";
import { processLocal } from "../../process/execution/process-local.ts";
import { withFile } from "../../process/io/files.ts";
import type { ProcessView } from "../../process/view.ts";
import { directoryOf, entryNameOf } from "../../store/vocabulary/pathnames.ts";
import { decodeSourceText } from "../../store/vocabulary/source-text.ts";
import { fail, StatusError } from "../../store/vocabulary/status.ts";
import { bytesFromText } from "../../store/vocabulary/text.ts";
import { ITEM_COST, MAX_LINE_LENGTH, type TextBudget } from "../language/limits.ts";
import { trimWhite } from "../language/white-space.ts";

export interface Script {
  /** As it was called. */
  readonly path: string;
  /** The name it was called by, without the suffix. */
  readonly name: string;
  /** Where the segment really is, after any links. */
  readonly directory: string;
  readonly version: 1 | 2;
  readonly lines: readonly string[];
  /** The index of the first line after any &version. */
  readonly start: number;
}

export async function readScript(process: ProcessView, path: string, budget: TextBudget): Promise<Script> {
  const { text, directory } = await withFile(process.gates, path, async (file) => {
    if (file.length > MAX_LINE_LENGTH)
      fail("item_too_big", `${path} is longer than the limit of ${MAX_LINE_LENGTH} characters.`);
    budget.spend(file.length);
    return { text: decodeSourceText(await file.read(0, file.length)), directory: directoryOf(file.status.path) };
  });
  const lines = text.split("\n");
  if (lines.at(-1) === "") lines.pop();
  budget.spend(lines.length * ITEM_COST);
  if (text.includes("\0")) {
    const line = lines.findIndex((each) => each.includes("\0")) + 1;
    fail("improper_data_format", `${path} is not text: line ${line} holds a NUL. Save it as UTF-8 or UTF-16.`);
  }

  await warnOfCodePage(process, path, text, lines);

  const [first = ""] = lines;
  const declared = /^&version(\s|$)/.test(first) ? trimWhite(first.slice("&version".length)) : undefined;
  if (declared !== undefined && declared !== "1" && declared !== "2") {
    throw new StatusError("unimplemented_version", `&version "${declared}"`);
  }
  const name = entryNameOf(path).replace(/\.(ec|absin)$/, "");
  return { path, name, directory, lines, version: declared === "2" ? 2 : 1, start: declared === undefined ? 0 : 1 };
}

const lastWarned = processLocal(() => ({ path: "" }));

/** A legacy code page cannot be told from its bytes, so they are used as they are, and the user is told. */
async function warnOfCodePage(
  process: ProcessView,
  path: string,
  text: string,
  lines: readonly string[],
): Promise<void> {
  if (lastWarned(process).path === path || isUtf8(bytesFromText(text))) return;
  lastWarned(process).path = path;
  let line = 1;
  for (; line <= lines.length && isUtf8(bytesFromText(lines[line - 1] ?? "")); line++) await process.checkpoint();
  await process.switches.errorOutput.write(
    `exec_com: Warning: line ${line} of ${path} is not UTF-8, and its bytes are used as they are. Save it as UTF-8.\n`,
  );
}
