// Turns a declaration and a body into a built-in procedure segment. Every command has the same shape: read the
// arguments, call the gates, report. A StatusError that a body lets out is reported here, under the command's name.
import { BareError, type Context, contextFor } from "../../library/framework/context.ts";
import type { VaryingPlace } from "../../machine/calling/arguments.ts";
import { commandArguments, giveValue } from "../../process/calls/command-calls.ts";
import { reportError, reportFunctionError } from "../../process/io/command-errors.ts";
import type { BuiltInSegment, Call } from "../../process/library.ts";
import { STANDARD_LIBRARY } from "../../store/vocabulary/pathnames.ts";
import { isStatus, StatusError } from "../../store/vocabulary/status.ts";
import { requote } from "../../store/vocabulary/text.ts";
import type { Control } from "./controls.ts";
import { type Declaration, usageOf } from "./declaration.ts";
import type { Operand } from "./operands.ts";
import { expectationAfter, parseArguments } from "./parse-arguments.ts";

/** Words that an active function returns in quotes, so that they are not scanned again. A command prints them bare. */
export class Quoted {
  readonly words: readonly string[];

  constructor(words: readonly string[]) {
    this.words = words;
  }
}

export function quoted(words: string | readonly string[]): Quoted {
  return new Quoted(typeof words === "string" ? [words] : words);
}

export type Value = string | number | boolean | Quoted | undefined | void;

export type OperandValues<Operands> = {
  [Name in keyof Operands]: Operands[Name] extends Operand<infer Read> ? Read : never;
};
export type ControlValues<Controls> = {
  [Name in keyof Controls]?: Controls[Name] extends Control<infer Read> ? Read : never;
};

export type Invocation<Operands, Controls> = Context & {
  args: OperandValues<Operands>;
  controls: ControlValues<Controls>;
};

export interface Command extends BuiltInSegment {
  readonly declaration: Declaration;
}

export interface Family {
  readonly title: string;
  readonly commands: readonly Command[];
}

export function command<
  Operands extends Record<string, Operand<unknown>> = Record<never, never>,
  Controls extends Record<string, Control<unknown>> = Record<never, never>,
>(
  declaration: Omit<Declaration, "args" | "controls"> & {
    args?: Operands;
    controls?: Controls;
    run(this: void, invocation: Invocation<Operands, Controls>): Value | Promise<Value>;
  },
): Command {
  const { names, use = "command", run } = declaration;

  async function routine(call: Call): Promise<void> {
    const { process } = call;
    let place: VaryingPlace | undefined;
    try {
      const { args, value } = await commandArguments(process, call.argumentList);
      place = value;
      if (use === (place ? "command" : "function")) throw new StatusError(place ? "active_function" : "not_act_fnc");
      const context = contextFor(process, names[0], place !== undefined, usageOf(declaration, place !== undefined));
      const result = await run({ ...context, ...(await parseArguments(declaration, args, context)) } as Invocation<
        Operands,
        Controls
      >);
      if (result === undefined) return;
      const words =
        result instanceof Quoted ? result.words.map((word) => (place ? requote(word) : word)) : [String(result)];
      const text = words.join(" ");
      process.holdings.take(text.length);
      await (place ? giveValue(process, place, text) : context.print(text));
    } catch (error) {
      if (!isStatus(error)) throw error;
      const prefix = error instanceof BareError ? "" : names[0];
      const message = prefix ? `${prefix}: ${error.message}` : error.message;
      if (place) await reportFunctionError(process, names[0], { status: error.status, message });
      else await reportError(process, prefix, error);
    }
  }

  return {
    directory: STANDARD_LIBRARY,
    names,
    entries: new Map(names.map((name) => [name, routine])),
    expects: (typed) => expectationAfter(declaration, typed),
    declaration,
  };
}
