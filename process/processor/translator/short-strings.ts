// The character instructions for the usual case: strings that each lie on one page, on character boundaries.
// They work on core directly, and cannot fault. A string is the index in core of its first character, and a length.
import { CHARACTERS_PER_PAGE, type WordArray } from "../../../store/vocabulary/words.ts";

const BLANK = 0o40;
const HALF = 2 ** 18;
/** A longer string to look for goes the general way, where a slow search can be interrupted. */
export const MAX_SOUGHT = 32;

/** Room for a page, and for the other characters of its first and last words. */
const buffer = new Uint16Array(CHARACTERS_PER_PAGE + 8);
const table = new Uint16Array(512);
/** An entry of `table` counts only if it has the present `stamp`, which saves clearing it. Doubles never wrap round. */
const stamps = new Float64Array(512);
let stamp = 0;

function characterAt(core: WordArray, index: number): number {
  const word = core[index >> 2]!;
  const half = index & 2 ? word | 0 : Math.floor(word / HALF) | 0;
  return (index & 1 ? half : half >> 9) & 0o777;
}

/** Stores the first `length` characters of the buffer. */
function storeBuffer(core: WordArray, to: number, length: number): void {
  for (let at = -(to & 3), index = to >> 2; at < length; at += 4, index++) {
    const word = core[index]!;
    let [upper, lower] = [Math.floor(word / HALF) & 0o777777, word & 0o777777];
    if (at >= 0) upper = (buffer[at]! << 9) | (upper & 0o777);
    if (at >= -1 && at + 1 < length) upper = (upper & 0o777000) | buffer[at + 1]!;
    if (at >= -2 && at + 2 < length) lower = (buffer[at + 2]! << 9) | (lower & 0o777);
    if (at + 3 < length) lower = (lower & 0o777000) | buffer[at + 3]!;
    core[index] = ((upper << 14) >> 14) * HALF + lower;
  }
}

function moveCharacters(core: WordArray, to: number, length: number, from: number, fromLength: number): void {
  if (length === 0) return;
  for (let at = 0; at < length; at++) buffer[at] = at < fromLength ? characterAt(core, from + at) : BLANK;
  storeBuffer(core, to, length);
}

function compareCharacters(core: WordArray, one: number, length: number, other: number, otherLength: number): number {
  for (let at = 0; at < length || at < otherLength; at++) {
    const first = at < length ? characterAt(core, one + at) : BLANK;
    const second = at < otherLength ? characterAt(core, other + at) : BLANK;
    if (first !== second) return first < second ? -1 : 1;
  }
  return 0;
}

function indexCharacters(core: WordArray, text: number, length: number, sought: number, soughtLength: number): number {
  if (soughtLength === 0) return 0;
  const first = characterAt(core, sought);
  for (let at = 0; at + soughtLength <= length; at++) {
    if (characterAt(core, text + at) !== first) continue;
    if (compareCharacters(core, text + at + 1, soughtLength - 1, sought + 1, soughtLength - 1) === 0) return at + 1;
  }
  return 0;
}

function scanner(isMember: boolean, isForward: boolean) {
  return (core: WordArray, text: number, length: number, set: number, setLength: number): number => {
    stamp++;
    for (let at = 0; at < setLength; at++) stamps[characterAt(core, set + at)] = stamp;
    for (let count = 0; count < length; count++) {
      const at = isForward ? count : length - 1 - count;
      if ((stamps[characterAt(core, text + at)] === stamp) === isMember) return at + 1;
    }
    return 0;
  };
}

function translate(
  core: WordArray,
  to: number,
  length: number,
  from: number,
  _: number,
  replacements: number,
  replacementCount: number,
  originals: number,
  originalCount: number,
): void {
  if (length === 0) return;
  stamp++;
  for (let at = originalCount - 1; at >= 0; at--) {
    const original = characterAt(core, originals + at);
    stamps[original] = stamp;
    table[original] = at < replacementCount ? characterAt(core, replacements + at) : BLANK;
  }
  for (let at = 0; at < length; at++) {
    // A target that begins within its source sees the characters that it has itself been given.
    const character = to > from && at >= to - from ? buffer[at - (to - from)]! : characterAt(core, from + at);
    buffer[at] = stamps[character] === stamp ? table[character]! : character;
  }
  storeBuffer(core, to, length);
}

/** Each takes core, and then the strings that the instruction table lists: first the one that it writes, if any. */
export const SHORT_STRINGS = {
  moveCharacters,
  compareCharacters,
  indexCharacters,
  search: scanner(true, true),
  verify: scanner(false, true),
  searchLast: scanner(true, false),
  verifyLast: scanner(false, false),
  translate,
} as const;
