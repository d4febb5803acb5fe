// Reading and changing what protects a branch: its ACL, ring brackets and trap, and a directory's initial ACLs.
import { grantedMode } from "../hierarchy/access.ts";
import {
  type AccessName,
  type Acl,
  DAEMON_PROJECT,
  formatAccessName,
  sameAccessName,
  withTerms,
} from "../vocabulary/acl.ts";
import { type RingBrackets, RINGS } from "../vocabulary/entry-status.ts";
import { type BranchKind, type Mode, MODIFY, normalMode, STATUS } from "../vocabulary/modes.ts";
import { StatusError } from "../vocabulary/status.ts";
import {
  type Caller,
  findBranch,
  findDirectory,
  requireControl,
  requireOnDirectory,
  requireOnEntry,
} from "./lookup.ts";

/** Applied in this order, all at once. */
export interface AclChange {
  clear?: boolean;
  remove?: readonly AccessName[];
  set?: Acl;
}

/** Rings up to this one belong to the system, whose gates are open to every project. */
const LAST_SYSTEM_RING = 1;

export function checkBrackets(caller: Caller, [r1, r2, r3]: RingBrackets, kind: BranchKind): RingBrackets {
  const brackets = [r1, r2, kind === "segment" ? r3 : r2] as const;
  if (r1 > r2 || r2 > brackets[2] || brackets[2] >= RINGS) throw new StatusError("invalid_ring_brackets");
  if (r1 < caller.ring) throw new StatusError("bad_ring_brackets");
  return brackets;
}

/** A gate runs inside its caller's process in a lower ring, so its maker may offer it only to their own project. */
export function checkGateAcl(caller: Caller, [, r2, r3]: RingBrackets, acl: Acl): void {
  if (r2 === r3 || caller.ring <= LAST_SYSTEM_RING) return;
  if (acl.some(({ project }) => project !== caller.user.project && project !== DAEMON_PROJECT)) {
    throw new StatusError("invalid_project_for_gate");
  }
}

function changedAcl(acl: Acl, { clear, remove = [], set = [] }: AclChange, kind: BranchKind): Acl {
  const kept = clear ? [] : acl.filter((term) => !remove.some((name) => sameAccessName(name, term)));
  return withTerms(
    kept,
    set.map((term) => ({ ...term, mode: normalMode(term.mode, kind) })),
  );
}

export function listAcl(caller: Caller, path: string): Acl {
  const found = findBranch(caller, path);
  requireOnDirectory(caller, found, STATUS);
  return found.entry.acl;
}

export function changeAcl(caller: Caller, path: string, change: AclChange): void {
  const found = findBranch(caller, path);
  requireControl(caller, found);
  const acl = changedAcl(found.entry.acl, change, found.entry.kind);
  checkGateAcl(caller, found.entry.brackets, change.set ?? []);
  caller.hierarchy.reweigh(found.entry, { acl });
  found.entry.acl = acl;
  caller.hierarchy.attributesChanged(found.entry);
}

export function initialAclKey(kind: BranchKind, ring: number): string {
  return `${kind} ${ring}`;
}

export function listInitialAcl(caller: Caller, path: string, kind: BranchKind, ring = caller.ring): Acl {
  const found = findDirectory(caller, path);
  requireOnEntry(caller, found, STATUS);
  return found.entry.initialAcls[initialAclKey(kind, ring)] ?? [];
}

export function changeInitialAcl(
  caller: Caller,
  path: string,
  kind: BranchKind,
  change: AclChange,
  ring = caller.ring,
): void {
  const found = findDirectory(caller, path);
  requireOnEntry(caller, found, MODIFY);
  if (ring < caller.ring) throw new StatusError("bad_ring_brackets");
  const key = initialAclKey(kind, ring);
  const initialAcls = {
    ...found.entry.initialAcls,
    [key]: changedAcl(found.entry.initialAcls[key] ?? [], change, kind),
  };
  caller.hierarchy.reweigh(found.entry, { initialAcls });
  found.entry.initialAcls = initialAcls;
  caller.hierarchy.contentsChanged(found.entry);
}

export function setRingBrackets(caller: Caller, path: string, wanted: RingBrackets): void {
  const found = findBranch(caller, path);
  requireControl(caller, found);
  const brackets = checkBrackets(caller, wanted, found.entry.kind);
  checkGateAcl(caller, brackets, found.entry.acl);
  caller.hierarchy.requireRoomToChange(found.entry);
  found.entry.brackets = brackets;
  caller.hierarchy.attributesChanged(found.entry);
}

/** Names the branch's trap procedure, which will run as the caller; undefined removes it. */
export function setTrap(caller: Caller, path: string, procedure?: string, args: readonly string[] = []): void {
  const found = findBranch(caller, path);
  requireControl(caller, found);
  const trap =
    procedure === undefined ? undefined : { procedure, args, setter: formatAccessName(caller.user), ring: caller.ring };
  caller.hierarchy.reweigh(found.entry, { trap });
  found.entry.trap = trap;
  caller.hierarchy.attributesChanged(found.entry);
}

/** The mode that a user would have from a ring. Asking about someone else reveals the ACL, and needs that right. */
export function effectiveMode(caller: Caller, path: string, user?: AccessName, ring = caller.ring): Mode {
  const found = findBranch(caller, path);
  const own = grantedMode(caller.user, caller.ring, found.entry);
  if (user || !own) requireOnDirectory(caller, found, STATUS);
  return grantedMode(user ?? caller.user, ring, found.entry);
}
