// Conversions among numbers and strings, and between locators. Binary numbers, short decimals and short bit
// strings convert in registers, constants at compile time, and the rest through the run-time operator.

import { narrow } from "../../../../machine/instructions/instruction-set.ts";
import { bitLength, toCharacters } from "../../../../machine/numbers/conversion.ts";
import { Exact, parseNumber, toBigInt } from "../../../../machine/numbers/exact.ts";
import { fit, shifted } from "../../../../machine/numbers/number-image.ts";
import { BITS_PER_WORD } from "../../../../store/vocabulary/words.ts";
import * as types from "../../declare/types.ts";
import type { Arithmetic, DataType, StringType } from "../../declare/types.ts";
import { at, loadField, NULL, plusWords } from "../../ir/addresses.ts";
import * as terms from "../../ir/terms.ts";
import { type Address, binary, type Computed, type Int, not, subtract, Temporary, term } from "../../ir/terms.ts";
import type { BlockContext } from "../context.ts";
import { callOperator } from "./arguments.ts";
import { fitted, isShortDecimal, rescaled, shortDecimal, unitsAt } from "./decimals.ts";
import {
  characters,
  constantText,
  contents,
  inMemory,
  knownText,
  load,
  numberData,
  store,
  substring,
  temporary,
} from "./memory.ts";
import {
  type FixedBinary,
  fixedValue,
  floatValue,
  isScalar,
  type Scalar,
  shortBits,
  type Stored,
  storedAt,
  stringAt,
  type Text,
  type Value,
} from "./value.ts";

const LONGEST_DECIMAL: Arithmetic = { kind: "fixed", base: 10, precision: types.maxPrecision("fixed", 10), scale: 0 };

/** A word times ten to this power fits a register. */
const MAX_SCALED_PLACES = 10;

export function scalar(context: BlockContext, value: Value): Scalar {
  if (isScalar(value)) return value;
  return context.fail("type", `A single value is needed here, not a whole ${value.form}.`);
}

export function mismatch(context: BlockContext, value: Scalar, wanted: string): never {
  if (value.type.kind === "complex") context.fail("unsupported", "Complex numbers are not supported.");
  const isFunction = value.type.kind === "entry" && value.type.signature.returns;
  const hint = isFunction ? " To call a function, write its arguments or () after its name." : "";
  return context.fail(
    "type",
    `${/^[aeiou]/.test(wanted) ? "An" : "A"} ${wanted} is needed here, and this is of type ${types.describeType(value.type)}.${hint}`,
  );
}

/** The type that a value has as an operand of arithmetic. */
export function arithmeticType(context: BlockContext, value: Scalar): Arithmetic {
  const { type } = value;
  if (types.isArithmetic(type)) return type;
  if (type.kind === "bit") return types.fixedBinary(types.MAX_FIXED_BINARY);
  if (type.kind === "picture") return type.picture.type ?? LONGEST_DECIMAL;
  return type.kind === "char" ? LONGEST_DECIMAL : mismatch(context, value, "number");
}

/** The value of a number, or of a string that spells one, if it is known at compile time. */
export function knownNumber(context: BlockContext, value: Scalar): Exact | undefined {
  const loaded = load(value);
  if (loaded.form === "number") return loaded.value;
  if (loaded.form === "fixed" || loaded.form === "bits") {
    const scale = loaded.form === "fixed" ? loaded.type.scale : 0;
    return terms.isConstant(loaded.term) ? shifted(new Exact(String(loaded.term)), 2, -scale) : undefined;
  }
  const text =
    loaded.form === "stored" && loaded.type.kind === "char" ? knownText(contents(context, loaded)) : undefined;
  return text === undefined ? undefined : parseNumber(text);
}

/** The result is a term for a fixed binary target, and otherwise a constant, a float term or a stored value. */
export function toNumber(context: BlockContext, source: Scalar, type: Arithmetic): Scalar {
  arithmeticType(context, source);
  let value = load(source);
  if (value.type.kind === "bit") value = bitsAsInteger(context, value);
  if (types.isFixedBinary(type) && value.form === "fixed") {
    return fixedValue(type, terms.shift(value.term, type.scale - value.type.scale));
  }
  const known = knownNumber(context, value);
  const constant = known && constantOfType(known, type);
  if (constant) return constant;
  const converted =
    withShortDecimal(context, value, type) ?? (type.base === 2 ? betweenBinaries(context, value, type) : undefined);
  if (converted) return converted;
  const result = temporary(context, type);
  callOperator(context, "convert", source.type.kind === "bit" ? value : source, result);
  return load(result);
}

