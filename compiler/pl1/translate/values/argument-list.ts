// Argument lists in Multics' format, from the caller's side and the callee's, and calls of the run-time operators.

import { type Operator, OPERATOR_SEGMENT } from "../../../../library/pl1/operators.ts";
import { pictureDescriptor } from "../../../../machine/numbers/picture.ts";
import { wordFromHalves } from "../../../../store/vocabulary/words.ts";
import { isString } from "../../declare/types.ts";
import { at, bits, loadPointer, NULL, plus, plusWords } from "../../ir/addresses.ts";
import { Data } from "../../ir/data.ts";
import { add, type Address, type Int, multiply, Term } from "../../ir/terms.ts";
import type { Context } from "../context.ts";
import { descriptorWords, headerWord, wordsInMemory } from "./descriptors.ts";
import { constantText, inMemory } from "./memory.ts";
import { isScalar, type Place, type Scalar, type Stored, stringAt, type Value } from "./value.ts";

const HEADER_WORDS = 2;
/** The call types: one with an environment pointer after the argument pointers has the bit of value 8. */
const PLAIN_CALL = 4;
const ENVIRONMENT_BIT = 32;

export interface Argument {
  address: Address;
  descriptor(): Address;
}

/** An argument pointer names a varying string's characters, and not its length word. */
function pointerTo(address: Address, type: Stored["type"]): Address {
  return isString(type) && type.varying ? plusWords(address, 1) : address;
}

export function scalarArgument(context: Context, { type, address, packed, length }: Stored): Argument {
  return {
    address: pointerTo(address, type),
    descriptor: () => wordsInMemory(context, [headerWord(type, packed, length)]),
  };
}

export function placeArgument(context: Context, place: Place): Argument {
  return {
    address: pointerTo(place.address, place.variable.type),
    descriptor: () => wordsInMemory(context, descriptorWords(place)),
  };
}

/** Each argument is made and entered before the next is begun, so a long list ties up no registers. */
export function buildList(context: Context, makers: (() => Argument)[], withDescriptors: boolean): Address {
  const count = makers.length;
  const header = [wordFromHalves(2 * count, PLAIN_CALL), wordFromHalves(withDescriptors ? 2 * count : 0, 0)];
  if (count === 0) return at(new Data(header));
  const list = context.temporary(HEADER_WORDS + 2 * count * (withDescriptors ? 2 : 1));
  for (const [index, make] of makers.entries()) {
    const argument = make();
    context.frame.emit("storePointer", plusWords(list, HEADER_WORDS + 2 * index), argument.address);
    if (withDescriptors)
      context.frame.emit("storePointer", plusWords(list, HEADER_WORDS + 2 * (count + index)), argument.descriptor());
  }
  header.forEach((word, index) => context.frame.emit("store", plusWords(list, index), word));
  return list;
}

export function argumentIn(list: Address, index: Int): Address {
  return loadPointer(plusWords(list, add(multiply(index, 2), HEADER_WORDS)), "invariant");
}

export function descriptorIn(list: Address, index: Int): Address {
  const twiceCount = new Term("loadUnsigned", [list, 18], "invariant");
  const environment = new Term("loadUnsigned", [plus(list, bits(ENVIRONMENT_BIT)), 1], "invariant");
  return argumentIn(plusWords(list, add(add(twiceCount, environment), environment)), index);
}

export function linkTo({ program }: Context, name: string): Address {
  return at(new Term("loadLink", [at(program.assembler.link(name))], "invariant"));
}

/** A JavaScript string stands for a character constant. Results are stored values, which the operator fills. */
export function callOperator(context: Context, operator: Operator, ...operands: (Value | string)[]): void {
  const argumentFor = (operand: Value | string): Argument => {
    if (typeof operand === "string") return scalarArgument(context, stringAt(constantText("char", operand)));
    return isScalar(operand) ? operatorArgument(context, operand) : placeArgument(context, operand.place!);
  };
  const list = buildList(
    context,
    operands.map((operand) => () => argumentFor(operand)),
    true,
  );
  context.frame.emit("call", linkTo(context, `${OPERATOR_SEGMENT}$${operator}`), list, NULL, 0);
}

function operatorArgument(context: Context, operand: Scalar): Argument {
  const stored = inMemory(context, operand);
  const { type, address } = stored;
  if (type.kind === "complex") context.fail("unsupported", "Complex numbers are not supported.");
  if (type.kind !== "picture") return scalarArgument(context, stored);
  return { address, descriptor: () => at(new Data(pictureDescriptor(type.picture))) };
}
