// What every pass of one compilation is given.

import type { Budget } from "./budget.ts";
import type { Diagnostics } from "./diagnostics.ts";

/** Lets other users run. Every pass calls it between statements; it is cheap while the time slice lasts. */
export type Pause = () => Promise<void> | void;

/**
 * Every loop that a source text can make long calls this, if it cannot pause. It throws when others have waited long
 * enough, and the compilation is then done elsewhere: see sharing.ts.
 */
export type Watch = () => void;

export interface Job {
  readonly diagnostics: Diagnostics;
  readonly budget: Budget;
  readonly pause: Pause;
}
