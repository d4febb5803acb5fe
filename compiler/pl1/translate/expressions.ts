// Translates an expression or a reference to a value, emitting only the code that cannot wait for the value's use.

import { declareImplicitly } from "../declare/declare.ts";
import type { Symbol } from "../declare/symbols.ts";
import { isArithmetic, isString } from "../declare/types.ts";
import { binary, not } from "../ir/terms.ts";
import { ATTRIBUTE_NAMES } from "../syntax/declarations.ts";
import type { Declaration, Expression, Reference } from "../syntax/tree.ts";
import { callBuiltin, isBuiltin } from "./builtins/builtins.ts";
import { call, toEntry } from "./calls.ts";
import { entryValue, fileValue, labelValue, numberLiteral } from "./constants.ts";
import type { BlockContext } from "./context.ts";
import { broadcast, sampleOf } from "./values/aggregates.ts";
import { arithmetic, negate, power } from "./values/arithmetic.ts";
import { arithmeticType, toInteger, toNumber } from "./values/convert.ts";
import { load, madeConstant } from "./values/memory.ts";
import { BOOLEAN, combineBits, compare, complement, concatenate } from "./values/strings.ts";
import {
  asExpression,
  isScalar,
  placeOf,
  type Scalar,
  type ShortBits,
  shortBits,
  type Value,
  valueAt,
} from "./values/value.ts";
import { variablePlace } from "./variables.ts";

type Infix = Extract<Expression, { kind: "infix" }>;

export function evaluate(context: BlockContext, expression: Expression): Value {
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

function prefix(context: BlockContext, operator: string, operand: Scalar): Value {
  if (operator === "^") return complement(context, operand);
  return operator === "-"
    ? negate(context, operand)
    : asExpression(toNumber(context, operand, arithmeticType(context, operand)));
}

function evaluateInfix(context: BlockContext, { at, operator, left, right }: Infix): Value {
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

function infix(context: BlockContext, operator: string, a: Scalar, b: Scalar): Value {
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

// What a reference stands for: a variable, a named constant, or the value of a function or builtin.

function evaluateReference(context: BlockContext, reference: Reference): Value {
  const [value, lists] = resolve(context, reference, false);
  return lists.reduce((entry, list) => functionValue(context, reference, entry, list), value);
}

export function callStatement(context: BlockContext, reference: Reference): void {
  const [value, lists] = resolve(context, reference, true);
  const name = reference.names.join(".");
  const entry = lists.slice(0, -1).reduce((entry, list) => functionValue(context, reference, entry, list), value);
  call(context, toEntry(context, entry, name), name, lists.at(-1) ?? []);
}

function functionValue(context: BlockContext, { names, at }: Reference, entry: Value, list: Expression[]): Value {
  const name = names.join(".");
  context.at = at;
  return (
    call(context, toEntry(context, entry, name), name, list) ??
    context.fail("reference", `${name} returns no value. Is its returns attribute missing?`)
  );
}

/** The value before any call, and the argument lists that remain. */
function resolve(context: BlockContext, reference: Reference, isCalled: boolean): [Value, Expression[][]] {
  const symbol = symbolOf(context, reference, isCalled);
  if (symbol.kind === "variable") {
    const [place, lists] = variablePlace(context, reference, symbol);
    return [valueAt(place), lists];
  }
  const { lists } = reference;
  if (reference.locator) context.fail("reference", `${symbol.name} is not based, so no pointer can qualify it.`);
  switch (symbol.kind) {
    case "entry":
      if (symbol.definition && !isCalled && lists.length === 0)
        context.program.escaping.add(symbol.definition.procedure);
      context.frame.namedEntries.add(symbol);
      return [entryValue(context, symbol), lists];
    case "file":
      return [fileValue(context, symbol), lists];
    case "builtin":
      return [callBuiltin(context, symbol.name, lists[0] ?? []), lists.slice(1)];
    case "label": {
      const value = labelValue(context, symbol);
      if (value.form !== "array" || lists[0]?.length !== 1) return [value, lists];
      return [value.element([toInteger(context, context.evaluate(lists[0][0]!))]), lists.slice(1)];
    }
    case "generic": {
      const operands = (lists[0] ?? []).map((operand) => context.frame.capture(() => context.evaluate(operand)).result);
      const chosen = symbol.alternatives.find(
        ({ parameters }) =>
          parameters.length === operands.length &&
          parameters.every((parameter, i) => selects(context, parameter, operands[i]!)),
      );
      if (chosen) return [context.within(symbol.scope).evaluate(chosen.entry), lists];
      return context.fail("argument", `No alternative of the generic ${symbol.name} fits these arguments.`);
    }
    default:
      return context.fail(
        symbol.kind === "format" ? "unsupported" : "reference",
        `The ${symbol.kind} ${symbol.name} cannot be used as a value.`,
      );
  }
}

/** An undeclared name is a builtin if it can be, an external entry if it is called, and otherwise a variable. */
function symbolOf(context: BlockContext, { names, at, lists, locator }: Reference, isCalled: boolean): Symbol {
  const symbol = context.scope.find(names, at);
  if (symbol) return symbol;
  const name = names.join(".");
  const { scope, program } = context;
  if (names.length === 1 && !isCalled && isBuiltin(name, lists.length > 0)) return { kind: "builtin", name, at, scope };
  if (names.length > 1 || locator || (lists.length > 0 && !isCalled))
    context.fail("reference", `${name} is not declared.`);
  const declared = declareImplicitly({ text: name, at }, scope.outermost, isCalled ? "entry" : undefined);
  const outcome = isCalled ? "taken to be an external entry" : "given the default attributes";
  program.diagnostics.report(
    at,
    isCalled ? "undeclared entry" : "undeclared",
    `${name} is not declared, and is ${outcome}.`,
  );
  return declared;
}

/** Whether a value has every attribute that a generic alternative lists. */
function selects(context: BlockContext, { attributes, members }: Declaration, value: Value): boolean {
  const element = value.form === "array" ? sampleOf(context, value) : value;
  const rank = value.form === "array" ? value.axes.length : 0;
  if (rank !== (attributes.dimensions?.length ?? 0) && (attributes.keywords.size > 0 || members.length > 0))
    return false;
  const packed = placeOf(value)?.variable.packed ?? (isScalar(element) && isString(element.type));
  const has = new Set(["dimension", "precision", packed ? "unaligned" : "aligned"]);
  const type = isScalar(element) ? element.type : ({ kind: "structure" } as const);
  has.add(ATTRIBUTE_NAMES.get(type.kind)!);
  if (isString(type)) has.add(type.varying ? "varying" : "nonvarying");
  if (isArithmetic(type))
    for (const word of ["real", type.base === 2 ? "binary" : "decimal", type.unsigned ? "unsigned" : "signed"])
      has.add(word);
  const samePrecision =
    attributes.precision === undefined || (isArithmetic(type) && type.precision === attributes.precision);
  return (
    samePrecision &&
    [...attributes.keywords].every((keyword) => has.has(keyword)) &&
    (members.length === 0 || !isScalar(element))
  );
}
