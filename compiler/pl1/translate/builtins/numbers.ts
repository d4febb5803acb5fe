// The arithmetic and mathematical builtins.

import { COMPUTATIONS } from "../../../../library/pl1/operators.ts";
import { FLOAT_FUNCTIONS } from "../../../../machine/instructions/instruction-set.ts";
import { BITS_PER_WORD } from "../../../../store/vocabulary/words.ts";
import { checkedPrecision } from "../../declare/keywords.ts";
import * as types from "../../declare/types.ts";
import type { Arithmetic } from "../../declare/types.ts";
import * as terms from "../../ir/terms.ts";
import type { Computed, Int } from "../../ir/terms.ts";
import type { BlockContext } from "../context.ts";
import {
  areKnown,
  arithmetic,
  type ArithmeticOperator,
  commonTypes,
  compute,
  floatTypeFor,
  orderOfNumbers,
} from "../values/arithmetic.ts";
import { arithmeticType, checkSize, toFixed, toFloat, toNumber } from "../values/convert.ts";
import { alignedUnits, fitted } from "../values/decimals.ts";
import { load } from "../values/memory.ts";
import { asExpression, fixedValue, floatValue, integer, type Scalar } from "../values/value.ts";
import { type Builtin, constantOperand, scalarBuiltin } from "./builtin.ts";

interface InRegisters {
  fixed(operands: Int[], scale: number): Int;
  float(operands: Computed[], context: BlockContext): Computed;
}

/** Brings the operands to `common`, and applies a function whose result is of `type`. */
function apply(
  context: BlockContext,
  name: keyof typeof IN_REGISTERS,
  operands: Scalar[],
  common: Arithmetic,
  type = common,
): Scalar {
  if (name === "abs" && types.isWide(type))
    return arithmetic(context, "*", operands[0]!, signOf(context, operands[0]!, 1));
  if (type.base === 10 || types.isWide(type) || areKnown(context, operands))
    return compute(context, name, operands, type);
  const how: InRegisters = IN_REGISTERS[name];
  if (types.isFixedBinary(type)) {
    const integers = operands.map((x) => toFixed(context, x, common));
    return fixedValue(type, how.fixed(integers, common.scale));
  }
  const floats = operands.map((x) => toFloat(context, x, common));
  return floatValue(type, how.float(floats, context));
}

function signOf(context: BlockContext, x: Scalar, precision: number): Scalar {
  return integer(terms.binary("compare", ...orderOfNumbers(context, x, integer(0, 1))), precision);
}

const negated = (x: Computed): Computed => terms.term("floatNegate", x);

function extreme(operation: "minimum" | "maximum"): InRegisters {
  return {
    fixed: (operands) => operands.reduce((a, b) => terms.binary(operation, a, b)),
    float([first, ...others], { frame }) {
      const best = new terms.Temporary("float", true);
      frame.emit("floatSet", best, first!);
      for (const other of others.map((operand) => frame.keep(operand))) {
        const order =
          operation === "minimum" ? terms.term("floatCompare", other, best) : terms.term("floatCompare", best, other);
        frame.when(terms.binary("less", order, 0), () => frame.emit("floatSet", best, other));
      }
      return best;
    },
  };
}

const floorOf = (x: Int, scale: number): Int =>
  scale > 0 ? terms.binary("shiftRight", x, scale) : terms.shift(x, -scale);

const IN_REGISTERS = {
  abs: { fixed: ([x]) => terms.term("absolute", x!), float: ([x]) => terms.term("floatAbsolute", x!) },
  floor: { fixed: ([x], scale) => floorOf(x!, scale), float: ([x]) => terms.term("floatFloor", x!) },
  ceil: {
    fixed: ([x], scale) => terms.subtract(0, floorOf(terms.subtract(0, x!), scale)),
    float: ([x]) => negated(terms.term("floatFloor", negated(x!))),
  },
  trunc: { fixed: ([x], scale) => terms.shift(x!, -scale), float: ([x]) => terms.term("floatTruncate", x!) },
  min: extreme("minimum"),
  max: extreme("maximum"),
} satisfies Record<string, InRegisters>;

function signed(context: BlockContext, operand: Scalar): Arithmetic {
  return { ...arithmeticType(context, operand), unsigned: false };
}

/** The type of a number once it has been rounded to so many places. */
function withPlaces(type: Arithmetic, places: number): Arithmetic {
  const digits = Math.min(type.precision - type.scale + 1 + places, types.maxPrecision("fixed", type.base));
  return { ...type, precision: Math.max(1, digits), scale: places };
}

function wholeNumber(name: "floor" | "ceil" | "trunc"): Builtin {
  return scalarBuiltin(1, 1, (context, x) => {
    const type = signed(context, x);
    return apply(context, name, [x], type, type.kind === "fixed" ? withPlaces(type, 0) : type);
  });
}

function extremeOf(name: "min" | "max"): Builtin {
  return scalarBuiltin(2, 64, (context, ...operands) =>
    apply(context, name, operands, types.enclosing(commonTypes(context, operands))),
  );
}

