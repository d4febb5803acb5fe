// Multics text: a JavaScript string in which each code unit, 0 to 511, is one 9-bit character.
// A host byte is one character, so UTF-8 and binary data pass through every layer unchanged.
// All strings between the terminal and the volume are Multics text; only the edges convert.

/** Multics sets its tab stops every ten columns. */
export const TAB_WIDTH = 10;

const NOT_ASCII = /[^\0-\x7f]/;
const NINTH_BIT = /[^\0-\xff]/g;
const MANY_BLANKS = " ".repeat(1024);
const [BACKSLASH, ZERO] = [0x5c, 0x30];
/** Of any code unit, even one that has no place in Multics text. */
const MOST_ESCAPE_LENGTH = 7;

export function textFromBytes(bytes: Uint8Array): string {
  return Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length).toString("latin1");
}

/** A character that no byte can hold is spelled as its octal escape, so that it is never silently altered. */
export function bytesFromText(text: string): Buffer {
  if (!hasNinthBits(text)) return Buffer.from(text, "latin1");
  // A replacement with a function would keep others waiting, where there are very many.
  const bytes = Buffer.allocUnsafe(MOST_ESCAPE_LENGTH * text.length);
  let length = 0;
  for (let at = 0; at < text.length; at++) {
    const code = text.charCodeAt(at);
    if (code <= 0xff) bytes[length++] = code;
    else if (code > 0o777) length += bytes.write(octalEscape(text[at]!), length, "latin1");
    else {
      bytes[length++] = BACKSLASH;
      for (let shift = 6; shift >= 0; shift -= 3) bytes[length++] = ZERO + ((code >> shift) & 7);
    }
  }
  return Buffer.from(bytes.subarray(0, length));
}

export function textFromUnicode(unicode: string): string {
  return NOT_ASCII.test(unicode) ? Buffer.from(unicode, "utf8").toString("latin1") : unicode;
}

/** Bytes that are not UTF-8 become U+FFFD: use this to show text, not to carry it. */
export function unicodeFromText(text: string): string {
  return NOT_ASCII.test(text) ? bytesFromText(text).toString("utf8") : text;
}

/** Multics' way of showing a character that cannot be printed: `\033`. */
export function octalEscape(character: string): string {
  return `\\${character.charCodeAt(0).toString(8).padStart(3, "0")}`;
}

export function hasNinthBits(text: string): boolean {
  return text.search(NINTH_BIT) >= 0;
}

/** Puts text in quotes, so that the command processor reads it as exactly one argument. */
export function requote(text: string): string {
  // Several times quicker than replaceAll, where there are very many.
  return `"${text.split('"').join('""')}"`;
}

/** Drops the blanks that pad a fixed-length string on the right. */
export function withoutPadding(text: string): string {
  let end = text.length;
  while (end >= MANY_BLANKS.length && text.slice(end - MANY_BLANKS.length, end) === MANY_BLANKS)
    end -= MANY_BLANKS.length;
  while (text[end - 1] === " ") end--;
  return end < text.length / 2 ? detached(text.slice(0, end)) : text.slice(0, end);
}

export function withNewline(line: string): string {
  return line.endsWith("\n") ? line : `${line}\n`;
}

/** Drops the blanks at both ends. */
export function withoutBlanks(text: string): string {
  return withoutPadding(text.slice(Math.max(text.search(/[^ ]/), 0)));
}

export function counted(count: number, noun: string, plural = `${noun}s`): string {
  return `${count} ${count === 1 ? noun : plural}`;
}

/** For text that will be kept. A slice, however short, would keep in memory the whole of what it was cut from. */
export function detached(text: string): string {
  return ` ${text}`.slice(1);
}

/** `14:07`, in the host's zone. */
export function hourAndMinute(time: number): string {
  return new Date(time).toTimeString().slice(0, 5);
}

/** `pattern` must be sticky. */
export function matchAt(pattern: RegExp, text: string, at: number): RegExpExecArray | null {
  pattern.lastIndex = at;
  return pattern.exec(text);
}

const PIECES_PER_RUN = 1024;

/** Joins many pieces. A string that grows by `+=` has a link for each, and takes up to thirty times its length. */
export class TextBuilder {
  length = 0;
  /** The text is these runs, and then the pieces that have yet to be joined into one. */
  private runs = "";
  private pieces: string[] = [];

  get text(): string {
    return this.runs + this.pieces.join("");
  }

  add(piece: string): void {
    this.length += piece.length;
    if (this.pieces.push(piece) === PIECES_PER_RUN) [this.runs, this.pieces] = [this.text, []];
  }
}
