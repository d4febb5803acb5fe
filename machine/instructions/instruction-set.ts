// The instruction set: each operation's code, operands and effects. Whatever needs to know what an instruction can do
// asks this table, which a test holds against the interpreter. docs/studying/instruction-set.md gives the meanings.
// Object segments outlive releases, so a code is never reused and its operands never change.
import { FRAME } from "../calling/stack-layout.ts";

/** One more than the largest half word. */
export const HALF = 2 ** 18;

/** How many registers an activation can name. Each number names an integer, a float and a pointer register. */
export const REGISTERS = 96;

/** Bases of addresses besides the pointer registers, numbered after them. A program cannot change them. */
export const Base = { frame: 96, arguments: 97, outer: 98, text: 99, linkage: 100, null: 101 } as const;

/** Where compiled code finds things in a stack frame, in words. Variables begin at `variables`. */
export const FrameWord = { arguments: FRAME.arguments, environment: 32, variables: FRAME.minimumWords } as const;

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

/** How listings and the manual write each kind of operand. */
export const LETTERS = { [X]: "X", [F]: "F", [P]: "P", [x]: "x", [f]: "f", [a]: "a", [n]: "n" } as const;

export type Bank = "integer" | "float" | "pointer";
const RESULT_BANKS: Partial<Record<OperandKind, Bank>> = { [X]: "integer", [F]: "float", [P]: "pointer" };

/**
 * Data that an instruction may read or write. A `word` and a `pair` of words ignore the bit of their address. The rest
 * begin at any bit: a `packed` pointer has 36 bits and a `wide` float 72, and the others have a size.
 */
export interface MemoryOperand {
  readonly format: "word" | "pair" | "packed" | "wide" | "field" | "float" | "decimal" | "characters" | "bits";
  /** The position among the operands of its address. */
  readonly address: number;
  /** The positions of the operands whose product is its size: digits of a decimal, characters, or else bits. */
  readonly size: readonly number[];
}

/** All that an instruction can do, besides using and setting the registers that its operands name. */
export interface Effects {
  /** An address operand that is in neither list is only a value. */
  readonly reads: readonly MemoryOperand[];
  readonly writes: readonly MemoryOperand[];
  /** Whether it reads and writes the stack's header and frames, and moves the end of the stack. */
  readonly stack: boolean;
  /**
   * Where control goes. A `branch` goes to its target or to the next instruction, and a `jump` always to its target,
   * within the activation. A `call` runs other code before the next instruction. An `unwind` abandons activations.
   */
  readonly control: "next" | "branch" | "jump" | "call" | "return" | "unwind";
  /** The position of the operand that says where control goes. */
  readonly target: number | undefined;
  /** The position of the operand that says how many registers keep their values. Without one, all do. */
  readonly keeps: number | undefined;
  /** The conditions that it raises by itself. A reference to memory can fault besides: see `canFault`. */
  readonly raises: readonly string[];
  /** Whether it stops the machine for its driver, which may wait, change any memory and raise any condition. */
  readonly driver: "always" | "sometimes" | undefined;
  /** Whether it can stop part of the way through, and then carries on from there when it is run again. */
  readonly resumable: boolean;
}

export interface OperationDefinition<Kinds = readonly OperandKind[]> extends Effects {
  readonly code: number;
  readonly operands: Kinds;
  /** The bank of the register that it sets, which is always its first operand. */
  readonly result: Bank | undefined;
}

function define<Kinds extends OperandKind[]>(
  code: number,
  operands: [...Kinds],
  { reads = [], writes = [], stack = false, control = "next", raises = [], ...rest }: Partial<Effects> = {},
): OperationDefinition<Kinds> {
  const { target, keeps, driver, resumable = false } = rest;
  const result = operands[0] && RESULT_BANKS[operands[0]];
  return { code, operands, result, reads, writes, stack, control, target, keeps, raises, driver, resumable };
}

function inFormat(format: MemoryOperand["format"]): (address: number, ...size: number[]) => MemoryOperand {
  return (address, ...size) => ({ format, address, size });
}

const [word, pair, packed, wide] = [inFormat("word"), inFormat("pair"), inFormat("packed"), inFormat("wide")];
const [field, float, decimal] = [inFormat("field"), inFormat("float"), inFormat("decimal")];
const [chars, bits] = [inFormat("characters"), inFormat("bits")];

function strings(writes: MemoryOperand[], reads: MemoryOperand[]): Partial<Effects> {
  return { writes, reads, resumable: true };
}