/** The conversions among short decimals and binary integers, and from a short decimal to a float in a register. */
function withShortDecimal(context: BlockContext, value: Scalar, type: Arithmetic): Scalar | undefined {
  const canScale = type.scale >= 0 && type.scale <= MAX_SCALED_PLACES;
  if (value.form === "fixed" && value.type.scale === 0 && canScale && isShortDecimal(type)) {
    return types.isDouble(value.type)
      ? undefined
      : fitted(context, terms.multiply(value.term, 10 ** type.scale), Infinity, type, "size");
  }
  const decimal = shortDecimal(value);
  if (!decimal || type.base === 10) return decimal && rescaled(context, decimal, type);
  const { scale } = decimal.type;
  if (type.kind === "float") {
    if (types.isWide(type) || scale < 0 || scale > MAX_SCALED_PLACES) return undefined;
    const [units, divisor] = [terms.term("toFloat", decimal.term, 0), terms.term("toFloat", 10 ** scale, 0)];
    return floatValue(type, terms.term("floatDivide", units, divisor));
  }
  const whole = type.scale === 0 ? unitsAt(decimal, 0) : undefined;
  return whole === undefined ? undefined : fixedValue(type, whole);
}

/** The conversions to or from a binary float that the processor can do. */
function betweenBinaries(context: BlockContext, value: Scalar, type: Arithmetic): Scalar | undefined {
  const wide = value.form === "stored" && types.isWide(value.type) && !value.packed ? value : undefined;
  if (type.kind === "fixed") {
    if (wide) return fixedValue(type, terms.term("wideToFixed", wide.address, type.scale));
    return value.form === "float" ? fixedValue(type, terms.term("toFixed", value.term, type.scale)) : undefined;
  }
  if (!types.isWide(type)) {
    if (wide) return floatValue(type, terms.term("loadFloat", wide.address, 2 * BITS_PER_WORD));
    if (value.form === "fixed") return floatValue(type, terms.term("toFloat", value.term, value.type.scale));
    return value.form === "float" ? { ...value, type } : undefined;
  }
  if (value.form !== "fixed" && value.form !== "float") return wide && { ...wide, type };
  const result = temporary(context, type);
  if (value.form === "fixed") context.frame.emit("toWide", result.address, value.term, value.type.scale);
  else store(context, result, value);
  return result;
}

/** Undefined if it would raise a condition. Like a variable, a binary constant keeps digits beyond its precision. */
function constantOfType(value: Exact, type: Arithmetic): Scalar | undefined {
  if (types.isFixedBinary(type)) {
    const units = toBigInt(shifted(value, 2, type.scale));
    return terms.fitsRegister(units) ? fixedValue(type, narrow(units)) : undefined;
  }
  const fitted = fit(value, { ...type, packed: false });
  return fitted.fault ? undefined : { form: "number", type, value: fitted.value };
}

/** A bit string is an unsigned integer; of a longer one, the last 71 bits count. */
function bitsAsInteger(context: BlockContext, value: Scalar): FixedBinary {
  const type = types.fixedBinary(types.MAX_FIXED_BINARY);
  if (value.form === "bits") return fixedValue(type, value.term);
  const text = contents(context, value);
  const length = context.frame.keep(terms.binary("maximum", text.length, 0));
  const width = terms.binary("minimum", length, types.MAX_FIXED_BINARY);
  return fixedValue(type, loadField(substring(text, terms.subtract(length, width), width).address, width, false));
}

export function toFixed(context: BlockContext, value: Scalar, type: Arithmetic): Int {
  return (toNumber(context, value, type) as FixedBinary).term;
}

export function toFloat(context: BlockContext, value: Scalar, type: Arithmetic): Computed {
  const number = toNumber(context, value, type);
  if (number.form === "float") return number.term;
  const { address, length } = numberData(knownNumber(context, number)!, type, false);
  return terms.term("loadFloat", address, length);
}

/** Where the value is as a wide float. */
export function toWide(context: BlockContext, value: Scalar, type: Arithmetic): terms.Address {
  return inMemory(context, toNumber(context, value, type)).address;
}

/** For subscripts, lengths and counts. */
export function toInteger(context: BlockContext, value: Value): Int {
  return toFixed(context, scalar(context, value), types.fixedBinary(types.MAX_FIXED_BINARY));
}

/** Raises size, if that is turned on, for a value that the type has too few digits for. */
export function checkSize(context: BlockContext, value: Scalar): Scalar {
  if (value.form !== "fixed" || !context.enabled.has("size")) return value;
  const { precision, unsigned } = value.type;
  const term = context.frame.keep(value.term);
  context.check("size", term, () => [
    unsigned ? 0 : terms.subtract(-1, terms.allOnes(precision)),
    terms.allOnes(precision),
  ]);
  return { ...value, term };
}

