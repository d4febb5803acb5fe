// The requests that enter input mode: append, insert and change. Input goes on until `\f`.
import { concealerAt } from "../../machine/text/pattern.ts";
import { checkBufferLength, checkRoom } from "./buffers.ts";
import { RequestError } from "./editor-io.ts";
import { Scanner } from "./input-stream.ts";
import type { EditorRequest, Workspace } from "./workspace.ts";

const END_OF_INPUT = /\\f|\x1c/iy;
const ORDINARY = /[^\\\x19\x1c]*/y;
/** Text may begin on the request's own line, after at most one blank. */
const BEFORE_TEXT = /\n$| /y;

export const append: EditorRequest = (workspace, addresses) =>
  inputAt(workspace, (addresses?.first ?? workspace.buffer.line).end);

export const insert: EditorRequest = (workspace, addresses) =>
  inputAt(workspace, (addresses?.first ?? workspace.buffer.line).start);

export const change: EditorRequest = (workspace, addresses) => {
  const range = workspace.range(addresses);
  workspace.buffer.replace(workspace.io, range, "");
  return inputAt(workspace, range.start);
};

/** Whatever ends the input, the text that came before is kept. */
async function inputAt(workspace: Workspace, position: number): Promise<void> {
  const { buffer, io } = workspace;
  if (buffer.text === "") buffer.untrusted = true;
  workspace.line.take(BEFORE_TEXT);
  buffer.changedAt = Date.now();
  let text = "";
  try {
    while (!workspace.line.take(END_OF_INPUT)) {
      if (workspace.line.remaining === 0) {
        workspace.line = await nextLine(workspace);
        continue;
      }
      const piece = takeText(workspace.line);
      checkBufferLength(buffer.text.length + text.length + piece.length);
      checkRoom(io, text.length + piece.length);
      text += piece;
      buffer.typing = { position, text };
      buffer.noteChange();
      await io.checkpoint();
    }
  } finally {
    const { changes, changedAt } = buffer;
    buffer.moveToLineAt(position);
    if (text !== "") buffer.replace(io, { start: position, end: position }, text);
    buffer.moveToLineAt(Math.max(0, position + text.length - 1));
    // The text has only been moved, and is no newer for that.
    Object.assign(buffer, { changes, changedAt, typing: undefined });
    const last = io.takeLastKeys?.();
    if (last) {
      buffer.typing = { position: position + text.length, text: last };
      buffer.changes++;
    }
  }
}

/** A bad `\b` costs its line, but does not turn the text that follows into requests. */
async function nextLine(workspace: Workspace): Promise<Scanner> {
  try {
    return await workspace.input.readLine();
  } catch (error) {
    if (!(error instanceof RequestError)) throw error;
    await workspace.recover(error);
    return new Scanner("");
  }
}

/** Takes at least one character. */
function takeText(line: Scanner): string {
  const ordinary = line.take(ORDINARY);
  if (ordinary !== "") return ordinary;
  line.at += concealerAt(line.text, line.at);
  return line.next();
}
