// An estimate of the server's memory that one process holds, kept up to date as it grows (see bounds.ts).
// Built-in code can keep only what it has taken in, from files, directories and the address space, or says that it has
// made. That is counted against the frame in which it runs, and forgotten when the frame is popped. What outlives a
// frame is counted against the object that holds it.
import { getHeapStatistics } from "node:v8";
import type { RunObserver } from "../execution/cpu-clock.ts";
import { Execution } from "../execution/execution.ts";
import { CompiledActivation } from "../processor/activation.ts";
import type { Activation } from "../stack/activation.ts";
import type { CallStack } from "../stack/call-stack.ts";

/** A command that has taken in more is passing it through, since its own limits allow it to keep little more. */
const MOST_IN_A_FRAME = 32 * 2 ** 20;
/** The record of a compiled call, or of a handler. */
const BYTES_PER_RECORD = 300;
/** The closures and promises of a built-in call, or of a machine, that waits for a newer one. */
const BYTES_PER_WAITING_CALL = 4096;
/** Counting visits every frame, so it is done only after this much growth or this much processor time. */
const BYTES_BETWEEN_COUNTS = 256 * 1024;
const MILLISECONDS_BETWEEN_COUNTS = 2;

function bytesOf(frame: Activation): number {
  const records = BYTES_PER_RECORD * (1 + (frame.handlers?.size ?? 0));
  if (!(frame instanceof CompiledActivation))
    return records + BYTES_PER_WAITING_CALL + Math.min(frame.takenIn ?? 0, MOST_IN_A_FRAME);
  if (frame.parent) return records;
  const { numbers, pointers } = frame.machine.registers;
  return records + BYTES_PER_WAITING_CALL + numbers.byteLength + pointers.byteLength;
}

/** What the bounds on memory need of a process. */
export interface Holder extends Execution {
  readonly id: number;
  readonly holdings: Holdings;
}

interface Share {
  bytes: number;
}

export class Holdings implements RunObserver {
  /** Called whenever the process may have grown enough to be counted again. */
  onGrowth: (() => void) | undefined;
  /** What the process has really allocated, garbage included, since the heap watch last cleared this. */
  allocated = 0;
  private readonly callStack: CallStack;
  private readonly shares = new WeakMap<object, Share>();
  private collected: FinalizationRegistry<Share> | undefined;
  private kept = 0;
  private uncounted = 0;
  private countedAt = 0;
  private heapAtResumption = Infinity;

  constructor(callStack: CallStack) {
    this.callStack = callStack;
  }

  get bytes(): number {
    let bytes = this.kept;
    for (let frame = this.callStack.newest; frame; frame = frame.caller) bytes += bytesOf(frame);
    return bytes;
  }

  /** The newest frame holds so much more. A negative amount is known to have been given back. */
  take(bytes: number): void {
    const frame = this.callStack.newest;
    if (!frame || frame.procedure) return;
    frame.takenIn = Math.max(0, (frame.takenIn ?? 0) + bytes);
    this.grow(bytes);
  }

  /** `holder` now holds so much, until it is given another amount or is collected as garbage. */
  keep(holder: object, bytes: number): void {
    let share = this.shares.get(holder);
    if (!share) {
      this.shares.set(holder, (share = { bytes: 0 }));
      this.collected ??= new FinalizationRegistry((gone) => (this.kept -= gone.bytes));
      this.collected.register(holder, share);
    }
    const growth = bytes - share.bytes;
    share.bytes = bytes;
    this.kept += growth;
    this.grow(growth);
  }

  resumed(): void {
    this.heapAtResumption = getHeapStatistics().used_heap_size;
  }

  suspended(milliseconds: number): void {
    this.allocated += Math.max(0, getHeapStatistics().used_heap_size - this.heapAtResumption);
    if (milliseconds - this.countedAt < MILLISECONDS_BETWEEN_COUNTS) return;
    this.countedAt = milliseconds;
    this.onGrowth?.();
  }

  private grow(bytes: number): void {
    if (bytes <= 0 || (this.uncounted += bytes) < BYTES_BETWEEN_COUNTS) return;
    this.uncounted = 0;
    this.onGrowth?.();
  }
}
