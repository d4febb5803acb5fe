// The host's requests, made of a running site or of a stopped one. Their arguments and results travel as JSON.
import { administer } from "../../process/accounts/administration.ts";
import { Office, type Premises } from "../../process/accounts/office.ts";
import { AuditLog } from "../../process/audit/audit-log.ts";
import type { Store } from "../../store/store.ts";
import { isStatus } from "../../store/vocabulary/status.ts";
import { unicodeFromText } from "../../store/vocabulary/text.ts";
import type { ControlRequest } from "./control.ts";
import { OperatorError } from "./operator-error.ts";

export function stoppedSite(store: Store): Premises {
  return { store, audit: new AuditLog(store), processes: new Set() };
}

export async function perform(site: Premises, { operation, argument }: ControlRequest): Promise<unknown> {
  try {
    return await administer(new Office(site), operation, argument);
  } catch (error) {
    throw isStatus(error) ? new OperatorError(unicodeFromText(error.message)) : error;
  }
}
