// The running system: one store, one scheduler, the library, and the processes that share them.
import type { Store } from "../store/store.ts";
import type { AccessName } from "../store/vocabulary/acl.ts";
import { fail, unlessStatus } from "../store/vocabulary/status.ts";
import { AuditLog } from "./audit/audit-log.ts";
import { Scheduler } from "./execution/scheduler.ts";
import { Tally } from "./execution/tally.ts";
import { Services } from "./gates/gates.ts";
import { MemoryBounds } from "./heap/bounds.ts";
import type { Holder } from "./heap/holdings.ts";
import { NULL_CONSOLE } from "./io/console.ts";
import { type BuiltInSegment, installLibrary, type Library } from "./library.ts";
import { ObjectCache } from "./linker/objects.ts";
import { type Kernel, type Login, Process } from "./process.ts";
import { Processor } from "./processor/processor.ts";
import { translate } from "./processor/translator/translate.ts";
import { makeSkeleton } from "./skeleton.ts";
import { TRAP_CHANNEL, TrapRunner } from "./traps.ts";

export const DEFAULT_MAX_PROCESSES = 4096;
export const DEFAULT_MAX_PER_USER = 32;

export interface SystemOptions {
  maxProcesses?: number;
  /** Counted by person, across projects. */
  maxPerUser?: number;
  /** The ring in which a user's processes start, or undefined if the user may not log in. No trap runs without it. */
  initialRingOf?: (user: AccessName) => number | undefined;
  /** Told of each broken invariant, which has ended one process. */
  onInternalError?: (error: unknown, process: Process) => void;
  /** Told of each process that is ended for passing a bound on memory, and of the bytes that it held. */
  onMemoryBound?: (process: Holder, bytes: number) => void;
}

export class System implements Kernel {
  readonly store: Store;
  readonly audit: AuditLog;
  readonly options: SystemOptions;
  readonly scheduler = new Scheduler();
  readonly processor: Processor;
  readonly objects: ObjectCache;
  readonly traps = new TrapRunner((setter, ring) => this.createTrapProcess(setter, ring));
  readonly services = new Services();
  readonly processes = new Set<Process>();
  /** By primary name. */
  readonly builtIns: ReadonlyMap<string, BuiltInSegment>;
  readonly startedAt = Date.now();
  private readonly memoryBounds: MemoryBounds;
  private readonly processesByPerson = new Tally();
  private lastProcessId = 0;
  private stopping = false;

  private constructor(store: Store, library: Library, options: SystemOptions) {
    this.store = store;
    this.audit = new AuditLog(store);
    this.options = options;
    this.objects = new ObjectCache(store.pager);
    this.processor = new Processor(store.pager.core.words, translate);
    this.memoryBounds = new MemoryBounds(options.onMemoryBound);
    this.builtIns = new Map(library.procedures.map((procedure) => [procedure.names[0] ?? "", procedure]));
  }

  static async start(store: Store, library: Library, options: SystemOptions = {}): Promise<System> {
    await makeSkeleton(store);
    installLibrary(store, library);
    return new System(store, library, options);
  }

  /** The caller owns the process, and must `end` it. Throws a StatusError that explains a refusal. */
  createProcess(login: Login): Process {
    const { maxProcesses = DEFAULT_MAX_PROCESSES, maxPerUser = DEFAULT_MAX_PER_USER } = this.options;
    const { person } = login.user;
    if (this.stopping) fail("resource_unavailable", "The system is shutting down.");
    if (this.processes.size >= maxProcesses)
      fail("noalloc", `The system is full: it allows ${maxProcesses} processes.`);
    // Visitors start a person's trap processes, which therefore must not use up that person's logins.
    const weight = login.channel === TRAP_CHANNEL ? 0 : 1;
    if (this.processesByPerson.get(person) + weight > maxPerUser) {
      fail("noalloc", `${person} already has ${maxPerUser} processes, which is the limit.`);
    }
    const process = new Process(this, ++this.lastProcessId, login);
    this.processes.add(process);
    this.memoryBounds.admit(process);
    this.processesByPerson.add(person, weight);
    process.onEnd(() => {
      this.processes.delete(process);
      this.processesByPerson.add(person, -weight);
    });
    return process;
  }

  reportInternalError(error: unknown, process: Process): void {
    this.options.onInternalError?.(error, process);
  }

  /** Hangs up every process, and resolves when their owners have ended them. The store stays open. */
  async stop(): Promise<void> {
    this.stopping = true;
    const endings = Array.from(this.processes, (process) => new Promise<void>((ended) => process.onEnd(ended)));
    for (const process of this.processes) process.hangUp();
    await Promise.all(endings);
    await unlessStatus(this.audit.flush());
  }

  private createTrapProcess(user: AccessName, ring: number): Process | undefined {
    const own = this.options.initialRingOf?.(user);
    if (own === undefined) return undefined;
    return this.createProcess({ user, ring: Math.max(ring, own), console: NULL_CONSOLE, channel: TRAP_CHANNEL });
  }
}
