// An unfinished segment is one that an upload has made but not yet filled. It holds its name, and can be listed, renamed
// and deleted like any other. But it is marked temporary, so it is never committed, and a crash leaves no trace of it.
// Whoever first puts something in it makes it an ordinary segment.
import { type Directory, type Entry, pathOf, type Segment } from "../hierarchy/entries.ts";
import type { Hierarchy } from "../hierarchy/hierarchy.ts";
import { checkRoomForEntry, quotaHolder, weightOf } from "../hierarchy/quota.ts";
import type { ContentsOwner } from "../paging/contents.ts";
import { StatusError } from "../vocabulary/status.ts";
import { newSegment, requireVacancy } from "./creation.ts";
import type { Caller, Place } from "./lookup.ts";

/** The owner of an unfinished segment's contents. The first page that is stored makes the segment ordinary. */
class UnfinishedOwner implements ContentsOwner {
  readonly durable = false;
  private readonly hierarchy: Hierarchy;
  private readonly segment: Segment;

  constructor(hierarchy: Hierarchy, segment: Segment) {
    this.hierarchy = hierarchy;
    this.segment = segment;
  }

  charge(records: number): void {
    makeOrdinary(this.hierarchy, this.segment);
    this.segment.contents.owner?.charge(records);
  }

  modified(): void {}
}

export function addUnfinished(caller: Caller, place: Place): Segment {
  requireVacancy(caller, place);
  const segment = Object.assign(newSegment(caller, place, {}), { temporary: true });
  caller.hierarchy.attach(segment, place.directory);
  segment.contents.owner = new UnfinishedOwner(caller.hierarchy, segment);
  return segment;
}

export function isUnfinished(entry: Entry): boolean {
  return entry.kind === "segment" && entry.contents.owner instanceof UnfinishedOwner;
}

export function stillArriving(entry: Entry): StatusError {
  return new StatusError("file_busy", `\n${pathOf(entry)} is still being uploaded.`);
}

/** Does nothing to an ordinary segment. Throws, having changed nothing, if the quota has no room for the entry. */
export function makeOrdinary(hierarchy: Hierarchy, segment: Segment): void {
  if (!isUnfinished(segment)) return;
  const directory = segment.parent as Directory;
  if (!directory.temporary) {
    checkRoomForEntry(quotaHolder(directory).quota, weightOf(segment));
    hierarchy.detach(segment);
    hierarchy.attach(Object.assign(segment, { temporary: false }), directory);
  }
  hierarchy.adopt(segment);
}
