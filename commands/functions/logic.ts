// Comparisons and truth values.
import type { Exact } from "../../machine/numbers/exact.ts";
import { readNumber } from "../../machine/numbers/typed-numbers.ts";
import { compareText } from "../../machine/text/sorting.ts";
import { fail, WordedError } from "../../store/vocabulary/status.ts";
import { type SmallFunction, smallFunctions } from "./small-functions.ts";

/** As PL/I compares strings: the shorter is padded with blanks. */
function compareStrings(one: string, other: string): number {
  return compareText(one.padEnd(other.length), other.padEnd(one.length));
}

function compareNumbers(one: string, other: string): number {
  const read = (typed: string): Exact =>
    readNumber(typed, () => new WordedError("bad_conversion", `Invalid number ${typed}`));
  return read(one).comparedTo(read(other));
}

/** A function that is true when comparing its two operands gives `order`. */
function comparison(
  names: string,
  operand: "string" | "num",
  order: -1 | 0 | 1,
  claim: string,
  example: SmallFunction["example"],
): SmallFunction {
  const compare = operand === "num" ? compareNumbers : compareStrings;
  const value = ([one = "", other = ""]: string[]): boolean => compare(one, other) === order;
  return { names, takes: `${operand}1 ${operand}2`, summary: `Say whether ${claim}.`, example, value };
}

function truth(typed: string): boolean {
  if (compareStrings(typed, "true") === 0) return true;
  if (compareStrings(typed, "false") === 0) return false;
  fail("bad_arg", `Must be true or false, not "${typed}"`);
}

export const logic = smallFunctions({}, [
  comparison("equal", "string", 0, "two strings are the same, apart from trailing blanks", ["1 1.0", "false"]),
  comparison("less", "string", -1, "one string comes before another in character order", ["10 9", "true"]),
  comparison("greater", "string", 1, "one string comes after another in character order", ["b abc", "true"]),
  comparison("nequal", "num", 0, "two numbers are equal", ["1 1.0", "true"]),
  comparison("nless", "num", -1, "one number is less than another", ["10 9", "false"]),
  comparison("ngreater", "num", 1, "one number is greater than another", ["10 9", "true"]),
  {
    names: "and",
    takes: "{true_false_args...}",
    summary: "Say whether all the arguments are true.",
    example: ["true false", "false"],
    value: (args) => !args.map(truth).includes(false),
  },
  {
    names: "or",
    takes: "{true_false_args...}",
    summary: "Say whether any argument is true.",
    example: ["true false", "true"],
    value: (args) => args.map(truth).includes(true),
  },
  {
    names: "not",
    takes: "true_or_false",
    summary: "Turn true into false, and false into true.",
    example: ["false", "true"],
    value: ([typed = ""]) => !truth(typed),
  },
]);
