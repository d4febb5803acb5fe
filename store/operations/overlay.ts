// What one upload has written to a segment but not yet published, laid over what the segment holds now.
// The file that the writer sees is its body and then its tail. In the body, the ranges that it wrote or cut off are
// its own, and the segment shows through the rest. The tail is what others have appended since it last looked: that
// stays at the end, however the body grows or shrinks, so it is never overwritten unseen.
// Each method does one short, restartable step. Nothing here checks access.
import { type Directory, revisionOf, type Segment } from "../hierarchy/entries.ts";
import type { Hierarchy } from "../hierarchy/hierarchy.ts";
import { requireRetained } from "../hierarchy/retained-contents.ts";
import { readSome, truncateAt, writeRun, writeSome } from "../paging/characters.ts";
import type { Contents } from "../paging/contents.ts";
import type { Revision } from "../vocabulary/revisions.ts";
import { WordedError } from "../vocabulary/status.ts";
import { BITS_PER_CHARACTER, CHARACTERS_PER_PAGE, charactersIn } from "../vocabulary/words.ts";
import { DraftContents } from "./draft-contents.ts";
import { checkRoomInFile } from "./lengths.ts";
import { Ranges } from "./ranges.ts";
import { finish } from "./unfinished.ts";

/** Bounds the memory of one open file. Writes that touch one another make one range. */
export const MAX_RANGES = 2048;

export class Overlay {
  /** Whether publishing would lose what someone else has written. */
  isInConflict = false;
  private readonly hierarchy: Hierarchy;
  private readonly segment: Segment;
  private readonly own = new Ranges();
  private draft: DraftContents | undefined;
  /** Whether the writer began by emptying the file. */
  private readonly replaces: boolean;
  /** The end of what was written, or the length that was set. */
  private end = 0;
  /** Where the tail starts in the segment. */
  private seen: number;
  /** The segment as it was last looked at. Its contents are held, so that they can be read after its deletion. */
  private known: { revision: Revision; length: number; contents: Contents };
  /** Up to here the draft holds the whole body. */
  private filled = 0;
  private isHolding = true;

  constructor(hierarchy: Hierarchy, segment: Segment, replaces: boolean) {
    this.hierarchy = hierarchy;
    this.segment = segment;
    this.replaces = replaces;
    this.known = this.look();
    this.seen = this.known.length;
    // Emptying an empty file cuts nothing off, so several writers can still fill different parts of it.
    if (replaces && this.seen > 0) this.own.add(0, Infinity);
  }

  get rangeCount(): number {
    return this.own.count;
  }

  get length(): number {
    return this.bodyLength + this.tailLength;
  }

  /** Whether nothing of the earlier contents is wanted. */
  get isWhole(): boolean {
    const { isMember, end } = this.own.runAt(0);
    return this.replaces || (isMember && end === Infinity);
  }

  /** Call this before any other step. Gives true if the segment has changed, other than by a noted addition. */
  catchUp(): boolean {
    if (revisionOf(this.segment) === this.known.revision) return false;
    if (this.isWhole) this.own.add(0, Infinity);
    else if (this.tailLength > 0 && !this.isAligned) this.isInConflict = true;
    this.startFromPresent();
    return true;
  }

  /** What has changed since `catchUp` is text added at the end. */
  noteAddition(): void {
    const { contents } = this.known;
    this.known = this.look();
    this.hierarchy.letGo(contents);
  }

  /** What has changed since `catchUp` is another upload's change to part of the file. */
  notePatch(): void {
    const losesTail = this.tailLength > 0 && !this.isAligned;
    if (losesTail || (this.isWhole && this.own.isUnbounded)) this.isInConflict = true;
    this.startFromPresent();
  }

  /** At most `count` characters, and none if the step was needed for the tail. */
  read(position: number, count: number): string {
    if (position + count > this.bodyLength && !this.takeInTail()) return "";
    const { isMember, end } = this.own.runAt(position);
    const most = Math.min(count, end - position);
    return isMember ? readSome(this.hierarchy.pager, this.contents, position, most) : this.readBelow(position, most);
  }

  /** Gives how many characters were written, which is none if the step was needed for the tail. */
  write(position: number, text: string): number {
    return position > this.bodyLength && !this.takeInTail() ? 0 : this.put(position, text);
  }

