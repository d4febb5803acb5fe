// The dynamic linker. A link is a pair of words in the combined linkage segment. On first use the search rules find
// its target, and the link is snapped: overwritten with a pointer, which later uses follow without any search.
import { addWords, ITS_TAG, type Pointer, pointerTo, tagOf } from "../../machine/calling/pointer.ts";
import { type Link, linkName, UNSNAPPED_TAG } from "../../machine/objects/format.ts";
import { permits } from "../../store/hierarchy/access.ts";
import type { Segment } from "../../store/hierarchy/entries.ts";
import { findSegment, requireOnEntry } from "../../store/operations/lookup.ts";
import type { Contents } from "../../store/paging/contents.ts";
import { EXECUTE, READ } from "../../store/vocabulary/modes.ts";
import { entryNameOf } from "../../store/vocabulary/pathnames.ts";
import { StatusError } from "../../store/vocabulary/status.ts";
import type { KnownSegment } from "../memory/known-segments.ts";
import { builtInNameAt, type BuiltInNames, entryOffset } from "./built-in-segment.ts";
import { CombinedLinkage, type LinkageUsage } from "./combined-linkage.ts";
import type { LinkerOwner } from "./owner.ts";
import { Procedure } from "./procedure.ts";
import { type Search, SearchRules } from "./search.ts";
import { type LinkRecord, SnappedLinks, type Target } from "./snapped-links.ts";

/** The names in the headers of the system's own built-in segments, which cannot change and so are read only once. */
const ORIGINALS = new WeakMap<Contents, string>();

/** A link that has just snapped. `from` names the segment whose link it is, unless it is the command processor's. */
export interface Snap {
  name: string;
  at: Pointer;
  from: string | undefined;
  target: Pointer;
  /** The number of the segment that was found. An external variable has none. */
  found: number | undefined;
}

/** The linker for code outside the kernel. All of it works in the ring of execution. */
export interface LinkerView extends Pick<
  Linker,
  "commandEntry" | "entryByPathname" | "findSymbol" | "allocateStatic" | "trace" | "usage"
> {
  readonly searchRules: Pick<SearchRules, "directoryFor">;
}

export class Linker {
  readonly searchRules: SearchRules;
  readonly meters = { snaps: 0 };
  private readonly tracers = new Map<number, ((snap: Snap) => Promise<void>) | undefined>();
  private readonly process: LinkerOwner;
  private readonly rings = new Map<number, { linkage: CombinedLinkage; snapped: SnappedLinks }>();

  constructor(process: LinkerOwner) {
    this.process = process;
    this.searchRules = new SearchRules(process);
  }

  linkage(ring = this.process.ring): CombinedLinkage {
    return this.inRing(ring).linkage;
  }

  links(): LinkRecord[] {
    return [...this.rings.values()].flatMap(({ snapped }) => [...snapped.records.values()]);
  }

  /** Has `tracer` told of each link that snaps in this ring from now on. */
  trace(tracer: ((snap: Snap) => Promise<void>) | undefined): void {
    this.tracers.set(this.process.ring, tracer);
  }

  async usage(): Promise<LinkageUsage> {
    const { linkage, snapped } = this.inRing(this.process.ring);
    await snapped.unsnapStale();
    const commands = [...snapped.records.values()].filter(({ from }) => !from).map(({ name, at }) => ({ name, at }));
    return { ...(await linkage.usage()), commands };
  }

  /** Words in this ring's combined linkage segment, which stay for as long as the process lasts. */
  allocateStatic(words: number): Promise<Pointer> {
    return this.process.complete(() => this.linkage().allocate(words));
  }

  /** The entry point that a command name stands for. */
  async commandEntry(segmentName: string, entryName: string): Promise<Pointer> {
    const { process } = this;
    const { memory, ring } = process;
    const { snapped } = this.inRing(ring);
    if (snapped.firstStale()) await snapped.unsnapStale();
    const name = `${segmentName}$${entryName}`;
    const link = snapped.records.get(name);
    if (link?.target && !link.target.known?.branch.deleted) {
      const entry = await process.complete(() => tagOf(memory.word(link.at)) === ITS_TAG && memory.pointer(link.at));
      if (entry) return entry;
    }
    snapped.requireRoom(name);
    const target = await this.search({ name: segmentName, wantsProcedure: true }, entryName);
    const at = link?.at ?? (await this.allocateStatic(2));
    await this.record(name, { name, at, unsnapped: [UNSNAPPED_TAG, 0], target });
    return target.entry;
  }

  /** Snaps a link of a compiled procedure. */
  async snap(from: Procedure, at: Pointer, link: Link): Promise<void> {
    const { linkage, snapped } = this.inRing(this.process.ring);
    snapped.requireRoom(at.word);
    const unsnapped = [...(await this.process.memory.readWords(at, 2))];
    let target: Target;
    if (link.kind === "variable") target = { known: undefined, entry: await linkage.variable(link) };
    else {
      const symbol = link.kind === "symbol" ? link.name : "";
      target = await this.search(
        { name: link.segment, from: from.known.number, wantsProcedure: symbol !== "" },
        symbol,
      );
    }
    await this.record(at.word, { name: linkName(link), at, from, unsnapped, target });
  }

