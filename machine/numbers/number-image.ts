// Numbers as Multics stores them. An image is the bits of one value, as an unsigned integer of `imageBits` bits.
//
//   fixed binary   two's complement
//   float binary   as floats.ts lays it out
//   decimal        a sign and the digits, as ASCII or, if packed, two to a byte; if float, an 8-bit exponent follows
import { type Integer, narrow } from "../instructions/instruction-set.ts";
import type { ArithmeticType } from "./data-type.ts";
import { Exact, toBigInt } from "./exact.ts";
import {
  decodeExact,
  encodeExact,
  type ExactFloat,
  type FloatFault,
  FloatFields,
  fractionBits,
  MAX_EXPONENT,
  MIN_EXPONENT,
  tailBits,
} from "./floats.ts";

const [PLUS, MINUS, ZERO] = [0o53, 0o55, 0o60];
/** A double holds this many digits exactly. */
const SAFE_DIGITS = 15;
/** The characters that the sixteen values of half a byte stand for. */
const PACKED_CHARACTERS = "0123456789+++-++";

/** A value as a type can hold it, and what went wrong on the way, if anything did. */
export interface Fitted {
  value: Exact;
  fault?: "size" | FloatFault;
}

export function imageBits({ kind, base, precision, packed, unsigned }: ArithmeticType): number {
  if (base === 10) {
    const exponentBytes = kind === "float" ? 1 : 0;
    return 9 * ((packed ? Math.ceil((precision + 1) / 2) : precision + 1) + exponentBytes);
  }
  const bits = precision + (kind === "float" ? 9 : unsigned ? 0 : 1);
  return packed ? bits : bits > 36 ? 72 : 36;
}

const powers = new Map<number, Exact>();

/** `value` times `base` to the power `exponent`. */
export function shifted(value: Exact, base: 2 | 10, exponent: number): Exact {
  if (exponent === 0) return value;
  if (base === 10) return value.times(`1e${exponent}`);
  if (!powers.has(exponent)) powers.set(exponent, Exact.pow(2, exponent));
  return value.times(powers.get(exponent) ?? 1);
}

/** A fixed type drops the digits that it has no room for at either end. A float type rounds. */
export function fit(value: Exact, type: ArithmeticType): Fitted {
  if (value.isZero()) return { value: new Exact(0) };
  const { base, precision, scale } = type;
  if (type.kind === "fixed") {
    const units = toBigInt(shifted(value, base, scale));
    const limit = BigInt(base) ** BigInt(precision);
    const least = type.unsigned ? 0n : base === 2 ? -limit : 1n - limit;
    const fits = units >= least && units < limit;
    const kept = shifted(new Exact(String(fits ? units : units % limit)), base, -scale);
    return fits ? { value: kept } : { value: kept, fault: "size" };
  }
  if (base === 2) {
    const { image, fault } = floatImage(value, imageBits(type));
    return fault ? { value: new Exact(0), fault } : { value: floatFromImage(image, imageBits(type)) };
  }
  const { mantissa, exponent } = decimalParts(value, precision);
  if (exponent > MAX_EXPONENT) return { value: new Exact(0), fault: "overflow" };
  if (mantissa === 0n) return { value: new Exact(0), fault: "underflow" };
  return { value: shifted(new Exact(String(mantissa)), 10, exponent) };
}

/** A few bits beyond the fraction's are enough to round it as the whole value would. */
const GUARD_BITS = 4;

function exactFloat(value: Exact, width: number): ExactFloat {
  if (value.isZero()) return { fraction: 0n, exponent: 0 };
  const estimate = Math.floor(Math.log2(Math.abs(value.toNumber())));
  if (Math.abs(estimate) > 2 * MAX_EXPONENT) return { fraction: 1n, exponent: Math.sign(estimate) * 2 * MAX_EXPONENT };
  const exponent = estimate - fractionBits(width) - GUARD_BITS;
  return { fraction: toBigInt(shifted(value, 2, -exponent)), exponent };
}

function floatImage(value: Exact, width: number): { image: bigint; fault: FloatFault | undefined } {
  const fields = new FloatFields();
  const fault = encodeExact(exactFloat(value, width), width, fields);
  return { image: (BigInt(fields.head) << BigInt(tailBits(width))) | BigInt(fields.tail), fault };
}

