// Arithmetic by PL/I's rules of precision. Binary numbers and short decimals use the processor's instructions;
// other numbers, and the functions that it lacks, use the run-time operator, unless the operands are constants.

import { ArithmeticFault, compute as computeNow } from "../../../../library/pl1/computations.ts";
import { type Computation, COMPUTATIONS } from "../../../../library/pl1/operators.ts";
import type { Operation } from "../../../../machine/instructions/instruction-set.ts";
import type { Exact } from "../../../../machine/numbers/exact.ts";
import { fit } from "../../../../machine/numbers/number-image.ts";
import type { Computation as Instruction } from "../../../backend/operands.ts";
import * as types from "../../declare/types.ts";
import type { Arithmetic } from "../../declare/types.ts";
import * as terms from "../../ir/terms.ts";
import type { Int } from "../../ir/terms.ts";
import type { BlockContext } from "../context.ts";
import { callOperator } from "./arguments.ts";
import { arithmeticType, knownNumber, toFixed, toFloat, toInteger, toNumber, toWide } from "./convert.ts";
import { alignedUnits, decimalArithmetic, shortDecimal } from "./decimals.ts";
import { load, temporary } from "./memory.ts";
import { fixedValue, floatValue, integer, type Scalar } from "./value.ts";

const INSTRUCTIONS = {
  "+": { name: "add", float: "floatAdd", wide: "wideAdd" },
  "-": { name: "subtract", float: "floatSubtract", wide: "wideSubtract" },
  "*": { name: "multiply", float: "floatMultiply", wide: "wideMultiply" },
  "/": { name: "divide", float: "floatDivide", wide: "wideDivide" },
} as const satisfies Record<string, { name: Computation; float: Instruction; wide: Operation }>;

export type ArithmeticOperator = keyof typeof INSTRUCTIONS;

/** These take microseconds; a series can take milliseconds, too long for thousands of them in one statement. */
const FOLDED = new Set<Computation>(COMPUTATIONS.slice(0, COMPUTATIONS.indexOf("valid")));
const MAX_FOLDED_POWER = 200;
const MAX_MULTIPLIED_POWER = 8;

/** The operands' types once they have been brought to one scale and base. */
export function commonTypes(context: BlockContext, operands: Scalar[]): Arithmetic[] {
  const given = operands.map((operand) => arithmeticType(context, operand));
  const { kind, base } = types.commonForm(given);
  return given.map((type) => types.converted(type, kind, base));
}

/** Applies a computation exactly, now or at run time, and fits the result to `type`. */
export function compute(context: BlockContext, name: Computation, operands: Scalar[], type: Arithmetic): Scalar {
  const numbers = operands.map((operand) =>
    types.isArithmetic(operand.type) ? operand : toNumber(context, operand, arithmeticType(context, operand)),
  );
  const known = numbers.map((number) => knownNumber(context, number));
  const isCheap = name !== "power" || (known[1]?.isInteger() && known[1].abs().lessThan(MAX_FOLDED_POWER));
  const canFold = FOLDED.has(name) && isCheap && known.every((value) => value !== undefined);
  const value = canFold && name !== "valid" ? folded(name, known, { ...type, packed: false }) : undefined;
  if (value) return toNumber(context, { form: "number", type, value }, type);
  const result = temporary(context, type);
  callOperator(context, "compute", name, ...numbers, result);
  return load(result);
}

/** Undefined if it would raise a condition, which is left for run time. */
function folded(...[name, operands, type]: Parameters<typeof computeNow>): Exact | undefined {
  try {
    const value = computeNow(name, operands, type);
    return fit(value, type).fault ? undefined : value;
  } catch (error) {
    if (error instanceof ArithmeticFault) return undefined;
    throw error;
  }
}

export function areKnown(context: BlockContext, operands: Scalar[]): boolean {
  return operands.every((operand) => knownNumber(context, operand) !== undefined);
}

/** `wanted` gives the precision of the result where a builtin such as `divide` prescribes it. */
export function arithmetic(
  context: BlockContext,
  operator: ArithmeticOperator,
  a: Scalar,
  b: Scalar,
  wanted?: (type: Arithmetic) => Arithmetic,
): Scalar {
  const [left, right] = commonTypes(context, [a, b]) as [Arithmetic, Arithmetic];
  const natural = types.resultType(operator, left, right);
  const type = wanted?.(natural) ?? natural;
  if (Math.abs(type.scale) > types.MAX_SCALE) context.fail("type", "The scale factor of this result is out of range.");
  if (types.isFixedBinary(type)) {
    const [x, y] = [toFixed(context, a, left), toFixed(context, b, right)];
    return fixedValue(type, fixedArithmetic(operator, x, left.scale, y, right.scale, type.scale));
  }
  const isKnown = areKnown(context, [a, b]);
  const decimal = isKnown ? undefined : decimalArithmetic(context, operator, [load(a), load(b)], natural, type);
  if (decimal) return decimal;
  if (type.base === 10 || isKnown) return compute(context, INSTRUCTIONS[operator].name, [a, b], type);
  if (types.isWide(type) || types.isWide(natural)) {
    const result = temporary(context, types.isWide(type) ? type : natural);
    const wide = result.type as Arithmetic;
    context.frame.emit(INSTRUCTIONS[operator].wide, result.address, toWide(context, a, wide), toWide(context, b, wide));
    return toNumber(context, result, type);
  }
  return floatValue(
    type,
    terms.term(INSTRUCTIONS[operator].float, toFloat(context, a, natural), toFloat(context, b, natural)),
  );
}

