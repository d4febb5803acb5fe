// Signalling and handling conditions by call, with the info structures that Multics programs use; and the mask by
// which a program keeps Ctrl-C out of a critical section. Of Multics' interrupts, only quit exists here.
import { addWords, isNull, itsWords, NULL_POINTER, NULL_WORDS, type Pointer } from "../../machine/calling/pointer.ts";
import { signal } from "../../process/conditions/conditions.ts";
import { faultCondition } from "../../process/conditions/faults.ts";
import { CommandError } from "../../process/io/command-errors.ts";
import type { Condition } from "../../process/stack/activation.ts";
import type { ProcessView } from "../../process/view.ts";
import { MAX_NAME_LENGTH } from "../../store/vocabulary/pathnames.ts";
import { fail, StatusError } from "../../store/vocabulary/status.ts";
import { wordsFromText } from "../../store/vocabulary/words.ts";
import {
  anyInteger,
  bits,
  callBack,
  code,
  entryValue,
  ignored,
  optional,
  output,
  pointer,
  rest,
  shortName,
  text,
} from "../framework/parameters.ts";
import { codeOf } from "../framework/status-codes.ts";
import { nameWords, readBits, readVarying, readWord, writeWord } from "../framework/storage.ts";
import { staticBlock, subroutine } from "../framework/subroutine.ts";
import { readValue } from "../framework/values.ts";
import { callerOf } from "./control.ts";
import { withStatus } from "./errors.ts";
import { formatList } from "./ioa.ts";

const MAX_HANDLERS_PER_FRAME = 128;

/** Word offsets in condition_info_header, and in the sub_error_info that extends it. */
const INFO = { flags: 2, string: 3, status: 68, headerWords: 69, value: 69 };
const MAX_INFO_STRING = 256;

function infoHeader(words: number, flags: string, explanation: string, status: number): number[] {
  const kept = explanation.slice(0, MAX_INFO_STRING);
  const flagWord = Number(BigInt.asIntN(36, BigInt(`0b${flags.slice(0, 36).padEnd(36, "0")}`)));
  return [words, 1, flagWord, kept.length, ...wordsFromText(kept.padEnd(MAX_INFO_STRING)), status];
}

async function explanationIn(process: ProcessView, info: Pointer): Promise<string> {
  if (isNull(info)) return "";
  const explanation = await readVarying(process, addWords(info, INFO.string + 1), MAX_INFO_STRING);
  return withStatus(await readWord(process, addWords(info, INFO.status)), explanation);
}

/** The flags of an info structure say whether, if nothing handles it, the condition just goes on. */
async function signalWith(process: ProcessView, name: string, info: Pointer, explanation: string): Promise<void> {
  const [cannotRestart, restarts, quietly] = isNull(info) ? "" : await readBits(process, addWords(info, INFO.flags), 3);
  const { message } = faultCondition(process, name, explanation, true);
  const restart =
    cannotRestart === "1" ? "never" : quietly === "1" ? "quiet" : restarts === "1" ? "default" : undefined;
  await signal(process, { name, message, restart, info: isNull(info) ? undefined : info });
  if (restart === "never") fail("no_restart", `The ${name} condition cannot be restarted.`);
}

/** A condition of the system's own has no structure in memory until a program asks for it. */
async function infoOf(process: ProcessView, condition: Condition): Promise<Pointer> {
  if (condition.info) return condition.info;
  if (!(condition instanceof CommandError)) return NULL_POINTER;
  const header = infoHeader(INFO.headerWords, "011", condition.message, codeOf(condition.status));
  const block = await staticBlock(process, "condition info", () => header);
  await process.memory.writeWords(block, header);
  return block;
}

interface SubError {
  status: number;
  name: string;
  detail: string;
  /** As in sub_err_flags. */
  flags: string;
  /** Whatever else the subroutine has to tell a handler. */
  more: Pointer;
}

/** Gives the value that a handler left in sub_error_info, or 0. */
export function signalSubError(process: ProcessView, { status, name, detail, flags, more }: SubError): Promise<number> {
  const own = [0, ...nameWords(name), ...itsWords(more)];
  const words = [...infoHeader(INFO.headerWords + own.length, flags, detail, status), ...own];
  return process.callStack.withExtension(words.length, async (info) => {
    await process.memory.writeWords(info, words);
    await signalWith(process, "sub_error_", info, `${name}: ${withStatus(status, detail)}`);
    return readWord(process, addWords(info, INFO.value));
  });
}

