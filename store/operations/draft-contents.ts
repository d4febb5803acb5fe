// Draft contents are the next contents of a segment. They are written through the paging core like any other, but no
// entry owns them, so a crash sweeps them away. Until they are installed, their pages are reserved in the quota.
import type { Directory, Entry, Segment } from "../hierarchy/entries.ts";
import type { Hierarchy } from "../hierarchy/hierarchy.ts";
import { checkRoomForRecords, type Quota, quotaHolder } from "../hierarchy/quota.ts";
import type { Contents, ContentsOwner } from "../paging/contents.ts";
import { makeOrdinary } from "./unfinished.ts";

function recordsOf(entry: Entry | undefined): number {
  return entry?.kind === "segment" && !entry.deleted ? entry.contents.stored.size : 0;
}

export class DraftContents implements ContentsOwner {
  readonly durable = false;
  readonly contents: Contents;
  private readonly hierarchy: Hierarchy;
  private readonly directory: Directory;
  private readonly quota: Quota;
  private readonly replaced: Entry | undefined;
  private readonly overdraft: number;

  /** The quota may be passed by `overdraft` records. */
  constructor(hierarchy: Hierarchy, directory: Directory, replaced: Entry | undefined, overdraft = 0) {
    this.hierarchy = hierarchy;
    this.directory = directory;
    this.quota = quotaHolder(directory).quota;
    this.replaced = replaced;
    this.overdraft = overdraft;
    this.contents = hierarchy.newContents(directory.temporary);
    this.contents.owner = this;
  }

  /** The pages that are about to be freed count as room, so a file may be rewritten in a nearly full quota. */
  charge(records: number): void {
    const { quota, replaced } = this;
    const isPaidHere = replaced?.parent && quotaHolder(replaced.parent).quota === quota;
    this.checkRoom(quota, records, isPaidHere ? recordsOf(replaced) : 0);
    quota.reserved += records;
  }

  modified(): void {}

  /** Checks that these contents may take the place of `entry`, or of nothing, in `directory`. */
  checkRoomIn(directory: Directory, entry: Entry | undefined): void {
    const { quota } = quotaHolder(directory);
    this.checkRoom(quota, this.contents.stored.size - recordsOf(entry), quota.reserved);
  }

  /** The caller has checked access, and room for the pages. */
  installIn(segment: Segment): void {
    const { hierarchy, contents } = this;
    const directory = segment.parent as Directory;
    const growth = contents.stored.size - recordsOf(segment);
    makeOrdinary(hierarchy, segment);
    hierarchy.abandon(segment.contents, directory);
    segment.contents = contents;
    hierarchy.adopt(segment);
    hierarchy.charge(directory, growth);
    this.endReservation();
  }

  /** Call this once a segment pays for the pages, or they are given up. */
  endReservation(): void {
    this.quota.reserved -= this.contents.stored.size;
  }

  /** Does nothing to contents that have been installed. */
  discard(): void {
    if (this.contents.owner !== this) return;
    this.endReservation();
    this.hierarchy.abandon(this.contents, this.directory);
  }

  private checkRoom(quota: Quota, records: number, credit: number): void {
    const allowed = this.overdraft > 0 ? { ...quota, limit: quota.limit + this.overdraft } : quota;
    checkRoomForRecords(allowed, records, credit);
  }
}
