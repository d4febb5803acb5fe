// Running command lines and procedures from a program.
import type { Pointer } from "../../machine/calling/pointer.ts";
import type { Activation } from "../../process/stack/activation.ts";
import type { ProcessView } from "../../process/view.ts";
import { evaluateActiveString, executeLine } from "../../shell/language/command-processor.ts";
import { listenerOf } from "../../shell/listener.ts";
import { StatusError } from "../../store/vocabulary/status.ts";
import {
  code,
  entryValue,
  fixed,
  ignored,
  type Output,
  output,
  pointer,
  rawText,
  result,
} from "../framework/parameters.ts";
import { subroutine, type SubroutineContext } from "../framework/subroutine.ts";

/** What a command line gives its caller when it has already reported its own failure. */
const ALREADY_REPORTED = 100;

export function callerOf(process: ProcessView): Activation {
  const { caller } = process.callStack.current;
  if (caller?.ring !== process.ring) throw new StatusError("badcall");
  return caller;
}

export async function runLine(call: SubroutineContext & { at: Pointer; length: number }): Promise<boolean> {
  return executeLine(call.process, await call.process.memory.readText(call.at, call.length));
}

/** How a value is scanned again, for each of the numbers in cp_active_string_types. */
const RESCANS = ["full", "full", "tokens", "none"] as const;

export const activeString = {
  string: rawText,
  type: fixed(),
  value: output({ ...rawText, declaration: "char (*) varying" }),
  code,
};

export async function evaluate(call: SubroutineContext & { string: string; type: number }): Promise<{ value: string }> {
  return { value: await evaluateActiveString(call.process, call.string, RESCANS[call.type]) };
}

const extension: Output<number> = {
  declaration: "ptr",
  afterReturn: true,
  write: async (args, index, words) => pointer.write(args, index, await args.process.callStack.extend(words)),
};

export const calls = [
  subroutine("cu_$cp", "Runs a command line.", { at: pointer, length: fixed(21), code }, async (call) => ({
    code: (await runLine(call)) ? 0 : ALREADY_REPORTED,
  })),
  subroutine(
    "cu_$evaluate_active_string",
    "Gives the value of an active string, which has no brackets around it.",
    { info: ignored("ptr"), ...activeString },
    evaluate,
  ),
  subroutine("cu_$cl", "Starts a new command level, and returns when the user types `start`.", {}, ({ process }) => {
    if (process.isInInnerRing) throw new StatusError("bad_ring_brackets");
    return process.switches.whileStandard(() => listenerOf(process).listen());
  }),
  subroutine("cu_$ready_proc", "Prints the ready message, if it is turned on.", {}, ({ process }) => {
    const { ready, level } = listenerOf(process);
    return ready.print(level);
  }),
  subroutine(
    "cu_$generate_call",
    "Calls an entry with a ready-made argument list.",
    { entry: entryValue, list: pointer },
    ({ process, entry, list }) => process.calls.call(entry.code, list, entry.environment),
  ),
  subroutine(
    "cu_$grow_stack_frame",
    "Adds words to the caller's frame.",
    { words: fixed(19), at: extension, code },
    ({ words }) => {
      if (words < 0) throw new StatusError("bad_arg");
      return { at: words };
    },
  ),
  subroutine("cu_$stack_frame_ptr", "Gives the caller's frame.", { frame: result(pointer) }, ({ process }) => ({
    frame: callerOf(process).frame,
  })),
  subroutine(
    "cu_$level_get",
    "Gives the ring at which arguments are checked.",
    { ring: output(fixed(3)) },
    ({ process }) => ({ ring: process.ring }),
  ),
  subroutine(
    "cu_$decode_entry_value",
    "Takes an entry value apart.",
    { entry: entryValue, at: output(pointer), environment: output(pointer) },
    ({ entry }) => ({ at: entry.code, environment: entry.environment }),
  ),
];
