// A mailbox segment: a line that gives the format, then each letter as a line of JSON, its text, and a newline.
import { StatusError } from "../../store/vocabulary/status.ts";

const FIRST_LINE = "trewa mailbox 1\n";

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
    `${JSON.stringify({ ...heading, length: text.length })}\n${text}\n`;
  return FIRST_LINE + letters.map(encode).join("");
}

export function decodeMailbox(contents: string, path: string): Letter[] {
  if (contents !== "" && !contents.startsWith(FIRST_LINE)) throw new StatusError("unimplemented_version", path);
  const letters: Letter[] = [];
  for (let at = FIRST_LINE.length; at < contents.length;) {
    const start = contents.indexOf("\n", at) + 1;
    const { length, ...heading } = JSON.parse(contents.slice(at, start)) as Omit<Letter, "text"> & { length: number };
    letters.push({ ...heading, text: contents.slice(start, start + length) });
    at = start + length + 1;
  }
  return letters;
}
