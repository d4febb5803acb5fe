import { partitionPoint } from "../paging/page-set.ts";
import type { Entry } from "./entries.ts";

/** The entries of one directory: by each of their names, and in the order of their making, which is that of their ids. */
export class Children {
  readonly inOrder: Entry[] = [];
  private readonly byName = new Map<string, Entry>();

  named(name: string): Entry | undefined {
    return this.byName.get(name);
  }

  /** Up to `count` entries made after the one with id `uid`. */
  after(uid: number, count: number): Entry[] {
    const start = this.countThrough(uid);
    return this.inOrder.slice(start, start + count);
  }

  add(entry: Entry): void {
    this.inOrder.splice(this.countThrough(entry.uid), 0, entry);
    for (const name of entry.names) this.byName.set(name, entry);
  }

  remove(entry: Entry): void {
    this.inOrder.splice(this.countThrough(entry.uid) - 1, 1);
    for (const name of entry.names) this.byName.delete(name);
  }

  rename(entry: Entry, names: string[]): void {
    for (const name of entry.names) this.byName.delete(name);
    entry.names = names;
    for (const name of names) this.byName.set(name, entry);
  }

  private countThrough(uid: number): number {
    return partitionPoint(this.inOrder, (entry) => entry.uid <= uid);
  }
}
