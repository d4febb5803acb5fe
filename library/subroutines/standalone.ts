// The part of ssu_ that ordinary commands use: a "standalone invocation", which reads a command's arguments, reports
// its errors and holds its scratch storage. Interactive subsystems are not provided.
import { formatPointer, isNull, NULL_POINTER, type Pointer } from "../../machine/calling/pointer.ts";
import { ringLocal } from "../../process/execution/process-local.ts";
import type { ProcessView } from "../../process/view.ts";
import { StatusError } from "../../store/vocabulary/status.ts";
import { Arguments } from "../framework/arguments.ts";
import { allocateWords, AreaFlag, free, newAreaSegment } from "../framework/heap.ts";
import {
  anyInteger,
  characters,
  code,
  type EntryValue,
  entryValue,
  fixed,
  flag,
  ignored,
  type Input,
  optional,
  output,
  pointer,
  rest,
  result,
  shortName,
  varying,
} from "../framework/parameters.ts";
import { codeOf } from "../framework/status-codes.ts";
import { subroutine, type SubroutineContext, variable } from "../framework/subroutine.ts";
import { argumentAt, callersList, valuePlace } from "./command-arguments.ts";
import { activeString, evaluate, runLine } from "./control.ts";
import { report } from "./errors.ts";
import { formatRest } from "./ioa.ts";
import { newScratchSegment, releaseArea, releaseScratchSegment } from "./scratch.ts";

/** An invocation that its program never destroys stays, so their number needs a limit. */
const MAX_INVOCATIONS = 256;

interface Invocation {
  name: string;
  args: Arguments;
  value: { value: Pointer; room: number } | undefined;
  abort: EntryValue;
  /** Scratch segments and areas by segment number, each with the way to give it back. */
  held: Map<number, () => Promise<void>>;
}

const invocations = ringLocal(() => new Map<string, Invocation>());

const invocation: Input<Invocation> = {
  declaration: "ptr",
  async read(args, index) {
    const found = invocations(args.process).get(formatPointer(await pointer.read(args, index)));
    if (!found) throw new StatusError("bad_ptr", "It is not an invocation of ssu_.");
    return found;
  },
};

const countOf = ({ args, value }: Invocation): number => args.count - (value ? 1 : 0);

async function complain(process: ProcessView, { name, value }: Invocation, status: number, detail = ""): Promise<void> {
  if (status !== 0 || detail !== "")
    await report(process, {
      status,
      name,
      detail,
      asFunction: value !== undefined || status === codeOf("not_act_fnc"),
    });
}

/** The command's abort procedure is expected to leave by a goto. */
async function abort(process: ProcessView, sci: Invocation, status: number, detail?: string): Promise<void> {
  await complain(process, sci, status, detail);
  await process.calls.call(sci.abort.code, NULL_POINTER, sci.abort.environment);
}

async function giveBack({ sci, at }: SubroutineContext & { sci: Invocation; at: Pointer }): Promise<{ at: Pointer }> {
  await sci.held.get(at.segment)?.();
  sci.held.delete(at.segment);
  return { at: NULL_POINTER };
}

const message = { sci: invocation, status: optional(anyInteger), control: rest };
const SUBSYSTEM_CODES = { null_request_line: 1, request_line_aborted: 2, subsystem_aborted: 3 };

