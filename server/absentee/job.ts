// One absentee job: a session whose input is an exec_com and whose console is a segment.
import { runExecCom } from "../../library/run-exec-com.ts";
import { formatTime } from "../../machine/time/format.ts";
import type { Console } from "../../process/io/console.ts";
import { fileWriter } from "../../process/io/devices.ts";
import { LineWriter } from "../../process/io/line-writer.ts";
import { NULL_CONSOLE } from "../../process/io/null-console.ts";
import type { Process } from "../../process/process.ts";
import type { System } from "../../process/system.ts";
import type { AbsenteeRequest } from "../../services/absentee/queue.ts";
import { mail } from "../../services/mail/client.ts";
import { runStartUp } from "../../shell/exec-com/start-up.ts";
import { parseAccessName } from "../../store/vocabulary/acl.ts";
import { directoryOf, entryNameOf } from "../../store/vocabulary/pathnames.ts";
import { ANY_REVISION } from "../../store/vocabulary/revisions.ts";
import { isStatus, unlessStatus } from "../../store/vocabulary/status.ts";
import { counted } from "../../store/vocabulary/text.ts";
import { Session } from "../login/session.ts";

const LIMIT_CHECK_MS = 250;

export class Job {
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
