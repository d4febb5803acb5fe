// Files and directories that are open for reading. A Reader keeps the contents that it was opened on, so a replacement
// never shows as a mixture of old and new; but access is decided afresh at every read.
import { permits } from "../hierarchy/access.ts";
import { type Directory, pathOf, type Segment } from "../hierarchy/entries.ts";
import type { Hierarchy } from "../hierarchy/hierarchy.ts";
import { requireRetained } from "../hierarchy/retained-contents.ts";
import { readSome } from "../paging/characters.ts";
import type { Contents } from "../paging/contents.ts";
import type { EntryStatus, SegmentStatus } from "../vocabulary/entry-status.ts";
import { READ, STATUS } from "../vocabulary/modes.ts";
import { StatusError } from "../vocabulary/status.ts";
import { CHARACTERS_PER_SEGMENT, MAX_FILE_CHARACTERS } from "../vocabulary/words.ts";
import { describeFound, listSome } from "./inquiry.ts";
import {
  asSegment,
  type Caller,
  findDirectory,
  findEntryOrComponent,
  placeOf,
  requireForFile,
  requireOnEntry,
} from "./lookup.ts";
import { requireNotArriving } from "./upload.ts";

export class Reader {
  /** As it was at opening. */
  readonly status: SegmentStatus;
  readonly entry: Segment;
  private readonly hierarchy: Hierarchy;
  private readonly contents: Contents;
  private readonly truncations: number;
  private readonly start: number;
  private readonly room: number;
  private readonly component: number | undefined;
  private readonly outlastsDeletion: boolean;
  private latest: SegmentStatus;

  constructor(caller: Caller, path: string, outlastsDeletion = false) {
    const found = asSegment(caller, findEntryOrComponent(caller, path, true));
    requireForFile(caller, found, READ, "no_r_permission");
    requireNotArriving(found.entry);
    this.status = this.latest = describeFound(caller, found, false) as SegmentStatus;
    this.component = found.component;
    this.outlastsDeletion = outlastsDeletion;
    this.hierarchy = caller.hierarchy;
    this.entry = found.entry;
    this.contents = found.entry.contents;
    this.truncations = this.contents.truncations;
    this.start = (found.component ?? 0) * CHARACTERS_PER_SEGMENT;
    this.room = found.component === undefined ? MAX_FILE_CHARACTERS : CHARACTERS_PER_SEGMENT;
    this.contents.readers++;
    this.hierarchy.used(this.entry);
  }

  /** Follows additions to the contents that are being read, for as long as they are the segment's. */
  presentStatus(caller: Caller): SegmentStatus {
    const { entry, component, contents } = this;
    const isCurrent = entry.contents === contents && contents.truncations === this.truncations && !contents.freed;
    if (isCurrent && permits(caller, entry, READ))
      this.latest = describeFound(caller, placeOf(entry, component), false) as SegmentStatus;
    return this.latest;
  }

  /** At least one character, and at most `count`. The bit count is not consulted: beyond the data lie zeros. */
  read(caller: Caller, position: number, count: number): string {
    if (this.entry.deleted && !this.outlastsDeletion) throw new StatusError("seg_deleted");
    if (!permits(caller, this.entry, READ)) throw new StatusError("moderr");
    requireRetained(this.contents);
    if (this.contents.truncations !== this.truncations) {
      throw new StatusError("asynch_change", `\n${this.status.path} was cut short while it was being read.`);
    }
    if (position + count > this.room) throw new StatusError("boundviol");
    return readSome(this.hierarchy.pager, this.contents, this.start + position, count);
  }

  close(): void {
    this.hierarchy.letGo(this.contents);
  }
}

/** A directory that is being listed. The listing follows it through any renaming, and ends if it is deleted. */
export class OpenDirectory {
  readonly entry: Directory;
  /** The id of the last entry listed. */
  private after = 0;

  constructor(caller: Caller, path: string) {
    const found = findDirectory(caller, path);
    requireOnEntry(caller, found, STATUS);
    this.entry = found.entry;
  }

  presentStatus(caller: Caller): EntryStatus {
    return describeFound(caller, placeOf(this.entry), false);
  }

  /** The next entries, which have at most `mostNames` names unless the first has more. There are none at the end. */
  next(caller: Caller, mostNames: number): EntryStatus[] {
    if (this.entry.deleted) return [];
    let names = 0;
    const { entries } = listSome(caller, pathOf(this.entry), "**", this.after);
    const taken = entries.filter((entry, index) => (names += entry.names.length) <= mostNames || index === 0);
    this.after = taken.at(-1)?.uid ?? this.after;
    return taken;
  }

  close(): void {}
}
