// An overlay holds what one upload has written to a segment but not yet published, over what the segment holds now.
// The file that the writer sees is a body followed by a tail:
// - In the body, the ranges that the writer wrote or cut off come from a draft, and the rest from the segment.
// - The tail is text that others have appended and the writer has not yet read. It stays at the end, however the body
//   grows or shrinks, so that it is never overwritten unseen.
// Each method does one short, restartable step. Nothing here checks access.
import { type Directory, revisionOf, type Segment } from "../hierarchy/entries.ts";
import type { Hierarchy } from "../hierarchy/hierarchy.ts";
import { requireRetained } from "../hierarchy/retained-contents.ts";
import { readSome, truncateAt, writeRun, writeSome } from "../paging/characters.ts";
import type { Contents } from "../paging/contents.ts";
import { partitionPoint } from "../paging/page-set.ts";
import type { Revision } from "../vocabulary/revisions.ts";
import { fail } from "../vocabulary/status.ts";
import { BITS_PER_CHARACTER, CHARACTERS_PER_PAGE, charactersIn } from "../vocabulary/words.ts";
import { DraftContents } from "./draft-contents.ts";
import { checkRoomInFile } from "./lengths.ts";
import { makeOrdinary } from "./unfinished.ts";

/** Bounds the memory of one open file. Writes that touch one another make one range. */
export const MAX_RANGES = 2048;

export class Overlay {
  /** Whether publishing would lose what someone else has written. */
  isInConflict = false;
  private readonly hierarchy: Hierarchy;
  private readonly segment: Segment;
  /** The ranges of the body that come from the draft. Cutting the file off adds one that has no end. */
  private readonly changed = new Ranges();
  private madeDraft: DraftContents | undefined;
  /** Whether the writer began by emptying the file. */
  private readonly replaces: boolean;
  /** The end of what was written, or the length that was set. */
  private end = 0;
  /** Where the tail starts in the segment. */
  private tailStart: number;
  /** The segment as it was last looked at. Its contents are held, so that they can be read after its deletion. */
  private base: { revision: Revision; length: number; contents: Contents };
  /** Up to here the draft holds the whole body. */
  private filled = 0;
  private isHolding = true;

  constructor(hierarchy: Hierarchy, segment: Segment, replaces: boolean) {
    this.hierarchy = hierarchy;
    this.segment = segment;
    this.replaces = replaces;
    this.base = this.holdSegment();
    this.tailStart = this.base.length;
    // Emptying an empty file cuts nothing off, so several writers can still fill different parts of it.
    if (replaces && this.tailStart > 0) this.changed.add(0, Infinity);
  }

  get rangeCount(): number {
    return this.changed.count;
  }

  get length(): number {
    return this.bodyLength + this.tailLength;
  }

  /** Whether nothing of the earlier contents is wanted. */
  get isWhole(): boolean {
    const { isMember, end } = this.changed.runAt(0);
    return this.replaces || (isMember && end === Infinity);
  }

  /** Call this before any other step. Gives true if the segment has changed, other than by a noted addition. */
  catchUp(): boolean {
    if (revisionOf(this.segment) === this.base.revision) return false;
    if (this.isWhole) this.changed.add(0, Infinity);
    else if (this.tailLength > 0 && !this.isAligned) this.isInConflict = true;
    this.startFromPresent();
    return true;
  }

  /** Tells the overlay that the only change since `catchUp` is text added at the end, which joins the tail. */
  noteAddition(): void {
    const { contents } = this.base;
    this.base = this.holdSegment();
    this.hierarchy.letGo(contents);
  }

  /** Tells the overlay that, since `catchUp`, another upload has published a change to part of the file. */
  notePatch(): void {
    const losesTail = this.tailLength > 0 && !this.isAligned;
    if (losesTail || (this.isWhole && this.changed.isUnbounded)) this.isInConflict = true;
    this.startFromPresent();
  }

  /** Gives at most `count` characters, and none if this step was spent on absorbing the tail. */
  read(position: number, count: number): string {
    if (position + count > this.bodyLength && !this.absorbTail()) return "";
    const { isMember, end } = this.changed.runAt(position);
    const most = Math.min(count, end - position);
    return isMember
      ? readSome(this.hierarchy.pager, this.draft.contents, position, most)
      : this.readUnchanged(position, most);
  }

  /** Gives how many characters were written, which is none if this step was spent on absorbing the tail. */
  write(position: number, text: string): number {
    return position > this.bodyLength && !this.absorbTail() ? 0 : this.put(position, text);
  }

  /** Gives false if it must be called again. */
  resize(length: number): boolean {
    // scp writes over a file, and then cuts it where its own text ends. That is not aimed at the tail.
    if ((length === 0 || length !== this.end) && !this.absorbTail()) return false;
    checkRoomInFile(this.segment, length);
    truncateAt(this.hierarchy.pager, this.draft.contents, length);
    this.changed.add(length, Infinity);
    this.end = length;
    return true;
  }

  /** Copies some of what the draft lacks. Gives true if it lacks nothing. */
  complete(): boolean {
    return this.absorbTail() && this.fillGap();
  }

