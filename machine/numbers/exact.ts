// Exact numbers: one representation that holds every value of every PL/I arithmetic type without loss.
import { Decimal } from "decimal.js";
import { withoutBlanks } from "../../store/vocabulary/text.ts";

/** The smallest float bin (63) has about 150 significant digits, and a product of two must still be exact. */
const WORKING_DIGITS = 320;

export type Exact = Decimal;
export const Exact = Decimal.clone({ precision: WORKING_DIGITS, rounding: Decimal.ROUND_DOWN });

/** Beyond any type's range, yet small enough that writing such a number out in full is cheap. */
const MAX_EXPONENT = 999;
const MAX_CONSTANT_LENGTH = 256;
const CONSTANT = /^([+-]?)(\d*)(?:\.(\d*))?(?:[ef]([+-]?\d+))?(b?)$/;

/** Reads a PL/I arithmetic constant, signed or not, between blanks. Nothing but blanks is zero. */
export function parseNumber(text: string): Exact | undefined {
  const constant = withoutBlanks(text);
  if (constant === "") return new Exact(0);
  if (constant.length > MAX_CONSTANT_LENGTH) return undefined;
  const [, sign, whole = "", fraction = "", exponent = "0", binary] = CONSTANT.exec(constant.toLowerCase()) ?? [];
  const digits = whole + fraction;
  if (digits === "" || Math.abs(Number(exponent)) > MAX_EXPONENT) return undefined;
  const shift = Number(exponent) - fraction.length;
  if (!binary) return new Exact(`${sign}${digits}e${shift}`);
  return /[^01]/.test(digits) ? undefined : new Exact(`${sign}0b${digits}`).times(Exact.pow(2, shift));
}

/** The integer part. */
export function toBigInt(value: Exact): bigint {
  return BigInt(value.toFixed(0, Exact.ROUND_DOWN));
}

/** The magnitude rounded to `count` significant digits, and the power of ten of the first of them. */
export function leadingDigits(value: Exact, count: number): { digits: string; exponent: number } {
  const [mantissa = "", exponent] = value
    .abs()
    .toExponential(count - 1, Exact.ROUND_HALF_UP)
    .split("e");
  return { digits: mantissa.replace(".", ""), exponent: Number(exponent) };
}

/** PL/I defines its conversions with this approximation of log2(10). */
const BITS_PER_DIGIT = 3.32;

/** PL/I's rule for how many binary digits stand for so many decimal ones. */
export function binaryDigits(digits: number): number {
  return Math.sign(digits) * Math.ceil(Math.abs(digits) * BITS_PER_DIGIT);
}

/** PL/I's rule for how many decimal digits stand for so many binary ones. */
export function decimalDigits(bits: number): number {
  return Math.sign(bits) * Math.ceil(Math.abs(bits) / BITS_PER_DIGIT);
}
