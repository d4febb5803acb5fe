// Going through a tree that may be far larger than memory, an entry at a time, while others change it.
import { setImmediate as nextTurn } from "node:timers/promises";
import { Fault } from "../paging/fault.ts";
import { Restarter } from "../paging/restarter.ts";
import type { Children } from "./children.ts";
import { type Directory, type Entry, levelsBelow } from "./entries.ts";

/** These must take well under a millisecond, since each of a user's processes may have a walk under way. */
const ENTRIES_PER_TURN = 250;

interface Tree {
  childrenOf(directory: Directory): Children;
}

/** Visits each directory's entries oldest first, and a directory before what it holds. */
class Walk {
  private readonly tree: Tree;
  private readonly unfinished: { directory: Directory; after: number }[] = [];

  constructor(tree: Tree, top: Directory) {
    this.tree = tree;
    this.include(top);
  }

  get isFinished(): boolean {
    return this.unfinished.length === 0;
  }

  include(directory: Directory): void {
    this.unfinished.push({ directory, after: 0 });
  }

  /** Gives undefined at the end. This is restartable. */
  next(): Entry | undefined {
    for (let place; (place = this.unfinished.at(-1)); this.unfinished.pop()) {
      const [entry] = this.tree.childrenOf(place.directory).after(place.after, 1);
      if (!entry) continue;
      place.after = entry.uid;
      if (entry.kind === "directory") this.include(entry);
      return entry;
    }
    return undefined;
  }
}

/** Searches a temporary tree, which never faults. */
export async function* searchInMemory(
  tree: Tree,
  top: Directory,
  test: (entry: Entry) => boolean,
): AsyncGenerator<Entry> {
  const walk = new Walk(tree, top);
  for (let count = 1, entry; (entry = walk.next()); count++) {
    if (test(entry)) yield entry;
    if (count % ENTRIES_PER_TURN === 0) await nextTurn();
  }
}

interface Measurement {
  readonly walk: Walk;
  height: number;
}

/** The heights of the trees that operations are waiting to know. Each is kept up to date until its operation ends. */
export class Heights {
  private readonly tree: Tree;
  private readonly measurements = new Map<Directory, Measurement>();
  private readonly restarter = new Restarter();

  constructor(tree: Tree) {
    this.tree = tree;
  }

  /** Gives the levels of directories, its own included. Faults until the tree has been walked. */
  of(top: Directory): number {
    const known = this.measurements.get(top);
    if (known?.walk.isFinished) return known.height;
    throw new Fault(
      () => this.measure(top),
      () => this.measurements.delete(top),
    );
  }

  /** A directory that is made or moved may arrive where a walk has already been. */
  attached(directory: Directory): void {
    for (const [top, measurement] of this.measurements) {
      if (raise(measurement, top, directory)) measurement.walk.include(directory);
    }
  }

  private async measure(top: Directory): Promise<void> {
    const measurement = this.measurements.get(top) ?? { walk: new Walk(this.tree, top), height: 1 };
    this.measurements.set(top, measurement);
    const step = (): void => {
      const entry = measurement.walk.next();
      if (entry?.kind === "directory") raise(measurement, top, entry);
    };
    for (let count = 0; !measurement.walk.isFinished; count++) {
      if (count % ENTRIES_PER_TURN === 0) await nextTurn();
      await this.restarter.complete(step);
    }
  }
}

/** Counts a directory in the height if it is beneath `top`, and gives whether it is. */
function raise(measurement: Measurement, top: Directory, directory: Directory): boolean {
  const levels = levelsBelow(top, directory) ?? 0;
  measurement.height = Math.max(measurement.height, levels + 1);
  return levels > 0;
}
