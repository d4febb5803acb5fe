// Multics' binary floats, to and from doubles: an 8-bit exponent, then a normalised two's complement fraction.
// A float is handled as its first 36 bits or fewer, the head, and the rest, the tail; both are unsigned fields.
import { InstructionFault } from "../conditions/faults.ts";
import { INVERSES, lowBits, POWERS, signExtend } from "./bits.ts";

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
