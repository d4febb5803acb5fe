// Multics' rules for the size and place of data. The same code serves constant and computed extents: sizes are
// offsets, which fold to a number when they can. All boundaries are in bits.

import { imageBits } from "../../../../machine/numbers/number-image.ts";
import { BITS_PER_CHARACTER, BITS_PER_WORD } from "../../../../store/vocabulary/words.ts";
import type { Variable } from "../../declare/symbols.ts";
import { type DataType, isArithmetic, isDouble, isString } from "../../declare/types.ts";
import { bits, plus, roundUp, scaled, times } from "../../ir/addresses.ts";
import { add, type Int, type Offset, subtract } from "../../ir/terms.ts";
import type { Extent } from "../../syntax/tree.ts";

/** One dimension. Its parts are computed on demand, since most references need no upper bound. */
export interface Axis {
  lower(): Int;
  upper(): Int;
  stride(): Offset;
}

/** Where the lengths and bounds of one generation of a variable come from. */
export interface Extents {
  of(variable: Variable, extent: Extent): Int;
  /** For the outermost dimensions of an array whose elements may not lie end to end. */
  stride?: (dimension: number) => Offset;
}

const DOUBLE_WORD = 2 * BITS_PER_WORD;
const DEFAULT_AREA_WORDS = 1024;

/** The bits of one value, without the padding that makes an aligned one fill its last word. */
export function scalarSize(type: DataType, packed: boolean, length: Int): Offset {
  if (isArithmetic(type)) return bits(imageBits({ ...type, packed }));
  switch (type.kind) {
    case "char":
    case "bit":
      return plus(
        bits(type.varying ? BITS_PER_WORD : 0),
        scaled(length, type.kind === "char" ? BITS_PER_CHARACTER : 1),
      );
    case "picture":
      return bits(type.picture.length * BITS_PER_CHARACTER);
    case "complex":
      return bits(2 * imageBits({ ...type.part, packed }));
    case "area":
      return scaled(length, BITS_PER_WORD);
    case "pointer":
      return bits(packed ? BITS_PER_WORD : DOUBLE_WORD);
    case "offset":
      return bits(BITS_PER_WORD);
    default:
      return bits(2 * DOUBLE_WORD);
  }
}

const boundaries = new WeakMap<Variable, number>();

function boundaryOf(variable: Variable): number {
  const { type, packed, members } = variable;
  if (members.length === 0) return scalarBoundary(type, packed);
  if (!boundaries.has(variable)) {
    const widest = members.reduce((most, member) => Math.max(most, boundaryOf(member)), packed ? 1 : BITS_PER_WORD);
    boundaries.set(variable, widest);
  }
  return boundaries.get(variable)!;
}

function scalarBoundary(type: DataType, packed: boolean): number {
  const number = type.kind === "complex" ? type.part : isArithmetic(type) ? type : undefined;
  if (packed) return type.kind === "char" || type.kind === "picture" || number?.base === 10 ? BITS_PER_CHARACTER : 1;
  if (number) return number.base === 2 && (isDouble(number) || type.kind === "complex") ? DOUBLE_WORD : BITS_PER_WORD;
  return isString(type) || type.kind === "picture" || type.kind === "offset" ? BITS_PER_WORD : DOUBLE_WORD;
}

export function countOf(axis: Pick<Axis, "lower" | "upper">): Int {
  return add(subtract(axis.upper(), axis.lower()), 1);
}

export class Layout {
  private readonly extents: Extents;
  private readonly offsets = new Map<Variable, Offset>();
  private readonly contentSizes = new Map<Variable, Offset>();
  /** For each structure, how many of its members have been placed. */
  private readonly placed = new Map<Variable, number>();

  constructor(extents: Extents) {
    this.extents = extents;
  }

  length(variable: Variable): Int {
    const { type, attributes } = variable;
    if (attributes.size) return this.extents.of(variable, attributes.size);
    return type.kind === "area" ? DEFAULT_AREA_WORDS : type.kind === "picture" ? type.picture.length : 1;
  }

  /** The variable's own dimensions, without those of the structures around it. */
  axes(variable: Variable): Axis[] {
    const { stride } = variable.parent ? ({} as Partial<Extents>) : this.extents;
    const axes: Axis[] = (variable.attributes.dimensions ?? []).map(({ lower, upper }, index) => ({
      lower: () => (lower ? this.extents.of(variable, lower) : 1),
      upper: () => this.extents.of(variable, upper),
      stride: () => {
        const inner = axes[index + 1];
        if (stride) return stride(index);
        return inner
          ? times(inner.stride(), countOf(inner))
          : roundUp(this.elementSize(variable), boundaryOf(variable));
      },
    }));
    return axes;
  }

  /** Of one element, up to its last bit of data. */
  contentSize(variable: Variable): Offset {
    if (!this.contentSizes.has(variable)) {
      const { type, packed, members } = variable;
      const last = members.at(-1);
      const size = last ? plus(this.offset(last), this.size(last)) : scalarSize(type, packed, this.length(variable));
      this.contentSizes.set(variable, size);
    }
    return this.contentSizes.get(variable)!;
  }

  elementSize(variable: Variable): Offset {
    return roundUp(this.contentSize(variable), variable.packed ? 1 : BITS_PER_WORD);
  }

  size(variable: Variable): Offset {
    const [outermost] = this.axes(variable);
    return outermost ? times(outermost.stride(), countOf(outermost)) : this.elementSize(variable);
  }

  /** From the start of the member's structure. Only the members before it are measured. */
  offset(member: Variable): Offset {
    const structure = member.parent!;
    while (!this.offsets.has(member)) {
      const index = this.placed.get(structure) ?? 0;
      const [previous, next] = [structure.members[index - 1], structure.members[index]!];
      const end = previous ? plus(this.offsets.get(previous)!, this.size(previous)) : bits(0);
      this.offsets.set(next, roundUp(end, boundaryOf(next)));
      this.placed.set(structure, index + 1);
    }
    return this.offsets.get(member)!;
  }
}
