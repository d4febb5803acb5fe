// The characters that stand for one value in a stream, in edit-directed and in list-directed form.
import {
  charValue,
  ConversionFault,
  decimalShape,
  exponentText,
  toBits,
  toCharacters,
  toNumber,
  type Value,
} from "../../../machine/numbers/conversion.ts";
import { Exact, leadingDigits } from "../../../machine/numbers/exact.ts";
import { shifted } from "../../../machine/numbers/number-image.ts";
import { editPicture, matchesPicture, type Picture, readPicture } from "../../../machine/numbers/picture.ts";
import { requote, withoutBlanks } from "../../../store/vocabulary/text.ts";
import { CHARACTERS_PER_SEGMENT } from "../../../store/vocabulary/words.ts";
import { StreamFault } from "./format-list.ts";

/** A data item of a format list, with its expressions evaluated. */
export interface Field {
  name: string;
  sizes: number[];
  picture?: Picture;
}

/** This limits the width and the places of a number's field. A string's field may be as long as a string. */
const MAX_NUMBER_FIELD = 256;
const MAX_STRING_FIELD = CHARACTERS_PER_SEGMENT;

const bitsPerDigit = (name: string): number => Number(name[1] ?? 1);

export function checkSizes({ name, sizes }: Field): void {
  const numeric = name === "f" || name === "e";
  const limit = numeric ? MAX_NUMBER_FIELD : MAX_STRING_FIELD;
  const wrong = sizes.some((size, index) => Math.abs(size) > limit || (size < 0 && index < 2));
  if (wrong || (numeric && sizes.length === 0)) throw new StreamFault(`The ${name} format item has a wrong size.`);
}

function exponentForm(value: Exact, places: number, digits: number): string {
  const shown = leadingDigits(value, Math.max(digits, 1));
  const whole = Math.max(digits - places, 0);
  const fraction = places > 0 ? `.${shown.digits.slice(whole).padStart(places, "0")}` : "";
  const exponent = value.isZero() ? 0 : shown.exponent + 1 - (digits - places);
  return `${value.lessThan(0) ? "-" : ""}${shown.digits.slice(0, whole) || "0"}${fraction}${exponentText(exponent)}`;
}

/** `fits` is false if a number is too wide for its field, which is then filled with asterisks. */
export function editedField(source: Value, { name, sizes, picture }: Field): { text: string; fits: boolean } {
  if (picture?.type) return editPicture(toNumber(source), picture, picture.type);
  const [width = picture?.length, places, third] = sizes;
  if (name === "f" || name === "e") {
    const value = toNumber(source);
    const natural = source.kind === "number" ? decimalShape(source.type).digits - 1 : 0;
    const text =
      name === "f"
        ? shifted(value, 10, third ?? 0)
            .toDecimalPlaces(places ?? 0, Exact.ROUND_HALF_UP)
            .toFixed(places ?? 0)
        : exponentForm(value, places ?? natural, third ?? (places ?? natural) + 1);
    const fits = width === 0 || text.length <= (width ?? 0);
    return { text: fits && width ? text.padStart(width) : "*".repeat(width ?? 0), fits };
  }
  const text = name.startsWith("b") ? digitsOfBits(toBits(source), bitsPerDigit(name)) : toCharacters(source);
  return { text: width === undefined ? text : text.slice(0, width).padEnd(width), fits: true };
}

function digitsOfBits(bits: string, size: number): string {
  const count = Math.ceil(bits.length / size);
  if (size === 1 || count === 0) return bits;
  return BigInt(`0b${bits.padEnd(count * size, "0")}`)
    .toString(2 ** size)
    .padStart(count, "0");
}

function bitsOfDigits(digits: string, size: number): Value {
  const values = Array.from(digits, (digit) => parseInt(digit, 2 ** size));
  if (values.some(Number.isNaN)) throw new ConversionFault(digits, values.findIndex(Number.isNaN));
  return { kind: "bit", text: values.map((value) => value.toString(2).padStart(size, "0")).join("") };
}

/** A number read from characters, in the precision that it was written with. */
function writtenNumber(value: Exact): Value {
  const scale = value.decimalPlaces();
  const precision = Math.max(value.precision(true), scale);
  return { kind: "number", value, type: { kind: "fixed", base: 10, precision, scale, packed: false } };
}

export function valueOfField(text: string, { name, sizes, picture }: Field): Value {
  if (picture && !matchesPicture(text, picture)) throw new ConversionFault(text, 0);
  if (picture?.type) return { kind: "number", value: readPicture(text, picture), type: picture.type, pictured: text };
  if (name.startsWith("b")) return bitsOfDigits(withoutBlanks(text), bitsPerDigit(name));
  if (name !== "f" && name !== "e") return charValue(text);
  const [, places = 0, factor = 0] = sizes;
  const shift = (text.includes(".") ? 0 : -places) + (name === "f" ? factor : 0);
  return writtenNumber(shifted(toNumber(charValue(text)), 10, shift));
}

/** What list-directed output writes. A print file shows strings without their quotes. */
export function listedField(source: Value, quoted: boolean): string {
  if (source.kind === "bit") return `"${source.text}"b`;
  return source.kind === "char" && quoted ? requote(source.text) : toCharacters(source);
}

/** The value of one item of list-directed input: a quoted string, a bit string, or the characters as they stand. */
export function valueOfListed(item: string): Value {
  if (!item.startsWith('"')) return charValue(item);
  const close = item.lastIndexOf('"');
  const suffix = item.slice(close + 1);
  if (close === 0 || !/^(b[1-4]?)?$/.test(suffix)) throw new ConversionFault(item, close + 1);
  const inner = item.slice(1, close);
  return suffix === "" ? charValue(inner.replaceAll('""', '"')) : bitsOfDigits(inner, bitsPerDigit(suffix));
}
