// A request to register a user, and all the checks on it that need no site.
import { DAEMON_PROJECT } from "../../store/vocabulary/acl.ts";
import { RINGS, USER_RING } from "../../store/vocabulary/entry-status.ts";
import { fail } from "../../store/vocabulary/status.ts";
import type { Identity } from "./identity.ts";
import { checkPassword } from "./passwords.ts";
import { parsePublicKeys, type PublicKey } from "./public-keys.ts";

export interface NewUser {
  /** Person.Project */
  name: string;
  /** The text of a .pub or authorized_keys file. */
  keys?: string;
  password?: string;
  /** Whether the password, given or generated, is good only for choosing another. */
  mustChangePassword?: boolean;
  administrator?: boolean;
  /** Of the home directory, in records. */
  quota?: number;
  ring?: number;
  fullName?: string;
  rosterId?: string;
}

/** A row of a roster. Its `name` is the one that it gets if it is a new person, and nobody else has that name. */
export interface RosterUser extends NewUser {
  /** Its number, for messages. */
  row?: number;
  identity?: Identity;
  section?: string;
  /** The operator has said that the row is the person of this name, registered or new. */
  isNameChosen?: boolean;
  /** The name that a dry run gave it. */
  expectedName?: string;
  /** With `expectedName`, for a new person: the first password, which the caller has generated and written down. */
  generatedPassword?: string;
}

/** So that Person.Project.tag always fits the 32 characters of an access name. */
export const MAX_USER_NAME_LENGTH = 30;
/** Ring 1 holds the mailboxes. */
export const LOWEST_USER_RING = 2;
export const HIGHEST_USER_RING = RINGS - 1;
const NAME = /^[A-Za-z][A-Za-z0-9_-]*$/;
const NAME_FORM = "a letter followed by letters, digits, _ or -";

export function checkProjectName(project: string): void {
  if (!NAME.test(project))
    fail("bad_name", `${JSON.stringify(project)} is not a project name. The form is ${NAME_FORM}.`);
  const most = MAX_USER_NAME_LENGTH - "P.".length;
  if (project.length > most) fail("bigarg", `${project} is longer than ${most} characters.`);
  if (project === DAEMON_PROJECT) fail("bad_name", `The project ${DAEMON_PROJECT} is reserved for the system.`);
}

export function checkLimits({ quota = 1, ring = USER_RING }: Pick<NewUser, "quota" | "ring">): void {
  if (!Number.isSafeInteger(quota) || quota < 1)
    fail("bad_arg", "The quota must be a whole number of records, at least 1.");
  if (!Number.isInteger(ring) || ring < LOWEST_USER_RING || ring > HIGHEST_USER_RING) {
    fail("bad_arg", `The initial ring must be from ${LOWEST_USER_RING} to ${HIGHEST_USER_RING}.`);
  }
}

export function checkNewUser(wanted: NewUser): { person: string; project: string; keys: PublicKey[] } {
  const { name, password } = wanted;
  const [person = "", project = "", ...rest] = name.split(".");
  if (!NAME.test(person) || !NAME.test(project) || rest.length > 0) {
    fail("bad_name", `${JSON.stringify(name)} is not a user name. The form is Person.Project, each ${NAME_FORM}.`);
  }
  if (name.length > MAX_USER_NAME_LENGTH) fail("bigarg", `${name} is longer than ${MAX_USER_NAME_LENGTH} characters.`);
  checkProjectName(project);
  checkLimits(wanted);
  if (password !== undefined) checkPassword(password);
  return { person, project, keys: wanted.keys === undefined ? [] : parsePublicKeys(wanted.keys) };
}
