// The items of `get data` and `put data`. The operator is given each scalar or array with its name as a string.

import type { Scope } from "../../declare/scope.ts";
import { family, fullName, type Variable } from "../../declare/symbols.ts";
import { isComputational } from "../../declare/types.ts";
import type { Expression, Reference } from "../../syntax/tree.ts";
import { leftTrim } from "../builtins/strings.ts";
import type { Context } from "../context.ts";
import { memberPlace, valueAt } from "../storage/places.ts";
import { toInteger, toText } from "../values/convert.ts";
import { constantText } from "../values/memory.ts";
import { concatenate } from "../values/strings.ts";
import { integer, type Place, placeOf, type Scalar, stringAt, type Value } from "../values/value.ts";

const text = (characters: string): Scalar => stringAt(constantText("char", characters));

/** Names and values by turns. Input may name a member by its last name alone, so `alsoShort` lists it under both. */
export function namedParts(context: Context, item: Expression, alsoShort: boolean): Value[] {
  const whole = placeOf(context.evaluate(item));
  if (item.kind !== "reference" || !whole)
    return context.fail("type", "Only variables can be transmitted with their names.");
  const subscripts = spellSubscripts(context, item);
  const parts = (place: Place): Value[] => {
    const { variable } = place;
    if (variable.members.length > 0) return variable.members.flatMap((member) => parts(memberPlace(place, member)));
    const names = new Set([fullName(variable), ...(alsoShort ? [variable.name] : [])]);
    return [...names].flatMap((name) => [concatenate(context, text(name), subscripts), valueAt(place)]);
  };
  return parts(whole);
}

/** Such as `(2,10)`, or nothing. The operator itself adds the subscripts of a whole array. */
function spellSubscripts(context: Context, { subscripts, lists }: Reference): Scalar {
  const pieces = [...subscripts, ...lists.flat()].flatMap((subscript, index) => {
    const digits = toText(context, integer(toInteger(context, context.evaluate(subscript)), 35), "char");
    return [text(index === 0 ? "(" : ","), stringAt(leftTrim(context, digits, constantText("char", " ")))];
  });
  return [...pieces, text(pieces.length > 0 ? ")" : "")].reduce((left, right) => concatenate(context, left, right));
}

/** What a statement without a list transmits: the variables in sight that are sure to exist and hold only data. */
export function visibleVariables({ scope, at }: Context): Reference[] {
  const isData = (variable: Variable): boolean =>
    ["automatic", "static"].includes(variable.storage) &&
    !variable.attributes.options?.includes("constant") &&
    family(variable).every(({ type }) => type.kind === "structure" || isComputational(type));
  const around = (inner: Scope | undefined): Scope[] => (inner ? [...around(inner.parent), inner] : []);
  return around(scope)
    .flatMap(({ symbols }) => symbols)
    .filter((symbol) => symbol.kind === "variable" && isData(symbol) && scope.find([symbol.name], at) === symbol)
    .map(({ name }) => ({ kind: "reference", at, locator: undefined, names: [name], subscripts: [], lists: [] }));
}
