// Argument descriptors, in the layout of Multics: the word that gives an argument's type and size.
import { signed, unsigned } from "../../store/vocabulary/words.ts";

export const CHARACTER_TYPE = 21;
export const VARYING_CHARACTER_TYPE = 22;

export interface Descriptor {
  type: number;
  packed: boolean;
  dimensions: number;
  /** A string's length, or a number's scale and precision in 12 bits each. */
  size: number;
}

export function descriptorWord({ type, packed, dimensions, size }: Descriptor): number {
  return signed(((1 << 11) | (type << 5) | (packed ? 16 : 0) | dimensions) * 2 ** 24 + size);
}

export function descriptorFromWord(word: number): Descriptor {
  const head = Math.floor(unsigned(word) / 2 ** 24);
  return { type: (head >> 5) & 0o77, packed: (head & 16) !== 0, dimensions: head & 15, size: word & (2 ** 24 - 1) };
}
