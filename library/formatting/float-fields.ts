// The ^f and ^e fields of ioa_. `digits` is the decimal precision of the argument.
import { Exact, leadingDigits } from "../../machine/numbers/exact.ts";

export const MAX_DECIMAL_DIGITS = 59;

const usable = (digits: number): number => Math.min(Math.max(digits, 1), MAX_DECIMAL_DIGITS);

/** `^e`: a blank or a minus sign, the digits without trailing zeros, and the shortest exponent. */
export function exponentField(value: Exact, digits: number): string {
  if (value.isZero()) return " 0.e0";
  const shown = leadingDigits(value, usable(digits));
  const fraction = shown.digits.slice(1).replace(/0+$/, "");
  return `${value.isNegative() ? "-" : " "}${shown.digits[0]}.${fraction}e${shown.exponent}`;
}

/** `^f`, or undefined if the value needs more digits than the field has. A width leaves one place for the point. */
export function pointField(value: Exact, digits: number, width?: number, places?: number): string | undefined {
  const room = usable(width === undefined ? digits : width - 1);
  const rounded = value.toSignificantDigits(room, Exact.ROUND_HALF_UP);
  const wholeDigits = (number: Exact): number => (number.isZero() ? 0 : Math.max(number.e + 1, 0));
  if (places === undefined) {
    if (wholeDigits(rounded) + rounded.decimalPlaces() > room) return undefined;
    return rounded.isInteger() ? `${rounded.toFixed()}.` : rounded.toFixed();
  }
  if (places > room) return undefined;
  const fixed = rounded.toDecimalPlaces(places, Exact.ROUND_HALF_UP);
  if (wholeDigits(fixed) + places > room) return undefined;
  return places === 0 ? `${fixed.toFixed()}.` : fixed.toFixed(places);
}
