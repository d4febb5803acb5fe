// The entries of hcs_ that create, change and delete entries.
// A program has no way to name the revision that it read, so these act on whatever revision is there.
import { addWords, type Pointer } from "../../../machine/calling/pointer.ts";
import type { Gates } from "../../../process/gates/gates.ts";
import { writeText } from "../../../process/io/files.ts";
import type { EntryStatus } from "../../../store/vocabulary/entry-status.ts";
import { type BranchKind, type Mode, REWA } from "../../../store/vocabulary/modes.ts";
import { ANY_REVISION, NO_ENTRY } from "../../../store/vocabulary/revisions.ts";
import { StatusError } from "../../../store/vocabulary/status.ts";
import { WORDS_PER_PAGE } from "../../../store/vocabulary/words.ts";
import { fitBitCount } from "../../files/fit-bit-count.ts";
import { characters, code, fixed, flag, ignored, output, pointer, text } from "../../framework/parameters.ts";
import { readBits, readWord } from "../../framework/storage.ts";
import { subroutine, type SubroutineContext } from "../../framework/subroutine.ts";
import { modeOfBits } from "./access.ts";
import { entry, pathAt, pathOf } from "./naming.ts";

export async function deleteKnown(call: SubroutineContext & { segment: Pointer }): Promise<void> {
  await call.gates.delete(await pathAt(call), "segment", ANY_REVISION);
  await call.gates.terminate(call.segment.segment);
}

function rename(gates: Gates, path: string, { oldName, newName }: { oldName: string; newName: string }): Promise<void> {
  return gates.changeName(path, oldName || undefined, newName || undefined);
}

/** Copies the pages in use. With `truncate` the target may have contents already. */
async function moveContents(call: SubroutineContext, from: Pointer, to: Pointer, truncate: boolean): Promise<void> {
  const { gates, process } = call;
  const [source, target] = [await pathAt({ ...call, segment: from }), await pathAt({ ...call, segment: to })];
  if (source === target) throw new StatusError("sameseg");
  const pagesIn = (status: EntryStatus): number => (status.kind === "segment" ? status.currentLength : 0);
  const [moved, replaced] = [await gates.status(source), await gates.status(target)];
  if (!truncate && pagesIn(replaced) > 0) throw new StatusError("clnzero");
  const pages = pagesIn(moved);
  await gates.truncate(target, 0, undefined, truncate ? ANY_REVISION : replaced.revision);
  for (let word = 0; word < pages * WORDS_PER_PAGE; word += WORDS_PER_PAGE) {
    const page = await process.memory.readWords(addWords(from, word - from.word), WORDS_PER_PAGE);
    await process.memory.writeWords(addWords(to, word - to.word), page);
    await process.checkpoint();
  }
  await gates.truncate(source, 0, undefined, moved.revision);
}

async function createBranch(
  call: SubroutineContext & { directory: string; name: string },
  kind: BranchKind,
  mode: Mode,
  bitCount: number,
): Promise<void> {
  const path = pathOf(call);
  if (kind === "directory") await call.gates.createDirectory(path, { mode });
  // The bit count is given at creation, since the mode may not let the creator set it afterwards.
  else await writeText(call.gates, path, "", { supersede: true, basis: NO_ENTRY, mode, bitCount });
}

/** Word offsets in create_branch_info. */
const BRANCH_INFO = { switches: 1, mode: 2, bitCount: 14 };

const bitCount = fixed(24);
const words = fixed(19);
const names = { oldName: text, newName: text };

