// Words whose contents the compiler knows: constants for the text, and the first values of static variables.

import { unsigned, wordsFromText } from "../../../store/vocabulary/words.ts";

export const WORD_BITS = 36;
export const CHARACTER_BITS = 9;

export class Data {
  /** Unsigned. Words past the end are zero, and writing makes the list as long as it needs to be. */
  readonly words: number[];

  constructor(words: number[] = []) {
    this.words = words.map(unsigned);
  }

  static ofCharacters(text: string): Data {
    return new Data([...wordsFromText(text)]);
  }

  /** From a string of 0s and 1s. */
  static ofBits(bits: string): Data {
    return new Data((bits.match(/.{1,36}/g) ?? []).map((word) => parseInt(word.padEnd(WORD_BITS, "0"), 2)));
  }

  extend(words: number): void {
    while (this.words.length < words) this.words.push(0);
  }

  /** An unsigned field of at most 36 bits. */
  read(at: number, width: number): number {
    const first = Math.min(width, WORD_BITS - (at % WORD_BITS));
    const word = this.words[Math.floor(at / WORD_BITS)] ?? 0;
    const part = Math.floor(word / 2 ** (WORD_BITS - (at % WORD_BITS) - first)) % 2 ** first;
    return first === width ? part : part * 2 ** (width - first) + this.read(at + first, width - first);
  }

  write(at: number, width: number, value: number): void {
    const first = Math.min(width, WORD_BITS - (at % WORD_BITS));
    const rest = 2 ** (width - first);
    const change = Math.floor(value / rest) - this.read(at, first);
    if (change !== 0) {
      const index = Math.floor(at / WORD_BITS);
      this.extend(index + 1);
      this.words[index]! += change * 2 ** (WORD_BITS - (at % WORD_BITS) - first);
    }
    if (first < width) this.write(at + first, width - first, value % rest);
  }

  readWide(at: number, width: number): bigint {
    const low = Math.min(width, WORD_BITS);
    return (BigInt(this.read(at, width - low)) << BigInt(low)) | BigInt(this.read(at + width - low, low));
  }

  /** Keeps the low `width` bits, at most 72, of any integer. */
  writeWide(at: number, width: number, value: bigint): void {
    const low = Math.min(width, WORD_BITS);
    this.write(at, width - low, Number(BigInt.asUintN(width - low, value >> BigInt(low))));
    this.write(at + width - low, low, Number(BigInt.asUintN(low, value)));
  }
}
