// Starts the jobs of the absentee queue as their times come and places are free.
import type { AbsenteeRequest } from "../../process/absentee-queue.ts";
import type { System } from "../../process/system.ts";
import { isStatus } from "../../store/vocabulary/status.ts";
import { Job } from "./job.ts";

/** One place for each user, so that nobody's jobs can keep another's waiting for long. */
const MAX_RUNNING_JOBS = 8;
/** How often to look again while a request waits, for its time or for its owner to have a process to spare. */
const RETRY_MS = 1000;

export class AbsenteeRunner {
  private readonly system: System;
  /** By owner. */
  private readonly jobs = new Map<string, { job: Job; ended: Promise<void> }>();
  private timer: NodeJS.Timeout | undefined;
  private stopping = false;

  constructor(system: System) {
    this.system = system;
    system.absentees.onEntered = () => this.lookIn(0);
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

  private startWhatIsDue(): void {
    const queue = this.system.absentees;
    const waiting = queue.requests().filter(({ id }) => !queue.running.has(id));
    for (const request of waiting) {
      const hasPlace = this.jobs.size < MAX_RUNNING_JOBS && !this.jobs.has(request.owner);
      if (hasPlace && request.notBefore <= Date.now()) this.start(request);
    }
    if (waiting.length > 0) this.lookIn(RETRY_MS);
  }

  private start(request: AbsenteeRequest): void {
    const queue = this.system.absentees;
    const { id, owner } = request;
    const account = this.system.registry.account(owner);
    if (request.begun && !request.restart) return queue.remove(id);
    // The requests of a disabled user wait for them. Those of a removed one have gone with the account.
    if (!account) return;
    let job: Job;
    try {
      job = new Job(this.system, request, Math.max(request.ring, account.ring));
    } catch (error) {
      if (isStatus(error)) return;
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
    this.jobs.set(owner, { job, ended });
  }
}
