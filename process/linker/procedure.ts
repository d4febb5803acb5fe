// A compiled procedure segment as one ring of one process runs it: one version of its contents, and a linkage section.
import { type Pointer, spaceOf } from "../../machine/calling/pointer.ts";
import type { Link } from "../../machine/objects/format.ts";
import type { ObjectSegment } from "../../machine/objects/reader.ts";
import { pathOf } from "../../store/hierarchy/entries.ts";
import type { Contents } from "../../store/paging/contents.ts";
import { unlessRefused } from "../../store/vocabulary/status.ts";
import { InstructionFault } from "../conditions/faults.ts";
import { HardwareFault } from "../memory/hardware-fault.ts";
import type { KnownSegment } from "../memory/known-segments.ts";
import type { Position } from "../stack/activation.ts";
import type { CombinedLinkage, Storage } from "./combined-linkage.ts";
import type { LinkerOwner } from "./owner.ts";

/** A segment as it was at some moment, to tell later whether pointers into it still mean what they did. */
export class Version {
  readonly known: KnownSegment;
  readonly contents: Contents;
  readonly version: number;
  protected readonly process: LinkerOwner;

  constructor(process: LinkerOwner, known: KnownSegment) {
    this.process = process;
    this.known = known;
    this.contents = known.branch.contents;
    this.version = this.contents.version;
  }

  /** Whether the segment number has ceased to name the segment. */
  get isLost(): boolean {
    return this.known.branch.deleted || this.process.knownSegments.get(this.known.number) !== this.known;
  }

  /** Whether it is lost, or its contents have been replaced as a whole. */
  get isGone(): boolean {
    return this.isLost || this.known.branch.contents !== this.contents;
  }

  get hasChanged(): boolean {
    return this.isGone || this.contents.version !== this.version;
  }
}

export class Procedure extends Version {
  readonly space: number;
  /** Where its linkage section was put, and the room that there is for it. */
  section: Storage;
  /** Where the linkage offset table last said that the section is. */
  readonly linkageSpace: number;
  linkageWord = 0;
  private readonly linkage: CombinedLinkage;

  constructor(process: LinkerOwner, known: KnownSegment, linkage: CombinedLinkage) {
    super(process, known);
    this.linkage = linkage;
    this.section = { at: linkage.base, words: 0 };
    this.space = spaceOf(known.number, linkage.ring);
    this.linkageSpace = spaceOf(linkage.base.segment, linkage.ring);
  }

  place(section: Storage): void {
    this.section = section;
    this.linkageWord = section.at.word;
  }

  /** Whether a call finds this very code, and stays in its ring. */
  runsHere(): boolean {
    const [lowest, highest] = this.known.branch.brackets;
    return !this.isGone && lowest <= this.linkage.ring && this.linkage.ring <= highest;
  }

  /** Throws unless the ring may execute this code now. Restartable. */
  check(offset: number): void {
    const { number, branch } = this.known;
    if (this.isGone)
      throw new HardwareFault(
        "seg_fault_error",
        number,
        offset,
        branch.deleted || !this.isLost ? "seg_deleted" : "seg_unknown",
      );
    this.fetch(offset);
    // From its call bracket a gate has execute access, but only to be called.
    if (!this.runsHere()) throw new HardwareFault("no_execute_permission", number, offset);
    if (this.linkage.procedures.get(number) === this) this.linkageWord = this.linkage.sectionOf(number);
  }

  fetch(offset: number): number {
    const { memory } = this.process;
    return memory.core[memory.locate(this.known.number, offset, "execute", this.linkage.ring)]!;
  }

  object(): Promise<ObjectSegment> {
    return this.process.objects.read(this.process, this.known.branch);
  }

  /** What the link at `at` stands for. That is taken from the object, not from words that the program can change. */
  async linkAt(at: Pointer): Promise<Link> {
    const isOwn = at.segment === this.section.at.segment && at.ring <= this.linkage.ring;
    const link = isOwn ? (await this.object()).linkAt(at.word - this.section.at.word) : undefined;
    if (!link) throw new InstructionFault("linkage_error", "retry");
    return link;
  }

  /** As `segment`, or `segment$entry`. */
  nameOfEntry(offset: number): string {
    const { names } = this.known.branch;
    const entry = this.fromSymbols((object) => object.entryName(offset));
    return entry === undefined || entry === names[0] ? (names[0] ?? "") : `${names[0]}$${entry}`;
  }

  positionOf(offset: number): Position {
    return {
      path: pathOf(this.known.branch),
      offset,
      ...this.fromSymbols((object) => ({ ...object.sourceOf(offset), source: object.symbols.files[0] })),
    };
  }

  /** Names and lines are only for display, so their absence is no error. */
  private fromSymbols<T>(read: (object: ObjectSegment) => T): T | undefined {
    const object = this.process.objects.peek(this.contents, this.version);
    return object && unlessRefused(() => read(object));
  }
}
