// The built server in a process of its own, with a small heap, so that a limit that does not hold kills it.
import { type ChildProcess, spawn } from "node:child_process";
import { once } from "node:events";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { Driver } from "../../server/script/driver/driver.ts";
import { TEST_KEY } from "../support/client.ts";
import { runProgram, scratchFolder } from "../support/programs.ts";
import { Watcher } from "../support/watcher.ts";

const MAIN = join(import.meta.dirname, "../../dist/server/main.js");

export class CappedSite extends Driver {
  server!: ChildProcess;
  /** Its output and its log. */
  said = "";
  private readonly folder = scratchFolder();
  private readonly data = ["--data", join(this.folder, "data")];
  private closed!: Promise<unknown[]>;

  async addUser(name: string, ...options: string[]) {
    const key = join(this.folder, "key.pub");
    writeFileSync(key, TEST_KEY.public);
    const added = await runProgram(process.execPath, [
      MAIN,
      "user",
      "add",
      name,
      "--key",
      key,
      ...options,
      ...this.data,
    ]);
    if (added.status !== 0) throw new Error(added.errors);
  }

  async start(heapMegabytes: number, ...options: string[]) {
    const serve = [MAIN, "serve", "--ssh-port", "0", "--web-port", "0", ...options, ...this.data];
    const server = (this.server = spawn(process.execPath, [`--max-old-space-size=${heapMegabytes}`, ...serve]));
    const watcher = new Watcher();
    this.said = "";
    this.closed = once(server, "close");
    process.once("exit", () => server.kill("SIGKILL"));
    for (const stream of [server.stdout, server.stderr])
      stream.on("data", (text) => ((this.said += text), watcher.changed()));
    await watcher.until(
      () => this.address().port > 0,
      () => this.said,
    );
  }

  /** Fails unless the server was still well. */
  async stop() {
    this.dropAll();
    this.server.kill();
    const [status] = await this.closed;
    if (status !== 0 || /"level":[56]0/.test(this.said)) throw new Error(this.said.slice(-3000));
  }

  protected address() {
    return { host: "127.0.0.1", port: Number(/ssh listening on \S+:(\d+)\n/.exec(this.said)?.[1]) };
  }

  protected credentialsOf() {
    return { privateKey: TEST_KEY.private };
  }
}
