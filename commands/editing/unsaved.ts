// What qedx gives to recovery, and what it tells its user about the copies that earlier editors have left.
import type { Recovery, UnsavedText } from "../../library/editor-recovery.ts";
import { describeCopies, type Origin } from "../../process/io/recovery-copies.ts";
import type { ProcessView } from "../../process/view.ts";
import { encodeText } from "../../shell/terminal/characters.ts";
import { textOfKey } from "../../shell/terminal/key-decoder.ts";
import { TerminalConsole } from "../../shell/terminal/terminal-console.ts";
import type { Context } from "../framework/index.ts";
import type { KnownFiles } from "./known-files.ts";
import type { Workspace } from "./workspace.ts";

/** What the copies of buffers without a pathname are named for. */
export const NAMELESS: Origin = { path: ">qedx_buffer" };

export function unsavedTexts({ buffers }: Workspace, files: KnownFiles): UnsavedText[] {
  const unsaved = buffers.all().filter(({ modified, text, typing }) => typing || (modified && text !== ""));
  return unsaved.map((buffer) => {
    const { changes, changedAt, defaultPath } = buffer;
    const origin = defaultPath === undefined ? NAMELESS : files.originOf(defaultPath);
    return { source: buffer, origin, changes, changedAt, contents: () => buffer.textWithTyping };
  });
}

/** Whether the requests come from a person at a terminal. */
export function isTyped({ console, switches }: ProcessView): boolean {
  return console.interactive && switches.userInput.attachments.length === 1;
}

/** A script is told nothing, so that its output does not depend on what was left. */
export async function mentionCopies({ process, notice }: Context, recovery: Recovery, origin: Origin): Promise<void> {
  const copies = isTyped(process) ? await recovery.leftOf(origin) : [];
  if (copies.length === 0) return;
  const what = origin === NAMELESS ? "unsaved text" : `unsaved changes to ${origin.path}`;
  await notice(`You left ${what} in ${describeCopies(copies)}.\nRead a copy with r, and delete it when you are done.`);
}

export function takeLastKeys(process: ProcessView): string {
  const { console } = process;
  if (!process.isHungUp || !isTyped(process) || !(console instanceof TerminalConsole)) return "";
  let text = "";
  for (let key; (key = console.screen?.takeKey());) text += textOfKey(key) ?? "";
  return encodeText(text);
}
