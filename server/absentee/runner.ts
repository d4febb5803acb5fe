// Starts the jobs of the absentee queue as their times come and places are free.
// A job needs one of a few places to start, so that a crowd of short jobs runs a few at a time. It gives the place up,
// and runs on, once it waits or has had its turn. So no job, whatever it does, keeps another person's from starting.
import { DEFAULT_MAX_PROCESSES, type System } from "../../process/system.ts";
import type { AbsenteeQueue, AbsenteeRequest } from "../../services/absentee/queue.ts";
import { Registry } from "../../services/accounts/registry.ts";
import { parseAccessName, userId } from "../../store/vocabulary/acl.ts";
import { isStatus } from "../../store/vocabulary/status.ts";
import { Job } from "./job.ts";

/** No person has more than one of them. */
const PLACES = 8;
const LONGEST_TURN_MS = 3000;
/** A job that uses less than this share of the time between two looks at it is taken to be waiting. */
const WAITING_SHARE = 1 / 50;
/** Each is in a different project. The person's other processes are left for logging in. */
const MAX_JOBS_PER_PERSON = 8;
/** The rest of the site's processes are left for logging in. */
const SHARE_OF_PROCESSES = 1 / 2;
/** How often to look again while a request waits, for its time, for a place, or for a process to spare. */
const RETRY_MS = 500;

interface Place {
  readonly takenAt: number;
  /** The last look at its job, and the processor time that the job had used by then. */
  look: { at: number; used: number };
}

interface Running {
  readonly person: string;
  readonly job: Job;
  readonly ended: Promise<void>;
  place: Place | undefined;
}

export class AbsenteeRunner {
  private readonly system: System;
  private readonly queue: AbsenteeQueue;
  private readonly maxJobs: number;
  /** By owner. */
  private readonly jobs = new Map<string, Running>();
  /** When each person last had a job started. */
  private readonly lastStarts = new Map<string, number>();
  private timer: NodeJS.Timeout | undefined;
  private stopping = false;

  constructor(system: System, queue: AbsenteeQueue) {
    this.system = system;
    this.queue = queue;
    this.maxJobs = Math.max(PLACES, (system.options.maxProcesses ?? DEFAULT_MAX_PROCESSES) * SHARE_OF_PROCESSES);
    queue.onEntered = () => this.lookIn(0);
    this.lookIn(0);
  }

  /** Jobs that are ended by this stay in the queue. */
  async stop(): Promise<void> {
    this.stopping = true;
    clearTimeout(this.timer);
    const running = [...this.jobs.values()];
    for (const { job } of running) job.end("the system was shut down");
    await Promise.all(running.map(({ ended }) => ended));
  }

  private lookIn(milliseconds: number): void {
    clearTimeout(this.timer);
    if (!this.stopping) this.timer = setTimeout(() => this.startWhatIsDue(), milliseconds).unref();
  }

  /** People take turns, and each one's requests go in the order in which they were entered. */
  private startWhatIsDue(): void {
    const { queue } = this;
    const waiting = queue.requests().filter(({ id }) => !queue.running.has(id));
    if (waiting.length === 0) return;
    this.freePlaces();
    const due = waiting
      .filter(({ notBefore, owner }) => notBefore <= Date.now() && !this.jobs.has(owner))
      .map((request) => ({ request, person: parseAccessName(request.owner).person }));
    const lastStart = ({ person }: { person: string }): number => this.lastStarts.get(person) ?? 0;
    const running = [...this.jobs.values()];
    const placed = new Set(running.filter(({ place }) => place).map(({ person }) => person));
    const counts = new Map<string, number>();
    for (const { person } of running) counts.set(person, (counts.get(person) ?? 0) + 1);

    for (const { request, person } of due.sort((one, other) => lastStart(one) - lastStart(other))) {
      if (placed.size >= PLACES || this.jobs.size >= this.maxJobs) break;
      const count = counts.get(person) ?? 0;
      // Further jobs of people who have one leave half of the room for those who have none.
      const hasRoom = count === 0 || (count < MAX_JOBS_PER_PERSON && this.jobs.size < this.maxJobs / 2);
      if (hasRoom && !placed.has(person) && this.start(request, person)) placed.add(person);
    }
    this.lookIn(RETRY_MS);
  }

  private freePlaces(): void {
    const now = performance.now();
    for (const { channel, user, clock } of this.system.processes) {
      const running = channel === "absentee" ? this.jobs.get(userId(user)) : undefined;
      if (!running?.place || now - running.place.look.at < RETRY_MS / 2) continue;
      const { takenAt, look } = running.place;
      running.place.look = { at: now, used: clock.total };
      const isWaiting = clock.total - look.used < (now - look.at) * WAITING_SHARE;
      if (isWaiting || now - takenAt >= LONGEST_TURN_MS) running.place = undefined;
    }
  }

  /** False if the job could not be started. */
  private start(request: AbsenteeRequest, person: string): boolean {
    const { queue } = this;
    const { id, owner } = request;
    const account = new Registry(this.system.store).account(owner);
    if (request.begun && !request.restart) {
      queue.remove(id);
      return false;
    }
    // The requests of a disabled user wait for them. Those of a removed one have gone with the account.
    if (!account) return false;
    let job: Job;
    try {
      job = new Job(this.system, request, Math.max(request.ring, account.ring));
    } catch (error) {
      if (isStatus(error)) return false;
      throw error;
    }
    queue.update({ ...request, begun: true });
    queue.running.set(id, (why) => job.end(why));
    const ended = job.run().then(() => {
      queue.running.delete(id);
      this.jobs.delete(owner);
      if (!this.stopping) queue.remove(id);
      this.system.store.commits.now();
      this.lookIn(0);
    });
    const now = performance.now();
    this.lastStarts.set(person, now);
    this.jobs.set(owner, { person, job, ended, place: { takenAt: now, look: { at: now, used: 0 } } });
    return true;
  }
}
