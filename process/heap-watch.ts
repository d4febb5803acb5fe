// The last defence of the host's heap. Each command keeps to its own limits, but those multiply by command levels,
// recursion, processes and users, and a full heap would end the server. So after each full collection, if more than
// half of the heap is really in use, the largest processes of the person who holds most are ended.
import { constants, type NodeGCPerformanceDetail, type PerformanceEntry, PerformanceObserver } from "node:perf_hooks";
import { getHeapStatistics } from "node:v8";
import { ProcessEnded } from "./conditions/unwind.ts";
import type { Process } from "./process.ts";

/** V8 collects again before half of the remaining room has gone, so from here there is time to act. */
const SAFE_SHARE_OF_HEAP = 1 / 2;
/** A person who holds less than this share of the room that is left is not to blame. */
const BLAMELESS_SHARE_OF_ROOM = 1 / 16;
/** Those who hold at least this share of what the greediest does are as much to blame. */
const COMPARABLE_SHARE = 1 / 2;

/** In bytes. */
export interface Heap {
  used: number;
  limit: number;
}

/** The processes to end, if any. */
export function greediest(processes: Iterable<Process>, { used, limit }: Heap): Process[] {
  if (used <= limit * SAFE_SHARE_OF_HEAP) return [];
  const held = new Map<string, number>();
  const measured = Array.from(processes, (process) => {
    const { bytes } = process.holdings;
    const { person } = process.user;
    held.set(person, (held.get(person) ?? 0) + bytes);
    return { process, person, bytes };
  });
  const most = Math.max(...held.values());
  const suspects = measured.filter(({ person }) => held.get(person)! >= most * COMPARABLE_SHARE);

  const chosen: Process[] = [];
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
export function watchHeap(processes: ReadonlySet<Process>, report: (process: Process, heap: Heap) => void): () => void {
  const observer = new PerformanceObserver((list) => {
    if (!list.getEntries().some(isFullCollection)) return;
    const { used_heap_size: used, heap_size_limit: limit } = getHeapStatistics();
    for (const process of greediest(processes, { used, limit })) {
      report(process, { used, limit });
      process.hangUp(new ProcessEnded("fatal", "The server is short of memory, and your processes hold most of it."));
    }
  });
  observer.observe({ entryTypes: ["gc"] });
  return () => observer.disconnect();
}
