// Removing users and projects, in short steps. The accounts are disabled, which ends their processes; their names are
// taken off every ACL and trap; and only then is each unregistered, in one step with its home. So after a crash a name
// is either still taken, and removing it again finishes the work, or else it is free and leaves nothing to inherit.
// Administration runs one such operation at a time, and registers nobody meanwhile.
import { setTimeout as sleep } from "node:timers/promises";
import { type Branch, type Directory, type Entry, pathOf } from "../../store/hierarchy/entries.ts";
import { type Caller, findDirectory, locate } from "../../store/operations/lookup.ts";
import { type AccessName, userId } from "../../store/vocabulary/acl.ts";
import { joinPath, namesOf, USER_DIRECTORIES } from "../../store/vocabulary/pathnames.ts";
import { fail } from "../../store/vocabulary/status.ts";
import { counted } from "../../store/vocabulary/text.ts";
import { AbsenteeQueue } from "../absentee/queue.ts";
import type { AdminContext } from "./admin-context.ts";
import { emptyHome, FORMER_OWNER, keepHome, keptNameOf } from "./kept-homes.ts";
import type { Account } from "./registry.ts";
import { renameEverywhere, type Renaming } from "./rewrite-acls.ts";
import { type Named, shutOut } from "./settings.ts";

/** For a process that is hung up to save what it holds, such as an editor's text. */
const ENDING_MILLISECONDS = 10_000;
const ACCOUNTS_PER_STEP = 100;

export interface Removal extends Named {
  deleteHomes?: boolean;
}

export interface ProjectRemoval extends Removal {
  withUsers?: boolean;
}

/** The home of each account, unless damage has taken it. */
type Homes = Map<Account, Directory | undefined>;

/** Disables the accounts, and refuses to go on unless their processes end. */
async function retire(admin: AdminContext, accounts: readonly Account[], { name }: Removal): Promise<void> {
  // Only administrators can be the cause of a refusal, so they go first and together.
  const groups = [accounts.filter(({ administrator }) => administrator)];
  const others = accounts.filter(({ administrator }) => !administrator);
  while (others.length > 0) groups.push(others.splice(0, ACCOUNTS_PER_STEP));
  const endings: Promise<void>[] = [];
  for (const group of groups) {
    for (const process of shutOut(admin, group, "Your account has been removed.")) {
      endings.push(new Promise((ended) => process.onEnd(ended)));
    }
    for (const account of group) admin.registry.changeAccount(account, { disabled: true });
    await admin.letOthersRun();
  }
  await Promise.race([Promise.all(endings), sleep(ENDING_MILLISECONDS, undefined, { ref: false })]);
  const names = new Set(accounts.map(userId));
  if ([...admin.processes].some(({ user }) => names.has(userId(user)))) {
    fail("not_done", `${name} is still in use, and has not been removed. Try again.`);
  }
  const queue = new AbsenteeQueue(admin.store);
  for (const { id, owner } of queue.requests()) {
    if (names.has(owner)) queue.remove(id);
    await admin.letOthersRun();
  }
}

/** `project` is one that is going too. `topNames` are those of the directory that holds the projects. */
function renamingAfterRemoval(
  admin: AdminContext,
  homes: Homes,
  topNames: readonly string[],
  project?: string,
): Renaming {
  const accounts = [...homes.keys()];
  const names = new Set(accounts.map(userId));
  const persons = new Set(accounts.map(({ person }) => person));
  const hasNoOther = (person: string): boolean =>
    admin.registry.accountsNamed(person).every((account) => names.has(userId(account)));
  const gone = new Set([...persons].filter(hasNoOther));
  const owners = new Map<Entry | undefined, Account>(accounts.map((account) => [homes.get(account), account]));
  const ownerOf = (branch: Branch): Account | undefined =>
    owners.get(branch) ?? (branch.parent && ownerOf(branch.parent));
  return {
    concerns: (name) => persons.has(name.person) || name.project === project,
    rename(name: AccessName, branch: Branch): AccessName[] | undefined {
      const owner = persons.has(name.person) ? ownerOf(branch) : undefined;
      if (name.person === owner?.person && [owner.project, "*"].includes(name.project)) return [FORMER_OWNER];
      return gone.has(name.person) || name.project === project ? [] : undefined;
    },
    isVacated(path: string): boolean {
      const [top = "", project = "", person = ""] = namesOf(path);
      return topNames.includes(top) && names.has(userId({ person, project }));
    },
  };
}

function unregister(
  admin: AdminContext,
  supervisor: Caller,
  account: Account,
  home: Directory | undefined,
  removal: Removal,
): string {
  const { registry } = admin;
  const { person, project } = account;
  let fate = "could not be found";
  if (home && removal.deleteHomes) {
    supervisor.hierarchy.destroy(home);
    fate = "was deleted";
  } else if (home) {
    keepHome(supervisor, home, person);
    fate = `is kept as ${keptNameOf(home)}, in ${pathOf(home)}`;
  }
  const memberships = registry.persons.get(person)!.memberships.filter((one) => one.project !== project);
  if (memberships.length > 0) registry.changePerson(person, { memberships });
  else registry.persons.delete(person);
  return admin.record(`Removed ${userId(account)}. The home ${fate}.`);
}

function unregisterProject(admin: AdminContext, supervisor: Caller, name: string): string {
  const { hierarchy } = supervisor;
  const { entry } = locate(supervisor, joinPath(USER_DIRECTORIES, name), false);
  if (entry?.kind === "directory" && hierarchy.childrenOf(entry).size === 0) hierarchy.destroy(entry);
  admin.registry.projects.delete(name);
  return admin.record(`Removed the project ${name}.`);
}

async function remove(admin: AdminContext, accounts: Account[], removal: Removal, project?: string): Promise<string> {
  await retire(admin, accounts, removal);
  const homes: Homes = new Map();
  for (const account of accounts) {
    homes.set(account, await admin.findHome(account));
    admin.registry.changeAccount(account, { leaving: true });
    await admin.letOthersRun();
  }
  if (removal.deleteHomes) for (const home of homes.values()) if (home) await emptyHome(admin, home);
  const top = await admin.change((supervisor) => findDirectory(supervisor, USER_DIRECTORIES).entry);
  return renameEverywhere(admin, renamingAfterRemoval(admin, homes, top.names, project), async () => {
    const acts: string[] = [];
    for (const [account, home] of homes) {
      await admin.giveWay();
      acts.push(await admin.change((supervisor) => unregister(admin, supervisor, account, home, removal)));
    }
    if (project) acts.push(await admin.change((supervisor) => unregisterProject(admin, supervisor, project)));
    return acts.join("\n");
  });
}

export function removeUser(admin: AdminContext, removal: Removal): Promise<string> {
  return remove(admin, admin.accountsNamed(removal.name), removal);
}

export function removeProject(admin: AdminContext, removal: ProjectRemoval): Promise<string> {
  const { name } = removal;
  const members = admin.membersOf(name);
  if (members.length > 0 && !removal.withUsers) {
    fail(
      "resource_reserved",
      `The project ${name} has ${counted(members.length, "user")}. Remove them first, or ask for that too.`,
    );
  }
  return remove(admin, members, removal, name);
}
