// The string builtins. Those that only select a part of a string, such as substr and rtrim, copy nothing.

import { BITS_PER_CHARACTER, BITS_PER_WORD } from "../../../../store/vocabulary/words.ts";
import type { Computation } from "../../../backend/operands.ts";
import { fixedBinary, type StringType } from "../../declare/types.ts";
import { loadField } from "../../ir/addresses.ts";
import { add, allOnes, binary, type Int, isConstant, multiply, shift, subtract, term } from "../../ir/terms.ts";
import { MAX_CONSTANT_LENGTH } from "../../limits.ts";
import type { Expression } from "../../syntax/tree.ts";
import type { BlockContext } from "../context.ts";
import { callOperator } from "../values/arguments.ts";
import { assignScalar } from "../values/assign.ts";
import { commonKind, mismatch, toInteger, toStringValue, toText, toTruth } from "../values/convert.ts";
import {
  atLeastZero,
  characters,
  constantText,
  knownText,
  load,
  madeConstant,
  substring,
  temporary,
  temporaryText,
} from "../values/memory.ts";
import { combineBits } from "../values/strings.ts";
import {
  asExpression,
  integer,
  operandsOf,
  type Scalar,
  shortBits,
  stringAt,
  type Text,
  unitOf,
  type Value,
} from "../values/value.ts";
import { type Builtin, builtin, scalarBuiltin } from "./builtin.ts";

const BLANK = characters(" ");
const collating = (count: number): Text => constantText("char", String.fromCharCode(...Array(count).keys()));

/** The operands as strings of one kind, each with a length that is fixed from now on and is not negative. */
function texts(context: BlockContext, operands: Scalar[], kind = commonKind(operands)): Text[] {
  return operands.map((operand) => {
    const text = toText(context, operand, kind);
    return { ...text, length: context.frame.keep(atLeastZero(text.length)) };
  });
}

function scan(context: BlockContext, operation: Computation, string: Text, other: Text): Int {
  return context.frame.keep(term(operation, ...operandsOf(string, other)));
}

function index(context: BlockContext, string: Text, sought: Text): Int {
  return scan(context, string.kind === "char" ? "indexCharacters" : "indexBits", string, sought);
}

/** How many units come before a position; all of them, if the position is 0 for none. */
function countBefore(position: Int, { length }: Text): Int {
  return binary("modulo", subtract(position, 1), add(length, 1));
}

function rest(text: Text, skipped: Int): Text {
  return substring(text, skipped, subtract(text.length, skipped));
}

/** The string up to the first occurrence of another, the occurrence, and what follows. An empty one occurs at once. */
function split(context: BlockContext, a: Scalar, b: Scalar): [Text, Text, Text] {
  const [string, sought] = texts(context, [a, b]) as [Text, Text];
  const start = context.frame.keep(
    multiply(countBefore(index(context, string, sought), string), binary("notEqual", sought.length, 0)),
  );
  const end = context.frame.keep(binary("minimum", add(start, sought.length), string.length));
  return [substring(string, 0, start), substring(string, start, subtract(end, start)), rest(string, end)];
}

function substr(context: BlockContext, string: Scalar, first: Scalar, count?: Scalar): Value {
  const skipped = subtract(toInteger(context, first), 1);
  const given = count && toInteger(context, count);
  if (string.form === "bits" && typeof skipped === "number" && typeof given === "number") {
    const after = string.length - skipped - given;
    if (Math.min(skipped, given, after) >= 0)
      return shortBits(binary("and", binary("shiftRight", string.term, after), allOnes(given)), given);
  }
  const text = toText(context, string, commonKind([string]));
  const length = given ?? subtract(text.length, skipped);
  context.check("stringrange", skipped, () => [0, text.length]);
  context.check("stringrange", length, () => [0, subtract(text.length, skipped)]);
  const assignable =
    string.form === "stored" && string.assignable && ["char", "bit", "picture"].includes(string.type.kind);
  return { ...stringAt(substring(text, skipped, isConstant(length) ? atLeastZero(length) : length)), assignable };
}

