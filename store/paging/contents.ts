// The words of one file: which pages are not zero, and which are in core.
// A branch points to its contents, so replacing a file, however large, is a change of that one pointer.
import type { WordArray } from "../vocabulary/words.ts";
import type { Frame } from "./core.ts";
import { PageSet } from "./page-set.ts";

/** Whoever pays for the pages: a branch, or a replacement that is still being written. */
export interface ContentsOwner {
  /** Whether modified pages belong in every commit. */
  readonly durable: boolean;
  /** For reports of damage. */
  readonly path?: string;
  /** Throws, having changed nothing, if the quota does not allow it. A refund is a negative charge. */
  charge(records: number): void;
  modified(): void;
}

export class Contents {
  /** Negative for temporary contents. */
  readonly id: number;
  /** The pages that are not known to be zero. Each costs one record. */
  readonly stored: PageSet;
  /** Undefined once the contents have been replaced or deleted. */
  owner: ContentsOwner | undefined;
  /** Open readers, who keep replaced contents alive so that they never see a mixture. */
  readers = 0;
  /** Whether the pages have gone for good. */
  freed = false;
  /** Changes whenever a word may have changed. It is stored, so that no value comes round again. */
  version: number;
  /** Counts the times that words were cut off the end, which a reader must not take for zeros. */
  truncations: number;
  /** Whether the volume may hold any of these pages. */
  onVolume: boolean;
  /** Whether a process needs them to run at all, as it does a stack. */
  isVital = false;
  /** For a segment that comes with the system: its words, which are paged from here and never stored. */
  builtWords: (() => WordArray) | undefined;
  /** Exists only while the segment is active, that is, has pages in core. */
  pageTable: Map<number, Frame> | undefined;

  constructor(id: number, stored = new PageSet(), version = 0, truncations = 0) {
    this.id = id;
    this.version = version;
    this.truncations = truncations;
    this.stored = stored;
    this.onVolume = stored.size > 0;
  }
}
