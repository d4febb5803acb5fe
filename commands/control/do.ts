// do, and the two commands that each have half of it: execute_string always runs, substitute_arguments never does.
import { ANY_OTHER, isInformative } from "../../process/conditions/conditions.ts";
import { ringLocal } from "../../process/execution/process-local.ts";
import { uniqueName } from "../../process/memory/process-directory.ts";
import type { Condition } from "../../process/stack/activation.ts";
import type { ProcessView } from "../../process/view.ts";
import { evaluateActiveString, executeLine } from "../../shell/language/command-processor.ts";
import { escalated } from "../../shell/language/limits.ts";
import { type Quoting, Substitution } from "../../shell/language/substitution.ts";
import { describeCondition } from "../../shell/listener.ts";
import { fail, isStatus, StatusError } from "../../store/vocabulary/status.ts";
import { matchAt, requote } from "../../store/vocabulary/text.ts";
import { choice, flag, operandPrefix, option, toggle } from "../framework/controls.ts";
import { BareError, command, type Context, example } from "../framework/index.ts";
import { rest, text } from "../framework/operands.ts";
import { type Verdict, withHandler } from "./conditions.ts";

const ARGUMENT = /&([qr]?)(f?)(?:(\d)|\(\s*(\d+)\s*\)|(?<=f)&n)/y;
const OTHER = /&(?:&|n|!|control_string)/y;
const FAULTY = /&(?:c[^]{0,13}|[qr]?f?(?:(\()[^)]{0,64}(\))?|((?<=[qrf])&[^]?|[^])?))/y;

function faultAt(control: string, at: number): string {
  const [faulty = "&", opened, closed, last] = matchAt(FAULTY, control, at) ?? [];
  const construct = `substitution construct ${requote(faulty)}`;
  if (faulty.startsWith("&c")) return `${requote(faulty)} is not a valid substitution construct.`;
  if (closed) return `The parenthesized part of ${construct} must be an unsigned integer.`;
  if (opened) return `There is no ")" terminating ${construct}.`;
  if (last) return `An invalid character terminates ${construct}.`;
  return `Substitution construct ${requote(faulty)} is incomplete at the end of the control string.`;
}

/** Puts arguments into the control string of do, execute_string or substitute_arguments. */
async function expandControlString(process: ProcessView, control: string, args: readonly string[]): Promise<string> {
  const result = new Substitution();
  let unique: string | undefined;
  let at = 0;
  for (let ampersand; (ampersand = control.indexOf("&", at)) >= 0;) {
    await process.checkpoint();
    result.add(control.slice(at, ampersand));
    const match = matchAt(ARGUMENT, control, ampersand) ?? matchAt(OTHER, control, ampersand);
    if (!match) fail("bad_arg", faultAt(control, ampersand));
    const [construct, quoting, from, digit, digits] = match;
    at = ampersand + construct.length;
    const number = Number(digit ?? digits ?? args.length);
    if (construct === "&&") result.add("&");
    else if (construct === "&n") result.add(String(args.length));
    else if (construct === "&!") result.add((unique ??= uniqueName()));
    else if (construct === "&control_string") result.addArgument(control, "q");
    else if (from) result.addArguments(args.slice(Math.max(0, number - 1)), quoting as Quoting);
    else result.addArguments(number === 0 ? [control] : args.slice(number - 1, number), quoting as Quoting);
  }
  result.add(control.slice(at));
  return result.text;
}

interface Modes {
  long?: boolean;
  go?: boolean;
  inhibit?: boolean;
}

/** What each command has been told to remember, by its name. */
const lastingModes = ringLocal(() => new Map<string, Modes>());

const args = { control_string: rest("The text to expand, followed by the arguments to put into it.") };
const syntax = "{-control_args} {control_string {args}}";
const expanding = {
  long: toggle("-long -lg", "-brief -bf", "Print the expanded string on error_output", "off"),
  explicit: operandPrefix("-control_string -cs", "Give a control string that begins with a minus sign."),
};
const executing = {
  ...expanding,
  go: toggle("-go", "-nogo -no_go", "Run the expanded string", "on"),
  inhibit: flag("-inhibit_error -ihe -absentee -abs", "Abandon the string, where an error would start a new level.", [
    "-no_inhibit_error -nihe -interactive -ia",
    "Let errors take their course. This is the default.",
  ]),
};
const notes =
  "&1 to &9, and &(N) for any N, stand for one argument; &fN for those from N on; &f&n for the last; &n for their " +
  "number. After the ampersand, q doubles the quotes in an argument and r also puts it in quotes, as in &r1 and &rf2. " +
  "&0 is the control string, &! a unique name, and && an ampersand.\n\n" +
  "Control arguments given without a control string stay in force for the rest of the process.";

