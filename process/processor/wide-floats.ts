// Floats of two words, with all 63 bits of their fraction. No register holds that many, so these operations go from
// memory to memory, and work on exact integers: a value is `fraction` times two to the power `exponent`.
import type { Integer } from "../../machine/instructions/instruction-set.ts";
import { InstructionFault } from "../conditions/faults.ts";
import { readBits, writeBits } from "./bits.ts";
import type { Bus } from "./bus.ts";
import { checked, compare } from "./integers.ts";
import { positionOf } from "./pointers.ts";
import type { Place } from "./registers.ts";

export interface WideFloat {
  readonly fraction: bigint;
  readonly exponent: number;
}

const FRACTION_BITS = 63;
const ONE = 1n << BigInt(FRACTION_BITS);
const MIN_EXPONENT = -128;
const MAX_EXPONENT = 127;
/** Quotients are worked out this much further than is kept, so that they round as the true value would. */
const QUOTIENT_BITS = 3 * FRACTION_BITS;
/** Any scale beyond this overflows or vanishes just as this one does. */
const MAX_SCALE = 512;

export function loadWide(bus: Bus, from: Place): WideFloat {
  const head = readBits(bus, from.space, positionOf(from), 36);
  const tail = readBits(bus, from.space, positionOf(from) + 36, 36);
  const exponent = (Math.floor(head / 2 ** 28) << 24) >> 24;
  return { fraction: (BigInt((head << 4) >> 4) << 36n) + BigInt(tail), exponent: exponent - FRACTION_BITS };
}

/** Rounds to the nearest, and normalises. */
export function storeWide(bus: Bus, to: Place, value: WideFloat): void {
  const { fraction, exponent } = value.fraction === 0n ? { fraction: 0n, exponent: MIN_EXPONENT } : rounded(value);
  if (exponent > MAX_EXPONENT) throw new InstructionFault("overflow");
  const vanishes = exponent < MIN_EXPONENT;
  const head =
    ((vanishes ? MIN_EXPONENT : exponent) & 0xff) * 2 ** 28 + (vanishes ? 0 : Number(fraction >> 36n) & (2 ** 28 - 1));
  writeBits(bus, to.space, positionOf(to), 36, head);
  writeBits(bus, to.space, positionOf(to) + 36, 36, vanishes ? 0 : Number(BigInt.asUintN(36, fraction)));
  if (vanishes) throw new InstructionFault("underflow");
}

/** The fraction and the exponent as they are stored. */
function rounded({ fraction, exponent }: WideFloat): WideFloat {
  const magnitude = fraction < 0n ? -fraction : fraction;
  let excess = Math.floor(Math.log2(Number(magnitude))) + 1 - FRACTION_BITS;
  if (shifted(magnitude, -excess) < ONE / 2n) excess--;
  let kept = (shifted(magnitude, 1 - excess) + 1n) >> 1n;
  if (kept >= ONE) [kept, excess] = [kept >> 1n, excess + 1];
  // In two's complement, minus a half is not normalised, and minus one is.
  if (fraction < 0n && kept === ONE / 2n) [kept, excess] = [ONE, excess - 1];
  return { fraction: fraction < 0n ? -kept : kept, exponent: exponent + excess + FRACTION_BITS };
}

const shifted = (value: bigint, places: number): bigint => value << BigInt(places);

export function addWide(a: WideFloat, b: WideFloat): WideFloat {
  const exponent = Math.min(a.exponent, b.exponent);
  return {
    fraction: shifted(a.fraction, a.exponent - exponent) + shifted(b.fraction, b.exponent - exponent),
    exponent,
  };
}

export function subtractWide(a: WideFloat, b: WideFloat): WideFloat {
  return addWide(a, { fraction: -b.fraction, exponent: b.exponent });
}

export function multiplyWide(a: WideFloat, b: WideFloat): WideFloat {
  return { fraction: a.fraction * b.fraction, exponent: a.exponent + b.exponent };
}

export function divideWide(a: WideFloat, b: WideFloat): WideFloat {
  if (b.fraction === 0n) throw new InstructionFault("zerodivide");
  return {
    fraction: shifted(a.fraction, QUOTIENT_BITS) / b.fraction,
    exponent: a.exponent - b.exponent - QUOTIENT_BITS,
  };
}

export function compareWide(a: WideFloat, b: WideFloat): number {
  return compare(subtractWide(a, b).fraction, 0);
}

const bounded = (scale: Integer): number => Math.max(-MAX_SCALE, Math.min(Number(scale), MAX_SCALE));

export function wideOfFixed(value: Integer, scale: Integer): WideFloat {
  return { fraction: BigInt(value), exponent: -bounded(scale) };
}

export function fixedOfWide({ fraction, exponent }: WideFloat, scale: Integer): Integer {
  const places = exponent + bounded(scale);
  return checked(places >= 0 ? shifted(fraction, places) : fraction / shifted(1n, -places));
}
