// The one folder that holds a site. Only its owner can enter it, which is all that guards the files inside.
import {
  accessSync,
  chmodSync,
  constants,
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  renameSync,
  statSync,
  writeFileSync,
} from "node:fs";
import { join, resolve } from "node:path";
import { OperatorError } from "./operator-error.ts";

export class DataFolder {
  readonly path: string;
  readonly volume: string;
  readonly lock: string;
  readonly hostKey: string;

  constructor(path: string) {
    this.path = resolve(path);
    this.volume = join(this.path, "volume.sqlite");
    this.lock = join(this.path, "lock");
    this.hostKey = join(this.path, "ssh_host_ed25519_key");
  }

  get holdsSite(): boolean {
    return existsSync(this.volume);
  }

  requireSite(): void {
    if (!this.holdsSite) throw new OperatorError(`There is no site in ${this.path}.`);
  }

  /** With the folder locked and the volume closed: whether the last program to use it ended without closing it. */
  get holdsCrashLog(): boolean {
    return this.holdsSite && existsSync(`${this.volume}-wal`);
  }

  inUse(): OperatorError {
    return new OperatorError(`The data folder ${this.path} is in use by another trewa. Stop that one first.`);
  }

  /** Makes the folder if need be. An empty one is made private too; one already in use is left as its owner set it. */
  prepare(): void {
    mkdirSync(this.path, { recursive: true, mode: 0o700 });
    if (readdirSync(this.path).length === 0) chmodSync(this.path, 0o700);
    accessSync(this.path, constants.W_OK);
    // The host key is made after the volume, so this is no first start that was cut short.
    if (this.holdsSite && statSync(this.volume).size === 0 && existsSync(this.hostKey)) {
      throw new OperatorError(`${this.volume} is damaged (it is empty). Restore it, or delete it to get a new site.`);
    }
  }

  /** The host key, made at the first call. A damaged one is never replaced: every client would see an impostor. */
  async loadHostKey(): Promise<string> {
    const { generateKeyPair, isUsableHostKey } = await import("./host-key.ts");
    if (!existsSync(this.hostKey)) {
      writeFileSync(`${this.hostKey}.new`, generateKeyPair().private, { mode: 0o600, flush: true });
      renameSync(`${this.hostKey}.new`, this.hostKey);
    }
    const key = readFileSync(this.hostKey, "utf8");
    if (isUsableHostKey(key)) return key;
    throw new OperatorError(`The host key ${this.hostKey} is damaged. Restore it, or delete it to get a new one.`);
  }
}
