// Words as an object segment's tables use them: halves, and counted strings. A word is held as its signed value.

export const HALF = 2 ** 18;
const WORD = 2 ** 36;

export const signed = (word: number): number => (word >= WORD / 2 ? word - WORD : word);
export const unsigned = (word: number): number => (word < 0 ? word + WORD : word);
export const halves = (upper: number, lower: number): number => signed(upper * HALF + lower);
export const upperHalf = (word: number): number => Math.floor(word / HALF) & (HALF - 1);
export const lowerHalf = (word: number): number => word & (HALF - 1);

/** Four characters to a word, with the last word filled out by zeros. */
export function wordsOfText(text: string): number[] {
  const code = (position: number): number => text.charCodeAt(position) & 0o777;
  const pair = (position: number): number => code(position) * 512 + code(position + 1);
  return Array.from({ length: Math.ceil(text.length / 4) }, (_, word) => halves(pair(4 * word), pair(4 * word + 2)));
}

export function charactersOfWord(word: number): string {
  const [upper, lower] = [upperHalf(word), lowerHalf(word)];
  return String.fromCharCode(upper >> 9, upper & 0o777, lower >> 9, lower & 0o777);
}

/** The longest string that its own first character can count. */
export const MAX_COUNTED_LENGTH = 511;

export function countedString(text: string): number[] {
  const kept = text.slice(0, MAX_COUNTED_LENGTH);
  return wordsOfText(String.fromCharCode(kept.length) + kept);
}
