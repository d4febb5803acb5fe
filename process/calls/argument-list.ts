// Multics argument lists: two words of counts, a pointer to each argument, then a pointer to each descriptor.
import { addWords, isNull, type Pointer } from "../../machine/calling/pointer.ts";
import { lowerHalf, signed, unsigned, upperHalf, wordFromHalves } from "../../store/vocabulary/words.ts";
import type { Memory } from "../memory/memory.ts";

const EXTERNAL_CALL = 4;
/** An environment pointer lies between the argument pointers and the descriptor pointers. */
const CALL_WITH_ENVIRONMENT = 8;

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

/** The two words that begin a list of `count` arguments with descriptors. */
export function listHeader(count: number): [number, number] {
  return [wordFromHalves(2 * count, EXTERNAL_CALL), wordFromHalves(2 * count, 0)];
}

/** A view of a list in memory. Everything here is restartable, and may fault. Arguments count from 0. */
export class ArgumentList {
  readonly count: number;
  readonly hasDescriptors: boolean;
  private readonly memory: Memory;
  private readonly list: Pointer;
  private readonly firstDescriptor: number;

  constructor(memory: Memory, list: Pointer) {
    const first = isNull(list) ? 0 : memory.word(list);
    this.memory = memory;
    this.list = list;
    this.count = upperHalf(first) >> 1;
    this.hasDescriptors = this.count > 0 && upperHalf(memory.word(addWords(list, 1))) > 0;
    this.firstDescriptor = 2 + 2 * this.count + (lowerHalf(first) === CALL_WITH_ENVIRONMENT ? 2 : 0);
  }

  pointer(index: number): Pointer {
    return this.memory.pointer(addWords(this.list, 2 + 2 * index));
  }

  descriptorPointer(index: number): Pointer {
    return this.memory.pointer(addWords(this.list, this.firstDescriptor + 2 * index));
  }

  descriptor(index: number): Descriptor {
    return descriptorFromWord(this.memory.word(this.descriptorPointer(index)));
  }
}
