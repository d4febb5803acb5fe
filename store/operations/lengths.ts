// Changing a segment where it lies: its bit count, its length and its other attributes, and adding to its end.
import { permits } from "../hierarchy/access.ts";
import { componentCount, pathOf, type Segment } from "../hierarchy/entries.ts";
import { isZeroFrom, truncateAt, writeAll } from "../paging/characters.ts";
import { APPEND, WRITE } from "../vocabulary/modes.ts";
import type { Basis } from "../vocabulary/revisions.ts";
import { StatusError } from "../vocabulary/status.ts";
import {
  BITS_PER_CHARACTER,
  BITS_PER_SEGMENT,
  BITS_PER_WORD,
  CHARACTERS_PER_SEGMENT,
  CHARACTERS_PER_WORD,
  charactersIn,
  MAX_FILE_CHARACTERS,
  WORDS_PER_PAGE,
  WORDS_PER_SEGMENT,
} from "../vocabulary/words.ts";
import {
  type Caller,
  findBranch,
  findSegment,
  requireBasis,
  requireControl,
  requireForFile,
  requireOnEntry,
} from "./lookup.ts";

/** The most that one call appends. It lands whole, so the lines of several writers do not mix. */
export const MAX_APPEND = CHARACTERS_PER_SEGMENT;

/** Checks that a file may hold `characters`. A lowered maximum length keeps it from becoming a multisegment file. */
export function checkRoomInFile(segment: Segment | undefined, characters: number): void {
  if (segment && segment.maxLength < WORDS_PER_SEGMENT && characters > segment.maxLength * CHARACTERS_PER_WORD) {
    throw new StatusError("boundviol");
  }
  if (characters > MAX_FILE_CHARACTERS) throw new StatusError("file_is_full");
}

/** Neither erases nor allocates. Append permission is enough to raise it. */
export function setBitCount(caller: Caller, path: string, bitCount: number, basis: Basis): void {
  const found = findSegment(caller, path);
  const segment = found.entry;
  requireOnEntry(caller, found, bitCount < segment.bitCount ? WRITE : APPEND);
  requireBasis(segment, basis);
  if (bitCount > componentCount(segment) * BITS_PER_SEGMENT) throw new StatusError("boundviol");
  caller.hierarchy.requireRoomToChange(segment);
  segment.bitCount = bitCount;
  caller.hierarchy.attributesChanged(segment);
}

/** Zeroes everything from word `length` on. The bit count changes only if `bitCount` is given. */
export function truncate(
  caller: Caller,
  path: string,
  length: number,
  bitCount: number | undefined,
  basis: Basis,
): void {
  const found = findSegment(caller, path);
  const segment = found.entry;
  requireOnEntry(caller, found, WRITE);
  requireBasis(segment, basis);
  const mostBits = componentCount(segment) * BITS_PER_SEGMENT;
  if (length * BITS_PER_WORD > mostBits || (bitCount ?? 0) > mostBits) throw new StatusError("boundviol");
  // A full disk must not stop the very change that makes room on it.
  if (segment.contents.stored.end <= Math.ceil(length / WORDS_PER_PAGE)) caller.hierarchy.requireRoomToChange(segment);
  truncateAt(caller.hierarchy.pager, segment.contents, length * CHARACTERS_PER_WORD);
  if (length * BITS_PER_WORD < segment.bitCount) segment.contents.truncations++;
  segment.bitCount = bitCount ?? segment.bitCount;
  caller.hierarchy.contentsChanged(segment);
}

/** A program's words may lie past the bit count. They are earlier contents too, which append permission cannot change. */
export function requireFreeEnd(caller: Caller, segment: Segment): void {
  if (permits(caller, segment, WRITE)) return;
  if (isZeroFrom(caller.hierarchy.pager, segment.contents, charactersIn(segment.bitCount))) return;
  throw new StatusError("no_w_permission", `${pathOf(segment)}\nIt holds data past its bit count.`);
}

/** Adds up to MAX_APPEND characters after those that the bit count covers, and gives how many. */
export function appendSome(caller: Caller, path: string, text: string): number {
  const found = findSegment(caller, path);
  const segment = found.entry;
  requireForFile(caller, found, APPEND, "no_w_permission");
  const piece = text.slice(0, MAX_APPEND);
  if (piece === "") return 0;
  const end = charactersIn(segment.bitCount);
  checkRoomInFile(segment, end + piece.length);
  requireFreeEnd(caller, segment);
  caller.hierarchy.requireRoomToChange(segment);
  caller.hierarchy.pager.throttle();
  writeAll(caller.hierarchy.pager, segment.contents, end, piece);
  segment.bitCount = (end + piece.length) * BITS_PER_CHARACTER;
  caller.hierarchy.contentsChanged(segment);
  return piece.length;
}

/** Rounded up to whole pages. */
export function setMaxLength(caller: Caller, path: string, words: number): void {
  const found = findSegment(caller, path);
  requireControl(caller, found);
  if (componentCount(found.entry) > 1) throw new StatusError("msf");
  if (words > WORDS_PER_SEGMENT) throw new StatusError("boundviol");
  const pages = Math.ceil(words / WORDS_PER_PAGE);
  if (pages < found.entry.contents.stored.end) throw new StatusError("invalid_max_length");
  caller.hierarchy.requireRoomToChange(found.entry);
  found.entry.maxLength = pages * WORDS_PER_PAGE;
  caller.hierarchy.attributesChanged(found.entry);
}

export function setSafetySwitch(caller: Caller, path: string, on: boolean): void {
  const found = findBranch(caller, path);
  requireControl(caller, found);
  // Turning it off is a step toward deleting, which a full disk must not stop.
  if (on || !found.entry.safetySwitch) caller.hierarchy.requireRoomToChange(found.entry);
  found.entry.safetySwitch = on;
  caller.hierarchy.attributesChanged(found.entry);
}

/** For transfers that keep a file's dates. Whoever could change the contents may say when they changed. */
export function setDates(caller: Caller, path: string, contentsModifiedAt: number, usedAt = contentsModifiedAt): void {
  const found = findBranch(caller, path);
  if (!permits(caller, found.entry, WRITE)) requireControl(caller, found);
  caller.hierarchy.requireRoomToChange(found.entry);
  Object.assign(found.entry, { contentsModifiedAt, usedAt });
  caller.hierarchy.changed(found.entry);
}
