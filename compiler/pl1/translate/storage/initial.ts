// Initial values, for the variables that get them at run time: automatic, based and controlled ones.

import { family, fullName, type Variable } from "../../declare/symbols.ts";
import { plus, times } from "../../ir/addresses.ts";
import { add, binary, type Int, isConstant, multiply } from "../../ir/terms.ts";
import type { Expression, InitialItem } from "../../syntax/tree.ts";
import type { Context } from "../context.ts";
import { eachScalar } from "../values/aggregates.ts";
import { assign, emptyArea } from "../values/assign.ts";
import { toInteger } from "../values/convert.ts";
import { countOf } from "../values/layout.ts";
import { memberPlace, valueAt } from "../values/places.ts";
import type { Place, Stored } from "../values/value.ts";

export function needsInitializing(variable: Variable): boolean {
  return family(variable).some(({ attributes, type }) => attributes.initial !== undefined || type.kind === "area");
}

/** Calls `visit` for each scalar, or array of scalars, that has an initial attribute or is an area. */
export function eachInitialized(place: Place, visit: (place: Place) => void): void {
  const { variable } = place;
  variable.scope.budget.watch();
  if (!needsInitializing(variable)) return;
  if (variable.members.length === 0) visit(place);
  for (const member of variable.members) eachInitialized(memberPlace(place, member), visit);
}

/** The element that comes so many after the first, the last subscript varying fastest. */
export function nthElement(place: Place, position: Int): Place {
  let { address } = place;
  let rest = position;
  for (const [index, axis] of [...place.axes.entries()].toReversed()) {
    address = plus(address, times(axis.stride(), index === 0 ? rest : binary("modulo", rest, countOf(axis))));
    if (index > 0) rest = binary("divide", rest, countOf(axis));
  }
  return { ...place, address, axes: [] };
}

export function elementCount({ axes }: Place): Int {
  return axes.reduce<Int>((count, axis) => multiply(count, countOf(axis)), 1);
}

export function tooMany(context: Context, { variable }: Place): never {
  context.at = variable.at;
  return context.fail("declaration", `${fullName(variable)} has more initial values than elements.`);
}

/** Emits the code that gives a new generation its initial values and empties its areas. */
export function initialize(context: Context, whole: Place): void {
  const { frame } = context;
  eachInitialized(whole, (place) => {
    const { type, attributes } = place.variable;
    if (type.kind === "area") eachScalar(context, valueAt(place), (area) => emptyArea(context, area as Stored));
    const items = attributes.initial ?? [];
    const count = elementCount(place);
    const set = (position: Int, item: Expression): void => {
      if (item.kind !== "star")
        context.transiently(() => assign(context, valueAt(nthElement(place, position)), context.evaluate(item)));
    };
    if (items.every((item) => item.kind !== "repeat")) {
      if (isConstant(count) && items.length > count) tooMany(context, place);
      return items.forEach((item, position) => set(position, item));
    }
    const [next, end] = [frame.variable(0), frame.keep(count)];
    const run = (list: InitialItem[]): void => {
      for (const item of list) {
        if (item.kind === "repeat")
          frame.loop(1, toInteger(context, context.evaluate(item.count)), () => run(item.items));
        else {
          frame.when(binary("less", next, end), () => set(next, item));
          frame.emit("set", next, add(next, 1));
        }
      }
    };
    run(items);
  });
}
