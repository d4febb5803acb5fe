// The bounds on what one process, and all of one person's, may hold of the server's memory. Each command keeps to its
// own limits, but those multiply by recursion, command levels and processes. A process is counted again as it grows
// (see holdings.ts), and one that passes a bound is ended at its next checkpoint.
import { getHeapStatistics } from "node:v8";
import { ProcessEnded } from "../execution/unwind.ts";
import type { Holder } from "./holdings.ts";

const MEGABYTE = 2 ** 20;
const MAX_BYTES_PER_PROCESS = 512 * MEGABYTE;
/** With the server's own needs, one person at this share leaves the heap short of where the heap watch acts. */
const SHARE_OF_HEAP_PER_PERSON = 1 / 4;

/** In bytes. */
export interface MemoryUse {
  /** In the heap and in buffers outside it, garbage included. */
  used: number;
  /** Of the heap. */
  limit: number;
}

function presentUse(): MemoryUse {
  const { used_heap_size: inside, external_memory: outside, heap_size_limit: limit } = getHeapStatistics();
  return { used: inside + outside, limit };
}

/** One person's processes, each with what it held when it was last counted. */
class PersonTotal {
  readonly counts = new Map<Holder, number>();
  total = 0;

  /** A process that is hung up is about to give everything back. */
  count(process: Holder): number {
    const bytes = process.isHungUp || process.hasEnded ? 0 : process.holdings.bytes;
    this.total += bytes - (this.counts.get(process) ?? 0);
    if (bytes === 0) this.counts.delete(process);
    else this.counts.set(process, bytes);
    return bytes;
  }
}

export class MemoryBounds {
  private readonly totals = new Map<string, PersonTotal>();
  private readonly report: ((process: Holder, bytes: number) => void) | undefined;
  private readonly measure: () => MemoryUse;
  private readonly perPerson: number;
  /** The least that has been seen in use, which the server needs for itself. */
  private leastUsed: number;

  /** `report` is told of each process that is ended, and what it held. */
  constructor(report?: (process: Holder, bytes: number) => void, measure = presentUse) {
    const { used, limit } = measure();
    this.report = report;
    this.measure = measure;
    this.leastUsed = used;
    this.perPerson = limit * SHARE_OF_HEAP_PER_PERSON;
  }

  /** Holds a new process to the bounds for as long as it lasts. */
  admit(process: Holder): void {
    const held = this.totals.get(process.user.person) ?? new PersonTotal();
    this.totals.set(process.user.person, held);
    process.clock.observer = process.holdings;
    process.holdings.onGrowth = () => this.review(process, held);
    process.onEnd(() => held.count(process));
  }

  private review(process: Holder, held: PersonTotal): void {
    const bytes = held.count(process);
    const { used } = this.measure();
    this.leastUsed = Math.min(this.leastUsed, used);
    // A count includes text that has only passed through, but nobody holds more than is really in use.
    const possible = used - this.leastUsed;
    if (Math.min(bytes, possible) > MAX_BYTES_PER_PROCESS) this.end(process, held, "A process", MAX_BYTES_PER_PROCESS);
    if (Math.min(held.total, possible) <= this.perPerson) return;

    for (const other of held.counts.keys()) held.count(other);
    while (held.total > this.perPerson) {
      const [largest] = [...held.counts].reduce((one, other) => (other[1] > one[1] ? other : one));
      this.end(largest, held, "One person's processes", this.perPerson);
    }
  }

  private end(process: Holder, held: PersonTotal, holder: string, bound: number): void {
    this.report?.(process, process.holdings.bytes);
    const rule = `${holder} may hold ${Math.floor(bound / MEGABYTE)} MB`;
    process.hangUp(new ProcessEnded("fatal", `The server is short of memory. ${rule} of it, and this needed more.`));
    held.count(process);
  }
}
