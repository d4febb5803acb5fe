// What a gate is: argument shapes, and an operation that runs in the supervisor on the caller's behalf.
import type { Branch } from "../../store/hierarchy/entries.ts";
import type { Caller } from "../../store/operations/lookup.ts";
import type { Scheduler } from "../execution/scheduler.ts";
import type { Holdings } from "../heap/holdings.ts";
import type { Linker } from "../linker/linker.ts";
import type { LinkerOwner } from "../linker/owner.ts";
import type { OpenFiles } from "./open-files.ts";
import type { Shape } from "./shapes.ts";

/** What the gates need of the process that calls them. */
export interface GateUser extends LinkerOwner {
  readonly system: {
    readonly scheduler: Scheduler;
    readonly startedAt: number;
    readonly processes: ReadonlySet<GateUser>;
  };
  readonly id: number;
  readonly loggedInAt: number;
  readonly channel: string;
  readonly console: { readonly interactive: boolean };
  readonly linker: Linker;
  readonly openFiles: OpenFiles;
  readonly holdings: Holdings;
  callerIn(ring: number): GateCaller;
}

/** Who called: the user, and the ring at which every argument is checked. */
export interface GateCaller<Process extends GateUser = GateUser> extends Caller {
  readonly process: Process;
}

export interface GateOptions<Args extends unknown[]> {
  /**
   * For a gate that changes who may use the branch that its first argument names. It describes the change, once it has
   * been made, for the audit log. Every gate's refusals are recorded in any case.
   */
  readonly audited?: (branch: Branch, ...args: Args) => string;
  /** False for a gate that gives something back, which must work even while its process is being interrupted or ended. */
  readonly interruptible?: boolean;
}

export interface Gate<Args extends unknown[], Result, Process extends GateUser = GateUser> extends GateOptions<Args> {
  readonly shapes: readonly Shape<unknown>[];
  /**
   * Restartable: it may throw a Fault until it has changed something, and is then run again from its start.
   * One that must wait for something else returns a promise, and decides nothing before that wait.
   */
  readonly run: (caller: GateCaller<Process>, ...args: Args) => Result;
}

export function gate<Args extends unknown[], Result, Process extends GateUser = GateUser>(
  shapes: NoInfer<{ [Index in keyof Args]-?: Shape<Args[Index] | undefined> }>,
  run: (caller: GateCaller<Process>, ...args: Args) => Result,
  options?: NoInfer<GateOptions<Args>>,
): Gate<Args, Result, Process> {
  return { shapes: shapes as readonly Shape<unknown>[], run, ...options };
}
