// Divides a text into sort units, and makes their keys. A unit is a block of strings, and a string ends with a
// delimiter or has a fixed length. Every key is a string that compares as if it were padded with blanks: numbers are
// spelled so that this puts them in numerical order, exactly.
import { type Exact, parseNumber } from "../../../machine/numbers/exact.ts";
import { lowercase } from "../../../machine/text/letter-case.ts";
import { convertPatiently, type Pausable, type Span } from "../../../machine/text/lines.ts";
import type { Pattern } from "../../../machine/text/pattern.ts";
import { fail, StatusError } from "../../../store/vocabulary/status.ts";
import { withoutPadding } from "../../../store/vocabulary/text.ts";

/** Multics sorts no more units than this. */
export const MAX_SORT_UNITS = 261_119;

/** About what a unit takes of the heap. */
const BYTES_PER_UNIT = 100;

export interface Unit {
  /** As it is written out. */
  readonly whole: string;
  /** Without its delimiters: what is compared. */
  readonly content: string;
}

/** A length, or a pattern. A pattern that ends with `$` takes the newline too. */
export type Delimiter = number | Pattern;

async function nextDelimiter(
  text: string,
  from: number,
  delimiter: Delimiter,
  process: Pausable,
): Promise<Span | undefined> {
  if (typeof delimiter === "number")
    return from + delimiter <= text.length ? { start: from + delimiter, end: from + delimiter } : undefined;
  for (let at = from; ; at++) {
    const match = await delimiter.find(text, process, at);
    if (!match || (delimiter.atLineEnd && match.end === text.length)) return undefined;
    const end = match.end + Number(delimiter.atLineEnd);
    if (end > from) return { start: match.start, end };
  }
}

/** The units, and where the characters that follow the last of them begin. A last block may be short. */
export async function splitIntoUnits(
  text: string,
  delimiter: Delimiter,
  block: number,
  process: Pausable,
): Promise<{ units: Unit[]; end: number }> {
  const units: Unit[] = [];
  for (let start = 0; ;) {
    let end = start;
    const strings: string[] = [];
    for (let found; strings.length < block && (found = await nextDelimiter(text, end, delimiter, process));) {
      strings.push(text.slice(end, found.start));
      end = found.end;
      await process.checkpoint();
    }
    if (strings.length === 0) return { units, end };
    if (units.push({ whole: text.slice(start, end), content: strings.join("") }) > MAX_SORT_UNITS)
      fail("item_too_big", `At most ${MAX_SORT_UNITS} units can be sorted.`);
    process.holdings?.take(BYTES_PER_UNIT);
    start = end;
  }
}

export interface FieldModes {
  descending: boolean;
  foldCase: boolean;
  type: "character" | "integer" | "numeric";
}

export interface Field extends FieldModes {
  /** The first character, counting from 1, or what comes just before it. */
  readonly from: number | Pattern;
  /** The last character, or what comes just after it. */
  readonly to: number | Pattern | { readonly length: number };
}

/** Greater than any exponent that a number can be written with, and four digits when added to one. */
const EXPONENT_BIAS = 5000;

async function fieldOf(unit: string, { from, to }: Field, process: Pausable): Promise<string> {
  const start = typeof from === "number" ? from - 1 : (await from.find(unit, process))?.end;
  if (start === undefined) return "";
  if (typeof to === "number") return unit.slice(start, to);
  return unit.slice(
    start,
    "length" in to ? start + to.length : ((await to.find(unit, process, start))?.start ?? start),
  );
}

/** A negative number's digits are complemented, and end with something above any digit, so that longer is less. */
function spell(value: Exact): string {
  if (value.isZero()) return "1";
  const [mantissa = "", exponent] = value.abs().toExponential().split("e");
  const magnitude = String(Number(exponent) + EXPONENT_BIAS) + mantissa.replace(".", "");
  return value.isPositive() ? `2${magnitude}` : `0${magnitude.replace(/\d/g, (digit) => String(9 - Number(digit)))}:`;
}

/** `place` says which field of which unit this is, for an error. */
export async function keyOf(unit: string, field: Field, process: Pausable, place: () => string): Promise<string> {
  const text = await fieldOf(unit, field, process);
  if (field.type === "character")
    return withoutPadding(field.foldCase ? await convertPatiently(text, process, lowercase) : text);
  const value = parseNumber(text);
  if (!value) throw new StatusError("bad_conversion", `\nWhile encoding ${place()}: ${text.slice(0, 80)}`);
  return spell(field.type === "integer" ? value.trunc() : value);
}

export function compareKeys(one: string, other: string): number {
  if (one === other) return 0;
  if (one > other) return -compareKeys(other, one);
  // A tab or a newline in the longer key is below the blank that it is compared with.
  return other.startsWith(one) && /^ *[\0-\x1f]/.test(other.slice(one.length)) ? 1 : -1;
}
