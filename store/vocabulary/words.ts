// The units of storage. A word is 36 bits, held in a JavaScript number as its signed (two's complement) value,
// because arithmetic is what programs do most. Bit 0 is the most significant, as in Multics.

export const BITS_PER_CHARACTER = 9;
export const BITS_PER_WORD = 36;
export const CHARACTERS_PER_WORD = 4;
export const WORDS_PER_PAGE = 1024;
export const CHARACTERS_PER_PAGE = WORDS_PER_PAGE * CHARACTERS_PER_WORD;
export const BITS_PER_PAGE = WORDS_PER_PAGE * BITS_PER_WORD;

export const PAGES_PER_SEGMENT = 255;
export const WORDS_PER_SEGMENT = PAGES_PER_SEGMENT * WORDS_PER_PAGE;
export const CHARACTERS_PER_SEGMENT = WORDS_PER_SEGMENT * CHARACTERS_PER_WORD;
export const BITS_PER_SEGMENT = WORDS_PER_SEGMENT * BITS_PER_WORD;

/** The largest multisegment file: 1 GiB of host bytes. */
export const MAX_FILE_CHARACTERS = 2 ** 30;

/** Words in bulk: core, an object segment, a buffer. Only this module says what kind of array holds them. */
export type WordArray = Float64Array;

/** They start as zeros. */
export const newWords = (count: number): WordArray => new Float64Array(count);
export const wordArrayOf = (words: ArrayLike<number>): WordArray => Float64Array.from(words);

const HALF = 2 ** 18;
const HALF_MASK = HALF - 1;
const WORD = 2 ** 36;

export function unsigned(word: number): number {
  return word < 0 ? word + WORD : word;
}

/** The word whose bits, read as an unsigned number below 2^36, are `value`. */
export function signed(value: number): number {
  return value >= WORD / 2 ? value - WORD : value;
}

export function upperHalf(word: number): number {
  return Math.floor(word / HALF) & HALF_MASK;
}

export function lowerHalf(word: number): number {
  return word & HALF_MASK;
}

/** Only the low 18 bits of each half count. */
export function wordFromHalves(upper: number, lower: number): number {
  return ((upper << 14) >> 14) * HALF + (lower & HALF_MASK);
}

export function octal(value: number, digits = 1): string {
  return unsigned(value).toString(8).padStart(digits, "0");
}

/** How many characters a reader takes from a segment with this bit count. */
export function charactersIn(bitCount: number): number {
  return Math.ceil(bitCount / BITS_PER_CHARACTER);
}

/** Text passes through here a page at a time, because a loop reads an array four times as fast as a string. */
const pageOfCodes = new Uint16Array(CHARACTERS_PER_PAGE);
const pageAsBytes = Buffer.from(pageOfCodes.buffer);
const WORTH_COPYING = 128;

/** The `count` characters that start at character `first` of `words`. */
export function textFromWords(words: WordArray, first: number, count: number): string {
  const skipped = first & 3;
  const length = (skipped + count + 3) & ~3;
  const codes = length <= pageOfCodes.length ? pageOfCodes : new Uint16Array(length);
  for (let at = 0, index = Math.floor(first / 4); at < length; at += 4, index++) {
    const word = words[index] ?? 0;
    const upper = upperHalf(word);
    const lower = lowerHalf(word);
    codes[at] = upper >> 9;
    codes[at + 1] = upper & 0o777;
    codes[at + 2] = lower >> 9;
    codes[at + 3] = lower & 0o777;
  }
  return Buffer.from(codes.buffer, skipped * 2, count * 2).toString("utf16le");
}

/** Stores `text` from character `first` of `words`, leaving the neighbouring characters as they were. */
export function storeText(words: WordArray, first: number, text: string): void {
  const code = (at: number): number => text.charCodeAt(at) & 0o777;
  let at = 0;
  for (; at < text.length && (first + at) & 3; at++) storeCharacter(words, first + at, code(at));
  while (at + WORTH_COPYING <= text.length) {
    at += storeWholeWords(words, (first + at) / 4, text.slice(at, at + CHARACTERS_PER_PAGE));
  }
  for (let index = Math.floor((first + at) / 4); at + 4 <= text.length; at += 4, index++) {
    words[index] = wordFromHalves((code(at) << 9) | code(at + 1), (code(at + 2) << 9) | code(at + 3));
  }
  for (; at < text.length; at++) storeCharacter(words, first + at, code(at));
}

/** Stores the whole words of up to a page of text, and gives how many characters that was. */
function storeWholeWords(words: WordArray, first: number, text: string): number {
  const count = (pageAsBytes.write(text, "utf16le") / 2) & ~3;
  const half = (at: number): number => ((pageOfCodes[at] ?? 0) << 9) | ((pageOfCodes[at + 1] ?? 0) & 0o777);
  for (let at = 0, index = first; at < count; at += 4, index++) words[index] = wordFromHalves(half(at), half(at + 2));
  return count;
}

function storeCharacter(words: WordArray, position: number, code: number): void {
  const index = Math.floor(position / 4);
  const word = words[index] ?? 0;
  const shift = position & 1 ? 0 : 9;
  const merge = (half: number): number => (half & ~(0o777 << shift)) | (code << shift);
  words[index] =
    position & 2
      ? wordFromHalves(upperHalf(word), merge(lowerHalf(word)))
      : wordFromHalves(merge(upperHalf(word)), lowerHalf(word));
}

/** The last word is padded with zero characters. */
export function wordsFromText(text: string): WordArray {
  const words = newWords(Math.ceil(text.length / CHARACTERS_PER_WORD));
  storeText(words, 0, text);
  return words;
}
