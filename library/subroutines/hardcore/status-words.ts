// The words that describe an entry, which status_structures and star_structures have in common.
import type { BranchStatus, EntryStatus } from "../../../store/vocabulary/entry-status.ts";
import { nameWords, packedWord } from "../../framework/index.ts";
import { storedTime } from "../dates.ts";
import { modeForPrograms } from "./naming.ts";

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
