// Runs restartable operations to their end.
// An operation that needs several pages at once could lose one while it waits for the next, again and again. So one
// that keeps faulting takes the only right to pin, and keeps its pages until it is done. With one holder, and fewer
// pins than frames, neither livelock nor deadlock is possible.
import { StatusError } from "../vocabulary/status.ts";
import type { Frame } from "./core.ts";
import { Fault, TrapFault } from "./fault.ts";
import { PageFault } from "./pager.ts";

/** The most pages that one restartable operation may touch. */
export const MAX_PAGES_PER_OPERATION = 8;
const FAULTS_BEFORE_PINNING = MAX_PAGES_PER_OPERATION;
const MAX_PINNING_FAULTS = 64;
/** An operation concerns two entries and their directories at most. Nothing can interrupt it, so this bounds its wait. */
const MAX_TRAPS_PER_OPERATION = 8;

/** How the caller waits: a process stops its clock, and counts the fault. */
export type Waiter = (wait: Promise<void>, fault: Fault | undefined) => Promise<void>;

export class Restarter {
  private pinningTurn: Promise<void> = Promise.resolve();

  async complete<T>(operation: () => T, waiter: Waiter = (wait) => wait): Promise<T> {
    let pageFaults = 0;
    let traps = 0;
    let pins: Pins | undefined;
    let releases: (() => void)[] | undefined;
    try {
      for (;;) {
        let fault: Fault;
        try {
          return operation();
        } catch (error) {
          if (!(error instanceof Fault)) throw error;
          fault = error;
        }
        if (fault.release) (releases ??= []).push(fault.release);
        if (fault instanceof TrapFault && ++traps > MAX_TRAPS_PER_OPERATION) {
          throw new StatusError("moderr", "A trap keeps changing what it protects.");
        }
        if (!(fault instanceof PageFault)) {
          // Any other wait may be long, or may itself need to pin.
          pins?.release();
          pins = undefined;
          pageFaults = 0;
        } else if (++pageFaults > MAX_PINNING_FAULTS) {
          throw new Error("An operation needs more pages at once than may be pinned.");
        } else if (pageFaults > FAULTS_BEFORE_PINNING && !pins) {
          const previous = this.pinningTurn;
          this.pinningTurn = new Promise((done) => (pins = new Pins(() => done(previous))));
          await waiter(previous, undefined);
        }
        await waiter(pins && fault instanceof PageFault ? pins.bringIn(fault) : fault.service(), fault);
      }
    } finally {
      pins?.release();
      releases?.forEach((release) => release());
    }
  }
}

class Pins {
  private readonly frames: Frame[] = [];
  private readonly endTurn: () => void;
  private released = false;

  constructor(endTurn: () => void) {
    this.endTurn = endTurn;
  }

  async bringIn({ service, contents, page }: PageFault): Promise<void> {
    await service();
    const frame = contents.pageTable?.get(page);
    if (!frame || this.released) return;
    const oldest = this.frames.length === MAX_PAGES_PER_OPERATION ? this.frames.shift() : undefined;
    if (oldest) oldest.pinned = false;
    frame.pinned = true;
    this.frames.push(frame);
  }

  release(): void {
    this.released = true;
    for (const frame of this.frames) frame.pinned = false;
    this.endTurn();
  }
}
