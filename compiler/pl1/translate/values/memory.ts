// Moving scalars between memory and registers without changing their types, and the plain ways to copy a string.

import type { Exact } from "../../../../machine/numbers/exact.ts";
import { fit, imageBits, imageOfNumber, numberFromImage } from "../../../../machine/numbers/number-image.ts";
import { BITS_PER_WORD } from "../../../../store/vocabulary/words.ts";
import {
  type Arithmetic,
  type DataType,
  isArithmetic,
  isDouble,
  isFixedBinary,
  isString,
  isWide,
  type StringType,
} from "../../declare/types.ts";
import * as addresses from "../../ir/addresses.ts";
import { Data } from "../../ir/data.ts";
import { add, binary, type Int, isConstant, term } from "../../ir/terms.ts";
import { MAX_CONSTANT_LENGTH } from "../../limits.ts";
import type { BlockContext } from "../context.ts";
import { scalarSize } from "./layout.ts";
import {
  fixedValue,
  floatValue,
  operandsOf,
  pointer,
  type Scalar,
  shortBits,
  type Stored,
  storedAt,
  stringAt,
  type Text,
  unitOf,
} from "./value.ts";

/** The value as registers hold it. Decimal numbers, wide floats, long strings and the like stay where they are. */
export function load(value: Scalar): Scalar {
  if (value.form !== "stored") return value;
  const { type, address, packed, length } = value;
  if (isArithmetic(type)) return loadNumber(value, type);
  switch (type.kind) {
    case "bit": {
      const isShort = !type.varying && typeof length === "number" && length >= 0 && length <= BITS_PER_WORD;
      return isShort ? shortBits(addresses.loadField(address, length, false), length) : value;
    }
    case "pointer":
      return pointer(addresses.at(term(packed ? "loadPacked" : "loadPointer", address)));
    case "offset":
      return { form: "offset", type, term: addresses.loadWord(address) };
    case "label":
    case "entry": {
      const frame = addresses.loadPointer(addresses.plusWords(address, 2));
      return { form: "closure", type, code: addresses.loadPointer(address), frame };
    }
    default:
      return value;
  }
}

function loadNumber(value: Stored, type: Arithmetic): Scalar {
  const { address, packed } = value;
  const width = imageBits({ ...type, packed });
  if (isFixedBinary(type)) {
    if (packed || (type.unsigned && width === type.precision)) {
      return fixedValue(type, addresses.loadField(address, width, !type.unsigned));
    }
    return fixedValue(type, isDouble(type) ? addresses.loadDouble(address) : addresses.loadWord(address));
  }
  const data = addresses.knownData(address);
  const known = data && numberFromImage(imageAt(data, address.bits, width), { ...type, packed });
  if (known) return { form: "number", type, value: known };
  return type.base === 2 && !isWide(type) ? floatValue(type, term("loadFloat", address, width)) : value;
}

function imageAt(data: Data, start: number, width: number): bigint {
  let image = 0n;
  for (let bit = 0; bit < width; bit++) image = 2n * image + BigInt(data.read(start + bit, 1));
  return image;
}

/** The bits of a number as a constant. */
export function numberData(value: Exact, type: Arithmetic, packed: boolean): Text {
  const stored = { ...type, packed };
  const length = imageBits(stored);
  const image = imageOfNumber(fit(value, stored).value, stored);
  return { kind: "bit", address: addresses.at(Data.ofBits(image.toString(2).padStart(length, "0"))), length };
}

/** Stores a value that is in the form that `load` gives for the target's type. Strings have `move`. */
export function store({ frame }: BlockContext, { type, address, packed }: Stored, value: Scalar): void {
  const size = scalarSize(type, packed, 0).bits;
  switch (value.form) {
    case "fixed":
    case "offset":
      if (packed) return frame.emit("storeField", address, size, value.term);
      return frame.emit(size > BITS_PER_WORD ? "storeDouble" : "store", address, value.term);
    case "decimal":
      return frame.emit("storeDecimal", address, value.type.precision, value.term);
    case "float":
      return frame.emit("storeFloat", address, size, value.term);
    case "number":
      return move(frame, { kind: "bit", address, length: size }, numberData(value.value, type as Arithmetic, packed));
    case "pointer":
      return frame.emit(packed ? "storePacked" : "storePointer", address, value.address);
    case "closure": {
      const environment = frame.keepAddress(value.frame);
      frame.emit("storePointer", address, value.code);
      return frame.emit("storePointer", addresses.plusWords(address, 2), environment);
    }
    case "stored":
      return move(frame, { kind: "bit", address, length: size }, { kind: "bit", address: value.address, length: size });
    default:
      throw new Error(`A ${value.form} value was stored as if it were no string.`);
  }
}

