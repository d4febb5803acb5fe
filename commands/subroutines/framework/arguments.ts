// A raw argument list, with the types that its descriptors give. Whoever made the list is not trusted: a list that
// points nowhere faults, and no size in it can make the reader do more than a segment's worth of work.
import { addBits, addWords, type Pointer } from "../../../process/memory/pointer.ts";
import type { Process } from "../../../process/process.ts";
import { ArgumentList, type Descriptor } from "../../../process/stack/argument-list.ts";
import { StatusError } from "../../../store/vocabulary/status.ts";
import { BITS_PER_SEGMENT, BITS_PER_WORD, CHARACTERS_PER_SEGMENT } from "../../../store/vocabulary/words.ts";
import { type ArithmeticType, type DataType, MAX_PRECISION } from "../../pl1/runtime/data-type.ts";
import { MAX_PICTURE_LENGTH, parsePicture, PICTURE_TYPE_CODE } from "../../pl1/runtime/picture.ts";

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

const NUMBER_TYPES = new Map<number, [ArithmeticType["kind"], 2 | 10]>([
  ...[1, 2, 33, 34].map((code): [number, ["fixed", 2]] => [code, ["fixed", 2]]),
  [3, ["float", 2]],
  [4, ["float", 2]],
  [9, ["fixed", 10]],
  [10, ["float", 10]],
  [43, ["fixed", 10]],
  [44, ["float", 10]],
]);
const FIRST_UNSIGNED_TYPE = 33;
const FIRST_PACKED_DECIMAL_TYPE = 43;
const OTHER_TYPES = new Map<number, DataType>(
  (["offset", "label", "entry", "structure", "area"] as const).map((kind, index) => [14 + index, { kind }]),
).set(23, { kind: "file" });
const POINTER_TYPE = 13;
const [BIT_TYPE, LAST_STRING_TYPE] = [19, 22];

/** The type code, and not the precision, says whether an aligned binary number has one word or two. */
function precisionInWords(type: number, kind: ArithmeticType["kind"], precision: number): number {
  const mostInOneWord = kind === "float" ? 27 : type >= FIRST_UNSIGNED_TYPE ? 36 : 35;
  return type % 2 === 1 ? Math.min(precision, mostInOneWord) : Math.max(precision, mostInOneWord + 1);
}

export function typeOfDescriptor({ type, packed, size }: Descriptor): DataType {
  if (type === POINTER_TYPE) return { kind: "pointer", packed };
  if (type >= BIT_TYPE && type <= LAST_STRING_TYPE) {
    const kind = type < BIT_TYPE + 2 ? "bit" : "char";
    return {
      kind,
      length: kind === "bit" ? size : Math.min(size, CHARACTERS_PER_SEGMENT + 1),
      varying: type % 2 === 0,
    };
  }
  const [kind, base] = NUMBER_TYPES.get(type) ?? [];
  if (!kind || !base) return OTHER_TYPES.get(type) ?? { kind: "unknown" };
  const unsigned = base === 2 && type >= FIRST_UNSIGNED_TYPE;
  const precision = base === 2 && !packed ? precisionInWords(type, kind, size & 0o7777) : size & 0o7777;
  const scale = kind === "fixed" ? (size << 8) >> 20 : 0;
  if (precision < 1 || precision > MAX_PRECISION[kind][base] + Number(unsigned) || Math.abs(scale) > 128) {
    return { kind: "unknown" };
  }
  return { kind, base, precision, scale, unsigned, packed: base === 2 ? packed : type >= FIRST_PACKED_DECIMAL_TYPE };
}

/** Arguments count from 0. */
export class Arguments {
  readonly process: Process;
  readonly at: Pointer;
  readonly count: number;
  readonly hasDescriptors: boolean;
  private readonly list: ArgumentList;

  private constructor(process: Process, at: Pointer) {
    this.process = process;
    this.at = at;
    this.list = new ArgumentList(process.memory, at);
    this.count = this.list.count;
    this.hasDescriptors = this.list.hasDescriptors;
  }

  static open(process: Process, at: Pointer): Promise<Arguments> {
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
