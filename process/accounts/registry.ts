// Who may log in. A person has one password and one set of keys, and belongs to one or more projects.
// The records lie in the volume but outside the hierarchy, so no ACL can ever expose a hash.
import type { SiteTable } from "../../store/site-table.ts";
import type { Store } from "../../store/store.ts";
import { passwordMatches, type PasswordHash } from "./passwords.ts";
import type { PublicKey } from "./public-keys.ts";

export interface Membership {
  readonly project: string;
  /** Where the user's processes start. */
  readonly ring: number;
  readonly administrator: boolean;
}

export interface Person {
  readonly version: 1;
  readonly password?: PasswordHash;
  readonly keys: readonly PublicKey[];
  /** The first is the default project. */
  readonly memberships: readonly Membership[];
}

export interface Project {
  readonly version: 1;
  readonly createdAt: number;
}

/** One person in one project: what a login is for. */
export interface Account extends Membership {
  readonly person: string;
}

export class Registry {
  readonly persons: SiteTable<Person>;
  readonly projects: SiteTable<Project>;

  constructor(store: Store) {
    this.persons = store.table("persons");
    this.projects = store.table("projects");
  }

  /** `name` is Person.Project, or Person for the default project. */
  account(name: string): Account | undefined {
    const [person = "", project, ...rest] = name.split(".");
    const memberships = rest.length === 0 ? this.persons.get(person)?.memberships : undefined;
    const membership = memberships?.find((other) => project === undefined || other.project === project);
    return membership && { person, ...membership };
  }

  accounts(): Account[] {
    return this.persons
      .entries()
      .flatMap(([person, { memberships }]) => memberships.map((one) => ({ person, ...one })));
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
