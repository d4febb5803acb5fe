// Copying a file, its names or its ACL, by the same code as the built-in commands.
import { addWords, itsWords, type Pointer } from "../../machine/calling/pointer.ts";
import type { ProcessView } from "../../process/view.ts";
import { MAX_DIRECTORY_PATH_LENGTH, MAX_NAME_LENGTH } from "../../store/vocabulary/pathnames.ts";
import { isStatus, StatusError, unlessStatus } from "../../store/vocabulary/status.ts";
import { withoutPadding } from "../../store/vocabulary/text.ts";
import { copyAcl, copyNames } from "../entries/attributes.ts";
import { copyFile, type CopyOptions, moveFile } from "../files/copying.ts";
import { contextFor } from "../framework/context.ts";
import { code, flag, output, pointer, text } from "../framework/parameters.ts";
import { codeOf } from "../framework/status-codes.ts";
import { nameWords, packedWord, readBits, switchesIn } from "../framework/storage.ts";
import { subroutine, type SubroutineContext } from "../framework/subroutine.ts";
import { signalSubError } from "./conditions.ts";
import { entry, pathOf } from "./hardcore/naming.ts";

/** Word offsets in copy_options. A place is a directory and then a name. */
const OPTIONS = { caller: 2, source: 10, target: 60, flags: 110, items: 111 };
const CANNOT_RESTART = "1";

interface CopyRequest extends CopyOptions {
  caller: string;
  source: string;
  target: string;
  mayReplace: boolean;
  moves: boolean;
}

async function requestAt(process: ProcessView, at: Pointer): Promise<CopyRequest> {
  const textAt = (word: number, length: number): Promise<string> => process.memory.readText(addWords(at, word), length);
  async function placeAt(word: number): Promise<string> {
    const both = await textAt(word, MAX_DIRECTORY_PATH_LENGTH + MAX_NAME_LENGTH);
    return pathOf({
      directory: withoutPadding(both.slice(0, -MAX_NAME_LENGTH)),
      name: withoutPadding(both.slice(-MAX_NAME_LENGTH)),
    });
  }
  const [noNameDuplication, , force, moves = false] = switchesIn(
    await readBits(process, addWords(at, OPTIONS.flags), 4),
  );
  const [names, acl, brackets, maxLength, , safetySwitch, , , extend, update] = switchesIn(
    await readBits(process, addWords(at, OPTIONS.items), 10),
  );
  return {
    caller: withoutPadding(await textAt(OPTIONS.caller, MAX_NAME_LENGTH)),
    source: await placeAt(OPTIONS.source),
    target: await placeAt(OPTIONS.target),
    manner: extend ? "extend" : update ? "update" : "replace",
    mayReplace: !noNameDuplication,
    brief: true,
    force,
    moves,
    names,
    acl,
    brackets,
    maxLength,
    safetySwitch,
  };
}

async function carryOut(process: ProcessView, request: CopyRequest): Promise<void> {
  const { source, target, manner, mayReplace } = request;
  const context = contextFor(process, request.caller);
  if (manner === "replace" && !mayReplace && (await unlessStatus(context.gates.status(target), "noentry")))
    throw new StatusError("namedup", target);
  if (request.moves) await moveFile(context, source, target, request);
  else if (!(await copyFile(context, source, target, request))) throw new StatusError("namedup", target);
}

/** A handler finds copy_error_info behind the pointer of sub_error_info. */
async function copy({ process, options }: SubroutineContext & { options: Pointer }): Promise<void> {
  const request = await requestAt(process, options);
  try {
    await carryOut(process, request);
  } catch (error) {
    if (!isStatus(error)) throw error;
    const onTarget = error.detail === request.target;
    const words = [...itsWords(options), ...nameWords("contents"), packedWord([Number(onTarget), 1], [0, 35])];
    const detail = onTarget ? request.target : request.source;
    await process.callStack.withExtension(words.length, async (more) => {
      await process.memory.writeWords(more, words);
      await signalSubError(process, {
        status: codeOf(error.status),
        name: "copy_",
        detail,
        flags: CANNOT_RESTART,
        more,
      });
    });
  }
}

type Pair = SubroutineContext & Record<"directory" | "name" | "targetDirectory" | "targetName", string>;

/** Does `work` on two entries, and tells which of them an error concerns. */
async function onPair(
  call: Pair,
  work: (source: string, target: string) => Promise<void>,
): Promise<{ onTarget: boolean; code?: number }> {
  const [source, target] = [pathOf(call), pathOf({ directory: call.targetDirectory, name: call.targetName })];
  try {
    await work(source, target);
    return { onTarget: false };
  } catch (error) {
    if (!isStatus(error)) throw error;
    return { onTarget: error.detail !== source, code: codeOf(error.status) };
  }
}

const pair = { ...entry, targetDirectory: text, targetName: text };
const outcome = { onTarget: output(flag), code };

export const copying = [
  subroutine(
    "copy_",
    "Copies or moves a file, as copy_options describes. A failure signals sub_error_.",
    { options: pointer },
    copy,
  ),
  subroutine("copy_acl_", "Gives the target the ACL of an entry.", { ...pair, ...outcome }, (call) =>
    onPair(call, (source, target) => copyAcl(call.gates, source, target)),
  ),
  subroutine("copy_names_", "Gives the target the names of an entry.", { ...pair, caller: text, ...outcome }, (call) =>
    onPair(call, async (source, target) =>
      copyNames(contextFor(call.process, call.caller), await call.gates.status(source), call.name, target),
    ),
  ),
];
