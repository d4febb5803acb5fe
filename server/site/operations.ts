// Performs the trewa command's requests, on a running site or on a stopped one. Their arguments and results travel as JSON.
import { AuditLog } from "../../process/audit/audit-log.ts";
import { AdminContext, type AdministeredSite } from "../../services/accounts/admin-context.ts";
import { administer, UnsavedAct } from "../../services/accounts/administration.ts";
import { settle } from "../../services/accounts/enrolment.ts";
import { ignoreVolumeFailure } from "../../services/accounts/saving.ts";
import type { Store } from "../../store/store.ts";
import { isStatus } from "../../store/vocabulary/status.ts";
import { unicodeFromText } from "../../store/vocabulary/text.ts";
import type { ControlRequest } from "../host/control.ts";
import type { LockedStore } from "../host/locked-store.ts";
import { OperatorError } from "../host/operator-error.ts";

function stoppedSite(store: Store): AdministeredSite {
  return { store, audit: new AuditLog(store), processes: new Set() };
}

export async function perform(site: AdministeredSite, { operation, argument }: ControlRequest): Promise<unknown> {
  try {
    return await administer(new AdminContext(site), operation, argument);
  } catch (error) {
    throw isStatus(error) ? new OperatorError(unicodeFromText(error.message), { cause: error }) : error;
  }
}

/** Closing is the last chance to save, so it decides what has become of an act that was not yet on disk. */
export async function performAndClose({ store, close }: LockedStore, request: ControlRequest): Promise<unknown> {
  // A crash may have cut an import short.
  const settled = settle(store).catch(ignoreVolumeFailure);
  const [outcome] = await Promise.allSettled([settled.then(() => perform(stoppedSite(store), request))]);
  const [closing] = await Promise.allSettled([close()]);
  if (closing.status === "rejected" && !(closing.reason instanceof OperatorError)) throw closing.reason;
  if (outcome.status === "fulfilled") return outcome.value;
  const { cause } = outcome.reason as Error;
  if (!(cause instanceof UnsavedAct)) throw outcome.reason;
  if (closing.status === "rejected") throw closing.reason;
  return cause.words;
}
