// Starts the jobs of the absentee queue as their times come and slots are free.
// A job needs one of a few slots to start, so that a crowd of short jobs runs a few at a time. It gives the slot up,
// and runs on, once it waits or has had its turn. So no job, whatever it does, keeps another person's from starting.
import { runExecCom } from "../../library/run-exec-com.ts";
import { formatTime } from "../../machine/time/format.ts";
import { Tally } from "../../process/execution/tally.ts";
import { type Console, NULL_CONSOLE } from "../../process/io/console.ts";
import { fileWriter } from "../../process/io/devices.ts";
import { LineWriter } from "../../process/io/line-writer.ts";
import type { Process } from "../../process/process.ts";
import { DEFAULT_MAX_PROCESSES, type System } from "../../process/system.ts";
import type { AbsenteeQueue, AbsenteeRequest } from "../../services/absentee/queue.ts";
import { Registry } from "../../services/accounts/registry.ts";
import { mail } from "../../services/mail/client.ts";
import { runStartUp } from "../../shell/exec-com/start-up.ts";
import { parseAccessName, userId } from "../../store/vocabulary/acl.ts";
import { directoryOf, entryNameOf } from "../../store/vocabulary/pathnames.ts";
import { ANY_REVISION } from "../../store/vocabulary/revisions.ts";
import { isStatus, unlessRefused, unlessStatus } from "../../store/vocabulary/status.ts";
import { counted } from "../../store/vocabulary/text.ts";
import { Session } from "../login/session.ts";

/** No person holds more than one slot. */
const SLOTS = 8;
const LONGEST_TURN_MS = 3000;
/** A job that uses less than this share of the time between two looks at it is taken to be waiting. */
const WAITING_SHARE = 1 / 50;
/** A person's jobs each run in a different project. The person's other processes are left for logging in. */
const MAX_JOBS_PER_PERSON = 8;
/** The rest of the site's processes are left for logging in. */
const SHARE_OF_PROCESSES = 1 / 2;
/** How often to look again while a request waits, for its time, for a slot, or for a process to spare. */
const RETRY_MS = 500;

const LIMIT_CHECK_MS = 250;

/** One absentee job: a session whose input is an exec_com and whose console is a segment. */
class Job {
  private readonly request: AbsenteeRequest;
  private readonly session: Session;
  private readonly output: LineWriter;
  private written: Promise<void> = Promise.resolve();
  /** Why it was ended early, if it was. */
  private cause: string | undefined;
  private outputFailed = false;

  /** Throws a StatusError if no process can be had. Otherwise `run` must follow. */
  constructor(system: System, request: AbsenteeRequest, ring: number) {
    this.request = request;
    this.output = new LineWriter(request.output);
    const console: Console = {
      ...NULL_CONSOLE,
      write: (text) => this.write(text),
      notify: (text) => void this.write(text),
    };
    this.session = new Session(system, {
      user: parseAccessName(`${request.owner}.m`),
      ring,
      console,
      channel: "absentee",
    });
  }

  end(cause: string): void {
    this.cause ??= cause;
    this.session.hangUp();
  }

  async run(): Promise<void> {
    const { cpuSeconds } = this.request;
    const watch = setInterval(() => {
      if (this.session.process.clock.total > cpuSeconds * 1000)
        this.end(`it reached its limit of ${counted(cpuSeconds, "second")}`);
    }, LIMIT_CHECK_MS);
    await this.session.run((process) => this.work(process).finally(() => this.finish(process)));
    clearInterval(watch);
  }

  private async work(process: Process): Promise<void> {
    const { input, output, args, owner, truncate, startUp } = this.request;
    try {
      await fileWriter(process, output, truncate ? ANY_REVISION : undefined);
      await this.write(`Absentee user ${owner} logged in: ${formatTime("date_time", Date.now())}\n`);
      await unlessStatus(process.gates.setWorkingDirectory(directoryOf(input)));
      if (startUp) await runStartUp(process, "login", "absentee");
      await runExecCom(process, input, { args, absentee: true });
    } catch (error) {
      if (!isStatus(error)) throw error;
      await this.write(`${error.message}\n`);
    }
  }

  /** It uses the uninterrupted gates, which still work while the process is being hung up. */
  private async finish(process: Process): Promise<void> {
    const { id, input, owner, notify } = this.request;
    const ending = this.cause === undefined ? "" : ` It was ended because ${this.cause}.`;
    const usage = `CPU usage ${(process.clock.total / 1000).toFixed(1)} sec.`;
    await this.write(
      `\nAbsentee user ${owner} logged out: ${formatTime("date_time", Date.now())}\n${usage}${ending}\n`,
    );
    if (!notify && !this.outputFailed) return;
    const text = `Absentee job ${id} (${entryNameOf(input)}) has ended.${ending}`;
    await unlessStatus(mail(process.uninterruptedGates()).send(owner, { kind: "message", text }));
  }

  private write(text: string): Promise<void> {
    const append = async (): Promise<void> => {
      try {
        if (!this.outputFailed) await this.output.write(text, this.session.process.uninterruptedGates());
      } catch (error) {
        this.outputFailed = true;
        this.end(`its output could not be written: ${error instanceof Error ? error.message : "unknown error"}`);
      }
    };
    return (this.written = this.written.then(append));
  }
}

interface Slot {
  readonly takenAt: number;
  /** The last look at its job, and the processor time that the job had used by then. */
  look: { at: number; used: number };
}

interface Running {
  readonly person: string;
  readonly job: Job;
  readonly ended: Promise<void>;
  slot: Slot | undefined;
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
    this.maxJobs = Math.max(SLOTS, (system.options.maxProcesses ?? DEFAULT_MAX_PROCESSES) * SHARE_OF_PROCESSES);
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
    this.freeSlots();
    const due = waiting
      .filter(({ notBefore, owner }) => notBefore <= Date.now() && !this.jobs.has(owner))
      .map((request) => ({ request, person: parseAccessName(request.owner).person }));
    const lastStart = ({ person }: { person: string }): number => this.lastStarts.get(person) ?? 0;
    const running = [...this.jobs.values()];
    const holders = new Set(running.filter(({ slot }) => slot).map(({ person }) => person));
    const counts = new Tally(running.map(({ person }) => person));

    for (const { request, person } of due.sort((one, other) => lastStart(one) - lastStart(other))) {
      if (holders.size >= SLOTS || this.jobs.size >= this.maxJobs) break;
      const count = counts.get(person);
      // Further jobs of people who have one leave half of the room for those who have none.
      const hasRoom = count === 0 || (count < MAX_JOBS_PER_PERSON && this.jobs.size < this.maxJobs / 2);
      if (hasRoom && !holders.has(person) && this.start(request, person)) holders.add(person);
    }
    this.lookIn(RETRY_MS);
  }

  private freeSlots(): void {
    const now = performance.now();
    for (const { channel, user, clock } of this.system.processes) {
      const running = channel === "absentee" ? this.jobs.get(userId(user)) : undefined;
      if (!running?.slot || now - running.slot.look.at < RETRY_MS / 2) continue;
      const { takenAt, look } = running.slot;
      running.slot.look = { at: now, used: clock.total };
      const isWaiting = clock.total - look.used < (now - look.at) * WAITING_SHARE;
      if (isWaiting || now - takenAt >= LONGEST_TURN_MS) running.slot = undefined;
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
    const job = unlessRefused(() => new Job(this.system, request, Math.max(request.ring, account.ring)));
    if (!job) return false;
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
    this.jobs.set(owner, { person, job, ended, slot: { takenAt: now, look: { at: now, used: 0 } } });
    return true;
  }
}
