// ACLs and traps name users by text, so a later person or project of the same name would inherit them: access to
// others' files, and traps that would run as the newcomer. These functions rewrite a tree that is all in memory.
import type { Branch } from "../../store/hierarchy/entries.ts";
import type { Hierarchy } from "../../store/hierarchy/hierarchy.ts";
import { type AccessName, type Acl, MAX_ACL_TERMS, parseAccessName, withTerms } from "../../store/vocabulary/acl.ts";

/** Gives the names to have a term's mode in place of its own, or undefined to leave the term alone. */
type Renaming = (name: AccessName) => AccessName[] | undefined;

function renamed(acl: Acl, rename: Renaming): Acl {
  if (!acl.some(rename)) return acl;
  const kept = acl.filter((term) => !rename(term));
  const added = acl.flatMap((term) => (rename(term) ?? []).map((name) => ({ ...name, mode: term.mode })));
  // An ACL that is full gains nothing, so that a rewriting never fails halfway.
  return withTerms(kept, added.slice(0, MAX_ACL_TERMS - kept.length));
}

/**
 * A trap never changes hands. It is deleted, and a mode with `t` and no trap allows nothing. So is a trap whose
 * procedure `isVacated`, since whoever next has that pathname would choose what runs as the trap's setter.
 */
export function renameInTree(
  hierarchy: Hierarchy,
  branch: Branch,
  rename: Renaming,
  isVacated?: (path: string) => boolean,
): void {
  const rewrite = (acl: Acl): Acl => {
    const result = renamed(acl, rename);
    if (result !== acl) hierarchy.changed(branch);
    return result;
  };
  const { trap } = branch;
  const losesTrap = trap && (rename(parseAccessName(trap.setter)) || isVacated?.(trap.procedure));
  if (losesTrap) hierarchy.changed(branch);
  const initial = branch.kind === "directory" && {
    initialAcls: Object.fromEntries(Object.entries(branch.initialAcls).map(([key, acl]) => [key, rewrite(acl)])),
  };
  const change = { acl: rewrite(branch.acl), trap: losesTrap ? undefined : trap, ...initial };
  hierarchy.reweigh(branch, change, true);
  Object.assign(branch, change);
  if (branch.kind === "segment") return;
  for (const child of hierarchy.childrenOf(branch).inOrder) {
    if (child.kind !== "link") renameInTree(hierarchy, child, rename, isVacated);
  }
}
