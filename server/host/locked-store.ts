// The store of a data folder, for one program at a time. The lock is the operating system's, so it ends with the
// program however that ends, and nothing is ever left to clear by hand.
import fs from "node:fs";
import { makeSkeleton } from "../../process/skeleton.ts";
import { Store, type StoreOptions } from "../../store/store.ts";
import { isStatus } from "../../store/vocabulary/status.ts";
import { lockFile } from "../../store/volume/database.ts";
import { checkHeaderUntouched, VolumeError } from "../../store/volume/format.ts";
import type { DataFolder } from "./data-folder.ts";
import { OperatorError } from "./operator-error.ts";

/** Holds the log of the largest usual commit. A small disk keeps a tenth of itself instead. */
const RESERVED_BYTES = 64 * 2 ** 20;
/** A limit moves in steps of at most this share of the room, so that most commits need not set it again. */
const STEPS = 16;

export interface LockedStore {
  store: Store;
  close: () => Promise<void>;
}

export function forOperator(error: unknown): unknown {
  return error instanceof VolumeError ? new OperatorError(error.message) : error;
}

function reportUnsaved(error: unknown): never {
  if (!isStatus(error)) throw error;
  throw new OperatorError(`${error.message} Changes that were never acknowledged are not saved. All others are.`);
}

/** Makes the folder and the volume if need be. Undefined if another program has them. */
export async function openLockedStore(folder: DataFolder, options?: StoreOptions): Promise<LockedStore | undefined> {
  folder.prepare();
  const unlock = await lockFile(folder.lock);
  if (!unlock) return undefined;
  try {
    if (folder.holdsCrashLog) await checkHeaderUntouched(folder.volume);
    const store = await Store.open(folder.volume, { maxVolumeBytes: () => maxVolumeBytes(folder.volume), ...options });
    await makeSkeleton(store);
    return { store, close: () => store.close().catch(reportUnsaved).finally(unlock) };
  } catch (error) {
    await unlock();
    throw forOperator(error);
  }
}

/**
 * The size to which the file at `path` may grow in one commit, which stops it short of filling its disk. Every commit,
 * even one that only deletes, needs room in SQLite's log, and the log can be reused only when the file has had room to
 * take its pages. On a disk with no room at all, no user could free any by deleting.
 */
function maxVolumeBytes(path: string): number {
  try {
    const { bavail, blocks, bsize } = fs.statfsSync(path);
    if (blocks === 0) return Infinity;
    const spare = bavail * bsize - Math.min(RESERVED_BYTES, (blocks * bsize) / 10);
    // A new page takes room twice: in the log, and then in the file.
    const growth = Math.max(1, spare / 2);
    const step = 2 ** Math.floor(Math.log2(growth / STEPS));
    return Math.floor((fs.statSync(path).size + growth) / step) * step;
  } catch {
    // Not every file system can say.
    return Infinity;
  }
}
