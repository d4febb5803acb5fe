// Performs an administrative operation from the host: through the control socket if the site is running,
// and otherwise by opening the site for a moment. Either way, the same code does the work.
import { setTimeout as sleep } from "node:timers/promises";
import type { ArgumentOf, OperationName, ResultOf } from "../../services/accounts/administration.ts";
import { askRunningSite } from "../host/control.ts";
import type { DataFolder } from "../host/data-folder.ts";

/** Whoever holds the lock without answering is starting, stopping, or another command like this one. */
const LOCK_WAIT_MILLISECONDS = 30_000;
const RETRY_MILLISECONDS = 50;
/** These make the site if there is none. For any other, that means a mistyped --data. */
const MAKE_A_SITE: OperationName[] = ["addUser", "importUsers", "addProject"];

export async function administer<Name extends OperationName>(
  folder: DataFolder,
  operation: Name,
  argument: ArgumentOf<Name>,
): Promise<ResultOf<Name>> {
  if (!MAKE_A_SITE.includes(operation)) folder.requireSite();
  const request = { operation, argument };
  for (const deadline = Date.now() + LOCK_WAIT_MILLISECONDS; Date.now() < deadline;) {
    const answer = await askRunningSite(folder.path, request);
    if (answer) return answer.result as ResultOf<Name>;

    const { openLockedStore } = await import("../host/locked-store.ts");
    const { performAndClose } = await import("./operations.ts");
    const locked = await openLockedStore(folder);
    if (locked) return (await performAndClose(locked, request)) as ResultOf<Name>;
    await sleep(RETRY_MILLISECONDS);
  }
  throw folder.inUse();
}
