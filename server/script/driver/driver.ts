// Logs users in to a site over real SSH. Subclasses say where the site is, and how users prove who they are.
import { promisify } from "node:util";
import type { Client, ConnectConfig, SFTPWrapper } from "ssh2";
import type { Credentials, Site, TerminalSize } from "../api.ts";
import type { OpenShell } from "./dialogue.ts";
import { LINE_MARK, LineSession } from "./line-session.ts";
import { SCREEN_MARK, ScreenSession } from "./screen-session.ts";
import { connect, openShell, withSftp } from "./ssh.ts";
import { DEFAULT_TIMEOUT_MILLISECONDS, DriverError, inTime } from "./watcher.ts";

/** The site answered, and its answer was no. A transcript can expect one. */
export class Refusal extends DriverError {}

const sftpPath = (path: string): string => path.replaceAll(">", "/");

export abstract class Driver implements Site {
  protected readonly timeout: number;
  private readonly clients = new Set<Client>();

  constructor(timeout = DEFAULT_TIMEOUT_MILLISECONDS) {
    this.timeout = timeout;
  }

  protected abstract address(): ConnectConfig;
  protected abstract credentialsOf(user: string): Credentials;

  async login(user: string, credentials?: Credentials): Promise<LineSession> {
    const session = new LineSession(await this.startShell(user, credentials, false, LINE_MARK));
    await session.untilIdle();
    return session;
  }

  async terminal(user: string, size: TerminalSize = {}, credentials?: Credentials): Promise<ScreenSession> {
    const { columns = 80, rows = 24 } = size;
    const shell = await this.startShell(
      user,
      credentials,
      { term: "xterm-256color", cols: columns, rows },
      SCREEN_MARK,
    );
    const session = new ScreenSession(shell, columns, rows);
    await session.untilIdle();
    return session;
  }

  upload(user: string, path: string, contents: string | Uint8Array): Promise<void> {
    return this.uploadAll(user, { [path]: contents });
  }

  uploadAll(user: string, files: Record<string, string | Uint8Array>): Promise<void> {
    return this.transfer(user, async (sftp) => {
      const writeFile = promisify<string, Buffer>(sftp.writeFile.bind(sftp));
      for (const [path, contents] of Object.entries(files)) await writeFile(sftpPath(path), Buffer.from(contents));
    });
  }

  download(user: string, path: string): Promise<Buffer> {
    return this.transfer(user, (sftp) => promisify<string, Buffer>(sftp.readFile.bind(sftp))(sftpPath(path)));
  }

  /** A connection that `close` drops, if it is still open then. */
  async connect(user: string, options: ConnectConfig = {}): Promise<Client> {
    const own = "password" in options || "privateKey" in options || "agent" in options;
    const credentials = own ? {} : this.credentialsOf(user);
    const config = { ...this.address(), username: user, readyTimeout: this.timeout, ...credentials, ...options };
    const client = await connect(config);
    this.clients.add(client.once("close", () => this.clients.delete(client)));
    return client;
  }

  close(): Promise<void> {
    this.dropAll();
    return Promise.resolve();
  }

  protected dropAll(): void {
    for (const client of this.clients) client.destroy();
  }

  protected hangUp(close: () => Promise<void>): Promise<void> {
    return close();
  }

  /** Like `connect`, with errors in the words of a user of the driver. */
  protected async authenticate(user: string, credentials?: Credentials): Promise<Client> {
    try {
      return await this.connect(user, credentials);
    } catch (error) {
      if (error instanceof DriverError) throw error;
      const { level, message } = error as Error & { level?: string };
      if (level === "client-authentication") throw new Refusal(`The login of ${user} was refused.`);
      const { host, port } = this.address();
      throw new DriverError(`Cannot log ${user} in to ${host} port ${port}: ${message}`);
    }
  }

  private async startShell(
    user: string,
    credentials: Credentials | undefined,
    terminal: Parameters<typeof openShell>[1],
    mark: string,
  ): Promise<OpenShell> {
    const client = await this.authenticate(user, credentials);
    const opening = openShell(client, terminal, { TREWA_PROMPT: mark }).catch((error: Error) => {
      throw new DriverError(`The site gave ${user} no shell: ${error.message}`);
    });
    const channel = await inTime(opening, this.timeout, "The site opened no shell.");
    return { client, channel, timeout: this.timeout, hangUp: (close) => this.hangUp(close) };
  }

  private async transfer<T>(user: string, work: (sftp: SFTPWrapper) => Promise<T>): Promise<T> {
    const client = await this.authenticate(user);
    const refuse = (error: Error): never => {
      throw new Refusal(error.message);
    };
    try {
      return await inTime(withSftp(client, work).catch(refuse), this.timeout, "The transfer did not end.");
    } finally {
      client.end();
    }
  }
}
