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
import { join } from "node:path";
import { expect } from "chai";
import { pino } from "pino";
import type ssh2 from "ssh2";
import { addUser } from "../../process/accounts/add-user.ts";
import { Site, type SiteOptions } from "../../server/site/site.ts";
import { checkVolume } from "../../store/check.ts";
import { connect, converse, openExec, openSftp, openShell, TEST_KEY } from "./client.ts";
import { Login } from "./login.ts";
import { openSshOptions, runProgram, scratchFolder } from "./programs.ts";
import { TerminalLogin } from "./terminal-login.ts";
import { Watcher } from "./watcher.ts";

export const ALICE = "Alice.Demo";
export const BOB = "Bob.Demo";
export const CAROL = "Carol.Guest";

export type TestSiteOptions = Partial<SiteOptions> & { quota?: number };

/** Starts a site before the tests of the enclosing `describe`, and checks and stops it after them. */
export function useSite(options: TestSiteOptions = {}) {
  const site = new TestSite(options);
  before(() => site.start());
  after(() => site.stop());
  return site;
}

export class TestSite {
  /** The server itself, for what no user can see. */
  server!: Site;
  /** Everything logged. A test that provokes an error removes it from here. */
  readonly log: Record<string, unknown>[] = [];
  private readonly options: TestSiteOptions;
  private readonly clients = new Set<ssh2.Client>();
  private readonly logged = new Watcher();
  private data = "";

  constructor(options: TestSiteOptions = {}) {
    this.options = options;
  }

  get system() {
    return this.server.system;
  }

  async start() {
    const isNew = this.data === "";
    this.data ||= join(scratchFolder(), "data");
    const log = pino({}, { write: (line) => (this.log.push(JSON.parse(line)), this.logged.changed()) });
    this.server = await Site.start({ data: this.data, host: "127.0.0.1", sshPort: 0, log, ...this.options });
    if (isNew) await Promise.all([ALICE, BOB, CAROL].map((name) => this.addUser(name)));
  }

  async stop() {
    if (!this.server) return;
    try {
      for (const client of this.clients) client.destroy();
      await this.untilProcesses(0);
      const { frames } = this.system.store.pager.core;
      const leaked = frames.filter(({ pinned, contents }) => pinned || (contents && !contents.owner));
      expect(leaked.length, "frames that are pinned or belong to nothing").to.equal(0);
    } finally {
      await this.server.stop();
    }
    const errors = this.log.filter(({ level }) => Number(level) >= pino.levels.values.error);
    expect(errors.length, `errors logged: ${JSON.stringify(errors, undefined, 1)}`).to.equal(0);
    expect((await checkVolume(this.server.folder.volume)).problems).to.deep.equal([]);
  }

  /** Logins that are open are dropped. */
  async restart() {
    await this.stop();
    await this.start();
  }

  addUser(name: string, options: Partial<Parameters<typeof addUser>[1]> = {}) {
    return addUser(this.system.store, { name, keys: TEST_KEY.public, quota: this.options.quota, ...options });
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

  /** By SFTP. The path is relative to the home directory, or absolute, and spelled with either `>` or `/`. */
  upload(user: string, path: string, contents: string | Buffer) {
    return this.uploadAll(user, { [path]: contents });
  }

  uploadAll(user: string, files: Record<string, string | Buffer>) {
    return this.using(user, async (client) => {
      const sftp = await openSftp(client);
      for (const [path, contents] of Object.entries(files)) await sftp.writeFile(path.replaceAll(">", "/"), contents);
      await sftp.finish();
    });
  }

  download(user: string, path: string): Promise<Buffer> {
    return this.using(user, async (client) => {
      const sftp = await openSftp(client);
      const contents = await sftp.readFile(path.replaceAll(">", "/"));
      await sftp.finish();
      return contents;
    });
  }

  /** A login without a terminal that stays open. */
  async login(user: string) {
    return Login.open(await this.connect(user));
  }

  /** A login with a terminal, at its first ready message unless `until` names something else to wait for. */
  async terminal(user: string, settings: { columns?: number; rows?: number; type?: string; until?: RegExp } = {}) {
    const login = await TerminalLogin.open(await this.connect(user), settings);
    await login.waitFor(settings.until ?? /^r \d\d:\d\d /m);
    return login;
  }

  /** A connection that is closed at the end, if the test has not closed it. */
  async connect(user: string, options?: ssh2.ConnectConfig) {
    const client = await connect(this.server.sshPort, user, options);
    this.clients.add(client.once("close", () => this.clients.delete(client)));
    return client;
  }

  /** For a site that was given `webPort: 0`. */
  get url() {
    return this.server.web!.url("127.0.0.1");
  }

  /** Runs OpenSSH's own ssh, sftp or scp against the site. */
  openSsh(program: "ssh" | "sftp" | "scp", words: string[], input?: string | Buffer) {
    return runProgram(program, [...openSshOptions(this.server.sshPort), ...words], input);
  }

  /** Resolves when no more than `count` processes are left. */
  untilProcesses(count: number) {
    const { processes } = this.system;
    const watcher = new Watcher();
    for (const process of processes) process.onEnd(watcher.changed);
    return watcher.until(
      () => processes.size <= count,
      () => `Processes left: ${[...processes].map(({ user, channel }) => `${user.person} by ${channel}`).join(", ")}`,
    );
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
