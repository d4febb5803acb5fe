// Areas in a process's memory. An extensible area goes on in further segments of the process directory, each of which
// is an area too. Every ring has one such, its system free area.
import { addWords, isNull, type Pointer, pointerTo } from "../../machine/calling/pointer.ts";
import { HEADER, inStack } from "../../machine/calling/stack-layout.ts";
import { ringLocal } from "../../process/execution/process-local.ts";
import { uniqueName } from "../../process/memory/process-directory.ts";
import type { ProcessView } from "../../process/view.ts";
import { joinPath } from "../../store/vocabulary/pathnames.ts";
import { StatusError } from "../../store/vocabulary/status.ts";
import { newWords, signed, unsigned, WORDS_PER_SEGMENT } from "../../store/vocabulary/words.ts";
import { Area, AREA_HEADER_WORDS, AreaHeader, type AreaWords, emptyAreaHeader, offsetInArea } from "./area.ts";
import { readWord, writePointer, writeWord } from "./storage.ts";

export const AreaFlag = { extensible: 1, zeroOnAllocation: 2 } as const;
/** Half of the process directory's quota. It also ends a chain that a program has tied into a loop. */
const MAX_AREA_SEGMENTS = 8;

function wordsAt(process: ProcessView, start: Pointer): AreaWords {
  return {
    read: async (offset) => unsigned(await readWord(process, addWords(start, offset))),
    write: (offset, word) => writeWord(process, addWords(start, offset), signed(word)),
  };
}

export function emptyArea(process: ProcessView, at: Pointer, words: number, flags = 0): Promise<void> {
  return process.memory.writeWords(at, emptyAreaHeader(words, flags));
}

export const isAreaSegmentName = (name: string): boolean => /^!.{14}\.area$/.test(name);

/** An area that fills a new segment of the process directory. */
export async function newAreaSegment(process: ProcessView, flags: number, words = WORDS_PER_SEGMENT): Promise<Pointer> {
  const path = joinPath(process.directory.path, `${uniqueName()}.area`);
  await process.gates.createSegment(path);
  const at = pointerTo((await process.gates.initiate(path)).number, 0, process.ring);
  await emptyArea(process, at, words, flags);
  return at;
}

const systemArea = ringLocal((process: ProcessView) => ({
  at: process.memory.makeScratchSegment("system_free"),
  isReady: false,
}));

export async function systemFreeArea(process: ProcessView): Promise<Pointer> {
  const area = systemArea(process);
  if (!area.isReady) {
    await emptyArea(process, area.at, WORDS_PER_SEGMENT, AreaFlag.extensible);
    for (const word of [HEADER.systemFreeArea, HEADER.userFreeArea])
      await writePointer(process, inStack(process.ring, word), area.at);
    area.isReady = true;
  }
  return area.at;
}

/** The segments of an area, as they are needed. With `grow`, an extensible one gains a segment at its end. */
export async function* segmentsOfArea(process: ProcessView, first: Pointer, grow = false): AsyncGenerator<Pointer> {
  for (let at = first, count = 1; ; count++) {
    const [size = 0, , flags = 0, next = 0] = await process.memory.readWords(addWords(at, AreaHeader.size), 4);
    yield at;
    const extensible = size >= AREA_HEADER_WORDS && (flags & AreaFlag.extensible) !== 0;
    if (!extensible || count === MAX_AREA_SEGMENTS || (next === 0 && !grow)) return;
    const number = next || (await newAreaSegment(process, flags)).segment;
    if (next === 0) await writeWord(process, addWords(at, AreaHeader.next), number);
    at = pointerTo(number, 0, Math.max(at.ring, process.memory.writeBracket(at.segment)));
  }
}

/** Undefined if there is no room. A null area stands for the system free area. */
export async function allocate(process: ProcessView, area: Pointer, words: number): Promise<Pointer | undefined> {
  if (words < 0 || words > WORDS_PER_SEGMENT - AREA_HEADER_WORDS - 2) return undefined;
  for await (const at of segmentsOfArea(process, isNull(area) ? await systemFreeArea(process) : area, true)) {
    const offset = await (await Area.open(wordsAt(process, at))).allocate(words);
    if (offset === undefined) continue;
    const block = addWords(at, offset);
    const flags = await readWord(process, addWords(at, AreaHeader.flags));
    if (flags & AreaFlag.zeroOnAllocation) await process.memory.writeWords(block, newWords(words));
    return block;
  }
  return undefined;
}

/** For what a subroutine gives back in its caller's area. */
export async function allocateWords(process: ProcessView, area: Pointer, words: readonly number[]): Promise<Pointer> {
  const block = await allocate(process, area, words.length);
  if (!block) throw new StatusError("notalloc");
  await process.memory.writeWords(block, words);
  return block;
}

export async function free(process: ProcessView, block: Pointer): Promise<void> {
  const offset = await offsetInArea(wordsAt(process, block));
  await (await Area.open(wordsAt(process, addWords(block, -offset)))).free(offset);
}

/** Gives false, and changes nothing, if what the source holds does not fit in the target. */
export async function copyArea(process: ProcessView, source: Pointer, target: Pointer): Promise<boolean> {
  const { extent } = await Area.open(wordsAt(process, source));
  const { size } = await Area.open(wordsAt(process, target));
  if (extent > size) return false;
  if (extent <= AREA_HEADER_WORDS) await emptyArea(process, target, size);
  else {
    const words = await process.memory.readWords(source, extent);
    words.set([size], AreaHeader.size);
    words.set([0, 0], AreaHeader.flags);
    await process.memory.writeWords(target, words);
  }
  return true;
}
