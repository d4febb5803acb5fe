// Translates an expression to a value, emitting only the code that cannot wait for the value's use.

import type { Expression } from "../syntax/tree.ts";
import { numberLiteral } from "./constants.ts";
import type { Context } from "./context.ts";
import { evaluateReference } from "./references.ts";
import { broadcast } from "./values/aggregates.ts";
import { arithmetic, negate, power } from "./values/arithmetic.ts";
import { compare } from "./values/compare.ts";
import { arithmeticType, toNumber } from "./values/convert.ts";
import { load, madeConstant } from "./values/memory.ts";
import { BOOLEAN, combineBits, complement, concatenate } from "./values/strings.ts";
import { asExpression, isScalar, type Scalar, shortBits, type ShortBits, type Value } from "./values/value.ts";
import { binary, not } from "../ir/terms.ts";

type Infix = Extract<Expression, { kind: "infix" }>;

export function evaluate(context: Context, expression: Expression): Value {
  context.at = expression.at;
  switch (expression.kind) {
    case "number":
      return numberLiteral(context, expression.text);
    case "string":
    case "bits":
      return madeConstant(context, expression.kind === "bits" ? "bit" : "char", expression.text);
    case "star":
      return context.fail("syntax", "A star can stand only for a subscript or an extent.");
    case "reference":
      return evaluateReference(context, expression);
    case "parenthesized":
      return asExpression(context.evaluate(expression.inner));
    case "prefix": {
      const operand = context.evaluate(expression.operand);
      context.at = expression.at;
      return broadcast(context, [operand], (value) => prefix(context, expression.operator, value));
    }
    case "infix":
      return evaluateInfix(context, expression);
  }
}

function prefix(context: Context, operator: string, operand: Scalar): Value {
  if (operator === "^") return complement(context, operand);
  return operator === "-"
    ? negate(context, operand)
    : asExpression(toNumber(context, operand, arithmeticType(context, operand)));
}

function evaluateInfix(context: Context, { at, operator, left, right }: Infix): Value {
  const { frame } = context;
  const first = context.evaluate(left);
  const calls = frame.userCalls;
  const { result: second, code } = frame.capture(() => context.evaluate(right));
  context.at = at;
  const truths =
    (operator === "&" || operator === "|") && code.length > 0 && calls === frame.userCalls
      ? [first, second].map(singleBit)
      : [];
  const [a, b] = truths;
  if (a && b) {
    // Programs write `p ^= null & p -> name = ...`, so an operand without effects is skipped when it cannot matter.
    const result = frame.variable(a.term);
    frame.when(operator === "&" ? binary("notEqual", result, 0) : not(result), () => {
      frame.append(code);
      frame.emit("set", result, b.term);
    });
    return shortBits(result, 1);
  }
  frame.append(code);
  return broadcast(context, [first, second], (x, y) => infix(context, operator, x, y));
}

function singleBit(value: Value): ShortBits | undefined {
  const loaded = isScalar(value) ? load(value) : undefined;
  return loaded?.form === "bits" && loaded.length === 1 ? loaded : undefined;
}

function infix(context: Context, operator: string, a: Scalar, b: Scalar): Value {
  switch (operator) {
    case "+":
    case "-":
    case "*":
    case "/":
      return arithmetic(context, operator, a, b);
    case "**":
      return power(context, a, b);
    case "||":
      return concatenate(context, a, b);
    case "&":
    case "|":
      return combineBits(context, a, b, BOOLEAN[operator]);
    default:
      return shortBits(compare(context, operator, a, b), 1);
  }
}
