// Registering many users as one act, without a long step or a large commit.
// Each user is first staged: the home is made, and what will go into the registry is noted in a table. One small record
// then decides the matter. If it reaches the disk, the notes are carried into the registry, and otherwise the homes are
// deleted. Either is done by `settle`, which after a crash goes on from where it was.
import { setImmediate as nextTurn } from "node:timers/promises";
import { type Caller, locate } from "../../store/operations/lookup.ts";
import type { SiteTable } from "../../store/site-table.ts";
import type { Store } from "../../store/store.ts";
import { isStatus } from "../../store/vocabulary/status.ts";
import { type Described, identityOf, withLaterIdentity } from "./identity.ts";
import type { PublicKey } from "./public-keys.ts";
import { type Membership, type Person, Registry, type Undo } from "./registry.ts";
import { ignoreVolumeFailure, inTurn } from "./saving.ts";

/** What is to be added to a person's record, as that is at the time. */
export interface Enrolment extends Described {
  readonly person: string;
  readonly project: string;
  readonly section?: string;
  /** Undefined for one who is in the project already, and is only described anew. */
  readonly membership?: Membership;
  readonly credentials?: Pick<Person, "password" | "mustChangePassword">;
  readonly keys: readonly PublicKey[];
}

interface Staged {
  readonly version: 1;
  /** One that has been made for a user, and is deleted unless the users are registered. */
  readonly directory?: string;
  readonly enrolment?: Enrolment;
}

/** The key of the record that decides. The others are numbered in the order of their staging. */
const DECIDED = "decided";
const RECORDS_PER_TURN = 16;
const RECORDS_PER_COMMIT = 128;

const tableOf = (store: Store): SiteTable<Staged> => store.table("staged_users");

export function enrolled(known: Person | undefined, enrolment: Enrolment): Person {
  const { project, section, membership, credentials, identity } = enrolment;
  const { memberships = [], keys = [] } = known ?? {};
  const inSection = (one: Membership): Membership => (section && one.project === project ? { ...one, section } : one);
  return {
    version: 1,
    ...known,
    ...credentials,
    keys: [...keys, ...enrolment.keys.filter(({ blob }) => keys.every((key) => key.blob !== blob))],
    memberships: (membership ? [...memberships, membership] : memberships).map(inSection),
    fullName: enrolment.fullName ?? known?.fullName,
    rosterId: known?.rosterId ?? enrolment.rosterId,
    identity: identity ? withLaterIdentity(identityOf(known ?? {}), identity) : known?.identity,
  };
}

/** A directory is staged in the step that makes it. */
export function stage(store: Store, staged: Omit<Staged, "version">): void {
  const table = tableOf(store);
  table.set(`${table.size}`, { version: 1, ...staged });
}

export function decide(store: Store): Undo {
  tableOf(store).set(DECIDED, { version: 1 });
  return () => tableOf(store).delete(DECIDED);
}

/** Await it after each record, with their count so far. It throws if a commit that it waits for fails. */
export async function pace(store: Store, count: number): Promise<void> {
  if (count % RECORDS_PER_COMMIT === 0) await store.sync();
  else if (count % RECORDS_PER_TURN === 0) await nextTurn();
}

function register(registry: Registry, enrolment: Enrolment): void {
  const { person, project, membership } = enrolment;
  const known = registry.persons.get(person);
  registry.addProjectIfMissing(project);
  if (known || membership) registry.persons.set(person, enrolled(known, enrolment));
}

function deleteIfEmpty(supervisor: Caller, path: string): void {
  const { hierarchy } = supervisor;
  try {
    const { entry } = locate(supervisor, path, false);
    if (entry?.kind === "directory" && hierarchy.childrenOf(entry).size === 0) hierarchy.destroy(entry);
  } catch (error) {
    // A directory that damage has taken is no reason to refuse every later user.
    if (!isStatus(error) || isStatus(error, "log_vol_full", "device_parity")) throw error;
  }
}

/** Empties the table. Only deleting can fail, and then the rest stays staged. */
export async function settle(store: Store): Promise<void> {
  const [table, registry] = [tableOf(store), new Registry(store)];
  const isDecided = table.get(DECIDED) !== undefined;
  const records = table.entries().filter(([key]) => key !== DECIDED);
  records.sort(([one], [other]) => (Number(one) - Number(other)) * (isDecided ? 1 : -1));
  for (const [index, [key, { directory, enrolment }]] of records.entries()) {
    await store.asSupervisor((supervisor) => {
      if (isDecided && enrolment) register(registry, enrolment);
      if (!isDecided && directory) deleteIfEmpty(supervisor, directory);
      table.delete(key);
    });
    await pace(store, index + 1).catch(ignoreVolumeFailure);
  }
  table.delete(DECIDED);
}

/** Work that adds or removes users or projects runs here, one piece at a time. */
export function changingRegistry<T>(store: Store, work: () => Promise<T>): Promise<T> {
  return inTurn(store, "registry", async () => {
    await settle(store).catch(ignoreVolumeFailure);
    return work();
  });
}
