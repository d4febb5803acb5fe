// Registering users, all of them or none. See enrolment.ts for how that is kept to short steps.
// A roster may be imported again as the class changes, so whoever is already in the project is only described anew.
import { LISTABLE_BY_ALL } from "../../process/skeleton.ts";
import { createDirectory, type SupervisorOptions } from "../../store/operations/creation.ts";
import { type Caller, locate } from "../../store/operations/lookup.ts";
import type { Store } from "../../store/store.ts";
import { type Acl, DAEMONS } from "../../store/vocabulary/acl.ts";
import { USER_RING } from "../../store/vocabulary/entry-status.ts";
import { APPEND, MODIFY, STATUS } from "../../store/vocabulary/modes.ts";
import { homeDirectoryOf, joinPath, USER_DIRECTORIES } from "../../store/vocabulary/pathnames.ts";
import { fail } from "../../store/vocabulary/status.ts";
import { counted } from "../../store/vocabulary/text.ts";
import type { AdminContext } from "./admin-context.ts";
import { changingRegistry, decide, enrolled, type Enrolment, pace, settle, stage } from "./enrolment.ts";
import { checkNewUser, type NewUser, type RosterUser } from "./new-user.ts";
import { newPassword } from "./passwords.ts";
import { type Placement, placeUsers } from "./placement.ts";
import { withKeys } from "./public-keys.ts";
import { newAdmission, Registry } from "./registry.ts";
import { ignoreVolumeFailure, saveOrUndo, withOutcome } from "./saving.ts";

/** In records: about 100 MB. */
export const DEFAULT_QUOTA = 25_000;

/** The request is parsed in one step, during which nobody else is served. */
export const MAX_IMPORTED_USERS = 2000;

const NOBODY_ADDED = "Nobody was added.";

export interface AddedUser {
  name: string;
  home: string;
  /** Given to a new person who would otherwise have no way in. It is not kept anywhere. */
  generatedPassword?: string;
}

/** Registers the project and makes its directory, as far as either is missing. */
export function ensureProject(supervisor: Caller, registry: Registry, project: string): void {
  const path = joinPath(USER_DIRECTORIES, project);
  if (!locate(supervisor, path, false).entry) createDirectory(supervisor, path, { acl: LISTABLE_BY_ALL });
  registry.addProjectIfMissing(project);
}

/** Others need no access to a home to reach what its owner shares: directories on the way are never checked. */
export function homeAcl({ person, project }: { person: string; project: string }): Acl {
  return [DAEMONS, { person, project, tag: "*" }].map((name) => ({ ...name, mode: STATUS | MODIFY | APPEND }));
}

function enrolmentOf({ name, section, fullName, rosterId, identity }: RosterUser): Enrolment {
  const [person = "", project = ""] = name.split(".");
  return { person, project, section, fullName, rosterId, identity, keys: [] };
}

function stageHome(store: Store, enrolment: Enrolment, quota = DEFAULT_QUOTA): void {
  const { supervisor } = store;
  function make(directory: string, options: SupervisorOptions, user?: Enrolment): void {
    createDirectory(supervisor, directory, options);
    stage(store, { directory, enrolment: user });
  }
  const [above, home] = [joinPath(USER_DIRECTORIES, enrolment.project), homeDirectoryOf(enrolment)];
  if (!locate(supervisor, above, false).entry) make(above, { acl: LISTABLE_BY_ALL });
  if (locate(supervisor, home, false).entry) fail("id_already_exists", `${home} already exists.`);

  make(home, { acl: homeAcl(enrolment), quota }, enrolment);
}

async function stageUsers(store: Store, users: readonly RosterUser[]): Promise<AddedUser[]> {
  const registry = new Registry(store);
  const added: AddedUser[] = [];
  const [names, persons] = [new Set<string>(), new Set<string>()];
  for (const wanted of users) {
    const { person, project, keys } = checkNewUser(wanted);
    const { name, ring = USER_RING, administrator = false, mustChangePassword } = wanted;
    if (names.has(name)) fail("id_already_exists", `${name} is given twice.`);
    if (registry.accountsNamed(name).length > 0) fail("id_already_exists", `${name} is already registered.`);
    withKeys(registry.keysOf(person), keys);
    const hasWayIn = keys.length > 0 || persons.has(person) || registry.persons.get(person) !== undefined;
    const needsPassword = wanted.password !== undefined || !hasWayIn;
    const password = needsPassword ? await newPassword(wanted.password, wanted.generatedPassword) : undefined;
    const enrolment = {
      ...enrolmentOf(wanted),
      keys: withKeys([], keys),
      credentials: password && { password: password.hash, mustChangePassword },
      membership: { project, ring, administrator, admission: newAdmission() },
    };
    await store.asSupervisor(() => stageHome(store, enrolment, wanted.quota));
    added.push({ name, home: `>udd>${project}>${person}`, generatedPassword: password?.generated });
    names.add(name);
    persons.add(person);
    await pace(store, added.length);
  }
  return added;
}

