// A salvaged volume is sound, but may have lost a project or a home. This gives every account what it needs again.
import { LISTABLE_BY_ALL, makeSkeleton } from "../../process/skeleton.ts";
import { type Directory, pathOf } from "../../store/hierarchy/entries.ts";
import { newQuota } from "../../store/hierarchy/quota.ts";
import { createDirectory } from "../../store/operations/creation.ts";
import { type Caller, findDirectory, locate } from "../../store/operations/lookup.ts";
import type { Store } from "../../store/store.ts";
import { homeDirectoryOf, joinPath, SYSTEM_CONTROL, USER_DIRECTORIES } from "../../store/vocabulary/pathnames.ts";
import { DEFAULT_QUOTA, ensureProject, homeAcl } from "./add-user.ts";
import { settle } from "./enrolment.ts";
import { keepHome, keptNameOf } from "./kept-homes.ts";
import { type Account, Registry } from "./registry.ts";

interface Restoration {
  /** A sentence each. */
  acts: string[];
  /** Whether a directory has been given a quota, whose use has yet to be counted. */
  needsRecount: boolean;
}

export async function restoreAccounts(store: Store): Promise<Restoration> {
  await makeSkeleton(store);
  // The homes of an unfinished import would otherwise be taken for those of lost accounts.
  await settle(store);
  const registry = new Registry(store);
  const result: Restoration = { acts: [], needsRecount: false };
  for (const account of registry.accounts()) {
    if (!registry.projects.get(account.project)) {
      registry.projects.set(account.project, { version: 1, createdAt: Date.now(), disabled: true });
      result.acts.push(`The project ${account.project} is registered again, and is disabled until you enable it.`);
    }
    await store.asSupervisor((supervisor) => {
      ensureProject(supervisor, registry, account.project);
      ensureHome(supervisor, account, result);
    });
  }
  for (const [project] of registry.projects.entries()) {
    await store.asSupervisor((supervisor) => {
      ensureProject(supervisor, registry, project);
      ensureListable(supervisor, joinPath(USER_DIRECTORIES, project));
      setAsideUnowned(supervisor, registry, project, result);
    });
  }
  for (const path of [USER_DIRECTORIES, SYSTEM_CONTROL]) {
    await store.asSupervisor((supervisor) => ensureListable(supervisor, path));
  }
  return result;
}

/** For a directory that everyone could list, if the salvage has rebuilt it with an empty ACL. */
function ensureListable(supervisor: Caller, path: string): void {
  const { entry } = findDirectory(supervisor, path);
  if (entry.acl.length > 0) return;
  entry.acl = LISTABLE_BY_ALL;
  supervisor.hierarchy.changed(entry);
}

function ensureHome(supervisor: Caller, { person, project }: Account, result: Restoration): void {
  const path = homeDirectoryOf({ person, project });
  const acl = homeAcl({ person, project });
  const { entry } = locate(supervisor, path, false);
  if (!entry) {
    createDirectory(supervisor, path, { acl, quota: DEFAULT_QUOTA });
    result.acts.push(`${path} is made again, empty.`);
  } else if (entry.kind === "directory" && !entry.quota) {
    Object.assign(entry, { acl, quota: newQuota(DEFAULT_QUOTA) });
    supervisor.hierarchy.changed(entry);
    result.needsRecount = true;
    result.acts.push(`${path} is given the ACL and quota of a new home.`);
  }
}

/**
 * A home whose account is lost would stand in the way of adding that user again, so it becomes a kept home. Its ACLs
 * go on naming the owner, who can use it as soon as they are added.
 */
function setAsideUnowned(supervisor: Caller, registry: Registry, project: string, result: Restoration): void {
  const children = supervisor.hierarchy.childrenOf(
    findDirectory(supervisor, joinPath(USER_DIRECTORIES, project)).entry,
  );
  const homes = children.inOrder.filter((entry): entry is Directory => entry.kind === "directory" && !!entry.quota);
  for (const home of homes) {
    const [person = ""] = home.names;
    if (person.includes(".") || registry.accountsNamed(`${person}.${project}`).length > 0) continue;
    keepHome(supervisor, home, person);
    result.acts.push(
      `The account ${person}.${project} is lost: add it again. Its home is kept as ${keptNameOf(home)}, in ${pathOf(home)}.`,
    );
  }
}
