// The instruction set: each operation's code and the kinds of its operands. docs/studying/instruction-set.md gives the meanings.
// Object segments outlive releases, so a code is never reused and its operands never change.

/** How many registers an activation can name. Each number names an integer, a float and a pointer register. */
export const REGISTERS = 96;

/** Bases of addresses besides the pointer registers, numbered after them. A program cannot change them. */
export const Base = { frame: 96, arguments: 97, outer: 98, text: 99, linkage: 100, null: 101 } as const;

/** Where compiled code finds things in a stack frame, in words. Variables begin at `variables`. */
export const FrameWord = { arguments: 26, environment: 32, variables: 48 } as const;

/** The size of the block of a frame in which `on` keeps an on-unit. It must begin at an even word. */
export const ON_UNIT_WORDS = 8;

/** What `checkRange` can raise, by number. */
export const RANGE_CONDITIONS = ["size", "subscriptrange", "stringrange", "stringsize", "fixedoverflow"] as const;

/** What `floatFunction` can compute, by number. */
export const FLOAT_FUNCTIONS = ["sqrt", "exp", "log", "sin", "cos", "atan"] as const;

/** The most decimal digits that always fit an integer register. */
export const MAX_DECIMAL_DIGITS = 21;

/** A capital letter is a register that the instruction sets; a small one is something it uses. */
const X = "integerResult";
const F = "floatResult";
const P = "pointerResult";
const x = "integer";
const f = "float";
const a = "address";
/** A constant from 0 to 2^18 - 1. */
const n = "count";

export type OperandKind = typeof X | typeof F | typeof P | typeof x | typeof f | typeof a | typeof n;

export const OPERATIONS = {
  set: [0o001, X, x],
  add: [0o002, X, x, x],
  subtract: [0o003, X, x, x],
  multiply: [0o004, X, x, x],
  divide: [0o005, X, x, x],
  modulo: [0o006, X, x, x],
  power: [0o007, X, x, x],
  absolute: [0o010, X, x],
  minimum: [0o011, X, x, x],
  maximum: [0o012, X, x, x],
  shiftLeft: [0o013, X, x, x],
  shiftRight: [0o014, X, x, x],
  and: [0o015, X, x, x],
  or: [0o016, X, x, x],
  xor: [0o017, X, x, x],
  compare: [0o020, X, x, x],
  equal: [0o021, X, x, x],
  notEqual: [0o022, X, x, x],
  less: [0o023, X, x, x],
  lessOrEqual: [0o024, X, x, x],
  checkRange: [0o025, x, x, x, n],

  load: [0o040, X, a],
  store: [0o041, a, x],
  loadDouble: [0o042, X, a],
  storeDouble: [0o043, a, x],
  loadSigned: [0o044, X, a, x],
  loadUnsigned: [0o045, X, a, x],
  storeField: [0o046, a, x, x],
  storeIfEqual: [0o047, X, a, x, x],
  loadDecimal: [0o050, X, a, n],
  storeDecimal: [0o051, a, n, x],

  address: [0o060, P, a],
  loadPointer: [0o061, P, a],
  storePointer: [0o062, a, a],
  loadPacked: [0o063, P, a],
  storePacked: [0o064, a, a],
  loadLink: [0o065, P, a],
  segmentBase: [0o066, P, a],
  basePointer: [0o067, P, x],
  segmentOf: [0o070, X, a],
  wordOf: [0o071, X, a],
  bitOf: [0o072, X, a],
  samePlace: [0o073, X, a, a],

  loadFloat: [0o100, F, a, n],
  storeFloat: [0o101, a, n, f],
  floatSet: [0o102, F, f],
  floatAdd: [0o103, F, f, f],
  floatSubtract: [0o104, F, f, f],
  floatMultiply: [0o105, F, f, f],
  floatDivide: [0o106, F, f, f],
  floatNegate: [0o107, F, f],
  floatAbsolute: [0o110, F, f],
  floatFloor: [0o111, F, f],
  floatTruncate: [0o112, F, f],
  floatCompare: [0o113, X, f, f],
  toFloat: [0o114, F, x, x],
  toFixed: [0o115, X, f, x],
  floatFunction: [0o116, F, f, n],

  wideAdd: [0o140, a, a, a],
  wideSubtract: [0o141, a, a, a],
  wideMultiply: [0o142, a, a, a],
  wideDivide: [0o143, a, a, a],
  wideCompare: [0o144, X, a, a],
  toWide: [0o145, a, x, x],
  wideToFixed: [0o146, X, a, x],

  moveCharacters: [0o120, a, x, a, x],
  moveBits: [0o121, a, x, a, x],
  compareCharacters: [0o122, X, a, x, a, x],
  compareBits: [0o123, X, a, x, a, x],
  indexCharacters: [0o124, X, a, x, a, x],
  indexBits: [0o125, X, a, x, a, x],
  search: [0o126, X, a, x, a, x],
  verify: [0o127, X, a, x, a, x],
  searchLast: [0o130, X, a, x, a, x],
  verifyLast: [0o131, X, a, x, a, x],
  translate: [0o132, a, a, x, a, x, a, x],
  reverseCharacters: [0o133, a, a, x],
  reverseBits: [0o134, a, a, x],
  combineBits: [0o135, a, a, a, x, x],
  repeatBits: [0o136, a, a, x, x],

  jump: [0o160, a],
  jumpEqual: [0o161, x, x, a],
  jumpNotEqual: [0o162, x, x, a],
  jumpLess: [0o163, x, x, a],
  jumpLessOrEqual: [0o164, x, x, a],
  jumpOut: [0o165, a, a],

  entry: [0o200, n],
  call: [0o201, a, a, a, n],
  return: [0o202],
  returnString: [0o203, a, a, x, n],
  extend: [0o204, P, x],
  release: [0o205, a],
  on: [0o206, a, a, x, a, a],
  revert: [0o207, a, x, a],
  signal: [0o210, a, x, a],
  returnExtended: [0o211],
} as const satisfies Record<string, readonly [number, ...OperandKind[]]>;

export type Operation = keyof typeof OPERATIONS;
export type KindsOf<O extends Operation> = (typeof OPERATIONS)[O] extends readonly [number, ...infer K] ? K : never;

const KINDS = new Map(Object.entries(OPERATIONS).map(([name, [, ...kinds]]) => [name, kinds]));

export function operandKinds(operation: Operation): readonly OperandKind[] {
  return KINDS.get(operation)!;
}

/** An integer of up to 72 bits. It is a number whenever a number can hold it exactly. */
export type Integer = number | bigint;

export function narrow(value: bigint): Integer {
  const approximate = Number(value);
  return Number.isSafeInteger(approximate) ? approximate : value;
}

export interface RegisterOperand {
  readonly form: "register";
  readonly number: number;
}

export interface ConstantOperand {
  readonly form: "constant";
  readonly value: Integer;
}

/** The place `word` words, `bit` bits and `stride` bits for each unit of integer register `index` after a base. */
export interface AddressOperand {
  readonly form: "address";
  readonly base: number;
  readonly word: number;
  readonly bit: number;
  readonly index: number | undefined;
  readonly stride: number;
}

export type Operand = RegisterOperand | ConstantOperand | AddressOperand;

export interface Instruction {
  readonly operation: Operation;
  readonly operands: readonly Operand[];
  /** In words. */
  readonly length: number;
}
