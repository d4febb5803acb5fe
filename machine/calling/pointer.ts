// Pointers, and the pair of words (ITS) in which memory holds one.
import { BITS_PER_WORD, lowerHalf, octal, upperHalf, wordFromHalves } from "../../store/vocabulary/words.ts";

export interface Pointer {
  readonly segment: number;
  readonly word: number;
  readonly bit: number;
  /** References through the pointer are checked at this ring, or at the ring of execution if that is higher. */
  readonly ring: number;
}

export const NULL_SEGMENT = 0o77777;
export const NULL_POINTER: Pointer = { segment: NULL_SEGMENT, word: 1, bit: 0, ring: 0 };
export const ITS_TAG = 0o43;
export const NULL_WORDS: readonly number[] = itsWords(NULL_POINTER);
export const PACKED_NULL = wordFromHalves(NULL_SEGMENT & 0o7777, NULL_POINTER.word);

export function pointerTo(segment: number, word = 0, ring = 0): Pointer {
  return { segment, word, bit: 0, ring };
}

export function isNull(pointer: Pointer): boolean {
  return pointer.segment === NULL_SEGMENT;
}

export function addWords(pointer: Pointer, words: number): Pointer {
  return { segment: pointer.segment, word: pointer.word + words, bit: pointer.bit, ring: pointer.ring };
}

export function addBits(pointer: Pointer, bits: number): Pointer {
  const words = Math.floor((pointer.bit + bits) / BITS_PER_WORD);
  return {
    segment: pointer.segment,
    word: pointer.word + words,
    bit: pointer.bit + bits - words * BITS_PER_WORD,
    ring: pointer.ring,
  };
}

export function tagOf(firstWord: number): number {
  return firstWord & 0o77;
}

export function itsWords({ segment, word, bit, ring }: Pointer): [number, number] {
  return [wordFromHalves(segment, (ring << 15) | ITS_TAG), wordFromHalves(word, bit << 9)];
}

/** Any two words give a pointer; a bad one faults when it is used. */
export function pointerFromIts(first: number, second: number): Pointer {
  return {
    segment: upperHalf(first) & NULL_SEGMENT,
    word: upperHalf(second),
    bit: (lowerHalf(second) >> 9) & 0o77,
    ring: lowerHalf(first) >> 15,
  };
}

/** A packed pointer has 12 bits for its segment. The last few numbers stand for the last few segments, as null's is. */
export function pointerFromPacked(packed: number, ring: number): Pointer {
  const short = upperHalf(packed) & 0o7777;
  const segment = short >= 0o7770 ? short | 0o70000 : short;
  return { segment, word: lowerHalf(packed), bit: Math.min(upperHalf(packed) >> 12, BITS_PER_WORD - 1), ring };
}

export function formatPointer({ segment, word, bit }: Pointer): string {
  return `${octal(segment)}|${octal(word)}${bit === 0 ? "" : `(${bit})`}`;
}

/** A "space" is a segment number and a ring in one integer, laid out as in a pointer. */
export const spaceOf = (segment: number, ring: number): number => (segment << 3) | ring;
export const segmentOf = (space: number): number => space >> 3;
export const ringOf = (space: number): number => space & 7;
