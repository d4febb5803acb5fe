// The homes of removed users. Each stays in its project's directory as Person.N, which no user's name can be, until
// an administrator gives it to someone or deletes it.
import { type Branch, type Directory, type Entry, levelsBelow, pathOf } from "../../store/hierarchy/entries.ts";
import type { QuotaHolder } from "../../store/hierarchy/quota.ts";
import { type Caller, findDirectory } from "../../store/operations/lookup.ts";
import { changeName } from "../../store/operations/naming.ts";
import { type AccessName, userId } from "../../store/vocabulary/acl.ts";
import { USER_DIRECTORIES } from "../../store/vocabulary/pathnames.ts";
import { fail, isStatus } from "../../store/vocabulary/status.ts";
import type { AdminContext } from "./admin-context.ts";
import { renameEverywhere } from "./rewrite-acls.ts";

/** Stands for the former owner on the ACLs in a kept home. Nobody can be registered by this name. */
export const FORMER_OWNER: AccessName = { person: "-removed-", project: "*", tag: "*" };
const ENTRIES_PER_STEP = 1000;

export function keepHome(supervisor: Caller, home: Directory, person: string): void {
  const siblings = supervisor.hierarchy.childrenOf(home.parent!);
  let number = 1;
  while (siblings.named(`${person}.${number}`)) number++;
  changeName(supervisor, pathOf(home), person, `${person}.${number}`);
}

/** Leaves the home empty and closed. */
export async function emptyHome(admin: AdminContext, home: Directory): Promise<void> {
  while (await admin.change(({ hierarchy }) => hierarchy.destroyOneBelow(home))) {
    // On a full disk, deleting more is what will let a commit succeed.
    await admin.giveWay().catch((error: unknown) => {
      if (!isStatus(error, "log_vol_full")) throw error;
    });
  }
}

const isKeptHome = (entry: Entry): entry is QuotaHolder =>
  entry.kind === "directory" && entry.quota !== undefined && entry.names[0]!.includes(".");

async function* entriesOf(admin: AdminContext, directory: Directory): AsyncGenerator<Entry> {
  for (let after: number | undefined = 0; after !== undefined;) {
    const start: number = after;
    const some = await admin.change(({ hierarchy }) => hierarchy.childrenOf(directory).after(start, ENTRIES_PER_STEP));
    yield* some;
    after = some[ENTRIES_PER_STEP - 1]?.uid;
    await admin.letOthersRun();
  }
}

export async function* keptHomes(admin: AdminContext): AsyncGenerator<QuotaHolder> {
  const projects = await admin.change((supervisor) => findDirectory(supervisor, USER_DIRECTORIES).entry);
  for await (const project of entriesOf(admin, projects)) {
    if (project.kind !== "directory") continue;
    for await (const home of entriesOf(admin, project)) if (isKeptHome(home)) yield home;
  }
}

/** Person.Project.N, which unlike a pathname needs no quoting in the host's shell. */
export function keptNameOf({ names: [name = ""], parent }: Directory): string {
  return name.replace(".", `.${parent?.names[0]}.`);
}

function findKeptHome(supervisor: Caller, name: string): Directory {
  const { hierarchy } = supervisor;
  const [person, projectName = "", number] = name.split(".");
  const project = hierarchy.childrenOf(findDirectory(supervisor, USER_DIRECTORIES).entry).named(projectName);
  const home = project?.kind === "directory" && hierarchy.childrenOf(project).named(`${person}.${number}`);
  return home && isKeptHome(home) && keptNameOf(home) === name
    ? home
    : fail("id_not_found", `There is no kept home called ${name}.`);
}

/** The heir gets the access that the owner had. The owner's terms stay, so that the home can be given again. */
export async function giveHome(admin: AdminContext, { name, user }: { name: string; user: string }): Promise<string> {
  const home = await admin.change((supervisor) => findKeptHome(supervisor, name));
  const { person, project } = admin.accountsNamed(user)[0]!;
  const heir = { person, project, tag: "*" };
  const concerns = (term: AccessName): boolean => term.person === FORMER_OWNER.person;
  const rename = (term: AccessName, branch: Branch): AccessName[] | undefined =>
    concerns(term) && levelsBelow(home, branch) !== undefined ? [term, heir] : undefined;
  return renameEverywhere(admin, { concerns, rename }, () =>
    admin.change(() => admin.record(`Gave ${userId(heir)} its owner's access to ${pathOf(home)}.`)),
  );
}

export async function deleteHome(admin: AdminContext, { name }: { name: string }): Promise<string> {
  const home = await admin.change((supervisor) => findKeptHome(supervisor, name));
  await emptyHome(admin, home);
  return admin.change(({ hierarchy }) => {
    hierarchy.destroy(home);
    return admin.record(`Deleted the kept home ${pathOf(home)}.`);
  });
}
