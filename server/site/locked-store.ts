// The store of a data folder, for one program at a time. The lock is the operating system's, so it ends with the
// program however that ends, and nothing is ever left to clear by hand.
import { makeSkeleton } from "../../process/skeleton.ts";
import { Store, type StoreOptions } from "../../store/store.ts";
import { lockFile } from "../../store/volume/database.ts";
import { VolumeError } from "../../store/volume/format.ts";
import type { DataFolder } from "./data-folder.ts";
import { OperatorError } from "./operator-error.ts";

export interface LockedStore {
  store: Store;
  close: () => Promise<void>;
}

export function forOperator(error: unknown): unknown {
  return error instanceof VolumeError ? new OperatorError(error.message) : error;
}

/** Makes the folder and the volume if need be. Undefined if another program has them. */
export async function openLockedStore(folder: DataFolder, options?: StoreOptions): Promise<LockedStore | undefined> {
  folder.prepare();
  const unlock = await lockFile(folder.lock);
  if (!unlock) return undefined;
  try {
    const store = await Store.open(folder.volume, options);
    await makeSkeleton(store);
    return { store, close: () => store.close().finally(unlock) };
  } catch (error) {
    await unlock();
    throw forOperator(error);
  }
}