function modulo(context: BlockContext, x: Scalar, y: Scalar): Scalar {
  const given = commonTypes(context, [x, y]);
  const common = types.enclosing(given);
  const type = common.kind === "float" ? common : types.enclosing([given[1]!, { ...common, precision: common.scale }]);
  const units = areKnown(context, [x, y]) ? undefined : alignedUnits([x, y], common);
  if (units) return fitted(context, terms.binary("modulo", ...units), common.precision, type, "fixedoverflow");
  if (!types.isFixedBinary(type)) return compute(context, "mod", [x, y], type);
  return fixedValue(type, terms.binary("modulo", toFixed(context, x, common), toFixed(context, y, common)));
}

function round(context: BlockContext, x: Scalar, digits: Scalar): Scalar {
  const type = signed(context, x);
  const places = constantOperand(context, digits, "The number of digits");
  const precision = Math.min(places, types.maxPrecision("float", type.base));
  const rounded = type.kind === "fixed" ? withPlaces(type, places) : { ...type, precision };
  return compute(context, "round", [x, digits], checkedPrecision(rounded, context.at));
}

function withPrecision(context: BlockContext, type: Arithmetic, precision?: Scalar, scale?: Scalar): Arithmetic {
  if (!precision) return type;
  const digits = constantOperand(context, precision, "A precision") || type.precision;
  const places = scale ? constantOperand(context, scale, "A scale factor") : 0;
  return checkedPrecision({ kind: type.kind, base: type.base, precision: digits, scale: places }, context.at);
}

function operator(symbol: ArithmeticOperator): Builtin {
  return scalarBuiltin(3, 4, (context, a, b, precision, scale) => {
    const result = arithmetic(context, symbol, a, b, (type) => withPrecision(context, type, precision, scale));
    return checkSize(context, result);
  });
}

function conversion(form: Partial<Pick<Arithmetic, "kind" | "base">>, least = 1): Builtin {
  return scalarBuiltin(least, 3, (context, x, precision, scale) => {
    const given = arithmeticType(context, x);
    const usual = types.converted(given, form.kind ?? given.kind, form.base ?? given.base);
    const type = withPrecision(context, usual, precision, scale);
    return asExpression(checkSize(context, toNumber(context, asSignedWord(load(x), type) ?? x, type)));
  });
}

/** `fixed (word, 35)` is how Multics programs read 36 bits as a signed number. */
function asSignedWord(value: Scalar, type: Arithmetic): Scalar | undefined {
  if (value.form !== "bits" || value.length !== BITS_PER_WORD || !types.isFixedBinary(type) || types.isDouble(type))
    return undefined;
  const sign = terms.powerOfTwo(BITS_PER_WORD - 1);
  return integer(terms.subtract(terms.binary("xor", value.term, sign), sign));
}

/** An operand that is not positive may be outside the domain, and goes to the operator, which can explain that. */
function floatFunction(context: BlockContext, number: number, operand: Scalar, type: Arithmetic): Scalar {
  const { frame } = context;
  const name = FLOAT_FUNCTIONS[number]!;
  const x = frame.keep(toFloat(context, operand, type));
  if (name !== "sqrt" && name !== "log") return floatValue(type, terms.term("floatFunction", x, number));
  const result = new terms.Temporary("float", true);
  const isPositive = frame.keep(terms.binary("less", 0, terms.term("floatCompare", x, terms.term("toFloat", 0, 0))));
  frame.emit("floatSet", result, x);
  frame.when(isPositive, () => frame.emit("floatFunction", result, x, number));
  frame.when(terms.not(isPositive), () => {
    const computed = compute(context, name, [floatValue(type, x)], type);
    frame.emit("floatSet", result, toFloat(context, computed, type));
  });
  return floatValue(type, result);
}

const MATHEMATICAL = COMPUTATIONS.slice(COMPUTATIONS.indexOf("sqrt")).map((name): [string, Builtin] => [
  name,
  scalarBuiltin(1, name === "atan" || name === "atand" ? 2 : 1, (context, ...operands) => {
    const type = floatTypeFor(context, operands);
    const number = FLOAT_FUNCTIONS.findIndex((each) => each === name);
    if (number >= 0 && operands.length === 1 && type.base === 2 && !types.isWide(type))
      return floatFunction(context, number, operands[0]!, type);
    // Characters convert to the float type, so that sqrt ("2.25") keeps the fraction.
    const numbers = operands.map((x) => (x.type.kind === "char" ? toNumber(context, x, type) : x));
    return compute(context, name, numbers, type);
  }),
]);

export const NUMBER_BUILTINS: Record<string, Builtin> = {
  abs: scalarBuiltin(1, 1, (context, x) => apply(context, "abs", [x], signed(context, x))),
  sign: scalarBuiltin(1, 1, (context, x) => signOf(context, x, 17)),
  floor: wholeNumber("floor"),
  ceil: wholeNumber("ceil"),
  trunc: wholeNumber("trunc"),
  min: extremeOf("min"),
  max: extremeOf("max"),
  mod: scalarBuiltin(2, 2, modulo),
  round: scalarBuiltin(2, 2, round),
  add: operator("+"),
  subtract: operator("-"),
  multiply: operator("*"),
  divide: operator("/"),
  fixed: conversion({ kind: "fixed" }),
  float: conversion({ kind: "float" }),
  binary: conversion({ base: 2 }),
  decimal: conversion({ base: 10 }),
  precision: conversion({}, 2),
  ...Object.fromEntries(MATHEMATICAL),
};
