// Multics' binary floats, to and from doubles: an 8-bit exponent, then a normalised two's complement fraction.
// A float is handled as its first 36 bits or fewer, the head, and the rest, the tail; both are unsigned fields.
import type { Integer } from "../../machine/instructions/instruction-set.ts";
import { InstructionFault } from "../conditions/faults.ts";
import { INVERSES, lowBits, POWERS, readBits, signExtend, writeBits } from "./bits.ts";
import type { Bus } from "./bus.ts";
import { checked, compare } from "./integers.ts";
import { positionOf } from "./pointers.ts";
import type { Place } from "./registers.ts";

const EXPONENT_BITS = 8;
const MIN_EXPONENT = -128;
const MAX_EXPONENT = 127;
export const FLOAT_LIMIT = 2 ** MAX_EXPONENT;
export const FLOAT_LEAST = 2 ** (MIN_EXPONENT - 1);
/** Two to the power of each index less SCALE_BIAS. */
const SCALE_BIAS = 256;
const SCALES = Float64Array.from({ length: 2 * SCALE_BIAS + 1 }, (_, index) => 2 ** (index - SCALE_BIAS));

export const floatWidth = (bits: number): number => Math.max(EXPONENT_BITS + 2, Math.min(bits, 72));

/** Scales beyond the table's overflow or vanish just as those at its ends do. */
export const scaleOf = (exponent: number): number =>
  SCALES[Math.max(0, Math.min(exponent + SCALE_BIAS, 2 * SCALE_BIAS))]!;

export function checkedFloat(value: number): number {
  if (Math.abs(value) > FLOAT_LIMIT) throw new InstructionFault("overflow");
  if (Math.abs(value) < FLOAT_LEAST && value !== 0) throw new InstructionFault("underflow");
  return value;
}

export function decodeFloat(head: number, tail: number, width: number): number {
  const headBits = Math.min(width, 36) - EXPONENT_BITS;
  const exponent = (Math.floor(head * INVERSES[headBits]!) << 24) >> 24;
  const fraction = signExtend(lowBits(head, headBits), headBits) + tail * INVERSES[Math.max(width - 36, 0)]!;
  return fraction * scaleOf(exponent - headBits + 1);
}

const image = new DataView(new ArrayBuffer(8));

/** Rounds to the nearest float of this width, and leaves its head and tail in `parts`. False means overflow. */
export function encodeFloat(value: number, width: number, parts: Float64Array): boolean {
  const fractionBits = width - EXPONENT_BITS - 1;
  const one = POWERS[fractionBits]!;
  image.setFloat64(0, value);
  let exponent = ((image.getUint16(0) >> 4) & 0x7ff) - 1022;
  let fraction = Math.sign(value) * Math.round(Math.abs(value) * scaleOf(fractionBits - exponent));
  if (fraction === one) {
    fraction /= 2;
    exponent++;
  } else if (fraction === -one / 2) {
    fraction *= 2;
    exponent--;
  }
  if (exponent < MIN_EXPONENT) {
    fraction = 0;
    exponent = MIN_EXPONENT;
  }
  const tailBits = Math.max(width - 36, 0);
  const headBits = width - tailBits - EXPONENT_BITS;
  parts[0] = (exponent & 0xff) * POWERS[headBits]! + lowBits(Math.floor(fraction * INVERSES[tailBits]!), headBits);
  parts[1] = lowBits(fraction, tailBits);
  return exponent <= MAX_EXPONENT;
}

// Floats of two words, with all 63 bits of their fraction. No register holds that many, so these operations go from
// memory to memory, and work on exact integers: a value is `fraction` times two to the power `exponent`.

export interface WideFloat {
  readonly fraction: bigint;
  readonly exponent: number;
}

const FRACTION_BITS = 63;
const ONE = 1n << BigInt(FRACTION_BITS);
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
