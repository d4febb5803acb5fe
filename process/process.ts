// A process: the parts of the kernel, put together around one line of execution. Each part declares what it needs of
// the process, so none of them imports this file. Only the services and the server hold a Process; the floors between
// them get a ProcessView.
import type { Pointer } from "../machine/calling/pointer.ts";
import type { Store } from "../store/store.ts";
import type { AccessName } from "../store/vocabulary/acl.ts";
import { homeDirectoryOf } from "../store/vocabulary/pathnames.ts";
import type { AuditLog } from "./audit/audit-log.ts";
import { type AfterReturn, Calls } from "./calls/calls.ts";
import { signal } from "./conditions/conditions.ts";
import { Execution } from "./execution/execution.ts";
import type { Scheduler } from "./execution/scheduler.ts";
import type { GateCaller } from "./gates/gate.ts";
import { type Activity, type Gates, gatesFor, type Services, UninterruptedActivity } from "./gates/gates.ts";
import { OpenFiles } from "./gates/open-files.ts";
import { type OnOwnChange, watchingOwnChanges } from "./gates/own-changes.ts";
import { Holdings } from "./heap/holdings.ts";
import type { Console } from "./io/console.ts";
import { UnfinishedLines } from "./io/line-writer.ts";
import { Switches } from "./io/switches.ts";
import type { BuiltInSegment } from "./library.ts";
import { Linker } from "./linker/linker.ts";
import type { ObjectCache } from "./linker/objects.ts";
import type { Procedure } from "./linker/procedure.ts";
import { KnownSegments } from "./memory/known-segments.ts";
import { Memory } from "./memory/memory.ts";
import { ProcessDirectory } from "./memory/process-directory.ts";
import { Driver } from "./processor/driver.ts";
import type { MachineOwner } from "./processor/machine.ts";
import type { Processor } from "./processor/processor.ts";
import { CallStack } from "./stack/call-stack.ts";
import type { StackOwner } from "./stack/stack.ts";
import { type TrapRunner, TrapVerdicts } from "./traps.ts";
import type { ProcessView } from "./view.ts";

export interface Login {
  readonly user: AccessName;
  readonly ring: number;
  readonly console: Console;
  /** How the user came in: "ssh", "sftp", "web" and so on. */
  readonly channel: string;
}

/** What all the processes of one system share. */
export interface Kernel {
  readonly store: Store;
  readonly audit: AuditLog;
  readonly scheduler: Scheduler;
  readonly processor: Processor;
  readonly objects: ObjectCache;
  readonly traps: TrapRunner;
  readonly services: Services;
  readonly builtIns: ReadonlyMap<string, BuiltInSegment>;
  readonly processes: ReadonlySet<Process>;
  readonly startedAt: number;
  reportInternalError(error: unknown, process: Process): void;
}

/** Who called a service's gate. */
export type ServiceCaller = GateCaller<Process>;

export class Process extends Execution implements ProcessView, Activity, MachineOwner, StackOwner {
  readonly system: Kernel;
  readonly audit: AuditLog;
  readonly processor: Processor;
  readonly objects: ObjectCache;
  readonly builtIns: ReadonlyMap<string, BuiltInSegment>;

  readonly id: number;
  readonly console: Console;
  readonly channel: string;
  readonly loggedInAt = Date.now();
  readonly homeDirectory: string;
  workingDirectory: string;
  errorReported = false;
  disconnected = false;

  readonly directory: ProcessDirectory;
  readonly knownSegments = new KnownSegments();
  readonly memory: Memory = new Memory(this);
  readonly callStack: CallStack = new CallStack(this);
  readonly linker: Linker = new Linker(this);
  readonly calls: Calls = new Calls(this);
  readonly holdings: Holdings = new Holdings(this.callStack);
  readonly gates: Gates = gatesFor(this);
  readonly openFiles = new OpenFiles();
  readonly switches: Switches = new Switches(this);
  readonly unfinishedLines = new UnfinishedLines();
  readonly trapVerdicts: TrapVerdicts;

  private readonly callers: ServiceCaller[] = [];
  private readonly gatesByRing: Gates[] = [];

  constructor(system: Kernel, id: number, { user, ring, console, channel }: Login) {
    super(system.store, system.scheduler, user, ring);
    this.system = system;
    ({ audit: this.audit, processor: this.processor, objects: this.objects, builtIns: this.builtIns } = system);
    this.id = id;
    this.console = console;
    this.channel = channel;
    this.workingDirectory = this.homeDirectory = homeDirectoryOf(user);
    this.directory = new ProcessDirectory(system.store, user);
    this.trapVerdicts = new TrapVerdicts(this, system.traps);
    this.callStack.stack();
    this.linker.linkage();
  }

  get process(): Process {
    return this;
  }

  callerIn(ring: number): ServiceCaller {
    const { hierarchy } = this.store;
    return (this.callers[ring] ??= {
      process: this,
      hierarchy,
      user: this.user,
      ring,
      askTrap: (branch) => this.trapVerdicts.on(branch, ring),
    });
  }

  gatesOfThisRing(): Gates {
    const leastRing = this.ring;
    const ringNow = (): number => Math.max(leastRing, this.ring);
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

  uninterruptedGates(ring = this.initialRing): Gates {
    return this.gatesInRing(Math.max(ring, this.ring));
  }

  /** For a service, which works in an inner ring on the user's behalf and is not interrupted. */
  gatesInRing(ring: number): Gates {
    return (this.gatesByRing[ring] ??= gatesFor(new UninterruptedActivity(this, ring)));
  }

  linkageBase(ring: number): Pointer {
    return this.linker.linkage(ring).base;
  }

  runCompiled(procedure: Procedure, offset: number, argumentList: Pointer, environment: Pointer): Promise<void> {
    return new Driver(this).call(procedure, offset, argumentList, environment);
  }

  runBuiltIn(segment: string, name: string, argumentList: Pointer): Promise<AfterReturn | void> {
    return this.builtIns.get(segment)!.entries.get(name)!({ process: this, name, argumentList });
  }

  builtInVariable(segment: string, name: string): Promise<Pointer> | undefined {
    return this.builtIns.get(segment)?.variables?.get(name)?.(this);
  }

  watchingOwnChanges(paths: readonly string[], changed: OnOwnChange, work: () => Promise<void>): Promise<void> {
    return watchingOwnChanges(this, paths, changed, work);
  }

  keepingWorkingDirectory(work: () => Promise<void>): Promise<void> {
    const { workingDirectory } = this;
    return work().finally(() => (this.workingDirectory = workingDirectory));
  }

  async sync(): Promise<void> {
    try {
      if (!this.unfinishedLines.isEmpty) await this.unfinishedLines.flush();
    } finally {
      if (this.owesSync) {
        this.owesSync = false;
        await this.wait(this.store.sync());
      }
    }
  }

  reportInternalError(error: unknown): void {
    this.system.reportInternalError(error, this);
  }

  protected signalQuit(): Promise<unknown> {
    return signal(this, { name: "quit" });
  }

  protected free(): void {
    this.openFiles.closeAll();
    this.directory.destroy();
  }
}
