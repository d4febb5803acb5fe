// Whole files in the address space: making one known with the access that is needed, and finishing with it.
import { addBits, isNull, NULL_POINTER, type Pointer, pointerTo } from "../../machine/calling/pointer.ts";
import { EXECUTE, type Mode, READ, WRITE } from "../../store/vocabulary/modes.ts";
import { ANY_REVISION } from "../../store/vocabulary/revisions.ts";
import { type Status, StatusError, unlessStatus } from "../../store/vocabulary/status.ts";
import { BITS_PER_WORD } from "../../store/vocabulary/words.ts";
import { ARCHIVE_SUFFIX } from "../files/archive-format.ts";
import { anyBits, code, fixed, flag, type Input, output, pointer, text } from "../framework/parameters.ts";
import { switchesIn, writeBits } from "../framework/storage.ts";
import { subroutine, type SubroutineContext } from "../framework/subroutine.ts";
import { componentNamed, type Mapped } from "./archives.ts";
import { deleteKnown } from "./hardcore/changes.ts";
import { entry, pathAt, pathOf, segmentNumberOf } from "./hardcore/naming.ts";

const REFUSALS: [Mode, Status][] = [
  [READ, "no_r_permission"],
  [WRITE, "no_w_permission"],
  [EXECUTE, "no_e_permission"],
];

/** As access_mode_values spells it: the bits r, e and w. */
const accessMode: Input<Mode> = {
  declaration: anyBits.declaration,
  read: async (args, index) => parseInt((await anyBits.read(args, index)).slice(0, 3).padEnd(3, "0"), 2) << 1,
};

async function initiateFile({ gates }: SubroutineContext, path: string, needed: Mode): Promise<Mapped> {
  const { number, bitCount } = await gates.initiate(path);
  const mode = await gates.effectiveMode(path);
  const [, refusal] = REFUSALS.find(([attribute]) => needed & attribute & ~mode) ?? [];
  if (!refusal) return { segment: pointerTo(number), bitCount };
  await gates.terminateUse(number);
  throw new StatusError(refusal);
}

async function terminateFile(call: SubroutineContext & Mapped & { switches: string }): Promise<{ segment?: Pointer }> {
  const { process, gates, segment, bitCount } = call;
  const [truncate, setBitCount, terminate, forceWrite, remove] = switchesIn(call.switches.slice(0, 5));
  if (isNull(segment)) return {};
  if (remove) {
    await deleteKnown(call);
    return { segment: NULL_POINTER };
  }
  const words = Math.ceil(bitCount / BITS_PER_WORD);
  if (truncate) {
    await writeBits(process, addBits({ ...segment, word: 0, bit: 0 }, bitCount), words * BITS_PER_WORD - bitCount, "");
    await gates.truncate(await pathAt(call), words, setBitCount ? bitCount : undefined, ANY_REVISION);
  } else if (setBitCount) await gates.setBitCount(await pathAt(call), bitCount, ANY_REVISION);
  if (forceWrite) await process.sync();
  if (terminate) await gates.terminateUse(segmentNumberOf(call));
  return terminate ? { segment: NULL_POINTER } : {};
}

const mapped = { segment: output(pointer), bitCount: output(fixed(24)), code };

export const files = [
  subroutine(
    "initiate_file_",
    "Makes a segment known, if the caller has the access asked for.",
    { ...entry, mode: accessMode, ...mapped },
    (call) => initiateFile(call, pathOf(call), call.mode),
  ),
  subroutine(
    "initiate_file_$create",
    "Makes a segment known with the access asked for, creating it if need be.",
    { ...entry, mode: accessMode, segment: output(pointer), created: output(flag), bitCount: output(fixed(24)), code },
    async (call) => {
      const found = await unlessStatus(initiateFile(call, pathOf(call), call.mode), "noentry");
      if (!found) await call.gates.createSegment(pathOf(call), { mode: call.mode });
      return { ...(found ?? (await initiateFile(call, pathOf(call), call.mode))), created: !found };
    },
  ),
  subroutine(
    "initiate_file_$component",
    "Finds a component of an archive. With an empty component name, makes the whole segment known.",
    { ...entry, component: text, mode: accessMode, ...mapped },
    async (call) => {
      if (call.component === "") return initiateFile(call, pathOf(call), call.mode);
      if (!call.name.endsWith(`.${ARCHIVE_SUFFIX}`)) throw new StatusError("not_archive");
      if (call.mode & ~READ)
        throw new StatusError(call.mode & WRITE ? "archive_component_modification" : "no_e_permission");
      const whole = await initiateFile(call, pathOf(call), READ);
      try {
        return await componentNamed(call.process, whole, call.component);
      } catch (error) {
        await call.gates.terminateUse(whole.segment.segment);
        throw error;
      }
    },
  ),
  subroutine(
    "terminate_file_",
    "Truncates, sets the bit count, terminates or deletes, as the switches of terminate_file say.",
    { segment: pointer, bitCount: fixed(24), switches: anyBits, code },
    terminateFile,
  ),
];
