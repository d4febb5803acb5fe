// The entries of hcs_ and fs_util_ that tell about one entry, and the words that describe an entry in both
// status_structures and star_structures.
import { isNull, type Pointer } from "../../../machine/calling/pointer.ts";
import type { BranchStatus, EntryStatus } from "../../../store/vocabulary/entry-status.ts";
import { directoryOf, entryNameOf } from "../../../store/vocabulary/pathnames.ts";
import { StatusError, unlessStatus } from "../../../store/vocabulary/status.ts";
import { signed, wordsFromText } from "../../../store/vocabulary/words.ts";
import { allocateWords } from "../../framework/heap.ts";
import {
  bitWord,
  code,
  fixed,
  flag,
  ignored,
  output,
  place,
  pointer,
  text,
  wideFixed,
} from "../../framework/parameters.ts";
import { codeOf } from "../../framework/status-codes.ts";
import { nameWords, packedWord } from "../../framework/storage.ts";
import { subroutine, type SubroutineContext } from "../../framework/subroutine.ts";
import { storedTime } from "../dates.ts";
import { branchAt, entry, modeForPrograms, pathAt, pathOf } from "./naming.ts";

/** A chain of links is followed as far as the store would follow it. */
const MAX_LINKS = 10;

type StatusCall = SubroutineContext & { directory: string; name: string; chase: number; at: Pointer; area: Pointer };

async function fillStatus(call: StatusCall, long: boolean): Promise<{ code: number }> {
  const { process, area } = call;
  const status = await call.gates.status(pathOf(call), call.chase !== 0);
  const keep = async (words: number[]): Promise<number> =>
    isNull(area) || words.length === 0 ? 0 : (await allocateWords(process, area, words)).word;
  const words = [headWord(status, status.names.length, await keep(wordsOfNames(status.names)))];
  if (status.kind === "link") {
    words.push(
      storedTime(status.entryModifiedAt),
      0,
      packedWord([status.target.length, 18], [await keep([...wordsFromText(status.target)]), 18]),
    );
  } else {
    const length = status.kind === "segment" ? status.currentLength : 1;
    const brackets = packedWord([0, 18], ...status.brackets.map((ring): [number, number] => [ring, 6]));
    const more = [
      0,
      storedTime(status.entryModifiedAt),
      0,
      packedWord([length, 12], [typeAndCount(status).bitCount, 24]),
      brackets,
      signed(status.uid % 2 ** 36),
    ];
    words.push(...usageWords(status), ...(long ? more : []));
  }
  await process.memory.writeWords(call.at, words);
  return { code: codeOf(status.names.length === 0 && status.path !== ">" ? "no_s_permission" : undefined) };
}

async function maxLengthAt(call: SubroutineContext, path: string): Promise<{ words: number }> {
  const status = await branchAt(call, path);
  if (status.kind !== "segment") throw new StatusError("dirseg");
  return { words: status.maxLength };
}

