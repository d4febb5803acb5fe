// The ioa_ formatter applied to a raw argument list.
import { formatPointer, type Pointer } from "../../machine/calling/pointer.ts";
import { isArithmetic } from "../../machine/numbers/data-type.ts";
import { decimalDigits } from "../../machine/numbers/exact.ts";
import type { ProcessView } from "../../process/view.ts";
import { StatusError } from "../../store/vocabulary/status.ts";
import { unsigned } from "../../store/vocabulary/words.ts";
import type { FormatArguments, FormatValue } from "../formatting/format-arguments.ts";
import { format } from "../formatting/format.ts";
import type { Arguments, Elements, Operand } from "../framework/arguments.ts";
import { rawText, type Rest } from "../framework/parameters.ts";
import { addCharacters, readPackedPointer, readPointer, readWord } from "../framework/storage.ts";
import { readValue } from "../framework/values.ts";

/** Each one's descriptor is read before anything is printed. */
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

export async function formatWith(control: string, values: Rest): Promise<string> {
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
