// Core memory and page replacement: a fixed pool of frames, swept by one clock hand.
// A page has at most one frame, whichever processes use it. A pinned frame is never chosen.
import { newWords, type WordArray, WORDS_PER_PAGE } from "../vocabulary/words.ts";
import type { Contents } from "./contents.ts";

export interface Frame {
  /** Where the frame starts in `Core.words`. */
  readonly base: number;
  contents: Contents | undefined;
  page: number;
  used: boolean;
  modified: boolean;
  pinned: boolean;
}

export class Core {
  readonly words: WordArray;
  readonly frames: readonly Frame[];
  readonly meters = { evictions: 0, steps: 0, skippedUsed: 0, skippedPinned: 0, laps: 0 };
  hand = 0;
  private readonly free: Frame[];

  constructor(frameCount: number) {
    this.words = newWords(frameCount * WORDS_PER_PAGE);
    this.frames = Array.from({ length: frameCount }, (_, index) => ({
      base: index * WORDS_PER_PAGE,
      contents: undefined,
      page: 0,
      used: false,
      modified: false,
      pinned: false,
    }));
    this.free = this.frames.toReversed();
  }

  get freeFrames(): number {
    return this.free.length;
  }

  /** Gives a page a frame, whose words the caller must fill. `writeOut` saves a modified page that has to leave. */
  assign(contents: Contents, page: number, writeOut: (frame: Frame) => void): Frame {
    let frame = this.free.pop();
    if (!frame) {
      frame = this.chooseVictim();
      if (frame.modified) writeOut(frame);
      unmap(frame);
      this.meters.evictions++;
    }
    frame.contents = contents;
    frame.page = page;
    (contents.pageTable ??= new Map()).set(page, frame);
    return frame;
  }

  release(frame: Frame): void {
    unmap(frame);
    this.free.push(frame);
  }

  /** A page that has been used since the hand last passed gets a second chance. */
  private chooseVictim(): Frame {
    for (;;) {
      const frame = this.frames[this.hand] as Frame;
      this.hand = (this.hand + 1) % this.frames.length;
      this.meters.steps++;
      if (this.hand === 0) this.meters.laps++;
      if (frame.pinned) this.meters.skippedPinned++;
      else if (!frame.used) return frame;
      else {
        frame.used = false;
        this.meters.skippedUsed++;
      }
    }
  }
}

function unmap(frame: Frame): void {
  const { contents } = frame;
  contents?.pageTable?.delete(frame.page);
  if (contents?.pageTable?.size === 0) contents.pageTable = undefined;
  frame.contents = undefined;
  frame.used = frame.modified = frame.pinned = false;
}
