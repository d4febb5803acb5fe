// A site in this process, on loopback, with real SSH and real SQLite in a temporary folder.
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pino } from "pino";
import type { ConnectConfig } from "ssh2";
import type { Process } from "../../../process/process.ts";
import { type AddedUser, addUser } from "../../../services/accounts/add-user.ts";
import type { NewUser } from "../../../services/accounts/new-user.ts";
import { textFromUnicode } from "../../../store/vocabulary/text.ts";
import { generateKeyPair } from "../../host/host-key.ts";
import { Site, type SiteOptions } from "../../site/site.ts";
import type { Credentials, ThrowawaySite } from "../api.ts";
import { Driver } from "./driver.ts";
import { Watcher } from "./watcher.ts";

/** Every user of a throwaway site has this key. It lasts as long as this process. */
export const THROWAWAY_KEY = generateKeyPair();

const folders = new Set<string>();

function remove(folder: string): void {
  rmSync(folder, { recursive: true, force: true });
  folders.delete(folder);
}

process.on("exit", () => folders.forEach(remove));

export class ThrowawayDriver extends Driver implements ThrowawaySite {
  /** The server itself, for what no user can see. */
  server!: Site;
  /** Everything logged. */
  readonly log: Record<string, unknown>[] = [];
  protected readonly logged = new Watcher(this.timeout);
  private readonly options: Partial<SiteOptions>;
  private folder: string | undefined;

  constructor(options: Partial<SiteOptions> = {}, timeout?: number) {
    super(timeout);
    this.options = options;
  }

  /** What the site has logged of its own faults. */
  get internalErrors(): Record<string, unknown>[] {
    return this.log.filter(({ level }) => Number(level) >= pino.levels.values.error!);
  }

  async start(): Promise<void> {
    folders.add((this.folder ??= mkdtempSync(join(tmpdir(), "trewa-script-"))));
    const write = (line: string): void => {
      this.log.push(JSON.parse(line) as Record<string, unknown>);
      this.logged.changed();
    };
    const [data, log] = [join(this.folder, "data"), pino({}, { write })];
    this.server = await Site.start({ data, host: "127.0.0.1", sshPort: 0, log, ...this.options });
  }

  async stop(): Promise<void> {
    this.dropAll();
    await this.server?.stop();
  }

  async restart(): Promise<void> {
    await this.stop();
    await this.start();
  }

  override async close(): Promise<void> {
    try {
      await this.stop();
    } finally {
      if (this.folder) remove(this.folder);
    }
  }

  addUser(name: string, options: Partial<NewUser> = {}): Promise<AddedUser> {
    const password = options.password && textFromUnicode(options.password);
    return addUser(this.server.system.store, { name, keys: THROWAWAY_KEY.public, ...options, password });
  }

  /** Resolves when no more than `count` of these processes are left. */
  untilProcesses(count: number, among: Iterable<Process> = this.server.system.processes): Promise<void> {
    const left = (): Process[] => [...among].filter((process) => this.server.system.processes.has(process));
    const watcher = new Watcher(this.timeout);
    for (const process of among) process.onEnd(watcher.changed);
    return watcher.until(
      () => left().length <= count,
      () =>
        `Processes left: ${left()
          .map(({ user, channel }) => `${user.person} by ${channel}`)
          .join(", ")}`,
    );
  }

  protected address(): ConnectConfig {
    return { host: "127.0.0.1", port: this.server.sshPort };
  }

  protected credentialsOf(): Credentials {
    return { privateKey: THROWAWAY_KEY.private };
  }

  /** Here it can be seen when the process has gone, or that it was saved. */
  protected override async hangUp(close: () => Promise<void>): Promise<void> {
    const ending = new Set<Process>();
    for (const process of this.server.system.processes) process.onHangUp(() => ending.add(process));
    await close();
    await this.untilProcesses(0, ending);
  }
}
