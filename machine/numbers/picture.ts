// PL/I pictures: what a specification such as `$$,$$9v.99cr` means, and editing a number to it and back.
import { wordsFromText } from "../../store/vocabulary/words.ts";
import { descriptorWord } from "../calling/arguments.ts";
import { type ArithmeticType, MAX_PRECISION } from "./data-type.ts";
import { Exact, leadingDigits } from "./exact.ts";
import { fit, shifted } from "./number-image.ts";

/** As in Multics. */
export const MAX_PICTURE_LENGTH = 64;
/** The type code that Multics gives to pictures in its symbol tables; Trewa uses it in descriptors too. */
export const PICTURE_TYPE_CODE = 63;

export interface Picture {
  /** The specification with its repetitions written out. */
  text: string;
  /** Characters of storage. */
  length: number;
  /** The value that a numeric picture stands for. A character picture has none. */
  type: ArithmeticType | undefined;
}

/** One character of a numeric field. `drift` is a sign or dollar that moves right; `point` is v and takes no room. */
interface Place {
  role: "digit" | "drift" | "symbol" | "insertion" | "point";
  symbol: string;
}

const SCALE_FACTOR = /f\(([+-]?\d{1,3})\)$/;

function placesOf(field: string): Place[] {
  const symbols: string[] = field.match(/cr|db|./g) ?? [];
  return symbols.map((symbol, index): Place => {
    if (symbol === "v") return { role: "point", symbol };
    if ("9zy*".includes(symbol)) return { role: "digit", symbol };
    if (",./b".includes(symbol)) return { role: "insertion", symbol };
    if (symbols.indexOf(symbol) < index) return { role: "digit", symbol };
    return { role: symbols.lastIndexOf(symbol) > index ? "drift" : "symbol", symbol };
  });
}

const digitsIn = (places: Place[]): number => places.filter(({ role }) => role === "digit").length;

function digitsAfterPoint(places: Place[]): number {
  const point = places.findIndex(({ role }) => role === "point");
  return point < 0 ? 0 : digitsIn(places.slice(point));
}

function isSoundField(field: string): boolean {
  const signs = new Set(field.match(/cr|db|[s+-]/g));
  const suppressors = new Set(placesOf(field).flatMap(({ role, symbol }) => (role === "digit" ? symbol : [])));
  suppressors.delete("9");
  suppressors.delete("y");
  const spelled = /^[9zy*$s+\-,./b]*v?[9zy*$s+\-,./b]*((cr|db)b*)?$/.test(field) && !/9.*[z*]/.test(field);
  return spelled && signs.size <= 1 && suppressors.size <= 1 && digitsIn(placesOf(field)) > 0;
}

/** A picture's mantissa, the character that shows before its exponent, its exponent, and its scale factor. */
function partsOf(text: string): { mantissa: string; mark: string; exponent: string | undefined; factor: number } {
  const [, mantissa = "", mark, exponent] = /^([^ek]*)(?:([ek])(.*))?$/s.exec(text.replace(SCALE_FACTOR, "")) ?? [];
  return { mantissa, mark: mark === "e" ? "e" : "", exponent, factor: Number(SCALE_FACTOR.exec(text)?.[1] ?? 0) };
}

/** Undefined if `specification` is not a picture. */
export function parsePicture(specification: string): Picture | undefined {
  if (specification.length > 4 * MAX_PICTURE_LENGTH) return undefined;
  const text = specification.toLowerCase().replace(/\((\d{1,2})\)(.)/g, (_, n, symbol: string) => symbol.repeat(n));
  if (text.length === 0 || text.length > MAX_PICTURE_LENGTH) return undefined;
  if (/[ax]/.test(text)) return /^[ax9]+$/.test(text) ? { text, length: text.length, type: undefined } : undefined;

  const { mantissa, mark, exponent, factor } = partsOf(text);
  if (!isSoundField(mantissa) || (exponent !== undefined && !isSoundField(exponent))) return undefined;
  const places = placesOf(mantissa);
  const precision = digitsIn(places);
  if (precision > MAX_PRECISION.fixed[10]) return undefined;
  const length = (mantissa + mark + (exponent ?? "")).replaceAll("v", "").length;
  const scale = exponent === undefined ? digitsAfterPoint(places) - factor : 0;
  const kind = exponent === undefined ? "fixed" : "float";
  return { text, length, type: { kind, base: 10, precision, scale, packed: false } };
}

/**
 * The descriptor of a pictured argument of pl1_operators_: the usual first word, with the length of the specification
 * as its size, and then the specification. Other procedures are given pictured values as character strings.
 */
