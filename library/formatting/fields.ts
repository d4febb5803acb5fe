// The control codes of ioa_ that print an argument. Each gives false if the argument is of the wrong type.
// Throughout, `digits` is the decimal precision of the argument.
import { Exact, leadingDigits, parseNumber, toBigInt } from "../../machine/numbers/exact.ts";
import { StatusError } from "../../store/vocabulary/status.ts";
import { withoutPadding } from "../../store/vocabulary/text.ts";
import { type FormatValue, integerOf } from "./format-arguments.ts";
import type { OutputLine } from "./output-line.ts";

/** The two numbers that a control code may carry, as in `^8.2f`. */
export interface Sizes {
  width: number | undefined;
  places: number | undefined;
}

type Field = (line: OutputLine, argument: FormatValue, sizes: Sizes) => boolean;

function numberOf(argument: FormatValue): { value: Exact; digits: number } | undefined {
  if (typeof argument !== "string") return argument.kind === "number" ? argument : undefined;
  const value = parseNumber(argument);
  if (!value) throw new StatusError("bad_conversion", argument);
  return { value, digits: Math.min(argument.length, MAX_DECIMAL_DIGITS) };
}

const characters: Field = (line, argument, { width = 0 }) => {
  if (typeof argument !== "string") return false;
  const end = line.column + width;
  line.write(withoutPadding(argument));
  if (width > 0 && !/[\n-\r]/.test(argument)) line.repeat(" ", end - line.column);
  return true;
};

const decimal: Field = (line, argument, { width }) => {
  const number = numberOf(argument);
  const integer = number ? toBigInt(number.value) : integerOf(argument);
  if (integer !== undefined) line.rightJustify(String(integer), width);
  return integer !== undefined;
};

const octal: Field = (line, argument, { width }) => {
  const integer = integerOf(argument);
  if (integer !== undefined) line.rightJustify(integer.toString(8), width);
  return integer !== undefined;
};

const point: Field = (line, argument, { width, places }) => {
  const number = numberOf(argument);
  if (!number) return false;
  const text = pointField(number.value, number.digits, width, places);
  if (text === undefined) line.write(exponentField(number.value, number.digits));
  else line.rightJustify(text, width);
  return true;
};

const exponent: Field = (line, argument, { width }) => {
  const number = numberOf(argument);
  if (number) line.leftJustify(exponentField(number.value, width || number.digits), width);
  return number !== undefined;
};

const bits: Field = (line, argument, { width = Infinity, places }) => {
  if (typeof argument === "string" || argument.kind !== "bits") return false;
  const size = Math.min(places || 1, 4);
  const count = Math.min(Math.floor(argument.bits.length / size), width);
  if (size === 1) line.write(argument.bits.slice(0, count));
  else if (count > 0) {
    const number = BigInt(`0b${argument.bits.slice(0, count * size)}`);
    const digits = number.toString(2 ** size).toUpperCase();
    line.write(digits.padStart(count, "0"));
  }
  return true;
};

const pointer: Field = (line, argument, { width }) => {
  if (typeof argument === "string" || argument.kind !== "pointer") return false;
  line.leftJustify(argument.text, width);
  return true;
};

export const FIELDS: ReadonlyMap<string, Field> = new Map(
  Object.entries({ a: characters, d: decimal, i: decimal, o: octal, f: point, e: exponent, b: bits, p: pointer }),
);

const MAX_DECIMAL_DIGITS = 59;

const usable = (digits: number): number => Math.min(Math.max(digits, 1), MAX_DECIMAL_DIGITS);

/** `^e`: a blank or a minus sign, the digits without trailing zeros, and the shortest exponent. */
function exponentField(value: Exact, digits: number): string {
  if (value.isZero()) return " 0.e0";
  const shown = leadingDigits(value, usable(digits));
  const fraction = shown.digits.slice(1).replace(/0+$/, "");
  return `${value.isNegative() ? "-" : " "}${shown.digits[0]}.${fraction}e${shown.exponent}`;
}

/** `^f`, or undefined if the value needs more digits than the field has. A width leaves one place for the point. */
function pointField(value: Exact, digits: number, width?: number, places?: number): string | undefined {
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