/** The first `length` units of a string, padded, as an unsigned integer, if that is cheap and fits a word. */
export function shortImage({ kind, address, length: present }: Text, length: Int): Int | undefined {
  const unit = unitOf(kind);
  if (typeof present !== "number" || typeof length !== "number" || length < 0 || length * unit > BITS_PER_WORD)
    return undefined;
  const taken = Math.max(0, Math.min(present, length));
  let padding = 0;
  for (let count = taken; count < length; count++) padding = padding * 2 ** unit + (kind === "char" ? 32 : 0);
  return add(binary("shiftLeft", addresses.loadField(address, taken * unit, false), (length - taken) * unit), padding);
}

/** Copies a string, cutting or padding it to the target's length. */
export function move(frame: BlockContext["frame"], target: Text, source: Text): void {
  if (target.length === 0) return;
  const image = shortImage(source, target.length);
  if (image !== undefined)
    frame.emit("storeField", target.address, (target.length as number) * unitOf(target.kind), image);
  else frame.emit(target.kind === "char" ? "moveCharacters" : "moveBits", ...operandsOf(target, source));
}

export function atLeastZero(length: Int): Int {
  return binary("maximum", length, 0);
}

/** Room for one scalar until the end of the statement. */
export function temporary(
  context: BlockContext,
  type: DataType,
  length: Int = 0,
  packed = isString(type) && !type.varying,
): Stored {
  const words = addresses.inUnits(scalarSize(type, packed, length), BITS_PER_WORD);
  return { form: "stored", type, address: context.temporary(words), packed, length };
}

export function temporaryText(context: BlockContext, kind: StringType["kind"], length: Int): Text {
  const kept = context.frame.keep(length);
  return { kind, address: temporary(context, { kind, varying: false }, kept).address, length: kept };
}

/** The present contents of a value that is a string or a picture already. */
export function contents(context: BlockContext, value: Scalar): Text {
  if (value.form === "bits") {
    const word = binary("shiftLeft", value.term, BITS_PER_WORD - value.length);
    const address = isConstant(word) ? addresses.at(new Data([Number(word)])) : context.temporary(1);
    if (!isConstant(word)) context.frame.emit("store", address, word);
    return { kind: "bit", address, length: value.length };
  }
  if (value.form === "joined") {
    const parts = value.parts.map((part) => ({ ...part, length: context.frame.keep(atLeastZero(part.length)) }));
    const whole = temporaryText(context, value.type.kind, parts.map(({ length }) => length).reduce(add));
    let done: Int = 0;
    for (const part of parts) {
      move(context.frame, substring(whole, done, part.length), part);
      done = add(done, part.length);
    }
    return whole;
  }
  const { type, address, length } = value as Stored;
  const kind = type.kind === "bit" ? "bit" : "char";
  if (!isString(type) || !type.varying) return { kind, address, length };
  return { kind, address: addresses.plusWords(address, 1), length: addresses.loadWord(address) };
}

export function substring({ kind, address }: Text, skipped: Int, length: Int): Text {
  return { kind, address: addresses.plus(address, addresses.scaled(skipped, unitOf(kind))), length };
}

/** The value in memory, in its own type; it is copied only if it is not there yet. */
export function inMemory(context: BlockContext, value: Scalar): Stored {
  if (value.form === "stored") return value;
  if (value.form === "bits" || value.form === "joined") return stringAt(contents(context, value));
  if (value.form === "number") return storedAt(value.type, numberData(value.value, value.type, false).address);
  const target = temporary(context, value.type);
  store(context, target, value);
  return target;
}

export function constantText(kind: StringType["kind"], text: string): Text {
  const data = kind === "char" ? Data.ofCharacters(text) : Data.ofBits(text);
  return { kind, address: addresses.at(data), length: text.length };
}

export const characters = (text: string): Stored => stringAt(constantText("char", text));

/** A constant of a length that the program chooses, which counts as work. */
export function madeConstant(context: BlockContext, kind: StringType["kind"], text: string): Stored {
  context.program.step(text.length >> 3);
  return stringAt(constantText(kind, text));
}

/** The characters, or the 0s and 1s, of a string that is known at compile time. */
export function knownText({ kind, address, length }: Text): string | undefined {
  const data = addresses.knownData(address);
  if (!data || typeof length !== "number" || length > MAX_CONSTANT_LENGTH) return undefined;
  const unit = unitOf(kind);
  let text = "";
  for (let index = 0; index < length; index++) {
    const code = data.read(address.bits + index * unit, unit);
    text += kind === "char" ? String.fromCharCode(code) : code;
  }
  return text;
}
