// A session at a terminal, which one link after another may serve. When its link drops the session is held for a
// time that depends on how it came in and on save_on_disconnect, which may be no time at all, and is then hung up.
import { type Console, SAVED_PROCESS_MINUTES, savedOnDisconnect } from "../../process/io/console.ts";
import type { Process } from "../../process/process.ts";
import type { Account } from "../../services/accounts/registry.ts";
import type { Link } from "../../shell/terminal/connection.ts";
import { openConsole } from "../../shell/terminal/open-console.ts";
import { type Replay, ResumableConnection } from "./resumable-connection.ts";
import type { Session } from "./session.ts";

/** In milliseconds. */
export const HOLDING_TIMES = {
  ssh: 0,
  /** Covers a reload, or a change of network. */
  web: 120_000,
  saved: SAVED_PROCESS_MINUTES * 60_000,
};

export type HoldingTimes = typeof HOLDING_TIMES;

/** An SSH channel or a browser tab, which supplies a session's links. A login that resumes a session replaces it. */
export interface TerminalClient {
  readonly channel: "ssh" | "web";
  /** The session is now this client's. */
  onAcquired?(session: ResumableSession): void;
  /** The session has ended, or another login has taken it. */
  onReleased?(): void;
}

export class ResumableSession {
  readonly account: Account;
  readonly ended: Promise<number>;
  /** Set while there is no link. */
  disconnectedAt: number | undefined;
  private readonly connection = new ResumableConnection();
  private readonly session: Session;
  private readonly holdingTimes: HoldingTimes;
  private client: TerminalClient | undefined;
  private timer: NodeJS.Timeout | undefined;
  private isEnding = false;

  constructor(
    account: Account,
    link: Link,
    start: (console: Console) => Session,
    line: string | undefined,
    times: HoldingTimes,
  ) {
    this.account = account;
    this.holdingTimes = times;
    const console = openConsole(this.connection, link.terminal);
    this.session = start(console);
    this.ended = this.session.run(line).then(async (status) => {
      this.isEnding = true;
      clearTimeout(this.timer);
      if (!this.connection.link) this.connection.abandon();
      await console.flush();
      this.client?.onReleased?.();
      return status;
    });
  }

  get process(): Process {
    return this.session.process;
  }

  /** Whether a new login of the same user may connect to it. */
  get canBeResumed(): boolean {
    return this.disconnectedAt !== undefined && !this.isEnding && savedOnDisconnect.has(this.process.console);
  }

  replayFrom(position: number): Replay {
    return this.connection.replayFrom(position);
  }

  /** Gives the exit status for `link`, when the session has ended or that link has gone. */
  async serve(link: Link, client: TerminalClient, replay = this.replayFrom(0)): Promise<number> {
    if (client !== this.client) {
      this.client?.onReleased?.();
      this.client = client;
      client.onAcquired?.(this);
    }
    clearTimeout(this.timer);
    this.disconnectedAt = undefined;
    this.process.disconnected = false;
    this.connection.attach(link, replay);
    const status = await Promise.race([this.ended, link.closed]);
    if (status === undefined && this.connection.link === link) this.hold(client);
    return status ?? 1;
  }

  hangUp(): void {
    this.isEnding = true;
    this.session.hangUp();
    this.connection.abandon();
  }

  private hold({ channel }: TerminalClient): void {
    this.connection.detach();
    this.disconnectedAt = Date.now();
    this.process.disconnected = true;
    const milliseconds = this.holdingTimes[savedOnDisconnect.has(this.process.console) ? "saved" : channel];
    if (milliseconds === 0 || this.isEnding) this.hangUp();
    else this.timer = setTimeout(() => this.hangUp(), milliseconds);
  }
}
