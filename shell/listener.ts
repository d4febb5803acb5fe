// The listener reads command lines and runs them. A quit or an unhandled error starts another listener on top of the
// interrupted work: a new command level. `start` returns from it, and `release` abandons what lies beneath it.
import type { Pointer } from "../machine/calling/pointer.ts";
import { ANY_OTHER, establish, isInformative, offerAsError } from "../process/conditions/conditions.ts";
import { processLocal } from "../process/execution/process-local.ts";
import { ProcessEnded, Unwind } from "../process/execution/unwind.ts";
import { reportError } from "../process/io/command-errors.ts";
import type { Condition } from "../process/stack/activation.ts";
import type { ProcessView } from "../process/view.ts";
import { fail, isStatus } from "../store/vocabulary/status.ts";
import { hourAndMinute } from "../store/vocabulary/text.ts";
import { CHARACTERS_PER_WORD } from "../store/vocabulary/words.ts";
import { completeLine } from "./completion.ts";
import { typedLines } from "./language/command-processor.ts";

/** Each level holds a frame of about a page, so this leaves most of the stack for commands. */
export const MAX_COMMAND_LEVELS = 64;
/** A level's frame holds the line that it is running, up to this length, where a dump of the stack shows it. */
const LINE_BUFFER_WORDS = 1024;

export function describeCondition({ name, message = `${name} condition` }: Condition): string {
  return `\nError: ${message}\n`;
}

class LevelTransfer extends Unwind {
  readonly level: number;
  readonly action: "start" | "release";

  constructor(action: "start" | "release", level: number) {
    super(action);
    this.action = action;
    this.level = level;
  }
}

/** `r 14:07 0.012 3`: the time, and the processor seconds and page faults since the last such message. */
class ReadyMessage {
  enabled: boolean;
  private readonly process: ProcessView;
  private lastCpu = 0;
  private lastFaults = 0;

  constructor(process: ProcessView) {
    this.process = process;
    this.enabled = process.console.interactive;
  }

  next(level: number): string {
    const { clock, pageFaults } = this.process;
    const cpu = clock.total;
    const usage = `${((cpu - this.lastCpu) / 1000).toFixed(3)} ${pageFaults - this.lastFaults}`;
    this.lastCpu = cpu;
    this.lastFaults = pageFaults;
    return `r ${hourAndMinute(Date.now())} ${usage}${level > 1 ? ` level ${level}` : ""}`;
  }

  async print(level: number): Promise<void> {
    const { console, switches } = this.process;
    if (this.enabled && console.interactive) await switches.userIo.write(`${this.next(level)}\n\n`);
  }
}

export class Listener {
  /** The first is 1. */
  level = 0;
  readonly ready: ReadyMessage;
  /** False for a single line given with the login, whose input is data and not more commands. */
  readsCommands = true;
  /** Called before each ready message, with the line typed since the last and whether it reported an error. */
  beforeReady: ((line: string | undefined, failed: boolean) => Promise<void>) | undefined;
  private typed: { line: string; failed: boolean } | undefined;
  private readonly process: ProcessView;

  constructor(process: ProcessView) {
    this.process = process;
    this.ready = new ReadyMessage(process);
  }

  /** Runs one command level, beginning with `first`. Returns only when `start` leaves it. */
  listen(first?: () => Promise<unknown>): Promise<void> {
    return this.process.callStack.inFrame({ name: "listen_", words: LINE_BUFFER_WORDS }, async (buffer) => {
      const level = ++this.level;
      establish(this.process, ANY_OTHER, (condition) => this.handleByDefault(condition));
      try {
        const next = (): Promise<void> => this.readAndRun(buffer);
        for (let step = first ?? next; (await this.attempt(level, step)) !== "start";) step = next;
      } finally {
        this.level = level - 1;
      }
    });
  }

  /** Resumes what the present level interrupted. */
  start(): never {
    if (this.level <= 1) fail("out_of_sequence", "Nothing has been interrupted.");
    throw new LevelTransfer("start", this.level);
  }

  /** Abandons the work of `levels` levels below the present one. */
  release(levels: number): never {
    throw new LevelTransfer("release", Math.max(1, this.level - levels));
  }

  private async attempt(level: number, step: () => Promise<unknown>): Promise<"start" | undefined> {
    try {
      await step();
    } catch (error) {
      if (error instanceof LevelTransfer && error.level === level)
        return error.action === "start" ? "start" : undefined;
      if (!isStatus(error)) throw error;
      this.process.errorReported = true;
      await this.process.console.write(`listen_: ${error.message}\n`, "error");
    }
    return undefined;
  }

  private async readAndRun(buffer: Pointer): Promise<void> {
    const { process } = this;
    await this.finishLine();
    if (!this.readsCommands) throw new ProcessEnded("logout");
    const line = await process.switches.userInput.readLine({ complete: (typed) => completeLine(process, typed) });
    if (line === undefined) throw new ProcessEnded("logout");
    await process.memory.writeText(buffer, `${line}\n`.slice(0, LINE_BUFFER_WORDS * CHARACTERS_PER_WORD));
    const typed = (this.typed = { line, failed: false });
    const failedEarlier = process.errorReported;
    process.errorReported = false;
    try {
      await typedLines(process).run(process, line);
    } finally {
      typed.failed = process.errorReported;
      process.errorReported ||= failedEarlier;
    }
  }

  /** What the user is told is done is on disk first. */
  private async finishLine(): Promise<void> {
    const { process, typed } = this;
    this.typed = undefined;
    process.console.endCommand?.();
    await this.beforeReady?.(typed?.line, typed?.failed ?? false);
    try {
      await process.sync();
    } catch (error) {
      if (!isStatus(error)) throw error;
      await reportError(process, "listen_", { message: `${error.message} Your last changes are not yet on disk.` });
    }
    if (this.readsCommands) await this.ready.print(this.level);
  }

  private async handleByDefault(condition: Condition): Promise<"continue" | void> {
    // It is meant for the program that this level interrupted.
    if (condition.name === "program_interrupt") return "continue";
    if (isInformative(condition)) return;
    const { process } = this;
    await condition.announce?.();
    await process.switches.whileStandard(async () => {
      if (condition.name === "quit") await process.switches.userIo.write("QUIT\n");
      else {
        process.errorReported = true;
        await process.switches.errorOutput.write(describeCondition(condition));
      }
      if (condition.restart === "default") return;
      await offerAsError(process, condition);
      if (!this.readsCommands) {
        process.errorReported = true;
        throw new ProcessEnded("logout");
      }
      if (this.level >= MAX_COMMAND_LEVELS) {
        await process.switches.errorOutput.write(
          `There can be only ${MAX_COMMAND_LEVELS} levels, so that work is released.\n`,
        );
        this.release(0);
      }
      await this.listen();
      const refuse = (): Promise<void> =>
        reportError(process, "start", { message: `The ${condition.name} condition cannot be restarted.` });
      while (condition.restart === "never") await this.listen(refuse);
    });
  }
}

export const listenerOf = processLocal((process: ProcessView) => new Listener(process));
