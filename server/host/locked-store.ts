// The store of a data folder, for one program at a time. The lock is the operating system's, so it ends with the
// program however that ends, and nothing is ever left to clear by hand.
import { makeSkeleton } from "../../process/execution/skeleton.ts";
import { Store, type StoreOptions } from "../../store/store.ts";
import { isStatus } from "../../store/vocabulary/status.ts";
import { lockFile } from "../../store/volume/database.ts";
import { checkHeaderUntouched, VolumeError } from "../../store/volume/format.ts";
import type { DataFolder } from "./data-folder.ts";
import { maxVolumeBytes } from "./headroom.ts";
import { OperatorError } from "./operator-error.ts";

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
