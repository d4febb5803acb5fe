// Removing users and projects. They are first disabled, which ends their processes; the rest is then one step, which
// also takes their names off every ACL and trap. A crash in between leaves them disabled and whole.
import { setTimeout as sleep } from "node:timers/promises";
import { pathOf } from "../../store/hierarchy/entries.ts";
import { type Caller, findDirectory } from "../../store/operations/lookup.ts";
import { type AccessName, userId } from "../../store/vocabulary/acl.ts";
import { entryNameOf, joinPath, namesOf } from "../../store/vocabulary/pathnames.ts";
import { counted } from "../../store/vocabulary/text.ts";
import { AbsenteeQueue } from "../absentee-queue.ts";
import { USER_DIRECTORIES } from "../skeleton.ts";
import { renameInTree } from "./inheritance.ts";
import { keepHome, keptNameOf } from "./kept-homes.ts";
import type { Office } from "./office.ts";
import { refuse } from "./refuse.ts";
import type { Account } from "./registry.ts";
import { homeOf, type Named, shutOut } from "./standing.ts";

/** For a process that is hung up to save what it holds, such as an editor's text. */
const ENDING_MILLISECONDS = 10_000;

export interface Removal extends Named {
  deleteHomes?: boolean;
}

export interface ProjectRemoval extends Removal {
  withUsers?: boolean;
}

async function retire(office: Office, accounts: readonly Account[]): Promise<void> {
  const processes = shutOut(office, accounts, "Your account has been removed.");
  for (const account of accounts) office.registry.changeAccount(account, { disabled: true });
  const endings = processes.map((process) => new Promise<void>((ended) => process.onEnd(ended)));
  await Promise.race([Promise.all(endings), sleep(ENDING_MILLISECONDS, undefined, { ref: false })]);
}

/** `project` is one that is going too. */
function erase(office: Office, supervisor: Caller, accounts: Account[], removal: Removal, project?: string): string[] {
  const { registry } = office;
  const { hierarchy } = supervisor;
  hierarchy.requireSubtree(hierarchy.root);
  const names = new Set(accounts.map(userId));
  if (accounts.some(({ disabled }) => !disabled) || [...office.processes].some(({ user }) => names.has(userId(user)))) {
    refuse(`${removal.name} is still in use, and has not been removed. Try again.`);
  }
  const queue = new AbsenteeQueue(office.store);
  for (const { id, owner } of queue.requests()) if (names.has(owner)) queue.remove(id);
  const acts = accounts.map((account) => {
    const home = homeOf(supervisor, account);
    if (removal.deleteHomes) hierarchy.destroy(home);
    else keepHome(supervisor, home, account);
    const memberships = registry.persons.get(account.person)!.memberships.filter((m) => m.project !== account.project);
    if (memberships.length > 0) registry.changePerson(account.person, { memberships });
    else registry.persons.delete(account.person);
    const fate = removal.deleteHomes ? "was deleted" : `is kept as ${keptNameOf(home)}, in ${pathOf(home)}`;
    return office.record(`Removed ${userId(account)}. The home ${fate}.`);
  });
  const gone = new Set(accounts.map(({ person }) => person).filter((person) => !registry.persons.get(person)));
  const isInTheirHome = (path: string): boolean => {
    const [top = "", project = "", person = ""] = namesOf(path);
    const isHome = hierarchy.childrenOf(hierarchy.root).named(top)?.names[0] === entryNameOf(USER_DIRECTORIES);
    return isHome && names.has(userId({ person, project }));
  };
  const drop = (name: AccessName): [] | undefined =>
    gone.has(name.person) || name.project === project ? [] : undefined;
  renameInTree(hierarchy, hierarchy.root, drop, isInTheirHome);
  return acts;
}

export async function removeUser(office: Office, removal: Removal): Promise<string> {
  await retire(office, office.accountsNamed(removal.name));
  return office.change((supervisor) =>
    erase(office, supervisor, office.accountsNamed(removal.name), removal).join("\n"),
  );
}

export async function removeProject(office: Office, removal: ProjectRemoval): Promise<string> {
  const { name } = removal;
  const members = office.membersOf(name);
  if (members.length > 0 && !removal.withUsers) {
    refuse(`The project ${name} has ${counted(members.length, "user")}. Remove them first, or ask for that too.`);
  }
  await retire(office, members);
  return office.change((supervisor) => {
    const acts = erase(office, supervisor, office.membersOf(name), removal, name);
    const directory = findDirectory(supervisor, joinPath(USER_DIRECTORIES, name)).entry;
    if (supervisor.hierarchy.childrenOf(directory).size === 0) supervisor.hierarchy.destroy(directory);
    office.registry.projects.delete(name);
    return [...acts, office.record(`Removed the project ${name}.`)].join("\n");
  });
}
