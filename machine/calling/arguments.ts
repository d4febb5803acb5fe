// Argument lists, in the layout of Multics: two words of counts, a pointer to each argument, then a pointer to each
// argument's descriptor, which gives its type and size.
import {
  CHARACTERS_PER_WORD,
  lowerHalf,
  newWords,
  signed,
  storeText,
  unsigned,
  upperHalf,
  type WordArray,
  wordFromHalves,
} from "../../store/vocabulary/words.ts";
import { addWords, isNull, itsWords, type Pointer } from "./pointer.ts";

export const CHARACTER_TYPE = 21;
export const VARYING_CHARACTER_TYPE = 22;

export interface Descriptor {
  type: number;
  packed: boolean;
  dimensions: number;
  /** A string's length, or a number's scale and precision in 12 bits each. */
  size: number;
}

/** A descriptor's first word ends with its size. Three words follow for each dimension: two bounds and a stride. */
export const SIZE_BITS = 24;
export const DIMENSION_WORDS = 3;

export function descriptorWord({ type, packed, dimensions, size }: Descriptor): number {
  return signed(((1 << 11) | (type << 5) | (packed ? 16 : 0) | dimensions) * 2 ** SIZE_BITS + size);
}

export function descriptorFromWord(word: number): Descriptor {
  const head = Math.floor(unsigned(word) / 2 ** SIZE_BITS);
  return {
    type: (head >> 5) & 0o77,
    packed: (head & 16) !== 0,
    dimensions: head & 15,
    size: word & (2 ** SIZE_BITS - 1),
  };
}

export const LIST_HEADER_WORDS = 2;
const EXTERNAL_CALL = 4;
/** An environment pointer lies between the argument pointers and the descriptor pointers. */
export const CALL_WITH_ENVIRONMENT = 8;

export function listHeader(count: number, hasDescriptors: boolean): number[] {
  return [wordFromHalves(2 * count, EXTERNAL_CALL), wordFromHalves(hasDescriptors ? 2 * count : 0, 0)];
}

/** A varying string that lies outside the list. The word before `text` holds its length. */
export interface VaryingPlace {
  text: Pointer;
  maxLength: number;
}

/** An argument is characters or words, which are put after the list, or a varying string that is elsewhere. */
export type Argument = string | readonly number[] | VaryingPlace;

export interface ListImage {
  /** In words, the arguments included. */
  size: number;
  /** Where each argument lies, counted from the start of the list. */
  offsets: number[];
  wordsAt(list: Pointer): WordArray;
}

/** Lays out a list with descriptors, for a call that built-in code makes. */
export function listImage(args: readonly Argument[]): ListImage {
  const count = args.length;
  const descriptors = LIST_HEADER_WORDS + 4 * count;
  let size = descriptors + count;
  const offsets = args.map((argument) => {
    // Words may be a pointer, which must be at an even address.
    const offset = Array.isArray(argument) ? size + (size % 2) : size;
    if (typeof argument === "string") size += Math.ceil(argument.length / CHARACTERS_PER_WORD);
    else if ("length" in argument) size = offset + argument.length;
    return offset;
  });
  function wordsAt(list: Pointer): WordArray {
    const words = newWords(size);
    words.set(listHeader(count, true));
    args.forEach((argument, index) => {
      let at = addWords(list, offsets[index]!);
      let descriptor = { type: CHARACTER_TYPE, packed: true, dimensions: 0, size: 0 };
      if (typeof argument === "string") {
        storeText(words, offsets[index]! * CHARACTERS_PER_WORD, argument);
        descriptor.size = argument.length;
      } else if ("length" in argument) words.set(argument, offsets[index]);
      else {
        at = argument.text;
        descriptor = { type: VARYING_CHARACTER_TYPE, packed: false, dimensions: 0, size: argument.maxLength };
      }
      words.set(itsWords(at), LIST_HEADER_WORDS + 2 * index);
      words.set(itsWords(addWords(list, descriptors + index)), LIST_HEADER_WORDS + 2 * (count + index));
      words[descriptors + index] = descriptorWord(descriptor);
    });
    return words;
  }
  return { size, offsets, wordsAt };
}

interface Readable {
  word(at: Pointer): number;
  pointer(at: Pointer): Pointer;
}

/** A view of a list in memory. Everything here is restartable, and may fault. Arguments count from 0. */
export class ArgumentList {
  readonly count: number;
  readonly hasDescriptors: boolean;
  private readonly memory: Readable;
  private readonly list: Pointer;
  private readonly firstDescriptor: number;

  constructor(memory: Readable, list: Pointer) {
    const first = isNull(list) ? 0 : memory.word(list);
    this.memory = memory;
    this.list = list;
    this.count = upperHalf(first) >> 1;
    this.hasDescriptors = this.count > 0 && upperHalf(memory.word(addWords(list, 1))) > 0;
    this.firstDescriptor = LIST_HEADER_WORDS + 2 * this.count + (lowerHalf(first) === CALL_WITH_ENVIRONMENT ? 2 : 0);
  }

  pointer(index: number): Pointer {
    return this.memory.pointer(addWords(this.list, LIST_HEADER_WORDS + 2 * index));
  }

  descriptorPointer(index: number): Pointer {
    return this.memory.pointer(addWords(this.list, this.firstDescriptor + 2 * index));
  }

  descriptor(index: number): Descriptor {
    return descriptorFromWord(this.memory.word(this.descriptorPointer(index)));
  }
}
