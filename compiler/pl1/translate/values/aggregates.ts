// Arrays and structures in expressions. An operation on them gives an aggregate whose parts are computed when they
// are asked for, so `a = b + c` becomes one loop and needs no temporary.

import { isString } from "../../declare/types.ts";
import { add, type Int, isConstant, subtract } from "../../ir/terms.ts";
import type { BlockContext } from "../context.ts";
import { countOf } from "./layout.ts";
import { contents, knownText, load, move, store, temporary, temporaryText } from "./memory.ts";
import {
  type ArrayValue,
  isScalar,
  type Scalar,
  type Stored,
  stringAt,
  type StructureValue,
  type Value,
} from "./value.ts";

/** A value that later stores cannot change. */
export function snapshot(context: BlockContext, given: Scalar): Scalar {
  const { frame } = context;
  const value = load(given);
  switch (value.form) {
    case "fixed":
    case "decimal":
    case "float":
    case "bits":
    case "offset":
      return { ...value, term: frame.keep(value.term) } as Scalar;
    case "pointer":
      return { ...value, address: frame.keepAddress(value.address) };
    case "closure":
      return { ...value, code: frame.keepAddress(value.code), frame: frame.keepAddress(value.frame) };
    case "joined":
      return stringAt(contents(context, value));
    case "stored":
      return value.type.kind === "area" ? value : copy(context, value);
    case "number":
      return value;
  }
}

function copy(context: BlockContext, value: Stored): Stored {
  const { type, packed } = value;
  if (!isString(type)) {
    const result = temporary(context, type, value.length, packed);
    store(context, result, value);
    return result;
  }
  const text = contents(context, value);
  if (knownText(text) !== undefined) return stringAt(text);
  const result = temporaryText(context, type.kind, text.length);
  move(context.frame, result, { ...text, length: result.length });
  return stringAt(result);
}

/** Applies an operation on scalars to operands of any shape. A scalar operand goes with every part of the others. */
export function broadcast(context: BlockContext, operands: Value[], operation: (...scalars: Scalar[]) => Value): Value {
  if (operands.every(isScalar)) return operation(...operands);
  const { at } = context;
  const steady = operands.map((operand) => (isScalar(operand) ? snapshot(context, operand) : operand));
  return partwise(context, steady, (...scalars) => {
    context.at = at;
    return operation(...scalars);
  });
}

function partwise(context: BlockContext, operands: Value[], operation: (...scalars: Scalar[]) => Value): Value {
  const array = operands.find((operand) => operand.form === "array");
  if (array) {
    const parts = (subscripts: Int[]): Value[] =>
      operands.map((operand) => elementOf(context, operand, array, subscripts));
    return {
      form: "array",
      axes: array.axes,
      element: (subscripts) => partwise(context, parts(subscripts), operation),
    };
  }
  const structure = operands.find((operand) => operand.form === "structure");
  if (!structure) return operation(...(operands as Scalar[]));
  const parts = (index: number): Value[] => operands.map((operand) => memberOf(context, operand, structure, index));
  return { form: "structure", names: structure.names, member: (index) => partwise(context, parts(index), operation) };
}

/** The part of `value` that goes with an element of `array`. Bounds may differ, as long as the counts agree. */
export function elementOf(context: BlockContext, value: Value, array: ArrayValue, subscripts: Int[]): Value {
  if (value.form !== "array") return value;
  if (value === array) return value.element(subscripts);
  if (value.axes.length !== array.axes.length)
    context.fail("type", "These arrays differ in their number of dimensions.");
  return value.element(
    value.axes.map((axis, index) => {
      const other = array.axes[index]!;
      const [count, expected] = [countOf(axis), countOf(other)];
      if (isConstant(count) && isConstant(expected) && count !== expected)
        context.fail("type", "These arrays differ in their bounds.");
      return add(subscripts[index]!, subtract(axis.lower(), other.lower()));
    }),
  );
}

export function memberOf(context: BlockContext, value: Value, structure: StructureValue, index: number): Value {
  if (value.form === "array") context.fail("type", "An array cannot be assigned to a single structure.");
  if (value.form !== "structure") return value;
  if (value.names.length !== structure.names.length)
    context.fail("type", "These structures differ in their number of members.");
  context.program.step();
  return value.member(index);
}

/** Emits loops over an array, the last subscript varying fastest. */
export function eachElement(
  context: BlockContext,
  array: ArrayValue,
  body: (subscripts: Int[]) => void,
  outer: Int[] = [],
): void {
  const axis = array.axes[outer.length];
  if (!axis) return context.transiently(() => body(outer));
  context.frame.loop(axis.lower(), axis.upper(), (index) => eachElement(context, array, body, [...outer, index]));
}

export function eachScalar(context: BlockContext, value: Value, body: (scalar: Scalar) => void): void {
  if (value.form === "array")
    eachElement(context, value, (subscripts) => eachScalar(context, value.element(subscripts), body));
  else if (value.form === "structure")
    value.names.forEach((_, index) => eachScalar(context, value.member(index), body));
  else body(value);
}

/** One element, to learn the type from; no code is emitted for it. */
export function sampleOf(context: BlockContext, array: ArrayValue): Value {
  return context.frame.capture(() => array.element(array.axes.map((axis) => axis.lower()))).result;
}
