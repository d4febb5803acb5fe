// The logins of browser tabs. A tab proves which is its own by a token, which dies with the login's process.
// A tab has one socket at a time: a reload, or a return after a loss of network, brings the next.
import { randomBytes } from "node:crypto";
import type { ProcessView } from "../../process/view.ts";
import type { Account } from "../../services/accounts/registry.ts";
import { userId } from "../../store/vocabulary/acl.ts";
import type { Logger } from "../host/log.ts";
import type { Logins } from "../login/logins.ts";
import type { ResumableSession, TerminalClient } from "../login/resumable-session.ts";
import { CLOSE } from "./browser/messages.ts";
import { MachineFeed } from "./machine-feed.ts";
import type { SocketLink } from "./socket-link.ts";

/** How long a login may be without a socket, and a new socket without showing a token. */
const ATTACH_MILLISECONDS = 15_000;

export class Tab implements TerminalClient {
  readonly channel = "web";
  readonly account: Account;
  readonly onReleased: () => void;
  transfers = 0;
  private session: ResumableSession | undefined;
  private link: SocketLink | undefined;
  private expiry: NodeJS.Timeout | undefined;

  constructor(account: Account, forget: () => void) {
    this.account = account;
    this.onReleased = forget;
    this.expireWithoutSession();
  }

  get process(): ProcessView | undefined {
    return this.session?.process;
  }

  onAcquired(session: ResumableSession): void {
    this.session = session;
  }

  /** `position` is how much of the process's output the page already has. */
  attach(link: SocketLink, position: number, logins: Logins): void {
    const { account, session } = this;
    clearTimeout(this.expiry);
    this.link?.close(CLOSE.movedElsewhere, "Your session has moved to another tab.");
    this.link = link;
    void link.closed.then(() => this.link === link && this.expireWithoutSession());

    const replay = session?.replayFrom(position);
    link.tell({ type: "attached", user: userId(account), position: replay?.position ?? 0 });
    if (session) logins.serve(account, link, this.channel, () => session.serve(link, this, replay));
    else logins.serveTerminal(account, link, this);
  }

  logOut(): void {
    if (this.session) return this.session.hangUp();
    this.onReleased();
    void this.link?.finish(0);
  }

  private expireWithoutSession(): void {
    if (!this.session) this.expiry = setTimeout(this.onReleased, ATTACH_MILLISECONDS).unref();
  }
}

export class Tabs {
  private readonly byToken = new Map<string, Tab>();
  private readonly logins: Logins;
  private readonly log: Logger;

  constructor(logins: Logins, log: Logger) {
    this.logins = logins;
    this.log = log;
  }

  /** Gives the token. */
  open(account: Account): string {
    const token = randomBytes(32).toString("base64url");
    this.byToken.set(token, new Tab(account, () => this.byToken.delete(token)));
    return token;
  }

  find(token: string): Tab | undefined {
    return this.byToken.get(token);
  }

  /** Takes a new socket, whose first message must show a token. */
  admit(link: SocketLink): void {
    const refuse = (): void => link.close(CLOSE.unknownLogin, "Your session has ended. Log in again.");
    const deadline = setTimeout(refuse, ATTACH_MILLISECONDS);
    void link.closed.then(() => clearTimeout(deadline));
    link.onMessage = (message) => {
      const tab = message.type === "attach" && this.find(message.token);
      if (!tab) return refuse();
      clearTimeout(deadline);
      this.obey(link, tab);
      tab.attach(link, message.position, this.logins);
    };
  }

  private obey(link: SocketLink, tab: Tab): void {
    const feed = new MachineFeed(link, () => tab.process);
    const watch = (on: boolean): void => {
      feed.watch(on).catch((error: unknown) => this.log.error({ err: error }, "the panel's feed failed"));
    };
    void link.closed.then(() => watch(false));
    link.onMessage = (message) => {
      if (message.type === "watch") watch(message.on);
      else if (message.type === "logout") tab.logOut();
    };
  }
}
