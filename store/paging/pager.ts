// Page control: the only way to a segment's words.
// Pages are evicted only while a fault is serviced, or by `frameForReserved`, so other synchronous code may keep what
// `touch` gave it.
// No frame is held during a wait: a page is read first and given a frame afterwards, and the volume takes an evicted
// page into its buffer at once. So any number of processes can fault together, with as few as MIN_FRAMES frames.
import { StatusError } from "../vocabulary/status.ts";
import { WORDS_PER_PAGE } from "../vocabulary/words.ts";
import { packPage, unpackPage } from "../volume/page-image.ts";
import type { Volume } from "../volume/volume.ts";
import type { Contents } from "./contents.ts";
import { Core, type Frame } from "./core.ts";
import { Fault } from "./fault.ts";
import type { GroupCommit } from "./group-commit.ts";

export const MIN_FRAMES = 16;
/** 2 GiB of host memory. */
export const MAX_FRAMES = 2 ** 18;
export const DEFAULT_FRAMES = 4096;

/** Buffered pages or deletions at which a commit starts, and pages at which writers wait for it. */
const BUFFER_COMMIT = 256;
const BUFFER_CONGESTED = 1024;
/** While commits fail, the pages of process directories that may wait in the buffer. */
const MAX_STRANDED_TEMPORARY_PAGES = 16384;
/** A page that is changed to zeros leaves a deletion in the buffer, in place of a page. */
const MAX_STRANDED_PAGE_DELETIONS = 16384;
/** So many pages at the start of vital contents may be changed whatever other processes have left waiting. */
const VITAL_PAGES = 16;
const MAX_READ_AHEAD = 32;

export class PageFault extends Fault {
  readonly contents: Contents;
  readonly page: number;

  constructor(contents: Contents, page: number, service: () => Promise<void>) {
    super(service);
    this.contents = contents;
    this.page = page;
  }
}

export class Pager {
  readonly core: Core;
  readonly meters = { faults: 0, zeroFills: 0, reads: 0, reclaims: 0, readAhead: 0, writes: 0, zeroPagesDropped: 0 };
  private readonly volume: Volume;
  private readonly commits: GroupCommit;
  /** Modified frames that a commit may need. Those of temporary segments never are. */
  private readonly modifiedFrames = new Set<Frame>();

  constructor(frames: number, volume: Volume, commits: GroupCommit) {
    this.core = new Core(frames);
    this.volume = volume;
    this.commits = commits;
  }

  /** The frame that holds a page, marked used. `readAhead` says that the following pages will be wanted too. */
  touch(contents: Contents, page: number, readAhead = false): Frame {
    const frame = contents.pageTable?.get(page);
    if (!frame) throw new PageFault(contents, page, () => this.bringIn(contents, page, readAhead));
    frame.used = true;
    return frame;
  }

  /** As `touch`, and marked modified. The first store into a page of zeros is charged to the quota. */
  touchForWrite(contents: Contents, page: number): Frame {
    const frame = this.touch(contents, page);
    if (!frame.modified) {
      if (contents.builtWords) throw new StatusError("moderr");
      if (this.commits.isFailing && !this.mayStrand(contents, page)) throw new Fault(() => this.commits.sync());
      if (!contents.stored.has(page)) {
        contents.owner?.charge(1);
        contents.stored.set(page, true);
      }
      this.markModified(frame, contents);
    }
    contents.version++;
    return frame;
  }

  /**
   * Begins to overwrite a run of whole pages, which may be longer than core. Throws, having changed nothing, if that
   * cannot be done. Otherwise the caller must fill each page before it next waits.
   */
  reserve(contents: Contents, first: number, count: number): void {
    const pages: number[] = [];
    while (pages.length < count) pages.push(first + pages.length);
    if (this.commits.isFailing && !pages.every((page) => this.mayStrand(contents, page))) {
      throw new Fault(() => this.commits.sync());
    }
    contents.owner?.charge(pages.filter((page) => !contents.stored.has(page)).length);
    for (const page of pages) {
      contents.stored.set(page, true);
      const frame = contents.pageTable?.get(page);
      if (frame) this.discard(frame);
    }
  }

  /** A frame for a page that was reserved. Nothing is read into it, so this never faults. */
  frameForReserved(contents: Contents, page: number): Frame {
    const frame = this.core.assign(contents, page, this.writeOut);
    this.markModified(frame, contents);
    contents.version++;
    return frame;
  }

  /** Makes a bulk writer wait while the volume is behind. */
  throttle(): void {
    if (this.isCongested) throw new Fault(() => this.commits.sync());
  }

