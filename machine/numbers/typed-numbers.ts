// Numbers as the command environment has them: decimal floating point of 59 digits.
import { fail, StatusError } from "../../store/vocabulary/status.ts";
import { Exact, leadingDigits, parseNumber } from "./exact.ts";
import { MAX_EXPONENT, MIN_EXPONENT } from "./floats.ts";

export const DIGITS = 59;
/** A float dec (59) is 59 digits times a power of ten from -128 to 127. */
const HIGHEST_POWER = MAX_EXPONENT + DIGITS - 1;

/** Rounds to 59 digits, and checks the range. */
export function fit(value: Exact): Exact {
  const rounded = value.toSignificantDigits(DIGITS, Exact.ROUND_HALF_UP);
  if (rounded.isZero()) return new Exact(0);
  if (rounded.e > HIGHEST_POWER) fail("size_error", "overflow");
  if (rounded.e < MIN_EXPONENT) fail("size_error", "underflow");
  return rounded;
}

export function readNumber(typed: string, refusal: () => StatusError): Exact {
  const value = parseNumber(typed);
  if (!value) throw refusal();
  return fit(value);
}

/** A number's integer part, where a count or a position is wanted. */
export function readInteger(typed: string, refusal: () => StatusError): number {
  return readNumber(typed, refusal).trunc().toNumber();
}

/** The shortest plain form, or the exponent form where that would need more than 59 digits. */
export function formatNumber(value: Exact, room = DIGITS): string {
  const width = value.e >= 0 ? value.e + 1 : value.decimalPlaces();
  if (width <= room) {
    // A full fraction loses its last digit to the leading zero.
    return (value.e < 0 ? value.toDecimalPlaces(DIGITS - 1, Exact.ROUND_DOWN) : value).toFixed();
  }
  const { digits, exponent } = leadingDigits(value, value.precision());
  return `${value.isNegative() ? "-" : ""}${digits[0]}.${digits.slice(1)}e${exponent}`;
}
