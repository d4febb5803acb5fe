// A stable merge sort that gives other processes their turn, for lists whose length a user controls.
import type { Process } from "../../../process/process.ts";
import { type EntryStatus, primaryName } from "../../../store/vocabulary/entry-status.ts";

/** By default, this many items are sorted or merged between checkpoints. */
const STEP = 512;

export async function sortPatiently<T>(
  process: Pick<Process, "checkpoint">,
  items: readonly T[],
  compare: (one: T, other: T) => number,
  step = STEP,
): Promise<T[]> {
  await process.checkpoint();
  if (items.length <= step) return items.toSorted(compare);
  const left = await sortPatiently(process, items.slice(0, items.length >> 1), compare, step);
  const right = await sortPatiently(process, items.slice(items.length >> 1), compare, step);
  const merged: T[] = [];
  for (let l = 0, r = 0; merged.length < items.length;) {
    const fromLeft = r === right.length || (l < left.length && compare(left[l] as T, right[r] as T) <= 0);
    merged.push((fromLeft ? left[l++] : right[r++]) as T);
    if (merged.length % step === 0) await process.checkpoint();
  }
  return merged;
}

/** The ASCII collating sequence. */
export function compareText(one: string, other: string): number {
  return one < other ? -1 : Number(one > other);
}

export function byPrimaryName(one: EntryStatus, other: EntryStatus): number {
  return compareText(primaryName(one), primaryName(other));
}
