// Checks passwords and finds keys, for SSH and the browser alike, and slows down whoever guesses passwords.
// A name that is not registered takes the same time, and gets the same answer, as a wrong password.
import type { AuditLog } from "../../process/audit/audit-log.ts";
import { type Rate, RateLimiter } from "../../process/execution/rate-limiter.ts";
import type { PublicKey } from "../../services/accounts/public-keys.ts";
import type { Account, Registry } from "../../services/accounts/registry.ts";
import { textFromUnicode } from "../../store/vocabulary/text.ts";
import type { Logger } from "../host/log.ts";

/** Each failure costs a hash, so a minute has time for far fewer than `maxKeys`, and strangers never share a count. */
const A_MINUTE = { milliseconds: 60_000, maxKeys: 16_384 };
/** Counted by address as well as name, so that a stranger elsewhere cannot lock a person out. */
const FAILURES_PER_NAME: Rate = { most: 10, ...A_MINUTE };
/** Higher, because a whole class may share an address. */
const FAILURES_PER_ADDRESS: Rate = { most: 200, ...A_MINUTE };
const MAX_LOGGED_NAME_LENGTH = 64;

/** A client that has not logged in yet. */
interface Visitor {
  address: string;
  isWaiting(): boolean;
}

export class Authenticator {
  private readonly registry: Registry;
  private readonly log: Logger;
  private readonly audit: AuditLog;
  private readonly failuresByName = new RateLimiter(FAILURES_PER_NAME);
  private readonly failuresByAddress = new RateLimiter(FAILURES_PER_ADDRESS);

  constructor(registry: Registry, log: Logger, audit: AuditLog) {
    this.registry = registry;
    this.log = log;
    this.audit = audit;
  }

  /** The audit log is told what the visitor is not: whether the name is registered, or disabled. */
  recordRefusal(name: string, address: string, reason: string): void {
    const whyUnusable = this.registry.accountsNamed(name).length > 0 ? "disabled" : "not registered";
    const text = `from ${address}: ${this.registry.account(name) ? reason : whyUnusable}`;
    this.audit.record("refused_login", textFromUnicode(name.slice(0, MAX_LOGGED_NAME_LENGTH)), text, address);
  }

  /** The account that `name` may use with this key. The caller must still check a signature. */
  findKey(name: string, blob: Buffer): { account: Account; key: PublicKey } | undefined {
    const account = this.registry.account(name);
    const wanted = blob.toString("base64");
    const key = account && this.registry.keysOf(account.person).find((known) => known.blob === wanted);
    return account && key && { account, key };
  }

  async checkPassword(name: string, password: string, visitor: Visitor): Promise<Account | undefined> {
    const { address } = visitor;
    const user = name.slice(0, MAX_LOGGED_NAME_LENGTH);
    const [person = ""] = user.split(".");
    const attempt = `${address} ${person}`;
    let tried = false;
    const mayTry = (): boolean =>
      (tried = visitor.isWaiting() && this.failuresByName.allows(attempt) && this.failuresByAddress.allows(address));

    const matches = await this.registry.passwordMatches(person, password, mayTry);
    const account = matches ? this.registry.account(name) : undefined;
    if (account) {
      const known = this.registry.persons.get(account.person);
      return known?.mustChangePassword ? { ...account, firstPassword: known.password } : account;
    }
    this.recordRefusal(name, address, tried ? "wrong password" : "password not checked");
    if (!tried) return undefined;
    this.log.warn({ user, address }, "password refused");
    this.failuresByName.take(attempt);
    this.failuresByAddress.take(address);
    return undefined;
  }
}
