// index_set: runs of whole numbers, for iteration.
import { readInteger } from "../../machine/numbers/typed-numbers.ts";
import { StatusError } from "../../store/vocabulary/status.ts";
import { TextBuilder } from "../../store/vocabulary/text.ts";
import { command, many, text } from "../framework/index.ts";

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