function fixedArithmetic(
  operator: ArithmeticOperator,
  x: Int,
  xScale: number,
  y: Int,
  yScale: number,
  scale: number,
): Int {
  if (operator === "*") return terms.shift(terms.multiply(x, y), scale - xScale - yScale);
  if (operator === "/") {
    const places = scale - xScale + yScale;
    return terms.shift(terms.binary("divide", terms.shift(x, Math.max(places, 0)), y), Math.min(places, 0));
  }
  const common = Math.max(xScale, yScale);
  const combine = operator === "+" ? terms.add : terms.subtract;
  return terms.shift(combine(terms.shift(x, common - xScale), terms.shift(y, common - yScale)), scale - common);
}

export function negate(context: BlockContext, operand: Scalar): Scalar {
  const type = { ...arithmeticType(context, operand), unsigned: false };
  if (types.isFixedBinary(type)) return fixedValue(type, terms.subtract(0, toFixed(context, operand, type)));
  const decimal = areKnown(context, [operand]) ? undefined : shortDecimal(operand);
  if (decimal) return { ...decimal, term: terms.subtract(0, decimal.term) };
  if (type.base === 10 || areKnown(context, [operand])) return compute(context, "negate", [operand], type);
  if (types.isWide(type)) return arithmetic(context, "-", integer(0, 1), operand);
  return floatValue(type, terms.term("floatNegate", toFloat(context, operand, type)));
}

/** A fixed number to a positive constant power stays fixed if its digits fit. Any other power is a float. */
export function power(context: BlockContext, base: Scalar, exponent: Scalar): Scalar {
  const [given, by] = [arithmeticType(context, base), arithmeticType(context, exponent)];
  const isWhole = by.kind === "fixed" && by.scale === 0;
  const count = isWhole ? (knownNumber(context, exponent)?.toNumber() ?? 0) : 0;
  const precision = (given.precision + 1) * count - 1;
  if (given.kind === "fixed" && count > 0 && precision <= types.maxPrecision("fixed", given.base)) {
    const type = { kind: "fixed", base: given.base, precision, scale: given.scale * count } as const;
    if (type.base === 10) return compute(context, "power", [base, exponent], type);
    const x = toFixed(context, base, given);
    return fixedValue(type, count === 2 ? terms.multiply(x, x) : terms.binary("power", x, count));
  }
  if (!isWhole) return compute(context, "power", [base, exponent], floatTypeFor(context, [base, exponent]));
  const type = types.converted(given, "float", given.base);
  if (type.base === 10) {
    const precision = given.kind === "fixed" ? types.maxPrecision("float", 10) : type.precision;
    return compute(context, "power", [base, exponent], { ...type, precision });
  }
  if (count < 1 || count > MAX_MULTIPLIED_POWER) return compute(context, "power", [base, exponent], type);
  const x = toNumber(context, base, type);
  return Array.from({ length: count }, () => x).reduce((product) => arithmetic(context, "*", product, x));
}

/** The type of a mathematical function of these operands. A constant's digits do not limit it: sqrt (2) is not 1. */
export function floatTypeFor(context: BlockContext, operands: Scalar[]): Arithmetic {
  const given = operands.map((operand) => arithmeticType(context, operand));
  const constantsOnly = operands.every((operand) => operand.form === "number");
  const base = constantsOnly ? 2 : types.commonForm(given).base;
  const type = types.enclosing(given.map((each) => types.converted(each, "float", base)));
  return constantsOnly ? { ...type, precision: Math.max(type.precision, types.MAX_SINGLE_FLOAT) } : type;
}

/** Two integers that are ordered as the two numbers are. */
export function orderOfNumbers(context: BlockContext, a: Scalar, b: Scalar): [Int, Int] {
  const type = types.enclosing(commonTypes(context, [a, b]));
  if (types.isFixedBinary(type)) return [toFixed(context, a, type), toFixed(context, b, type)];
  if (types.isWide(type)) return [terms.term("wideCompare", toWide(context, a, type), toWide(context, b, type)), 0];
  if (type.base === 2) return [terms.term("floatCompare", toFloat(context, a, type), toFloat(context, b, type)), 0];
  const units = alignedUnits([load(a), load(b)], type);
  return units ?? [toInteger(context, compute(context, "compare", [a, b], types.fixedBinary(17))), 0];
}
