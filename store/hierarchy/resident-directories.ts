// Which directories have their entries in memory. As with pages, a clock hand evicts those not lately used.
// A directory stays while it is held, or while it differs from the volume, so reading it again gives the same entries.
import { getHeapStatistics } from "node:v8";
import type { Directory } from "./entries.ts";

/** What an entry of weight 1 costs in memory, near enough. */
const BYTES_PER_ENTRY = 700;
const SHARE_OF_HEAP = 1 / 16;
/** More would only lengthen the pauses of the garbage collector. */
const MOST_ENTRIES = 100_000;

interface Resident {
  readonly directory: Directory;
  /** The weight of its entries, and one for itself. */
  weight: number;
  used: boolean;
}

export class ResidentDirectories {
  /** The weight that may stay, besides the largest directory, which would otherwise be read again for each use. */
  limit = Math.min(MOST_ENTRIES, (getHeapStatistics().heap_size_limit * SHARE_OF_HEAP) / BYTES_PER_ENTRY);
  weight = 0;
  private readonly residents = new Map<Directory, Resident>();
  private readonly holds = new Map<Directory, number>();
  private readonly isUnsaved: (directory: Directory) => boolean;
  private hand = this.residents.values();
  private largest: Resident | undefined;

  constructor(isUnsaved: (directory: Directory) => boolean) {
    this.isUnsaved = isUnsaved;
  }

  use(directory: Directory): void {
    const resident = this.residents.get(directory);
    if (!resident) return;
    resident.used = true;
    if (resident.weight > (this.largest?.weight ?? 0)) this.largest = resident;
  }

  /** Adds weight to a directory that is in memory or being read. A temporary one is not counted, and never leaves. */
  grow(directory: Directory, weight: number): void {
    if (directory.temporary) return;
    let resident = this.residents.get(directory);
    if (!resident) {
      this.residents.set(directory, (resident = { directory, weight: 1, used: true }));
      this.weight++;
    }
    resident.weight += weight;
    this.weight += weight;
    this.use(directory);
  }

  /** Keeps a directory, and those above it, from leaving until the function that it gives is called. */
  hold(directory: Directory): () => void {
    const path: Directory[] = [];
    for (let each: Directory | undefined = directory; each; each = each.parent) path.push(each);
    const count = (change: 1 | -1): void => {
      for (const each of path) {
        const holds = (this.holds.get(each) ?? 0) + change;
        if (holds > 0) this.holds.set(each, holds);
        else this.holds.delete(each);
      }
    };
    count(1);
    return () => count(-1);
  }

  forget(directory: Directory): void {
    this.weight -= this.residents.get(directory)?.weight ?? 0;
    this.residents.delete(directory);
    if (this.largest?.directory === directory) this.largest = undefined;
  }

  /** Never call this within an operation, which may rely on a directory that it has already seen. */
  trim(): void {
    for (let steps = 2 * this.residents.size; steps > 0 && this.isOverLimit; steps--) {
      const resident = this.advanceHand();
      const { directory } = resident;
      if (resident.used) resident.used = false;
      else if (!this.holds.has(directory) && !this.isUnsaved(directory)) {
        directory.children = undefined;
        this.forget(directory);
      }
    }
  }

  private get isOverLimit(): boolean {
    return this.weight - (this.largest?.weight ?? 0) > this.limit;
  }

  private advanceHand(): Resident {
    const { value } = this.hand.next();
    if (value) return value;
    this.hand = this.residents.values();
    return this.advanceHand();
  }
}
