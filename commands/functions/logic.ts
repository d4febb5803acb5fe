// Comparisons and truth values.
import type { Exact } from "../../machine/numbers/exact.ts";
import { readNumber } from "../../machine/numbers/typed-numbers.ts";
import { compareText } from "../../machine/text/sorting.ts";
import { WordedError } from "../../store/vocabulary/status.ts";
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

function is(compare: (one: string, other: string) => number, order: number): SmallFunction["value"] {
  return ([one = "", other = ""]) => compare(one, other) === order;
}

function truth(typed: string): boolean {
  if (compareStrings(typed, "true") === 0) return true;
  if (compareStrings(typed, "false") === 0) return false;
  throw new WordedError("bad_arg", `Must be true or false, not "${typed}"`);
}

const STRINGS = "string1 string2";
const NUMBERS = "num1 num2";

export const logic = smallFunctions({}, [
  {
    names: "equal",
    takes: STRINGS,
    summary: "Say whether two strings are the same, apart from trailing blanks.",
    example: ["1 1.0", "false"],
    value: is(compareStrings, 0),
  },
  {
    names: "less",
    takes: STRINGS,
    summary: "Say whether one string comes before another in character order.",
    example: ["10 9", "true"],
    value: is(compareStrings, -1),
  },
  {
    names: "greater",
    takes: STRINGS,
    summary: "Say whether one string comes after another in character order.",
    example: ["b abc", "true"],
    value: is(compareStrings, 1),
  },
  {
    names: "nequal",
    takes: NUMBERS,
    summary: "Say whether two numbers are equal.",
    example: ["1 1.0", "true"],
    value: is(compareNumbers, 0),
  },
  {
    names: "nless",
    takes: NUMBERS,
    summary: "Say whether one number is less than another.",
    example: ["10 9", "false"],
    value: is(compareNumbers, -1),
  },
  {
    names: "ngreater",
    takes: NUMBERS,
    summary: "Say whether one number is greater than another.",
    example: ["10 9", "true"],
    value: is(compareNumbers, 1),
  },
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
