// What the two versions of exec_com share. An interpreter obeys control lines until it comes to an ordinary one, which
// it hands to whoever asked: its own loop, as a command, or a command that is reading attached input.
import { Unwind } from "../../process/execution/unwind.ts";
import { reportError } from "../../process/io/command-errors.ts";
import type { ReadOptions } from "../../process/io/console.ts";
import type { Device } from "../../process/io/switches.ts";
import type { ProcessView } from "../../process/view.ts";
import { isStatus, WordedError } from "../../store/vocabulary/status.ts";
import { evaluateActiveString, executeLine } from "../language/command-processor.ts";
import { type TextBudget, escalated } from "../language/limits.ts";
import { RESCAN_BY_BARS } from "../language/scanner.ts";
import { trimWhite } from "../language/white-space.ts";
import { listenerOf } from "../listener.ts";
import type { Script } from "./script.ts";
import type { TraceSettings, Tracing } from "./tracing.ts";

export interface NameTest {
  readonly excludes: boolean;
  readonly pattern: string;
}

/** What an exec_com needs from the library, which is a floor above and so cannot be imported. */
export interface LibraryRoutines {
  /** Expands an ioa_ control string that has no arguments. */
  format(control: string): Promise<string>;
  /** The names that pass star names and regular expressions, applied in order. */
  selectNames(names: Iterable<string>, tests: readonly NameTest[]): Promise<string[]>;
}

export interface CallOptions {
  readonly args?: readonly string[];
  /** &return then gives a value instead of printing it. */
  readonly asFunction?: boolean;
  /** As a background job: commands read their input from the script throughout, and it is traced on user_i/o. */
  readonly absentee?: boolean;
  readonly trace?: TraceSettings | undefined;
}

/** One call of an exec_com. */
export interface Call extends CallOptions {
  readonly process: ProcessView;
  readonly library: LibraryRoutines;
  readonly budget: TextBudget;
  readonly script: Script;
  readonly args: readonly string[];
  value: string;
}

/** Carries an error in the script past the command that was reading it. */
export class ScriptFailure extends Unwind {
  readonly call: Call;

  constructor(call: Call, message: string) {
    super(message);
    this.call = call;
  }
}

/** What a step gives, other than an ordinary line. */
export const CARRY_ON = Symbol("carry on");

export abstract class Interpreter {
  readonly call: Call;
  readonly tracing: Tracing;
  /** Whether the line being expanded is for a command that is reading input. */
  isInputLine = false;
  /** Both must be on for a ready message to follow each command line. */
  readonly ready = { message: false, procedure: true };
  protected finished = false;
  private attachment: Device | undefined;
  /** While it is in the middle of a statement or interrupted, the script has no input to give. */
  private isBusy = false;

  constructor(call: Call, tracing: Tracing) {
    this.call = call;
    this.tracing = tracing;
  }

  /** Obeys one statement. It sets `finished` at the end of the script. */
  protected abstract step(): Promise<string | typeof CARRY_ON>;

  /** Where the statement in hand stands in the script. */
  protected abstract get place(): { line: number; source: string };

  get isAttached(): boolean {
    return this.attachment !== undefined;
  }

  async run(): Promise<void> {
    try {
      if (this.call.absentee) this.attach();
      await this.runLines();
    } finally {
      this.detach(true);
    }
  }

  protected async runLines(): Promise<void> {
    const { process, absentee } = this.call;
    for (let line; (line = await this.nextLine(false)) !== undefined;) {
      if (trimWhite(line) === "") continue;
      await executeLine(process, line);
      const { ready, level } = listenerOf(process);
      if (!absentee && this.ready.message && this.ready.procedure)
        await process.switches.userIo.write(`${ready.next(level)}\n\n`);
    }
  }

  attach(): void {
    if (this.attachment) return;
    const { userInput } = this.call.process.switches;
    const former = userInput.device;
    const readLine = async (options?: ReadOptions): Promise<string | undefined> => {
      const line = this.isBusy ? undefined : await this.nextLine(true);
      if (line !== undefined || this.call.absentee) return line;
      return former.readLine?.(options);
    };
    userInput.attach((this.attachment = { description: `ec_input_ ${this.call.script.path}`, readLine }));
  }

  detach(evenIfAbsentee = false): void {
    if (!this.attachment || (this.call.absentee && !evenIfAbsentee)) return;
    this.call.process.switches.userInput.detach(this.attachment);
    this.attachment = undefined;
  }

  /** The truth of what follows &if, once it has been expanded. */
  async condition(expanded: string, complaint: (value: string) => string): Promise<boolean> {
    let value = trimWhite(expanded);
    if (value !== "true" && value !== "false") {
      const bars = /^\|{0,2}(?=\[)/.exec(value)?.[0].length;
      if (bars === undefined || !value.endsWith("]")) this.fail('Malformed conditional in "&if" statement.');
      value = await evaluateActiveString(this.call.process, value.slice(bars + 1, -1), RESCAN_BY_BARS[bars]);
    }
    if (value !== "true" && value !== "false") this.fail(complaint(value));
    return value === "true";
  }

  /** The value of an &word that says something about this call. */
  property(name: string): string {
    const { script, args, asFunction = false, absentee = false } = this.call;
    const properties: Record<string, string | number | boolean> = {
      n: args.length,
      ec_name: script.name,
      ec_dir: script.directory,
      ec_path: script.path,
      ec_switch: this.isAttached ? "user_input" : "user_i/o",
      is_absin: absentee,
      is_active_function: asFunction,
      is_af: asFunction,
      is_attached: this.isAttached,
      is_input_line: this.isInputLine,
    };
    return String(properties[name]);
  }

  async giveValue(value: string): Promise<void> {
    if (this.call.asFunction) this.call.value = value;
    else await this.print(`${value}\n`);
    this.finish();
  }

  finish(): void {
    this.finished = true;
  }

  print(text: string): Promise<void> {
    return this.call.process.switches.userOutput.write(text);
  }

  fail(message: string): never {
    throw new WordedError("badsyntax", message);
  }

  warn(message: string): Promise<void> {
    return reportError(this.call.process, "exec_com", { message: this.locate("Warning", message) });
  }

  private locate(severity: string, message: string): string {
    const { line, source } = this.place;
    return `${severity} on line #${line} of ${this.call.script.path}:\n${message}\nSOURCE:\t${source}`;
  }

  protected async whileSuspended<T>(work: () => Promise<T>): Promise<T> {
    const { isBusy } = this;
    this.isBusy = true;
    try {
      return await work();
    } finally {
      this.isBusy = isBusy;
    }
  }

  /** Gives undefined at the end of the script, and to a reader of input once the script has detached. */
  private nextLine(asInput: boolean): Promise<string | undefined> {
    return this.whileSuspended(async () => {
      try {
        while (!this.finished && (!asInput || this.attachment)) {
          await this.call.process.checkpoint();
          this.isInputLine = asInput;
          const line = await this.step();
          if (line !== CARRY_ON) return line;
        }
        return undefined;
      } catch (caught) {
        const error = escalated(this.call.process, caught);
        throw isStatus(error) ? new ScriptFailure(this.call, this.locate("Error", error.message)) : error;
      }
    });
  }
}