async function expand(context: Context, [control = "", ...given]: string[], long = false): Promise<string> {
  const { process, name, asFunction } = context;
  const expansion = await expandControlString(process, control, given).catch((error: unknown) => {
    throw escalated(process, error);
  });
  const label = asFunction ? `[${name}]` : name;
  if (long) await process.switches.errorOutput.write(`${label}: (${expansion.length}) ${requote(expansion)}\n`);
  return expansion;
}

/** The modes for this call. Without a control string they are remembered instead, and the result is undefined. */
function modesFor({ process, name, asFunction }: Context, operands: string[], given: Modes): Modes | undefined {
  const modes = { ...lastingModes(process).get(name), ...given };
  if (operands.length > 0) return modes;
  if (asFunction) throw new BareError(`Usage: [${name} control_string {args}]`);
  if (Object.keys(given).length === 0) throw new BareError(`Usage: ${name} ${syntax}`);
  lastingModes(process).set(name, modes);
  return undefined;
}

/** The user's own interruptions, and conditions that stop nothing, are not errors to inhibit. */
function isError(condition: Condition): boolean {
  return !isInformative(condition) && condition.name !== "quit" && condition.name !== "program_interrupt";
}

async function execute(context: Context, operands: string[], { long, go = true, inhibit }: Modes): Promise<void> {
  const { process } = context;
  const line = await expand(context, operands, long);
  if (!go) return;
  if (!inhibit) {
    await executeLine(process, line);
    return;
  }
  const decide = async (condition: Condition): Promise<Verdict> => {
    if (!isError(condition)) return "continue";
    process.errorReported = true;
    await condition.announce?.();
    await process.switches.errorOutput.write(describeCondition(condition));
    return "abandon";
  };
  await withHandler(process, [ANY_OTHER], decide, () => executeLine(process, line));
}

export const doCommand = command({
  names: ["do"],
  summary: "Put arguments into a command line, and run it.",
  notes: `As an active function it gives the expanded string, and runs nothing.\n\n${notes}`,
  use: "both",
  literal: "function",
  syntax,
  args,
  controls: executing,
  examples: example('do "string &1.pl1 &1.list" (a b)', "a.pl1 a.list\nb.pl1 b.list"),
  async run({ args: { control_string: operands }, controls, ...context }) {
    const modes = modesFor(context, operands, controls);
    if (!modes) return undefined;
    return context.asFunction ? expand(context, operands, modes.long) : execute(context, operands, modes);
  },
});

export const substituteArguments = command({
  names: ["substitute_arguments", "substitute_args", "sbag"],
  summary: "Put arguments into a string, and give the result.",
  notes,
  use: "both",
  literal: "function",
  syntax,
  args,
  controls: expanding,
  examples: example('substitute_arguments "&2 before &1" egg hen', "hen before egg"),
  run({ args: { control_string: operands }, controls, ...context }) {
    const modes = modesFor(context, operands, controls);
    return modes && expand(context, operands, modes.long);
  },
});

export const executeString = command({
  names: ["execute_string", "exs"],
  summary: "Put arguments into a command line or an active string, and run it.",
  notes: `As an active function it gives the value of the expanded string.\n\n${notes}`,
  use: "both",
  syntax,
  args,
  controls: {
    ...executing,
    errorValue: option("-error_value -erv", text, "As a function: a control string to expand if there is an error."),
    rescan: choice({
      none: ["-no_rescan -nrsc", "As a function: take the value as ||[ ] does. This is the default."],
      tokens: ["-rescan_tokens -rsct", "As a function: take the value as |[ ] does."],
      full: ["-rescan -rsc", "As a function: take the value as [ ] does."],
    }),
  },
  examples: example('string [execute_string "substitute_arguments <&&1> &1" x]', "<x>"),
  async run({ args: { control_string: operands }, controls: { errorValue, rescan, ...given }, ...context }) {
    const { process, asFunction } = context;
    if (!asFunction && (errorValue !== undefined || rescan))
      throw new StatusError("badopt", "-error_value and the rescan controls are for the active function.");
    const modes = modesFor(context, operands, given);
    if (!modes) return undefined;
    if (!asFunction) return execute(context, operands, modes);
    if (given.inhibit && errorValue === undefined)
      throw new StatusError("inconsistent", "-inhibit_error without -error_value");

    const expansion = await expand(context, operands, modes.long);
    const evaluate = (): Promise<string> => evaluateActiveString(process, expansion, rescan);
    if (errorValue === undefined) return evaluate();
    const value = await withHandler(
      process,
      [modes.inhibit ? ANY_OTHER : "active_function_error"],
      (condition) => Promise.resolve(isError(condition) ? "abandon" : "continue"),
      evaluate,
    ).catch((error: unknown) => {
      if (!isStatus(error)) throw error;
    });
    return value ?? expand(context, [errorValue, ...operands.slice(1)], modes.long);
  },
});
