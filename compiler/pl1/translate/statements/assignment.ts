// The assignment statement. The value is computed once, as if before any target is changed.

import { Data } from "../../ir/data.ts";
import type { Action, Expression, Reference } from "../../syntax/tree.ts";
import { dummy, variableLike } from "../calls.ts";
import type { BlockContext } from "../context.ts";
import { snapshot } from "../values/aggregates.ts";
import { callOperator } from "../values/arguments.ts";
import { assign, assignByName } from "../values/assign.ts";
import { scalar } from "../values/convert.ts";
import { isScalar, placeOf, type Value, valueAt } from "../values/value.ts";

/** The pseudovariables that are not storage. */
const ALTERED = new Set(["onchar", "onsource", "pageno"]);

export function assignment(
  context: BlockContext,
  { targets, value, byName }: Extract<Action, { kind: "assignment" }>,
): void {
  const given = context.evaluate(value);
  const source = isScalar(given) && targets.length > 1 ? snapshot(context, given) : given;
  const put = byName ? assignByName : assign;
  if (!isScalar(source) && mayOverlap(targets, value, source)) {
    const staged = targets.map((reference) => {
      const target = changeable(context, reference);
      const copy = valueAt(dummy(context, variableLike(context, target), target));
      put(context, copy, source);
      return { target, copy };
    });
    return staged.forEach(({ target, copy }) => assign(context, target, copy));
  }
  for (const reference of targets) {
    const name = reference.names.join(".");
    if (ALTERED.has(name) && (context.scope.find(reference.names, reference.at)?.kind ?? "builtin") === "builtin") {
      const files = reference.lists.flat().map((file) => scalar(context, context.evaluate(file)));
      callOperator(context, "alter", name, ...files, scalar(context, source));
    } else put(context, changeable(context, reference), source);
  }
}

/** Evaluates a reference that is about to be given a value. */
export function changeable(context: BlockContext, reference: Expression): Value {
  const target = context.evaluate(reference);
  const address = target.form === "stored" ? target.address : placeOf(target)?.address;
  context.at = reference.at;
  if (address?.base instanceof Data) context.fail("type", "This is a constant, so it cannot be given a value.");
  return target;
}

/** Whether element-by-element assignment might read what it has already changed, as in `m (1, *) = m (*, 1)`. */
function mayOverlap(targets: Reference[], value: Expression, source: Value): boolean {
  const names = new Set(targets.flatMap((target) => target.names));
  const mentions = (expression: Expression): boolean => {
    switch (expression.kind) {
      case "reference": {
        const inner = [...expression.subscripts, ...expression.lists.flat()];
        const isPart = targets.length > 1 || inner.some(({ kind }) => kind === "star");
        return (isPart && expression.names.some((name) => names.has(name))) || inner.some(mentions);
      }
      case "parenthesized":
        return mentions(expression.inner);
      case "prefix":
        return mentions(expression.operand);
      case "infix":
        return mentions(expression.left) || mentions(expression.right);
      default:
        return false;
    }
  };
  return (source.form === "array" || !placeOf(source)) && mentions(value);
}
