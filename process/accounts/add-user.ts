// Registering users, all of them or none. Their passwords are hashed and their homes are staged in short steps. One
// last step then writes all of their records, and is taken back if it does not reach the disk.
import { createDirectory } from "../../store/operations/creation.ts";
import { type Caller, locate } from "../../store/operations/lookup.ts";
import type { Store } from "../../store/store.ts";
import { DAEMONS } from "../../store/vocabulary/acl.ts";
import { USER_RING } from "../../store/vocabulary/entry-status.ts";
import { APPEND, MODIFY, STATUS } from "../../store/vocabulary/modes.ts";
import { joinPath } from "../../store/vocabulary/pathnames.ts";
import { homeDirectoryOf, LISTABLE_BY_ALL, USER_DIRECTORIES } from "../skeleton.ts";
import { identityOf, withLaterIdentity } from "./identity.ts";
import { checkNewUser, type NewUser, type RosterUser } from "./new-user.ts";
import type { Office } from "./office.ts";
import { newPassword, type PasswordHash } from "./passwords.ts";
import { type PublicKey, withKeys } from "./public-keys.ts";
import { refuse } from "./refuse.ts";
import { type Membership, newAdmission, type Person, Registry, type Undo } from "./registry.ts";
import { ignoreVolumeFailure, saveOrUndo, withOutcome } from "./saving.ts";
import { changingNames, discardStaged, keepStaged, stageDirectory } from "./staged-homes.ts";

/** In records: about 100 MB. */
export const DEFAULT_QUOTA = 25_000;
const SMA = STATUS | MODIFY | APPEND;
const NOBODY_ADDED = "Nobody was added.";

export interface AddedUser {
  name: string;
  home: string;
  /** Given to a new person who would otherwise have no way in. It is not kept anywhere. */
  generatedPassword?: string;
}

interface Applicant {
  wanted: RosterUser;
  person: string;
  project: string;
  keys: readonly PublicKey[];
  password?: { hash: PasswordHash; generated?: string };
  /** Undefined for one who is in the project already, and is only described anew. */
  membership?: Membership;
}

type Registrar = Pick<Office, "store" | "registry" | "authorize" | "giveWay">;

/** Registers the project and makes its directory, as far as either is missing. */
export function ensureProject(supervisor: Caller, registry: Registry, project: string): void {
  const path = joinPath(USER_DIRECTORIES, project);
  if (!locate(supervisor, path, false).entry) createDirectory(supervisor, path, { acl: LISTABLE_BY_ALL });
  if (!registry.projects.get(project)) registry.projects.set(project, { version: 1, createdAt: Date.now() });
}

async function prepare(registrar: Registrar, users: readonly RosterUser[]): Promise<Applicant[]> {
  const { registry } = registrar;
  const applicants: Applicant[] = [];
  const [names, persons] = [new Set<string>(), new Set<string>()];
  for (const wanted of users) {
    const { person, project, keys } = checkNewUser(wanted);
    const { name, ring = USER_RING, administrator = false, section } = wanted;
    if (names.has(name)) refuse(`${name} is given twice.`);
    if (registry.accountsNamed(name).length > 0) refuse(`${name} is already registered.`);
    const hasWayIn = keys.length > 0 || persons.has(person) || registry.persons.get(person) !== undefined;
    const needsPassword = wanted.password !== undefined || !hasWayIn;
    const password = needsPassword ? await newPassword(wanted.password, wanted.generatedPassword) : undefined;
    const membership = { project, ring, administrator, admission: newAdmission(), section };
    applicants.push({ wanted, person, project, keys, password, membership });
    names.add(name);
    persons.add(person);
    await registrar.giveWay();
  }
  return applicants;
}

function stageHome(store: Store, applicant: Applicant): void {
  const { wanted, person, project } = applicant;
  const [directory, home] = [joinPath(USER_DIRECTORIES, project), homeDirectoryOf(applicant)];
  if (!locate(store.supervisor, directory, false).entry) stageDirectory(store, directory, { acl: LISTABLE_BY_ALL });
  if (locate(store.supervisor, home, false).entry) refuse(`${home} already exists.`);
  // Others need no access to a home to reach what its owner shares: directories on the way are never checked.
  const acl = [DAEMONS, { person, project, tag: "*" }].map((name) => ({ ...name, mode: SMA }));
  stageDirectory(store, home, { acl, quota: wanted.quota ?? DEFAULT_QUOTA });
}

