// The directories of users who are not registered yet. A class has too many to make in one step, so they are made
// beforehand, a few at a time, and noted in a table. The step that registers the users clears the table. Whatever is
// still in it, after a failure or a crash, belongs to nobody and is deleted.
import { setImmediate as nextTurn } from "node:timers/promises";
import { createDirectory, type SupervisorOptions } from "../../store/operations/creation.ts";
import { type Caller, locate } from "../../store/operations/lookup.ts";
import type { SiteTable } from "../../store/site-table.ts";
import type { Store } from "../../store/store.ts";
import { isStatus } from "../../store/vocabulary/status.ts";
import type { Undo } from "./registry.ts";
import { ignoreVolumeFailure, inTurn } from "./saving.ts";

interface Staged {
  readonly version: 1;
  readonly paths: readonly string[];
}

const PATHS_PER_RECORD = 16;

const tableOf = (store: Store): SiteTable<Staged> => store.table("staged_directories");

/** A restartable step. A directory must be staged after the one that holds it. */
export function stageDirectory(store: Store, path: string, options: SupervisorOptions): void {
  createDirectory(store.supervisor, path, options);
  const table = tableOf(store);
  const { paths = [] } = table.get(`${table.size}`) ?? {};
  if (paths.length > 0 && paths.length < PATHS_PER_RECORD) {
    table.set(`${table.size}`, { version: 1, paths: [...paths, path] });
  } else table.set(`${table.size + 1}`, { version: 1, paths: [path] });
}

/** Lets the staged directories stay. */
export function keepStaged(store: Store): Undo {
  const table = tableOf(store);
  const records = table.entries();
  for (const [key] of records) table.delete(key);
  return () => records.forEach(([key, staged]) => table.set(key, staged));
}

function deleteIfEmpty(supervisor: Caller, path: string): void {
  const { hierarchy } = supervisor;
  const { entry } = locate(supervisor, path, false);
  if (entry?.kind === "directory" && hierarchy.childrenOf(entry).size === 0) hierarchy.destroy(entry);
}

/** It waits for no commit, because it is needed most when commits fail. What it cannot delete stays staged. */
export async function discardStaged(store: Store): Promise<void> {
  const table = tableOf(store);
  for (const [key, { paths }] of table.entries().toSorted(([one], [other]) => Number(other) - Number(one))) {
    for (const path of paths.toReversed()) {
      await store
        .asSupervisor((supervisor) => deleteIfEmpty(supervisor, path))
        .catch((error: unknown) => {
          // A directory that has gone, or cannot be read, is no reason to refuse every later user.
          if (!isStatus(error) || isStatus(error, "log_vol_full", "device_parity")) throw error;
        });
    }
    table.delete(key);
    await nextTurn();
  }
}

/** Work that adds or removes users or projects runs here, one piece at a time. */
export function changingNames<T>(store: Store, work: () => Promise<T>): Promise<T> {
  return inTurn(store, "naming", async () => {
    await discardStaged(store).catch(ignoreVolumeFailure);
    return work();
  });
}
