// Arithmetic on offsets and addresses, and loads through them. Offsets stay linear for as long as they can, so that
// constant parts fold into an instruction's displacement and a subscript becomes its index.

import { Base, narrow } from "../../../machine/instructions/instruction-set.ts";
import { BITS_PER_WORD } from "../../../store/vocabulary/words.ts";
import { Data } from "./data.ts";
import * as terms from "./terms.ts";
import type { Address, Computed, Int, Offset } from "./terms.ts";

/** Beyond this an offset has long since wrapped around its segment, and a number would lose bits. */
const EXACT_BITS = 2 ** 48;
const SEGMENT_BITS = BigInt(BITS_PER_WORD * 2 ** 18);

const MAX_SEPARATE_TERMS = 8;

export function at(base: Address["base"], words = 0): Address {
  return { base, bits: words * BITS_PER_WORD, terms: [] };
}

export const FRAME = at(Base.frame);
export const NULL = at(Base.null);

export function bits(count: number): Offset {
  return { bits: count, terms: [] };
}

export function slotOffset(slot: terms.Slot): Offset {
  return { bits: 0, terms: [{ value: slot, unit: BITS_PER_WORD }] };
}

/** `count` times `unit` bits. */
export function scaled(count: Int, unit: number): Offset {
  if (terms.isConstant(count)) return bits(product(count, unit));
  const [value, constant] = terms.withoutConstant(count);
  return { bits: product(constant, unit), terms: unit === 0 ? [] : [{ value, unit }] };
}

function product(count: number | bigint, unit: number): number {
  const approximate = Number(count) * unit;
  return Math.abs(approximate) < EXACT_BITS ? approximate + 0 : Number((BigInt(count) * BigInt(unit)) % SEGMENT_BITS);
}

export function plus<T extends Offset>(start: T, offset: Offset): T {
  const all = offset.terms.length === 0 ? start.terms : [...start.terms, ...offset.terms];
  return { ...start, bits: start.bits + offset.bits, terms: all.length > MAX_SEPARATE_TERMS ? combined(all) : all };
}

/** The same offset with at most one computed term: the sum of them all in their common unit. */
export function combined(all: Offset["terms"]): Offset["terms"] {
  const computed = all.filter(({ value }) => !(value instanceof terms.Slot));
  if (computed.length < 2) return all;
  const unit = commonUnit(computed.map((term) => term.unit));
  const value = computed
    .map((term) => terms.multiply(term.value as Computed, term.unit / unit))
    .reduce(terms.add) as Computed;
  return [...all.filter((term) => term.value instanceof terms.Slot), { value, unit }];
}

export function plusWords(address: Address, count: Int): Address {
  return plus(address, scaled(count, BITS_PER_WORD));
}

export function times(offset: Offset, count: Int): Offset {
  if (offset.terms.length === 0) return scaled(count, offset.bits);
  const unit = commonUnit(offset.terms.map((term) => term.unit).concat(offset.bits));
  return scaled(terms.multiply(inUnits(offset, unit), count), unit);
}

function commonUnit(units: number[]): number {
  const divisor = (a: number, b: number): number => (b === 0 ? a : divisor(b, a % b));
  return Math.abs(units.reduce(divisor));
}

/** How many whole units hold this size. */
export function inUnits(size: Offset, unit: number): Int {
  const common = commonUnit([unit, ...size.terms.map((term) => term.unit)]);
  let sum: Int = 0;
  for (const term of size.terms) sum = terms.add(sum, terms.multiply(term.value as Computed, term.unit / common));
  const roundedUp = Math.ceil(size.bits / common) + unit / common - 1;
  return terms.binary("divide", terms.add(sum, roundedUp + 0), unit / common);
}

export function roundUp(size: Offset, boundary: number): Offset {
  if (size.terms.some(({ unit }) => unit % boundary !== 0)) return scaled(inUnits(size, boundary), boundary);
  return size.bits % boundary === 0 ? size : { ...size, bits: Math.ceil(size.bits / boundary) * boundary };
}

/** The data at this address, if the compiler knows what is there. */
export function knownData({ base, bits, terms }: Address): Data | undefined {
  return base instanceof Data && terms.length === 0 && bits >= 0 ? base : undefined;
}

export function loadField(address: Address, width: Int, signed: boolean): Int {
  if (width === 0) return 0;
  const data = knownData(address);
  if (!data || typeof width !== "number") return terms.term(signed ? "loadSigned" : "loadUnsigned", address, width);
  const field = data.readWide(address.bits, width);
  return narrow(signed || width === 72 ? BigInt.asIntN(width, field) : field);
}

export function loadWord(address: Address): Int {
  return knownData(address) ? loadField(address, BITS_PER_WORD, true) : terms.term("load", address);
}

export function loadDouble(address: Address): Int {
  return knownData(address) ? loadField(address, 2 * BITS_PER_WORD, true) : terms.term("loadDouble", address);
}

export function loadPointer(address: Address, trait?: "invariant"): Address {
  return at(new terms.Term("loadPointer", [address], trait));
}

export function bitOf(address: Address): Int {
  const startsOnWord = !(address.base instanceof terms.Term || address.base instanceof terms.Temporary);
  const isKnown = startsOnWord && address.terms.every(({ unit }) => unit % BITS_PER_WORD === 0);
  return isKnown ? terms.binary("modulo", address.bits, BITS_PER_WORD) : terms.term("bitOf", address);
}

/** Whether two operands are written alike, and so have the same value at any one moment. */
export function same(a: unknown, b: unknown, depth = 0): boolean {
  if (a === b) return true;
  if (depth > 6) return false;
  const alike = (x: unknown, y: unknown): boolean => same(x, y, depth + 1);
  if (a instanceof terms.Term && b instanceof terms.Term) {
    return a.operation === b.operation && a.operands.every((operand, i) => alike(operand, b.operands[i]));
  }
  if (!terms.isAddress(a) || !terms.isAddress(b) || a.bits !== b.bits || a.terms.length !== b.terms.length)
    return false;
  return (
    alike(a.base, b.base) &&
    a.terms.every(({ value, unit }, i) => unit === b.terms[i]!.unit && alike(value, b.terms[i]!.value))
  );
}
