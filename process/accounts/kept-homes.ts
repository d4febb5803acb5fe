// The homes of removed users. Each stays in its project's directory as Person.N, which no user's name can be, until
// an administrator gives it to someone or deletes it.
import { type Directory, pathOf } from "../../store/hierarchy/entries.ts";
import type { QuotaHolder } from "../../store/hierarchy/quota.ts";
import { type Caller, findDirectory } from "../../store/operations/lookup.ts";
import { changeName } from "../../store/operations/naming.ts";
import { type AccessName, userId } from "../../store/vocabulary/acl.ts";
import { USER_DIRECTORIES } from "../skeleton.ts";
import { renameInTree } from "./inheritance.ts";
import type { Office } from "./office.ts";
import { refuse } from "./refuse.ts";
import type { Account } from "./registry.ts";

/** Stands for the former owner on the ACLs in a kept home. Nobody can be registered by this name. */
const FORMER_OWNER: AccessName = { person: "-removed-", project: "*", tag: "*" };

/** The home must be all in memory. */
export function keepHome(supervisor: Caller, home: Directory, { person, project }: Account): void {
  const { hierarchy } = supervisor;
  const siblings = hierarchy.childrenOf(home.parent!);
  let number = 1;
  while (siblings.named(`${person}.${number}`)) number++;
  changeName(supervisor, pathOf(home), person, `${person}.${number}`);
  const isOwner = (name: AccessName): boolean => name.person === person && [project, "*"].includes(name.project);
  renameInTree(hierarchy, home, (name) => (isOwner(name) ? [FORMER_OWNER] : undefined));
}

export function keptHomes(supervisor: Caller): QuotaHolder[] {
  const below = (directory: Directory): Directory[] =>
    supervisor.hierarchy.childrenOf(directory).inOrder.filter((entry) => entry.kind === "directory");
  const homes = below(findDirectory(supervisor, USER_DIRECTORIES).entry).flatMap(below);
  return homes.filter(({ names: [name] }) => name?.includes(".")) as QuotaHolder[];
}

/** Person.Project.N, which unlike a pathname needs no quoting in the host's shell. */
export function keptNameOf({ names: [name = ""], parent }: Directory): string {
  return name.replace(".", `.${parent?.names[0]}.`);
}

function findKeptHome(supervisor: Caller, name: string): Directory {
  const home = keptHomes(supervisor).find((each) => keptNameOf(each) === name);
  if (!home) refuse(`There is no kept home called ${name}.`);
  supervisor.hierarchy.requireSubtree(home);
  return home;
}

/** The heir gets the access that the owner had. The owner's terms stay, so that the home can be given again. */
export function giveHome(office: Office, { name, user }: { name: string; user: string }): Promise<string> {
  return office.change((supervisor) => {
    const home = findKeptHome(supervisor, name);
    const { person, project } = office.accountsNamed(user)[0]!;
    const heir = { person, project, tag: "*" };
    renameInTree(supervisor.hierarchy, home, (term) =>
      term.person === FORMER_OWNER.person ? [term, heir] : undefined,
    );
    return office.record(`Gave ${userId(heir)} its owner's access to ${pathOf(home)}.`);
  });
}

export function deleteHome(office: Office, { name }: { name: string }): Promise<string> {
  return office.change((supervisor) => {
    const home = findKeptHome(supervisor, name);
    const path = pathOf(home);
    supervisor.hierarchy.destroy(home);
    return office.record(`Deleted the kept home ${path}.`);
  });
}
