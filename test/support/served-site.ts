// The built `trewa serve`, as a child process that a test may signal or kill.
import { type ChildProcess, spawn, type StdioOptions } from "node:child_process";
import { once } from "node:events";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect } from "chai";
import { connect, converse, openExec, openSftp, TEST_KEY } from "./client.ts";
import { runProgram, scratchFolder } from "./programs.ts";
import { Watcher } from "./watcher.ts";

const MAIN = join(import.meta.dirname, "../../dist/server/main.js");
export const FREE_PORTS = ["--ssh-port", "0", "--web-port", "0"];

export class ServedSite {
  readonly data: string;
  output = "";
  log = "";
  port = 0;
  url = "";
  /** For the server, on top of ours. */
  environment: Record<string, string> = {};
  private readonly command: string;
  private child: ChildProcess | undefined;
  private ended: Promise<unknown[]> | undefined;

  /** `command` is another `trewa` than this checkout's. */
  constructor(data = join(scratchFolder(), "data"), command = MAIN) {
    this.command = command;
    this.data = data;
  }

  get pid() {
    return this.child!.pid!;
  }

  /** Runs another `trewa` command on the same data folder. */
  trewa(words: string[], input?: string) {
    return runProgram(this.command, [...words, "--data", this.data], input);
  }

  async addUser(name: string, ...flags: string[]) {
    const keyFile = join(scratchFolder(), "key.pub");
    writeFileSync(keyFile, TEST_KEY.public);
    expect(await this.trewa(["user", "add", name, "--key", keyFile, ...flags])).to.include({ errors: "", status: 0 });
  }

  /** Resolves when it is listening. `logTo` is a file descriptor to take the log in our place. */
  async start(flags: string[] = [], logTo?: number) {
    const stdio: StdioOptions = ["ignore", "pipe", logTo ?? "pipe"];
    const child = (this.child = spawn(this.command, ["serve", "--data", this.data, ...FREE_PORTS, ...flags], {
      stdio,
      env: { ...process.env, ...this.environment },
    }));
    const watcher = new Watcher();
    this.ended = once(child, "close").finally(watcher.changed);
    this.output = this.log = "";
    child.stdout!.on("data", (text) => ((this.output += text), watcher.changed()));
    child.stderr?.on("data", (text) => (this.log += text));
    await watcher.until(
      () => this.output.includes("Log in with") || child.exitCode !== null,
      () => this.output + this.log,
    );
    expect(child.exitCode, this.log).to.equal(null);
    this.port = Number(/ssh listening on 127\.0\.0\.1:(\d+)\n/.exec(this.output)?.[1]);
    this.url = /web listening on (\S+)/.exec(this.output)![1];
  }

  /** Gives the exit status, or the signal that ended it. Harmless if it is not running. */
  async stop(signal: NodeJS.Signals) {
    this.child?.kill(signal);
    const [status, endedBy] = (await this.ended) ?? [];
    return status ?? endedBy;
  }

  async exec(user: string, line: string) {
    const client = await connect(this.port, user);
    return converse(await openExec(client, line)).finally(() => client.end());
  }

  async sftp(user: string) {
    return openSftp(await connect(this.port, user));
  }
}
