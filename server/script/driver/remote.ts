// A site that runs elsewhere. No key or password is offered to it until its host key has been checked.
import { createHmac } from "node:crypto";
import { existsSync, readFileSync } from "node:fs";
import { homedir } from "node:os";
import { join } from "node:path";
import type { Client, ConnectConfig } from "ssh2";
import { fingerprintOf } from "../../../services/accounts/public-keys.ts";
import type { ConnectOptions, Credentials } from "../api.ts";
import { Driver } from "./driver.ts";
import { DriverError } from "./watcher.ts";

export class RemoteDriver extends Driver {
  private readonly options: ConnectOptions;

  constructor(options: ConnectOptions) {
    super(options.timeout);
    this.options = options;
  }

  override async connect(user: string, options: ConnectConfig = {}): Promise<Client> {
    let problem: string | undefined;
    const hostVerifier = (key: Buffer): boolean => (problem = hostKeyProblem(key, this.options)) === undefined;
    try {
      return await super.connect(user, { ...options, hostVerifier });
    } catch (error) {
      throw problem === undefined ? error : new DriverError(problem);
    }
  }

  protected address(): ConnectConfig {
    return { host: this.options.host, port: this.options.port };
  }

  protected credentialsOf(user: string): Credentials {
    return this.options.credentials(user);
  }
}

/** A name is written out, or hashed as `|1|salt|digest`. Names with wildcards match nothing here. */
function isNameOf(host: string, written: string): boolean {
  const [, version, salt = "", digest] = written.split("|");
  if (version !== "1") return written.toLowerCase() === host;
  return createHmac("sha1", Buffer.from(salt, "base64")).update(host).digest("base64") === digest;
}

/** Why the key must not be trusted, going by a fingerprint or an OpenSSH known_hosts file. Undefined if it may be. */
function hostKeyProblem(key: Buffer, options: ConnectOptions): string | undefined {
  const { host, port, hostKey, knownHosts = join(homedir(), ".ssh", "known_hosts") } = options;
  const wanted = key.toString("base64");
  const fingerprint = fingerprintOf({ blob: wanted });
  const offered = `The host key of ${host} port ${port} is ${fingerprint}`;
  if (hostKey !== undefined) return hostKey === fingerprint ? undefined : `${offered}, and not ${hostKey}.`;

  const name = (port === 22 ? host : `[${host}]:${port}`).toLowerCase();
  const text = existsSync(knownHosts) ? readFileSync(knownHosts, "utf8") : "";
  const entries = text.split("\n").map((line) => line.trim().split(/\s+/));
  if (entries.some(([marker, , , blob]) => marker === "@revoked" && blob === wanted)) {
    return `${offered}, which ${knownHosts} lists as revoked.`;
  }
  const own = entries.filter(([names = ""]) => names.split(",").some((written) => isNameOf(name, written)));
  if (own.some(([, , blob]) => blob === wanted)) return undefined;
  if (own.length > 0) return `${offered}, but ${knownHosts} has another. This may not be the site that you know.`;
  return `${offered}, which is not in ${knownHosts}. If it is right, give it as the host key, or log in once with ssh.`;
}