  /** Hands a modified page to the volume. A page of zeros is not stored, and its record is refunded. */
  readonly writeOut = (frame: Frame): void => {
    const { contents, page } = frame;
    if (!contents) return;
    frame.modified = false;
    this.modifiedFrames.delete(frame);
    const image = packPage(this.core.words, frame.base);
    if (image.length === 0) {
      this.meters.zeroPagesDropped++;
      contents.stored.set(page, false);
      contents.owner?.charge(-1);
      if (contents.onVolume) this.volume.deletePages(contents.id, page, page);
    } else {
      this.meters.writes++;
      contents.onVolume = true;
      this.volume.buffer.put(contents.id, page, image);
      if (this.volume.buffer.size >= BUFFER_COMMIT && !this.commits.isFailing) this.commits.now();
    }
  };

  /** The first step of a commit. */
  writeOutDurablePages(): void {
    for (const frame of this.modifiedFrames) if (frame.contents?.owner?.durable) this.writeOut(frame);
  }

  /** Makes every page from `first` on zero, and frees their frames and records. */
  dropPages(contents: Contents, first: number): void {
    for (const frame of contents.pageTable?.values() ?? []) if (frame.page >= first) this.discard(frame);
    if (contents.stored.end <= first) return;
    const before = contents.stored.size;
    contents.stored.deleteFrom(first);
    contents.version++;
    contents.owner?.charge(contents.stored.size - before);
    contents.owner?.modified();
    if (contents.onVolume) {
      this.volume.deletePages(contents.id, first);
      if (this.volume.buffer.deletionCount >= BUFFER_COMMIT && !this.commits.isFailing) this.commits.now();
      else this.commits.soon();
    }
  }

  private markModified(frame: Frame, contents: Contents): void {
    frame.modified = true;
    if (contents.id > 0) this.modifiedFrames.add(frame);
    contents.owner?.modified();
  }

  private discard(frame: Frame): void {
    this.modifiedFrames.delete(frame);
    this.core.release(frame);
  }

  /** Whether waiting for a commit would help. */
  private get isCongested(): boolean {
    return this.volume.buffer.size >= BUFFER_CONGESTED && !this.commits.isFailing;
  }

  /**
   * Whether a page may be changed although commits are failing. No lasting file grows, so that deleting can catch up.
   * Stacks must go on working, or nobody could log in to delete.
   */
  private mayStrand(contents: Contents, page: number): boolean {
    const { buffer } = this.volume;
    if (contents.isVital && page < VITAL_PAGES) return true;
    if (buffer.deletionCount >= MAX_STRANDED_PAGE_DELETIONS) return false;
    if (contents.id < 0) return buffer.temporaryPages < MAX_STRANDED_TEMPORARY_PAGES;
    return contents.stored.has(page) && buffer.size < BUFFER_CONGESTED;
  }

  private async bringIn(contents: Contents, page: number, readAhead: boolean): Promise<void> {
    this.meters.faults++;
    // A failure is for writers to meet. Reading goes on.
    if (this.isCongested) await this.commits.sync().catch(() => undefined);
    let count = 1;
    let images: Map<number, Uint8Array> | undefined;
    if (contents.stored.has(page) && !contents.builtWords && !this.volume.buffer.get(contents.id, page)) {
      if (readAhead) count = Math.min(MAX_READ_AHEAD, this.core.frames.length >> 3);
      images = await this.volume.readPages(contents.id, page, count);
    }
    // Anything may have happened during the waits, so only what is true now counts.
    if (contents.freed) return;
    for (let ahead = page + 1; ahead < page + count; ahead++) {
      if (images?.has(ahead) && this.install(contents, ahead, images)) this.meters.readAhead++;
    }
    const frame = this.install(contents, page, images);
    if (frame) frame.used = true;
  }

  private install(contents: Contents, page: number, images: Map<number, Uint8Array> | undefined): Frame | undefined {
    if (contents.pageTable?.has(page)) return undefined;
    const { words } = this.core;
    if (contents.builtWords || !contents.stored.has(page)) {
      const frame = this.core.assign(contents, page, this.writeOut);
      const built = contents.builtWords?.().subarray(page * WORDS_PER_PAGE, (page + 1) * WORDS_PER_PAGE);
      words.fill(0, frame.base, frame.base + WORDS_PER_PAGE).set(built ?? [], frame.base);
      this.meters[built ? "reads" : "zeroFills"]++;
      return frame;
    }
    const buffered = this.volume.buffer.get(contents.id, page);
    const image = buffered ?? images?.get(page);
    if (!image) {
      const damage = `Page ${page} of ${contents.owner?.path ?? "a file"} cannot be read.`;
      this.volume.noteDamage(damage);
      throw new StatusError("bad_segment", `The volume is damaged. ${damage}`);
    }
    const frame = this.core.assign(contents, page, this.writeOut);
    unpackPage(image, words, frame.base);
    this.meters[buffered ? "reclaims" : "reads"]++;
    return frame;
  }
}
