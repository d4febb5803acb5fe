// Decides whether a host key is the site's, from a fingerprint or an OpenSSH known_hosts file.
import { createHmac } from "node:crypto";
import { existsSync, readFileSync } from "node:fs";
import { homedir } from "node:os";
import { join } from "node:path";
import { fingerprintOf } from "../../../services/accounts/public-keys.ts";
import type { ConnectOptions } from "../api.ts";

/** A name is written out, or hashed as `|1|salt|digest`. Names with wildcards match nothing here. */
function isNameOf(host: string, written: string): boolean {
  const [, version, salt = "", digest] = written.split("|");
  if (version !== "1") return written.toLowerCase() === host;
  return createHmac("sha1", Buffer.from(salt, "base64")).update(host).digest("base64") === digest;
}

/** Why the key must not be trusted, or undefined if it may be. */
export function hostKeyProblem(key: Buffer, options: ConnectOptions): string | undefined {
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
