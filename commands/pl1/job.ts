// What every pass of one compilation is given.

import type { Budget } from "./budget.ts";
import type { Diagnostics } from "./diagnostics.ts";

/** Lets other users run. Every pass calls it between statements; it is cheap while the time slice lasts. */
export type Pause = () => Promise<void> | void;

export interface Job {
  readonly diagnostics: Diagnostics;
  readonly budget: Budget;
  readonly pause: Pause;
}
