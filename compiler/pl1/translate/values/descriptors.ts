// Argument descriptors in Multics' format: a header word, three words for each dimension with the rightmost first,
// and for a structure the descriptors of its members, which repeat the dimensions that they inherit.

import { numberCode, STRING_CODES, TYPE_CODES } from "../../../../machine/numbers/type-codes.ts";
import { BITS_PER_WORD } from "../../../../store/vocabulary/words.ts";
import { family, rankOf, type Variable } from "../../declare/symbols.ts";
import { type DataType, isArithmetic } from "../../declare/types.ts";
import { at, bits, inUnits, loadField, loadWord, plus, plusWords, scaled } from "../../ir/addresses.ts";
import { Data } from "../../ir/data.ts";
import { add, type Address, binary, type Int, isConstant } from "../../ir/terms.ts";
import type { Context } from "../context.ts";
import type { Extents } from "./layout.ts";
import { memberPlace } from "./places.ts";
import type { Place } from "./value.ts";

const SIZE_BITS = 24;
function typeCode(type: DataType, packed: boolean): number {
  if (isArithmetic(type)) return numberCode({ ...type, packed });
  switch (type.kind) {
    case "char":
    case "bit":
      return STRING_CODES[type.kind][type.varying ? "varying" : "fixed"];
    case "picture":
      return STRING_CODES.char.fixed;
    case "format":
      return TYPE_CODES.label;
    case "complex":
      return typeCode(type.part, packed) + (type.part.base === 2 ? 4 : 2);
    default:
      return TYPE_CODES[type.kind];
  }
}

/** `size` is a string's length, an area's words or a structure's count of members. */
export function headerWord(type: DataType, packed: boolean, size: Int, rank = 0): Int {
  const head = ((64 + typeCode(type, packed)) * 2 + Number(packed)) * 16 + rank;
  const number = type.kind === "complex" ? type.part : isArithmetic(type) ? type : undefined;
  const isSized = ["char", "bit", "picture", "area", "structure"].includes(type.kind);
  const tail = number ? (number.scale & 0o7777) * 2 ** 12 + number.precision : isSized ? binary("maximum", size, 0) : 0;
  return add(tail, head * 2 ** SIZE_BITS);
}

export function descriptorWords(place: Place): Int[] {
  const { variable, layout, axes } = place;
  const { type, packed, members } = variable;
  return [
    headerWord(type, packed, members.length || layout.length(variable), axes.length),
    ...axes
      .toReversed()
      .flatMap((axis) => [axis.lower(), axis.upper(), inUnits(axis.stride(), packed ? 1 : BITS_PER_WORD)]),
    ...members.flatMap((member) => descriptorWords(memberPlace(place, member))),
  ];
}

/** Puts words where a pointer can name them: in the text if all are constants. */
export function wordsInMemory(context: Context, words: Int[]): Address {
  if (words.every(isConstant))
    return at(new Data(words.map((word) => Number(BigInt.asUintN(BITS_PER_WORD, BigInt(word))))));
  const address = context.temporary(words.length);
  words.forEach((word, index) => context.frame.emit("store", plusWords(address, index), word));
  return address;
}

/** The words that these variables take in a descriptor. */
export function descriptorLength(variables: Variable[]): number {
  return variables.reduce((words, variable) => words + 1 + 3 * rankOf(variable), 0);
}

/** The extents that a parameter's descriptor gives. Any that is not a star comes from `declared`. */
export function describedExtents(parameter: Variable, descriptor: Address, declared: Extents): Extents {
  const start = (variable: Variable): Address => {
    const before = family(parameter);
    before.length = before.indexOf(variable);
    return plusWords(descriptor, descriptorLength(before));
  };
  const bound = (variable: Variable, dimension: number, part: number): Int =>
    loadWord(plusWords(start(variable), 1 + 3 * (variable.attributes.dimensions!.length - 1 - dimension) + part));
  return {
    of(variable, extent) {
      const { size, dimensions = [] } = variable.attributes;
      if (extent.value.kind !== "star") return declared.of(variable, extent);
      if (extent === size) return loadField(plus(start(variable), bits(BITS_PER_WORD - SIZE_BITS)), SIZE_BITS, false);
      const dimension = dimensions.findIndex(({ lower, upper }) => extent === lower || extent === upper);
      return bound(variable, dimension, extent === dimensions[dimension]!.lower ? 0 : 1);
    },
    stride: (dimension) => scaled(bound(parameter, dimension, 2), parameter.packed ? 1 : BITS_PER_WORD),
  };
}
