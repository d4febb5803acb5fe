// A process: an address space, and one line of execution through it.
// Built-in code is asynchronous, and gives up the processor only at a checkpoint or a wait. Those are also the only
// places where a quit or a hang-up can arrive.
import { PageFault } from "../store/paging/pager.ts";
import type { Waiter } from "../store/paging/restarter.ts";
import { type AccessName, userId } from "../store/vocabulary/acl.ts";
import { Calls } from "./calls/calls.ts";
import { signal } from "./conditions/conditions.ts";
import { CpuClock } from "./execution/cpu-clock.ts";
import { FaultTrace } from "./execution/fault-trace.ts";
import { homeDirectoryOf } from "./execution/skeleton.ts";
import { ProcessEnded } from "./execution/unwind.ts";
import type { GateCaller } from "./gates/gate.ts";
import { type Activity, type Gates, gatesFor } from "./gates/gates.ts";
import { OpenFiles } from "./gates/open-files.ts";
import { Aside } from "./gates/uninterrupted.ts";
import { Holdings } from "./heap/holdings.ts";
import type { Console } from "./io/console.ts";
import { UnfinishedLines } from "./io/line-writer.ts";
import { Switches } from "./io/switches.ts";
import { Linker } from "./linker/linker.ts";
import { type KnownSegment, KnownSegments } from "./memory/known-segments.ts";
import { Memory } from "./memory/memory.ts";
import { ProcessDirectory } from "./memory/process-directory.ts";
import type { System } from "./system.ts";
import { TrapVerdicts } from "./traps.ts";

export interface Login {
  readonly user: AccessName;
  readonly ring: number;
  readonly console: Console;
  /** How the user came in: "ssh", "sftp", "web" and so on. */
  readonly channel: string;
}

export class Process implements Activity {
  readonly system: System;
  readonly id: number;
  readonly user: AccessName;
  readonly initialRing: number;
  readonly console: Console;
  readonly channel: string;
  readonly loggedInAt = Date.now();
  readonly homeDirectory: string;
  readonly directory: ProcessDirectory;
  readonly clock: CpuClock;
  readonly knownSegments = new KnownSegments();
  readonly faultTrace = new FaultTrace();
  readonly openFiles = new OpenFiles();
  readonly unfinishedLines = new UnfinishedLines();
  readonly trapVerdicts: TrapVerdicts = new TrapVerdicts(this);
  readonly memory: Memory;
  readonly linker: Linker;
  readonly calls: Calls;
  readonly holdings: Holdings;
  readonly switches: Switches;
  /** For the process's own line of execution. Each call is also a checkpoint. */
  readonly gates: Gates;
  /** For work beside it: see Aside. */
  readonly asideGates: Gates;

  /** The ring of execution. */
  ring: number;
  workingDirectory: string;
  pageFaults = 0;
  /** Whether the process has made a lasting change that may not be on disk yet. */
  owesSync = false;
  /** Decides the exit status. */
  errorReported = false;
  /** Whether its link has dropped, and it is being kept for its user to come back to. */
  disconnected = false;
  hasEnded = false;
  /** While this is set, each restartable operation is run through it: see own-changes.ts. */
  aroundOperation: (<T>(operation: () => T) => T) | undefined;

  private readonly callers: GateCaller[] = [];
  private readonly gatesByRing: Gates[] = [];
  private readonly endHandlers = new Set<() => void>();
  private readonly hangUpHandlers = new Set<() => void>();
  private quitPending = false;
  private quitMask: "open" | "closed" | "holding" = "open";
  private hungUp: ProcessEnded | undefined;
  private interruptWait: (() => void) | undefined;

  constructor(system: System, id: number, { user, ring, console, channel }: Login) {
    this.system = system;
    this.id = id;
    this.user = user;
    this.ring = this.initialRing = ring;
    this.console = console;
    this.channel = channel;
    this.workingDirectory = this.homeDirectory = homeDirectoryOf(user);
    this.directory = new ProcessDirectory(system.store, user);
    this.clock = new CpuClock(system.scheduler, userId(user));
    this.memory = new Memory(this, system.store.pager, this.knownSegments);
    this.linker = new Linker(this);
    this.calls = new Calls(this);
    this.holdings = new Holdings(this.calls);
    this.switches = new Switches(this);
    this.gates = gatesFor(this);
    this.asideGates = gatesFor(new Aside(this));
    this.calls.stack();
    this.linker.linkage();
  }

  get process(): Process {
    return this;
  }

  /** Whether it runs with more privilege than its user, whose choices must then not steer it. */
  get isInInnerRing(): boolean {
    return this.ring < this.initialRing;
  }

  /** This process as the store sees it, making a reference from `ring`. */
  callerIn(ring: number): GateCaller {
    const { hierarchy } = this.system.store;
    return (this.callers[ring] ??= {
      process: this,
      hierarchy,
      user: this.user,
      ring,
      askTrap: (branch) => this.trapVerdicts.on(branch, ring),
    });
  }

  /** Gates that never have more access than the present ring has, for whatever an inner ring may later call. */
  gatesOfThisRing(): Gates {
    const floor = this.ring;
    const ringNow = (): number => Math.max(floor, this.ring);
    return gatesFor({
      process: this,
      unfinishedLines: this.unfinishedLines,
      get ring() {
        return ringNow();
      },
      checkpoint: () => this.checkpoint(),
      complete: (operation) => this.complete(operation),
      wait: (event) => this.wait(event),
    });
  }

  /** For the supervisor's own subsystems, which work in an inner ring on the user's behalf and are not interrupted. */
  gatesInRing(ring: number): Gates {
    return (this.gatesByRing[ring] ??= gatesFor(new Aside(this, ring)));
  }

  /** Makes a segment in the process directory that stays known for as long as the process lasts. */
  makeOwnSegment(name: string, ring: number, number?: number): KnownSegment {
    return this.knownSegments.initiate(this.directory.makeSegment(name, ring), 0, 0, undefined, number);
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
    return this.system.store.restarter.complete(around ? () => around(operation) : operation, this.waiter);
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

  /** Resolves when every lasting change of this process is on disk. Call it before telling the user "done". */
  async sync(): Promise<void> {
    try {
      if (!this.unfinishedLines.isEmpty) await this.unfinishedLines.flush();
    } finally {
      if (this.owesSync) {
        this.owesSync = false;
        await this.wait(this.system.store.sync());
      }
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

  /** Frees all that the process holds. Its owner calls this, once nothing runs in it. */
  end(): void {
    if (this.hasEnded) return;
    this.hasEnded = true;
    this.openFiles.closeAll();
    this.directory.destroy();
    for (const handler of this.endHandlers) handler();
  }

  private readonly waiter: Waiter = (event, fault) => {
    if (fault instanceof PageFault) {
      this.pageFaults++;
      this.faultTrace.add({
        cpuMilliseconds: this.clock.total,
        ring: this.ring,
        contents: fault.contents.id,
        page: fault.page,
      });
    }
    return this.clock.wait(event);
  };

  private async pause(): Promise<void> {
    if (this.clock.sliceIsOver) await this.clock.nextSlice();
    if (this.hungUp) throw this.hungUp;
    if (!this.quitPending) return;
    this.quitPending = false;
    await signal(this, { name: "quit" });
  }
}