  /** An entry point of the segment at `path`, which takes over its name as a reference name. */
  async entryByPathname(path: string, entryName: string): Promise<Pointer> {
    const find = (): Segment => {
      const caller = this.process.callerIn(this.process.ring);
      try {
        const found = findSegment(caller, path);
        requireOnEntry(caller, found, EXECUTE);
        return found.entry;
      } catch (error) {
        this.process.audit.recordFailure(caller, `call of ${path}`, error);
        throw error;
      }
    };
    return (await this.resolve(find, entryNameOf(path), entryName)).entry;
  }

  /** Where `segment$symbol` leads, found through the search rules. An empty symbol is the segment's base. */
  async findSymbol(search: Search, symbol: string): Promise<Pointer> {
    return (await this.search(search, symbol)).entry;
  }

  /** The built-in procedure that a segment says it is, if any. Needs execute access. Restartable. */
  builtInAt(segment: number): BuiltInNames | undefined {
    const { memory, ring, builtIns, knownSegments } = this.process;
    const index = memory.locate(segment, 0, "execute", ring);
    const { contents } = knownSegments.get(segment)!.branch;
    const name = ORIGINALS.get(contents) ?? builtInNameAt(memory.core, index);
    if (name !== undefined && contents.builtWords) ORIGINALS.set(contents, name);
    return name === undefined ? undefined : builtIns.get(name);
  }

  /** A compiled segment as this ring runs it. Its linkage section is copied in on the first use of each version. */
  async procedure(known: KnownSegment): Promise<Procedure> {
    const { linkage, snapped } = this.inRing(this.process.ring);
    if (snapped.firstStale()) await snapped.unsnapStale();
    const present = linkage.procedures.get(known.number);
    if (present) return present;
    const object = await this.process.objects.read(this.process, known.branch);
    snapped.watch(known, false);
    return linkage.combine(known, object);
  }

  /** Makes the links to a segment fault again, so that their next use searches afresh. */
  unsnap(known: KnownSegment, ring = this.process.ring): Promise<void> {
    return this.inRing(ring).snapped.unsnap(known);
  }

  /** Whether this ring has links to a segment that has since been recompiled, deleted or terminated. */
  hasStaleLinks(): boolean {
    return this.inRing(this.process.ring).snapped.firstStale() !== undefined;
  }

  unsnapStale(): Promise<void> {
    return this.inRing(this.process.ring).snapped.unsnapStale();
  }

  private inRing(ring: number): { linkage: CombinedLinkage; snapped: SnappedLinks } {
    let own = this.rings.get(ring);
    if (!own) {
      const linkage = new CombinedLinkage(this.process, ring);
      this.rings.set(ring, (own = { linkage, snapped: new SnappedLinks(this.process, linkage) }));
    }
    return own;
  }

  private async record(key: number | string, link: LinkRecord & { target: Target }): Promise<void> {
    const { process } = this;
    await process.complete(() => process.memory.setPointer(link.at, link.target.entry));
    this.inRing(process.ring).snapped.records.set(key, link);
    this.meters.snaps++;
    const { name, at, from, target } = link;
    const snap = { name, at, from: from?.known.branch.names[0], target: target.entry, found: target.known?.number };
    await this.tracers.get(process.ring)?.(snap);
  }

  private search(search: Search, symbol: string): Promise<Target> {
    return this.resolve(() => this.searchRules.find(search, this.process.ring), search.name, symbol);
  }

  /** Makes a segment known by a reference name, and finds a symbol in it. If that fails the name is not kept. */
  private async resolve(find: () => Segment, name: string, symbol: string): Promise<Target> {
    const { knownSegments, ring } = this.process;
    const { snapped } = this.inRing(ring);
    const branch = await this.process.complete(find);
    const holder = knownSegments.named(name, ring);
    if (holder && holder.branch !== branch) {
      await this.unsnap(holder);
      // A program that loses its name while it is running must keep its number.
      const isRunning = this.process.callStack.activations.some(
        ({ procedure }) => procedure instanceof Procedure && procedure.known === holder,
      );
      if (isRunning) knownSegments.initiate(holder.branch, holder.component, ring);
      knownSegments.terminateName(name, ring);
    }
    const known = knownSegments.initiate(branch, 0, ring, name);
    this.process.store.hierarchy.used(branch);
    if (snapped.firstStale()) await snapped.unsnapStale();
    snapped.watch(known, symbol === "");
    try {
      return { known, entry: symbol === "" ? pointerTo(known.number) : await this.definition(known, symbol) };
    } catch (error) {
      if (holder !== known) knownSegments.terminateName(name, ring);
      throw error;
    }
  }

  private async definition(known: KnownSegment, symbol: string): Promise<Pointer> {
    const { process } = this;
    const builtIn = await process.complete(() => {
      const caller = process.callerIn(process.ring);
      const isOnlyReadable = !permits(caller, known.branch, EXECUTE) && permits(caller, known.branch, READ);
      return isOnlyReadable ? undefined : this.builtInAt(known.number);
    });
    if (builtIn) {
      const offset = entryOffset(builtIn, symbol);
      if (offset !== undefined) return pointerTo(known.number, offset);
      const variable = process.builtInVariable(builtIn.names[0]!, symbol);
      if (variable) return variable;
    } else {
      const definition = (await process.objects.read(process, known.branch)).definitions.get(symbol);
      if (definition?.kind === "static") return addWords((await this.procedure(known)).section.at, definition.offset);
      if (definition) return pointerTo(known.number, definition.offset);
    }
    throw new StatusError("no_ext_sym");
  }
}
