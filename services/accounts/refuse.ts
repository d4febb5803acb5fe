import { StatusError } from "../../store/vocabulary/status.ts";

/** Fails with a reason that Multics' error table has no name for. */
export function refuse(reason: string): never {
  throw new StatusError(undefined, reason);
}