export const standalone = [
  subroutine(
    "ssu_$standalone_invocation",
    "Begins an invocation for a command. A null list means the caller's own.",
    { sci: output(pointer), name: shortName, version: ignored("char (*)"), list: pointer, abort: entryValue, code },
    async (call) => {
      const { process } = call;
      if (invocations(process).size >= MAX_INVOCATIONS) throw new StatusError("noalloc");
      const args = await Arguments.open(process, isNull(call.list) ? await callersList(process) : call.list);
      const value = await valuePlace(args);
      const sci = await allocateWords(process, NULL_POINTER, [0]);
      invocations(process).set(formatPointer(sci), {
        name: call.name,
        args,
        value,
        abort: call.abort,
        held: new Map(),
      });
      return { sci };
    },
  ),
  subroutine(
    "ssu_$destroy_invocation",
    "Ends an invocation, and releases its scratch storage.",
    { sci: pointer },
    async ({ process, sci }) => {
      const found = invocations(process).get(formatPointer(sci));
      invocations(process).delete(formatPointer(sci));
      for (const release of found?.held.values() ?? []) await release();
      if (found) await free(process, sci);
      return { sci: NULL_POINTER };
    },
  ),
  subroutine(
    "ssu_$arg_count",
    "Counts a command's arguments.",
    { sci: invocation, count: output(fixed()) },
    async ({ process, sci }) => {
      if (sci.value) await abort(process, sci, codeOf("active_function"));
      return { count: countOf(sci) };
    },
  ),
  subroutine(
    "ssu_$return_arg",
    "Counts an invocation's arguments, and tells whether a value is wanted and where.",
    {
      sci: invocation,
      count: output(fixed()),
      asFunction: output(flag),
      value: output(pointer),
      room: output(fixed(21)),
    },
    ({ sci }) => ({
      count: countOf(sci),
      asFunction: sci.value !== undefined,
      ...(sci.value ?? { value: NULL_POINTER, room: 0 }),
    }),
  ),
  subroutine(
    "ssu_$arg_ptr",
    "Finds one of an invocation's arguments, counting from 1.",
    { sci: invocation, number: fixed(), at: output(pointer), length: output(fixed(21)) },
    ({ process, sci, number }) =>
      number < 1 || number > countOf(sci) ? abort(process, sci, codeOf("noarg")) : argumentAt(sci.args, number),
  ),
  subroutine(
    "ssu_$arg_list_ptr",
    "Gives an invocation's argument list.",
    { sci: invocation, list: output(pointer) },
    ({ sci }) => ({ list: sci.args.at }),
  ),
  subroutine("ssu_$print_message", "Reports an error.", message, async ({ process, sci, status = 0, control }) =>
    complain(process, sci, status, await formatRest(control)),
  ),
  ...["abort_line", "abort_subsystem"].map((entry) =>
    subroutine(
      `ssu_$${entry}`,
      "Reports an error, and calls the abort procedure.",
      message,
      async ({ process, sci, status = 0, control }) => abort(process, sci, status, await formatRest(control)),
    ),
  ),
  subroutine(
    "ssu_$get_subsystem_and_request_name",
    "Gives the command's name.",
    { sci: invocation, name: result(varying(72)) },
    ({ sci }) => ({ name: sci.name }),
  ),
  ...["get_request_name", "get_subsystem_name"].map((entry) =>
    subroutine(
      `ssu_$${entry}`,
      "Gives the name of an invocation's command.",
      { sci: invocation, name: result(characters(32)) },
      ({ sci }) => ({ name: sci.name }),
    ),
  ),
  subroutine(
    "ssu_$execute_line",
    "Runs a command line.",
    { sci: invocation, at: pointer, length: fixed(21), code },
    async (call) => ({ code: (await runLine(call)) ? 0 : SUBSYSTEM_CODES.request_line_aborted }),
  ),
  subroutine(
    "ssu_$evaluate_active_string",
    "Gives the value of an active string.",
    { sci: invocation, options: ignored("ptr"), ...activeString },
    evaluate,
  ),
  subroutine(
    "ssu_$get_temp_segment",
    "Gives a scratch segment that lasts as long as the invocation.",
    { sci: invocation, purpose: ignored("char (*)"), at: output(pointer) },
    async ({ process, sci }) => {
      const at = await newScratchSegment(process, sci.name);
      sci.held.set(at.segment, () => releaseScratchSegment(process, at, sci.name));
      return { at };
    },
  ),
  subroutine(
    "ssu_$get_area",
    "Gives an extensible area whose blocks start as zeros.",
    { sci: invocation, info: ignored("ptr"), purpose: ignored("char (*)"), at: output(pointer) },
    async ({ process, sci }) => {
      const at = await newAreaSegment(process, AreaFlag.extensible | AreaFlag.zeroOnAllocation);
      sci.held.set(at.segment, () => releaseArea(process, at));
      return { at };
    },
  ),
  subroutine(
    "ssu_$release_temp_segment",
    "Gives a scratch segment back before its invocation ends.",
    { sci: invocation, at: pointer },
    giveBack,
  ),
  subroutine(
    "ssu_$release_area",
    "Gives an area back before its invocation ends.",
    { sci: invocation, at: pointer },
    giveBack,
  ),
  ...Object.entries(SUBSYSTEM_CODES).map(([name, value]) =>
    variable(`ssu_et_$${name}`, "A code of ssu_$execute_line.", "fixed bin (35)", () => [value]),
  ),
];
