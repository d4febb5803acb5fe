// Conditions. A signal looks down the stack for the newest handler, and calls it on top of the stack, so the
// signaller is still there: if the handler returns, it carries on. To abandon it, a handler throws an Unwind.
// A handler never runs in a ring but its own: what an inner ring does not handle abandons that ring, and crawls out.
import type { Pointer } from "../../machine/calling/pointer.ts";
import type { ExecutionView } from "../execution/execution.ts";
import { Unwind } from "../execution/unwind.ts";
import type { Activation, Condition, Handler } from "../stack/activation.ts";
import type { CallStackView } from "../stack/call-stack.ts";

/** What conditions need of a process. */
export interface Signaller extends ExecutionView {
  readonly callStack: CallStackView;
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

async function handlerIn(
  activation: Activation,
  name: string,
  file?: Pointer,
): Promise<Handler | "system" | undefined> {
  return activation.handlers?.get(name) ?? (await activation.onUnits?.find(name, file));
}

/** Gives false if the handler passes the condition on. */
async function runHandler(process: Signaller, handler: Handler, condition: Condition): Promise<boolean> {
  const { signals } = process.callStack;
  const running = { condition, signaller: process.callStack.newest, continues: false };
  signals.push(running);
  try {
    return (await handler(condition)) !== "continue" && !running.continues;
  } finally {
    signals.pop();
  }
}

/** Gives false if no handler took the condition. */
export async function signal(process: Signaller, condition: Condition): Promise<boolean> {
  const { name, file } = condition;
  let wantsSystem = false;
  for (let activation = process.callStack.newest; activation; activation = activation.caller) {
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
export async function offerAsError(process: Signaller, condition: Condition): Promise<void> {
  if (!LEADING_TO_ERROR.has(condition.name)) return;
  for (let activation = process.callStack.newest; activation?.ring === process.ring; activation = activation.caller) {
    const handler = await handlerIn(activation, "error");
    if (handler === "system" || activation.handlers?.has(ANY_OTHER)) return;
    if (handler && (await runHandler(process, handler, { ...condition, name: "error" }))) return;
  }
}

/** Runs the cleanup handler of an activation that is being abandoned. It runs once, whatever it does. */
export async function cleanUp(process: Signaller, activation: Activation): Promise<void> {
  const handler = await handlerIn(activation, "cleanup");
  activation.handlers = activation.onUnits = undefined;
  if (handler && handler !== "system") await runHandler(process, handler, { name: "cleanup" });
}

/** Establishes a handler in the newest frame, until that frame ends. */
export function establish(process: Signaller, name: string, handler: Handler): void {
  (process.callStack.current.handlers ??= new Map()).set(name, handler);
}