/** Stages those of whom the roster says something new, and tells whether there are any. */
async function stageMembers(store: Store, members: readonly RosterUser[]): Promise<boolean> {
  const { persons } = new Registry(store);
  let hasNews = false;
  for (const [index, member] of members.entries()) {
    const enrolment = enrolmentOf(member);
    const known = persons.get(enrolment.person);
    const isNews = JSON.stringify(enrolled(known, enrolment)) !== JSON.stringify(known);
    if (isNews) stage(store, { enrolment });
    hasNews ||= isNews;
    await pace(store, index + 1);
  }
  return hasNews;
}

/**
 * Call it within `changingRegistry`. When it resolves, no crash can lose the users. A person who is already registered
 * joins the project, gains the keys, and gets the password if one is given. `members` get only their new descriptions.
 */
export async function addUsers(
  registrar: { store: Store; authorize(): void },
  users: readonly RosterUser[],
  members: readonly RosterUser[] = [],
): Promise<AddedUser[]> {
  const { store } = registrar;
  try {
    // The decision covers all that is staged, so nothing may be left from before.
    await settle(store);
    const added = await stageUsers(store, users);
    if (!(await stageMembers(store, members)) && added.length === 0) return added;
    await saveOrUndo(store, NOBODY_ADDED, () => {
      registrar.authorize();
      return decide(store);
    });
    return added;
  } catch (error) {
    throw withOutcome(error, NOBODY_ADDED);
  } finally {
    await settle(store).catch(ignoreVolumeFailure);
  }
}

/** For the system's own use. An administrator's request goes through administration.ts, which records it. */
export async function addUser(store: Store, wanted: NewUser): Promise<AddedUser> {
  const [added] = await changingRegistry(store, () => addUsers({ store, authorize: () => undefined }, [wanted]));
  await store.sync().catch(ignoreVolumeFailure);
  return added!;
}

export interface Import {
  users: RosterUser[];
  dryRun?: boolean;
}

export interface Imported {
  /** One for each user, in their order. */
  placements: Placement[];
  /** By the user names that were asked for. If there are any, nothing was changed. */
  conflicts: [name: string, reason: string][];
  /** A user would not be placed as expected, so nothing was changed. */
  isOutdated: boolean;
  alreadyRegistered: string[];
  added: AddedUser[];
}

/** Whoever has written down the names and passwords of a dry run must get exactly those. */
function isAsExpected({ expectedName, generatedPassword }: RosterUser, { name, standing }: Placement): boolean {
  if (expectedName === undefined) return true;
  return name === expectedName && (standing === "new") === (generatedPassword !== undefined);
}

/** Call it within `changingRegistry`. */
export async function importUsers(admin: AdminContext, { users, dryRun }: Import): Promise<Imported> {
  const placements = await placeUsers(users, admin.registry.persons.entries(), () => admin.letOthersRun());
  const result: Imported = { placements, conflicts: [], isOutdated: false, alreadyRegistered: [], added: [] };
  const byStanding: Record<Placement["standing"], RosterUser[]> = { new: [], joins: [], member: [] };
  for (const [index, placement] of placements.entries()) {
    const { name, standing, conflict } = placement;
    const user = users[index]!;
    checkNewUser(user);
    if (conflict) result.conflicts.push([user.name, conflict]);
    if (standing === "member") result.alreadyRegistered.push(name);
    result.isOutdated ||= !isAsExpected(user, placement);
    byStanding[standing].push({ ...user, name, mustChangePassword: true });
    await admin.letOthersRun();
  }
  if (dryRun || result.isOutdated || result.conflicts.length > 0) return result;

  const newcomers = [...byStanding.new, ...byStanding.joins];
  if (newcomers.length > 1) {
    // A record for each user follows the commit, and a crash could come between.
    admin.record(`Began to import ${counted(newcomers.length, "user")}.`);
    await admin.audit.flush().catch(ignoreVolumeFailure);
  }
  result.added = await addUsers(admin, newcomers, byStanding.member);
  for (const { name } of result.added) {
    admin.record(`Added ${name} from a roster.`);
    await admin.letOthersRun();
  }
  return result;
}
