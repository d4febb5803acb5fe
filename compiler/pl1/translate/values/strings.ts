// The operators on strings: concatenation, the logical operators and comparison.

import { BITS_PER_WORD } from "../../../../store/vocabulary/words.ts";
import { BITS } from "../../declare/types.ts";
import * as terms from "../../ir/terms.ts";
import type { Int } from "../../ir/terms.ts";
import { MAX_CONSTANT_LENGTH } from "../../limits.ts";
import type { BlockContext } from "../context.ts";
import { commonKind, toStringValue, toText } from "./convert.ts";
import { contents, knownText, load, madeConstant, move, shortImage, temporaryText } from "./memory.ts";
import { type Scalar, shortBits, type ShortBits, stringAt, type Text } from "./value.ts";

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
export function orderOfStrings(context: BlockContext, a: Scalar, b: Scalar): [Int, Int] {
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
  return [
    terms.term(
      kind === "char" ? "compareCharacters" : "compareBits",
      one.address,
      one.length,
      other.address,
      other.length,
    ),
    0,
  ];
}
