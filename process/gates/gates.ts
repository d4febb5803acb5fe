// Calling a gate. The entry checks are written once, here: arguments are checked and copied, the operation runs at
// the caller's ring and is restarted after each fault, and a lasting change leaves the process owing a sync.
// Refusals and changes of access go to the audit log from here.
import { StatusError } from "../../store/vocabulary/status.ts";
import { auditChange, auditFailure } from "../audit/process-events.ts";
import type { UnfinishedLines } from "../io/line-writer.ts";
import type { Process } from "../process.ts";
import type { Gate } from "./gate.ts";
import { about } from "./open-files.ts";
import { pathname } from "./shapes.ts";
import { GATE_TABLE } from "./table.ts";

type Table = typeof GATE_TABLE;

export type Gates = {
  [Name in keyof Table]: Table[Name] extends Gate<infer Args, infer Result>
    ? (...args: Args) => Promise<Awaited<Result>>
    : never;
};

/** The line of activity that a gate call belongs to. */
export interface Activity {
  readonly process: Process;
  /** The ring at which arguments are checked. */
  readonly ring: number;
  /** Output that the activity has written, and that must be in a file before it next names that file. */
  readonly unfinishedLines?: UnfinishedLines;
  checkpoint(): Promise<void> | undefined;
  complete<T>(operation: () => T): Promise<T>;
  wait<T>(event: Promise<T>): Promise<T>;
}

/** Giving things back must work even while a process is being interrupted or ended. */
const NEVER_INTERRUPTED = new Set<string>(["close", "terminateUse"] satisfies (keyof Table)[]);

async function enter(
  activity: Activity,
  name: string,
  { shapes, run }: Gate<unknown[], unknown>,
  given: unknown[],
): Promise<unknown> {
  const { process, unfinishedLines } = activity;
  const args = shapes.map((shape, index) => shape(given[index]));
  if (!NEVER_INTERRUPTED.has(name)) await activity.checkpoint();
  if (shapes[0] === pathname && unfinishedLines?.isEmpty === false) await unfinishedLines.flush(String(args[0]));
  const caller = process.callerIn(activity.ring);
  try {
    return await activity.complete(() => {
      if (process.hasEnded && name !== "close") throw new StatusError("action_not_performed", "The process has ended.");
      const before = caller.hierarchy.changeCount;
      const result = run(caller, ...args);
      if (caller.hierarchy.changeCount !== before) {
        process.owesSync = true;
        auditChange(caller, name, args);
      }
      return result instanceof Promise ? activity.wait(result) : result;
    });
  } catch (error) {
    const failure = shapes[0] === pathname ? about(String(args[0]), error) : error;
    auditFailure(caller, name, failure);
    throw failure;
  }
}

/** One set of methods serves every process, so that an idle one costs little. */
const METHODS = Object.fromEntries(
  Object.entries(GATE_TABLE).map(([name, declared]) => [
    name,
    function (this: { activity: Activity }, ...given: unknown[]): Promise<unknown> {
      return enter(this.activity, name, declared as Gate<unknown[], unknown>, given);
    },
  ]),
);

export function gatesFor(activity: Activity): Gates {
  return Object.create(METHODS, { activity: { value: activity } }) as Gates;
}
