// A session: one login's shell, from the banner to the exit status. It owns its process, or its processes in turn.
import { ProcessEnded } from "../../process/execution/unwind.ts";
import type { Login, Process } from "../../process/process.ts";
import type { System } from "../../process/system.ts";
import { runStartUp } from "../../shell/exec-com/start-up.ts";
import { greet } from "../../shell/greeting.ts";
import { runCommandLine } from "../../shell/language/command-processor.ts";
import { listenerOf } from "../../shell/listener.ts";
import { isStatus } from "../../store/vocabulary/status.ts";

/** What a user is told of a broken invariant. The details are for the log only. */
export const INTERNAL_ERROR = "The system has met an error of its own, and has logged it.";

/** What a session does in place of listening for commands: one command line, or an absentee job's work. */
type Task = string | ((process: Process) => Promise<unknown>);

export class Session {
  /** The present process. `new_proc` replaces it. */
  process: Process;
  private readonly system: System;
  private readonly login: Login;

  /** Throws a StatusError if no process can be had. Otherwise `run` must follow. */
  constructor(system: System, login: Login) {
    this.system = system;
    this.login = login;
    this.process = system.createProcess(login);
    login.console.listen({ quit: () => this.process.quit() });
  }

  /** Does `task`, or else listens for commands. Gives the exit status once all changes are on disk. Never rejects. */
  run(task?: Task): Promise<number> {
    if (task !== undefined) return this.runProcesses(task);
    // Once for the whole session, so that a ready message is the last thing sent and a script can wait for it.
    this.login.console.markPastes?.(true);
    return this.runProcesses(undefined).finally(() => this.login.console.markPastes?.(false));
  }

  hangUp(): void {
    this.process.hangUp();
  }

  private async runProcesses(task: Task | undefined): Promise<number> {
    let failed = false;
    for (let isFirst = true; ; isFirst = false) {
      const ending = await this.runProcess(task, isFirst);
      failed ||= this.process.errorReported;
      if (ending !== "new_proc" || task !== undefined || this.process.isHungUp) return failed ? 1 : 0;
      try {
        this.process = this.system.createProcess(this.login);
      } catch (error) {
        this.complain(error);
        return 1;
      }
    }
  }

  private async runProcess(task: Task | undefined, isFirst: boolean): Promise<ProcessEnded["reason"]> {
    const { process } = this;
    const listener = listenerOf(process);
    listener.readsCommands = task === undefined;
    let reason: ProcessEnded["reason"] = "fatal";
    try {
      await listener.listen(() => begin(process, task, isFirst));
    } catch (error) {
      if (error instanceof ProcessEnded) reason = error.reason;
      if (reason === "fatal") this.complain(error);
      if (reason === "hangup") process.errorReported = true;
    }
    await process.sync().catch((error: unknown) => this.complain(error));
    process.end();
    return reason;
  }

  private complain(error: unknown): void {
    const expected = isStatus(error) || error instanceof ProcessEnded;
    if (!expected) this.process.reportInternalError(error);
    this.process.errorReported = true;
    const cause = expected ? error.message : INTERNAL_ERROR;
    void this.login.console.write(`Fatal error. Process has terminated. ${cause}\n`, "error");
  }
}

async function begin(process: Process, task: Task | undefined, isFirst: boolean): Promise<unknown> {
  if (task !== undefined) return typeof task === "string" ? runCommandLine(process, task) : task(process);
  if (!process.console.interactive) return undefined;
  if (isFirst) await greet(process);
  return runStartUp(process, isFirst ? "login" : "new_proc");
}
