// All-or-nothing replacement. A draft is the next contents of a file. Installing it is one change to the hierarchy;
// until then, after an error, a dropped link or a crash, the file is as it was. Access is checked at opening, to fail
// early, and again at installing.
import { permits } from "../hierarchy/access.ts";
import { type Directory, type Entry, revisionOf, type Segment } from "../hierarchy/entries.ts";
import type { Hierarchy } from "../hierarchy/hierarchy.ts";
import { requireRetained } from "../hierarchy/retained-contents.ts";
import { readSome, truncateAt, writeSome } from "../paging/characters.ts";
import type { Contents } from "../paging/contents.ts";
import { APPEND, READ, WRITE } from "../vocabulary/modes.ts";
import type { Basis, Revision } from "../vocabulary/revisions.ts";
import { StatusError } from "../vocabulary/status.ts";
import { BITS_PER_CHARACTER, CHARACTERS_PER_PAGE, charactersIn, PAGES_PER_SEGMENT } from "../vocabulary/words.ts";
import { addSegment, type BranchOptions, requireVacancy } from "./creation.ts";
import { DraftContents } from "./draft-contents.ts";
import { checkRoomInFile, requireFreeEnd } from "./lengths.ts";
import {
  asSegment,
  type Caller,
  type Found,
  locate,
  type Place,
  refuse,
  requireBasis,
  requireControl,
  requireForFile,
  requireOnDirectory,
} from "./lookup.ts";
import { requireDeletable } from "./naming.ts";
import { addingTo } from "./upload.ts";

export interface DraftOptions extends BranchOptions {
  /** By default an existing segment is replaced and a missing one is made, with `mode` and `brackets`. */
  only?: "new" | "existing";
  /** Start as a copy of the present contents, not empty. `copySome` makes the copy. */
  keep?: boolean;
  /** Like `keep`, but only adds to the end of an existing segment, and so needs only append permission. */
  extend?: boolean;
  /** Makes a new segment. If the file or link that has its name is still there at installing, it is deleted then. */
  supersede?: boolean;
  /** For text that would otherwise be lost: the quota may be passed, by OVERDRAFT_RECORDS in all. */
  overdraw?: boolean;
}

/** Room for one whole segment. */
const OVERDRAFT_RECORDS = PAGES_PER_SEGMENT;

export class Draft {
  /** In characters: up to the furthest one written. */
  length = 0;
  private readonly hierarchy: Hierarchy;
  private readonly options: DraftOptions;
  private readonly directory: Directory;
  private readonly name: string;
  private readonly replaced: Segment | undefined;
  private readonly superseded: Entry | undefined;
  private readonly next: DraftContents;
  /** What is left to copy: the old contents, and the next page of them. */
  private copying: { from: Contents; page: number } | undefined;
  /** What was copied, which must still be what the segment holds at installing. */
  private readonly kept: { revision: Revision; length: number } | undefined;

  constructor(caller: Caller, path: string, options: DraftOptions = {}) {
    const place = locate(caller, path, !options.supersede);
    this.hierarchy = caller.hierarchy;
    this.options = options.extend ? { ...options, keep: true, only: "existing" } : options;
    this.superseded = options.supersede && place.component === undefined ? place.entry : undefined;
    this.replaced = this.requireWritable(caller, place);
    if (options.extend && this.replaced) requireFreeEnd(caller, this.replaced);
    this.directory = place.directory;
    this.name = place.name;
    const overdraft = options.overdraw ? OVERDRAFT_RECORDS : 0;
    this.next = new DraftContents(this.hierarchy, place.directory, this.replaced ?? this.superseded, overdraft);
    if (this.options.keep && this.replaced) {
      this.length = charactersIn(this.replaced.bitCount);
      this.copying = { from: this.replaced.contents, page: 0 };
      this.copying.from.readers++;
      this.kept = { revision: revisionOf(this.replaced), length: this.length };
    }
  }

  /** Copies a page of the old contents. Gives false when there is none left. */
  copySome(): boolean {
    if (this.copying) requireRetained(this.copying.from);
    const page = this.copying?.from.stored.nextFrom(this.copying.page);
    if (!this.copying || page === undefined) {
      this.stopCopying();
      return false;
    }
    const { pager } = this.hierarchy;
    const position = page * CHARACTERS_PER_PAGE;
    writeSome(pager, this.next.contents, position, readSome(pager, this.copying.from, position, CHARACTERS_PER_PAGE));
    this.copying.page = page + 1;
    return true;
  }

