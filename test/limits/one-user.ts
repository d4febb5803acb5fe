// One user goes to every limit, a stage at a time and then all at once, while another must be served throughout.
import { readFileSync } from "node:fs";
import { expect } from "chai";
import type { Client } from "ssh2";
import { DEFAULT_MAX_PER_USER } from "../../process/system.ts";
import { MAX_REQUESTS_PER_PERSON } from "../../services/absentee/queue.ts";
import { openSftp } from "../support/client.ts";
import { ALICE, BOB } from "../support/site.ts";
import type { CappedSite } from "./capped-site.ts";
import { COMPILE_ALL, FILES } from "./loads.ts";

export const SHORT_OF_MEMORY = "The server is short of memory";
const LONGEST_WAIT_MILLISECONDS = 300_000;
const MAX_TOLD = 100_000;

/** Lines that Alice is running, each in a process of its own. Nobody reads what they print. */
export class Load {
  /** The last of what they have written on error_output. */
  told = "";
  running = 0;
  private readonly client: Client;

  constructor(client: Client, lines: readonly string[]) {
    this.client = client;
    for (const line of lines) {
      this.running++;
      client.exec(line, (error, channel) => {
        if (error) this.running--;
        channel?.on("exit", () => this.running--);
        channel?.stderr.on("data", (text) => (this.told = (this.told + text).slice(-MAX_TOLD)));
      });
    }
  }

  drop() {
    this.client.destroy();
  }
}

/** As many lines as a person may have processes, less `spare`, taken from `lines` in turn. */
export function inEveryProcess(lines: readonly string[], spare = 0) {
  return Array.from({ length: DEFAULT_MAX_PER_USER - spare }, (_, index) => lines[index % lines.length]!);
}

export class OneUser {
  /** Bob's, since they were last cleared. */
  rounds = 0;
  longestWait = 0;
  /** The most that the server has had of the host's memory, where the host can say. */
  residentMegabytes = 0;
  /** Whether Bob's rounds write as well as read. On a full disk they cannot. */
  writes = true;
  private readonly site: CappedSite;
  private readonly bob: Awaited<ReturnType<CappedSite["login"]>>;

  private constructor(site: CappedSite, bob: OneUser["bob"]) {
    this.site = site;
    this.bob = bob;
  }

  static async prepare(site: CappedSite) {
    await site.uploadAll(ALICE, FILES);
    expect(await site.server.exec(ALICE, COMPILE_ALL)).to.include({ errors: "", status: 0 });
    await site.uploadAll(BOB, { poem: "still here\n", "job.ec": "&version 2\nstring finished\n" });
    return new OneUser(site, await site.login(BOB));
  }

  async start(lines: readonly string[]) {
    return new Load(await this.site.connect(ALICE), lines);
  }

  /** Drops the load, and waits until the server has ended its processes. */
  async stop(load: Load) {
    load.drop();
    await this.serveBobUntil(async () => !(await this.bob.run("who Alice -long")).output.includes(" ssh "));
  }

  /** Fails unless each of Bob's commands gives the right answer. */
  async serveBobUntil(isDone: () => boolean | Promise<boolean>) {
    const deadline = performance.now() + LONGEST_WAIT_MILLISECONDS;
    do {
      expect(performance.now(), `the time by which ${isDone.toString()}`).to.be.below(deadline);
      const round = ++this.rounds;
      const line = this.writes
        ? `fo memo -truncate; string ${round}; ro; print memo poem`
        : `string ${round}; print poem`;
      const start = performance.now();
      const answer = await this.bob.run(`${line} -no_header`);
      this.longestWait = Math.max(this.longestWait, performance.now() - start);
      expect(answer).to.deep.equal({ output: `${round}\nstill here\n`, errors: "" });
      this.measure();
    } while (!(await isDone()));
  }

  /** Alice fills her part of the absentee queue with jobs that wait for a week. Bob's job must still run. */
  async fillQueue() {
    const enter = `do "enter_abs_request sleep -brief -arguments &1" ([index_set ${MAX_REQUESTS_PER_PERSON + 1}])`;
    expect((await this.site.server.exec(ALICE, enter)).errors).to.include(`${MAX_REQUESTS_PER_PERSON} requests`);
    await this.bob.run("enter_abs_request job -truncate -brief");
    await this.serveBobUntil(
      async () => (await this.bob.run("contains job.absout -match finished")).output === "true\n",
    );
  }

  /** Alice opens an SFTP channel, and files on it until she is refused. Gives how many she has. */
  async openFiles(client: Client) {
    const sftp = await openSftp(client);
    for (let count = 0; ; count++) {
      const handle = await sftp.open("big", "r").catch(() => undefined);
      if (!handle) return count;
    }
  }

  private measure() {
    if (process.platform !== "linux") return;
    const [, kilobytes] = /VmHWM:\s*(\d+)/.exec(readFileSync(`/proc/${this.site.server.pid}/status`, "utf8")) ?? [];
    this.residentMegabytes = Math.round(Number(kilobytes) / 1024);
  }
}