const brief = { type: output(fixed(2)), bitCount: output(fixed(24)), code };
const structured = { ...entry, chase: fixed(1), at: pointer, area: pointer, code };
export const statuses = [
  subroutine(
    "hcs_$status_minf",
    "Gives an entry's type (0 link, 1 segment, 2 directory) and bit count.",
    { ...entry, chase: fixed(1), ...brief },
    async (call) => typeAndCount(await call.gates.status(pathOf(call), call.chase !== 0)),
  ),
  subroutine(
    "hcs_$status_mins",
    "Gives the type and bit count of a known segment.",
    { segment: pointer, ...brief },
    async (call) => typeAndCount(await call.gates.status(await pathAt(call))),
  ),
  subroutine(
    "hcs_$status_",
    "Fills in the short part of status_branch, or status_link. Names go in the area, if one is given.",
    structured,
    (call) => fillStatus(call, false),
  ),
  subroutine(
    "hcs_$status_long",
    "Fills in all of status_branch, or status_link. Names go in the area, if one is given.",
    structured,
    (call) => fillStatus(call, true),
  ),
  subroutine(
    "hcs_$get_link_target",
    "Follows links to their end, which is given even if nothing is there.",
    { ...entry, targetDirectory: output(text), targetName: output(text), code },
    async (call) => {
      let path = pathOf(call);
      for (let links = 0; links <= MAX_LINKS; links++) {
        const status = await (links === 0 ? call.gates.status(path) : unlessStatus(call.gates.status(path), "noentry"));
        if (status?.kind !== "link")
          return {
            targetDirectory: directoryOf(status?.path ?? path),
            targetName: entryNameOf(path),
            code: codeOf(status ? undefined : "noentry"),
          };
        path = status.target;
      }
      throw new StatusError("toomanylinks");
    },
  ),
  subroutine(
    "hcs_$get_uid_file",
    "Gives a branch's unique id.",
    { ...entry, uid: output(bitWord), code },
    async (call) => ({ uid: signed((await branchAt(call, pathOf(call))).uid % 2 ** 36) }),
  ),
  subroutine(
    "fs_util_$get_bit_count",
    "Gives the bits of a whole file.",
    { ...entry, bitCount: output(wideFixed), code },
    async (call) => {
      const status = await branchAt(call, pathOf(call));
      return { bitCount: BigInt(status.kind === "segment" ? status.bitCount : 0) };
    },
  ),
  subroutine(
    "hcs_$get_dates",
    "Gives when a branch was used, its contents and its entry were changed, and two zeros.",
    { ...entry, dates: place("(5) bit (36)"), code },
    async (call) => {
      const { usedAt, contentsModifiedAt, entryModifiedAt } = await branchAt(call, pathOf(call));
      await call.process.memory.writeWords(
        call.dates,
        [usedAt, contentsModifiedAt, entryModifiedAt].map(storedTime).concat(0, 0),
      );
    },
  ),
  subroutine(
    "hcs_$quota_read",
    "Gives a directory's quota and the records charged to it; both are 0 if it has none of its own.",
    {
      directory: text,
      quota: output(fixed(18)),
      product: ignored("fixed bin (71)"),
      time: ignored("bit (36)"),
      volume: ignored("bit (36)"),
      own: output(fixed(1)),
      used: output(fixed(18)),
      code,
    },
    async ({ gates, directory }) => {
      const { path, limit, used } = await gates.quota(directory);
      const isOwn = path === (await gates.directoryPath(directory)) && Number.isFinite(limit);
      return isOwn ? { quota: limit, own: 1, used } : { quota: 0, own: 0, used: 0 };
    },
  ),
  subroutine(
    "hcs_$get_author",
    "Gives who made an entry.",
    { ...entry, chase: fixed(1), author: output(text), code },
    async (call) => ({ author: (await call.gates.status(pathOf(call), call.chase !== 0)).author }),
  ),
  subroutine("hcs_$get_safety_sw", "Gives the safety switch.", { ...entry, on: output(flag), code }, async (call) => ({
    on: (await branchAt(call, pathOf(call))).safetySwitch,
  })),
  subroutine(
    "hcs_$get_safety_sw_seg",
    "Gives the safety switch of a known segment.",
    { segment: pointer, on: output(flag), code },
    async (call) => ({ on: (await branchAt(call, await pathAt(call))).safetySwitch }),
  ),
  subroutine("hcs_$get_max_length", "Gives a maximum length.", { ...entry, words: output(fixed(19)), code }, (call) =>
    maxLengthAt(call, pathOf(call)),
  ),
  subroutine(
    "fs_util_$get_max_length",
    "Gives a segment's maximum length.",
    { ...entry, words: output(fixed(35)), code },
    (call) => maxLengthAt(call, pathOf(call)),
  ),
  subroutine(
    "hcs_$get_max_length_seg",
    "Gives the maximum length of a known segment.",
    { segment: pointer, words: output(fixed(19)), code },
    async (call) => maxLengthAt(call, await pathAt(call)),
  ),
];

const [LINK, SEGMENT, DIRECTORY] = [0, 1, 2];

/** As on Multics, a multisegment file is a directory whose bit count is its number of components. */
export function typeAndCount(status: EntryStatus): { type: number; bitCount: number } {
  if (status.kind !== "segment") return { type: status.kind === "link" ? LINK : DIRECTORY, bitCount: 0 };
  return status.components > 1
    ? { type: DIRECTORY, bitCount: status.components }
    : { type: SEGMENT, bitCount: status.bitCount };
}

export const wordsOfNames = (names: string[]): number[] => names.flatMap((name) => [...nameWords(name)]);
export const headWord = (status: EntryStatus, names: number, where: number): number =>
  packedWord([typeAndCount(status).type, 2], [names, 16], [where, 18]);

export function modesOf({ mode, kind }: BranchStatus): [number, number][] {
  return [
    [modeForPrograms(mode, kind), 5],
    [modeForPrograms(mode, kind), 5],
  ];
}

export function usageWords(status: BranchStatus): number[] {
  const records = status.kind === "segment" ? status.recordsUsed : 1;
  return [
    storedTime(status.contentsModifiedAt),
    storedTime(status.usedAt),
    packedWord(...modesOf(status), [0, 8], [records, 18]),
  ];
}
