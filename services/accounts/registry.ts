// Who may log in. A person has one password and one set of keys, and belongs to one or more projects.
// The records lie in the volume but outside the hierarchy, so no ACL can ever expose a hash.
import { randomUUID } from "node:crypto";
import type { SiteTable } from "../../store/site-table.ts";
import type { Store } from "../../store/store.ts";
import { userId } from "../../store/vocabulary/acl.ts";
import type { KeptIdentity } from "./identity.ts";
import { passwordMatches, type PasswordHash } from "./passwords.ts";
import type { PublicKey } from "./public-keys.ts";

export interface Membership {
  readonly project: string;
  /** Where the user's processes start. */
  readonly ring: number;
  readonly administrator: boolean;
  readonly disabled?: boolean;
  /** A random token that each login remembers. Replacing it keeps the connections that are open from starting processes. */
  readonly admission?: string;
  /** Its removal has begun, and cannot be taken back. It is also disabled. */
  readonly leaving?: boolean;
  /** Of the course, as its roster gave it. */
  readonly section?: string;
}

export interface Person {
  readonly version: 1;
  readonly password?: PasswordHash;
  /** Someone else has seen the password, so it is good only for choosing another. */
  readonly mustChangePassword?: boolean;
  readonly keys: readonly PublicKey[];
  /** The first is the default project. */
  readonly memberships: readonly Membership[];
  readonly fullName?: string;
  /** What the user name was made from. It stands for the identity of a person who has none. */
  readonly rosterId?: string;
  /** What rosters have said, by which a later roster is known to mean the same person. */
  readonly identity?: KeptIdentity;
}

export interface Project {
  readonly version: 1;
  readonly createdAt: number;
  readonly disabled?: boolean;
}

/** One person in one project: what a login is for. */
export interface Account extends Membership {
  readonly person: string;
  /** On a login that gave a password which must be changed: that password's hash, until this login has changed it. */
  firstPassword?: PasswordHash;
}

export const newAdmission = (): string => randomUUID();

/** Takes a change back, and leaves whatever others have changed since. */
export type Undo = () => void;

export class Registry {
  readonly persons: SiteTable<Person>;
  readonly projects: SiteTable<Project>;

  constructor(store: Store) {
    this.persons = store.table("persons");
    this.projects = store.table("projects");
  }

  /** An account that may be used now. `name` is Person.Project, or Person for the default project. */
  account(name: string): Account | undefined {
    return this.accountsNamed(name).find((account) => this.isEnabled(account));
  }

  /** The present state of an account that was looked up earlier, unless its `admission` has been replaced since. */
  stillAdmitted(earlier: Pick<Account, "person" | "project" | "admission">): Account | undefined {
    const account = this.account(userId(earlier));
    return account?.admission === earlier.admission ? account : undefined;
  }

  /** Enabled or not. A person's name alone gives all of that person's accounts. */
  accountsNamed(name: string): Account[] {
    const [person = "", project, ...rest] = name.split(".");
    const memberships = (rest.length === 0 && this.persons.get(person)?.memberships) || [];
    return memberships.filter((one) => (project ?? one.project) === one.project).map((one) => ({ person, ...one }));
  }

  /** Enabled or not. */
  accounts(): Account[] {
    return this.persons.entries().flatMap(([person]) => this.accountsNamed(person));
  }

  /** A project whose record has been lost to damage may have been disabled. */
  isEnabled({ disabled, project }: Membership): boolean {
    const known = this.projects.get(project);
    return !disabled && known !== undefined && !known.disabled;
  }

  addProjectIfMissing(name: string): void {
    if (!this.projects.get(name)) this.projects.set(name, { version: 1, createdAt: Date.now() });
  }

  changePerson(name: string, change: Partial<Person>): Undo {
    const before = this.persons.get(name)!;
    this.persons.set(name, { ...before, ...change });
    return () => {
      const now = this.persons.get(name);
      if (!now) return;
      const fields = (Object.keys(change) as (keyof Person)[]).filter((field) => now[field] === change[field]);
      this.persons.set(name, { ...now, ...Object.fromEntries(fields.map((field) => [field, before[field]])) });
    };
  }

  changeAccount({ person, project }: Account, change: Partial<Membership>): void {
    const { memberships } = this.persons.get(person)!;
    this.changePerson(person, {
      memberships: memberships.map((one) => (one.project === project ? { ...one, ...change } : one)),
    });
  }

  keysOf(person: string): readonly PublicKey[] {
    return this.persons.get(person)?.keys ?? [];
  }

  /** A password that was changed while it was being checked no longer matches. */
  async passwordMatches(person: string, password: string, stillWanted?: () => boolean): Promise<boolean> {
    const known = this.persons.get(person)?.password;
    return (await passwordMatches(password, known, stillWanted)) && this.persons.get(person)?.password === known;
  }
}
