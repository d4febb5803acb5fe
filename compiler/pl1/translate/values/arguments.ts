// Argument lists in Multics' format, from the caller's side and the callee's, and calls of the run-time operators.

import { type Operator, OPERATOR_SEGMENT } from "../../../../library/pl1/operators.ts";
import {
  CALL_WITH_ENVIRONMENT,
  descriptorWord,
  DIMENSION_WORDS,
  LIST_HEADER_WORDS,
  listHeader,
  SIZE_BITS,
} from "../../../../machine/calling/arguments.ts";
import { pictureDescriptor } from "../../../../machine/numbers/picture.ts";
import { numberCode, numberSize, STRING_CODES, TYPE_CODES } from "../../../../machine/numbers/type-codes.ts";
import { BITS_PER_WORD, unsigned } from "../../../../store/vocabulary/words.ts";
import { family, rankOf, type Variable } from "../../declare/symbols.ts";
import { type DataType, isArithmetic, isString } from "../../declare/types.ts";
import {
  at,
  bits,
  inUnits,
  loadField,
  loadPointer,
  loadWord,
  NULL,
  plus,
  plusWords,
  scaled,
} from "../../ir/addresses.ts";
import { Data } from "../../ir/data.ts";
import { add, type Address, binary, type Int, isConstant, multiply, Term } from "../../ir/terms.ts";
import type { BlockContext } from "../context.ts";
import type { Extents } from "./layout.ts";
import { characters, inMemory } from "./memory.ts";
import { isScalar, memberPlace, type Scalar, type Stored, type Value, type VariablePlace } from "./value.ts";

/** The bit of a list's first word that is set in a call with an environment pointer. */
const ENVIRONMENT_BIT = BITS_PER_WORD - 1 - Math.log2(CALL_WITH_ENVIRONMENT);

export interface Argument {
  address: Address;
  descriptor(): Address;
}

/** An argument pointer names a varying string's characters, and not its length word. */
function pointerTo(address: Address, type: Stored["type"]): Address {
  return isString(type) && type.varying ? plusWords(address, 1) : address;
}

/** Where the value begins that an argument pointer names. */
export function startOfArgument(pointer: Address, type: DataType): Address {
  return plusWords(pointer, isString(type) && type.varying ? -1 : 0);
}

export function scalarArgument(context: BlockContext, { type, address, packed, length }: Stored): Argument {
  return {
    address: pointerTo(address, type),
    descriptor: () => wordsInMemory(context, [headerWord(type, packed, length)]),
  };
}

export function placeArgument(context: BlockContext, place: VariablePlace): Argument {
  return {
    address: pointerTo(place.address, place.variable.type),
    descriptor: () => wordsInMemory(context, descriptorWords(place)),
  };
}

/** Each argument is made and entered before the next is begun, so a long list ties up no registers. */
export function buildList(context: BlockContext, makers: (() => Argument)[], withDescriptors: boolean): Address {
  const count = makers.length;
  const header = listHeader(count, withDescriptors);
  if (count === 0) return at(new Data(header));
  const list = context.temporary(LIST_HEADER_WORDS + 2 * count * (withDescriptors ? 2 : 1));
  const slot = (index: number): Address => plusWords(list, LIST_HEADER_WORDS + 2 * index);
  for (const [index, make] of makers.entries()) {
    const argument = make();
    context.frame.emit("storePointer", slot(index), argument.address);
    if (withDescriptors) context.frame.emit("storePointer", slot(count + index), argument.descriptor());
  }
  header.forEach((word, index) => context.frame.emit("store", plusWords(list, index), word));
  return list;
}

export function argumentIn(list: Address, index: Int): Address {
  return loadPointer(plusWords(list, add(multiply(index, 2), LIST_HEADER_WORDS)), "invariant");
}

export function descriptorIn(list: Address, index: Int): Address {
  const twiceCount = new Term("loadUnsigned", [list, 18], "invariant");
  const environment = new Term("loadUnsigned", [plus(list, bits(ENVIRONMENT_BIT)), 1], "invariant");
  return argumentIn(plusWords(list, add(add(twiceCount, environment), environment)), index);
}

export function linkTo({ program }: BlockContext, name: string): Address {
  return at(new Term("loadLink", [at(program.assembler.link(name))], "invariant"));
}

/** A JavaScript string stands for a character constant. Results are stored values, which the operator fills. */
export function callOperator(context: BlockContext, operator: Operator, ...operands: (Value | string)[]): void {
  const argumentFor = (operand: Value | string): Argument => {
    if (typeof operand === "string") return scalarArgument(context, characters(operand));
    return isScalar(operand) ? operatorArgument(context, operand) : placeArgument(context, operand.place!);
  };
  const makers = operands.map((operand) => () => argumentFor(operand));
  const list = buildList(context, makers, true);
  context.frame.emit("call", linkTo(context, `${OPERATOR_SEGMENT}$${operator}`), list, NULL, 0);
}

function operatorArgument(context: BlockContext, operand: Scalar): Argument {
  const stored = inMemory(context, operand);
  const { type, address } = stored;
  if (type.kind === "complex") context.fail("unsupported", "Complex numbers are not supported.");
  if (type.kind !== "picture") return scalarArgument(context, stored);
  return { address, descriptor: () => at(new Data(pictureDescriptor(type.picture))) };
}

// Argument descriptors in Multics' format: a header word, three words for each dimension with the rightmost first,
// and for a structure the descriptors of its members, which repeat the dimensions that they inherit.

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
  const head = descriptorWord({ type: typeCode(type, packed), packed, dimensions: rank, size: 0 });
  const number = type.kind === "complex" ? type.part : isArithmetic(type) ? type : undefined;
  const isSized = ["char", "bit", "picture", "area", "structure"].includes(type.kind);
  const tail = number ? numberSize(number) : isSized ? binary("maximum", size, 0) : 0;
  return add(tail, unsigned(head));
}

export function descriptorWords(place: VariablePlace): Int[] {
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
function wordsInMemory(context: BlockContext, words: Int[]): Address {
  if (words.every(isConstant))
    return at(new Data(words.map((word) => Number(BigInt.asUintN(BITS_PER_WORD, BigInt(word))))));
  const address = context.temporary(words.length);
  words.forEach((word, index) => context.frame.emit("store", plusWords(address, index), word));
  return address;
}

/** The words that these variables take in a descriptor. */
export function descriptorLength(variables: Variable[]): number {
  return variables.reduce((words, variable) => words + 1 + DIMENSION_WORDS * rankOf(variable), 0);
}

/** The extents that a parameter's descriptor gives. Any that is not a star comes from `declared`. */
export function describedExtents(parameter: Variable, descriptor: Address, declared: Extents): Extents {
  const start = (variable: Variable): Address => {
    const before = family(parameter);
    before.length = before.indexOf(variable);
    return plusWords(descriptor, descriptorLength(before));
  };
  const bound = (variable: Variable, dimension: number, part: number): Int =>
    loadWord(
      plusWords(start(variable), 1 + DIMENSION_WORDS * (variable.attributes.dimensions!.length - 1 - dimension) + part),
    );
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
