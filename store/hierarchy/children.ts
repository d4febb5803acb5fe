import { partitionPoint } from "../paging/page-set.ts";
import { sameAcl } from "../vocabulary/acl.ts";
import type { Entry } from "./entries.ts";

/** Entries are kept in runs of at most this many, so that adding or removing one never shifts a whole huge directory. */
const MAX_RUN = 1024;

/** The entries of one directory: by each of their names, and in the order of their making, which is that of their ids. */
export class Children {
  size = 0;
  /** No run is empty. */
  private readonly runs: Entry[][] = [];
  private readonly byName = new Map<string, Entry>();

  /** Gives a copy, which the caller may keep while entries change. */
  get inOrder(): Entry[] {
    return ([] as Entry[]).concat(...this.runs);
  }

  named(name: string): Entry | undefined {
    return this.byName.get(name);
  }

  /** Up to `count` entries made after the one with id `uid`. */
  after(uid: number, count: number): Entry[] {
    const found: Entry[] = [];
    for (let index = this.runIndexFor(uid); index < this.runs.length && found.length < count; index++) {
      const run = this.runs[index] ?? [];
      const start = countThrough(run, uid);
      found.push(...run.slice(start, start + count - found.length));
    }
    return found;
  }

  add(entry: Entry): void {
    const index = this.runIndexFor(entry.uid);
    const run = (this.runs[index] ??= []);
    const place = countThrough(run, entry.uid);
    shareWith(run[place - 1], entry);
    if (place === run.length) run.push(entry);
    else run.splice(place, 0, entry);
    if (run.length > MAX_RUN) this.runs.splice(index + 1, 0, run.splice(MAX_RUN / 2));
    for (const name of entry.names) this.byName.set(name, entry);
    this.size++;
  }

  remove(entry: Entry): void {
    const index = this.runIndexFor(entry.uid);
    const run = this.runs[index] ?? [];
    run.splice(countThrough(run, entry.uid) - 1, 1);
    if (run.length === 0) this.runs.splice(index, 1);
    for (const name of entry.names) this.byName.delete(name);
    this.size--;
  }

  rename(entry: Entry, names: string[]): void {
    for (const name of entry.names) this.byName.delete(name);
    entry.names = names;
    for (const name of names) this.byName.set(name, entry);
  }

  private runIndexFor(uid: number): number {
    return Math.max(0, partitionPoint(this.runs, (run) => run[0]!.uid <= uid) - 1);
  }
}

/** Neighbours mostly have equal ACLs, which are never changed in place. One copy then serves for both. */
function shareWith(neighbour: Entry | undefined, entry: Entry): void {
  if (!neighbour || neighbour.kind === "link" || entry.kind === "link") return;
  if (sameAcl(neighbour.acl, entry.acl)) entry.acl = neighbour.acl;
}

function countThrough(run: Entry[], uid: number): number {
  // Entries mostly arrive in order.
  if ((run.at(-1)?.uid ?? 0) <= uid) return run.length;
  return partitionPoint(run, (entry) => entry.uid <= uid);
}
