// ACLs and traps name users by text, so a later person or project of the same name would inherit them: access to
// others' files, and traps that would run as the newcomer. This rewrites them throughout the site, while it is in use.
import type { Branch, Entry } from "../../store/hierarchy/entries.ts";
import type { Hierarchy } from "../../store/hierarchy/hierarchy.ts";
import { type AccessName, type Acl, MAX_ACL_TERMS, parseAccessName, withTerms } from "../../store/vocabulary/acl.ts";
import type { AdminContext } from "./admin-context.ts";

export interface Renaming {
  /** Whether `rename` could want this name on any branch. */
  concerns: (name: AccessName) => boolean;
  /** Gives the names to have a term's mode in place of its own, or undefined to leave the term alone. */
  rename: (name: AccessName, branch: Branch) => AccessName[] | undefined;
  /** Whether whoever next has this pathname would be someone else, and so choose what runs as a trap's setter. */
  isVacated?: (path: string) => boolean;
}

function renamed(acl: Acl, rename: (name: AccessName) => AccessName[] | undefined): Acl {
  if (!acl.some(rename)) return acl;
  const kept = acl.filter((term) => !rename(term));
  const added = acl.flatMap((term) => (rename(term) ?? []).map((name) => ({ ...name, mode: term.mode })));
  // An ACL that is full gains nothing, so that a rewriting never fails halfway.
  return withTerms(kept, added.slice(0, MAX_ACL_TERMS - kept.length));
}

function isConcerned(entry: Entry, { concerns, isVacated }: Renaming): boolean {
  if (entry.kind === "link") return false;
  const { acl, trap } = entry;
  if (trap && (concerns(parseAccessName(trap.setter)) || isVacated?.(trap.procedure))) return true;
  const initialAcls = entry.kind === "directory" ? Object.values(entry.initialAcls) : [];
  return [acl, ...initialAcls].some((terms) => terms.some(concerns));
}

/** A trap never changes hands. It is deleted, and a mode with `t` and no trap allows nothing. */
function renameOn(hierarchy: Hierarchy, branch: Branch, renaming: Renaming): void {
  const rename = (name: AccessName): AccessName[] | undefined => renaming.rename(name, branch);
  const { trap } = branch;
  const losesTrap = trap && (rename(parseAccessName(trap.setter)) || renaming.isVacated?.(trap.procedure));
  let isChanged = Boolean(losesTrap);
  const rewrite = (acl: Acl): Acl => {
    const result = renamed(acl, rename);
    isChanged ||= result !== acl;
    return result;
  };
  const initial = branch.kind === "directory" && {
    initialAcls: Object.fromEntries(Object.entries(branch.initialAcls).map(([key, acl]) => [key, rewrite(acl)])),
  };
  const change = { acl: rewrite(branch.acl), trap: losesTrap ? undefined : trap, ...initial };
  if (!isChanged) return;
  hierarchy.reweigh(branch, change, true);
  hierarchy.changed(Object.assign(branch, change));
}

/**
 * Rewrites every branch of the site, and then runs `finish`. Until that ends, a branch that anyone changes is rewritten
 * again as soon as their operation is over, so a name cannot survive by being copied. It may safely be done twice.
 */
export async function renameEverywhere<T>(
  admin: AdminContext,
  renaming: Renaming,
  finish: () => Promise<T>,
): Promise<T> {
  const { hierarchy } = admin.store;
  const test = (entry: Entry): boolean => isConcerned(entry, renaming);
  let isRewriting = false;
  const rewrite = (entry: Entry): void => {
    if (entry.kind === "link" || entry.deleted) return;
    isRewriting = true;
    renameOn(hierarchy, entry, renaming);
    isRewriting = false;
  };
  const watcher = (entry: Entry): void => {
    if (!isRewriting && test(entry)) queueMicrotask(() => rewrite(entry));
  };
  hierarchy.watchers.add(watcher);
  try {
    for await (const entry of hierarchy.search(test)) {
      rewrite(entry);
      await admin.giveWay();
    }
    return await finish();
  } finally {
    hierarchy.watchers.delete(watcher);
  }
}
