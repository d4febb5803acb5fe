// What a code generator gives the assembler as operands: temporaries, labels, and addresses built from them.
import {
  type Bank,
  Base,
  FrameWord,
  type Integer,
  type KindsOf,
  type Operation,
} from "../../machine/instructions/instruction-set.ts";

/** A temporary. There may be any number; the assembler gives each a register from its first mention to its last. */
export class Register<B extends Bank = Bank> {
  readonly bank: B;
  /** The allocator fills these in: the positions of the first and last mentions, and the register that it assigns. */
  first = -1;
  last = -1;
  number = -1;

  constructor(bank: B) {
    this.bank = bank;
  }
}

export type IntegerRegister = Register<"integer">;
export type FloatRegister = Register<"float">;
export type PointerRegister = Register<"pointer">;

/** A place in the object whose offset is known only at the end: an instruction, a constant or a link. */
export class Label {
  readonly section: "code" | "constants" | "links";
  /** Which instruction, or which word of the section. Negative until the label is placed. */
  position: number;

  constructor(section: Label["section"] = "code", position = -1) {
    this.section = section;
    this.position = position;
  }
}

/** The place `bits` after a base, and a further `stride` bits for each unit of `index`. */
export interface Displaced {
  readonly base: number | PointerRegister | Label;
  readonly bits: number;
  readonly index?: IntegerRegister;
  readonly stride?: number;
}

export type Address = Displaced | PointerRegister | Label;

export const FRAME: Displaced = { base: Base.frame, bits: 0 };
/** The argument list with which this activation was called. */
export const ARGUMENTS: Displaced = { base: Base.arguments, bits: 0 };
/** The frame of the enclosing block: the environment with which this activation was called. */
export const OUTER: Displaced = { base: Base.outer, bits: 0 };
export const LINKAGE: Displaced = { base: Base.linkage, bits: 0 };
export const NULL: Displaced = { base: Base.null, bits: 0 };

export function displaced(address: Address): Displaced {
  return address instanceof Register || address instanceof Label ? { base: address, bits: 0 } : address;
}

export function plusBits(address: Address, bits: number): Displaced {
  const start = displaced(address);
  return { ...start, bits: start.bits + bits };
}

export function plusWords(address: Address, words: number): Displaced {
  return plusBits(address, 36 * words);
}

/** The fixed part of a procedure's stack frame. It may go on growing until the object is finished. */
export class FrameLayout {
  words: number = FrameWord.variables;

  /** Reserves words, at an even offset if there are several, and gives the offset. */
  allocate(words: number): number {
    const offset = this.words + (words > 1 ? this.words % 2 : 0);
    this.words = offset + words;
    return offset;
  }
}

export interface OperandTypes {
  integerResult: IntegerRegister;
  floatResult: FloatRegister;
  pointerResult: PointerRegister;
  integer: IntegerRegister | Integer;
  float: FloatRegister;
  address: Address;
  count: number | FrameLayout;
}

type TypesOf<Kinds> = { [K in keyof Kinds]: Kinds[K] extends keyof OperandTypes ? OperandTypes[Kinds[K]] : never };
export type OperandsOf<O extends Operation> = Extract<TypesOf<KindsOf<O>>, unknown[]>;

/** The operations whose first operand is a result. */
export type Computation = {
  [O in Operation]: KindsOf<O> extends [`${string}Result`, ...unknown[]] ? O : never;
}[Operation];
export type SourcesOf<O extends Computation> = OperandsOf<O> extends [unknown, ...infer Sources] ? Sources : never;

/** An instruction that is not yet encoded. */
export interface Statement {
  readonly operation: Operation;
  readonly operands: OperandTypes[keyof OperandTypes][];
}
