// Access control lists. An ACL is kept in order from the most specific name to the least, and the first match decides.
import type { Mode } from "./modes.ts";
import { StatusError } from "./status.ts";

/** Person.Project.tag. The tag is `a` for someone logged in, `m` for an absentee job and `z` for the system. */
export interface AccessName {
  readonly person: string;
  readonly project: string;
  readonly tag: string;
}

/** Any part of the name may be `*`. */
export interface AclTerm extends AccessName {
  readonly mode: Mode;
}

export type Acl = readonly AclTerm[];

export const MAX_ACL_TERMS = 128;
/** Every new branch is open to this project, as Multics' backup and printing daemons needed. */
export const DAEMON_PROJECT = "SysDaemon";
export const DAEMONS: AccessName = { person: "*", project: DAEMON_PROJECT, tag: "*" };
export const EVERYONE: AccessName = { person: "*", project: "*", tag: "*" };

export function formatAccessName({ person, project, tag }: AccessName): string {
  return `${person}.${project}.${tag}`;
}

/** Person.Project, without the tag. */
export function userId({ person, project }: Omit<AccessName, "tag">): string {
  return `${person}.${project}`;
}

export function isAbsentee({ tag }: AccessName): boolean {
  return tag === "m";
}

/** Parts left off at the end become `*`. */
export function parseAccessName(text: string): AccessName {
  const [person = "", project = "*", tag = "*", ...extra] = text.split(".", 4);
  if (extra.length > 0) throw new StatusError("bad_name", text);
  return checkAccessName({ person, project, tag });
}

export function checkAccessName({ person, project, tag }: AccessName): AccessName {
  const name = { person, project, tag };
  const isPart = (part: string): boolean => part === "*" || (/^[!-~]{1,32}$/.test(part) && !/[.*]/.test(part));
  if (![person, project, tag].every(isPart) || tag.length > 1)
    throw new StatusError("bad_name", formatAccessName(name));
  return name;
}

export function sameAccessName(one: AccessName, other: AccessName): boolean {
  return one.person === other.person && one.project === other.project && one.tag === other.tag;
}

export function sameAcl(one: Acl, other: Acl): boolean {
  if (one === other) return true;
  return (
    one.length === other.length &&
    one.every((term, index) => term.mode === other[index]!.mode && sameAccessName(term, other[index]!))
  );
}

export function termFor(acl: Acl, user: AccessName): AclTerm | undefined {
  return acl.find(
    ({ person, project, tag }) =>
      (person === "*" || person === user.person) &&
      (project === "*" || project === user.project) &&
      (tag === "*" || tag === user.tag),
  );
}

function generality({ person, project, tag }: AccessName): number {
  return (person === "*" ? 4 : 0) + (project === "*" ? 2 : 0) + (tag === "*" ? 1 : 0);
}

/** Adds or changes terms. Of two for one name the later wins, and new terms lead those that are equally specific. */
export function withTerms(acl: Acl, terms: Acl): Acl {
  const merged = new Map(terms.map((term) => [formatAccessName(term), term]));
  const kept = acl.filter((term) => !merged.has(formatAccessName(term)));
  if (merged.size + kept.length > MAX_ACL_TERMS) throw new StatusError("too_many_acl_entries");
  return [...merged.values(), ...kept].sort((one, other) => generality(one) - generality(other));
}
