// Performs an administrative operation from the host: through the control socket if the site is running,
// and otherwise by opening the site for a moment. Either way, the same code does the work.
import { setTimeout as sleep } from "node:timers/promises";
import type { Operation, OperationArgument, OperationResult } from "../site/operations.ts";
import { askRunningSite } from "../site/control.ts";
import type { DataFolder } from "../site/data-folder.ts";

/** Whoever holds the lock without answering is starting, stopping, or another command like this one. */
const PATIENCE_MILLISECONDS = 30_000;
const RETRY_MILLISECONDS = 50;

export async function administer<Name extends Operation>(
  folder: DataFolder,
  operation: Name,
  argument: OperationArgument<Name>,
): Promise<OperationResult<Name>> {
  const request = { operation, argument };
  for (const deadline = Date.now() + PATIENCE_MILLISECONDS; Date.now() < deadline;) {
    const answer = await askRunningSite(folder.path, request);
    if (answer) return answer.result as OperationResult<Name>;

    const { openLockedStore } = await import("../site/locked-store.ts");
    const { perform } = await import("../site/operations.ts");
    const locked = await openLockedStore(folder);
    if (locked) {
      try {
        return (await perform(locked.store, request)) as OperationResult<Name>;
      } finally {
        await locked.close();
      }
    }
    await sleep(RETRY_MILLISECONDS);
  }
  throw folder.inUse();
}
