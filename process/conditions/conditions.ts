// Conditions. A signal looks down the stack for the newest handler, and calls it on top of the stack, so the
// signaller is still there: if the handler returns, it carries on. To abandon it, a handler throws an Unwind.
// A handler never runs in a ring but its own: what an inner ring does not handle abandons that ring, and crawls out.
import type { Pointer } from "../../machine/calling/pointer.ts";
import type { Activation } from "../calls/calls.ts";
import { Unwind } from "../execution/unwind.ts";
import type { Process } from "../process.ts";

export interface Condition {
  readonly name: string;
  /** What the default handler prints, after "Error: ". */
  readonly message?: string;
  /** What the signaller had to say, which the `on` command repeats. */
  readonly infoString?: string | undefined;
  /** Prints that on error_output, once, for a signaller whose message a handler may hide. */
  readonly announce?: () => Promise<void>;
  /** If no handler takes it: carry on in silence, carry on after the message, or refuse `start`. */
  readonly restart?: "quiet" | "default" | "never" | undefined;
  /** The file that a condition of PL/I's input and output is about. */
  readonly file?: Pointer | undefined;
  /** A structure that tells a compiled handler more. */
  readonly info?: Pointer | undefined;
}

/** Gives "continue" to let older handlers see the condition too. */
export type Handler = (condition: Condition) => Promise<"continue" | void>;

/** A condition whose handler is running. Setting `continues` has the effect of the handler giving "continue". */
export interface Signal {
  readonly condition: Condition;
  /** The frame that was newest when the handler was called. */
  readonly signaller: Activation | undefined;
  continues: boolean;
}

/** A handler of this name takes every condition that its frame has no other handler for. */
export const ANY_OTHER = "any_other";

/** Conditions that only inform: with no handler, the signaller carries on. */
const QUIET_CONDITIONS = new Set(["command_error", "command_question", "finish", "endpage", "stringsize", "underflow"]);

export function isInformative({ name, restart }: Condition): boolean {
  return QUIET_CONDITIONS.has(name) || restart === "quiet";
}

/** PL/I's conditions that go on to raise error, when nothing handles them. */
const LEADING_TO_ERROR = new Set(
  "area conversion endfile fixedoverflow key overflow record size storage stringrange subscriptrange transmit undefinedfile zerodivide".split(
    " ",
  ),
);

/** Abandons an inner ring, so that its condition can be signalled in the ring that called it. */
export class CrawlOut extends Unwind {
  readonly condition: Condition;

  constructor(condition: Condition) {
    super();
    this.condition = condition;
  }
}

/** "system" is an on-unit that asks for the system's action. */
async function handlerIn(
  activation: Activation,
  name: string,
  file?: Pointer,
): Promise<Handler | "system" | undefined> {
  return activation.handlers?.get(name) ?? (await activation.onUnits?.find(name, file));
}

/** Gives false if the handler passes the condition on. */
async function runHandler(process: Process, handler: Handler, condition: Condition): Promise<boolean> {
  const { signals } = process.calls;
  const running = { condition, signaller: process.calls.newest, continues: false };
  signals.push(running);
  try {
    return (await handler(condition)) !== "continue" && !running.continues;
  } finally {
    signals.pop();
  }
}

/** Gives false if no handler took the condition. */
export async function signal(process: Process, condition: Condition): Promise<boolean> {
  const { name, file } = condition;
  let wantsSystem = false;
  for (let activation = process.calls.newest; activation; activation = activation.caller) {
    if (activation.ring !== process.ring) {
      if (isInformative(condition)) return false;
      throw new CrawlOut(condition);
    }
    if (!(activation.handlers || activation.onUnits) || (wantsSystem && activation.procedure)) continue;
    const handler = (await handlerIn(activation, name, file)) ?? (await handlerIn(activation, ANY_OTHER));
    if (handler === "system") wantsSystem = true;
    else if (handler && (await runHandler(process, handler, condition))) return true;
    if (process.clock.sliceIsOver) await process.clock.nextSlice();
  }
  return false;
}

/** For the default handler, once it has printed its message: lets an `on error` of the interrupted work have its turn. */
export async function offerAsError(process: Process, condition: Condition): Promise<void> {
  if (!LEADING_TO_ERROR.has(condition.name)) return;
  for (let activation = process.calls.newest; activation?.ring === process.ring; activation = activation.caller) {
    const handler = await handlerIn(activation, "error");
    if (handler === "system" || activation.handlers?.has(ANY_OTHER)) return;
    if (handler && (await runHandler(process, handler, { ...condition, name: "error" }))) return;
  }
}

/** Runs the cleanup handler of an activation that is being abandoned. It runs once, whatever it does. */
export async function cleanUp(process: Process, activation: Activation): Promise<void> {
  const handler = await handlerIn(activation, "cleanup");
  activation.handlers = activation.onUnits = undefined;
  if (handler && handler !== "system") await runHandler(process, handler, { name: "cleanup" });
}

/** Establishes a handler in the newest frame, until that frame ends. */
export function establish(process: Process, name: string, handler: Handler): void {
  (process.calls.current.handlers ??= new Map()).set(name, handler);
}
