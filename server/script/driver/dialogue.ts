// What logins with and without a terminal share. The server marks each time that the process wants input
// (TREWA_PROMPT), so all that comes before a mark is the answer to what was typed, and nothing needs a sleep.
import type { Client, ClientChannel } from "ssh2";
import type { Answer, Session } from "../api.ts";
import { exitStatus } from "./ssh.ts";
import { contains, DriverError, Watcher } from "./watcher.ts";

export interface OpenShell {
  client: Client;
  channel: ClientChannel;
  timeout?: number;
  /** Performs a hang-up, and waits for as much of its effect as can be seen. */
  hangUp?(close: () => Promise<void>): Promise<void>;
}

export abstract class Dialogue implements Session {
  readonly status: Promise<number | undefined>;
  hasEnded = false;
  protected readonly channel: ClientChannel;
  protected readonly watcher: Watcher;
  /** The number of marks at which the process will have answered the last input. */
  private awaited = 1;
  private readonly shell: OpenShell;

  constructor(shell: OpenShell) {
    this.shell = shell;
    this.channel = shell.channel;
    this.watcher = new Watcher(shell.timeout);
    this.status = exitStatus(shell.channel).then(async (status) => {
      shell.client.end();
      await this.drained();
      this.hasEnded = true;
      this.watcher.changed();
      return status;
    });
  }

  /** What has come and has not been taken. */
  abstract peek(): Answer;
  /** Takes this many lines of each stream, not counting blank ones, or else everything. */
  abstract take(lines?: Record<keyof Answer, number>): Answer;
  protected abstract get marks(): number;
  protected abstract sendLine(line: string): void;
  protected abstract sendQuit(): void;
  /** Resolves when all that has been received shows in `peek`. */
  protected abstract drained(): Promise<void>;

  get wantsInput(): boolean {
    return this.marks >= this.awaited;
  }

  async run(...lines: string[]): Promise<Answer> {
    for (const line of lines) {
      await this.untilIdle();
      this.start(line);
    }
    return this.finish();
  }

  start(line: string): void {
    this.expectAnswer();
    this.sendLine(line);
  }

  async finish(): Promise<Answer> {
    await this.untilIdle();
    return this.take();
  }

  async waitFor(wanted: string | RegExp): Promise<Answer> {
    const hasCome = ({ output, errors }: Answer): boolean => contains(output, wanted) || contains(errors, wanted);
    await this.until(() => hasCome(this.peek()), `${String(wanted)} did not come.`);
    return this.take();
  }

  interrupt(): Promise<Answer> {
    this.expectAnswer();
    this.sendQuit();
    return this.finish();
  }

  async logout(): Promise<Answer & { status: number | undefined }> {
    this.channel.end();
    await this.untilEnded();
    return { ...this.take(), status: await this.status };
  }

  hangUp(): Promise<void> {
    const close = async (): Promise<void> => {
      this.channel.close();
      await this.untilEnded();
    };
    return this.shell.hangUp?.(close) ?? close();
  }

  /** Cuts the connection, and tells the server nothing. */
  drop(): void {
    this.shell.client.destroy();
  }

  untilIdle(): Promise<void> {
    return this.until(() => this.hasEnded || this.wantsInput, "The process did not ask for a line.");
  }

  untilEnded(): Promise<void> {
    return this.until(() => this.hasEnded, "The session did not end.");
  }

  /** Fails at once if the session ends first. */
  until(condition: () => unknown, complaint: string, seen = (): string => this.untaken()): Promise<void> {
    const describe = (): string => `${complaint}${seen()}`;
    const look = (): boolean => {
      if (condition()) return true;
      if (this.hasEnded) throw new DriverError(`The session ended. ${describe()}`);
      return false;
    };
    return this.watcher.until(look, describe);
  }

  protected expectAnswer(): void {
    if (this.hasEnded) throw new DriverError(`The session has ended.${this.untaken()}`);
    this.awaited = this.marks + 1;
  }

  private untaken(): string {
    const { output, errors } = this.peek();
    const last = `${output}${errors}`.trimEnd().split("\n").slice(-SHOWN_LINES).join("\n");
    return last === "" ? "" : ` It last wrote:\n${last.slice(-SHOWN_CHARACTERS)}`;
  }
}

const SHOWN_LINES = 20;
const SHOWN_CHARACTERS = 2000;

/** How many of `lines` must go for `count` that are not blank to go. */
export function spanOf(lines: string[], count: number): number {
  let span = 0;
  for (let left = count; left > 0 && span < lines.length; span++) if (lines[span]!.trim() !== "") left--;
  return span;
}
