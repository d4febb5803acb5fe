// The table of qedx's requests, those of them that are short, and the loop that obeys them. A line may hold several
// requests; an error drops the rest of it, and every running macro.
import { countLines, lineAt, passLines, type Span } from "../../machine/text/lines.ts";
import { unlessStatus } from "../../store/vocabulary/status.ts";
import type { TextBuffer } from "./buffers.ts";
import { Interrupted, NothingFound, QuitUnasked, RequestError } from "./editor-io.ts";
import { read, write } from "./file-requests.ts";
import { append, change, insert } from "./input-requests.ts";
import { exclude, global, substitute } from "./pattern-requests.ts";
import type { Addresses, EditorRequest, Workspace } from "./workspace.ts";

const FORCE = /f/y;

/** The current line moves first, so it is the same whether or not the printing is interrupted. */
const print: EditorRequest = (workspace, addresses) => {
  const range = workspace.range(addresses);
  workspace.buffer.moveToLineBefore(range.end);
  return workspace.io.write(workspace.buffer.slice(range));
};

const printNumber: EditorRequest = async (workspace, addresses) => {
  const { buffer, io } = workspace;
  const { end } = workspace.range(addresses);
  buffer.moveToLineBefore(end);
  await io.write(`${await countLines(buffer.text.slice(0, end), io)}\n`);
};

const remove: EditorRequest = (workspace, addresses) => {
  const range = workspace.range(addresses);
  workspace.buffer.replace(workspace.io, range, "");
  workspace.buffer.moveToLineAt(range.start);
};

const move: EditorRequest = (workspace, addresses) => {
  const { buffer, buffers, io, line } = workspace;
  const range = workspace.range(addresses);
  const target = buffers.findOrMake(line.bufferName());
  if (target === buffer) throw new RequestError("qedx: Lines cannot be moved to the buffer that they are in.");
  target.replace(io, target.whole, buffer.slice(range));
  target.moveToLineAt(0);
  target.untrusted = true;
  return remove(workspace, addresses);
};

const switchBuffer: EditorRequest = (workspace) => {
  workspace.buffer = workspace.buffers.findOrMake(workspace.line.bufferName());
};

const nothing: EditorRequest = (workspace, addresses) => {
  if (addresses) workspace.buffer.moveToLineBefore(workspace.range(addresses).end);
};

const comment: EditorRequest = (workspace, addresses) => {
  workspace.line.rest();
  return nothing(workspace, addresses);
};

async function describe(workspace: Workspace, buffers: TextBuffer[], markModified: boolean): Promise<string> {
  let table = "";
  for (const buffer of buffers) {
    const columns = [
      String(await countLines(buffer.text, workspace.io)).padStart(6),
      buffer === workspace.buffer ? "->" : "  ",
      markModified && buffer.modified ? "mod" : "   ",
      `(${buffer.name})`,
      ...(buffer.untrusted ? ["[untrusted]"] : []),
      buffer.defaultPath ?? "",
    ];
    table += `${columns.join(" ").trimEnd()}\n`;
  }
  return table;
}

/** An empty buffer cannot be written, so it does not count. */
export function unsavedBuffers({ buffers }: Workspace): TextBuffer[] {
  return buffers.all().filter(({ modified, text }) => modified && text !== "");
}

function quit(alwaysForced: boolean): EditorRequest {
  return async (workspace, addresses) => {
    const { line, io } = workspace;
    const forced = alwaysForced || line.take(FORCE) !== "";
    if (addresses || line.rest() !== "") throw new RequestError("Syntax error in quit request.");
    const unsaved = unsavedBuffers(workspace);
    if (!forced && unsaved.length > 0) {
      if (io.quitsUnasked?.(unsaved)) throw new QuitUnasked();
      const preamble = `Modified buffers exist:\n${await describe(workspace, unsaved, false)}`;
      const question = "Do you still wish to quit and lose these changes?";
      const agrees = await unlessStatus(io.confirm(question, preamble), "end_of_info");
      if (agrees === undefined) throw new QuitUnasked();
      if (!agrees) throw new RequestError();
    }
    workspace.hasQuit = true;
  };
}

