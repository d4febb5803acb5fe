// The entries of iox_ that read and write through a switch.
import { isNull, itsWords } from "../../../machine/calling/pointer.ts";
import { actualSwitch } from "../../../process/io/devices.ts";
import { Attachment } from "../../../process/io/modules.ts";
import type { Device, Switch } from "../../../process/io/switches.ts";
import type { ProcessView } from "../../../process/view.ts";
import { StatusError } from "../../../store/vocabulary/status.ts";
import { CHARACTERS_PER_SEGMENT } from "../../../store/vocabulary/words.ts";
import { code, fixed, ignored, output, pointer, result, text } from "../../framework/parameters.ts";
import { codeOf } from "../../framework/status-codes.ts";
import { addCharacters } from "../../framework/storage.ts";
import { subroutine, variable } from "../../framework/subroutine.ts";
import { controlBlock, switchAt } from "./control-blocks.ts";

/** What Multics assumes of a switch that has no line length. */
const DEFAULT_LINE_LENGTH = 72;
/** Orders that ask a terminal to drop what is waiting. Lines typed ahead are never discarded here. */
const HARMLESS_ORDERS = new Set(["resetread", "resetwrite", "abort", "start"]);

/** The rest of a line that did not fit the caller's buffer. */
const leftOver = new WeakMap<Device, string>();

/** The file that a switch reads, if it reads one. */
function fileOf(target: Switch): Device | undefined {
  const { device } = actualSwitch(target);
  const inner = device instanceof Attachment ? device.opened : device;
  return inner?.readThroughNewline && inner;
}

const sourceOf = (target: Switch): Device => fileOf(target) ?? actualSwitch(target).device;

async function nextCharacters(target: Switch, most: number): Promise<string | undefined> {
  const source = sourceOf(target);
  const line =
    leftOver.get(source) ||
    (source.readThroughNewline ? await source.readThroughNewline() : (await target.readLine())?.concat("\n"));
  leftOver.set(source, line?.slice(Math.max(most, 0)) ?? "");
  return line?.slice(0, Math.max(most, 0));
}

function lineLength(process: ProcessView, target: Switch): { length: number; code: number } {
  const length =
    process.switches.standard.includes(target) && target.attachments.length === 1
      ? process.console.lineLength
      : undefined;
  return { length: length ?? DEFAULT_LINE_LENGTH, code: codeOf(length ? undefined : "no_operation") };
}

const lengthResult = result({ ...fixed(), failed: DEFAULT_LINE_LENGTH });
const buffer = { iocb: pointer, at: pointer, length: fixed(21) };
const reading = { ...buffer, count: output(fixed(21)), code };
export const standardSwitches = ["user_i/o", "user_input", "user_output", "error_output"].map((name) =>
  variable(`iox_$${name.replace("/", "")}`, `The standard switch ${name}.`, "ptr", async (process) =>
    itsWords(await controlBlock(process, process.switches.named(name))),
  ),
);

export const transfers = [
  subroutine(
    "iox_$put_chars",
    "Writes characters to a switch.",
    { ...buffer, code },
    async ({ process, iocb, at, length }) => {
      if (length < 0 || length > CHARACTERS_PER_SEGMENT) throw new StatusError("bad_arg");
      await (await switchAt(process, iocb)).write(await process.memory.readText(at, length));
    },
  ),
  subroutine(
    "iox_$get_line",
    "Reads from a switch through a newline. With long_record, the rest comes at the next call.",
    reading,
    async ({ process, iocb, at, length }) => {
      const line = await nextCharacters(await switchAt(process, iocb), length);
      if (line === undefined) throw new StatusError("end_of_info");
      await process.memory.writeText(at, line);
      return {
        count: line.length,
        code: codeOf(line.endsWith("\n") ? undefined : line.length < length ? "short_record" : "long_record"),
      };
    },
  ),
  subroutine(
    "iox_$get_chars",
    "Reads characters: from a file as many as are asked for, otherwise a line at most.",
    reading,
    async ({ process, iocb, at, length }) => {
      const target = await switchAt(process, iocb);
      let count = 0;
      do {
        const piece = await nextCharacters(target, length - count);
        if (piece === undefined) return { count, code: codeOf(count === 0 ? "end_of_info" : "short_record") };
        await process.memory.writeText(addCharacters(at, count), piece);
        await process.checkpoint();
        count += piece.length;
      } while (count < length && fileOf(target));
      return { count };
    },
  ),
  subroutine(
    "iox_$position",
    "Rewinds an input file (type -1), or passes over lines (type 0).",
    { iocb: pointer, type: fixed(), count: fixed(21), code },
    async ({ process, iocb, type, count }) => {
      const target = actualSwitch(await switchAt(process, iocb));
      if (type === -1 && target.device instanceof Attachment && target.device.mode === "stream_input")
        return target.device.open("stream_input");
      if (type !== 0 || count < 0) throw new StatusError("no_operation");
      for (let left = count; left > 0; left--) {
        if ((await nextCharacters(target, Infinity)) === undefined) throw new StatusError("end_of_info");
        await process.checkpoint();
      }
    },
  ),
  subroutine(
    "iox_$control",
    "Accepts resetread, resetwrite, abort and start. Other orders get no_operation.",
    { iocb: pointer, order: text, info: ignored("ptr"), code },
    async ({ process, iocb, order }) => {
      const target = await switchAt(process, iocb);
      if (!HARMLESS_ORDERS.has(order)) throw new StatusError("no_operation");
      if (order === "resetread") leftOver.delete(sourceOf(target));
    },
  ),
  subroutine(
    "iox_$modes",
    "Gives a terminal's line length as `ll80.`. Modes cannot be changed.",
    { iocb: pointer, wanted: text, old: output(text), code },
    async ({ process, iocb, wanted }) => {
      const { length, code: status } = lineLength(process, await switchAt(process, iocb));
      return { old: status ? "" : `ll${length}.`, code: status || codeOf(wanted === "" ? undefined : "bad_mode") };
    },
  ),
  subroutine(
    "get_line_length_$switch",
    "Gives the line length of a switch; null means user_output.",
    { iocb: pointer, code, length: lengthResult },
    async ({ process, iocb }) =>
      lineLength(process, isNull(iocb) ? process.switches.userOutput : await switchAt(process, iocb)),
  ),
  subroutine(
    "get_line_length_$stream",
    "Gives the line length of the switch of a name; an empty name means user_output.",
    { name: text, code, length: lengthResult },
    ({ process, name }) => lineLength(process, process.switches.named(name || "user_output")),
  ),
];
