// A compilation keeps its trees in the server's memory, and they grow with the work done. So work is counted, one step
// for each token, name, operand and instruction, against an allowance that all of one user's compilations share.

import { type Diagnostics, fail } from "./diagnostics.ts";
import { MAX_STEPS } from "./limits.ts";
import type { Position } from "./source/source-file.ts";

/** The steps that a user's unfinished compilations have taken. */
export interface Allowance {
  spent: number;
}

/** A step leaves about this many bytes in the server's heap. */
const BYTES_PER_STEP = 200;

export class Budget {
  readonly watch: Watch;
  private readonly took: ((bytes: number) => void) | undefined;
  private readonly allowance: Allowance;
  private spent = 0;

  constructor(allowance: Allowance = { spent: 0 }, took?: (bytes: number) => void, watch: Watch = () => {}) {
    this.watch = watch;
    this.took = took;
    this.allowance = allowance;
  }

  spend(at: Position, steps = 1): void {
    this.watch();
    this.spent += steps;
    this.took?.(steps * BYTES_PER_STEP);
    if ((this.allowance.spent += steps) <= MAX_STEPS) return;
    const others = this.spent < this.allowance.spent ? ", together with your other unfinished compilations," : "";
    fail(at, "limit", `The program${others} is too large for the compiler. Split it into several segments.`);
  }

  release(): void {
    this.allowance.spent -= this.spent;
    this.spent = 0;
  }
}

/** Lets other users run. Every pass calls it between statements; it is cheap while the time slice lasts. */
export type Pause = () => Promise<void> | void;

/**
 * Every loop that a source text can make long calls this, if it cannot pause. It throws when others have waited long
 * enough, and the pl1 command then starts the compilation again on a thread.
 */
export type Watch = () => void;

/** What every pass of one compilation is given. */
export interface PassResources {
  readonly diagnostics: Diagnostics;
  readonly budget: Budget;
  readonly pause: Pause;
}
