// A process's one line of execution. Built-in code is asynchronous, and gives up the processor only at a checkpoint or
// a wait. Those are also the only places where a quit or a hang-up can arrive.
import { PageFault } from "../../store/paging/pager.ts";
import type { Waiter } from "../../store/paging/restarter.ts";
import type { Store } from "../../store/store.ts";
import { type AccessName, userId } from "../../store/vocabulary/acl.ts";
import { CpuClock } from "./cpu-clock.ts";
import type { Scheduler } from "./scheduler.ts";
import { ProcessEnded } from "./unwind.ts";

export const MAX_TRACED_FAULTS = 256;

export interface TracedFault {
  readonly cpuMilliseconds: number;
  /** The ring of execution. */
  readonly ring: number;
  /** The id of the contents, which outlives them without keeping them in memory. */
  readonly contents: number;
  readonly page: number;
}

type Waiting = "mustPause" | "checkpoint" | "complete" | "wait" | "block";
type Interrupting = "isHungUp" | "onHangUp" | "quit" | "holdsQuit" | "holdQuit";

/** What code outside the kernel may know of its execution, and do with it. */
export interface ExecutionView extends Readonly<
  Pick<Execution, "user" | "ring" | "initialRing" | "isInInnerRing" | "pageFaults" | Waiting | Interrupting>
> {
  readonly clock: Pick<CpuClock, "total" | "sliceIsOver" | "nextSlice" | "charge">;
}

export abstract class Execution {
  readonly store: Store;
  readonly user: AccessName;
  /** The ring in which the user logged in. */
  readonly initialRing: number;
  readonly clock: CpuClock;
  /** The latest page faults, oldest first. */
  readonly faultTrace: TracedFault[] = [];
  /** The ring of execution. Only a call of a gate, and its return, change it. */
  ring: number;
  pageFaults = 0;
  /** Whether the process has made a lasting change that may not be on disk yet. */
  owesSync = false;
  hasEnded = false;
  /** While this is set, each restartable operation is run through it: see gates/own-changes.ts. */
  aroundOperation: (<T>(operation: () => T) => T) | undefined;

  private readonly endHandlers = new Set<() => void>();
  private readonly hangUpHandlers = new Set<() => void>();
  private quitPending = false;
  private quitMask: "open" | "closed" | "holding" = "open";
  private hungUp: ProcessEnded | undefined;
  private interruptWait: (() => void) | undefined;

  constructor(store: Store, scheduler: Scheduler, user: AccessName, ring: number) {
    this.store = store;
    this.user = user;
    this.ring = this.initialRing = ring;
    this.clock = new CpuClock(scheduler, userId(user));
  }

  /** Runs the handler for quit, on top of the interrupted work. */
  protected abstract signalQuit(): Promise<unknown>;

  /** Gives back all that the process holds. */
  protected abstract free(): void;

  /** Whether it runs with more privilege than its user, whose choices must then not steer it. */
  get isInInnerRing(): boolean {
    return this.ring < this.initialRing;
  }

  get isHungUp(): boolean {
    return this.hungUp !== undefined;
  }

  /** Whether `checkpoint` has anything to do. */
  get mustPause(): boolean {
    return this.quitPending || this.hungUp !== undefined || this.clock.sliceIsOver;
  }

  /** Await this in every loop that can be long. It gives way at the end of a slice, and delivers a quit. */
  checkpoint(): Promise<void> | undefined {
    return this.mustPause ? this.pause() : undefined;
  }

  /** Runs a restartable operation to its end, waiting for each fault that it takes. */
  complete<T>(operation: () => T): Promise<T> {
    const around = this.aroundOperation;
    return this.store.restarter.complete(around ? () => around(operation) : operation, this.waiter);
  }

  /** Waits for something that is sure to happen soon. Other processes run meanwhile. */
  wait<T>(event: Promise<T>): Promise<T> {
    return this.clock.wait(event);
  }

  /**
   * Waits for something that may never happen. A quit or a hang-up aborts the signal and is delivered; if the
   * process is then resumed, `start` is called again. `isInput` says that it is the user who is being waited for.
   */
  async block<T>(start: (signal: AbortSignal) => Promise<T>, isInput = false): Promise<T> {
    for (;;) {
      await this.checkpoint();
      const controller = new AbortController();
      const event = new Promise<{ value: T } | undefined>((resolve, reject) => {
        this.interruptWait = () => {
          // What has already arrived is still delivered: its callback is ahead of this one.
          queueMicrotask(() => resolve(undefined));
          controller.abort();
        };
        start(controller.signal).then(
          (value) => resolve({ value }),
          (error: Error) => (controller.signal.aborted ? resolve(undefined) : reject(error)),
        );
        if (this.quitPending || this.hungUp) this.interruptWait();
      });
      const outcome = await this.clock.wait(event, isInput).finally(() => (this.interruptWait = undefined));
      if (outcome) return outcome.value;
    }
  }

  /** A program can hold back only one quit, so the user always has the last word. */
  quit(): void {
    this.quitMask = this.quitMask === "closed" ? "holding" : "open";
    if (this.quitMask === "holding") return;
    this.quitPending = true;
    this.interruptWait?.();
  }

  get holdsQuit(): boolean {
    return this.quitMask !== "open";
  }

  holdQuit(holds: boolean): void {
    if (this.quitMask !== "holding") this.quitMask = holds ? "closed" : "open";
    else if (!holds) this.quit();
  }

  /** Makes the process unwind at its next checkpoint. */
  hangUp(reason = new ProcessEnded("hangup")): void {
    if (this.hungUp) return;
    this.hungUp = reason;
    this.interruptWait?.();
    for (const handler of this.hangUpHandlers) handler();
  }

  /** For an owner that runs no session in the process, and so must end it itself. */
  onHangUp(handler: () => void): void {
    this.hangUpHandlers.add(handler);
  }

  onEnd(handler: () => void): void {
    this.endHandlers.add(handler);
  }

  /** The process's owner calls this, once nothing runs in it. */
  end(): void {
    if (this.hasEnded) return;
    this.hasEnded = true;
    this.free();
    for (const handler of this.endHandlers) handler();
  }

  private readonly waiter: Waiter = (event, fault) => {
    if (fault instanceof PageFault) {
      this.pageFaults++;
      const { contents, page } = fault;
      const traced = { cpuMilliseconds: this.clock.total, ring: this.ring, contents: contents.id, page };
      if (this.faultTrace.push(traced) > MAX_TRACED_FAULTS) this.faultTrace.shift();
    }
    return this.clock.wait(event);
  };

  private async pause(): Promise<void> {
    if (this.clock.sliceIsOver) await this.clock.nextSlice();
    if (this.hungUp) throw this.hungUp;
    if (!this.quitPending) return;
    this.quitPending = false;
    await this.signalQuit();
  }
}
