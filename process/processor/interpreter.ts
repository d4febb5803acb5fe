// What each instruction does. This is the definition of the processor; translated code must only agree with it.
//
// An instruction that throws has changed nothing that running it again would not change in the same way, except that a
// string instruction records how far it got.
import { segmentOf, spaceOf } from "../../machine/calling/pointer.ts";
import {
  FLOAT_FUNCTIONS,
  type Integer,
  type KindsOf,
  MAX_DECIMAL_DIGITS,
  narrow,
  type Operation,
  RANGE_CONDITIONS,
} from "../../machine/instructions/instruction-set.ts";
import { lowBits, POWERS, signExtend, wrapWord } from "../../machine/numbers/fields.ts";
import { floatWidth, scaleOf } from "../../machine/numbers/floats.ts";
import { decodeDecimal, encodeDecimal } from "../../machine/numbers/number-image.ts";
import { UNSNAPPED_TAG } from "../../machine/objects/format.ts";
import { InstructionFault } from "../conditions/faults.ts";
import { extendFrame, releaseFrame, returnExtended, returnString } from "./activation.ts";
import { type Bus, readBits, writeBits } from "./bus.ts";
import * as floats from "./floats.ts";
import { checkedFloat } from "./floats.ts";
import * as integers from "./integers.ts";
import type { Machine } from "./machine.ts";
import { loadPacked, loadPointer, type Place, positionOf, storePacked, storePointer } from "./pointers.ts";
import * as strings from "./strings.ts";
import { BLANKS, CHARACTER, spanOf } from "./strings.ts";

interface Values {
  integer: Integer;
  float: number;
  address: Place;
  count: number;
  integerResult: Integer;
  floatResult: number;
  pointerResult: Place;
}

type ValuesOf<Kinds> = Extract<{ [K in keyof Kinds]: Values[Kinds[K] & keyof Values] }, unknown[]>;

/** A meaning takes the values of the instruction's sources, and gives the value of its result if it has one. */
type Meaning<O extends Operation> =
  KindsOf<O> extends [infer Result extends `${string}Result` & keyof Values, ...infer Sources]
    ? (machine: Machine, ...sources: ValuesOf<Sources>) => Values[Result]
    : (machine: Machine, ...sources: ValuesOf<KindsOf<O>>) => void;

const characters = (place: Place, length: Integer): strings.Span => spanOf(place, length, CHARACTER);
const bits = (place: Place, length: Integer): strings.Span => spanOf(place, length, 1);
const fieldWidth = (width: Integer): number => Math.max(0, Math.min(Number(width), 72));
const wordOf = (value: Integer): number =>
  typeof value === "number" ? wrapWord(value) : Number(BigInt.asIntN(36, value));

function loadField(bus: Bus, space: number, position: number, width: number, signed: boolean): Integer {
  const highWidth = Math.max(width - 36, 0);
  const low = readBits(bus, space, position + highWidth, width - highWidth);
  if (highWidth === 0) return signed && width > 0 ? signExtend(low, width) : low;
  const field = readBits(bus, space, position, highWidth);
  const high = signed || width === 72 ? signExtend(field, highWidth) : field;
  return Math.abs(high) < 2 ** 16 ? high * 2 ** 36 + low : narrow((BigInt(high) << 36n) + BigInt(low));
}

function storeField(bus: Bus, space: number, position: number, width: number, value: Integer): void {
  const highWidth = Math.max(width - 36, 0);
  writeBits(bus, space, position, highWidth, lowBits(Number(integers.shiftRight(value, 36)), highWidth));
  writeBits(bus, space, position + highWidth, width - highWidth, lowBits(wordOf(value), width - highWidth));
}

function loadDecimal(bus: Bus, from: Place, digits: number): Integer {
  const characterAt = (index: number): number =>
    readBits(bus, from.space, positionOf(from) + index * CHARACTER, CHARACTER);
  const value = decodeDecimal(characterAt, Math.min(digits, MAX_DECIMAL_DIGITS));
  if (value === undefined) throw new InstructionFault("illegal_procedure");
  return value;
}

function storeDecimal(bus: Bus, to: Place, digits: number, value: Integer): void {
  const text = encodeDecimal(value, Math.min(digits, MAX_DECIMAL_DIGITS));
  // A word's worth goes at a time, since a store costs far more than gathering its characters.
  for (let start = 0; start < text.length; start += 4) {
    const end = Math.min(start + 4, text.length);
    let field = 0;
    for (let index = start; index < end; index++) field = field * (1 << CHARACTER) + text.charCodeAt(index);
    writeBits(bus, to.space, positionOf(to) + start * CHARACTER, (end - start) * CHARACTER, field);
  }
}