/** The value as a string of this kind, in whatever form is cheapest. */
export function toStringValue(context: BlockContext, value: Scalar, kind: StringType["kind"]): Scalar {
  const { type } = value;
  if (type.kind === kind) return load(value);
  if (type.kind === "picture" && kind === "char")
    return { ...(value as Extract<Scalar, { form: "stored" }>), type: types.CHARACTERS };
  const isNumber = types.isArithmetic(type) || (type.kind === "picture" && type.picture.type !== undefined);
  if (isNumber && kind === "bit") return numberAsBits(context, value);
  if (!isNumber && !types.isString(type) && type.kind !== "picture") mismatch(context, value, "string");
  const known = types.isArithmetic(type) ? knownNumber(context, value) : undefined;
  if (known) return characters(spelled(known, type as Arithmetic));
  const text = isNumber ? undefined : knownText(contents(context, value));
  if (text !== undefined && /^[01]*$/.test(text)) return load(stringAt(constantText(kind, text)));
  const source = isNumber ? value : stringAt(contents(context, value));
  const length =
    source.form === "stored" && !isNumber ? source.length : spelled(new Exact(0), type as Arithmetic).length;
  const result = temporary(context, { kind, varying: false }, context.frame.keep(length));
  callOperator(context, "convert", source, result);
  return load(result);
}

function spelled(value: Exact, type: Arithmetic): string {
  return toCharacters({ kind: "number", value, type: { ...type, packed: false } });
}

/** The integer part of the magnitude, in as many bits as the type has before its point. */
function numberAsBits(context: BlockContext, value: Scalar): Scalar {
  const length = bitLength(arithmeticType(context, value));
  const whole = toInteger(context, value);
  const magnitude = terms.isConstant(whole)
    ? terms.binary("maximum", whole, terms.subtract(0, whole))
    : terms.term("absolute", whole);
  if (length <= BITS_PER_WORD) return shortBits(terms.binary("and", magnitude, terms.allOnes(length)), length);
  const result = temporary(context, types.BITS, length);
  context.frame.emit("storeField", result.address, length, magnitude);
  return result;
}

export function toText(context: BlockContext, value: Value, kind: StringType["kind"]): Text {
  const given = scalar(context, value);
  return contents(context, given.type.kind === kind ? given : toStringValue(context, given, kind));
}

/** Strings are worked on as bits only if all of them are bits. */
export function commonKind(values: Scalar[]): StringType["kind"] {
  return values.every(({ type }) => type.kind === "bit") ? "bit" : "char";
}

/** 1 if any bit of the value is set, and otherwise 0. */
export function toTruth(context: BlockContext, value: Value): Int {
  const bits = toStringValue(context, scalar(context, value), "bit");
  if (bits.form === "bits") return bits.length === 1 ? bits.term : terms.binary("notEqual", bits.term, 0);
  const { address, length } = contents(context, bits);
  return terms.binary("notEqual", terms.term("compareBits", address, length, address, 0), 0);
}

// Pointers and offsets, and the conversion between them, which goes through an area.

export const NULL_OFFSET = -1;

/** The value of the builtin `empty`. */
export const EMPTY_AREA = storedAt({ kind: "area" }, NULL);

export function toArea(context: BlockContext, value: Value): Stored {
  const area = scalar(context, value);
  return area.form === "stored" && area.type.kind === "area" ? area : mismatch(context, area, "area");
}

/** The area that an offset's declaration names. */
export function areaOf(context: BlockContext, type: DataType): Stored {
  if (type.kind !== "offset" || !type.area)
    context.fail("type", "This offset needs an area: declare it as offset (AREA).");
  return toArea(context, context.within(type.area.scope).evaluate(type.area.reference));
}

export function toPointer(context: BlockContext, value: Value, area?: Stored): Address {
  const locator = load(scalar(context, value));
  if (locator.form === "pointer") return locator.address;
  if (locator.form !== "offset") return mismatch(context, locator, "pointer");
  const { frame } = context;
  const start = (area ?? areaOf(context, locator.type)).address;
  const offset = frame.keep(locator.term);
  const result = new Temporary("pointer", true);
  frame.emit("address", result, NULL);
  frame.when(binary("notEqual", offset, NULL_OFFSET), () => frame.emit("address", result, plusWords(start, offset)));
  return at(result);
}

export function toOffset(context: BlockContext, value: Scalar, area: () => Stored): Int {
  const locator = load(value);
  if (locator.form === "offset") return locator.term;
  if (locator.form !== "pointer") return mismatch(context, locator, "pointer or offset");
  if (locator.address === NULL) return NULL_OFFSET;
  const { frame } = context;
  const [address, start] = [frame.keepAddress(locator.address), area().address];
  const result = frame.variable(NULL_OFFSET);
  frame.when(not(term("samePlace", address, NULL)), () =>
    frame.emit("set", result, subtract(term("wordOf", address), term("wordOf", start))),
  );
  return result;
}
