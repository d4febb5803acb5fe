// The items of `get data` and `put data`. The operator is given each scalar or array with its name as a string.

import type { Scope } from "../../declare/scope.ts";
import { family, fullName, type Variable } from "../../declare/symbols.ts";
import { isComputational } from "../../declare/types.ts";
import type { Int } from "../../ir/terms.ts";
import type { Expression, Reference } from "../../syntax/tree.ts";
import { leftTrim } from "../builtins/strings.ts";
import type { Context } from "../context.ts";
import { eachElement } from "../values/aggregates.ts";
import { toInteger, toText } from "../values/convert.ts";
import { constantText } from "../values/memory.ts";
import { elementPlace, memberPlace, valueAt } from "../values/places.ts";
import { concatenate } from "../values/strings.ts";
import { integer, type Place, placeOf, type Scalar, stringAt, type Value } from "../values/value.ts";

const text = (characters: string): Scalar => stringAt(constantText("char", characters));

function placeNamed(context: Context, item: Expression): [Place, Reference] {
  const place = placeOf(context.evaluate(item));
  return item.kind === "reference" && place
    ? [place, item]
    : context.fail("type", "Only variables can be transmitted with their names.");
}

/** Names and values by turns. Input may name a member by its last name alone, so it is listed under both. */
export function inputParts(context: Context, item: Expression): Value[] {
  const parts = (place: Place): Value[] => {
    const { variable } = place;
    if (variable.members.length > 0) return variable.members.flatMap((member) => parts(memberPlace(place, member)));
    return [...new Set([fullName(variable), variable.name])].flatMap((name) => [text(name), valueAt(place)]);
  };
  const [place, { subscripts, lists }] = placeNamed(context, item);
  if (subscripts.length + lists.length > 0)
    context.fail("syntax", "A get data statement names whole variables. The subscripts go in the input.");
  return parts(place);
}

/** Emits `transmit` for each part, in the order of storage. The operator itself can go through a plain array. */
export function eachOutputPart(
  context: Context,
  item: Expression,
  transmit: (name: Scalar, value: Value) => void,
): void {
  const visit = (place: Place, subscripts: Int[]): void => {
    const { variable } = place;
    if (variable.members.length === 0 && (place.axes.length === 0 || subscripts.length === 0)) {
      return transmit(spellName(context, fullName(variable), subscripts), valueAt(place));
    }
    const value = valueAt(place);
    if (value.form === "array")
      eachElement(context, value, (inner) => visit(elementPlace(place, inner), [...subscripts, ...inner]));
    else for (const member of variable.members) visit(memberPlace(place, member), subscripts);
  };
  const [place, { subscripts, lists }] = placeNamed(context, item);
  visit(
    place,
    [...subscripts, ...lists.flat()].map((subscript) => toInteger(context, context.evaluate(subscript))),
  );
}

/** Such as `board.piece(2,10)`. */
function spellName(context: Context, name: string, subscripts: Int[]): Scalar {
  const pieces = subscripts.flatMap((subscript, index) => {
    const digits = toText(context, integer(subscript, 35), "char");
    return [text(index === 0 ? "(" : ","), stringAt(leftTrim(context, digits, constantText("char", " ")))];
  });
  return [...pieces, text(pieces.length > 0 ? ")" : "")].reduce(
    (left, right) => concatenate(context, left, right),
    text(name),
  );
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