function wideOperation(operation: typeof floats.addWide): Meaning<"wideAdd"> {
  return ({ bus }, to, one, other) =>
    floats.storeWide(bus, to, operation(floats.loadWide(bus, one), floats.loadWide(bus, other)));
}

export const MEANINGS: { readonly [O in Operation]: Meaning<O> } = {
  set: (_, x) => x,
  add: (_, x, y) => integers.add(x, y),
  subtract: (_, x, y) => integers.subtract(x, y),
  multiply: (_, x, y) => integers.multiply(x, y),
  divide: (_, x, y) => integers.divide(x, y),
  modulo: (_, x, y) => integers.modulo(x, y),
  power: (_, x, y) => integers.power(x, y),
  absolute: (_, x) => (x < 0 ? integers.subtract(0, x) : x),
  minimum: (_, x, y) => (x < y ? x : y),
  maximum: (_, x, y) => (x > y ? x : y),
  shiftLeft: (_, x, y) => integers.shiftLeft(x, y),
  shiftRight: (_, x, y) => integers.shiftRight(x, y),
  and: (_, x, y) => integers.and(x, y),
  or: (_, x, y) => integers.or(x, y),
  xor: (_, x, y) => integers.xor(x, y),
  compare: (_, x, y) => integers.compare(x, y),
  equal: (_, x, y) => Number(x === y),
  notEqual: (_, x, y) => Number(x !== y),
  less: (_, x, y) => Number(x < y),
  lessOrEqual: (_, x, y) => Number(x <= y),
  checkRange(_, x, least, most, condition) {
    if (x < least || x > most) throw new InstructionFault(RANGE_CONDITIONS[condition] ?? "error");
  },

  load: ({ bus }, from) => bus.read(from.space, from.word),
  store: ({ bus }, to, x) => bus.write(to.space, to.word, wordOf(x)),
  loadDouble: ({ bus }, from) => loadField(bus, from.space, 36 * from.word, 72, true),
  storeDouble: ({ bus }, to, x) => storeField(bus, to.space, 36 * to.word, 72, x),
  loadSigned: ({ bus }, from, width) => loadField(bus, from.space, positionOf(from), fieldWidth(width), true),
  loadUnsigned: ({ bus }, from, width) => loadField(bus, from.space, positionOf(from), fieldWidth(width), false),
  storeField: ({ bus }, to, width, x) => storeField(bus, to.space, positionOf(to), fieldWidth(width), x),
  loadDecimal: ({ bus }, from, digits) => loadDecimal(bus, from, digits),
  storeDecimal: ({ bus }, to, digits, x) => storeDecimal(bus, to, digits, x),
  storeIfEqual({ bus }, to, expected, x) {
    if (bus.read(to.space, to.word) !== wordOf(expected)) return 0;
    bus.write(to.space, to.word, wordOf(x));
    return 1;
  },

  address: (_, place) => place,
  loadPointer: ({ bus }, from) => loadPointer(bus, from),
  storePointer: ({ bus }, to, place) => storePointer(bus, to, place),
  loadPacked: ({ bus }, from) => loadPacked(bus, from),
  storePacked: ({ bus }, to, place) => storePacked(bus, to, place),
  loadLink(machine, link) {
    if ((machine.bus.read(link.space, link.word) & 0o77) === UNSNAPPED_TAG) machine.ask({ kind: "link", link });
    return loadPointer(machine.bus, link);
  },
  segmentBase: (_, { space }) => ({ space, word: 0, bit: 0 }),
  basePointer: ({ ring }, x) => ({ space: spaceOf(wordOf(x) & 0o77777, ring), word: 0, bit: 0 }),
  segmentOf: (_, { space }) => segmentOf(space),
  wordOf: (_, { word }) => word,
  bitOf: (_, { bit }) => bit,
  samePlace: (_, one, other) =>
    Number(segmentOf(one.space ^ other.space) === 0 && positionOf(one) === positionOf(other)),

  loadFloat: ({ bus }, from, width) => floats.loadFloat(bus, from, floatWidth(width)),
  storeFloat: ({ bus }, to, width, f) => floats.storeFloat(bus, to, floatWidth(width), f),
  floatSet: (_, f) => f,
  floatAdd: (_, f, g) => checkedFloat(f + g),
  floatSubtract: (_, f, g) => checkedFloat(f - g),
  floatMultiply: (_, f, g) => checkedFloat(f * g),
  floatDivide(_, f, g) {
    if (g === 0) throw new InstructionFault("zerodivide");
    return checkedFloat(f / g);
  },
  floatNegate: (_, f) => -f,
  floatAbsolute: (_, f) => Math.abs(f),
  floatFloor: (_, f) => Math.floor(f),
  floatTruncate: (_, f) => Math.trunc(f),
  floatFunction(_, f, number) {
    const name = FLOAT_FUNCTIONS[number];
    const value = name ? Math[name](f) : NaN;
    if (Number.isNaN(value) || value === -Infinity) throw new InstructionFault("error");
    return checkedFloat(value);
  },
  floatCompare: (_, f, g) => integers.compare(f, g),
  toFloat: (_, x, scale) => checkedFloat(Number(x) * scaleOf(-Number(scale))),
  toFixed(_, f, scale) {
    const value = Math.trunc(f * scaleOf(Number(scale)));
    return Math.abs(value) < POWERS[53]! ? value + 0 : integers.checked(BigInt(value));
  },

  wideAdd: wideOperation(floats.addWide),
  wideSubtract: wideOperation(floats.subtractWide),
  wideMultiply: wideOperation(floats.multiplyWide),
  wideDivide: wideOperation(floats.divideWide),
  wideCompare: ({ bus }, one, other) => floats.compareWide(floats.loadWide(bus, one), floats.loadWide(bus, other)),
  toWide: ({ bus }, to, x, scale) => floats.storeWide(bus, to, floats.wideOfFixed(x, scale)),
  wideToFixed: ({ bus }, from, scale) => floats.fixedOfWide(floats.loadWide(bus, from), scale),

  moveCharacters: (machine, to, n, from, m) => strings.move(machine, characters(to, n), characters(from, m), BLANKS),
  moveBits: (machine, to, n, from, m) => strings.move(machine, bits(to, n), bits(from, m), 0),
  compareCharacters: (machine, one, n, other, m) =>
    strings.compare(machine, characters(one, n), characters(other, m), BLANKS),
  compareBits: (machine, one, n, other, m) => strings.compare(machine, bits(one, n), bits(other, m), 0),
  indexCharacters: (machine, text, n, sought, m) =>
    strings.index(machine, characters(text, n), characters(sought, m), CHARACTER),
  indexBits: (machine, text, n, sought, m) => strings.index(machine, bits(text, n), bits(sought, m), 1),
  search: (machine, text, n, set, m) => strings.scan(machine, characters(text, n), characters(set, m), "in", "first"),
  verify: (machine, text, n, set, m) => strings.scan(machine, characters(text, n), characters(set, m), "out", "first"),
  searchLast: (machine, text, n, set, m) =>
    strings.scan(machine, characters(text, n), characters(set, m), "in", "last"),
  verifyLast: (machine, text, n, set, m) =>
    strings.scan(machine, characters(text, n), characters(set, m), "out", "last"),
  translate: (machine, to, from, n, replacements, m, originals, k) =>
    strings.translate(
      machine,
      characters(to, n),
      characters(from, n),
      characters(replacements, m),
      characters(originals, k),
    ),
  reverseCharacters: (machine, to, from, n) =>
    strings.reverse(machine, characters(to, n), characters(from, n), CHARACTER),
  reverseBits: (machine, to, from, n) => strings.reverse(machine, bits(to, n), bits(from, n), 1),
  combineBits: (machine, to, one, other, n, truth) =>
    strings.combine(machine, bits(to, n), bits(one, n), bits(other, n), wordOf(truth)),
  repeatBits: (machine, to, from, n, copies) =>
    strings.repeat(machine, spanOf(to, copies, bits(from, n).bits), bits(from, n)),

  jump: (machine, to) => machine.jump(to),
  jumpEqual: (machine, x, y, to) => x === y && machine.jump(to),
  jumpNotEqual: (machine, x, y, to) => x !== y && machine.jump(to),
  jumpLess: (machine, x, y, to) => x < y && machine.jump(to),
  jumpLessOrEqual: (machine, x, y, to) => x <= y && machine.jump(to),
  jumpOut: (machine, to, frame) => machine.ask({ kind: "jumpOut", to, frame }),

  entry() {},
  call: (machine, entry, list, environment, kept) => machine.call(entry, list, environment, kept),
  return: (machine) => machine.leave(),
  returnExtended: (machine) => returnExtended(machine),
  returnString: (machine, cell, from, length, unit) => returnString(machine, cell, spanOf(from, length, unit), unit),
  extend: (machine, words) => extendFrame(machine, Number(words)),
  release: (machine, place) => releaseFrame(machine, place.word),
  on: (machine, block, name, n, body, file) =>
    machine.ask({ kind: "on", block, name: characters(name, n), body, file }),
  revert: (machine, name, n, file) => machine.ask({ kind: "revert", name: characters(name, n), file }),
  signal: (machine, name, n, file) => machine.ask({ kind: "signal", name: characters(name, n), file }),
};
