// A raw argument list, with the types that its descriptors give. Whoever made the list is not trusted: a list that
// points nowhere faults, and no size in it can make the reader do more than a segment's worth of work.
import { ArgumentList, type Descriptor } from "../../machine/calling/arguments.ts";
import { addBits, addWords, type Pointer } from "../../machine/calling/pointer.ts";
import type { DataType } from "../../machine/numbers/data-type.ts";
import { MAX_PICTURE_LENGTH, parsePicture, PICTURE_TYPE_CODE } from "../../machine/numbers/picture.ts";
import { typeOfDescriptor } from "../../machine/numbers/type-codes.ts";
import type { ProcessView } from "../../process/view.ts";
import { StatusError } from "../../store/vocabulary/status.ts";
import { BITS_PER_SEGMENT, BITS_PER_WORD } from "../../store/vocabulary/words.ts";

/** A scalar in memory. A varying string's place is that of its data. */
export interface Operand {
  at: Pointer;
  type: DataType;
}

/** The elements of an argument in row-major order. A scalar has one element and no bounds. */
export interface Elements {
  count: number;
  bounds: { low: number; high: number }[];
  operand(index: number): Operand;
}

/** Arguments count from 0. */
export class Arguments {
  readonly process: ProcessView;
  readonly at: Pointer;
  readonly count: number;
  readonly hasDescriptors: boolean;
  private readonly list: ArgumentList;

  private constructor(process: ProcessView, at: Pointer) {
    this.process = process;
    this.at = at;
    this.list = new ArgumentList(process.memory, at);
    this.count = this.list.count;
    this.hasDescriptors = this.list.hasDescriptors;
  }

  static open(process: ProcessView, at: Pointer): Promise<Arguments> {
    return process.complete(() => new Arguments(process, at));
  }

  pointer(index: number): Promise<Pointer> {
    if (index < 0 || index >= this.count) throw new StatusError("noarg", `There is no argument ${index + 1}.`);
    return this.process.complete(() => this.list.pointer(index));
  }

  descriptorPointer(index: number): Promise<Pointer> {
    this.requireDescriptors();
    return this.process.complete(() => this.list.descriptorPointer(index));
  }

  descriptor(index: number): Promise<Descriptor> {
    this.requireDescriptors();
    return this.process.complete(() => this.list.descriptor(index));
  }

  /** The first element, if the argument is an array. */
  async operand(index: number): Promise<Operand> {
    const at = await this.pointer(index);
    const descriptor = await this.descriptor(index);
    if (descriptor.type !== PICTURE_TYPE_CODE) return { at, type: typeOfDescriptor(descriptor) };
    const specification = addWords(await this.descriptorPointer(index), 1);
    const text = await this.process.memory.readText(specification, Math.min(descriptor.size, MAX_PICTURE_LENGTH));
    const picture = parsePicture(text);
    return { at, type: picture ? { kind: "picture", picture } : { kind: "unknown" } };
  }

  /** A descriptor has three words for each dimension, the rightmost first: low, high, and the step between elements. */
  async elements(index: number): Promise<Elements> {
    const first = await this.operand(index);
    const { dimensions, packed } = await this.descriptor(index);
    if (dimensions === 0) return { count: 1, bounds: [], operand: () => first };
    const words = await this.process.memory.readWords(addWords(await this.descriptorPointer(index), 1), 3 * dimensions);
    const axes = Array.from({ length: dimensions }, (_, axis) => {
      const [low = 0, high = 0, step = 0] = words.subarray(3 * axis);
      return { low, high, extent: Math.max(high - low + 1, 0), bits: step * (packed ? 1 : BITS_PER_WORD) };
    });
    const count = axes.reduce((product, { extent }) => product * extent, 1);
    if (count > BITS_PER_SEGMENT) throw new StatusError("bigarg", "The array is larger than a segment.");
    const operand = (element: number): Operand => {
      let bits = 0;
      for (const axis of axes) {
        bits += (element % axis.extent) * axis.bits;
        element = Math.floor(element / axis.extent);
      }
      return { at: addBits(first.at, bits), type: first.type };
    };
    return { count, bounds: axes.toReversed(), operand };
  }

  private requireDescriptors(): void {
    if (!this.hasDescriptors) throw new StatusError("nodescr", "Check the declaration of the entry.");
  }
}
