// The formatting of ioa_, at command level.
import { format } from "../../library/formatting/format.ts";
import { command, example, quoted } from "../framework/index.ts";
import { many, one, text } from "../framework/operands.ts";

const declaration = {
  notes:
    "In the control string, ^a takes a string, ^d, ^f, ^e and ^o a number, and ^[yes^;no^] a truth value or an index. " +
    "^( ^) repeats, ^s skips an argument, ^/ is a newline, ^- a tab, ^x a blank, ^t a column and ^^ a caret. " +
    "A number after the caret is a width or a count.",
  use: "both",
  literal: true,
  args: { control_string: one(text, "An ioa_ control string."), args: many(text, "What it formats.", 0) },
} as const;

export const formatLine = command({
  ...declaration,
  names: ["format_line", "fl"],
  summary: "Format arguments by an ioa_ control string.",
  examples: example('format_line "^a has ^d page^[^;s^]" memo 2 2', "memo has 2 pages"),
  run: async ({ process, args }) => quoted(await format(args.control_string, args.args, () => process.checkpoint())),
});

export const formatLineNnl = command({
  ...declaration,
  names: ["format_line_nnl", "flnnl"],
  summary: "Format arguments by an ioa_ control string, without ending the line.",
  examples: example('format_line_nnl "^a, " one; string two', "one, two"),
  async run({ process, args, asFunction, write }) {
    const line = await format(args.control_string, args.args, () => process.checkpoint());
    return asFunction ? quoted(line) : write(line);
  },
});
