// Which lines of a file `print` shows. The file is read in pieces, and only the present line is held.
import type { Pattern } from "../../../machine/text/pattern.ts";
import type { OpenFile } from "../../../process/io/files.ts";
import type { ProcessView } from "../../../process/view.ts";
import { CHARACTERS_PER_SEGMENT } from "../../../store/vocabulary/words.ts";
import { type LineFilter, passes } from "../../framework/filters.ts";

/** A longer line is taken in parts, which share its number and are matched separately. */
const MAX_LINE_HELD = CHARACTERS_PER_SEGMENT;
const LINES_PER_CHECKPOINT = 256;

/** A line's number, or what the line contains. */
export type Bound = number | { readonly typed: string; readonly pattern: Pattern };

interface Range extends LineFilter {
  from?: Bound;
  to?: Bound;
  count?: number;
  last?: number;
}

export interface Line {
  readonly number: number;
  readonly text: string;
  /** False for the last line of a file that lacks its newline, and for a part of an overlong line. */
  readonly ended: boolean;
}

/** Gives each line to `take` until it answers false. */
async function scanLines(
  process: ProcessView,
  file: OpenFile,
  take: (line: Line) => boolean | Promise<boolean>,
): Promise<void> {
  let number = 1;
  let held = "";
  for await (const piece of file.pieces()) {
    const texts = piece.split("\n");
    const unfinished = texts.pop() ?? "";
    for (const text of texts) {
      const goOn = take({ number: number++, text: held + text, ended: true });
      if (goOn !== true && !(await goOn)) return;
      held = "";
      if (number % LINES_PER_CHECKPOINT === 0) await process.checkpoint();
    }
    held += unfinished;
    if (held.length < MAX_LINE_HELD) continue;
    if (!(await take({ number, text: held, ended: false }))) return;
    held = "";
  }
  if (held !== "") await take({ number, text: held, ended: false });
}

/** The number of the line where the range ends, which takes a pass of its own unless it was given. */
async function lastLineNumber(process: ProcessView, file: OpenFile, to: Bound | undefined): Promise<number> {
  if (typeof to === "number") return to;
  let last = 0;
  await scanLines(process, file, ({ number, text }) => {
    last = number;
    return !to || to.pattern.test(text, process).then((found) => !found);
  });
  return last;
}

/** Gives the selected lines to `show` until it answers false. The result says whether the range ever began. */
export async function selectLines(
  process: ProcessView,
  file: OpenFile,
  range: Range,
  show: (line: Line) => Promise<boolean>,
): Promise<boolean> {
  const { to, last, count = Infinity } = range;
  const from = last === undefined ? (range.from ?? 1) : (await lastLineNumber(process, file, to)) - last + 1;
  let begun = false;
  let shown = 0;

  async function consider(line: Line): Promise<boolean> {
    begun ||= typeof from === "number" || (await from.pattern.test(line.text, process));
    if (!begun) return true;
    const isLast =
      typeof to === "number" ? line.number >= to && line.ended : await to?.pattern.test(line.text, process);
    const wanted = await passes(line.text, range, process);
    if (wanted && !(await show(line))) return false;
    if (wanted && line.ended) shown++;
    return !isLast && shown < count;
  }
  await scanLines(process, file, (line) => (typeof from === "number" && line.number < from) || consider(line));
  return begun;
}