  /** Makes the draft the segment's contents. Call it in the same step as a `complete` that gave true. */
  install(): void {
    const { hierarchy, segment, draft, length } = this;
    checkRoomInFile(segment, length);
    // The segment may have shrunk since part of it was copied.
    truncateAt(hierarchy.pager, draft.contents, length);
    draft.checkRoomIn(segment.parent as Directory, segment);
    makeOrdinary(hierarchy, segment);
    // Otherwise the old contents would be retained for this overlay, and might displace some that a reader needs.
    this.stopHolding();
    draft.installIn(segment);
    segment.bitCount = length * BITS_PER_CHARACTER;
    hierarchy.contentsChanged(segment);
  }

  close(): void {
    this.madeDraft?.discard();
    this.stopHolding();
  }

  private stopHolding(): void {
    if (this.isHolding) this.hierarchy.letGo(this.base.contents);
    this.isHolding = false;
  }

  /** The draft is made when it is first needed, because an upload that only appends has no use for one. */
  private get draft(): DraftContents {
    return (this.madeDraft ??= new DraftContents(this.hierarchy, this.segment.parent as Directory, this.segment));
  }

  private get bodyLength(): number {
    return this.changed.isUnbounded ? this.end : Math.max(this.end, this.tailStart);
  }

  private get tailLength(): number {
    return this.base.length - this.tailStart;
  }

  /** Whether the tail lies at the same position for the writer as in the segment. */
  private get isAligned(): boolean {
    return !this.changed.isUnbounded && this.end <= this.tailStart;
  }

  private holdSegment(): Overlay["base"] {
    const { segment } = this;
    segment.contents.readers++;
    return { revision: revisionOf(segment), length: charactersIn(segment.bitCount), contents: segment.contents };
  }

  private startFromPresent(): void {
    this.noteAddition();
    this.tailStart = this.base.length;
    this.filled = 0;
  }

  private put(position: number, text: string): number {
    checkRoomInFile(this.segment, position + text.length);
    if (this.changed.count >= MAX_RANGES) {
      if (!this.replaces) fail("noalloc", `One opening can change ${MAX_RANGES} separate parts.`);
      this.changed.add(0, Infinity);
    }
    const written = writeRun(this.hierarchy.pager, this.draft.contents, position, text);
    this.changed.add(position, position + written);
    this.end = Math.max(this.end, position + written);
    return written;
  }

  /** Reads a part of the body that the writer has not changed. */
  private readUnchanged(position: number, count: number): string {
    if (position >= this.tailStart) return "\0".repeat(Math.min(count, CHARACTERS_PER_PAGE));
    return this.readSegment(position, Math.min(count, this.tailStart - position));
  }

  private readSegment(position: number, count: number): string {
    requireRetained(this.base.contents);
    return readSome(this.hierarchy.pager, this.base.contents, position, count);
  }

  /** Makes some of the tail part of the body. Gives true if there is no tail left. */
  private absorbTail(): boolean {
    if (this.isAligned) this.tailStart = this.base.length;
    else if (this.tailLength > 0) {
      const text = this.readSegment(this.tailStart, Math.min(this.tailLength, CHARACTERS_PER_PAGE));
      this.tailStart += this.put(this.bodyLength, text);
    }
    return this.tailLength === 0;
  }

  /** Copies up to a page of the unchanged parts into the draft. Gives true if there was none left. */
  private fillGap(): boolean {
    const [{ contents }, bodyLength] = [this.draft, this.bodyLength];
    while (this.filled < bodyLength) {
      const { isMember, end } = this.changed.runAt(this.filled);
      const page = Math.floor(this.filled / CHARACTERS_PER_PAGE);
      const stored = Math.min(...[contents, this.base.contents].map((one) => one.stored.nextFrom(page) ?? Infinity));
      if (isMember) this.filled = Math.min(end, bodyLength);
      else if (stored > page) this.filled = Math.min(stored * CHARACTERS_PER_PAGE, bodyLength);
      else {
        const count = Math.min(end, bodyLength, (page + 1) * CHARACTERS_PER_PAGE) - this.filled;
        this.filled += writeSome(this.hierarchy.pager, contents, this.filled, this.readUnchanged(this.filled, count));
        return this.filled === bodyLength;
      }
    }
    return true;
  }
}

/** A set of positions, kept as ranges. The last range may end at Infinity. */
export class Ranges {
  /** Ascending: the start of each range, and then its end, which is not a member. */
  private readonly boundaries: number[] = [];

  get count(): number {
    return this.boundaries.length / 2;
  }

  get isUnbounded(): boolean {
    return this.boundaries.at(-1) === Infinity;
  }

  add(start: number, end: number): void {
    const first = partitionPoint(this.boundaries, (boundary) => boundary < start);
    const last = partitionPoint(this.boundaries, (boundary) => boundary <= end);
    this.boundaries.splice(first, last - first, ...(first % 2 === 0 ? [start] : []), ...(last % 2 === 0 ? [end] : []));
  }

  /** Whether `position` is a member, and the next position of which that is not so. */
  runAt(position: number): { isMember: boolean; end: number } {
    const index = partitionPoint(this.boundaries, (boundary) => boundary <= position);
    return { isMember: index % 2 === 1, end: this.boundaries[index] ?? Infinity };
  }
}
