// A running site: the one place where the store, the system, the command library and the ways in are wired together.
import { FAMILIES } from "../../commands/catalog.ts";
import { SUBROUTINE_SEGMENTS } from "../../library/catalog.ts";
import { watchHeap } from "../../process/heap/watch.ts";
import type { BuiltInSegment } from "../../process/library.ts";
import { System } from "../../process/system.ts";
import { absentee } from "../../services/absentee/client.ts";
import { AbsenteeQueue } from "../../services/absentee/queue.ts";
import { addUser } from "../../services/accounts/add-user.ts";
import { ADMINISTRATIVE_GATES } from "../../services/accounts/administration.ts";
import { administration, ownAccount } from "../../services/accounts/client.ts";
import { changingRegistry } from "../../services/accounts/enrolment.ts";
import { OWN_ACCOUNT_GATES } from "../../services/accounts/own-account.ts";
import { Registry } from "../../services/accounts/registry.ts";
import { mail } from "../../services/mail/client.ts";
import { MAIL_GATES } from "../../services/mail/mailboxes.ts";
import { userId } from "../../store/vocabulary/acl.ts";
import { AbsenteeRunner } from "../absentee/runner.ts";
import { serveControl } from "../host/control.ts";
import { DataFolder } from "../host/data-folder.ts";
import { openLockedStore } from "../host/locked-store.ts";
import type { Logger } from "../host/log.ts";
import { Authenticator } from "../login/authenticator.ts";
import { Logins } from "../login/logins.ts";
import type { HoldingTimes } from "../login/resumable-session.ts";
import { limitsPerPerson, type SshLimits } from "../ssh/limits.ts";
import { SshServer } from "../ssh/server.ts";
import { type WebOptions, WebServer } from "../web/server.ts";
import { siteFiles } from "./content.ts";
import { perform } from "./operations.ts";

const FIRST_ADMINISTRATOR = { person: "Admin", project: "SysAdmin" };

export interface SiteOptions extends WebOptions {
  data: string;
  host: string;
  sshPort: number;
  /** Without one, no page is served. */
  webPort?: number;
  frames?: number;
  maxProcesses?: number;
  maxPerUser?: number;
  log: Logger;
  /** Built-in procedures to install besides the system's own. */
  addedProcedures?: readonly BuiltInSegment[];
  holdingTimes?: Partial<HoldingTimes>;
  sshLimits?: Partial<SshLimits>;
}

export class Site {
  readonly folder: DataFolder;
  system!: System;
  registry!: Registry;
  absentees!: AbsenteeQueue;
  sshPort = 0;
  web: WebServer | undefined;
  /** What undoes each step of starting. They run last first. */
  private readonly closers: (() => Promise<void> | void)[] = [];

  private constructor(folder: DataFolder) {
    this.folder = folder;
  }

  /** If it fails, nothing is left open or locked. */
  static async start(options: SiteOptions): Promise<Site> {
    const site = new Site(new DataFolder(options.data));
    try {
      await site.startSystem(options);
      await site.openWaysIn(options);
      const runner = new AbsenteeRunner(site.system, site.absentees);
      site.closers.push(() => runner.stop());
      return site;
    } catch (error) {
      await site.stop();
      throw error;
    }
  }

  /** Gives a site that has no administrator its first one. */
  async ensureAdministrator(): Promise<{ name: string; password: string } | undefined> {
    const hasOne = this.registry.accounts().some((account) => account.administrator);
    // On a damaged volume the administrator's record may only have been lost, and its home is then in the way.
    if (this.system.store.hasMetDamage) return undefined;
    if (hasOne || this.registry.persons.get(FIRST_ADMINISTRATOR.person)) return undefined;
    const name = userId(FIRST_ADMINISTRATOR);
    const { generatedPassword = "" } = await addUser(this.system.store, { name, administrator: true });
    this.system.audit.record("admin", "host", `Added ${name} as the first administrator.`);
    return { name, password: generatedPassword };
  }

  /** Warns the users, ends their processes, and resolves when everything is on disk. */
  async stop(): Promise<void> {
    for (let close; (close = this.closers.pop());) await close();
  }

  private async startSystem({
    log,
    frames,
    maxProcesses,
    maxPerUser,
    addedProcedures = [],
  }: SiteOptions): Promise<void> {
    const locked = await openLockedStore(this.folder, {
      frames,
      onCommitFailure: (error) => log.error({ err: error }, "commit failed"),
      onDamage: (damage) => log.error({ damage }, "volume damaged"),
    });
    if (!locked) throw this.folder.inUse();
    this.closers.push(locked.close);
    this.registry = new Registry(locked.store);
    this.absentees = new AbsenteeQueue(locked.store);
    const commands = FAMILIES.flatMap((family) => family.commands);
    const library = { procedures: [...commands, ...SUBROUTINE_SEGMENTS, ...addedProcedures], files: siteFiles() };
    this.system = await System.start(locked.store, library, {
      maxProcesses,
      maxPerUser,
      initialRingOf: (user) => this.registry.account(userId(user))?.ring,
      onMemoryBound: ({ user, id }, bytes) =>
        log.warn({ user: userId(user), id, bytes }, "process ended for want of memory"),
      onInternalError: (error, { user, id }) => log.error({ err: error, user: userId(user), id }, "process failed"),
    });
    const { services } = this.system;
    services.register(ownAccount, OWN_ACCOUNT_GATES);
    services.register(administration, ADMINISTRATIVE_GATES);
    services.register(mail, MAIL_GATES);
    services.register(absentee, this.absentees.gates);
    // This finishes or takes back an import that a crash cut short.
    await changingRegistry(locked.store, async () => undefined);
    this.closers.push(
      watchHeap(this.system.processes, ({ user, id }, heap) =>
        log.warn({ user: userId(user), id, heap }, "process ended for want of memory"),
      ),
    );
  }

  private async openWaysIn(options: SiteOptions): Promise<void> {
    const { host, sshPort, webPort, sshLimits, log } = options;
    const authenticator = new Authenticator(this.registry, log, this.system.audit);
    const logins = new Logins(this.system, log, options.holdingTimes);
    const ssh = new SshServer({
      hostKey: await this.folder.loadHostKey(),
      authenticator,
      log,
      limits: { ...limitsPerPerson(options.maxPerUser), ...sshLimits },
      start: (account, link, purpose) => logins.serveChannel(account, link, purpose),
    });
    this.closers.push(
      () => ssh.close(),
      () => this.web?.close(),
    );
    this.closers.push(() => logins.stop());
    this.sshPort = await ssh.listen(host, sshPort);
    if (webPort !== undefined) {
      this.web = new WebServer({ authenticator, logins, log }, options);
      await this.web.listen(host, webPort);
    }
    this.closers.push(await serveControl(this.folder.path, (request) => perform(this.system, request)));
  }
}
