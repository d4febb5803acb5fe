// ioa_: formatted output, to a switch or into a string.
import { charValue } from "../../machine/numbers/conversion.ts";
import type { ProcessView } from "../../process/view.ts";
import {
  Arguments,
  fixed,
  flag,
  type Operand,
  operand,
  output,
  pointer,
  rawText,
  rest,
  subroutine,
  text,
} from "../framework/index.ts";
import { assignValue } from "../framework/values.ts";
import { formatList, formatRest, formatWith } from "./formatted.ts";
import { switchAt } from "./io/control-blocks.ts";
import { switchNamed } from "./io/ring-switches.ts";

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
    async ({ process, name, control }) => switchNamed(process, name).write((await formatRest(control)) + ending),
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
