import { userId } from "../../store/vocabulary/acl.ts";
import { CpuClock } from "../execution/cpu-clock.ts";
import type { Process } from "../process.ts";
import type { Activity } from "./gates.ts";

/**
 * Work done for a process beside whatever it is running: completing a name, a live view, a download.
 * It has the access of the user's own ring and takes turns like any other work, but is never interrupted by a quit.
 */
export class Aside implements Activity {
  readonly process: Process;
  readonly ring: number;
  private readonly clock: CpuClock;

  constructor(process: Process, ring = process.initialRing) {
    this.process = process;
    this.ring = ring;
    this.clock = new CpuClock(process.system.scheduler, userId(process.user));
  }

  checkpoint(): Promise<void> | undefined {
    return this.clock.sliceIsOver ? this.clock.nextSlice() : undefined;
  }

  wait<T>(event: Promise<T>): Promise<T> {
    return this.clock.wait(event);
  }

  complete<T>(operation: () => T): Promise<T> {
    return this.process.system.store.restarter.complete(operation);
  }
}
