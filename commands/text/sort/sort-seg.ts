// The sort_seg and sort_strings commands.
import { startingOver, withWriteAccess } from "../../../library/files/rewriting.ts";
import { applyEqualSource, readSource, splitSourcePath } from "../../../library/files/sources.ts";
import { batched, countLines, lineAt } from "../../../machine/text/lines.ts";
import { Pattern } from "../../../machine/text/pattern.ts";
import { presentBasis, writeText } from "../../../process/io/files.ts";
import { StatusError } from "../../../store/vocabulary/status.ts";
import { type Control, operandPrefix } from "../../framework/controls.ts";
import { command, type Context, type ControlValues, example, quoted } from "../../framework/index.ts";
import { one, pathname, rest } from "../../framework/operands.ts";
import { sourcePathname } from "../../framework/storage-arguments.ts";
import { delimiter, ORDER_CONTROLS, ORDER_NOTES, orderFrom } from "./controls.ts";
import { splitIntoUnits, type Unit } from "./keys.ts";
import { sortUnits } from "./sort.ts";

const output: Control<string | true> = [
  {
    spellings: "-output_file -of -segment -sm",
    valueSyntax: pathname.label,
    kind: pathname,
    help: "Write the result here. It may be an equal name.",
    read: (following) => following.take(pathname),
  },
  { spellings: "-replace -rp", help: "Replace the input without asking.", read: () => true },
];

const CONTROLS = { output, delimiter, ...ORDER_CONTROLS };

export const sortSeg = command({
  names: ["sort_seg", "ss"],
  summary: "Sort the lines, or other units, of a file.",
  notes: `${ORDER_NOTES} The output is written all at once or not at all. If someone changes it meanwhile, the sort starts over or, if you were asked a question, is refused.`,
  args: { path: one(sourcePathname, "The file to sort.") },
  controls: CONTROLS,
  wrongCount: (usage, given) => new StatusError(given === 0 ? "wrong_no_of_args" : "too_many_args", usage),
  examples: [
    { type: "sort_seg poem -replace; print poem -no_header", shows: "blue\ngreen\nred" },
    { type: "sort_seg poem -field 2 1 dsc -output_file =.sorted; contents poem.sorted", shows: "green blue red" },
  ],
  run: (context) => startingOver(context, (context) => sortFile(context, context.args.path, context.controls)),
});

async function sortFile(context: Context, path: string, controls: ControlValues<typeof CONTROLS>): Promise<void> {
  const { gates, process } = context;
  const target = typeof controls.output === "string" ? applyEqualSource(controls.output, path) : path;
  if (splitSourcePath(target).component !== undefined) throw new StatusError("archive_component_modification", target);
  const basis = await presentBasis(gates, target);
  const input = await readSource(gates, path);
  if (input === "") throw new StatusError("zero_length_seg", `Sort input segment is empty (${path}).`);
  if (!controls.output && !(await context.confirm(`Do you want to overwrite segment ${path}?`))) return;

  const ending = controls.delimiter ?? Pattern.literal("\n");
  const { units, end } = await splitIntoUnits(input, ending, controls.block ?? 1, process);
  if (units.length === 0)
    throw new StatusError("no_delimiter", `No sorting delimiters were found in sort input segment (${path}).`);
  if (end < input.length && !(await acceptLeftovers(context, input, end, path, target === path))) return;
  const sorted = await sortUnits(units, orderFrom(controls), process);
  const pieces = [...sorted.map(({ whole }) => whole), input.slice(end)];
  const question = `Do you want to set write access on sort output segment (${target})?`;
  await withWriteAccess(context, target, question, () => writeText(gates, target, batched(pieces), { basis }));
}

async function acceptLeftovers(
  context: Context,
  input: string,
  end: number,
  path: string,
  inPlace: boolean,
): Promise<boolean> {
  const column = end - lineAt(input, end).start + 1;
  const line = await countLines(input.slice(0, end + 1), context.process);
  const fact = `Characters on line ${line}${column > 1 ? ` (character ${column})` : ""} follow final sort delimiter.`;
  if (inPlace) return context.confirm(`${fact}\nDo you still want to sort the segment?`);
  const warning = `Warning: ${fact}\nThese characters will appear at end of sorted results. Sorting continues (${path}).`;
  await context.notice(new StatusError("chars_after_delim", `\n${warning}`).message);
  return true;
}

export const sortStrings = command({
  names: ["sort_strings", "sstr"],
  summary: "Give the arguments in order.",
  notes: ORDER_NOTES,
  use: "both",
  args: { strings: rest("The strings. Control arguments come before them.", 1) },
  controls: { string: operandPrefix("-string -str", "The strings begin here."), ...ORDER_CONTROLS },
  examples: example("sort_strings -integer 10 9 100", "9 10 100"),
  async run({ process, args: { strings }, controls }) {
    const { block = 1 } = controls;
    const blocks = new Map<Unit, string[]>();
    for (let start = 0; start < strings.length; start += block) {
      const members = strings.slice(start, start + block);
      blocks.set({ whole: members.join("\n"), content: members.join("") }, members);
      await process.checkpoint();
    }
    const sorted = await sortUnits([...blocks.keys()], orderFrom(controls), process);
    return quoted(sorted.flatMap((unit) => blocks.get(unit) ?? []));
  },
});
