// Starts a process for each link whose user has been authenticated, and closes the link when that process ends.
// A process whose link drops is hung up, at once or after a time limit.
import { setTimeout as sleep } from "node:timers/promises";
import { type Console, NULL_CONSOLE } from "../../process/io/console.ts";
import type { Login } from "../../process/process.ts";
import type { System } from "../../process/system.ts";
import { type Account, Registry } from "../../services/accounts/registry.ts";
import type { Link } from "../../shell/terminal/connection.ts";
import { openConsole, withPrompt } from "../../shell/terminal/open-console.ts";
import { userId } from "../../store/vocabulary/acl.ts";
import { fail, isStatus } from "../../store/vocabulary/status.ts";
import type { Logger } from "../host/log.ts";
import { serveSftp } from "../sftp/server.ts";
import { changeFirstPassword, NEEDS_TERMINAL, offerToResume } from "./dialogues.ts";
import { HOLDING_TIMES, type HoldingTimes, ResumableSession, type TerminalClient } from "./resumable-session.ts";
import { INTERNAL_ERROR, Session } from "./session.ts";

const SHUTDOWN_NOTICE = "Trewa is shutting down. All that your commands have finished is saved.";
const ADMISSION_ENDED = "Your account has been disabled, removed or reset since you connected.";
/** How long a shutdown waits for clients to take their last output. */
const FAREWELL_MILLISECONDS = 2000;
/** What the old scp protocol runs on the server: `scp -t target` or `scp -f source`, perhaps after other flags. */
const OLD_SCP = /^scp( -[a-z])* -[tf] /;

interface ShellRequest {
  /** The one command line to run, in place of reading lines until the input ends. */
  line?: string;
  /** For a client that is a program, and has no terminal: see `withPrompt`. */
  prompt?: string;
}

/** What an SSH channel was opened for. `software` is what the client calls itself. */
export type ChannelPurpose = ({ kind: "shell" } & ShellRequest) | { kind: "sftp"; software: string };

export class Logins {
  private readonly system: System;
  private readonly registry: Registry;
  private readonly log: Logger;
  private readonly holdingTimes: HoldingTimes;
  private readonly running = new Set<Promise<void>>();
  private readonly sessions = new Set<ResumableSession>();
  private stopping = false;

  constructor(system: System, log: Logger, holdingTimes?: Partial<HoldingTimes>) {
    this.system = system;
    this.registry = new Registry(system.store);
    this.log = log;
    this.holdingTimes = { ...HOLDING_TIMES, ...holdingTimes };
  }

  /** Whether users are being served, their changes are reaching the disk, and all that was read from it was sound. */
  get health(): "ok" | "stopping" | "failing" | "damaged" {
    const { commits, hasMetDamage } = this.system.store;
    return this.stopping ? "stopping" : commits.isFailing ? "failing" : hasMetDamage ? "damaged" : "ok";
  }

  serveChannel(account: Account, link: Link, purpose: ChannelPurpose): void {
    if (purpose.kind === "sftp")
      this.serve(account, link, "sftp", () => this.transfer(account, link, purpose.software));
    else if (link.terminal) this.serveTerminal(account, link, { channel: "ssh" }, purpose.line);
    else this.serve(account, link, "ssh", () => this.runWithoutTerminal(account, link, purpose));
  }

  serveTerminal(account: Account, link: Link, client: TerminalClient, line?: string): void {
    this.serve(account, link, client.channel, () => this.runAtTerminal(account, link, client, line));
  }

  /** Logs the link's coming and going, and finishes it with the exit status that `work` gives. */
  serve(account: Account, link: Link, channel: string, work: () => Promise<number>): void {
    const entry = { user: userId(account), address: link.address, channel };
    this.log.info(entry, "connected");
    const running = work()
      .then(
        (status) => link.finish(status, this.stopping && link.terminal ? "Trewa has shut down." : undefined),
        (error: unknown) => link.finish(1, this.reasonFor(error, entry)),
      )
      .finally(() => {
        this.running.delete(running);
        this.log.info(entry, "disconnected");
      });
    this.running.add(running);
  }

  async stop(): Promise<void> {
    this.stopping = true;
    for (const { console } of this.system.processes) console.notify(`${SHUTDOWN_NOTICE}\n`);
    await this.system.stop();
    await Promise.race([Promise.all(this.running), sleep(FAREWELL_MILLISECONDS, undefined, { ref: false })]);
  }

  /** A connection outlives the check at its start, so the account is looked up again whenever it asks for a process. */
  private admit(earlier: Account, link: Link, channel: string): Account {
    const account = this.registry.stillAdmitted(earlier);
    const [user, way] = [userId(earlier), `by ${channel} from ${link.address}`];
    if (!account || earlier.firstPassword) {
      const reason = account ? "first password not changed" : "account changed since connecting";
      this.system.audit.record("refused_login", user, `${way}: ${reason}`);
      fail("insufficient_access", account ? NEEDS_TERMINAL : ADMISSION_ENDED);
    }
    this.system.audit.record("login", user, way);
    return account;
  }

  private loginOf(account: Account, link: Link, console: Console, channel: string): Login {
    const { person, project, ring } = this.admit(account, link, channel);
    return { user: { person, project, tag: "a" }, ring, console, channel };
  }

  private async runAtTerminal(account: Account, link: Link, client: TerminalClient, line?: string): Promise<number> {
    if (account.firstPassword) await changeFirstPassword(this.system, account, link);
    const resumable = (): ResumableSession[] =>
      [...this.sessions].filter(
        (session) =>
          session.canBeResumed && userId(session.account) === userId(account) && this.registry.stillAdmitted(account),
      );
    while (line === undefined && resumable().length > 0) {
      const choice = await offerToResume(link, resumable);
      if (choice === "logout") return 0;
      if (choice === "create") break;
      if (!choice.canBeResumed) continue;
      this.admit(account, link, client.channel);
      const served = choice.serve(link, client);
      choice.process.console.notify("You are connected to your process again.\n");
      return served;
    }
    const start = (console: Console): Session =>
      new Session(this.system, this.loginOf(account, link, console, client.channel));
    const session = new ResumableSession(account, link, start, line, this.holdingTimes);
    this.sessions.add(session);
    void session.ended.then(() => this.sessions.delete(session));
    return session.serve(link, client);
  }

  private async runWithoutTerminal(account: Account, link: Link, { line, prompt }: ShellRequest): Promise<number> {
    if (OLD_SCP.test(line ?? "")) {
      fail("unsupported_operation", "Trewa does not speak the old scp protocol. Use scp without -O, scp -s, or sftp.");
    }
    const plain = openConsole(link, undefined);
    const console = prompt ? withPrompt(plain, prompt) : plain;
    const session = new Session(this.system, this.loginOf(account, link, console, "ssh"));
    void link.closed.then(() => session.hangUp());
    const status = await session.run(line);
    await console.flush();
    return status;
  }

  private async transfer(account: Account, link: Link, software: string): Promise<number> {
    const process = this.system.createProcess(this.loginOf(account, link, NULL_CONSOLE, "sftp"));
    void link.closed.then(() => process.hangUp());
    try {
      return await serveSftp(process, link, software);
    } finally {
      process.end();
    }
  }

  private reasonFor(error: unknown, entry: object): string {
    if (isStatus(error)) this.log.info({ ...entry, reason: error.message }, "refused");
    else this.log.error({ ...entry, err: error }, "login failed");
    return isStatus(error) ? error.message : INTERNAL_ERROR;
  }
}
