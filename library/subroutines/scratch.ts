// Scratch segments: empty segments in the process directory, lent to a program by name until it gives them back.
import { isNull, NULL_POINTER, type Pointer, pointerTo } from "../../machine/calling/pointer.ts";
import { uniqueName } from "../../process/memory/process-directory.ts";
import type { ProcessView } from "../../process/view.ts";
import { joinPath, MAX_NAME_LENGTH } from "../../store/vocabulary/pathnames.ts";
import { StatusError, unlessStatus } from "../../store/vocabulary/status.ts";
import { detached } from "../../store/vocabulary/text.ts";
import {
  code,
  type Input,
  output,
  pointer,
  readPointer,
  ringLocal,
  subroutine,
  text,
  writePointer,
} from "../framework/index.ts";
import { deleteKnown } from "./hardcore/changes.ts";

const MAX_SCRATCH_SEGMENTS = 256;

/** Who has each, by segment number. */
const borrowers = ringLocal(() => new Map<number, string>());

export async function newScratchSegment(process: ProcessView, borrower: string): Promise<Pointer> {
  if (borrowers(process).size >= MAX_SCRATCH_SEGMENTS)
    throw new StatusError("noalloc", `At most ${MAX_SCRATCH_SEGMENTS} scratch segments can be in use.`);
  const path = joinPath(process.directory.path, `${uniqueName()}.temp`);
  await process.gates.createSegment(path);
  const { number } = await process.gates.initiate(path);
  borrowers(process).set(number, detached(borrower.slice(0, MAX_NAME_LENGTH)));
  return pointerTo(number);
}

export async function releaseScratchSegment(process: ProcessView, segment: Pointer, borrower: string): Promise<void> {
  if (isNull(segment)) return;
  if (borrowers(process).get(segment.segment) !== borrower.slice(0, MAX_NAME_LENGTH)) throw new StatusError("argerr");
  borrowers(process).delete(segment.segment);
  await unlessStatus(deleteKnown({ process, gates: process.gates, segment }), "seg_deleted", "invalidsegno");
}

const pointerArray: Input<Pointer[]> = {
  declaration: "(*) ptr",
  async read(args, index) {
    const elements = await args.elements(index);
    if (elements.count > MAX_SCRATCH_SEGMENTS) throw new StatusError("bigarg");
    return Array.from({ length: elements.count }, (_, element) => elements.operand(element).at);
  },
};

export const scratchSegments = [
  subroutine(
    "get_temp_segment_",
    "Lends a scratch segment.",
    { borrower: text, segment: output(pointer), code },
    async ({ process, borrower }) => ({
      segment: await newScratchSegment(process, borrower),
    }),
  ),
  subroutine(
    "release_temp_segment_",
    "Takes it back, and sets the pointer to null.",
    { borrower: text, segment: pointer, code },
    async ({ process, borrower, segment }) => {
      await releaseScratchSegment(process, segment, borrower);
      return { segment: NULL_POINTER };
    },
  ),
  subroutine(
    "get_temp_segments_",
    "Lends one for each pointer of an array.",
    { borrower: text, cells: pointerArray, code },
    async ({ process, borrower, cells }) => {
      for (const cell of cells) await writePointer(process, cell, NULL_POINTER);
      for (const cell of cells) await writePointer(process, cell, await newScratchSegment(process, borrower));
    },
  ),
  subroutine(
    "release_temp_segments_",
    "Takes them back.",
    { borrower: text, cells: pointerArray, code },
    async ({ process, borrower, cells }) => {
      for (const cell of cells) {
        await releaseScratchSegment(process, await readPointer(process, cell), borrower);
        await writePointer(process, cell, NULL_POINTER);
      }
    },
  ),
];
