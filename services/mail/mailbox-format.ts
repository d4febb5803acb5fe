// A mailbox segment: a line that gives the format, then each letter as a line of JSON, its text, and a mark.
// Neither the mark nor a zero character can be part of a letter. So a damaged page, which is read as zeros, costs only
// the letters that touch it, and no text after it can pass for a heading. In format 1 the mark was a newline.
import { StatusError } from "../../store/vocabulary/status.ts";

const FIRST_LINE = "trewa mailbox 2\n";
const READABLE = /^(trewa mailbox [12]\n|\0)/;
const MARK = "\x1e";
export const LOST_CHARACTER = "\0";

export interface Letter {
  /** Increases through a mailbox. */
  id: number;
  /** A message is a line for someone who may be logged in. Mail waits to be read. */
  kind: "message" | "mail";
  /** Person.Project. Only the gate writes it, so it cannot be forged. */
  from: string;
  sentAt: number;
  subject: string;
  text: string;
}

export function encodeMailbox(letters: readonly Letter[]): string {
  const encode = ({ text, ...heading }: Letter): string =>
    `${JSON.stringify({ ...heading, length: text.length })}\n${text}${MARK}`;
  // An empty mailbox needs no page.
  return letters.length === 0 ? "" : FIRST_LINE + letters.map(encode).join("");
}

/** Gives the letters that are whole. */
export function decodeMailbox(contents: string, path: string): Letter[] {
  if (contents !== "" && !READABLE.test(contents)) throw new StatusError("unimplemented_version", path);
  const mark = contents.startsWith(FIRST_LINE) || contents.includes(MARK) ? MARK : "\n";
  const letters: Letter[] = [];
  for (let at = FIRST_LINE.length; at < contents.length;) {
    const start = contents.indexOf("\n", at) + 1;
    const { length = 0, ...heading } = parseHeading(contents.slice(at, start)) ?? {};
    const text = contents.slice(start, start + length);
    if (
      "id" in heading &&
      !text.includes(LOST_CHARACTER) &&
      [mark, LOST_CHARACTER].includes(contents[start + length]!)
    ) {
      letters.push({ ...heading, text });
      at = start + length + 1;
    } else at = contents.indexOf(`${mark}{"`, at) + 1 || contents.length;
  }
  return letters;
}

type Heading = Omit<Letter, "text"> & { length: number };

function parseHeading(line: string): Heading | undefined {
  try {
    const heading = JSON.parse(line) as Heading;
    const { id, sentAt, length, from, subject } = heading;
    const hasCounts = [id, sentAt, length].every((count) => Number.isSafeInteger(count) && count >= 0);
    return hasCounts && typeof from === "string" && typeof subject === "string" ? heading : undefined;
  } catch {
    return undefined;
  }
}
