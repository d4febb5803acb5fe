// The running system: one store, one scheduler, the library, and the processes that share them.
import { AbsenteeQueue } from "../services/absentee/queue.ts";
import { Registry } from "../services/accounts/registry.ts";
import { PostOffice } from "../services/mail/mailboxes.ts";
import type { Store } from "../store/store.ts";
import { StatusError, unlessStatus } from "../store/vocabulary/status.ts";
import { AuditLog } from "./audit/audit-log.ts";
import { Scheduler } from "./execution/scheduler.ts";
import { makeSkeleton } from "./execution/skeleton.ts";
import { MemoryBounds } from "./heap/bounds.ts";
import { type BuiltInSegment, installLibrary, type Library } from "./library.ts";
import { ObjectCache } from "./linker/objects.ts";
import { type Login, Process } from "./process.ts";
import { Processor } from "./processor/processor.ts";
import { TRAP_CHANNEL, TrapRunner } from "./traps.ts";

export const DEFAULT_MAX_PROCESSES = 4096;
export const DEFAULT_MAX_PER_USER = 32;

export interface SystemOptions {
  maxProcesses?: number;
  /** Counted by person, across projects. */
  maxPerUser?: number;
  /** Told of each broken invariant, which has ended one process. */
  onInternalError?: (error: unknown, process: Process) => void;
  /** Told of each process that is ended for passing a bound on memory, and of the bytes that it held. */
  onMemoryBound?: (process: Process, bytes: number) => void;
}

export class System {
  readonly store: Store;
  readonly registry: Registry;
  readonly audit: AuditLog;
  readonly options: SystemOptions;
  readonly scheduler = new Scheduler();
  readonly processor: Processor;
  readonly objects = new ObjectCache();
  readonly traps = new TrapRunner();
  readonly postOffice = new PostOffice();
  readonly absentees: AbsenteeQueue;
  readonly processes = new Set<Process>();
  /** By primary name. */
  readonly builtIns: ReadonlyMap<string, BuiltInSegment>;
  readonly startedAt = Date.now();
  private readonly memoryBounds: MemoryBounds;
  private readonly countByPerson = new Map<string, number>();
  private lastProcessId = 0;
  private stopping = false;

  private constructor(store: Store, library: Library, options: SystemOptions) {
    this.store = store;
    this.registry = new Registry(store);
    this.audit = new AuditLog(store);
    this.options = options;
    this.absentees = new AbsenteeQueue(store);
    this.processor = new Processor(store.pager.core.words);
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
    if (this.stopping) throw new StatusError(undefined, "The system is shutting down.");
    if (this.processes.size >= maxProcesses)
      throw new StatusError(undefined, `The system is full: it allows ${maxProcesses} processes.`);
    // Visitors start a person's trap processes, which therefore must not use up that person's logins.
    const weight = login.channel === TRAP_CHANNEL ? 0 : 1;
    if (this.count(person, 0) + weight > maxPerUser) {
      throw new StatusError(undefined, `${person} already has ${maxPerUser} processes, which is the limit.`);
    }
    const process = new Process(this, ++this.lastProcessId, login);
    this.processes.add(process);
    this.memoryBounds.admit(process);
    this.count(person, weight);
    process.onEnd(() => {
      this.processes.delete(process);
      this.count(person, -weight);
    });
    return process;
  }

  /** Hangs up every process, and resolves when their owners have ended them. The store stays open. */
  async stop(): Promise<void> {
    this.stopping = true;
    const endings = Array.from(this.processes, (process) => new Promise<void>((ended) => process.onEnd(ended)));
    for (const process of this.processes) process.hangUp();
    await Promise.all(endings);
    await unlessStatus(this.audit.flush());
  }

  private count(person: string, change: number): number {
    const count = (this.countByPerson.get(person) ?? 0) + change;
    if (count === 0) this.countByPerson.delete(person);
    else this.countByPerson.set(person, count);
    return count;
  }
}
