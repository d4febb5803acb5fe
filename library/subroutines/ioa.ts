// ioa_: formatted output, to a switch or into a string. The formatter takes its values from a raw argument list.
import { formatPointer, type Pointer } from "../../machine/calling/pointer.ts";
import { charValue } from "../../machine/numbers/conversion.ts";
import { isArithmetic } from "../../machine/numbers/data-type.ts";
import { decimalDigits } from "../../machine/numbers/exact.ts";
import type { ProcessView } from "../../process/view.ts";
import { StatusError } from "../../store/vocabulary/status.ts";
import { unsigned } from "../../store/vocabulary/words.ts";
import type { FormatArguments, FormatValue } from "../formatting/format-arguments.ts";
import { format } from "../formatting/format.ts";
import { Arguments, type Elements, type Operand } from "../framework/arguments.ts";
import { fixed, flag, operand, output, pointer, rawText, type Rest, rest, text } from "../framework/parameters.ts";
import { addCharacters, readPackedPointer, readPointer, readWord } from "../framework/storage.ts";
import { subroutine } from "../framework/subroutine.ts";
import { assignValue, readValue } from "../framework/values.ts";
import { switchAt } from "./io/control-blocks.ts";

const ENDINGS = [
  { ending: "\n", suffix: "", how: "and ends the line" },
  { ending: "", suffix: "_nnl", how: "without ending the line" },
];

export const writers = ENDINGS.flatMap(({ ending, suffix, how }) => [
  subroutine(
    suffix ? "ioa_$nnl" : "ioa_",
    `Formats onto user_output ${how}.`,
    { control: rest },
    async ({ process, control }) => process.switches.userOutput.write((await formatRest(control)) + ending),
  ),
  subroutine(
    `ioa_$ioa_switch${suffix}`,
    `Formats onto a switch ${how}.`,
    { iocb: pointer, control: rest },
    async ({ process, iocb, control }) => (await switchAt(process, iocb)).write((await formatRest(control)) + ending),
  ),
  subroutine(
    `ioa_$ioa_stream${suffix}`,
    `Formats onto the switch of that name ${how}.`,
    { name: text, control: rest },
    async ({ process, name, control }) => process.switches.named(name).write((await formatRest(control)) + ending),
  ),
]);

/** Gives the length stored. Text that does not fit is cut, but keeps its newline. */
async function store(
  process: ProcessView,
  target: Operand,
  line: string,
  pad: boolean,
  newline: boolean,
): Promise<number> {
  const room = target.type.kind === "char" ? target.type.length : 0;
  const kept = (newline ? `${line.slice(0, Math.max(room - 1, 0))}\n` : line).slice(0, room);
  const unpadded = !pad && target.type.kind === "char" && !target.type.varying;
  await (unpadded ? process.memory.writeText(target.at, kept) : assignValue(process, target, charValue(kept)));
  return kept.length;
}

export const stringMakers = [
  { entry: "rs", pad: true, newline: true },
  { entry: "rsnnl", pad: true, newline: false },
  { entry: "rsnp", pad: false, newline: true },
  { entry: "rsnpnnl", pad: false, newline: false },
].map(({ entry, pad, newline }) =>
  subroutine(
    `ioa_$${entry}`,
    `Formats into a string, ${newline ? "with" : "without"} a newline, and ${pad ? "pads it" : "leaves the rest of it alone"}.`,
    { control: rawText, string: operand, length: output(fixed(21)), values: rest },
    async ({ process, control, string, values }) => ({
      length: await store(process, string, await formatWith(control, values), pad, newline),
    }),
  ),
);

const generalTail = { first: fixed(), string: operand, length: output(fixed(21)), pad: flag, newline: flag };

export const generalForms = [
  subroutine(
    "ioa_$general_rs",
    "Formats into a string, taking the control string and its values from another argument list.",
    { list: pointer, control: fixed(), ...generalTail },
    async ({ process, list, control, first, string, pad, newline }) => {
      const line = await formatList(await Arguments.open(process, list), control - 1, first - 1);
      return { length: await store(process, string, line, pad, newline) };
    },
  ),
  subroutine(
    "ioa_$general_rs_control_string",
    "Formats into a string, taking the values from another argument list.",
    { list: pointer, control: rawText, ...generalTail },
    async ({ process, list, control, first, string, pad, newline }) => {
      const line = await formatWith(control, { args: await Arguments.open(process, list), first: first - 1 });
      return { length: await store(process, string, line, pad, newline) };
    },
  ),
];

/** The descriptor of every argument is read before anything is printed, so their number needs a limit. */
const MAX_FORMAT_ARGUMENTS = 1024;

async function pointerIn(process: ProcessView, { at, type }: Operand): Promise<Pointer | undefined> {
  if (type.kind === "pointer" && type.packed) return readPackedPointer(process, at);
  return ["pointer", "label", "entry"].includes(type.kind) ? readPointer(process, at) : undefined;
}

async function formatValueOf(process: ProcessView, operand: Operand): Promise<FormatValue> {
  const { type } = operand;
  if (!isArithmetic(type) && type.kind !== "char" && type.kind !== "bit") {
    const pointer = await pointerIn(process, operand);
    return pointer ? { kind: "pointer", text: formatPointer(pointer) } : { kind: "other" };
  }
  const value = await readValue(process, operand);
  if (value.kind !== "number") return value.kind === "char" ? value.text : { kind: "bits", bits: value.text };
  const { kind, base, precision, scale } = value.type;
  const digits = base === 2 ? decimalDigits(precision) : precision;
  return { kind: "number", value: value.value, digits, integer: kind === "fixed" && scale === 0 };
}

async function formatArguments({ args, first }: Rest): Promise<FormatArguments> {
  const { process } = args;
  if (args.count - first > MAX_FORMAT_ARGUMENTS) throw new StatusError("too_many_args");
  const groups: Elements[] = [];
  for (let index = first; index < args.count; index++) groups.push(await args.elements(index));

  function operandAt(index: number): Operand {
    for (const group of groups) {
      if (index < group.count) return group.operand(index);
      index -= group.count;
    }
    throw new Error("The formatter asked for an argument that it does not have.");
  }

  return {
    count: groups.reduce((sum, { count }) => sum + count, 0),
    async value(index) {
      await process.checkpoint();
      return formatValueOf(process, operandAt(index));
    },
    word: async (index) => unsigned(await readWord(process, operandAt(index).at)),
    async counted(index) {
      const at = await pointerIn(process, operandAt(index));
      return at && process.memory.readText(addCharacters(at, 1), (await process.memory.readText(at, 1)).charCodeAt(0));
    },
  };
}

async function formatWith(control: string, values: Rest): Promise<string> {
  const { process } = values.args;
  const text = await format(control, await formatArguments(values), () => process.checkpoint());
  process.holdings.take(text.length);
  return text;
}

/** Expands the control string that is argument `control`. If there is none, the text is empty. */
export async function formatList(args: Arguments, control: number, first = control + 1): Promise<string> {
  return control < args.count ? formatWith(await rawText.read(args, control), { args, first }) : "";
}

export function formatRest({ args, first }: Rest): Promise<string> {
  return formatList(args, first);
}