export const conditions = [
  subroutine(
    "signal_",
    "Signals a condition, with an info structure or null.",
    { name: shortName, machine: ignored("ptr"), info: optional(pointer) },
    async ({ process, name, info = NULL_POINTER }) =>
      signalWith(process, name, info, await explanationIn(process, info)),
  ),
  subroutine(
    "sub_err_",
    "Signals sub_error_ for a subroutine: the status, its name, flags of sub_err_flags, a pointer, a value, then a message.",
    { status: anyInteger, name: text, others: rest },
    async ({ process, status, name, others: { args } }) => {
      const given = args.count > 2 ? await readValue(process, await args.operand(2)) : undefined;
      const letters =
        given?.kind === "char" ? Array.from("scq", (letter) => Number(given.text.includes(letter))).join("") : "";
      const detail = await formatList(args, 5);
      const more = args.count > 3 ? await pointer.read(args, 3) : NULL_POINTER;
      const flags = given?.kind === "bit" ? given.text : letters;
      const value = await signalSubError(process, { status, name, detail, flags, more });
      if (value !== 0 && args.count > 4) await writeWord(process, await args.pointer(4), value);
    },
  ),
  subroutine(
    "continue_to_signal_",
    "Makes the condition being handled go on to older handlers.",
    { code },
    ({ process }) => {
      const running = process.callStack.signals.at(-1);
      if (!running) throw new StatusError("not_done");
      running.continues = true;
    },
  ),
  subroutine(
    "find_condition_info_",
    "Fills in condition_info for the condition being handled.",
    { frame: ignored("ptr"), at: pointer, code },
    async ({ process, at }) => {
      const condition = process.callStack.signals.at(-1)?.condition;
      if (!condition) throw new StatusError("noentry");
      const name = condition.name.slice(0, MAX_NAME_LENGTH);
      const info = itsWords(await infoOf(process, condition));
      // The machine conditions come first, and places and flags last. Trewa has none of them to give.
      const known = [1, name.length, ...nameWords(name), ...info];
      await process.memory.writeWords(at, [NULL_WORDS, known, NULL_WORDS, NULL_WORDS, [0, 0], NULL_WORDS].flat());
    },
  ),
  subroutine(
    "condition_",
    "Establishes a handler in the caller's frame. It is given null, the name, null, the info pointer and a continue bit.",
    { name: shortName, handler: entryValue },
    ({ process, name, handler }) => {
      const handlers = (callerOf(process).handlers ??= new Map());
      if (handlers.size >= MAX_HANDLERS_PER_FRAME)
        throw new StatusError("noalloc", `A frame has at most ${MAX_HANDLERS_PER_FRAME} handlers.`);
      handlers.set(name, async (condition: Condition) => {
        const info = itsWords(await infoOf(process, condition));
        const given = [NULL_WORDS, condition.name, NULL_WORDS, info, [0]];
        const continues = (await callBack(process, handler, ...given)).at(-1) ?? 0;
        return continues < 0 ? "continue" : undefined;
      });
    },
  ),
  subroutine(
    "reversion_",
    "Removes a handler that condition_ established in the caller's frame.",
    { name: shortName },
    ({ process, name }) => {
      callerOf(process).handlers?.delete(name);
    },
  ),
  subroutine(
    "establish_cleanup_proc_",
    "Establishes a procedure without parameters as the caller's cleanup handler.",
    { handler: entryValue },
    ({ process, handler }) => {
      (callerOf(process).handlers ??= new Map()).set("cleanup", () =>
        process.calls.call(handler.code, NULL_POINTER, handler.environment),
      );
    },
  ),
];

const mask = bits(36);

/** A 1 lets an interrupt in, and quit has the first bit. The last tells that the mask was set, and is to be reset. */
function exchange(process: ProcessView, wanted: string, isSetting: boolean): { old: string } {
  const old = `${Number(!process.holdsQuit)}`.padEnd(35, "1") + Number(isSetting);
  process.holdQuit(wanted.startsWith("0"));
  return { old };
}

const masks = { mask, old: output(mask) };

export const interrupts = [
  subroutine(
    "hcs_$set_ips_mask",
    "Holds back a quit if the first bit is 0. A second Ctrl-C gets through all the same.",
    masks,
    (call) => exchange(call.process, call.mask, true),
  ),
  subroutine(
    "hcs_$reset_ips_mask",
    "Puts back the mask that hcs_$set_ips_mask gave, and delivers a quit that was held.",
    masks,
    (call) => exchange(call.process, call.mask, false),
  ),
];
