// An upload is a segment that is open for writing as a Unix file is. It follows the segment through any renaming, and
// outlasts its removal. Appended text lands at once. Other changes are kept in an overlay, and show all at once when
// they are published; without that, after an error, a dropped link or a crash, the file is as it was.
import { grantedMode, permits } from "../hierarchy/access.ts";
import { type Entry, pathOf, type Segment } from "../hierarchy/entries.ts";
import type { Hierarchy } from "../hierarchy/hierarchy.ts";
import { userId } from "../vocabulary/acl.ts";
import type { SegmentStatus } from "../vocabulary/entry-status.ts";
import { APPEND, READ, WRITE } from "../vocabulary/modes.ts";
import { isStatus, StatusError } from "../vocabulary/status.ts";
import { BITS_PER_CHARACTER } from "../vocabulary/words.ts";
import { requireVacancy } from "./creation.ts";
import { describeFound } from "./inquiry.ts";
import { appendSome, checkRoomInFile, setDates } from "./lengths.ts";
import {
  asSegment,
  type Caller,
  changedMeanwhile,
  findSegment,
  type Found,
  locate,
  placeOf,
  refuse,
  requireForFile,
  requireOnDirectory,
} from "./lookup.ts";
import { Overlay } from "./overlay.ts";
import { addUnfinished, isUnfinished, makeOrdinary, stillArriving } from "./unfinished.ts";

export interface UploadOptions {
  /** By default an existing segment is opened and a missing one is made. With "new", a link is not followed. */
  only?: "new" | "existing";
  /** Start empty. */
  truncate?: boolean;
  /** Append permission is enough. */
  append?: boolean;
}

const BYTES_PER_RANGE = 32;
const UPLOADS = new WeakMap<Entry, Set<Upload>>();

/** The uploads that are open on an entry, oldest first. */
export function uploadsOf(entry: Entry | undefined): Upload[] {
  return [...((entry && UPLOADS.get(entry)) ?? [])];
}

/** An unfinished segment is empty, and must not be taken for the file that is being written into it. */
export function requireNotArriving(segment: Segment): void {
  if (isUnfinished(segment) && uploadsOf(segment).some((upload) => upload.length > 0)) throw stillArriving(segment);
}

/**
 * Lets the writers of a deleted file carry on, as on Unix. This is for a deletion that wants the file gone whatever is
 * in it. After any other, such as the end of a move, they are refused, since what they wrote would be lost unawares.
 */
export function detachUploads(entry: Entry): void {
  for (const upload of uploadsOf(entry)) upload.isDetached = true;
}

/** Runs `add`, which only adds to the end of the segment. Uploads keep such text, whatever they publish. */
export function addingTo<T>(segment: Segment, add: () => T): T {
  const overlays = uploadsOf(segment).map((upload) => upload.currentOverlay());
  try {
    return add();
  } finally {
    for (const overlay of overlays) overlay.noteAddition();
  }
}

export function append(caller: Caller, path: string, text: string): number {
  return addingTo(findSegment(caller, path).entry, () => appendSome(caller, path, text));
}

/** Sets a branch's dates, so that they also hold when uploads publish what they have written so far. */
export function setLatestDates(
  caller: Caller,
  path: string,
  contentsModifiedAt: number,
  usedAt = contentsModifiedAt,
): void {
  setDates(caller, path, contentsModifiedAt, usedAt);
  for (const upload of uploadsOf(locate(caller, path, true).entry)) upload.postponeDates(contentsModifiedAt, usedAt);
}

export class Upload {
  readonly entry: Segment;
  /** The Person.Project who opened it. */
  readonly writer: string;
  /** Whether the segment was deleted in a way that lets this writer carry on. */
  isDetached = false;
  private readonly hierarchy: Hierarchy;
  private readonly isCreator: boolean;
  private readonly isExclusive: boolean;
  private overlay: Overlay;
  /** What the segment's dates will be. Undefined while there is nothing to publish. */
  private dates: { contentsModifiedAt: number; usedAt: number } | undefined;
  /** Whether the only change so far is the one that the opening made. */
  private isUntouched = true;
  /** Whether someone else has rewritten the segment since the opening. */
  private isOvertaken = false;

  constructor(caller: Caller, path: string, { only, truncate = false, append = false }: UploadOptions = {}) {
    const place = locate(caller, path, only !== "new");
    if (!place.entry && only === "existing") refuse(caller, place, "noentry");
    if (only === "new" || place.component !== undefined) requireVacancy(caller, place);
    this.hierarchy = caller.hierarchy;
    this.writer = userId(caller.user);
    this.isCreator = !place.entry;
    this.isExclusive = only === "new";
    if (place.entry) {
      const found = asSegment(caller, place as Found<Entry>);
      const mayOnlyAppend = !(grantedMode(caller.user, caller.ring, found.entry) & WRITE);
      requireForFile(caller, found, !truncate && (append || mayOnlyAppend) ? APPEND : WRITE, "no_w_permission");
      this.entry = found.entry;
    } else this.entry = addUnfinished(caller, place);
    this.overlay = new Overlay(this.hierarchy, this.entry, truncate);
    if (truncate || (only !== "existing" && isUnfinished(this.entry))) this.noteChange();
    this.isUntouched = true;
    UPLOADS.set(this.entry, (UPLOADS.get(this.entry) ?? new Set()).add(this));
  }

