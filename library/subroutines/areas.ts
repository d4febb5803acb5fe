// Making and releasing areas by call.
import { addWords, isNull, NULL_POINTER, type Pointer } from "../../machine/calling/pointer.ts";
import type { ProcessView } from "../../process/view.ts";
import { entryNameOf } from "../../store/vocabulary/pathnames.ts";
import { StatusError } from "../../store/vocabulary/status.ts";
import { WORDS_PER_SEGMENT } from "../../store/vocabulary/words.ts";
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
import {
  code,
  pointer,
  readBits,
  readPointer,
  readWord,
  result,
  subroutine,
  writePointer,
} from "../framework/index.ts";
import { deleteKnown } from "./hardcore/changes.ts";
import { pathAt } from "./hardcore/naming.ts";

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
    async ({ process }) => ({
      area: await systemFreeArea(process),
    }),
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
      if (size < AREA_HEADER_WORDS) throw new StatusError("noalloc");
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
