// Registering a user. The records, the project's directory and the home are made in one step, and commit together.
import { createDirectory } from "../../store/operations/creation.ts";
import { type Caller, locate } from "../../store/operations/lookup.ts";
import type { Store } from "../../store/store.ts";
import { DAEMONS } from "../../store/vocabulary/acl.ts";
import { USER_RING } from "../../store/vocabulary/entry-status.ts";
import { APPEND, MODIFY, STATUS } from "../../store/vocabulary/modes.ts";
import { directoryOf } from "../../store/vocabulary/pathnames.ts";
import { StatusError } from "../../store/vocabulary/status.ts";
import { homeDirectoryOf, LISTABLE_BY_ALL } from "../skeleton.ts";
import { checkNewUser, type NewUser } from "./new-user.ts";
import { generatePassword, hashPassword } from "./passwords.ts";
import { Registry } from "./registry.ts";

/** In records: about 100 MB. */
const DEFAULT_QUOTA = 25_000;
const SMA = STATUS | MODIFY | APPEND;

export interface AddedUser {
  home: string;
  /** Given to a new person who would otherwise have no way in. It is not kept anywhere. */
  generatedPassword?: string;
}

/** Others need no access to a home to reach what its owner shares: directories on the way are never checked. */
function makeHome(supervisor: Caller, user: { person: string; project: string }, quota: number): void {
  const home = homeDirectoryOf(user);
  const project = directoryOf(home);
  if (!locate(supervisor, project, false).entry) createDirectory(supervisor, project, { acl: LISTABLE_BY_ALL });
  const acl = [DAEMONS, { ...user, tag: "*" }].map((name) => ({ ...name, mode: SMA }));
  createDirectory(supervisor, home, { acl, quota });
}

/** A person who is already registered joins the project, gains the keys, and gets the password if one is given. */
export async function addUser(store: Store, wanted: NewUser): Promise<AddedUser> {
  const { person, project, keys } = checkNewUser(wanted);
  const { quota = DEFAULT_QUOTA, ring = USER_RING, administrator = false } = wanted;
  const registry = new Registry(store);
  const hasWayIn = wanted.password !== undefined || keys.length > 0 || registry.persons.get(person) !== undefined;
  const generatedPassword = hasWayIn ? undefined : generatePassword();
  const password = wanted.password ?? generatedPassword;
  const hash = password === undefined ? undefined : await hashPassword(password);

  await store.asSupervisor((supervisor) => {
    if (registry.account(wanted.name)) throw new StatusError(undefined, `${wanted.name} is already registered.`);
    makeHome(supervisor, { person, project }, quota);
    if (!registry.projects.get(project)) registry.projects.set(project, { version: 1, createdAt: Date.now() });
    const known = registry.persons.get(person);
    registry.persons.set(person, {
      ...known,
      version: 1,
      password: hash ?? known?.password,
      keys: [...new Map([...registry.keysOf(person), ...keys].map((key) => [key.blob, key])).values()],
      memberships: [...(known?.memberships ?? []), { project, ring, administrator }],
    });
  });
  await store.sync();
  return { home: `>udd>${project}>${person}`, generatedPassword };
}