export function pictureDescriptor({ text }: Picture): number[] {
  return [
    descriptorWord({ type: PICTURE_TYPE_CODE, packed: false, dimensions: 0, size: text.length }),
    ...wordsFromText(text),
  ];
}

function symbolFor(symbol: string, negative: boolean): string {
  if (symbol === "$") return symbol;
  if (symbol === "s") return negative ? "-" : "+";
  return negative === (symbol !== "+") ? symbol : " ".repeat(symbol.length);
}

function editField(field: string, digits: string, negative: boolean): string {
  const places = placesOf(field);
  const fill = field.includes("*") ? "*" : " ";
  if (!/[1-9]/.test(digits) && !field.includes("9")) return fill.repeat(field.replace("v", "").length);

  let text = "";
  let next = 0;
  let state: "before" | "suppressing" | "showing" = "before";
  let drifting: string | undefined;
  for (const { role, symbol } of places) {
    const digit = role === "digit" ? (digits[next++] ?? "0") : "0";
    if (role === "point" || digit !== "0" || (role === "digit" && "9y".includes(symbol))) {
      if (drifting !== undefined) text = text.slice(0, -1) + drifting;
      [state, drifting] = ["showing", undefined];
    } else if (state === "before" && (role === "digit" || role === "drift")) state = "suppressing";

    if (role === "drift") drifting = symbolFor(symbol, negative);
    if (role === "symbol") text += symbolFor(symbol, negative);
    else if (symbol === "b" || (symbol === "y" && digit === "0")) text += " ";
    else if (role === "drift" || state === "suppressing") text += fill;
    else if (role !== "point") text += role === "digit" ? digit : symbol;
  }
  return text;
}

/** The characters for `value`. `fits` is false if high-order digits or a minus sign were lost. */
export function editPicture(value: Exact, picture: Picture, type: ArithmeticType): { text: string; fits: boolean } {
  const { mantissa, mark, exponent, factor } = partsOf(picture.text);
  const edit = (field: string, integer: Exact): { text: string; fits: boolean } => {
    const count = digitsIn(placesOf(field));
    const digits = integer.abs().toFixed().padStart(count, "0");
    const negative = integer.lessThan(0);
    const fits = digits.length === count && (!negative || /cr|db|[s+-]/.test(field));
    return { text: editField(field, digits.slice(-count), negative), fits };
  };
  if (exponent === undefined) return edit(mantissa, shifted(value, 10, type.scale).trunc());

  const leading = leadingDigits(fit(value, type).value, type.precision);
  const wholeDigits = type.precision - digitsAfterPoint(placesOf(mantissa));
  const first = edit(mantissa, new Exact(leading.digits).times(value.lessThan(0) ? -1 : 1));
  const second = edit(exponent, new Exact(value.isZero() ? 0 : leading.exponent + 1 - wholeDigits - factor));
  return { text: first.text + mark + second.text, fits: first.fits && second.fits };
}

function readField(field: string, text: string): Exact {
  const symbols = placesOf(field).flatMap(({ role, symbol }) =>
    role === "point" ? [] : Array.from(symbol, () => role),
  );
  const digits = Array.from(text, (character, index) =>
    symbols[index] !== "digit" ? "" : /\d/.test(character) ? character : "0",
  );
  const negative = field.includes("+") ? !text.includes("+") : /-|cr|db/.test(text);
  return new Exact(String(BigInt(digits.join("")) * (negative ? -1n : 1n)));
}

/** The value of characters that a numeric picture has edited. */
export function readPicture(text: string, picture: Picture): Exact {
  const { mantissa, mark, exponent, factor } = partsOf(picture.text);
  const end = mantissa.replace("v", "").length;
  const power = exponent === undefined ? 0 : readField(exponent, text.slice(end + mark.length)).toNumber();
  const shift = Math.min(Math.max(power, -999), 999) + factor - digitsAfterPoint(placesOf(mantissa));
  return shifted(readField(mantissa, text.slice(0, end)), 10, shift);
}

/** The `valid` builtin: whether the picture could have produced `text`. */
export function matchesPicture(text: string, picture: Picture): boolean {
  if (picture.type) return editPicture(readPicture(text, picture), picture, picture.type).text === text;
  const allowed = (symbol: string): RegExp => (symbol === "a" ? /[a-z ]/i : symbol === "9" ? /[\d ]/ : /./s);
  return Array.from(picture.text).every((symbol, index) => allowed(symbol).test(text[index] ?? " "));
}
