// Word offsets in a stack segment, as on Multics. Every pointer is an ITS pair.
import { type Pointer, pointerTo } from "./pointer.ts";

export const HEADER = {
  combinedLinkage: 8,
  systemFreeArea: 12,
  userFreeArea: 14,
  nullPointer: 16,
  begin: 18,
  end: 20,
  linkageOffsetTable: 22,
  staticOffsetTable: 42,
  words: 64,
} as const;

export const FRAME = {
  previous: 16,
  /** The forward pointer: where the frame ends and the next begins. */
  next: 18,
  return: 20,
  entry: 22,
  linkage: 24,
  arguments: 26,
  onUnits: 30,
  minimumWords: 48,
} as const;

/** Frames begin and end on multiples of 16 words. */
export function roundToFrame(words: number): number {
  return Math.ceil(words / 16) * 16;
}

/** The stack of ring N is segment 230 + N, in octal, as on Multics. */
export const FIRST_STACK_NUMBER = 0o230;

export function inStack(ring: number, word: number): Pointer {
  return pointerTo(FIRST_STACK_NUMBER + ring, word, ring);
}
