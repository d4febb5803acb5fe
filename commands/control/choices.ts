// Choosing between lines and between values.
import { evaluateActiveString, executeLine } from "../../shell/language/command-processor.ts";
import { fail } from "../../store/vocabulary/status.ts";
import { requote } from "../../store/vocabulary/text.ts";
import { described } from "../framework/controls.ts";
import { command, example, quoted, usageBelow } from "../framework/index.ts";
import { many, one, optional, text } from "../framework/operands.ts";

export const ifCommand = command({
  names: ["if"],
  summary: "Run one command line or another, as a test is true or false.",
  notes:
    "Each line must be one argument, so quote it. Quotes also keep its active strings from being evaluated too soon. " +
    "As an active function it gives the chosen string.",
  use: "both",
  literal: true,
  syntax: "key -then {command1} {-else command2}",
  args: { key: many(text, "true or false, usually from an active string.", 0) },
  controls: {
    inOrder: described([
      ["-not", "Before the key: reverse it."],
      ["-then", "The line for true.", "LINE"],
      ["-else", "The line for false.", "LINE"],
    ]),
  },
  examples: example('if [equal a b] -then "string same" -else "string different"', "different"),
  async run({ process, args: { key: words }, asFunction, usage }) {
    let reversed = words[0] === "-not";
    const [typed = "", then, ...branches] = words.slice(reversed ? 1 : 0);
    const elseAt = branches.indexOf("-else");
    const isWellFormed = elseAt < 0 ? branches.length <= 1 : elseAt <= 1 && branches.length === elseAt + 2;
    if (then !== "-then" || !isWellFormed || branches.includes("-then")) fail("wrong_no_of_args", usage);
    reversed ||= typed.startsWith("^");
    const test = typed.replace(/^\^/, "").trim();
    if (test !== "true" && test !== "false") fail("bad_arg", `Unknown keyword ${requote(typed)}.`);
    const [forTrue = "", forFalse = ""] = [elseAt === 0 ? "" : branches[0], elseAt < 0 ? "" : branches[elseAt + 1]];
    const chosen = (test === "true") !== reversed ? forTrue : forFalse;
    if (asFunction) return chosen;
    await executeLine(process, chosen);
    return undefined;
  },
});

export const defaultCommand = command({
  names: ["default"],
  summary: "Give the second string, or the first if the second is missing or empty.",
  use: "both",
  literal: true,
  syntax: "<arg1> {<optional_arg2>}",
  args: { arg1: one(text, "The string to fall back on."), optional_arg2: optional(text, "The string to prefer.") },
  wrongCount: usageBelow("wrong_no_of_args"),
  examples: example('do "string [default world &r1]"', "world"),
  run: ({ args }) => args.optional_arg2 || args.arg1,
});

export const select = command({
  names: ["select"],
  summary: "Give those arguments that pass a test.",
  use: "both",
  literal: true,
  args: {
    test_string: one(text, "An active string without its brackets. Each argument in turn is added to its end."),
    args: many(text, "The strings to test.", 0),
  },
  examples: example('select "nless 2" 1 2 3 4', "3 4"),
  async run({ process, args: { test_string: test, args } }) {
    const selected: string[] = [];
    for (const [index, each] of args.entries()) {
      const verdict = await evaluateActiveString(process, `${test} ${requote(each)}`, "full");
      if (verdict === "true") selected.push(each);
      else if (verdict !== "false") {
        const which = `argument ${index + 2} (${requote(each)})`;
        fail("bad_arg", `Test result for ${which} is neither "true" nor "false". ${requote(verdict)}`);
      }
    }
    return quoted(selected);
  },
});
