// The access decision. Every path to a branch asks here, on every reference, so a change takes effect at once.
import { type AccessName, type Acl, DAEMON_PROJECT, termFor, userId } from "../vocabulary/acl.ts";
import type { RingBrackets } from "../vocabulary/entry-status.ts";
import { type BranchKind, EXECUTE, type Mode, NULL_MODE, READ, REWA, STATUS, TRAP } from "../vocabulary/modes.ts";
import type { Branch } from "./entries.ts";

/** The supervisor's own identity. It is recognised as this very object, so no account can be mistaken for it. */
export const INITIALIZER: AccessName = Object.freeze({ person: "Initializer", project: DAEMON_PROJECT, tag: "z" });

/** Who makes a reference, and from where. */
export interface Subject {
  readonly user: AccessName;
  readonly ring: number;
  /** What the branch's trap procedure allows. Throws a Fault while the answer is not known. */
  askTrap(branch: Branch): Mode;
}

export interface Protection {
  readonly kind: BranchKind;
  readonly acl: Acl;
  readonly brackets: RingBrackets;
  /** Within a process directory, the one Person.Project that any ACL can admit. */
  readonly privateTo: string | undefined;
}

/** The mode that the ACL and the ring brackets give. */
export function grantedMode(user: AccessName, ring: number, branch: Protection): Mode {
  if (user === INITIALIZER) return branch.kind === "segment" ? REWA : REWA & ~EXECUTE;
  if (branch.privateTo !== undefined && branch.privateTo !== userId(user)) return NULL_MODE;
  const listed = termFor(branch.acl, user)?.mode ?? NULL_MODE;
  const mode = listed & allowedInRing(ring, branch);
  return mode === NULL_MODE ? NULL_MODE : mode | (listed & TRAP);
}

function allowedInRing(ring: number, { kind, brackets: [r1, r2, r3] }: Protection): Mode {
  if (kind === "directory") return ring <= r1 ? REWA : ring <= r2 ? STATUS : NULL_MODE;
  if (ring < r1) return REWA & ~EXECUTE;
  if (ring === r1) return REWA;
  if (ring <= r2) return READ | EXECUTE;
  // Between r2 and r3, execute means only that a gate may be called.
  return ring <= r3 ? EXECUTE : NULL_MODE;
}

/** Whether the subject may use all of `needed` now. A trap is asked only about what the ACL would allow. */
export function permits(subject: Subject, branch: Branch, needed: Mode): boolean {
  const granted = grantedMode(subject.user, subject.ring, branch);
  if ((granted & needed) !== needed) return false;
  return !(granted & TRAP) || (subject.askTrap(branch) & needed) === needed;
}

/** Whether the subject is entitled to know that the branch exists. */
export function hasAnyMode(subject: Subject, branch: Branch): boolean {
  return grantedMode(subject.user, subject.ring, branch) !== NULL_MODE;
}
