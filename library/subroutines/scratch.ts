// Temporary storage: areas, and scratch segments. A scratch segment is an empty segment in the process directory, which
// is lent to a program under that program's name until it is given back.
import { addWords, isNull, NULL_POINTER, type Pointer, pointerTo } from "../../machine/calling/pointer.ts";
import { ringLocal } from "../../process/execution/process-local.ts";
import { uniqueName } from "../../process/memory/process-directory.ts";
import type { ProcessView } from "../../process/view.ts";
import { entryNameOf, joinPath, MAX_NAME_LENGTH } from "../../store/vocabulary/pathnames.ts";
import { StatusError, unlessStatus } from "../../store/vocabulary/status.ts";
import { detached } from "../../store/vocabulary/text.ts";
import { WORDS_PER_PAGE, WORDS_PER_SEGMENT } from "../../store/vocabulary/words.ts";
import { AREA_HEADER_WORDS } from "../framework/area.ts";
import {
  AreaFlag,
  emptyArea,
  free,
  isAreaSegmentName,
  newAreaSegment,
  segmentsOfArea,
  systemFreeArea,
} from "../framework/heap.ts";
import { code, type Input, output, pointer, result, text } from "../framework/parameters.ts";
import { readBits, readPointer, readWord, writePointer } from "../framework/storage.ts";
import { subroutine, variable } from "../framework/subroutine.ts";
import { deleteKnown } from "./hardcore/changes.ts";
import { pathAt } from "./hardcore/naming.ts";

const MAX_SCRATCH_SEGMENTS = 256;

/** The name of the program that holds each scratch segment, by segment number. */
const borrowers = ringLocal(() => new Map<number, string>());

const isLentTo = (process: ProcessView, { segment }: Pointer, borrower: string): boolean =>
  borrowers(process).get(segment) === borrower.slice(0, MAX_NAME_LENGTH);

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
  if (!isLentTo(process, segment, borrower)) throw new StatusError("argerr");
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
    async ({ process, borrower }) => ({ segment: await newScratchSegment(process, borrower) }),
  ),
  subroutine(
    "release_temp_segment_",
    "Takes a scratch segment back, and sets the pointer to null.",
    { borrower: text, segment: pointer, code },
    async ({ process, borrower, segment }) => {
      await releaseScratchSegment(process, segment, borrower);
      return { segment: NULL_POINTER };
    },
  ),
  subroutine(
    "get_temp_segments_",
    "Lends a scratch segment for each pointer of an array.",
    { borrower: text, cells: pointerArray, code },
    async ({ process, borrower, cells }) => {
      for (const cell of cells) await writePointer(process, cell, NULL_POINTER);
      for (const cell of cells) await writePointer(process, cell, await newScratchSegment(process, borrower));
    },
  ),
  subroutine(
    "release_temp_segments_",
    "Takes back an array of scratch segments, and sets the pointers to null.",
    { borrower: text, cells: pointerArray, code },
    async ({ process, borrower, cells }) => {
      // A pointer that is refused does not keep the others from being released.
      let refused = false;
      for (const cell of cells) {
        const segment = await readPointer(process, cell);
        if (!isNull(segment) && !isLentTo(process, segment, borrower)) refused = true;
        else {
          await releaseScratchSegment(process, segment, borrower);
          await writePointer(process, cell, NULL_POINTER);
        }
      }
      if (refused) throw new StatusError("argerr");
    },
  ),
];

/** Word offsets in area_info. */
const AREA_INFO = { control: 1, size: 11, area: 14 };

/** Deletes those of an area's segments that were made for it. */
export async function releaseArea(process: ProcessView, area: Pointer): Promise<void> {
  for await (const segment of segmentsOfArea(process, area)) {
    const call = { process, gates: process.gates, segment };
    if (segment.word === 0 && isAreaSegmentName(entryNameOf(await pathAt(call)))) await deleteKnown(call);
  }
}

export const areas = [
  subroutine(
    "get_system_free_area_",
    "Gives the ring's system free area, which grows as needed.",
    { area: result(pointer) },
    async ({ process }) => ({ area: await systemFreeArea(process) }),
  ),
  subroutine(
    "define_area_",
    "Makes an area as area_info describes, in a new segment if its pointer is null.",
    { info: pointer, code },
    async ({ process, info }) => {
      const [extend, zeroOnAllocation, zeroOnFree] = await readBits(process, addWords(info, AREA_INFO.control), 3);
      const flags =
        (extend === "1" ? AreaFlag.extensible : 0) |
        (zeroOnAllocation === "1" || zeroOnFree === "1" ? AreaFlag.zeroOnAllocation : 0);
      const size = Math.min(await readWord(process, addWords(info, AREA_INFO.size)), WORDS_PER_SEGMENT);
      const area = await readPointer(process, addWords(info, AREA_INFO.area));
      if (size < AREA_HEADER_WORDS) throw new StatusError("area_too_small");
      if (!isNull(area)) await emptyArea(process, area, size, flags);
      else await writePointer(process, addWords(info, AREA_INFO.area), await newAreaSegment(process, flags, size));
    },
  ),
  subroutine(
    "release_area_",
    "Deletes the segments that were made for an area.",
    { area: pointer },
    async ({ process, area }) => {
      if (!isNull(area)) await releaseArea(process, area);
      return { area: NULL_POINTER };
    },
  ),
  subroutine("freen_", "Frees a block of any area.", { block: pointer }, ({ process, block }) => free(process, block)),
];

export const systemConstants = [
  variable("sys_info$max_seg_size", "The words in the largest segment.", "fixed bin (19)", () => [WORDS_PER_SEGMENT]),
  variable("sys_info$page_size", "The words in a page.", "fixed bin (19)", () => [WORDS_PER_PAGE]),
  variable("sys_info$service_system", "Always on: this is a running system.", "bit (1) aligned", () => [-(2 ** 35)]),
];
