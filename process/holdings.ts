// An estimate of how much of the host's heap a process holds, good enough to tell who holds most (see heap-watch.ts).
// Built-in code can keep only what it has taken in, from files, directories and the address space, or says that it has
// made. That is counted against the frame in which it runs, and forgotten when the frame is popped.
import type { Calls } from "./stack/calls.ts";

/** A command that has taken in more is passing it through, since its own limits allow it to keep no more. */
const MOST_IN_A_FRAME = 32 * 2 ** 20;
/** Stands for what outlives frames: values, search lists, the buffers of switches. */
const MOST_OUTSIDE_FRAMES = 4 * 2 ** 20;
/** Of a call, or of a handler. */
const BYTES_PER_RECORD = 300;

export class Holdings {
  private readonly calls: Calls;
  private takenInAll = 0;

  constructor(calls: Calls) {
    this.calls = calls;
  }

  get bytes(): number {
    let bytes = Math.min(this.takenInAll, MOST_OUTSIDE_FRAMES);
    for (let frame = this.calls.newest; frame; frame = frame.caller) {
      bytes += BYTES_PER_RECORD * (1 + (frame.handlers?.size ?? 0)) + Math.min(frame.takenIn ?? 0, MOST_IN_A_FRAME);
    }
    return bytes;
  }

  /** A negative amount is known to have been given back. */
  take(bytes: number): void {
    const frame = this.calls.newest;
    if (frame) frame.takenIn = Math.max(0, (frame.takenIn ?? 0) + bytes);
    this.takenInAll += Math.max(0, bytes);
  }
}
