// The shapes of gate arguments. A shape checks a value and gives the gate a copy that the caller cannot change.
import { type AccessName, type AclTerm, checkAccessName, MAX_ACL_TERMS } from "../../store/vocabulary/acl.ts";
import { type RingBrackets, RINGS } from "../../store/vocabulary/entry-status.ts";
import { ANY_REVISION, type Basis, type Revision } from "../../store/vocabulary/revisions.ts";
import { detached } from "../../store/vocabulary/text.ts";
import { REWA, TRAP } from "../../store/vocabulary/modes.ts";
import { absolutePathname, MAX_NAME_LENGTH, ROOT } from "../../store/vocabulary/pathnames.ts";
import { StatusError } from "../../store/vocabulary/status.ts";

export type Shape<Value> = (value: unknown) => Value;

function refuse(expected: string): never {
  throw new StatusError("bad_arg", `Expected ${expected}.`);
}

export const text: Shape<string> = (value) => (typeof value === "string" ? value : refuse("text"));

export const flag: Shape<boolean> = (value) => (typeof value === "boolean" ? value : refuse("true or false"));

export function shortText(most: number): Shape<string> {
  return (value) => (text(value).length <= most ? detached(text(value)) : refuse(`at most ${most} characters`));
}

export function integer(least: number, most: number): Shape<number> {
  return (value) =>
    typeof value === "number" && Number.isInteger(value) && value >= least && value <= most
      ? value
      : refuse(`a whole number from ${least} to ${most}`);
}

export function oneOf<const Value extends string>(...choices: Value[]): Shape<Value> {
  return (value) => choices.find((choice) => choice === value) ?? refuse(choices.join(" or "));
}

export function optional<Value>(shape: Shape<Value>): Shape<Value | undefined> {
  return (value) => (value === undefined ? undefined : shape(value));
}

export function listOf<Value>(shape: Shape<Value>, most: number): Shape<Value[]> {
  return (value) =>
    Array.isArray(value) && value.length <= most ? value.map(shape) : refuse(`a list of at most ${most}`);
}

/** Fields that the shape does not name are dropped. */
export function record<Value>(fields: { [Field in keyof Value]-?: Shape<Value[Field]> }): Shape<Value> {
  const shapes = Object.entries<Shape<unknown>>(fields);
  return (value) => {
    if (typeof value !== "object" || value === null) refuse("a structure");
    return Object.fromEntries(shapes.map(([name, shape]) => [name, shape(Reflect.get(value, name))])) as Value;
  };
}

/** An absolute pathname. */
export const pathname: Shape<string> = (value) => {
  if (!text(value).startsWith(ROOT)) throw new StatusError("badpath", text(value));
  return detached(absolutePathname(text(value), ROOT));
};

/** An entry name, a star name or a reference name. Whether it can be given to an entry is for the store to say. */
export const name: Shape<string> = (value) => {
  if (text(value).length > MAX_NAME_LENGTH) throw new StatusError("entlong", text(value));
  return detached(text(value));
};

export const count = integer(0, Number.MAX_SAFE_INTEGER);
const uid = integer(Number.MIN_SAFE_INTEGER, Number.MAX_SAFE_INTEGER);
export const revision: Shape<Revision> = (value) => shortText(64)(value) as Revision;
/** The types demand a basis. A caller from before there were any gives none, and is served as it was then. */
export const basis: Shape<Basis> = (value) =>
  value === undefined ? ANY_REVISION : typeof value === "number" ? uid(value) : revision(value);
/** Milliseconds since 1970, up to the year 9999. */
export const time = integer(0, 253_402_300_799_999);
export const ring = integer(0, RINGS - 1);
export const mode = integer(0, TRAP | REWA);
export const branchKind = oneOf("segment", "directory");

export const brackets: Shape<RingBrackets> = (value) => {
  const [r1, r2, r3] = listOf(count, 3)(value);
  if (r1 === undefined || r2 === undefined || r3 === undefined) refuse("three rings");
  return [r1, r2, r3];
};

const namePart: Shape<string> = (value) => detached(text(value));
const nameParts = record<AccessName>({ person: namePart, project: namePart, tag: namePart });
export const accessName: Shape<AccessName> = (value) => checkAccessName(nameParts(value));

const modeField = record<{ mode: number }>({ mode });
const aclTerm: Shape<AclTerm> = (value) => ({ ...accessName(value), ...modeField(value) });
export const acl: Shape<AclTerm[]> = (value) => {
  if (Array.isArray(value) && value.length > MAX_ACL_TERMS) throw new StatusError("too_many_acl_entries");
  return listOf(aclTerm, MAX_ACL_TERMS)(value);
};
