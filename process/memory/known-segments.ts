// The known segment table: the segments that a process can address, each by a number, and their reference names.
// Knowing a segment grants no access to it. Names and uses are kept by ring, so an outer ring can neither rename nor
// renumber what an inner ring relies on.
import { FIRST_STACK_NUMBER } from "../../machine/calling/stack-layout.ts";
import type { Protection } from "../../store/hierarchy/access.ts";
import type { Segment } from "../../store/hierarchy/entries.ts";
import { RINGS } from "../../store/vocabulary/entry-status.ts";
import type { Mode } from "../../store/vocabulary/modes.ts";
import { StatusError } from "../../store/vocabulary/status.ts";

const FIRST_FREE_NUMBER = FIRST_STACK_NUMBER + RINGS;
export const SEGMENT_NUMBERS = 0o4000;
const MAX_REFERENCE_NAMES = 4096;

/** The mode that one ring has on a segment, and all that it was worked out from. */
export interface SegmentDescriptor extends Omit<Protection, "kind"> {
  readonly ring: number;
  readonly mode: Mode;
}

export interface KnownSegment {
  readonly number: number;
  readonly branch: Segment;
  /** Which component it is, if the branch is a multisegment file. */
  readonly component: number;
  /** For each ring, its reference names and its nameless uses together. */
  readonly uses: number[];
  /** For the ring that last referred to it. */
  descriptor: SegmentDescriptor | undefined;
}

export class KnownSegments {
  private readonly byNumber = new Map<number, KnownSegment>();
  private readonly byBranch = new Map<string, KnownSegment>();
  private readonly names = new Map<number, Map<string, KnownSegment>>();
  private lastNumber = FIRST_FREE_NUMBER - 1;

  get(number: number): KnownSegment | undefined {
    return this.byNumber.get(number);
  }

  all(): KnownSegment[] {
    return [...this.byNumber.values()].sort((one, other) => one.number - other.number);
  }

  find(branch: Segment, component = 0): KnownSegment | undefined {
    return this.byBranch.get(`${branch.uid}.${component}`);
  }

  named(name: string, ring: number): KnownSegment | undefined {
    return this.names.get(ring)?.get(name);
  }

  namesOf(known: KnownSegment, ring: number): string[] {
    return [...(this.names.get(ring) ?? [])].filter(([, target]) => target === known).map(([name]) => name);
  }

  /** Makes a segment known, under a reference name or else for one nameless use. */
  initiate(branch: Segment, component: number, ring: number, name?: string, number?: number): KnownSegment {
    let known = this.find(branch, component);
    const names = this.names.get(ring) ?? new Map<string, KnownSegment>();
    const holder = name === undefined ? undefined : names.get(name);
    if (holder && holder === known) return holder;
    if (holder) throw new StatusError("namedup");
    if (names.size >= MAX_REFERENCE_NAMES) throw new StatusError("too_many_names");

    if (!known) {
      known = {
        number: number ?? this.freeNumber(),
        branch,
        component,
        uses: Array<number>(RINGS).fill(0),
        descriptor: undefined,
      };
      this.byNumber.set(known.number, known);
      this.byBranch.set(`${branch.uid}.${component}`, known);
    }
    if (name !== undefined) this.names.set(ring, names.set(name, known));
    this.count(known, ring, 1);
    return known;
  }

  terminateName(name: string, ring: number): void {
    const known = this.named(name, ring);
    if (!known) throw new StatusError("name_not_found");
    this.names.get(ring)?.delete(name);
    this.count(known, ring, -1);
  }

  /** Ends one nameless use, if there is one. */
  terminateUse(known: KnownSegment, ring: number): void {
    if ((known.uses[ring] ?? 0) > this.namesOf(known, ring).length) this.count(known, ring, -1);
  }

  terminateAll(known: KnownSegment, ring: number): void {
    for (const name of this.namesOf(known, ring)) this.names.get(ring)?.delete(name);
    this.count(known, ring, -(known.uses[ring] ?? 0));
  }

  private count(known: KnownSegment, ring: number, change: number): void {
    known.uses[ring] = (known.uses[ring] ?? 0) + change;
    if (known.uses.some((uses) => uses > 0)) return;
    this.byNumber.delete(known.number);
    this.byBranch.delete(`${known.branch.uid}.${known.component}`);
  }

  /** Numbers are reused as late as possible, so that a stale pointer faults and does not reach another segment. */
  private freeNumber(): number {
    for (let tried = FIRST_FREE_NUMBER; tried < SEGMENT_NUMBERS; tried++) {
      this.lastNumber = this.lastNumber + 1 < SEGMENT_NUMBERS ? this.lastNumber + 1 : FIRST_FREE_NUMBER;
      if (!this.byNumber.has(this.lastNumber)) return this.lastNumber;
    }
    throw new StatusError("nrmkst");
  }
}
