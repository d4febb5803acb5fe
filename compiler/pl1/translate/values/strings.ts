// The operators that give strings: concatenation, the logical operators, and the comparisons, which give one bit.

import { BITS_PER_WORD } from "../../../../store/vocabulary/words.ts";
import { BITS, describeType, isArithmetic, isString } from "../../declare/types.ts";
import { loadPointer } from "../../ir/addresses.ts";
import * as terms from "../../ir/terms.ts";
import { binary, type Int, logical, not, term } from "../../ir/terms.ts";
import { MAX_CONSTANT_LENGTH } from "../../limits.ts";
import type { BlockContext } from "../context.ts";
import { orderOfNumbers } from "./arithmetic.ts";
import { commonKind, toPointer, toStringValue, toText } from "./convert.ts";
import { contents, knownText, load, madeConstant, move, shortImage, temporaryText } from "./memory.ts";
import { operandsOf, type Scalar, type ShortBits, shortBits, stringAt, type Text } from "./value.ts";

/** The parts of a concatenation that is not yet carried out hold registers. */
const MAX_JOINED_PARTS = 12;

/** The four bits of the builtin `bool` that stand for each operator. */
export const BOOLEAN = { "&": 0b0001, "|": 0b0111, xor: 0b0110, "^": 0b1100 } as const;

export function concatenate(context: BlockContext, a: Scalar, b: Scalar): Scalar {
  const kind = commonKind([a, b]);
  const [left, right] = [a, b].map((operand) => toStringValue(context, operand, kind)) as [Scalar, Scalar];
  if (left.form === "bits" && right.form === "bits" && left.length + right.length <= BITS_PER_WORD) {
    return shortBits(terms.add(terms.shift(left.term, right.length), right.term), left.length + right.length);
  }
  const partsOf = (value: Scalar, original: Scalar): Text[] =>
    value.form === "joined" && value.parts.length < MAX_JOINED_PARTS / (value === left ? 1 : 2)
      ? value.parts
      : [contents(context, original.type.kind === kind ? original : value)];
  const parts = [...partsOf(left, a), ...partsOf(right, b)];
  const known =
    parts.length === 2 && parts.every(({ length }) => typeof length === "number") ? parts.map(knownText) : [undefined];
  const text = known.includes(undefined) ? undefined : known.join("");
  if (text !== undefined && text.length <= MAX_CONSTANT_LENGTH) return madeConstant(context, kind, text);
  return { form: "joined", type: { kind, varying: false }, parts };
}

/** The shorter operand is padded with zeros. `table` is the four bits of the builtin `bool`. */
export function combineBits(context: BlockContext, a: Scalar, b: Scalar, table: Int): Scalar {
  const [left, right] = [a, b].map((operand) => toStringValue(context, operand, "bit")) as [Scalar, Scalar];
  const short = left.form === "bits" && right.form === "bits" ? combineShort(left, right, table) : undefined;
  if (short) return short;
  const [one, other] = [contents(context, left), contents(context, right)];
  const result = temporaryText(context, "bit", terms.binary("maximum", one.length, other.length));
  const padded = (text: Text, room: () => Text): Text => {
    if (text.length === result.length) return text;
    const copy = room();
    move(context.frame, copy, text);
    return copy;
  };
  const first = padded(one, () => result);
  const second = padded(other, () => temporaryText(context, "bit", result.length));
  context.frame.emit("combineBits", result.address, first.address, second.address, result.length, table);
  return load(stringAt(result));
}

function combineShort(a: ShortBits, b: ShortBits, table: Int): Scalar | undefined {
  const length = Math.max(a.length, b.length);
  const [x, y] = [a, b].map((bits) => terms.shift(bits.term, length - bits.length)) as [Int, Int];
  const apply = length === 1 ? terms.logical : terms.binary;
  if (table === BOOLEAN["&"]) return shortBits(apply("and", x, y), length);
  if (table === BOOLEAN["|"]) return shortBits(apply("or", x, y), length);
  if (table === BOOLEAN.xor) return shortBits(apply("xor", x, y), length);
  return table === BOOLEAN["^"] ? shortBits(apply("xor", x, terms.allOnes(length)), length) : undefined;
}

export function complement(context: BlockContext, operand: Scalar): Scalar {
  const bits = toStringValue(context, operand, "bit");
  const once = bits.form === "joined" ? { ...stringAt(contents(context, bits)), type: BITS } : bits;
  return combineBits(context, once, once, BOOLEAN["^"]);
}

/** Two integers that are ordered as the two strings are, once the shorter has been padded. */
function orderOfStrings(context: BlockContext, a: Scalar, b: Scalar): [Int, Int] {
  const kind = commonKind([a, b]);
  const [left, right] = [load(a), load(b)];
  if (left.form === "bits" && right.form === "bits") {
    const length = Math.max(left.length, right.length);
    return [terms.shift(left.term, length - left.length), terms.shift(right.term, length - right.length)];
  }
  const [one, other] = [toText(context, a, kind), toText(context, b, kind)];
  const length = terms.binary("maximum", one.length, other.length);
  const [x, y] = [shortImage(one, length), shortImage(other, length)];
  if (x !== undefined && y !== undefined) return [x, y];
  return [terms.term(kind === "char" ? "compareCharacters" : "compareBits", ...operandsOf(one, other)), 0];
}

// The comparison operators. Numbers and strings are ordered; values of the other types are only equal or not.

const RELATIONS = new Map<string, (a: Int, b: Int) => Int>([
  ["=", (a, b) => binary("equal", a, b)],
  ["^=", (a, b) => binary("notEqual", a, b)],
  ["<", (a, b) => binary("less", a, b)],
  [">", (a, b) => binary("less", b, a)],
  ["<=", (a, b) => binary("lessOrEqual", a, b)],
  ["^>", (a, b) => binary("lessOrEqual", a, b)],
  [">=", (a, b) => binary("lessOrEqual", b, a)],
  ["^<", (a, b) => binary("lessOrEqual", b, a)],
]);

/** Gives 1 or 0. */
export function compare(context: BlockContext, operator: string, a: Scalar, b: Scalar): Int {
  const relation = RELATIONS.get(operator)!;
  const isNumber = ({ type }: Scalar): boolean =>
    isArithmetic(type) || type.kind === "complex" || (type.kind === "picture" && type.picture.type !== undefined);
  if (isNumber(a) || isNumber(b)) return relation(...orderOfNumbers(context, a, b));
  if ([a, b].some(({ type }) => isString(type) || type.kind === "picture"))
    return relation(...orderOfStrings(context, a, b));
  if (operator !== "=" && operator !== "^=")
    context.fail("type", `Values of type ${a.type.kind} can only be equal or not.`);
  const equal = areEqual(context, load(a), load(b));
  return operator === "=" ? equal : not(equal);
}

function areEqual(context: BlockContext, a: Scalar, b: Scalar): Int {
  if (a.form === "offset" && b.form === "offset") return binary("equal", a.term, b.term);
  if (a.form === "pointer" || b.form === "pointer")
    return term("samePlace", toPointer(context, a), toPointer(context, b));
  if (a.type.kind === b.type.kind && a.form === "closure" && b.form === "closure") {
    return logical("and", term("samePlace", a.code, b.code), term("samePlace", a.frame, b.frame));
  }
  if (a.form === "stored" && b.form === "stored" && a.type.kind === "file" && b.type.kind === "file") {
    return term("samePlace", loadPointer(a.address), loadPointer(b.address));
  }
  return context.fail(
    "type",
    `Values of types ${describeType(a.type)} and ${describeType(b.type)} cannot be compared.`,
  );
}
