// PL/I's rules for converting between numbers, character strings and bit strings.
import { StatusError } from "../../store/vocabulary/status.ts";
import { type ArithmeticType, fixedBinary, MAX_PRECISION } from "./data-type.ts";
import { binaryDigits, decimalDigits, Exact, leadingDigits, parseNumber, toBigInt } from "./exact.ts";
import { shifted } from "./number-image.ts";

/** A computational value. A bit string is written in the characters 0 and 1. A pictured number keeps its text. */
export type Value =
  { kind: "number"; value: Exact; type: ArithmeticType; pictured?: string } | { kind: "char" | "bit"; text: string };

export const charValue = (text: string): Value => ({ kind: "char", text });

export function numberValue(value: Exact | number | bigint): Value {
  return { kind: "number", value: new Exact(value), type: fixedBinary(MAX_PRECISION.fixed[2]) };
}

export const MAX_SHOWN_SOURCE = 256;

/** Characters that cannot be converted. It becomes the conversion condition, whose on-unit may mend them. */
export class ConversionFault extends StatusError {
  readonly source: string;
  /** Where the first wrong character is, from 0. */
  readonly index: number;

  constructor(source: string, index: number) {
    super("bad_conversion", source.slice(0, MAX_SHOWN_SOURCE));
    this.source = source;
    this.index = Math.max(Math.min(index, source.length - 1), 0);
  }
}

const LONGEST_SOUND_START = /^ *[+-]?\d*\.?\d*(?:(?<=\d\.?)[ef][+-]?\d*)?/i;

export function toNumber(source: Value): Exact {
  if (source.kind === "number") return source.value;
  if (source.kind === "bit") return new Exact(`0b0${source.text.slice(-MAX_PRECISION.fixed[2] - 1)}`);
  const value = parseNumber(source.text);
  if (value) return value;
  throw new ConversionFault(source.text, LONGEST_SOUND_START.exec(source.text)?.[0].length ?? 0);
}

/** The decimal precision and scale in which a number of this type is shown. */
export function decimalShape({ kind, base, precision, scale }: ArithmeticType): { digits: number; places: number } {
  if (base === 10) return { digits: precision, places: scale };
  const digits = decimalDigits(precision) + (kind === "fixed" ? 1 : 0);
  return { digits: Math.min(digits, MAX_PRECISION.fixed[10]), places: decimalDigits(scale) };
}

export function exponentText(exponent: number): string {
  return `e${exponent < 0 ? "-" : "+"}${String(Math.abs(exponent)).padStart(3, "0")}`;
}

export function toCharacters(source: Value): string {
  if (source.kind !== "number") return source.text;
  if (source.pictured !== undefined) return source.pictured;
  const { value, type } = source;
  const { digits, places } = decimalShape(type);
  if (type.kind === "float") {
    const shown = leadingDigits(value, digits);
    return `${value.lessThan(0) ? "-" : " "}${shown.digits[0]}.${shown.digits.slice(1)}${exponentText(shown.exponent)}`;
  }
  if (places >= 0 && places <= digits)
    return value
      .toDecimalPlaces(places)
      .toFixed(places)
      .padStart(digits + 3);
  const factor = `f${places > 0 ? "-" : "+"}${Math.abs(places)}`;
  return String(toBigInt(shifted(value, 10, places))).padStart(digits + 1) + factor;
}

/** How long the bit string is that a number converts to. */
export function bitLength({ base, precision, scale }: Omit<ArithmeticType, "packed">): number {
  const digits = precision - scale;
  return Math.max(0, Math.min(MAX_PRECISION.fixed[2], base === 2 ? digits : binaryDigits(digits)));
}

export function toBits(source: Value): string {
  if (source.kind !== "number") {
    const wrong = source.text.search(/[^01]/);
    if (wrong >= 0) throw new ConversionFault(source.text, wrong);
    return source.text;
  }
  const length = bitLength(source.type);
  return length === 0 ? "" : toBigInt(source.value.abs()).toString(2).padStart(length, "0").slice(-length);
}
