// Multics argument lists: two words of counts, a pointer to each argument, then a pointer to each descriptor.
import { type Descriptor, descriptorFromWord } from "../../machine/calling/arguments.ts";
import { addWords, isNull, type Pointer } from "../../machine/calling/pointer.ts";
import { lowerHalf, upperHalf, wordFromHalves } from "../../store/vocabulary/words.ts";
import type { MemoryView } from "../memory/memory.ts";

const EXTERNAL_CALL = 4;
/** An environment pointer lies between the argument pointers and the descriptor pointers. */
const CALL_WITH_ENVIRONMENT = 8;

/** The two words that begin a list of `count` arguments with descriptors. */
export function listHeader(count: number): [number, number] {
  return [wordFromHalves(2 * count, EXTERNAL_CALL), wordFromHalves(2 * count, 0)];
}

/** A view of a list in memory. Everything here is restartable, and may fault. Arguments count from 0. */
export class ArgumentList {
  readonly count: number;
  readonly hasDescriptors: boolean;
  private readonly memory: MemoryView;
  private readonly list: Pointer;
  private readonly firstDescriptor: number;

  constructor(memory: MemoryView, list: Pointer) {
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