function recordOf(known: Person | undefined, { wanted, project, keys, password, membership }: Applicant): Person {
  const { memberships = [], identity } = known ?? {};
  const inSection = (one: Membership): Membership =>
    one.project === project ? { ...one, section: wanted.section ?? one.section } : one;
  return {
    ...known,
    version: 1,
    password: password?.hash ?? known?.password,
    mustChangePassword: password ? wanted.mustChangePassword : known?.mustChangePassword,
    keys: keys.length > 0 ? withKeys(known?.keys ?? [], keys) : (known?.keys ?? []),
    memberships: membership ? [...memberships, membership] : memberships.map(inSection),
    fullName: wanted.fullName ?? known?.fullName,
    rosterId: known?.rosterId ?? wanted.rosterId,
    identity: wanted.identity ? withLaterIdentity(identityOf(known ?? {}), wanted.identity) : identity,
  };
}

function enrol({ store, registry }: Registrar, applicants: readonly Applicant[]): Undo {
  const records = new Map<string, Person>();
  const newProjects = new Set<string>();
  for (const applicant of applicants) {
    const { person, project } = applicant;
    records.set(person, recordOf(records.get(person) ?? registry.persons.get(person), applicant));
    if (!registry.projects.get(project)) newProjects.add(project);
  }
  const undoings = [registry.setPersons(records), keepStaged(store)];
  for (const project of newProjects) {
    registry.projects.set(project, { version: 1, createdAt: Date.now() });
    undoings.push(() => registry.projects.delete(project));
  }
  return () => undoings.forEach((undo) => undo());
}

/** Those of a project's `members` of whom the roster says something new. */
async function withNews(registrar: Registrar, members: readonly RosterUser[]): Promise<Applicant[]> {
  const applicants: Applicant[] = [];
  for (const wanted of members) {
    const [person = "", project = ""] = wanted.name.split(".");
    const [known, applicant] = [registrar.registry.persons.get(person), { wanted, person, project, keys: [] }];
    if (JSON.stringify(recordOf(known, applicant)) !== JSON.stringify(known)) applicants.push(applicant);
    await registrar.giveWay();
  }
  return applicants;
}

/**
 * Call it within `changingNames`. It resolves when the users are on disk. A person who is already registered joins the
 * project, gains the keys, and gets the password if one is given. `members` get only their new descriptions.
 */
export async function addUsers(
  registrar: Registrar,
  users: readonly RosterUser[],
  members: readonly RosterUser[] = [],
): Promise<AddedUser[]> {
  const { store } = registrar;
  try {
    // Whatever is staged at the end is kept, so nothing may be left from before.
    await discardStaged(store);
    const applicants = await prepare(registrar, users);
    const changing = [...applicants, ...(await withNews(registrar, members))];
    if (changing.length === 0) return [];
    for (const applicant of applicants) {
      await store.asSupervisor(() => stageHome(store, applicant));
      await registrar.giveWay();
    }
    await saveOrUndo(store, NOBODY_ADDED, () => {
      registrar.authorize();
      return enrol(registrar, changing);
    });
    return applicants.map(({ wanted: { name }, person, project, password }) => ({
      name,
      home: `>udd>${project}>${person}`,
      generatedPassword: password?.generated,
    }));
  } catch (error) {
    await discardStaged(store).catch(ignoreVolumeFailure);
    throw withOutcome(error, NOBODY_ADDED);
  }
}

/** For the system's own use. An administrator's request goes through administration.ts, which records it. */
export async function addUser(store: Store, wanted: NewUser): Promise<AddedUser> {
  const registrar = { store, registry: new Registry(store), authorize: () => undefined, giveWay: async () => {} };
  const [added] = await changingNames(store, () => addUsers(registrar, [wanted]));
  return added!;
}