export const REQUESTS: ReadonlyMap<string, EditorRequest> = new Map<string, EditorRequest>([
  ["a", append],
  ["b", switchBuffer],
  ["c", change],
  ["d", remove],
  ["e", ({ io, line }) => io.execute(line.rest())],
  ["g", global],
  ["i", insert],
  ["m", move],
  ["n", nothing],
  ["p", print],
  ["q", quit(false)],
  ["Q", quit(true)],
  ["r", read],
  ["s", substitute],
  ["v", exclude],
  ["w", write(false)],
  ["W", write(true)],
  ["x", async (workspace) => workspace.io.write(await describe(workspace, workspace.buffers.all(), true))],
  ["=", printNumber],
  ['"', comment],
  ["\n", (workspace, addresses) => addresses && print(workspace, addresses)],
]);

/** Returns when the user quits, and throws EndOfInput if the input ends first. It may then be run again. */
export async function obeyRequests(workspace: Workspace): Promise<void> {
  while (!workspace.hasQuit) {
    try {
      await obeyLineOrRecover(workspace);
    } catch (error) {
      if (!(error instanceof Interrupted)) throw error;
      workspace.input.abandon();
    }
  }
}

async function obeyLineOrRecover(workspace: Workspace): Promise<void> {
  try {
    workspace.line = await workspace.input.readLine();
    while (workspace.line.remaining > 0) {
      await workspace.io.checkpoint();
      const addresses = await readAddresses(workspace);
      const letter = workspace.line.next();
      const request = REQUESTS.get(letter || "\n");
      if (!request) throw new RequestError(`qedx: ${letter} not recognized as a request.`);
      await request(workspace, addresses);
    }
  } catch (error) {
    if (!(error instanceof NothingFound && workspace.input.leaveMacro())) await workspace.recover(error);
  }
}

// Addresses: `12`, `.`, `$`, `/pattern/`, and any of those with `+N` or `-N` after it.
// A number is absolute only if nothing comes before it, so `1 3` is line 4. Line 0 lies before the first.

const BLANKS = /[ \t]*/y;
const TERM = /\d+|[/$.+-]/y;
const SEPARATOR = /[,;]/y;
const LINE_ZERO: Span = { start: 0, end: 0 };

/** After a comma the second address starts from the current line, and after a semicolon from the first address. */
async function readAddresses(workspace: Workspace): Promise<Addresses> {
  const { line, buffer } = workspace;
  const given = await readAddress(workspace, buffer.line);
  const separator = line.take(SEPARATOR);
  if (!separator) return given && { first: given, last: given };
  const first = given ?? buffer.line;
  const origin = separator === ";" ? first : buffer.line;
  return { first, last: (await readAddress(workspace, origin)) ?? origin };
}

async function readAddress(workspace: Workspace, origin: Span): Promise<Span | undefined> {
  const { line, buffer, io } = workspace;
  let place: Span | undefined;
  let offset = 0;
  let sign = 1;
  for (;;) {
    line.take(BLANKS);
    const term = line.take(TERM);
    if (term === "") return place && step(workspace, place, offset);
    await io.checkpoint();
    const isNumber = /^\d/.test(term);
    place ??= isNumber ? LINE_ZERO : origin;
    if (isNumber) {
      offset += sign * Math.min(Number(term), Number.MAX_SAFE_INTEGER);
      sign = 1;
    } else if (term === "+" || term === "-") sign = term === "+" ? 1 : -1;
    else if (term === "$" && buffer.text !== "") place = lineAt(buffer.text, buffer.text.length - 1);
    else if (term === "/") {
      place = await search(workspace, await step(workspace, place, offset));
      offset = 0;
    }
  }
}

async function step({ buffer: { text }, io }: Workspace, from: Span, lines: number): Promise<Span> {
  if (lines > 0) {
    const { count, end } = await passLines(text, io, from.end, lines);
    if (count < lines) throw new RequestError("Address out of buffer (too big).");
    return lineAt(text, end - 1);
  }
  let line = from;
  for (let left = -lines; left > 0; left--) {
    if (line.start === 0) throw new RequestError("Address out of buffer (negative address).");
    line = lineAt(text, line.start - 1);
    await io.checkpoint();
  }
  return line;
}

/** Looks from the line after `from` to the end of the buffer, and then from its beginning. */
async function search(workspace: Workspace, from: Span): Promise<Span> {
  const { line, buffer, io } = workspace;
  const pattern = workspace.pattern(line.delimited("/", "Syntax error in regular expression."));
  const below = from.end < buffer.text.length ? await pattern.find(buffer.text, io, from.end) : undefined;
  const match = below ?? (buffer.text === "" ? undefined : await pattern.find(buffer.text, io));
  if (!match) throw new NothingFound("Search failed.");
  return lineAt(buffer.text, match.start);
}
