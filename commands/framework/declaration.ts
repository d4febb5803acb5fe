// A command's declaration, from which its parser, usage message, completion and help page are all made.
import { type Status, StatusError, WordedError } from "../../store/vocabulary/status.ts";
import type { Control } from "./controls.ts";
import type { Operand } from "./operands.ts";

/**
 * An example in a help page. Alice.Demo types it in her home, which holds the segments memo and poem and the directory
 * notes. A test runs every example. If the command prints nothing, the example goes on to one that shows its effect.
 */
export interface Example {
  /** The lines that are typed. */
  readonly type: string;
  /** All that they print. `...` stands for what varies, such as a time, or alone on a line for lines left out. */
  readonly shows: string;
  /** At a terminal, ready messages are shown too. With "screen", `shows` is the whole screen, 78 columns wide. */
  readonly needs?: "terminal" | "screen" | "administrator";
}

/** The `examples` of a command that has just one. */
export function example(type: string, shows: string, needs?: Example["needs"]): [Example] {
  return [{ type, shows, needs }];
}

export interface Declaration {
  /** The long name first. */
  readonly names: readonly [string, ...string[]];
  /** One sentence. */
  readonly summary: string;
  /** Paragraphs for the help page. */
  readonly notes?: string;
  /** By default it is only a command. A function's value is printed when it is used as a command. */
  readonly use?: "command" | "function" | "both";
  readonly args?: Readonly<Record<string, Operand<unknown>>>;
  readonly controls?: Readonly<Record<string, Control<unknown>>>;
  /** No argument is a control argument, whatever it begins with: always, or in a call as an active function. */
  readonly literal?: boolean | "function";
  /** Replaces the arguments in the usage line, where their declaration cannot say it all. */
  readonly syntax?: string;
  /** The error for too few or too many operands, where Multics' is not the bare usage line. */
  readonly wrongCount?: (usage: string, given: number) => StatusError;
  readonly examples: readonly [Example, ...Example[]];
}

/** What sets one command apart from others that share its arguments and its body. */
export type Description = Pick<Declaration, "names" | "summary" | "notes" | "examples">;

export function usageOf(declaration: Declaration, asFunction: boolean): string {
  return `Usage: ${asFunction ? `[${syntaxOf(declaration)}]` : syntaxOf(declaration)}`;
}

export function syntaxOf({ names, args = {}, controls, syntax }: Declaration): string {
  const operands = Object.entries(args);
  const parts = operands.map(([name, operand]) => operand.syntax(name));
  if (controls) parts.splice(operands.at(-1)?.[1].takesRest ? -1 : parts.length, 0, "{-control_args}");
  return [names[0], syntax ?? parts.join(" ")].filter(Boolean).join(" ");
}

// The usual ways in which Multics refuses too few or too many operands, for a declaration's `wrongCount`.

/** The usage line, after the command's name. */
export function usageError(usage: string): StatusError {
  return new WordedError("wrong_no_of_args", usage);
}

/** The message of `status`, with the usage line below it. */
export function usageBelow(status: Status): (usage: string) => StatusError {
  return (usage) => new StatusError(status, `\n${usage}`);
}

/** For a command of one operand: says whether that is missing or there are more, with the usage line below. */
export function missingOrSurplus(usage: string, given: number): StatusError {
  return new StatusError(given === 0 ? "noarg" : "too_many_args", `\n${usage}`);
}