export const changes = [
  subroutine("hcs_$append_branch", "Creates a segment.", { ...entry, mode: fixed(5), code }, (call) =>
    call.gates.createSegment(pathOf(call), { mode: call.mode & REWA }),
  ),
  subroutine(
    "hcs_$append_branchx",
    "Creates a segment or a directory, with the caller's own brackets and name.",
    {
      ...entry,
      mode: fixed(5),
      rings: ignored("(3) fixed bin (3)"),
      user: ignored("char (*)"),
      isDirectory: fixed(1),
      copy: ignored("fixed bin (1)"),
      bitCount,
      code,
    },
    (call) => createBranch(call, call.isDirectory ? "directory" : "segment", call.mode & REWA, call.bitCount),
  ),
  subroutine(
    "hcs_$create_branch_",
    "Creates a segment or a directory, by the directory switch, mode and bit count of create_branch_info.",
    { ...entry, info: pointer, code },
    async (call) => {
      const field = (offset: number): Pointer => addWords(call.info, offset);
      const kind = (await readBits(call.process, field(BRANCH_INFO.switches), 1)) === "1" ? "directory" : "segment";
      const mode = modeOfBits(await readBits(call.process, field(BRANCH_INFO.mode), 3), kind);
      await createBranch(call, kind, mode, await readWord(call.process, field(BRANCH_INFO.bitCount)));
    },
  ),
  subroutine("hcs_$append_link", "Creates a link.", { ...entry, target: text, code }, (call) =>
    call.gates.createLink(pathOf(call), call.target),
  ),
  ...["hcs_$set_bc", "fs_util_$set_bit_count"].map((name) =>
    subroutine(name, "Sets a bit count.", { ...entry, bitCount, code }, (call) =>
      call.gates.setBitCount(pathOf(call), call.bitCount, ANY_REVISION),
    ),
  ),
  subroutine(
    "hcs_$set_bc_seg",
    "Sets the bit count of a known segment.",
    { segment: pointer, bitCount, code },
    async (call) => call.gates.setBitCount(await pathAt(call), call.bitCount, ANY_REVISION),
  ),
  subroutine(
    "adjust_bit_count_",
    "Sets the bit count to the end of the last word, or character, that is not zero.",
    { directory: characters(168), name: characters(32), byCharacter: flag, bitCount: output(fixed(35)), code },
    async (call) => {
      const { after } = await fitBitCount(call.gates, pathOf(call), call.byCharacter);
      return { bitCount: Math.min(after, 2 ** 35 - 1) };
    },
  ),
  subroutine("hcs_$truncate_file", "Zeroes a segment after so many words.", { ...entry, words, code }, (call) =>
    call.gates.truncate(pathOf(call), call.words, undefined, ANY_REVISION),
  ),
  subroutine(
    "hcs_$truncate_seg",
    "Zeroes a known segment after so many words.",
    { segment: pointer, words, code },
    async (call) => call.gates.truncate(await pathAt(call), call.words, undefined, ANY_REVISION),
  ),
  ...["hcs_", "fs_util_"].flatMap((segment) => [
    subroutine(`${segment}$set_max_length`, "Sets a maximum length.", { ...entry, words, code }, (call) =>
      call.gates.setMaxLength(pathOf(call), call.words),
    ),
    subroutine(
      `${segment}$chname_file`,
      "Removes a name of an entry, adds one, or both.",
      { ...entry, ...names, code },
      (call) => rename(call.gates, pathOf(call), call),
    ),
    subroutine(
      `${segment}$delentry_file`,
      "Deletes a segment, a link or an empty directory.",
      { ...entry, code },
      (call) => call.gates.delete(pathOf(call), undefined, ANY_REVISION),
    ),
  ]),
  subroutine(
    "hcs_$set_max_length_seg",
    "Sets the maximum length of a known segment.",
    { segment: pointer, words, code },
    async (call) => call.gates.setMaxLength(await pathAt(call), call.words),
  ),
  subroutine(
    "hcs_$chname_seg",
    "Removes a name of a known segment, adds one, or both.",
    { segment: pointer, ...names, code },
    async (call) => rename(call.gates, await pathAt(call), call),
  ),
  subroutine("hcs_$delentry_seg", "Deletes a known segment.", { segment: pointer, code }, deleteKnown),
  subroutine("hcs_$set_safety_sw", "Turns the safety switch on or off.", { ...entry, on: flag, code }, (call) =>
    call.gates.setSafetySwitch(pathOf(call), call.on),
  ),
  subroutine(
    "hcs_$set_safety_sw_seg",
    "Turns the safety switch of a known segment on or off.",
    { segment: pointer, on: flag, code },
    async (call) => call.gates.setSafetySwitch(await pathAt(call), call.on),
  ),
  subroutine(
    "hcs_$fs_move_seg",
    "Moves one segment's contents into another.",
    { from: pointer, to: pointer, truncate: fixed(1), code },
    (call) => moveContents(call, call.from, call.to, call.truncate !== 0),
  ),
  subroutine(
    "hcs_$force_write",
    "Returns when the process's changes are on disk.",
    { segment: ignored("ptr"), flags: ignored("bit (36)"), code },
    ({ process }) => process.sync(),
  ),
  subroutine("hcs_$fs_search_set_wdir", "Sets the working directory.", { directory: text, code }, (call) =>
    call.gates.setWorkingDirectory(pathOf({ ...call, name: "" })),
  ),
  subroutine(
    "change_wdir_",
    "Sets the working directory.",
    { directory: characters(168), code },
    ({ gates, directory }) => gates.setWorkingDirectory(directory),
  ),
];