function copy(context: BlockContext, string: Scalar, times: Scalar): Scalar {
  const [text] = texts(context, [string]) as [Text];
  const count = context.frame.keep(atLeastZero(toInteger(context, times)));
  const known = knownText(text);
  if (known !== undefined && typeof count === "number" && known.length * count <= MAX_CONSTANT_LENGTH) {
    return madeConstant(context, text.kind, known.repeat(count));
  }
  const result = temporaryText(context, text.kind, multiply(text.length, count));
  context.frame.emit("repeatBits", result.address, text.address, multiply(text.length, unitOf(text.kind)), count);
  return stringAt(result);
}

function repeated(code: number): Builtin {
  return scalarBuiltin(1, 1, (context, count) => copy(context, characters(String.fromCharCode(code)), count));
}

function reverse(context: BlockContext, string: Scalar): Scalar {
  const [text] = texts(context, [string]) as [Text];
  const known = knownText(text);
  if (known !== undefined) return madeConstant(context, text.kind, known.split("").reverse().join(""));
  const result = temporaryText(context, text.kind, text.length);
  context.frame.emit(text.kind === "char" ? "reverseCharacters" : "reverseBits", result.address, ...operandsOf(text));
  return stringAt(result);
}

function translate(context: BlockContext, ...operands: Scalar[]): Scalar {
  const [text, to, from = collating(512)] = texts(context, operands, "char") as [Text, Text, Text?];
  const result = temporaryText(context, "char", text.length);
  context.frame.emit("translate", result.address, ...operandsOf(text, to, from));
  return stringAt(result);
}

function byte(context: BlockContext, code: Scalar): Scalar {
  const value = toInteger(context, code);
  if (isConstant(value))
    return characters(String.fromCharCode(Number(BigInt.asUintN(BITS_PER_CHARACTER, BigInt(value)))));
  const result = temporaryText(context, "char", 1);
  context.frame.emit("storeField", result.address, BITS_PER_CHARACTER, value);
  return stringAt(result);
}

/** The value as a string of exactly this length. */
function resized(context: BlockContext, value: Scalar, kind: StringType["kind"], length: Int): Scalar {
  const string = toStringValue(context, value, kind);
  const isShort = typeof length === "number" && length <= BITS_PER_WORD;
  if (string.form === "bits" && isShort && !context.enabled.has("stringsize")) {
    const change = length - string.length;
    return shortBits(change < 0 ? binary("shiftRight", string.term, -change) : shift(string.term, change), length);
  }
  const result = stringAt(temporaryText(context, kind, length));
  assignScalar(context, result, string);
  return result;
}

/** The leading bits of a value, as an unsigned integer. */
export function leadingBits(context: BlockContext, value: Scalar, count: number): Int {
  return toInteger(context, resized(context, value, "bit", count));
}

function conversion(kind: StringType["kind"]): Builtin {
  return scalarBuiltin(1, 2, (context, value, length) =>
    length
      ? resized(context, value, kind, atLeastZero(toInteger(context, length)))
      : asExpression(load(stringValue(context, value, kind))),
  );
}

function stringValue(context: BlockContext, value: Scalar, kind: StringType["kind"]): Scalar {
  const string = toStringValue(context, value, kind);
  return string.form === "stored" ? stringAt(toText(context, string, kind)) : string;
}

/** The string in `reverse (string)`. */
function operandOfReverse({ scope }: BlockContext, expression: Expression | undefined): Expression | undefined {
  if (expression?.kind !== "reference" || expression.names.join() !== "reverse" || expression.locator) return undefined;
  const isBuiltin = (scope.find(expression.names, expression.at)?.kind ?? "builtin") === "builtin";
  return isBuiltin && expression.lists.length === 1 && expression.lists[0]?.length === 1
    ? expression.lists[0][0]
    : undefined;
}

/**
 * Programs look for the last of something in the reverse of a string, which may be a whole segment. As Multics'
 * compiler does, this scans from the end instead, and so takes time only for the characters that it passes.
 */