function floatFromImage(image: bigint, width: number): Exact {
  const [head, tail] = [image >> BigInt(tailBits(width)), BigInt.asUintN(tailBits(width), image)];
  const { fraction, exponent } = decodeExact(Number(head), Number(tail), width);
  return shifted(new Exact(String(fraction)), 2, exponent);
}

/** The characters of a decimal: a sign and the low `digits` digits of an integer. Zero has a plus sign. */
export function encodeDecimal(value: Integer, digits: number): string {
  const all = String(value < 0 ? -value : value).padStart(digits, "0");
  const kept = all.slice(all.length - digits);
  return (value < 0 && /[1-9]/.test(kept) ? "-" : "+") + kept;
}

/** The integer that a sign and `digits` digits spell, or undefined if any character is something else. */
export function decodeDecimal(characterAt: (index: number) => number, digits: number): Integer | undefined {
  const sign = characterAt(0);
  if (sign !== PLUS && sign !== MINUS) return undefined;
  let high = 0n;
  let low = 0;
  for (let index = 1; index <= digits; index++) {
    const digit = characterAt(index) - ZERO;
    if (digit < 0 || digit > 9) return undefined;
    if (digits - index < SAFE_DIGITS) low = low * 10 + digit;
    else if (digit > 0 || high > 0n) high = high * 10n + BigInt(digit);
  }
  if (high === 0n) return sign === MINUS ? 0 - low : low;
  return narrow((high * 10n ** BigInt(SAFE_DIGITS) + BigInt(low)) * (sign === MINUS ? -1n : 1n));
}

/** The mantissa is an integer, and the exponent is as near to zero as the digits allow. */
function decimalParts(value: Exact, precision: number): { mantissa: bigint; exponent: number } {
  const rounded = value.toSignificantDigits(precision, Exact.ROUND_HALF_UP);
  const exponent = Math.max(rounded.e + 1 - precision, -rounded.decimalPlaces(), MIN_EXPONENT);
  return { mantissa: toBigInt(shifted(rounded, 10, -exponent)), exponent };
}

/** The image of a value that `fit` has given for this type. */
export function imageOfNumber(value: Exact, type: ArithmeticType): bigint {
  const bits = imageBits(type);
  if (type.base === 2 && type.kind === "fixed") return BigInt.asUintN(bits, toBigInt(shifted(value, 2, type.scale)));
  if (type.base === 2) return floatImage(value, bits).image;
  if (type.kind === "fixed") return decimalImage(toBigInt(shifted(value, 10, type.scale)), undefined, type);
  const { mantissa, exponent } = decimalParts(value, type.precision);
  return decimalImage(mantissa, value.isZero() ? MAX_EXPONENT : exponent & 0xff, type);
}

function decimalImage(mantissa: bigint, exponent: number | undefined, type: ArithmeticType): bigint {
  const text = encodeDecimal(mantissa, type.precision);
  let bytes: Iterable<number>;
  if (type.packed) {
    const halves = text.replace("+", "c").replace("-", "d") + (exponent?.toString(16).padStart(2, "0") ?? "");
    bytes = Buffer.from(halves.length % 2 === 0 ? halves : `${halves}0`, "hex");
  } else {
    bytes = [...Buffer.from(text), ...(exponent === undefined ? [] : [exponent])];
  }
  return [...bytes].reduce((image, byte) => (image << 9n) | BigInt(byte), 0n);
}

/** Undefined if the bits are not a decimal number. */
export function numberFromImage(image: bigint, type: ArithmeticType): Exact | undefined {
  const bits = imageBits(type);
  if (type.base === 2 && type.kind === "fixed") {
    return shifted(new Exact(String(type.unsigned ? image : BigInt.asIntN(bits, image))), 2, -type.scale);
  }
  if (type.base === 2) return floatFromImage(image, bits);
  const byteAt = (index: number): number => Number((image >> BigInt(bits - 9 * (index + 1))) & 0o777n);
  const halfAt = (index: number): number => (byteAt(index >> 1) >> (index % 2 === 0 ? 4 : 0)) & 0xf;
  const unpackedAt = (index: number): number => PACKED_CHARACTERS.charCodeAt(halfAt(index));
  const mantissa = decodeDecimal(type.packed ? unpackedAt : byteAt, type.precision);
  if (mantissa === undefined) return undefined;
  const at = (type.precision + 1) * (type.packed ? 1 : 2);
  const exponent = type.kind === "fixed" ? -type.scale : ((16 * halfAt(at) + halfAt(at + 1)) << 24) >> 24;
  return new Exact(`${mantissa}e${exponent}`);
}
