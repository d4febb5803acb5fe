// The time that one line of activity has used, and whether its slice is over.
import { INTERACTIVE_MS, type Scheduler, SLICE_MS } from "./scheduler.ts";

/** Told when a line of activity gives up the processor, with the time that it has used, and when it has it again. */
export interface RunObserver {
  suspended(milliseconds: number): void;
  resumed(): void;
}

export class CpuClock {
  observer: RunObserver | undefined;
  private readonly scheduler: Scheduler;
  private readonly user: string;
  private used = 0;
  private runningSince = performance.now();
  /** More than one only where several requests are served at once, as in SFTP. */
  private waits = 0;
  private sliceStart = 0;
  private lastInput = 0;

  constructor(scheduler: Scheduler, user: string) {
    this.scheduler = scheduler;
    this.user = user;
  }

  /** In milliseconds. */
  get total(): number {
    return this.waits > 0 ? this.used : this.used + performance.now() - this.runningSince;
  }

  get isWaiting(): boolean {
    return this.waits > 0;
  }

  get sliceIsOver(): boolean {
    return this.total - this.sliceStart >= SLICE_MS;
  }

  /** Counts time that another thread has spent on this activity's behalf. */
  charge(milliseconds: number): void {
    this.used += milliseconds;
  }

  /** Stops the clock until `event` settles. `isInput` says that it is the user who is being waited for. */
  async wait<T>(event: Promise<T>, isInput = false): Promise<T> {
    const start = performance.now();
    if (this.waits++ === 0) {
      this.used += start - this.runningSince;
      this.observer?.suspended(this.used);
    }
    try {
      return await event;
    } finally {
      this.waits--;
      this.observer?.resumed();
      this.runningSince = performance.now();
      // A wait that ended at once has let nobody else run, and so earns nothing.
      if (this.runningSince - start >= SLICE_MS) {
        this.sliceStart = this.used;
        if (isInput) this.lastInput = this.used;
      }
    }
  }

  async nextSlice(): Promise<void> {
    await this.wait(this.scheduler.nextSlice(this.user, this.total - this.lastInput < INTERACTIVE_MS));
    this.sliceStart = this.used;
  }
}
