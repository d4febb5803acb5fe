// What the compiler knows of a PL/I value while it translates the expression around it: its type, and where it is or
// how to compute it. Nothing is loaded, converted or copied until some use of the value calls for that.

import type { Exact } from "../../../../machine/numbers/exact.ts";
import { BITS_PER_CHARACTER } from "../../../../store/vocabulary/words.ts";
import type { Variable } from "../../declare/symbols.ts";
import { type Arithmetic, BITS, type DataType, fixedBinary, POINTER, type StringType } from "../../declare/types.ts";
import { plus, same, times } from "../../ir/addresses.ts";
import { type Address, type Computed, type Int, type Offset, type Operand, subtract } from "../../ir/terms.ts";
import { type Axis, countOf, type Layout } from "./layout.ts";

/** A variable, or a part of one. It is an array if it has axes, which need not be its own or lie end to end. */
export interface VariablePlace {
  variable: Variable;
  layout: Layout;
  /** Of the first element. */
  address: Address;
  axes: Axis[];
}

/** A scalar in memory. */
export interface Stored {
  form: "stored";
  type: DataType;
  /** A varying string's is that of its length word. */
  address: Address;
  packed: boolean;
  /** A string's length, the greatest if it is varying, or an area's size. */
  length: Int;
  /** Set for a variable and for a pseudovariable such as substr of one. */
  assignable?: boolean;
  /** Set for a variable, which a call can pass by reference. */
  place?: VariablePlace;
}

/** The characters or bits that a string has at present. */
export interface Text {
  kind: StringType["kind"];
  address: Address;
  length: Int;
}

export interface NumberConstant {
  form: "number";
  type: Arithmetic;
  value: Exact;
}

export interface FixedBinary {
  form: "fixed";
  type: Arithmetic;
  /** The value times 2 to the power of the scale. */
  term: Int;
}

/** A fixed decimal number of few enough digits for a register. */
export interface ShortDecimal {
  form: "decimal";
  type: Arithmetic;
  /** The value times 10 to the power of the scale. */
  term: Int;
}

export interface FloatBinary {
  form: "float";
  type: Arithmetic;
  term: Computed;
}

/** A bit string of a known length up to a word's, as an unsigned integer. */
export interface ShortBits {
  form: "bits";
  type: StringType;
  length: number;
  term: Int;
}

/** A label or entry value. */
export interface Closure {
  form: "closure";
  type: DataType;
  code: Address;
  frame: Address;
}

export type Scalar =
  | Stored
  | NumberConstant
  | FixedBinary
  | ShortDecimal
  | FloatBinary
  | ShortBits
  | Closure
  | { form: "joined"; type: StringType; parts: Text[] }
  | { form: "pointer"; type: DataType; address: Address }
  | { form: "offset"; type: DataType; term: Int };

export interface ArrayValue {
  form: "array";
  axes: Pick<Axis, "lower" | "upper">[];
  element(subscripts: Int[]): Value;
  /** Set if the elements are those of a variable, even in parentheses, and so are all of one size. */
  isStorage?: boolean;
  place?: VariablePlace;
}

export interface StructureValue {
  form: "structure";
  names: string[];
  member(index: number): Value;
  place?: VariablePlace;
}

export type Value = Scalar | ArrayValue | StructureValue;

export function isScalar(value: Value): value is Scalar {
  return value.form !== "array" && value.form !== "structure";
}

export function placeOf(value: Value): VariablePlace | undefined {
  return "place" in value ? value.place : undefined;
}

/** The same value as the result of an expression: it cannot be assigned to, and a call passes a copy of it. */
export function asExpression(value: Value): Value {
  if (value.form === "stored") return { ...value, assignable: false, place: undefined };
  if (value.form === "array")
    return { ...value, place: undefined, element: (subscripts) => asExpression(value.element(subscripts)) };
  if (value.form === "structure")
    return { ...value, place: undefined, member: (index) => asExpression(value.member(index)) };
  return value;
}

export function unitOf(kind: StringType["kind"]): number {
  return kind === "char" ? BITS_PER_CHARACTER : 1;
}

/** The default precision is that of a length or a subscript. */
export function integer(term: Int, precision = 24): FixedBinary {
  return fixedValue(fixedBinary(precision), term);
}

export const fixedValue = (type: Arithmetic, term: Int): FixedBinary => ({ form: "fixed", type, term });
export const floatValue = (type: Arithmetic, term: Computed): FloatBinary => ({ form: "float", type, term });

/** An aligned scalar that has no length. */
export function storedAt(type: DataType, address: Address): Stored {
  return { form: "stored", type, address, packed: false, length: 0 };
}

/** A string instruction takes each string as its address and its length. */
export const operandsOf = (...texts: Text[]): Operand[] => texts.flatMap(({ address, length }) => [address, length]);

export function shortBits(term: Int, length: number): ShortBits {
  return { form: "bits", type: BITS, length, term };
}

export function pointer(address: Address): Scalar {
  return { form: "pointer", type: POINTER, address };
}

export function stringAt({ kind, address, length }: Text): Stored {
  return { form: "stored", type: { kind, varying: false }, address, packed: true, length };
}

// Selecting members and elements of a variable, and seeing a place as a value.

export function wholePlace(variable: Variable, layout: Layout, address: Address): VariablePlace {
  return { variable, layout, address, axes: layout.axes(variable) };
}

export function memberPlace({ layout, address, axes }: VariablePlace, member: Variable): VariablePlace {
  const start = plus(address, layout.offset(member));
  return { variable: member, layout, address: start, axes: [...axes, ...layout.axes(member)] };
}

/** An undefined subscript, or a missing one, leaves its dimension whole. */
export function elementPlace(place: VariablePlace, subscripts: (Int | undefined)[]): VariablePlace {
  let { address } = place;
  for (const [index, subscript] of subscripts.entries()) {
    const axis = place.axes[index]!;
    if (subscript !== undefined) address = plus(address, times(axis.stride(), subtract(subscript, axis.lower())));
  }
  return { ...place, address, axes: place.axes.filter((_, index) => subscripts[index] === undefined) };
}

export function valueAt(place: VariablePlace): Value {
  const { variable, layout, address, axes } = place;
  const { type, packed, members } = variable;
  const element = (subscripts: Int[]): Value => valueAt(elementPlace(place, subscripts));
  if (axes.length > 0) return { form: "array", axes, element, isStorage: true, place };
  if (members.length === 0)
    return { form: "stored", type, address, packed, length: layout.length(variable), assignable: true, place };
  const names = members.map(({ name }) => name);
  return { form: "structure", names, member: (index) => valueAt(memberPlace(place, members[index]!)), place };
}

/** The size of a place whose elements lie end to end, and undefined for any other. */
export function connectedSize({ variable, layout, axes }: VariablePlace): Offset | undefined {
  if (axes.length === 0) return layout.contentSize(variable);
  const own = layout.axes(variable);
  if (axes.length > own.length) return undefined;
  const inner = own.slice(own.length - axes.length);
  const alike = (a: Offset, b: Offset): boolean => same({ ...a, base: 0 }, { ...b, base: 0 });
  if (!axes.every((axis, index) => alike(axis.stride(), inner[index]!.stride()))) return undefined;
  return times(axes[0]!.stride(), countOf(axes[0]!));
}
