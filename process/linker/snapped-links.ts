// The linker's records of one ring's links, kept so that they can be unsnapped. What a call follows is the link itself.
import type { Pointer } from "../../machine/calling/pointer.ts";
import { StatusError } from "../../store/vocabulary/status.ts";
import type { KnownSegment } from "../memory/known-segments.ts";
import type { CombinedLinkage } from "./combined-linkage.ts";
import type { LinkerOwner } from "./owner.ts";
import { type Procedure, Version } from "./procedure.ts";

/** Bounds the supervisor's memory. The largest programs of Multics have a few hundred. */
const MAX_LINKS_PER_RING = 16_384;

export interface Target {
  /** Undefined for an external variable. */
  readonly known: KnownSegment | undefined;
  readonly entry: Pointer;
}

export interface LinkRecord {
  /** As `segment$entry`. */
  readonly name: string;
  readonly at: Pointer;
  /** The procedure whose link it is, unless it is the command processor's. */
  readonly from?: Procedure;
  /** The two words that it has when it is not snapped. */
  readonly unsnapped: readonly number[];
  /** Undefined while the link is not snapped. */
  target: Target | undefined;
}

export class SnappedLinks {
  /** A procedure's by their place, and the command processor's by name. */
  readonly records = new Map<number | string, LinkRecord>();
  private readonly process: LinkerOwner;
  private readonly linkage: CombinedLinkage;
  /** What links and linkage sections depend on. Only a link to a segment's base survives a change of its words. */
  private readonly watched = new Map<KnownSegment, { version: Version; isData: boolean }>();

  constructor(process: LinkerOwner, linkage: CombinedLinkage) {
    this.process = process;
    this.linkage = linkage;
  }

  requireRoom(key: number | string): void {
    if (this.records.size >= MAX_LINKS_PER_RING && !this.records.has(key)) {
      throw new StatusError("noalloc", `A ring can have ${MAX_LINKS_PER_RING} links in use.`);
    }
  }

  watch(known: KnownSegment, isData: boolean): void {
    const cannotChange = known.branch.contents.builtWords !== undefined;
    if (cannotChange || this.watched.get(known)?.isData === false) return;
    this.watched.set(known, { version: new Version(this.process, known), isData });
  }

  /** A segment that has been recompiled, deleted or terminated since something here came to depend on it. */
  firstStale(): KnownSegment | undefined {
    for (const { version, isData } of this.watched.values()) {
      if (isData ? version.isLost : version.hasChanged) return version.known;
    }
    return undefined;
  }

  async unsnapStale(): Promise<void> {
    for (let known = this.firstStale(); known; known = this.firstStale()) {
      this.watched.delete(known);
      await this.unsnap(known);
      const procedure = this.linkage.procedures.get(known.number);
      if (procedure?.known !== known) continue;
      for (const [key, link] of this.records) {
        if (link.from !== procedure) continue;
        await this.restore(link);
        this.records.delete(key);
      }
      await this.linkage.retire(procedure);
    }
  }

  async unsnap(known: KnownSegment): Promise<void> {
    for (const link of this.records.values()) if (link.target?.known === known) await this.restore(link);
  }

  private restore(link: LinkRecord): Promise<void> {
    link.target = undefined;
    return this.process.memory.writeWords(link.at, link.unsnapped);
  }
}
