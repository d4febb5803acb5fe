// Characters as a terminal sees them: which are safe to send, which belong together, and how wide they are.
// Inside shell/terminal text is Unicode. A Multics character that is no part of valid UTF-8 is carried as the lone
// surrogate U+DC00 plus its code, so that any text can be shown, edited and turned back without loss.
import { eastAsianWidth } from "get-east-asian-width";
import { octalEscape, TAB_WIDTH, textFromUnicode, unicodeFromText } from "../../store/vocabulary/text.ts";

const STRAY_BASE = 0xdc00;

const UTF8_CHARACTER = [
  "[\\xc2-\\xdf][\\x80-\\xbf]",
  "\\xe0[\\xa0-\\xbf][\\x80-\\xbf]|[\\xe1-\\xec\\xee\\xef][\\x80-\\xbf]{2}|\\xed[\\x80-\\x9f][\\x80-\\xbf]",
  "\\xf0[\\x90-\\xbf][\\x80-\\xbf]{2}|[\\xf1-\\xf3][\\x80-\\xbf]{3}|\\xf4[\\x80-\\x8f][\\x80-\\xbf]{2}",
].join("|");
const UTF8_RUN_OR_STRAY = new RegExp(`((?:${UTF8_CHARACTER}){1,256})|[^\\0-\\x7f]`, "g");
const UNFINISHED_UTF8 = /(?:[\xc2-\xf4]|[\xe0-\xf4][\x80-\xbf]|[\xf0-\xf4][\x80-\xbf]{2})$/;
const STRAY_OR_RUN = /(\p{Cs})|[^\0-\x7f\p{Cs}]+/gu;

/** Controls, strays, and the characters that reorder or break a line. */
const UNSAFE = /[\p{Cc}\p{Cs}\u2028-\u202e\u2066-\u2069]/u;
const ZERO_WIDTH = /[\p{Mn}\p{Me}\p{Cf}\u1160-\u11ff]/u;
const SOFT_HYPHEN = 0xad;
/** A flag, or a character with its accents, skin tone and joined emoji. Bounded, so that it can be found backward. */
const CLUSTER =
  /\p{RI}{2}|[\p{Cc}\p{Cs}\u2028-\u202e\u2066-\u2069]|[^](?:[\p{M}\p{Emoji_Modifier}]|\u200d\p{Extended_Pictographic}?){0,12}/uy;
const LONGEST_CLUSTER = 40;
const FIRST_COMBINING = 0x300;

export function decodeText(text: string): string {
  return text.replace(UTF8_RUN_OR_STRAY, (match, valid: string | undefined) =>
    valid ? unicodeFromText(valid) : String.fromCharCode(STRAY_BASE + match.charCodeAt(0)),
  );
}

export function encodeText(unicode: string): string {
  return unicode.replace(STRAY_OR_RUN, (match, stray: string | undefined) =>
    stray ? String.fromCharCode(stray.charCodeAt(0) & 0o777) : textFromUnicode(match),
  );
}

/** Decodes text that arrives in pieces, holding back a UTF-8 sequence until its last byte has come. */
export class PieceDecoder {
  private unfinished = "";

  decode(piece: string): string {
    const text = this.unfinished + piece;
    this.unfinished = UNFINISHED_UTF8.exec(text.slice(-3))?.[0] ?? "";
    return decodeText(text.slice(0, text.length - this.unfinished.length));
  }

  /** Gives up waiting, and returns what was held back. */
  finish(): string {
    const strays = decodeText(this.unfinished);
    this.unfinished = "";
    return strays;
  }
}

/** The end of the cluster (what a person calls one character) that starts at `index`. */
export function clusterEnd(unicode: string, index: number): number {
  if (index >= unicode.length) return unicode.length;
  if (unicode.charCodeAt(index) < FIRST_COMBINING && !(unicode.charCodeAt(index + 1) >= FIRST_COMBINING)) {
    return index + 1;
  }
  CLUSTER.lastIndex = index;
  CLUSTER.test(unicode);
  return CLUSTER.lastIndex;
}

/** The start of the cluster that ends at `index`. */
export function clusterStart(unicode: string, index: number): number {
  let start = Math.max(0, index - LONGEST_CLUSTER);
  for (let end = clusterEnd(unicode, start); end < index && end > start; end = clusterEnd(unicode, start)) start = end;
  return start;
}

export function* clusters(unicode: string): Generator<string> {
  for (let start = 0, end = 0; start < unicode.length; start = end) {
    end = clusterEnd(unicode, start);
    yield unicode.slice(start, end);
  }
}

/** Columns taken by text that is safe to send, counted by code point as most terminals do. */
export function widthOf(shown: string): number {
  let width = 0;
  for (const character of shown) {
    const point = character.codePointAt(0)!;
    if (point <= SOFT_HYPHEN) width += 1;
    else if (!ZERO_WIDTH.test(character)) width += eastAsianWidth(point);
  }
  return width;
}

/** What stands for a cluster at `column`, in pieces that are never split between rows: itself, blanks, or `\ooo`. */
export function glyphsOf(cluster: string, column: number): string[] {
  if (cluster === "\t") return Array<string>(TAB_WIDTH - (column % TAB_WIDTH)).fill(" ");
  return UNSAFE.test(cluster) ? encodeText(cluster).replace(/[^]/g, octalEscape).split("") : [cluster];
}

/** One line of text as it is safe to send. */
export function visible(unicode: string): string {
  if (!UNSAFE.test(unicode)) return unicode;
  let shown = "";
  let column = 0;
  for (const cluster of clusters(unicode)) {
    const glyphs = glyphsOf(cluster, column).join("");
    shown += glyphs;
    column += widthOf(glyphs);
  }
  return shown;
}
