// From a reference to the part of a variable that it names: the generation, then the members, then the subscripts.

import { counted } from "../../../store/vocabulary/text.ts";
import { lineage, type Variable } from "../declare/symbols.ts";
import { NULL } from "../ir/addresses.ts";
import type { Address, Int } from "../ir/terms.ts";
import type { Expression, Reference } from "../syntax/tree.ts";
import type { BlockContext } from "./context.ts";
import { homeOf } from "./storage/homes.ts";
import { toInteger, toPointer } from "./values/convert.ts";
import type { Axis } from "./values/layout.ts";
import { elementPlace, memberPlace, type Value, valueAt, type VariablePlace } from "./values/value.ts";

/** The reference that locates a based variable, and the context whose names it uses. */
export function locatorOf(
  context: BlockContext,
  reference: Reference,
  root: Variable,
): [BlockContext, Reference] | undefined {
  if (reference.locator) return [context, reference.locator];
  return root.attributes.base && [context.within(root.scope), root.attributes.base];
}

/** Also gives the lists that were not subscripts. `anywhere` is for uses that need only the variable's description. */
export function variablePlace(
  context: BlockContext,
  reference: Reference,
  variable: Variable,
  anywhere = false,
): [VariablePlace, Expression[][]] {
  const path = lineage(variable);
  const root = path[0]!;
  const name = reference.names.join(".");
  if (reference.locator && root.storage !== "based")
    context.fail("reference", `${name} is not based, so no pointer can qualify it.`);
  const locator = (): Address => {
    const [scope, expression] = locatorOf(context, reference, root) ?? [];
    if (scope && expression) return toPointer(scope, scope.evaluate(expression));
    return anywhere
      ? NULL
      : context.fail("reference", `${name} is based on no pointer, so write one in front: p -> ${name}.`);
  };
  const place = path.slice(1).reduce(memberPlace, homeOf(context, root)(context, locator));
  const lists = [...reference.lists];
  const subscripts = [...reference.subscripts];
  if (subscripts.length < place.axes.length && lists[0]?.length) subscripts.push(...lists.shift()!);
  context.at = reference.at;
  if (
    subscripts.length > place.axes.length ||
    (subscripts.length < place.axes.length && subscripts.length > 0 && !inheritsAll(variable, subscripts.length))
  ) {
    context.fail("reference", `${name} has ${counted(place.axes.length, "dimension")}, not ${subscripts.length}.`);
  }
  const values = subscripts.map((subscript, index) => subscriptValue(context, subscript, place.axes[index]!));
  return [elementPlace(place, values), lists];
}

/** `a (i).b` may name the whole array b of one element of a. */
function inheritsAll(variable: Variable, given: number): boolean {
  let rank = 0;
  return lineage(variable).some(({ attributes }) => (rank += attributes.dimensions?.length ?? 0) === given);
}

function subscriptValue(context: BlockContext, subscript: Expression, axis: Axis): Int | undefined {
  if (subscript.kind === "star") return undefined;
  const value = toInteger(context, context.evaluate(subscript));

  context.check("subscriptrange", value, () => [axis.lower(), axis.upper()]);
  return value;
}

/** The variable that an expression is a reference to, if it is one. */
export function namedVariable(context: BlockContext, expression: Expression): Variable | undefined {
  const symbol = expression.kind === "reference" ? context.scope.find(expression.names, expression.at) : undefined;
  return symbol?.kind === "variable" ? symbol : undefined;
}

/** The place that an expression names, found without the value's extents, which may depend on its address. */
export function namedPlace(context: BlockContext, expression: Expression, anywhere = false): VariablePlace | undefined {
  const variable = namedVariable(context, expression);
  if (!variable) return undefined;
  const { result, code } = context.frame.capture(() =>
    variablePlace(context, expression as Reference, variable, anywhere),
  );
  const [place, lists] = result;
  if (lists.length > 0) return undefined;
  context.frame.append(code);
  return place;
}

/** For builtins such as `hbound`, whose operand may be a based variable that no pointer locates. */
export function describedValue(context: BlockContext, expression: Expression): Value {
  const place = namedPlace(context, expression, true);
  return place ? valueAt(place) : context.evaluate(expression);
}