  /** Gives false if it must be called again. */
  resize(length: number): boolean {
    // scp writes over a file, and then cuts it where its own text ends. That is not aimed at the tail.
    if ((length === 0 || length !== this.end) && !this.takeInTail()) return false;
    checkRoomInFile(this.segment, length);
    truncateAt(this.hierarchy.pager, this.contents, length);
    this.own.add(length, Infinity);
    this.end = length;
    return true;
  }

  /** Copies some of what the draft lacks. Gives true if it lacks nothing. */
  complete(): boolean {
    return this.takeInTail() && this.fillGap();
  }

  /** Follows, in the same step, a `complete` that gave true. */
  install(): void {
    const { hierarchy, segment, contents, length } = this;
    const draft = this.draft as DraftContents;
    checkRoomInFile(segment, length);
    // The segment may have shrunk since part of it was copied.
    truncateAt(hierarchy.pager, contents, length);
    draft.checkRoomIn(segment.parent as Directory, segment);
    finish(hierarchy, segment);
    // Held contents would be kept at the cost of a real reader's.
    this.stopHolding();
    draft.installIn(segment);
    segment.bitCount = length * BITS_PER_CHARACTER;
    hierarchy.contentsChanged(segment);
  }

  close(): void {
    this.draft?.discard();
    this.stopHolding();
  }

  private stopHolding(): void {
    if (this.isHolding) this.hierarchy.letGo(this.known.contents);
    this.isHolding = false;
  }

  private get contents(): Contents {
    this.draft ??= new DraftContents(this.hierarchy, this.segment.parent as Directory, this.segment);
    return this.draft.contents;
  }

  private get bodyLength(): number {
    return this.own.isUnbounded ? this.end : Math.max(this.end, this.seen);
  }

  private get tailLength(): number {
    return this.known.length - this.seen;
  }

  /** Whether the tail lies at the same position for the writer as in the segment. */
  private get isAligned(): boolean {
    return !this.own.isUnbounded && this.end <= this.seen;
  }

  private look(): Overlay["known"] {
    const { segment } = this;
    segment.contents.readers++;
    return { revision: revisionOf(segment), length: charactersIn(segment.bitCount), contents: segment.contents };
  }

  private startFromPresent(): void {
    this.noteAddition();
    this.seen = this.known.length;
    this.filled = 0;
  }

  private put(position: number, text: string): number {
    checkRoomInFile(this.segment, position + text.length);
    if (this.own.count >= MAX_RANGES) {
      if (!this.replaces) throw new WordedError("noalloc", `One opening can change ${MAX_RANGES} separate parts.`);
      this.own.add(0, Infinity);
    }
    const written = writeRun(this.hierarchy.pager, this.contents, position, text);
    this.own.add(position, position + written);
    this.end = Math.max(this.end, position + written);
    return written;
  }

  /** What shows through from the segment. */
  private readBelow(position: number, count: number): string {
    if (position >= this.seen) return "\0".repeat(Math.min(count, CHARACTERS_PER_PAGE));
    return this.readSegment(position, Math.min(count, this.seen - position));
  }

  private readSegment(position: number, count: number): string {
    requireRetained(this.known.contents);
    return readSome(this.hierarchy.pager, this.known.contents, position, count);
  }

  /** Makes some of the tail part of the body. Gives true if there is no tail left. */
  private takeInTail(): boolean {
    if (this.isAligned) this.seen = this.known.length;
    else if (this.tailLength > 0) {
      const text = this.readSegment(this.seen, Math.min(this.tailLength, CHARACTERS_PER_PAGE));
      this.seen += this.put(this.bodyLength, text);
    }
    return this.tailLength === 0;
  }

  /** Copies up to a page of what shows through. Gives true if there was none left. */
  private fillGap(): boolean {
    const { contents, bodyLength } = this;
    while (this.filled < bodyLength) {
      const { isMember, end } = this.own.runAt(this.filled);
      const page = Math.floor(this.filled / CHARACTERS_PER_PAGE);
      const stored = Math.min(...[contents, this.known.contents].map((one) => one.stored.nextFrom(page) ?? Infinity));
      if (isMember) this.filled = Math.min(end, bodyLength);
      else if (stored > page) this.filled = Math.min(stored * CHARACTERS_PER_PAGE, bodyLength);
      else {
        const count = Math.min(end, bodyLength, (page + 1) * CHARACTERS_PER_PAGE) - this.filled;
        this.filled += writeSome(this.hierarchy.pager, contents, this.filled, this.readBelow(this.filled, count));
        return this.filled === bodyLength;
      }
    }
    return true;
  }
}
