// The data types of PL/I, and the language's rules for the precision of a converted or computed number.

import { type ArithmeticType, MAX_PRECISION } from "../../../machine/numbers/data-type.ts";
import { binaryDigits, decimalDigits } from "../../../machine/numbers/exact.ts";
import type { Picture } from "../../../machine/numbers/picture.ts";
import { mostInOneWord } from "../../../machine/numbers/type-codes.ts";
import type { Reference } from "../syntax/tree.ts";
import type { Scope, Signature } from "./symbols.ts";

/** Packing belongs to a variable, not to the values in it. */
export type Arithmetic = Omit<ArithmeticType, "packed">;

/** A string's length is an extent of the variable, and not a part of its type. */
export interface StringType {
  kind: "char" | "bit";
  varying: boolean;
}

export type DataType =
  | Arithmetic
  | StringType
  | { kind: "picture"; picture: Picture }
  | { kind: "complex"; part: Arithmetic }
  | { kind: "entry"; signature: Signature }
  | { kind: "offset"; area?: { reference: Reference; scope: Scope } }
  | { kind: "pointer" | "label" | "file" | "format" | "area" | "structure" };

export const MAX_FIXED_BINARY = MAX_PRECISION.fixed[2];

export const MAX_SINGLE_FLOAT = mostInOneWord({ kind: "float" });
export const MIN_SCALE = -128;
export const MAX_SCALE = 127;

const REGISTER_FLOAT_BITS = 53;

export const POINTER: DataType = { kind: "pointer" };
export const CHARACTERS: StringType = { kind: "char", varying: false };
export const BITS: StringType = { kind: "bit", varying: false };

export function fixedBinary(precision: number, scale = 0): Arithmetic {
  return { kind: "fixed", base: 2, precision, scale };
}

export function isArithmetic(type: DataType): type is Arithmetic {
  return type.kind === "fixed" || type.kind === "float";
}

export function isFixedBinary({ kind, base }: Arithmetic): boolean {
  return kind === "fixed" && base === 2;
}

export function isString(type: DataType): type is StringType {
  return type.kind === "char" || type.kind === "bit";
}

/** Whether it is a number or a string, all of which convert to one another. */
export function isComputational(type: DataType): boolean {
  return isArithmetic(type) || isString(type) || type.kind === "picture";
}

export function maxPrecision(kind: Arithmetic["kind"], base: Arithmetic["base"]): number {
  return MAX_PRECISION[kind][base];
}

/** Whether an aligned binary number takes two words. */
export function isDouble(type: Arithmetic): boolean {
  return type.precision > mostInOneWord(type);
}

/** Whether a binary float has more bits than the processor's float registers. */
export function isWide(type: DataType): boolean {
  return type.kind === "float" && type.base === 2 && type.precision > REGISTER_FLOAT_BITS;
}

/** The type that a number takes when nothing but its scale and base are prescribed. */
export function converted(type: Arithmetic, kind: Arithmetic["kind"], base: Arithmetic["base"]): Arithmetic {
  const rebased = (digits: number): number =>
    base === type.base ? digits : base === 2 ? binaryDigits(digits) : decimalDigits(digits);
  const extra = kind === "fixed" && base !== type.base ? 1 : 0;
  const precision = Math.min(rebased(type.precision) + extra, maxPrecision(kind, base));
  return { kind, base, precision, scale: kind === "fixed" ? rebased(type.scale) : 0 };
}

/** The scale and base in which numbers meet: binary unless all are decimal, fixed only if all are. */
export function commonForm(types: Arithmetic[]): Pick<Arithmetic, "kind" | "base"> {
  return {
    kind: types.every((type) => type.kind === "fixed") ? "fixed" : "float",
    base: types.every((type) => type.base === 10) ? 10 : 2,
  };
}

/** The type of `a + b`, `a - b`, `a * b` or `a / b`, for operands of the same scale and base. */
export function resultType(operator: string, a: Arithmetic, b: Arithmetic): Arithmetic {
  const { kind, base } = a;
  if (kind === "float") return { kind, base, precision: Math.max(a.precision, b.precision), scale: 0 };
  const most = maxPrecision(kind, base);
  if (operator === "/") return { kind, base, precision: most, scale: most - a.precision + a.scale - b.scale };
  if (operator === "*")
    return { kind, base, precision: Math.min(most, a.precision + b.precision + 1), scale: a.scale + b.scale };
  return enclosing([a, b], 1);
}

/** The least type that holds every value of these types of one scale and base, with so many digits to spare. */
export function enclosing(types: Arithmetic[], spare = 0): Arithmetic {
  const { kind, base } = types[0]!;
  const scale = Math.max(...types.map((type) => type.scale));
  const whole = Math.max(...types.map((type) => type.precision - type.scale));
  return { kind, base, precision: Math.min(maxPrecision(kind, base), whole + scale + spare), scale };
}

/** The type as a declaration would spell it. */
export function describeType(type: DataType): string {
  if (isString(type)) return type.kind + (type.varying ? " varying" : "");
  if (type.kind === "picture") return `picture "${type.picture.text}"`;
  if (!isArithmetic(type)) return type.kind;
  const digits = type.scale === 0 ? type.precision : `${type.precision}, ${type.scale}`;
  return `${type.kind} ${type.base === 2 ? "bin" : "dec"} (${digits})${type.unsigned ? " unsigned" : ""}`;
}
