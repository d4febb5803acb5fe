// The time that one line of activity has used, and whether its slice is over.
import { INTERACTIVE_MS, type Scheduler, SLICE_MS } from "./scheduler.ts";

export class CpuClock {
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

  /** Stops the clock until `event` settles. `isInput` says that it is the user who is being waited for. */
  async wait<T>(event: Promise<T>, isInput = false): Promise<T> {
    const start = performance.now();
    if (this.waits++ === 0) this.used += start - this.runningSince;
    try {
      return await event;
    } finally {
      this.waits--;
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
