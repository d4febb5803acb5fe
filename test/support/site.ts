// A throwaway site for tests, in this process, on real SSH and real SQLite.
//
//   describe("print", () => {
//     const site = useSite();
//     it("prints", async () => {
//       await site.upload(ALICE, "memo", "hello\n");
//       expect(await site.run(ALICE, "print memo")).to.deep.equal({ output: "hello\n", errors: "", status: 0 });
//     });
//   });
//
// At the end it fails if a process or a frame has leaked, an error was logged, or the volume is not sound.
import { readFileSync } from "node:fs";
import { expect } from "chai";
import ssh2 from "ssh2";
import { RemoteDriver } from "../../server/script/driver/remote.ts";
import { ThrowawayDriver } from "../../server/script/driver/throwaway.ts";
import { describeOutcome, runFile } from "../../server/script/transcript/run.ts";
import type { SiteOptions } from "../../server/site/site.ts";
import type { NewUser } from "../../services/accounts/new-user.ts";
import { fingerprintOf } from "../../services/accounts/public-keys.ts";
import { checkVolume } from "../../store/check.ts";
import { converse, openExec, openShell, TEST_KEY } from "./client.ts";
import { loginOf } from "./login.ts";
import { openSshOptions, runProgram } from "./programs.ts";
import { TerminalLogin } from "./terminal-login.ts";

export const ALICE = "Alice.Demo";
export const BOB = "Bob.Demo";
export const CAROL = "Carol.Guest";

export type TestSiteOptions = Partial<SiteOptions> & { quota?: number };

/** Starts a site before the tests of the enclosing `describe`, and checks and stops it after them. */
export function useSite(options: TestSiteOptions = {}) {
  const site = new TestSite(options);
  before(() => site.start());
  after(() => site.close());
  return site;
}

/** Plays a transcript, or those of a Markdown page, on a site that is checked as any test's is. */
export async function playFile(path: string) {
  const outcome = await runFile(path, { throwaway: (options) => new CheckedSite(options) });
  if (outcome.failures.length > 0) throw new Error(describeOutcome(outcome));
}

class CheckedSite extends ThrowawayDriver {
  get system() {
    return this.server.system;
  }

  get registry() {
    return this.server.registry;
  }

  get absentees() {
    return this.server.absentees;
  }

  /** A test that provokes an error removes it from `log`. */
  async stop() {
    if (!this.server) return;
    try {
      this.dropAll();
      // A background job has no link to lose, and may be using frames.
      await this.untilProcesses(
        0,
        [...this.system.processes].filter(({ user }) => user.tag !== "m"),
      );
      const frames = this.system.processes.size === 0 ? this.system.store.pager.core.frames : [];
      const leaked = frames.filter(({ pinned, contents }) => pinned || (contents && !contents.owner));
      expect(leaked.length, "frames that are pinned or belong to nothing").to.equal(0);
    } finally {
      await super.stop();
    }
    const errors = this.internalErrors;
    expect(errors.length, `errors logged: ${JSON.stringify(errors, undefined, 1)}`).to.equal(0);
    expect((await checkVolume(this.server.folder.volume)).problems).to.deep.equal([]);
  }
}

export class TestSite extends CheckedSite {
  private readonly quota: number | undefined;

  constructor(options: TestSiteOptions = {}) {
    super(options);
    this.quota = options.quota;
  }

  async start() {
    const isNew = !this.server;
    await super.start();
    if (isNew) await Promise.all([ALICE, BOB, CAROL].map((name) => this.addUser(name)));
  }

  addUser(name: string, options: Partial<NewUser> = {}) {
    return super.addUser(name, { quota: this.quota, ...options });
  }

  /** One login without a terminal, in which these lines are typed. */
  run(user: string, ...lines: string[]) {
    return this.using(user, async (client) => converse(await openShell(client), lines.map((l) => `${l}\n`).join("")));
  }

  /** Like `run`, but any error fails the test. Gives the output. */
  async output(user: string, ...lines: string[]) {
    const { output, errors, status } = await this.run(user, ...lines);
    expect({ errors, status }, lines.join("\n")).to.deep.equal({ errors: "", status: 0 });
    return output;
  }

  /** `ssh host line`, with `input` as its stdin. */
  exec(user: string, line: string, input: string | Buffer = "") {
    return this.using(user, async (client) => converse(await openExec(client, line), input));
  }

  /** A login without a terminal that stays open. */
  async login(user: string) {
    return loginOf(await super.login(user));
  }

  /** A login with a terminal, at its first ready message unless `until` names something else to wait for. */
  async terminal(user: string, settings: { columns?: number; rows?: number; type?: string; until?: RegExp } = {}) {
    const login = await TerminalLogin.open(await this.connect(user), settings);
    await login.waitFor(settings.until ?? /^r \d\d:\d\d /m);
    return login;
  }

  get fingerprint() {
    const key = ssh2.utils.parseKey(readFileSync(this.server.folder.hostKey)) as ssh2.ParsedKey;
    return fingerprintOf({ blob: key.getPublicSSH().toString("base64") });
  }

  /** The site as a driver elsewhere would reach it. */
  fromOutside() {
    const credentials = () => ({ privateKey: TEST_KEY.private });
    return new RemoteDriver({ host: "127.0.0.1", port: this.server.sshPort, hostKey: this.fingerprint, credentials });
  }

  /** For a site that was given `webPort: 0`. */
  get url() {
    return this.server.web!.url("127.0.0.1");
  }

  /** Runs OpenSSH's own ssh, sftp or scp against the site. */
  openSsh(program: "ssh" | "sftp" | "scp", words: string[], input?: string | Buffer) {
    return runProgram(program, [...openSshOptions(this.server.sshPort), ...words], input);
  }

  /** Runs `drop`, and resolves when the server has seen one more link go. */
  async untilDisconnected(drop: () => unknown) {
    const start = this.log.length;
    await drop();
    await this.logged.until(
      () => this.log.slice(start).some(({ msg }) => msg === "disconnected"),
      () => "No link was dropped.",
    );
  }

  private async using<T>(user: string, work: (client: ssh2.Client) => Promise<T>) {
    const client = await this.connect(user);
    return work(client).finally(() => client.end());
  }
}
