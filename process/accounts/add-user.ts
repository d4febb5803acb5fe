// Registering users. The records, the projects' directories and the homes are made in one step, and commit together.
import { createDirectory } from "../../store/operations/creation.ts";
import { type Caller, locate } from "../../store/operations/lookup.ts";
import type { Store } from "../../store/store.ts";
import { DAEMONS } from "../../store/vocabulary/acl.ts";
import { USER_RING } from "../../store/vocabulary/entry-status.ts";
import { APPEND, MODIFY, STATUS } from "../../store/vocabulary/modes.ts";
import { joinPath } from "../../store/vocabulary/pathnames.ts";
import { homeDirectoryOf, LISTABLE_BY_ALL, USER_DIRECTORIES } from "../skeleton.ts";
import { checkNewUser, type NewUser } from "./new-user.ts";
import { newPassword, type PasswordHash } from "./passwords.ts";
import { type PublicKey, withKeys } from "./public-keys.ts";
import { refuse } from "./refuse.ts";
import { newAdmission, Registry } from "./registry.ts";

/** In records: about 100 MB. */
const DEFAULT_QUOTA = 25_000;
const SMA = STATUS | MODIFY | APPEND;

export interface AddedUser {
  name: string;
  home: string;
  /** Given to a new person who would otherwise have no way in. It is not kept anywhere. */
  generatedPassword?: string;
}

interface Applicant {
  wanted: NewUser;
  person: string;
  project: string;
  keys: readonly PublicKey[];
  password?: { hash: PasswordHash; generated?: string };
}

/** Runs a restartable step as the supervisor. */
type Change = (step: (supervisor: Caller) => void) => Promise<void>;

/** Registers the project and makes its directory, as far as either is missing. */
export function ensureProject(supervisor: Caller, registry: Registry, project: string): void {
  const path = joinPath(USER_DIRECTORIES, project);
  if (!locate(supervisor, path, false).entry) createDirectory(supervisor, path, { acl: LISTABLE_BY_ALL });
  if (!registry.projects.get(project)) registry.projects.set(project, { version: 1, createdAt: Date.now() });
}

/** Takes every fault and finds every obstacle, so that `enrol` cannot stop halfway through a class. */
function checkVacancy(supervisor: Caller, registry: Registry, applicant: Applicant): void {
  const { wanted, person, project, keys, password } = applicant;
  if (registry.accountsNamed(wanted.name).length > 0) refuse(`${wanted.name} is already registered.`);
  if (password?.generated && registry.persons.get(person)) refuse(`${person} was registered meanwhile. Try again.`);
  withKeys(registry.keysOf(person), keys);
  const home = homeDirectoryOf(applicant);
  const hasDirectory = locate(supervisor, joinPath(USER_DIRECTORIES, project), false).entry !== undefined;
  if (hasDirectory && locate(supervisor, home, false).entry) refuse(`${home} already exists.`);
}

function enrol(supervisor: Caller, registry: Registry, applicant: Applicant): void {
  const { wanted, person, project, keys, password } = applicant;
  const { quota = DEFAULT_QUOTA, ring = USER_RING, administrator = false } = wanted;
  ensureProject(supervisor, registry, project);
  // Others need no access to a home to reach what its owner shares: directories on the way are never checked.
  const acl = [DAEMONS, { person, project, tag: "*" }].map((name) => ({ ...name, mode: SMA }));
  createDirectory(supervisor, homeDirectoryOf(applicant), { acl, quota });
  const known = registry.persons.get(person);
  registry.persons.set(person, {
    ...known,
    ...(password && { password: password.hash, mustChangePassword: wanted.mustChangePassword }),
    version: 1,
    keys: withKeys(known?.keys ?? [], keys),
    memberships: [...(known?.memberships ?? []), { project, ring, administrator, admission: newAdmission() }],
    fullName: wanted.fullName ?? known?.fullName,
    rosterId: known?.rosterId ?? wanted.rosterId,
  });
}

/**
 * Adds all of the users or none. A person who is already registered joins the project, gains the keys, and gets the
 * password if one is given. The caller must sync.
 */
export async function addUsers(registry: Registry, users: readonly NewUser[], change: Change): Promise<AddedUser[]> {
  const applicants: Applicant[] = [];
  const [names, persons] = [new Set<string>(), new Set<string>()];
  for (const wanted of users) {
    const { person, project, keys } = checkNewUser(wanted);
    if (names.has(wanted.name)) refuse(`${wanted.name} is given twice.`);
    const hasWayIn = keys.length > 0 || persons.has(person) || registry.persons.get(person) !== undefined;
    const password = wanted.password === undefined && hasWayIn ? undefined : await newPassword(wanted.password);
    applicants.push({ wanted, person, project, keys, password });
    names.add(wanted.name);
    persons.add(person);
  }
  await change((supervisor) => {
    for (const applicant of applicants) checkVacancy(supervisor, registry, applicant);
    for (const applicant of applicants) enrol(supervisor, registry, applicant);
  });
  return applicants.map(({ wanted: { name }, person, project, password }) => ({
    name,
    home: `>udd>${project}>${person}`,
    generatedPassword: password?.generated,
  }));
}

/** For the system's own use. An administrator's request goes through administration.ts, which records it. */
export async function addUser(store: Store, wanted: NewUser): Promise<AddedUser> {
  const [added] = await addUsers(new Registry(store), [wanted], (step) => store.asSupervisor(step));
  await store.sync();
  return added!;
}