function finder(operation: "index" | "search" | "verify"): Builtin {
  const forward = (context: BlockContext, a: Scalar, b: Scalar): Scalar => {
    const kind = operation === "index" ? commonKind([a, b]) : "char";
    const [string, other] = [toText(context, a, kind), toText(context, b, kind)];
    return integer(operation === "index" ? index(context, string, other) : scan(context, operation, string, other));
  };
  const backward = (context: BlockContext, a: Scalar, b: Scalar): Scalar => {
    if (a.type.kind !== "char") return forward(context, reverse(context, a), b);
    const [string, other] = texts(context, [a, b], "char") as [Text, Text];
    if (operation === "index" && other.length !== 1)
      return forward(context, reverse(context, stringAt(string)), stringAt(other));
    const last = scan(context, operation === "verify" ? "verifyLast" : "searchLast", string, other);
    return integer(binary("modulo", subtract(0, last), add(string.length, 1)));
  };
  return builtin(2, 2, (context, string, other) => {
    const unreversed = operandOfReverse(context, string);
    return scalarBuiltin(2, 2, unreversed ? backward : forward).apply(context, unreversed ?? string, other);
  });
}

export function leftTrim(context: BlockContext, text: Text, set: Text): Text {
  return rest(text, context.frame.keep(countBefore(scan(context, "verify", text, set), text)));
}

function trimmer(trim: (context: BlockContext, text: Text, set: Text) => Text): Builtin {
  return scalarBuiltin(1, 2, (context, string, set = BLANK) =>
    stringAt(trim(context, ...(texts(context, [string, set], "char") as [Text, Text]))),
  );
}

function decat(context: BlockContext, a: Scalar, b: Scalar, selection: Scalar): Scalar {
  const wanted = context.frame.keep(leadingBits(context, selection, 3));
  const parts = split(context, a, b).map((part, position) => ({
    ...part,
    length: multiply(part.length, binary("and", binary("shiftRight", wanted, 2 - position), 1)),
  }));
  return { form: "joined", type: { kind: parts[0]!.kind, varying: false }, parts };
}

function valid(context: BlockContext, value: Scalar): Scalar {
  if (value.type.kind !== "picture") mismatch(context, value, "pictured variable");
  const result = temporary(context, fixedBinary(1));
  callOperator(context, "compute", "valid", value, result);
  return shortBits(toTruth(context, result), 1);
}

export const STRING_BUILTINS: Record<string, Builtin> = {
  substr: scalarBuiltin(2, 3, substr),
  index: finder("index"),
  search: finder("search"),
  verify: finder("verify"),
  before: scalarBuiltin(2, 2, (context, a, b) => stringAt(split(context, a, b)[0])),
  after: scalarBuiltin(2, 2, (context, a, b) => stringAt(split(context, a, b)[2])),
  decat: scalarBuiltin(3, 3, decat),
  ltrim: trimmer(leftTrim),
  rtrim: trimmer((context, text, set) => substring(text, 0, scan(context, "verifyLast", text, set))),
  reverse: scalarBuiltin(1, 1, reverse),
  translate: scalarBuiltin(2, 3, translate),
  copy: scalarBuiltin(2, 2, copy),
  low: repeated(0),
  high: repeated(0o177),
  high9: repeated(0o777),
  collate: scalarBuiltin(0, 0, () => stringAt(collating(128))),
  collate9: scalarBuiltin(0, 0, () => stringAt(collating(512))),
  byte: scalarBuiltin(1, 1, byte),
  rank: scalarBuiltin(1, 1, (context, character) =>
    integer(loadField(toText(context, character, "char").address, BITS_PER_CHARACTER, false), BITS_PER_CHARACTER),
  ),
  bool: scalarBuiltin(3, 3, (context, a, b, table) => combineBits(context, a, b, leadingBits(context, table, 4))),
  character: conversion("char"),
  bit: conversion("bit"),
  valid: scalarBuiltin(1, 1, valid),
};