  /** Writes the start of `text`, and gives how many characters that was. */
  write(position: number, text: string): number {
    if (this.options.extend && position < (this.kept?.length ?? 0)) throw new StatusError("no_w_permission");
    checkRoomInFile(this.replaced, position + text.length);
    const written = writeSome(this.hierarchy.pager, this.next.contents, position, text);
    if (written > 0) this.length = Math.max(this.length, position + written);
    return written;
  }

  read(caller: Caller, position: number, count: number): string {
    if (this.options.keep && this.replaced && !permits(caller, this.replaced, READ)) throw new StatusError("moderr");
    checkRoomInFile(undefined, position + count);
    return readSome(this.hierarchy.pager, this.next.contents, position, count);
  }

  resize(length: number): void {
    if (this.options.extend) throw new StatusError("no_w_permission");
    checkRoomInFile(this.replaced, length);
    truncateAt(this.hierarchy.pager, this.next.contents, Math.min(length, this.length));
    this.length = length;
  }

  /** Gives the segment's new revision. After a refusal the draft is still open, and may be offered on another basis. */
  install(caller: Caller, basis: Basis, bitCount = this.length * BITS_PER_CHARACTER): Revision {
    const { hierarchy, next } = this;
    if (this.copying) throw new StatusError("action_not_performed", "The old contents have not all been copied.");
    const place = this.presentPlace();
    const segment = this.requireWritable(caller, place);
    // Keeping needs no read permission, so what was kept must not come to lie under another ACL.
    if (this.options.keep && this.replaced?.deleted) throw new StatusError("seg_deleted");
    requireBasis(place.entry, basis);
    if (this.kept) requireBasis(segment, this.kept.revision);
    if (this.options.extend && segment && bitCount < segment.bitCount) throw new StatusError("no_w_permission");
    checkRoomInFile(segment, Math.max(this.length, charactersIn(bitCount)));
    if (!segment && place.entry) requireDeletable(caller, place as Found<Entry>);
    next.checkRoomIn(place.directory, place.entry);

    const install = (): Segment => {
      const { mode, brackets } = this.options;
      const installed = segment ?? addSegment(caller, place, { mode, brackets }, next.contents);
      if (segment) next.installIn(segment);
      else next.endReservation();
      installed.bitCount = bitCount;
      hierarchy.contentsChanged(installed);
      return installed;
    };
    return revisionOf(this.options.extend && segment ? addingTo(segment, install) : install());
  }

  /** Discards the draft, unless it has been installed. */
  close(): void {
    this.stopCopying();
    this.next.discard();
  }

  /** The draft follows its segment through a rename. If that is gone, it goes to the name it was opened with. */
  private presentPlace(): Place {
    const { replaced, directory, name } = this;
    if (replaced?.parent && !replaced.deleted) return { directory: replaced.parent, name, entry: replaced };
    if (directory.deleted) throw new StatusError("no_dir");
    return { directory, name, entry: this.hierarchy.childrenOf(directory).named(name) };
  }

  /** Gives the segment that would be replaced, if there is one. */
  private requireWritable(caller: Caller, place: Place): Segment | undefined {
    if (place.entry && place.entry === this.superseded) {
      requireOnDirectory(caller, place, APPEND);
      requireControl(caller, place as Found<Entry>);
      return undefined;
    }
    if (!place.entry && this.options.only === "existing") refuse(caller, place, "noentry");
    const mustBeNew = this.options.only === "new" || this.options.supersede;
    if (!place.entry || place.entry.kind === "link" || place.component !== undefined || mustBeNew) {
      requireVacancy(caller, place);
      return undefined;
    }
    const found = asSegment(caller, place as Found<Segment>);
    requireForFile(caller, found, this.options.extend ? APPEND : WRITE, "no_w_permission");
    return found.entry;
  }

  private stopCopying(): void {
    const from = this.copying?.from;
    this.copying = undefined;
    if (from) this.hierarchy.letGo(from);
  }
}
