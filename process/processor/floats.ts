// The float instructions' loads, stores and arithmetic. A register holds a double. A wide float, of two words, has more
// fraction than that, so its operations go from memory to memory and work on exact values.
import type { Integer } from "../../machine/instructions/instruction-set.ts";
import {
  decodeExact,
  decodeFloat,
  encodeExact,
  encodeFloat,
  type ExactFloat,
  FLOAT_LEAST,
  FLOAT_LIMIT,
  type FloatFault,
  FloatFields,
  fractionBits,
  tailBits,
} from "../../machine/numbers/floats.ts";
import { InstructionFault } from "../conditions/faults.ts";
import { type Bus, readBits, writeBits } from "./bus.ts";
import { checked, compare } from "./integers.ts";
import { type Place, positionOf } from "./pointers.ts";

const WIDE_BITS = 72;
/** Quotients are worked out this much further than is kept, so that they round as the true value would. */
const QUOTIENT_BITS = 3 * fractionBits(WIDE_BITS);
/** Any scale beyond this overflows or vanishes just as this one does. */
const MAX_SCALE = 512;

export function checkedFloat(value: number): number {
  if (Math.abs(value) > FLOAT_LIMIT) throw new InstructionFault("overflow");
  if (Math.abs(value) < FLOAT_LEAST && value !== 0) throw new InstructionFault("underflow");
  return value;
}

function load<T>(bus: Bus, from: Place, width: number, decode: (head: number, tail: number, width: number) => T): T {
  const head = readBits(bus, from.space, positionOf(from), Math.min(width, 36));
  return decode(head, readBits(bus, from.space, positionOf(from) + 36, tailBits(width)), width);
}

const encoded = new FloatFields();

/** Stores what has just been encoded. An overflow leaves memory as it was, and an underflow leaves zero there. */
function store(bus: Bus, to: Place, width: number, fault: FloatFault | undefined): void {
  if (fault !== "overflow") {
    writeBits(bus, to.space, positionOf(to), Math.min(width, 36), encoded.head);
    writeBits(bus, to.space, positionOf(to) + 36, tailBits(width), encoded.tail);
  }
  if (fault) throw new InstructionFault(fault);
}

export const loadFloat = (bus: Bus, from: Place, width: number): number => load(bus, from, width, decodeFloat);
export const loadWide = (bus: Bus, from: Place): ExactFloat => load(bus, from, WIDE_BITS, decodeExact);

export function storeFloat(bus: Bus, to: Place, width: number, value: number): void {
  store(bus, to, width, encodeFloat(value, width, encoded));
}

export function storeWide(bus: Bus, to: Place, value: ExactFloat): void {
  store(bus, to, WIDE_BITS, encodeExact(value, WIDE_BITS, encoded));
}

const shifted = (value: bigint, places: number): bigint => value << BigInt(places);

export function addWide(a: ExactFloat, b: ExactFloat): ExactFloat {
  const exponent = Math.min(a.exponent, b.exponent);
  return {
    fraction: shifted(a.fraction, a.exponent - exponent) + shifted(b.fraction, b.exponent - exponent),
    exponent,
  };
}

export function subtractWide(a: ExactFloat, b: ExactFloat): ExactFloat {
  return addWide(a, { fraction: -b.fraction, exponent: b.exponent });
}

export function multiplyWide(a: ExactFloat, b: ExactFloat): ExactFloat {
  return { fraction: a.fraction * b.fraction, exponent: a.exponent + b.exponent };
}

export function divideWide(a: ExactFloat, b: ExactFloat): ExactFloat {
  if (b.fraction === 0n) throw new InstructionFault("zerodivide");
  return {
    fraction: shifted(a.fraction, QUOTIENT_BITS) / b.fraction,
    exponent: a.exponent - b.exponent - QUOTIENT_BITS,
  };
}

export function compareWide(a: ExactFloat, b: ExactFloat): number {
  return compare(subtractWide(a, b).fraction, 0);
}

const bounded = (scale: Integer): number => Math.max(-MAX_SCALE, Math.min(Number(scale), MAX_SCALE));

export function wideOfFixed(value: Integer, scale: Integer): ExactFloat {
  return { fraction: BigInt(value), exponent: -bounded(scale) };
}

export function fixedOfWide({ fraction, exponent }: ExactFloat, scale: Integer): Integer {
  const places = exponent + bounded(scale);
  return checked(places >= 0 ? shifted(fraction, places) : fraction / shifted(1n, -places));
}
