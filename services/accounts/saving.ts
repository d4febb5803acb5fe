// Changes of accounts that hold only if they reach the disk.
// Elsewhere a failed commit is tried again until it succeeds. A password or an account must not arrive that way, long
// after whoever asked was told of a failure.
import { perObject } from "../../process/execution/process-local.ts";
import { Turns } from "../../process/execution/turns.ts";
import type { Store } from "../../store/store.ts";
import { isStatus, StatusError, WordedError } from "../../store/vocabulary/status.ts";
import type { Undo } from "./registry.ts";

const turnsOf = perObject(() => new Turns());

/** Runs the work of one kind one piece at a time, on each site. */
export function inTurn<T>(store: Store, kind: "registry" | "saving", work: () => Promise<T>): Promise<T> {
  return turnsOf(store).take(kind, work);
}

const isVolumeFailure = (error: unknown): error is StatusError =>
  isStatus(error, "log_vol_full", "device_parity", "bad_segment");

/** For work that the store will try again by itself. */
export function ignoreVolumeFailure(error: unknown): void {
  if (!isVolumeFailure(error)) throw error;
}

/** Adds to a failure of the volume what has become of the act. */
export function withOutcome(error: unknown, outcome: string): unknown {
  return isVolumeFailure(error) ? new WordedError("not_done", `${error.message} ${outcome}`) : error;
}

/**
 * Makes a change and waits until it is on disk. If it cannot be written, it is taken back by the function that `change`
 * gives, and `outcome` ends the message. One runs at a time, so none is built on another that may yet be taken back.
 */
export function saveOrUndo(store: Store, outcome: string, change: () => Undo): Promise<void> {
  return inTurn(store, "saving", async () => {
    await store.commits.syncOrUndo(change()).catch((error: unknown) => {
      throw withOutcome(error, outcome);
    });
  });
}
