// Decimal arithmetic, and runs of whole numbers for iteration.
import { Exact } from "../../machine/numbers/exact.ts";
import { fit, formatNumber, readInteger, readNumber } from "../../machine/numbers/typed-numbers.ts";
import { fail, StatusError, WordedError } from "../../store/vocabulary/status.ts";
import { TextBuilder } from "../../store/vocabulary/text.ts";
import { command } from "../framework/index.ts";
import { many, text } from "../framework/operands.ts";
import { type SmallFunction, smallFunctions } from "./small-functions.ts";

const operand = (typed: string): Exact =>
  readNumber(typed, () => new WordedError("bad_conversion", `"${typed}" is non-numeric`));

/** Combines the operands from the left, rounding at each step as the hardware did. */
function fold(step: (left: Exact, right: Exact) => Exact, ifNone = "0"): SmallFunction["value"] {
  return async ([first = ifNone, ...others], { process }) => {
    let result = operand(first);
    for (const other of others) {
      result = fit(step(result, operand(other)));
      await process.checkpoint();
    }
    return formatNumber(result);
  };
}

function unary(operation: (value: Exact) => Exact): SmallFunction["value"] {
  return ([typed = "0"]) => formatNumber(fit(operation(operand(typed))));
}

function quotient(dividend: Exact, divisor: Exact): Exact {
  if (divisor.isZero()) fail("size_error", "Attempt to divide by zero.");
  return dividend.div(divisor);
}

const difference = fold((left, right) => left.minus(right));
const negation = unary((value) => value.neg());

export const arithmetic = smallFunctions(
  {
    notes: "Arithmetic is decimal, and exact to 59 digits. A number may have a sign, a point and an exponent: -2.5e3.",
    wrongCount: () => new StatusError("wrong_no_of_args"),
  },
  [
    {
      names: "plus",
      takes: "{nums...}",
      summary: "Add numbers.",
      example: ["0.1 0.2 40", "40.3"],
      value: fold((a, b) => a.plus(b)),
    },
    {
      names: "minus",
      takes: "{num1} {num2}",
      summary: "Subtract the second number from the first, or negate a single one.",
      example: ["3 10", "-7"],
      value: (args, context) => (args.length === 2 ? difference : negation)(args, context),
    },
    {
      names: "times",
      takes: "{nums...}",
      summary: "Multiply numbers.",
      example: ["6 7", "42"],
      value: fold((a, b) => a.times(b), "1"),
    },
    {
      names: "divide",
      takes: "num1 num2",
      summary: "Give the whole part of a quotient.",
      example: ["17 5", "3"],
      value: fold((a, b) => quotient(a, b).trunc()),
    },
    {
      names: "quotient",
      takes: "num1 num2",
      summary: "Divide, keeping the fraction.",
      example: ["17 5", "3.4"],
      value: fold(quotient),
    },
    {
      names: "mod",
      takes: "num1 num2",
      summary: "Give the remainder of a division, with the sign of the divisor.",
      example: ["-7 4", "1"],
      value: fold((a, b) => (b.isZero() ? a : a.minus(b.times(a.div(b).floor())))),
    },
    {
      names: "max",
      takes: "num1 nums...",
      summary: "Give the largest number.",
      example: ["9 10", "10"],
      value: fold((a, b) => Exact.max(a, b)),
    },
    {
      names: "min",
      takes: "num1 nums...",
      summary: "Give the smallest number.",
      example: ["9 10", "9"],
      value: fold((a, b) => Exact.min(a, b)),
    },
    {
      names: "trunc",
      takes: "num",
      summary: "Drop the fraction of a number.",
      example: ["-2.5", "-2"],
      value: unary((a) => a.trunc()),
    },
    {
      names: "floor",
      takes: "num",
      summary: "Round down to a whole number.",
      example: ["-2.5", "-3"],
      value: unary((a) => a.floor()),
    },
    {
      names: "ceil",
      takes: "num",
      summary: "Round up to a whole number.",
      example: ["2.1", "3"],
      value: unary((a) => a.ceil()),
    },
  ],
);

const MAX_BOUND = 1_000_000_000;
/** Any value must fit in one segment. */
const MAX_LENGTH = 1_000_000;
const SYNTAX = "{first} bound {increment ... firstN boundN incrementN}";

function readBound(typed: string): number {
  const refusal = (): StatusError =>
    new StatusError("bad_conversion", `${typed} is not a number from -${MAX_BOUND} to ${MAX_BOUND}.`);
  const value = readInteger(typed, refusal);
  if (Math.abs(value) > MAX_BOUND) throw refusal();
  return value;
}

export const indexSet = command({
  names: ["index_set"],
  summary: "Give a run of whole numbers, for iteration.",
  notes:
    "A run goes from its first number, 1 by default, up or down to its bound. Several runs take three numbers each.",
  use: "both",
  literal: true,
  syntax: SYNTAX,
  args: { numbers: many(text, "", 0) },
  examples: [
    { type: "index_set 10 0 5", shows: "10 5 0" },
    { type: "create part([index_set 3]); files part*", shows: "part3 part2 part1" },
  ],
  async run({ args: { numbers }, process }) {
    if (numbers.length === 0 || (numbers.length > 3 && numbers.length % 3 !== 0)) {
      throw new StatusError("wrong_no_of_args", `\nUsage: index_set ${SYNTAX}`);
    }
    const bounds = numbers.length === 1 ? [1] : [];
    for (const typed of numbers) {
      bounds.push(readBound(typed));
      await process.checkpoint();
    }
    const result = new TextBuilder();
    for (let at = 0; at < bounds.length; at += 3) {
      const [first = 0, last = 0, increment = 1] = bounds.slice(at, at + 3);
      if (increment === 0) throw new StatusError("bad_conversion", `Increment cannot be zero (Argument ${at + 3})`);
      const direction = first <= last ? 1 : -1;
      for (let value = first; (last - value) * direction >= 0; value += direction * Math.abs(increment)) {
        result.add(result.length === 0 ? `${value}` : ` ${value}`);
        if (result.length > MAX_LENGTH)
          throw new StatusError("out_of_bounds", `The result would be longer than ${MAX_LENGTH} characters.`);
        if (process.mustPause) await process.checkpoint();
      }
    }
    return result.text;
  },
});
