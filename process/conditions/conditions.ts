// Conditions. A signal looks down the stack for the newest handler, and calls it on top of the stack, so the
// signaller is still there: if the handler returns, it carries on. To abandon it, a handler throws an Unwind.
import type { Process } from "../process.ts";

export interface Condition {
  readonly name: string;
  /** What the default handler prints, after "Error: ". */
  readonly message?: string;
  /** If no handler takes it: carry on in silence, carry on after the message, or refuse `start`. */
  readonly restart?: "quiet" | "default" | "never" | undefined;
}

/** Gives "continue" to let older handlers see the condition too. */
export type Handler = (condition: Condition) => Promise<"continue" | void>;

/** A handler of this name takes every condition that its frame has no other handler for. */
export const ANY_OTHER = "any_other";

/** Gives false if no handler took the condition. */
export async function signal(process: Process, condition: Condition): Promise<boolean> {
  for (const { handlers } of process.calls.activations.toReversed()) {
    const handler = handlers?.get(condition.name) ?? handlers?.get(ANY_OTHER);
    if (handler && (await handler(condition)) !== "continue") return true;
  }
  return false;
}

/** Establishes a handler in the newest frame, until that frame ends. */
export function establish(process: Process, name: string, handler: Handler): void {
  (process.calls.current.handlers ??= new Map()).set(name, handler);
}