  /** The length in characters, as the writer sees it. */
  get length(): number {
    return this.currentOverlay().length;
  }

  /** About how much of the heap is taken by the list of the ranges that were written. */
  get bytesHeld(): number {
    return BYTES_PER_RANGE * this.overlay.rangeCount;
  }

  get hasChanges(): boolean {
    this.currentOverlay();
    return this.dates !== undefined;
  }

  /** Whether it has a whole new file to publish. */
  get isReplacing(): boolean {
    return this.hasChanges && this.overlay.isWhole;
  }

  currentOverlay(): Overlay {
    if (this.overlay.catchUp()) this.isOvertaken = true;
    return this.overlay;
  }

  /** The segment's status as it will be once the changes are published. */
  shownIn(status: SegmentStatus): SegmentStatus {
    return this.hasChanges ? { ...status, ...this.dates, bitCount: this.length * BITS_PER_CHARACTER } : status;
  }

  presentStatus(caller: Caller): SegmentStatus {
    return this.shownIn(describeFound(caller, placeOf(this.entry), false) as SegmentStatus);
  }

  read(caller: Caller, position: number, count: number): string {
    if (!permits(caller, this.entry, READ)) throw new StatusError("moderr");
    checkRoomInFile(undefined, position + count);
    return this.currentOverlay().read(position, count);
  }

  /** Writes the start of `text`, and gives how many characters that was. */
  write(caller: Caller, position: number, text: string): number {
    if (text === "") return 0;
    if (!this.hasChanges) this.requireWritable(caller);
    const written = this.overlay.write(position, text);
    this.noteChange();
    return written;
  }

  /** As `write`, at the end. Unless it must follow unpublished changes, the text lands in the segment at once. */
  append(caller: Caller, text: string): number {
    if (this.hasChanges || this.entry.deleted) return this.write(caller, this.length, text);
    return append(caller, pathOf(this.entry), text);
  }

  /** Gives false if it must be called again. */
  resize(caller: Caller, length: number): boolean {
    if (!this.hasChanges) this.requireWritable(caller);
    const isDone = this.overlay.resize(length);
    this.noteChange();
    return isDone;
  }

  /** Dates that belong to unpublished changes wait for them. Gives false if there are none. */
  postponeDates(contentsModifiedAt: number, usedAt: number): boolean {
    if (!this.hasChanges) return false;
    this.dates = { contentsModifiedAt, usedAt };
    this.isUntouched = false;
    return true;
  }

  /** Gives false if it must be called again. The opening can then be used for further changes. */
  publish(caller: Caller): boolean {
    const { entry, overlay } = this;
    if (!this.hasChanges || this.isDetached) return true;
    if (entry.deleted) throw new StatusError("seg_deleted");
    // An opening that has only made or emptied the file came before anything that others wrote, and must not undo it.
    if (this.isUntouched && (this.isOvertaken || !overlay.isWhole)) makeOrdinary(this.hierarchy, entry);
    else if (!this.install(caller)) return false;
    overlay.close();
    this.dates = undefined;
    this.overlay = new Overlay(this.hierarchy, entry, false);
    return true;
  }

  /** Discards whatever has not been published, and so the segment itself if nothing was ever put in it. */
  close(): void {
    const { entry, hierarchy } = this;
    this.overlay.close();
    UPLOADS.get(entry)?.delete(this);
    if (this.isExclusive && this.isUntouched) this.keepAsLock();
    if (isUnfinished(entry) && uploadsOf(entry).length === 0) hierarchy.destroy(entry);
  }

  private install(caller: Caller): boolean {
    const { entry, overlay } = this;
    this.requireWritable(caller);
    if (overlay.isInConflict) throw changedMeanwhile(entry);
    if (!overlay.complete()) return false;
    const others = uploadsOf(entry).filter((upload) => upload !== this);
    const patched = overlay.isWhole ? [] : others.map((upload) => upload.currentOverlay());
    overlay.install();
    for (const other of patched) other.notePatch();
    Object.assign(entry, this.dates);
    return true;
  }

  private noteChange(): void {
    const now = Date.now();
    this.dates = { contentsModifiedAt: now, usedAt: now };
    this.isUntouched = false;
  }

  /** A file that was made exclusively and left empty is kept, because programs use such a file as a lock. */
  private keepAsLock(): void {
    try {
      makeOrdinary(this.hierarchy, this.entry);
    } catch (error) {
      if (!isStatus(error, "rqover")) throw error;
    }
  }

  private requireWritable(caller: Caller): void {
    if (this.entry.deleted && !this.isDetached) throw new StatusError("seg_deleted");
    const found = placeOf(this.entry);
    if (this.isCreator && isUnfinished(this.entry)) requireOnDirectory(caller, found, APPEND);
    else requireForFile(caller, found, WRITE, "no_w_permission");
  }
}
