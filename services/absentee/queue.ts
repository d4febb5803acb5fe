// The queue of absentee requests: exec_coms that are to run in the background. It is stored with the hierarchy, and a
// request leaves it only when its job has ended, so the queue survives a restart.
import type { GateCaller } from "../../process/gates/gate.ts";
import type { SiteTable } from "../../store/site-table.ts";
import type { Store } from "../../store/store.ts";
import { userId } from "../../store/vocabulary/acl.ts";
import { StatusError } from "../../store/vocabulary/status.ts";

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

export class AbsenteeQueue {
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

  add(order: JobOrder, owner: string, ring: number): number {
    this.update({ ...order, version: 1, id: ++this.lastId, owner, ring, begun: false });
    this.onEntered?.();
    return this.lastId;
  }

  update(request: AbsenteeRequest): void {
    this.table.set(String(request.id), request);
  }

  remove(id: number): void {
    this.table.delete(String(id));
  }
}

export function enterRequest({ process, user, ring }: GateCaller, order: JobOrder): { id: number; ahead: number } {
  const queue = process.system.absentees;
  const requests = queue.requests();
  if (requests.filter(({ owner }) => owner.startsWith(`${user.person}.`)).length >= MAX_REQUESTS_PER_PERSON) {
    throw new StatusError("action_not_performed", `You may have ${MAX_REQUESTS_PER_PERSON} requests in the queue.`);
  }
  process.system.store.commits.requireWorking();
  // A job runs the user's own start_up.ec, so it must not begin in an inner ring that the user only visits.
  return { id: queue.add(order, userId(user), Math.max(ring, process.initialRing)), ahead: requests.length };
}

export interface QueueView {
  own: (AbsenteeRequest & { running: boolean })[];
  total: number;
}

export function listRequests({ process, user }: GateCaller): QueueView {
  const queue = process.system.absentees;
  const requests = queue.requests();
  const own = requests.filter(({ owner }) => owner === userId(user));
  return {
    own: own.map((request) => ({ ...structuredClone(request), running: queue.running.has(request.id) })),
    total: requests.length,
  };
}

/** Ends the job too, if it is running. */
export function cancelRequest(caller: GateCaller, id: number): void {
  const queue = caller.process.system.absentees;
  if (!listRequests(caller).own.some((request) => request.id === id))
    throw new StatusError(undefined, `You have no request ${id}.`);
  queue.remove(id);
  queue.running.get(id)?.("it was cancelled");
}
