// The intermediate form of a computation: a tree of the processor's operations, with constants folded as it is built.
// A term has no effect and no code until an instruction uses it, and it reads memory as of that instruction.

import { type Bank, type Integer, narrow } from "../../../machine/instructions/instruction-set.ts";
import type { Computation, Label } from "../../backend/operands.ts";
import { MAX_TERM_HEIGHT } from "../limits.ts";
import type { Data } from "./data.ts";

export class TooComplex extends Error {
  override readonly message = "This is too complex to compile; split it up. Does a declaration depend on itself?";
}

export class Term {
  readonly operation: Computation;
  readonly operands: readonly Operand[];
  readonly height: number;
  /** `logical` marks an and, or or xor of truth values; an `invariant` term is the same throughout an activation. */
  readonly trait: "logical" | "invariant" | undefined;

  constructor(operation: Computation, operands: readonly Operand[], trait?: Term["trait"]) {
    this.operation = operation;
    this.operands = operands;
    this.trait = trait;
    this.height = 1 + Math.max(...operands.map(heightOf));
    if (this.height > MAX_TERM_HEIGHT) throw new TooComplex();
  }
}

/** A value that an earlier instruction has left in a register. Only a mutable one is given a value more than once. */
export class Temporary {
  readonly bank: Bank;
  readonly mutable: boolean;

  constructor(bank: Bank, mutable: boolean) {
    this.bank = bank;
    this.mutable = mutable;
  }
}

/** A part of a frame whose place is chosen only when the whole frame is known. */
export class Slot {
  readonly words: number;
  word: number;

  constructor(words: number, word = 0) {
    this.words = words;
    this.word = word;
  }
}

export type Computed = Term | Temporary;
export type Int = Integer | Computed;

/** A distance or a size: so many bits, and `unit` more for each one of each value. */
export interface Offset {
  readonly bits: number;
  readonly terms: readonly { readonly value: Computed | Slot; readonly unit: number }[];
}

/** Also the form of a pointer's value. A number is one of the processor's fixed bases. */
export interface Address extends Offset {
  readonly base: number | Label | Data | Computed;
}

export type Operand = Int | Address;

function heightOf(operand: unknown): number {
  if (operand instanceof Term) return operand.height;
  if (!isAddress(operand)) return 0;
  return operand.terms.reduce((most, { value }) => Math.max(most, heightOf(value)), heightOf(operand.base));
}

export function isAddress(operand: unknown): operand is Address {
  return typeof operand === "object" && operand !== null && "base" in operand;
}

export function isConstant(value: Int): value is Integer {
  return typeof value !== "object";
}

export function term(operation: Computation, ...operands: Operand[]): Term {
  return new Term(operation, operands);
}

const FOLDS = {
  add: (a, b) => a + b,
  subtract: (a, b) => a - b,
  multiply: (a, b) => a * b,
  divide: (a, b) => (b === 0n ? undefined : a / b),
  modulo: (a, b) => (b === 0n ? a : ((a % b) + b) % b),
  power: (a, b) => (b < 0n || b > 72n ? undefined : a ** b),
  minimum: (a, b) => (a < b ? a : b),
  maximum: (a, b) => (a > b ? a : b),
  shiftLeft: (a, b) => (b < 0n || b > 72n ? undefined : a << b),
  shiftRight: (a, b) => (b < 0n ? a : a >> b),
  and: (a, b) => a & b,
  or: (a, b) => a | b,
  xor: (a, b) => a ^ b,
  compare: (a, b) => BigInt(Math.sign(Number(a - b))),
  equal: (a, b) => BigInt(a === b),
  notEqual: (a, b) => BigInt(a !== b),
  less: (a, b) => BigInt(a < b),
  lessOrEqual: (a, b) => BigInt(a <= b),
} satisfies Partial<Record<Computation, (a: bigint, b: bigint) => bigint | undefined>>;

export function fitsRegister(value: bigint): boolean {
  return BigInt.asIntN(72, value) === value;
}

/** What would raise a condition is left for the processor to raise. */
export function binary(operation: keyof typeof FOLDS, a: Int, b: Int): Int {
  const folded = isConstant(a) && isConstant(b) ? FOLDS[operation](BigInt(a), BigInt(b)) : undefined;
  if (folded !== undefined && fitsRegister(folded)) return narrow(folded);
  if (b === 0 && ["shiftLeft", "shiftRight", "or", "xor"].includes(operation)) return a;
  return b === 1 && (operation === "multiply" || operation === "divide") ? a : term(operation, a, b);
}

/** `x + 3` as x and 3; anything else as itself and 0. */
export function withoutConstant(value: Computed): [Computed, number] {
  const [left, right] = value instanceof Term && value.operation === "add" ? value.operands : [];
  return typeof right === "number" && typeof left === "object" ? [left as Computed, right] : [value, 0];
}

export function add(a: Int, b: Int): Int {
  if (isConstant(a)) return isConstant(b) ? binary("add", a, b) : add(b, a);
  if (typeof b !== "number") return term("add", a, b);
  const [rest, constant] = withoutConstant(a);
  return constant + b === 0 ? rest : term("add", rest, binary("add", constant, b));
}

export function subtract(a: Int, b: Int): Int {
  return typeof b === "number" ? add(a, 0 - b) : binary("subtract", a, b);
}

export function multiply(a: Int, b: Int): Int {
  if (a === 0 || b === 0) return 0;
  return isConstant(a) ? binary("multiply", b, a) : binary("multiply", a, b);
}

/** The largest power of two that a register holds. */
const MAX_DIVISOR_BITS = 70;

/** Times 2 to the power `places`; to the right, it truncates toward zero. */
export function shift(value: Int, places: number): Int {
  if (places >= 0) return binary("shiftLeft", value, places);
  // Even if nothing will be left of it, the value is computed, for that may raise fixedoverflow.
  const step = Math.min(-places, MAX_DIVISOR_BITS);
  return shift(binary("divide", value, powerOfTwo(step)), places + step);
}

export function powerOfTwo(exponent: number): Integer {
  return narrow(1n << BigInt(exponent));
}

export function allOnes(bits: number): Integer {
  return narrow((1n << BigInt(bits)) - 1n);
}

export function logical(operation: "and" | "or" | "xor", a: Int, b: Int): Int {
  return isConstant(a) && isConstant(b) ? binary(operation, a, b) : new Term(operation, [a, b], "logical");
}

export function not(truth: Int): Int {
  return logical("xor", truth, 1);
}
