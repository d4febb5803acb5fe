// Dividing a text into sort units. A unit is a block of strings, and a string ends with a delimiter or has a fixed length.
import type { Pausable, Span } from "../../../machine/text/lines.ts";
import type { Pattern } from "../../../machine/text/pattern.ts";
import { WordedError } from "../../../store/vocabulary/status.ts";

/** As on Multics. */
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
      throw new WordedError("item_too_big", `At most ${MAX_SORT_UNITS} units can be sorted.`);
    process.holdings?.take(BYTES_PER_UNIT);
    start = end;
  }
}
