// A request to register a user, and all the checks on it that need no site.
import { DAEMON_PROJECT } from "../../store/vocabulary/acl.ts";
import { USER_RING } from "../../store/vocabulary/entry-status.ts";
import { StatusError } from "../../store/vocabulary/status.ts";
import { checkPassword } from "./passwords.ts";
import { parsePublicKeys, type PublicKey } from "./public-keys.ts";

export interface NewUser {
  /** Person.Project */
  name: string;
  /** The text of a .pub or authorized_keys file. */
  keys?: string;
  password?: string;
  administrator?: boolean;
  /** Of the home directory, in records. */
  quota?: number;
  ring?: number;
}

/** So that Person.Project.tag always fits the 32 characters of an access name. */
const MAX_USER_NAME_LENGTH = 30;
const NAME = /^[A-Za-z][A-Za-z0-9_-]*$/;

function refuse(reason: string): never {
  throw new StatusError(undefined, reason);
}

export function checkNewUser(wanted: NewUser): { person: string; project: string; keys: PublicKey[] } {
  const { name, password, quota = 1, ring = USER_RING } = wanted;
  const [person = "", project = "", ...rest] = name.split(".");
  if (!NAME.test(person) || !NAME.test(project) || rest.length > 0) {
    const form = "Person.Project, each a letter followed by letters, digits, _ or -";
    refuse(`${JSON.stringify(name)} is not a user name. The form is ${form}.`);
  }
  if (name.length > MAX_USER_NAME_LENGTH) refuse(`${name} is longer than ${MAX_USER_NAME_LENGTH} characters.`);
  if (project === DAEMON_PROJECT) refuse(`The project ${DAEMON_PROJECT} is reserved for the system.`);
  if (!Number.isSafeInteger(quota) || quota < 1) refuse("The quota must be a whole number of records, at least 1.");
  if (!Number.isInteger(ring) || ring < 1 || ring > 7) refuse("The initial ring must be from 1 to 7.");
  if (password !== undefined) checkPassword(password);
  return { person, project, keys: wanted.keys === undefined ? [] : parsePublicKeys(wanted.keys) };
}
