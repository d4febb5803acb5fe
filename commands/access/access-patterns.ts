// Access names as typed. `Bob` is literally Bob.*.*; an empty part, as in `Bob..` or `.Demo`, matches anything.
import { type AccessName, checkAccessName } from "../../store/vocabulary/acl.ts";
import { StatusError } from "../../store/vocabulary/status.ts";

/** An access name in which any part may be empty. */
export type AccessPattern = AccessName;

export function parseAccessPattern(typed: string): AccessPattern {
  const [person = "", project = "*", tag = "*", ...extra] = typed.split(".", 4);
  if (extra.length > 0 || typed === "") throw new StatusError("bad_name", typed);
  checkAccessName({ person: person || "*", project: project || "*", tag: tag || "*" });
  return { person, project, tag };
}

/** Only such a pattern can add a term. */
export function isComplete({ person, project, tag }: AccessPattern): boolean {
  return person !== "" && project !== "" && tag !== "";
}

export function matchesPattern(pattern: AccessPattern, name: AccessName): boolean {
  return (["person", "project", "tag"] as const).every((part) => pattern[part] === "" || pattern[part] === name[part]);
}
