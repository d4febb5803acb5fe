// The layout of Multics' binary floats: an 8-bit exponent, then a normalised two's complement fraction. Zero has the
// least exponent. A value is rounded to the nearest float, and away from zero in a tie.
//
// Each direction has an exact form, and a quick one for the values that a double holds. The two give the same bits.
import { INVERSES, lowBits, POWERS } from "./fields.ts";

const EXPONENT_BITS = 8;
/** Decimal floats have the same range of exponents. */
export const MIN_EXPONENT = -128;
export const MAX_EXPONENT = 127;
export const FLOAT_LIMIT = 2 ** MAX_EXPONENT;
export const FLOAT_LEAST = 2 ** (MIN_EXPONENT - 1);

/** The bits of a float, as two unsigned fields: the head is the first 36 or fewer, and the tail is the rest. */
export class FloatFields {
  head = NaN;
  tail = NaN;
}

/** The number `fraction` times two to the power `exponent`. */
export interface ExactFloat {
  readonly fraction: bigint;
  readonly exponent: number;
}

/** Why a value has no float. After an underflow the fields hold zero. */
export type FloatFault = "overflow" | "underflow";

/** The widths below are in bits, and must be ones that this gives. */
export const floatWidth = (bits: number): number => Math.max(EXPONENT_BITS + 2, Math.min(bits, 72));
export const tailBits = (width: number): number => (width > 36 ? width - 36 : 0);
/** The bits of the fraction, apart from its sign. */
export const fractionBits = (width: number): number => width - EXPONENT_BITS - 1;
const leadingBits = (width: number): number => (width > 36 ? 36 : width) - EXPONENT_BITS;

const SCALE_BIAS = 256;
const SCALES = Float64Array.from({ length: 2 * SCALE_BIAS + 1 }, (_, index) => 2 ** (index - SCALE_BIAS));

/** Two to a power. Powers beyond the table's make a float overflow or vanish just as those at its ends do. */
export const scaleOf = (exponent: number): number =>
  SCALES[Math.max(0, Math.min(exponent + SCALE_BIAS, 2 * SCALE_BIAS))]!;

/** `bits` is how much of the fraction lies in the head, after the exponent. */
const exponentIn = (head: number, bits: number): number => (Math.floor(head * INVERSES[bits]!) << 24) >> 24;
const leadingIn = (head: number, bits: number): number => (head << (32 - bits)) >> (32 - bits);

/** Making a BigInt is slow, so those that depend only on the width are made once. */
const BIG_COUNTS = Array.from({ length: 64 }, (_, count) => BigInt(count));
const BIG_POWERS = BIG_COUNTS.map((count) => 1n << count);
const BIG_MASKS = BIG_POWERS.map((power) => power - 1n);

/** Lays out a normalised fraction, of which `leading` goes in the head. It is zero only if the float is. */
function pack(
  exponent: number,
  leading: number,
  tail: number,
  width: number,
  into: FloatFields,
): FloatFault | undefined {
  const isZero = leading === 0 || exponent < MIN_EXPONENT;
  const bits = leadingBits(width);
  into.head = ((isZero ? MIN_EXPONENT : exponent) & 0xff) * POWERS[bits]! + (isZero ? 0 : leading & ((1 << bits) - 1));
  into.tail = isZero ? 0 : tail;
  if (isZero) return leading === 0 ? undefined : "underflow";
  return exponent > MAX_EXPONENT ? "overflow" : undefined;
}

export function decodeExact(head: number, tail: number, width: number): ExactFloat {
  return {
    fraction: (BigInt(leadingIn(head, leadingBits(width))) << BIG_COUNTS[tailBits(width)]!) + BigInt(tail),
    exponent: exponentIn(head, leadingBits(width)) - fractionBits(width),
  };
}

export function encodeExact(value: ExactFloat, width: number, into: FloatFields): FloatFault | undefined {
  if (value.fraction === 0n) return pack(0, 0, 0, width, into);
  const bits = fractionBits(width);
  const isNegative = value.fraction < 0n;
  const half = BIG_POWERS[bits - 1]!;
  const one = BIG_POWERS[bits]!;
  const magnitude = isNegative ? -value.fraction : value.fraction;
  let excess = Math.floor(Math.log2(Number(magnitude))) + 1 - bits;
  let doubled = magnitude >> BigInt(excess - 1);
  // The logarithm can be one too high, just below a power of two.
  if (doubled < one) doubled = magnitude >> BigInt(--excess - 1);
  let kept = (doubled + 1n) >> 1n;
  if (kept >= one) [kept, excess] = [kept >> 1n, excess + 1];
  // In two's complement, minus a half is not normalised, and minus one is.
  if (isNegative && kept === half) [kept, excess] = [one, excess - 1];
  const fraction = isNegative ? -kept : kept;
  const leading = fraction >> BIG_COUNTS[tailBits(width)]!;
  const tail = fraction & BIG_MASKS[tailBits(width)]!;
  return pack(value.exponent + excess + bits, Number(leading), Number(tail), width, into);
}

export function decodeFloat(head: number, tail: number, width: number): number {
  const bits = leadingBits(width);
  const fraction = leadingIn(head, bits) + (width > 36 ? tail * INVERSES[width - 36]! : 0);
  return fraction * scaleOf(exponentIn(head, bits) - bits + 1);
}

/** A double is written here so that its exponent can be read. */
const double = new DataView(new ArrayBuffer(8));

export function encodeFloat(value: number, width: number, into: FloatFields): FloatFault | undefined {
  const bits = fractionBits(width);
  const one = POWERS[bits]!;
  double.setFloat64(0, value);
  let exponent = ((double.getUint16(0) >> 4) & 0x7ff) - 1022;
  let fraction = Math.sign(value) * Math.round(Math.abs(value) * scaleOf(bits - exponent));
  if (fraction === one) {
    fraction /= 2;
    exponent++;
  } else if (fraction === -one / 2) {
    fraction *= 2;
    exponent--;
  }
  if (width <= 36) return pack(exponent, fraction, 0, width, into);
  const rest = tailBits(width);
  return pack(exponent, Math.floor(fraction * INVERSES[rest]!), lowBits(fraction, rest), width, into);
}
