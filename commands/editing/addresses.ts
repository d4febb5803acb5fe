// Addresses: `12`, `.`, `$`, `/pattern/`, and any of those with `+N` or `-N` after it.
// A number is absolute only if nothing comes before it, so `1 3` is line 4. Line 0 lies before the first.
import { lineAt, passLines, type Span } from "../../machine/text/lines.ts";
import { NothingFound, RequestError } from "./editor-io.ts";
import type { Addresses, Workspace } from "./workspace.ts";

const BLANKS = /[ \t]*/y;
const TERM = /\d+|[/$.+-]/y;
const SEPARATOR = /[,;]/y;
const LINE_ZERO: Span = { start: 0, end: 0 };

/** After a comma the second address starts from the current line, and after a semicolon from the first address. */
export async function readAddresses(workspace: Workspace): Promise<Addresses> {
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
