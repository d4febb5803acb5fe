// The last defence of the host's heap, for when many people near their bounds (see bounds.ts) fill it together,
// or a process holds something that is not counted. After each full collection, if more than half of the heap is
// really in use, the largest processes of the person who holds most are ended.
import { constants, type NodeGCPerformanceDetail, type PerformanceEntry, PerformanceObserver } from "node:perf_hooks";
import { getHeapStatistics } from "node:v8";
import { ProcessEnded } from "../execution/unwind.ts";
import type { Holder } from "./holdings.ts";

/** V8 collects again before half of the remaining room has gone, so from here there is time to act. */
const SAFE_SHARE_OF_HEAP = 1 / 2;
/** A person who holds less than this share of the room that is left is not to blame. */
const BLAMELESS_SHARE_OF_ROOM = 1 / 16;
/** Those who hold at least this share of what the greediest does are as much to blame. */
const COMPARABLE_SHARE = 1 / 2;
/** The counts are believed if they come to this share of what the processes were measured to hold. */
const BELIEVABLE_SHARE = 1 / 2;

/** In bytes. */
export interface Heap {
  used: number;
  limit: number;
}

const sum = (amounts: Iterable<number>): number => [...amounts].reduce((total, each) => total + each, 0);

/**
 * What each process holds, by measurement. A change in what survives a collection is shared among the processes in
 * proportion to what they allocated since the last. That misses nothing, but blames a busy process for some of what
 * another made beside it, so the counts are used wherever they will do.
 */
export class Survivors {
  readonly bytes = new Map<Holder, number>();
  private used: number;

  constructor(used: number) {
    this.used = used;
  }

  afterCollection(processes: ReadonlySet<Holder>, used: number): void {
    let change = used - this.used;
    this.used = used;
    for (const [process, bytes] of this.bytes) {
      if (processes.has(process)) continue;
      this.bytes.delete(process);
      // It explains a fall. If there is none yet, its memory is still to be collected, and is nobody else's.
      if (change < 0) change = Math.min(0, change + bytes);
    }
    const allocated = sum(Array.from(processes, ({ holdings }) => holdings.allocated));
    for (const process of processes) {
      const { holdings } = process;
      if (holdings.allocated === 0) continue;
      const share = Math.min((change * holdings.allocated) / allocated, holdings.allocated);
      this.bytes.set(process, Math.max(0, (this.bytes.get(process) ?? 0) + share));
      holdings.allocated = 0;
    }
  }
}

/** The processes to end, if any. */
export function greediest(
  processes: Iterable<Holder>,
  { used, limit }: Heap,
  measured: ReadonlyMap<Holder, number> = new Map(),
): Holder[] {
  if (used <= limit * SAFE_SHARE_OF_HEAP) return [];
  const sizes = Array.from(processes, (process) => ({
    process,
    person: process.user.person,
    bytes: process.holdings.bytes,
  }));
  const areBelieved = sum(sizes.map(({ bytes }) => bytes)) >= sum(measured.values()) * BELIEVABLE_SHARE;
  const held = new Map<string, number>();
  for (const size of sizes) {
    if (!areBelieved) size.bytes += measured.get(size.process) ?? 0;
    held.set(size.person, (held.get(size.person) ?? 0) + size.bytes);
  }
  const most = Math.max(...held.values());
  const suspects = sizes.filter(({ person }) => held.get(person)! >= most * (areBelieved ? COMPARABLE_SHARE : 1));

  const chosen: Holder[] = [];
  for (const { process, person, bytes } of suspects.sort((one, other) => other.bytes - one.bytes)) {
    if (held.get(person)! <= (limit - used) * BLAMELESS_SHARE_OF_ROOM) continue;
    held.set(person, held.get(person)! - bytes);
    chosen.push(process);
  }
  return chosen;
}

function isFullCollection({ detail }: PerformanceEntry & { detail?: NodeGCPerformanceDetail }): boolean {
  return detail?.kind === constants.NODE_PERFORMANCE_GC_MAJOR;
}

/** Watches until the function that it gives is called. `report` is told of each process that is ended. */
export function watchHeap(processes: ReadonlySet<Holder>, report: (process: Holder, heap: Heap) => void): () => void {
  const survivors = new Survivors(getHeapStatistics().used_heap_size);
  const observer = new PerformanceObserver((list) => {
    if (!list.getEntries().some(isFullCollection)) return;
    const { used_heap_size: used, heap_size_limit: limit } = getHeapStatistics();
    survivors.afterCollection(processes, used);
    const chosen = greediest(processes, { used, limit }, survivors.bytes).filter(({ isHungUp }) => !isHungUp);
    for (const process of chosen) {
      report(process, { used, limit });
      process.hangUp(new ProcessEnded("fatal", "The server is short of memory, and your processes hold most of it."));
    }
  });
  observer.observe({ entryTypes: ["gc"] });
  return () => observer.disconnect();
}
