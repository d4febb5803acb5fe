// Gives each link its process, and sees both to their end. However a link ends, its process does too.
import { setTimeout as sleep } from "node:timers/promises";
import type { Account } from "../../process/accounts/registry.ts";
import type { Console } from "../../process/io/console.ts";
import { NULL_CONSOLE } from "../../process/io/null-console.ts";
import type { Login } from "../../process/process.ts";
import type { System } from "../../process/system.ts";
import { Session } from "../../shell/session.ts";
import { openConsole } from "../../shell/terminal/open-console.ts";
import { userId } from "../../store/vocabulary/acl.ts";
import { isStatus, StatusError } from "../../store/vocabulary/status.ts";
import { bytesFromText } from "../../store/vocabulary/text.ts";
import type { ChannelPurpose, Link, ShellRequest } from "../link.ts";
import { serveSftp } from "../sftp/server.ts";
import type { Logger } from "./log.ts";
import { withPrompt } from "./prompting-console.ts";

const SHUTDOWN_NOTICE = "Trewa is shutting down. All that your commands have finished is saved.";
/** How long a shutdown waits for clients to take their last output. */
const FAREWELL_MILLISECONDS = 2000;
/** What the old scp protocol runs on the server: `scp -t target` or `scp -f source`, perhaps after other flags. */
const OLD_SCP = /^scp( -[a-z])* -[tf] /;

function loginOf({ person, project, ring }: Account, console: Console, channel: string): Login {
  return { user: { person, project, tag: "a" }, ring, console, channel };
}

export class Logins {
  private readonly system: System;
  private readonly log: Logger;
  private readonly running = new Set<Promise<void>>();

  constructor(system: System, log: Logger) {
    this.system = system;
    this.log = log;
  }

  serveChannel(account: Account, link: Link, purpose: ChannelPurpose): void {
    const isSftp = purpose.kind === "sftp";
    const entry = { user: userId(account), address: link.address, channel: isSftp ? "sftp" : "ssh" };
    this.log.info(entry, "login");
    const work = isSftp ? this.transferFiles(account, link, purpose.software) : this.runShell(account, link, purpose);
    const running = work
      .catch((error: unknown) => this.refuse(link, error, entry))
      .then((status) => link.finish(status))
      .finally(() => {
        this.running.delete(running);
        this.log.info(entry, "logout");
      });
    this.running.add(running);
  }

  async stop(): Promise<void> {
    for (const { console } of this.system.processes) console.notify(`${SHUTDOWN_NOTICE}\n`);
    await this.system.stop();
    await Promise.race([Promise.all(this.running), sleep(FAREWELL_MILLISECONDS, undefined, { ref: false })]);
  }

  private async runShell(account: Account, link: Link, { terminal, line, prompt }: ShellRequest): Promise<number> {
    if (OLD_SCP.test(line ?? "")) {
      throw new StatusError(
        undefined,
        "Trewa does not speak the old scp protocol. Use scp without -O, scp -s, or sftp.",
      );
    }
    const opened = openConsole(link, terminal);
    const console = prompt && !terminal ? withPrompt(opened, prompt) : opened;
    const session = new Session(this.system, loginOf(account, console, "ssh"));
    void link.closed.then(() => session.hangUp());
    const status = await session.run(line);
    await console.flush();
    return status;
  }

  private async transferFiles(account: Account, link: Link, software: string): Promise<number> {
    const process = this.system.createProcess(loginOf(account, NULL_CONSOLE, "sftp"));
    void link.closed.then(() => process.hangUp());
    try {
      return await serveSftp(process, link, software);
    } finally {
      process.end();
    }
  }

  private refuse(link: Link, error: unknown, entry: object): number {
    if (isStatus(error)) this.log.info({ ...entry, reason: error.message }, "login refused");
    else this.log.error({ ...entry, err: error }, "login failed");
    const reason = isStatus(error) ? error.message : "The system has met an error of its own, and has logged it.";
    void link.send(bytesFromText(`${reason}\r\n`), "error");
    return 1;
  }
}
