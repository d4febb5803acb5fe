// A short way to declare the many small functions, so that each family of them reads as a table.
import type { StatusError } from "../../store/vocabulary/status.ts";
import { type Command, command, type Context, type Example, type Value } from "../framework/index.ts";
import { many, text } from "../framework/operands.ts";

export interface SmallFunction {
  /** The names, the long one first. */
  names: string;
  /** As in the usage line: `{x}` is optional, and a final `...` repeats. */
  takes: string;
  summary: string;
  /** The arguments that are typed after the name and what that prints, or else a whole example. */
  example: [args: string, shows: string] | Example;
  value(this: void, args: string[], context: Context): Value | Promise<Value>;
}

interface Shared {
  notes?: string;
  wrongCount?: (usage: string) => StatusError;
}

export function smallFunctions({ notes, wrongCount }: Shared, table: SmallFunction[]): Command[] {
  return table.map(({ names, takes, summary, example, value }) => {
    const [name = "", ...shortNames] = names.split(" ");
    const words = takes.split(" ").filter(Boolean);
    const least = words.filter((word) => !word.startsWith("{")).length;
    const most = takes.includes("...") ? Infinity : words.length;
    return command({
      names: [name, ...shortNames],
      summary,
      notes,
      use: "both",
      literal: true,
      syntax: takes.replace("...", ""),
      args: { operands: many(text, "", least, most) },
      wrongCount,
      examples: [Array.isArray(example) ? { type: `${name} ${example[0]}`, shows: example[1] } : example],
      run: (context) => value(context.args.operands, context),
    });
  });
}
