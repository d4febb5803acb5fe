// The queue of absentee requests: exec_coms that are to run in the background. It is stored with the hierarchy, and a
// request leaves it only when its job has ended, so the queue survives a restart.
import { gate } from "../../process/gates/gate.ts";
import { count, flag, integer, listOf, pathname, record, shortText, time } from "../../process/gates/shapes.ts";
import type { ServiceCaller } from "../../process/process.ts";
import type { SiteTable } from "../../store/site-table.ts";
import type { Store } from "../../store/store.ts";
import { userId } from "../../store/vocabulary/acl.ts";
import { fail, StatusError } from "../../store/vocabulary/status.ts";

export const MAX_REQUESTS_PER_PERSON = 50;
export const MAX_JOB_SECONDS = 3600;

export interface JobOrder {
  input: string;
  output: string;
  args: string[];
  /** The earliest time at which it may start. */
  notBefore: number;
  cpuSeconds: number;
  truncate: boolean;
  /** Whether to run it again, from its beginning, if the system stops while it runs. */
  restart: boolean;
  startUp: boolean;
  notify: boolean;
}

export interface AbsenteeRequest extends JobOrder {
  version: 1;
  id: number;
  /** Person.Project. */
  owner: string;
  ring: number;
  /** Whether a job has ever begun for it. */
  begun: boolean;
}

export interface QueueView {
  own: (AbsenteeRequest & { running: boolean })[];
  total: number;
}

const jobOrder = record<JobOrder>({
  input: pathname,
  output: pathname,
  args: listOf(shortText(256), 32),
  notBefore: time,
  cpuSeconds: integer(1, MAX_JOB_SECONDS),
  truncate: flag,
  restart: flag,
  startUp: flag,
  notify: flag,
});

export class AbsenteeQueue {
  readonly gates = {
    enterRequest: gate([jobOrder], (caller: ServiceCaller, order: JobOrder) => this.enter(caller, order)),
    listRequests: gate([], (caller: ServiceCaller) => this.list(caller)),
    cancelRequest: gate([count], (caller: ServiceCaller, id: number) => this.cancel(caller, id)),
  };
  /** How to end each job that is running, by its id. */
  readonly running = new Map<number, (why: string) => void>();
  /** Set by whoever runs the jobs. */
  onEntered: (() => void) | undefined;
  private readonly table: SiteTable<AbsenteeRequest>;
  private lastId: number;

  constructor(store: Store) {
    this.table = store.table("absentee");
    this.lastId = this.requests().reduce((highest, { id }) => Math.max(highest, id), 0);
  }

  /** Oldest first. */
  requests(): AbsenteeRequest[] {
    return this.table.entries().map(([, request]) => request);
  }

  update(request: AbsenteeRequest): void {
    this.table.set(String(request.id), request);
  }

  remove(id: number): void {
    this.table.delete(String(id));
  }

  private enter({ process, user, ring }: ServiceCaller, order: JobOrder): { id: number; ahead: number } {
    const requests = this.requests();
    if (requests.filter(({ owner }) => owner.startsWith(`${user.person}.`)).length >= MAX_REQUESTS_PER_PERSON) {
      throw new StatusError("action_not_performed", `You may have ${MAX_REQUESTS_PER_PERSON} requests in the queue.`);
    }
    process.store.commits.requireWorking();
    // A job runs the user's own start_up.ec, so it must not begin in an inner ring that the user only visits.
    const id = ++this.lastId;
    this.update({
      ...order,
      version: 1,
      id,
      owner: userId(user),
      ring: Math.max(ring, process.initialRing),
      begun: false,
    });
    this.onEntered?.();
    return { id, ahead: requests.length };
  }

  private list({ user }: ServiceCaller): QueueView {
    const requests = this.requests();
    const own = requests.filter(({ owner }) => owner === userId(user));
    return {
      own: own.map((request) => ({ ...structuredClone(request), running: this.running.has(request.id) })),
      total: requests.length,
    };
  }

  /** Ends the job too, if it is running. */
  private cancel(caller: ServiceCaller, id: number): void {
    if (!this.list(caller).own.some((request) => request.id === id)) fail("id_not_found", `You have no request ${id}.`);
    this.remove(id);
    this.running.get(id)?.("it was cancelled");
  }
}
