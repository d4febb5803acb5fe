// Tells the changes that a process makes to some files from those that others make meanwhile. An operation of the
// store is synchronous, so whatever differs between its start and its end is its own doing.
import { status } from "../../store/operations/inquiry.ts";
import { Fault } from "../../store/paging/fault.ts";
import { type Basis, NO_ENTRY } from "../../store/vocabulary/revisions.ts";
import { isStatus } from "../../store/vocabulary/status.ts";
import { processLocal } from "../execution/process-local.ts";
import type { MemoryOwner } from "../memory/memory.ts";

/** Each is looked up twice in every operation, so this bounds the cost of all the watches of a process together. */
const MAX_WATCHED_PATHS = 32;

const watchedBy = processLocal(() => ({ count: 0 }));

/** What a pathname leads to. */
export interface FileState {
  readonly basis: Basis;
  readonly uid?: number;
}

export type OnOwnChange = (path: string, before: FileState, after: FileState) => void;

/** Runs `work`, and reports each change that the process makes to what one of the first `wanted` leads to. */
export async function watchingOwnChanges(
  process: MemoryOwner,
  wanted: readonly string[],
  changed: OnOwnChange,
  work: () => Promise<void>,
): Promise<void> {
  const watched = watchedBy(process);
  const paths = wanted.slice(0, MAX_WATCHED_PATHS - watched.count);
  if (paths.length === 0) return work();
  const caller = process.callerIn(process.ring);
  /** Undefined if it cannot be told without waiting. */
  function stateOf(path: string): FileState | undefined {
    try {
      const { revision, uid } = status(caller, path, true);
      return { basis: revision, uid };
    } catch (error) {
      if (isStatus(error)) return { basis: NO_ENTRY };
      if (error instanceof Fault) return undefined;
      throw error;
    }
  }
  const outer = process.aroundOperation;
  process.aroundOperation = (operation) => {
    const states = paths.map(stateOf);
    try {
      return outer ? outer(operation) : operation();
    } finally {
      paths.forEach((path, index) => {
        const [before, after] = [states[index], stateOf(path)];
        if (before && after && before.basis !== after.basis) changed(path, before, after);
      });
    }
  };
  watched.count += paths.length;
  try {
    await work();
  } finally {
    watched.count -= paths.length;
    process.aroundOperation = outer;
  }
}
