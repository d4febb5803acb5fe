// How a builtin function is declared: how many operands it takes, and what it makes of them.

import { isConstant } from "../../ir/terms.ts";
import type { Expression } from "../../syntax/tree.ts";
import type { BlockContext } from "../context.ts";
import { broadcast } from "../values/aggregates.ts";
import { toInteger } from "../values/convert.ts";
import type { Scalar, Value } from "../values/value.ts";

export interface Builtin {
  least: number;
  most: number;
  /** Operands come unevaluated, for some builtins look only at a variable's declaration. */
  apply(context: BlockContext, ...operands: Expression[]): Value;
}

export function builtin(least: number, most: number, apply: Builtin["apply"]): Builtin {
  return { least, most, apply };
}

/** A function of scalars, which applies to aggregates part by part. */
export function scalarBuiltin(
  least: number,
  most: number,
  apply: (context: BlockContext, ...operands: Scalar[]) => Value,
): Builtin {
  return builtin(least, most, (context, ...operands) => {
    const { at } = context;
    const values = operands.map((operand) => context.evaluate(operand));
    context.at = at;
    return broadcast(context, values, (...scalars) => apply(context, ...scalars));
  });
}

export function constantOperand(context: BlockContext, value: Value, what: string): number {
  const known = toInteger(context, value);
  return isConstant(known) ? Number(known) : context.fail("argument", `${what} must be a constant.`);
}
