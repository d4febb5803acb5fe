// The dynamic linker. A link is a pair of words in the combined linkage segment. On first use the search rules find
// its target, and the link is snapped: overwritten with a pointer, which later calls follow without any search.
import type { Segment } from "../../store/hierarchy/entries.ts";
import { findSegment, requireOnEntry } from "../../store/operations/lookup.ts";
import { EXECUTE } from "../../store/vocabulary/modes.ts";
import { entryNameOf } from "../../store/vocabulary/pathnames.ts";
import { StatusError } from "../../store/vocabulary/status.ts";
import type { BuiltInSegment } from "../library.ts";
import type { KnownSegment } from "../memory/known-segments.ts";
import { ITS_TAG, type Pointer, pointerTo, tagOf } from "../memory/pointer.ts";
import { UNSNAPPED_TAG } from "../object/format.ts";
import type { Process } from "../process.ts";
import { builtInNameAt, entryOffset } from "./built-in-segment.ts";
import { CombinedLinkage } from "./combined-linkage.ts";
import { type Search, SearchRules } from "./search.ts";

/** The linker's record of a link, kept so that it can be unsnapped. What a call follows is the link itself. */
export interface LinkRecord {
  /** As `segment$entry`. */
  readonly name: string;
  readonly at: Pointer;
  /** Undefined while the link is not snapped. */
  target: { known: KnownSegment; entry: Pointer } | undefined;
}

export class Linker {
  readonly searchRules: SearchRules;
  readonly meters = { snaps: 0 };
  private readonly process: Process;
  private readonly linkages = new Map<number, CombinedLinkage>();
  /** The command processor's links, by ring and name. */
  private readonly commandLinks = new Map<string, LinkRecord>();

  constructor(process: Process) {
    this.process = process;
    this.searchRules = new SearchRules(process);
  }

  linkage(ring = this.process.ring): CombinedLinkage {
    const linkage = this.linkages.get(ring) ?? new CombinedLinkage(this.process, ring);
    this.linkages.set(ring, linkage);
    return linkage;
  }

  links(): LinkRecord[] {
    return [...this.commandLinks.values()];
  }

  /** The entry point that a command name stands for. */
  async commandEntry(segmentName: string, entryName: string): Promise<Pointer> {
    const { process } = this;
    const { memory, ring } = process;
    const name = `${segmentName}$${entryName}`;
    const link = this.commandLinks.get(`${ring} ${name}`);
    if (link?.target && !link.target.known.branch.deleted) {
      const snapped = await process.complete(() => tagOf(memory.word(link.at)) === ITS_TAG && memory.pointer(link.at));
      if (snapped) return snapped;
    }
    const search = { name: segmentName, wantsProcedure: true };
    const target = await this.resolve(() => this.searchRules.find(search, ring), segmentName, entryName);
    const at = link?.at ?? (await process.complete(() => this.linkage().allocate(2)));
    await process.complete(() => memory.setPointer(at, target.entry));
    this.commandLinks.set(`${ring} ${name}`, { name, at, target });
    this.meters.snaps++;
    return target.entry;
  }

  /** An entry point of the segment at `path`, which takes over its name as a reference name. */
  async entryByPathname(path: string, entryName: string): Promise<Pointer> {
    const find = (): Segment => {
      const caller = this.process.callerIn(this.process.ring);
      const found = findSegment(caller, path);
      requireOnEntry(caller, found, EXECUTE);
      return found.entry;
    };
    return (await this.resolve(find, entryNameOf(path), entryName)).entry;
  }

  /** Where `segment$symbol` leads, found through the search rules. An empty symbol is the segment's base. */
  async findSymbol(search: Search, symbol: string): Promise<Pointer> {
    return (await this.resolve(() => this.searchRules.find(search, this.process.ring), search.name, symbol)).entry;
  }

  /** The built-in procedure that a segment says it is, if any. Needs execute access. Restartable. */
  builtInAt(segment: number): BuiltInSegment | undefined {
    const { memory, ring, system } = this.process;
    const name = builtInNameAt(memory.core, memory.locate(segment, 0, "execute", ring));
    return name === undefined ? undefined : system.builtIns.get(name);
  }

  /** Makes the links to a segment fault again, so that their next use searches afresh. */
  async unsnap(known: KnownSegment, ring = this.process.ring): Promise<void> {
    for (const link of this.commandLinks.values()) {
      if (link.target?.known !== known || link.at.ring !== ring) continue;
      link.target = undefined;
      await this.process.memory.writeWords(link.at, [UNSNAPPED_TAG, 0]);
    }
  }

  /** Makes a segment known by a reference name, and finds a symbol in it. If that fails the name is not kept. */
  private async resolve(
    find: () => Segment,
    name: string,
    symbol: string,
  ): Promise<{ known: KnownSegment; entry: Pointer }> {
    const { knownSegments, ring } = this.process;
    const branch = await this.process.complete(find);
    const holder = knownSegments.named(name, ring);
    if (holder && holder.branch !== branch) {
      await this.unsnap(holder);
      knownSegments.terminateName(name, ring);
    }
    const known = knownSegments.initiate(branch, 0, ring, name);
    this.process.system.store.hierarchy.used(branch);
    try {
      return { known, entry: symbol === "" ? pointerTo(known.number) : await this.definition(known, symbol) };
    } catch (error) {
      if (holder !== known) knownSegments.terminateName(name, ring);
      throw error;
    }
  }

  private async definition(known: KnownSegment, symbol: string): Promise<Pointer> {
    const builtIn = await this.process.complete(() => this.builtInAt(known.number));
    if (!builtIn) throw new StatusError("bad_segment", "It is not a procedure segment.");
    const offset = entryOffset(builtIn, symbol);
    if (offset !== undefined) return pointerTo(known.number, offset);
    const variable = builtIn.variables?.get(symbol);
    if (!variable) throw new StatusError("no_ext_sym");
    return variable(this.process);
  }
}
