// Words whose contents the compiler knows: constants for the text, and the first values of static variables.

import { POWERS } from "../../../machine/numbers/fields.ts";
import { BITS_PER_WORD, unsigned, wordsFromText } from "../../../store/vocabulary/words.ts";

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
    return new Data((bits.match(/.{1,36}/g) ?? []).map((word) => parseInt(word.padEnd(BITS_PER_WORD, "0"), 2)));
  }

  extend(words: number): void {
    while (this.words.length < words) this.words.push(0);
  }

  /** An unsigned field of at most 36 bits. */
  read(at: number, width: number): number {
    const first = Math.min(width, BITS_PER_WORD - (at % BITS_PER_WORD));
    const word = this.words[Math.floor(at / BITS_PER_WORD)] ?? 0;
    const part = Math.floor(word / POWERS[BITS_PER_WORD - (at % BITS_PER_WORD) - first]!) % POWERS[first]!;
    return first === width ? part : part * POWERS[width - first]! + this.read(at + first, width - first);
  }

  write(at: number, width: number, value: number): void {
    if (width === BITS_PER_WORD && at % BITS_PER_WORD === 0) {
      this.extend(at / BITS_PER_WORD + 1);
      this.words[at / BITS_PER_WORD] = value;
      return;
    }
    const first = Math.min(width, BITS_PER_WORD - (at % BITS_PER_WORD));
    const rest = POWERS[width - first]!;
    const change = Math.floor(value / rest) - this.read(at, first);
    if (change !== 0) {
      const index = Math.floor(at / BITS_PER_WORD);
      this.extend(index + 1);
      this.words[index]! += change * POWERS[BITS_PER_WORD - (at % BITS_PER_WORD) - first]!;
    }
    if (first < width) this.write(at + first, width - first, value % rest);
  }

  /** Makes each word from `from` up to `to` a copy of the one `period` words before it. */
  repeat(from: number, to: number, period: number): void {
    this.extend(to);
    for (let index = from; index < to; index++) this.words[index] = this.words[index - period]!;
  }

  readWide(at: number, width: number): bigint {
    const low = Math.min(width, BITS_PER_WORD);
    return (BigInt(this.read(at, width - low)) << BigInt(low)) | BigInt(this.read(at + width - low, low));
  }

  /** Keeps the low `width` bits, at most 72, of any integer. */
  writeWide(at: number, width: number, integer: number | bigint): void {
    if (typeof integer === "number" && width <= BITS_PER_WORD)
      return this.write(at, width, ((integer % POWERS[width]!) + POWERS[width]!) % POWERS[width]!);
    const value = BigInt(integer);
    const low = Math.min(width, BITS_PER_WORD);
    this.write(at, width - low, Number(BigInt.asUintN(width - low, value >> BigInt(low))));
    this.write(at + width - low, low, Number(BigInt.asUintN(low, value)));
  }
}
