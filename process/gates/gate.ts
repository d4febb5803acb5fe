// What a gate is: argument shapes, and an operation that runs in the supervisor on the caller's behalf.
import type { Caller } from "../../store/operations/lookup.ts";
import type { Process } from "../process.ts";
import type { Shape } from "./shapes.ts";

/** Who called: the user, and the ring at which every argument is checked. */
export interface GateCaller extends Caller {
  readonly process: Process;
}

export interface Gate<Args extends unknown[], Result> {
  readonly shapes: readonly Shape<unknown>[];
  /**
   * Restartable: it may throw a Fault until it has changed something, and is then run again from its start.
   * One that must wait for something else returns a promise, and decides nothing before that wait.
   */
  readonly run: (caller: GateCaller, ...args: Args) => Result;
}

export function gate<Args extends unknown[], Result>(
  shapes: NoInfer<{ [Index in keyof Args]-?: Shape<Args[Index] | undefined> }>,
  run: (caller: GateCaller, ...args: Args) => Result,
): Gate<Args, Result> {
  return { shapes: shapes as readonly Shape<unknown>[], run };
}
