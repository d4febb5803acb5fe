// Pages that the volume has taken and not yet committed. Readers look here first.
// Nothing leaves the buffer until its commit has succeeded, so a failed commit needs no undoing.
import { PAGE_KEYS_PER_CONTENTS } from "./format.ts";

export interface BufferedPage {
  contentsId: number;
  page: number;
  image: Uint8Array;
}

/** First and last key. */
type KeyRange = [number, number];

/** Deletions come first: a page still in the buffer is newer than any deletion that covers it. */
export interface PageChanges {
  deletions: KeyRange[];
  writes: BufferedPage[];
}

export function pageKey(contentsId: number, page: number): number {
  return contentsId * PAGE_KEYS_PER_CONTENTS + page;
}

export class PageBuffer {
  private readonly images = new Map<number, Map<number, Uint8Array>>();
  /** By first key, so that deleting the same pages again adds nothing. */
  private readonly deletions = new Map<number, KeyRange>();
  size = 0;
  /** How many of them belong to process directories. */
  temporaryPages = 0;

  get isEmpty(): boolean {
    return this.size === 0 && this.deletions.size === 0;
  }

  get deletionCount(): number {
    return this.deletions.size;
  }

  get(contentsId: number, page: number): Uint8Array | undefined {
    return this.images.get(contentsId)?.get(page);
  }

  put(contentsId: number, page: number, image: Uint8Array): void {
    const pages = this.images.get(contentsId) ?? new Map<number, Uint8Array>();
    this.images.set(contentsId, pages);
    if (!pages.has(page)) this.count(contentsId, 1);
    pages.set(page, image);
  }

  delete(contentsId: number, first: number, last: number): void {
    for (const page of this.images.get(contentsId)?.keys() ?? []) {
      if (page >= first && page <= last) this.forget(contentsId, page);
    }
    const [from, to] = [pageKey(contentsId, first), pageKey(contentsId, last)];
    this.deletions.set(from, [from, Math.max(to, this.deletions.get(from)?.[1] ?? to)]);
  }

  /** For contents of which the volume has never held a page. */
  forgetDeletions(isUnwritten: (contentsId: number) => boolean): void {
    const contentsOf = (key: number): number => Math.floor(key / PAGE_KEYS_PER_CONTENTS);
    for (const [from, to] of this.deletions.values()) {
      if (contentsOf(from) === contentsOf(to) && isUnwritten(contentsOf(from))) this.deletions.delete(from);
    }
  }

  changes(): PageChanges {
    const writes = [...this.images].flatMap(([contentsId, pages]) =>
      Array.from(pages, ([page, image]) => ({ contentsId, page, image })),
    );
    return { deletions: [...this.deletions.values()], writes };
  }

  /** Forgets what is now on disk, and keeps what has changed again since `changes` was taken. */
  committed({ deletions, writes }: PageChanges): void {
    for (const range of deletions) if (this.deletions.get(range[0]) === range) this.deletions.delete(range[0]);
    for (const { contentsId, page, image } of writes) {
      if (this.get(contentsId, page) === image) this.forget(contentsId, page);
    }
  }

  private count(contentsId: number, change: 1 | -1): void {
    this.size += change;
    if (contentsId < 0) this.temporaryPages += change;
  }

  private forget(contentsId: number, page: number): void {
    const pages = this.images.get(contentsId);
    if (pages?.delete(page)) this.count(contentsId, -1);
    if (pages?.size === 0) this.images.delete(contentsId);
  }
}
