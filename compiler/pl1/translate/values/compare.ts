// The comparison operators. Numbers and strings are ordered; values of the other types are only equal or not.

import { describeType, isArithmetic, isString } from "../../declare/types.ts";
import { loadPointer } from "../../ir/addresses.ts";
import { binary, type Int, logical, not, term } from "../../ir/terms.ts";
import type { BlockContext } from "../context.ts";
import { orderOfNumbers } from "./arithmetic.ts";
import { toPointer } from "./locators.ts";
import { load } from "./memory.ts";
import { orderOfStrings } from "./strings.ts";
import type { Scalar } from "./value.ts";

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
