// Putting things in order. The sort is stable, and gives other processes their turn: a user controls the length.
import { type EntryStatus, primaryName } from "../../store/vocabulary/entry-status.ts";
import type { Pausable } from "./lines.ts";

/** By default, this many items are sorted or merged between checkpoints. */
const STEP = 512;

export async function sortPatiently<T>(
  process: Pausable,
  items: readonly T[],
  compare: (one: T, other: T) => number,
  step = STEP,
): Promise<T[]> {
  await process.checkpoint();
  if (items.length <= step) return items.toSorted(compare);
  const left = await sortPatiently(process, items.slice(0, items.length >> 1), compare, step);
  const right = await sortPatiently(process, items.slice(items.length >> 1), compare, step);
  const merged: T[] = [];
  for (let nextLeft = 0, nextRight = 0; merged.length < items.length;) {
    const fromLeft =
      nextRight === right.length ||
      (nextLeft < left.length && compare(left[nextLeft] as T, right[nextRight] as T) <= 0);
    merged.push((fromLeft ? left[nextLeft++] : right[nextRight++]) as T);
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