const FIXED = ["fixedoverflow"];
const FLOAT = ["overflow", "underflow"];
const WIDE_ARITHMETIC = { reads: [wide(1), wide(2)], writes: [wide(0)], raises: FLOAT };
const CHARACTER_SCAN = strings([], [chars(1, 2), chars(3, 4)]);
const BIT_SCAN = strings([], [bits(1, 2), bits(3, 4)]);
const BRANCH = { control: "branch", target: 2, raises: ["illegal_transfer"] } as const;
/** The driver makes the calls and returns that leave the machine's ring, or its compiled code. */
const CHANGES_FRAME = { stack: true, driver: "sometimes" } as const;
const RETURN = { ...CHANGES_FRAME, control: "return" } as const;

export const OPERATIONS = {
  set: define(0o001, [X, x]),
  add: define(0o002, [X, x, x], { raises: FIXED }),
  subtract: define(0o003, [X, x, x], { raises: FIXED }),
  multiply: define(0o004, [X, x, x], { raises: FIXED }),
  divide: define(0o005, [X, x, x], { raises: [...FIXED, "zerodivide"] }),
  modulo: define(0o006, [X, x, x]),
  power: define(0o007, [X, x, x], { raises: FIXED }),
  absolute: define(0o010, [X, x], { raises: FIXED }),
  minimum: define(0o011, [X, x, x]),
  maximum: define(0o012, [X, x, x]),
  shiftLeft: define(0o013, [X, x, x], { raises: FIXED }),
  shiftRight: define(0o014, [X, x, x]),
  and: define(0o015, [X, x, x]),
  or: define(0o016, [X, x, x]),
  xor: define(0o017, [X, x, x]),
  compare: define(0o020, [X, x, x]),
  equal: define(0o021, [X, x, x]),
  notEqual: define(0o022, [X, x, x]),
  less: define(0o023, [X, x, x]),
  lessOrEqual: define(0o024, [X, x, x]),
  checkRange: define(0o025, [x, x, x, n], { raises: [...RANGE_CONDITIONS, "error"] }),

  load: define(0o040, [X, a], { reads: [word(1)] }),
  store: define(0o041, [a, x], { writes: [word(0)] }),
  loadDouble: define(0o042, [X, a], { reads: [pair(1)] }),
  storeDouble: define(0o043, [a, x], { writes: [pair(0)] }),
  loadSigned: define(0o044, [X, a, x], { reads: [field(1, 2)] }),
  loadUnsigned: define(0o045, [X, a, x], { reads: [field(1, 2)] }),
  storeField: define(0o046, [a, x, x], { writes: [field(0, 1)] }),
  storeIfEqual: define(0o047, [X, a, x, x], { reads: [word(1)], writes: [word(1)] }),
  loadDecimal: define(0o050, [X, a, n], { reads: [decimal(1, 2)], raises: ["illegal_procedure"] }),
  storeDecimal: define(0o051, [a, n, x], { writes: [decimal(0, 1)] }),

  address: define(0o060, [P, a]),
  loadPointer: define(0o061, [P, a], { reads: [pair(1)] }),
  storePointer: define(0o062, [a, a], { writes: [pair(0)] }),
  loadPacked: define(0o063, [P, a], { reads: [packed(1)] }),
  storePacked: define(0o064, [a, a], { writes: [packed(0)] }),
  loadLink: define(0o065, [P, a], { reads: [pair(1)], driver: "sometimes" }),
  segmentBase: define(0o066, [P, a]),
  basePointer: define(0o067, [P, x]),
  segmentOf: define(0o070, [X, a]),
  wordOf: define(0o071, [X, a]),
  bitOf: define(0o072, [X, a]),
  samePlace: define(0o073, [X, a, a]),

  loadFloat: define(0o100, [F, a, n], { reads: [float(1, 2)] }),
  storeFloat: define(0o101, [a, n, f], { writes: [float(0, 1)], raises: FLOAT }),
  floatSet: define(0o102, [F, f]),
  floatAdd: define(0o103, [F, f, f], { raises: FLOAT }),
  floatSubtract: define(0o104, [F, f, f], { raises: FLOAT }),
  floatMultiply: define(0o105, [F, f, f], { raises: FLOAT }),
  floatDivide: define(0o106, [F, f, f], { raises: [...FLOAT, "zerodivide"] }),
  floatNegate: define(0o107, [F, f]),
  floatAbsolute: define(0o110, [F, f]),
  floatFloor: define(0o111, [F, f]),
  floatTruncate: define(0o112, [F, f]),
  floatCompare: define(0o113, [X, f, f]),
  toFloat: define(0o114, [F, x, x], { raises: FLOAT }),
  toFixed: define(0o115, [X, f, x], { raises: FIXED }),
  floatFunction: define(0o116, [F, f, n], { raises: [...FLOAT, "error"] }),

  wideAdd: define(0o140, [a, a, a], WIDE_ARITHMETIC),
  wideSubtract: define(0o141, [a, a, a], WIDE_ARITHMETIC),
  wideMultiply: define(0o142, [a, a, a], WIDE_ARITHMETIC),
  wideDivide: define(0o143, [a, a, a], { ...WIDE_ARITHMETIC, raises: [...FLOAT, "zerodivide"] }),
  wideCompare: define(0o144, [X, a, a], { reads: [wide(1), wide(2)] }),
  toWide: define(0o145, [a, x, x], { writes: [wide(0)], raises: FLOAT }),
  wideToFixed: define(0o146, [X, a, x], { reads: [wide(1)], raises: FIXED }),

  moveCharacters: define(0o120, [a, x, a, x], strings([chars(0, 1)], [chars(2, 3)])),
  moveBits: define(0o121, [a, x, a, x], strings([bits(0, 1)], [bits(2, 3)])),
  compareCharacters: define(0o122, [X, a, x, a, x], CHARACTER_SCAN),
  compareBits: define(0o123, [X, a, x, a, x], BIT_SCAN),
  indexCharacters: define(0o124, [X, a, x, a, x], CHARACTER_SCAN),
  indexBits: define(0o125, [X, a, x, a, x], BIT_SCAN),
  search: define(0o126, [X, a, x, a, x], CHARACTER_SCAN),
  verify: define(0o127, [X, a, x, a, x], CHARACTER_SCAN),
  searchLast: define(0o130, [X, a, x, a, x], CHARACTER_SCAN),
  verifyLast: define(0o131, [X, a, x, a, x], CHARACTER_SCAN),
  translate: define(0o132, [a, a, x, a, x, a, x], strings([chars(0, 2)], [chars(1, 2), chars(3, 4), chars(5, 6)])),
  reverseCharacters: define(0o133, [a, a, x], strings([chars(0, 2)], [chars(1, 2)])),
  reverseBits: define(0o134, [a, a, x], strings([bits(0, 2)], [bits(1, 2)])),
  combineBits: define(0o135, [a, a, a, x, x], strings([bits(0, 3)], [bits(1, 3), bits(2, 3)])),
  repeatBits: define(0o136, [a, a, x, x], strings([bits(0, 2, 3)], [bits(1, 2)])),

  jump: define(0o160, [a], { ...BRANCH, control: "jump", target: 0 }),
  jumpEqual: define(0o161, [x, x, a], BRANCH),
  jumpNotEqual: define(0o162, [x, x, a], BRANCH),
  jumpLess: define(0o163, [x, x, a], BRANCH),
  jumpLessOrEqual: define(0o164, [x, x, a], BRANCH),
  jumpOut: define(0o165, [a, a], { control: "unwind", target: 0, driver: "always" }),

  entry: define(0o200, [n]),
  call: define(0o201, [a, a, a, n], {
    ...CHANGES_FRAME,
    control: "call",
    target: 0,
    keeps: 3,
    raises: ["not_an_entry", "storage"],
  }),
  return: define(0o202, [], RETURN),
  returnString: define(0o203, [a, a, x, n], { ...RETURN, ...strings([pair(0)], [bits(1, 2, 3)]), raises: ["storage"] }),
  extend: define(0o204, [P, x], { stack: true, raises: ["storage"] }),
  release: define(0o205, [a], { stack: true }),
  on: define(0o206, [a, a, x, a, a], { driver: "always" }),
  revert: define(0o207, [a, x, a], { driver: "always" }),
  signal: define(0o210, [a, x, a], { control: "call", driver: "always" }),
  returnExtended: define(0o211, [], RETURN),
};

export type Operation = keyof typeof OPERATIONS;
export type KindsOf<O extends Operation> = (typeof OPERATIONS)[O]["operands"];

export const definitionOf = (operation: Operation): OperationDefinition => OPERATIONS[operation];

/** Whether it refers to memory, and so can meet a missing page or be refused access. */
export const canFault = ({ reads, writes, stack }: Effects): boolean => reads.length + writes.length > 0 || stack;
/** Whether memory may differ afterwards. */
export const changesMemory = ({ writes, stack, driver }: Effects): boolean => writes.length > 0 || stack || !!driver;
/** Whether the next instruction can follow it. */
export const continues = ({ control }: Effects): boolean => ["next", "branch", "call"].includes(control);

/** The operand that names where a branch or a jump goes. Other instructions have none. */
export function jumpOperand<T>(instruction: { operation: Operation; operands: readonly T[] }): T | undefined {
  const { control, target } = definitionOf(instruction.operation);
  return control === "branch" || control === "jump" ? instruction.operands[target!] : undefined;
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
