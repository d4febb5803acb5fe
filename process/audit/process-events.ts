// What a process does that the audit log records: being refused, and changing who may do what.
import { type Branch, pathOf } from "../../store/hierarchy/entries.ts";
import { locate } from "../../store/operations/lookup.ts";
import type { AclChange } from "../../store/operations/protection.ts";
import { formatAccessName, userId } from "../../store/vocabulary/acl.ts";
import type { RingBrackets } from "../../store/vocabulary/entry-status.ts";
import { type BranchKind, formatMode } from "../../store/vocabulary/modes.ts";
import { isStatus, type Status } from "../../store/vocabulary/status.ts";
import type { GateCaller } from "../gates/gate.ts";
import type { Process } from "../process.ts";

const REFUSALS = new Set<Status | undefined>([
  "moderr",
  "incorrect_access",
  "no_info",
  "no_r_permission",
  "no_e_permission",
  "no_w_permission",
  "no_s_permission",
  "bad_ring_brackets",
  "invalid_project_for_gate",
  "not_privileged",
]);

function describeAclChange({ clear, remove = [], set = [] }: AclChange, kind: BranchKind): string {
  return [
    ...(clear ? ["delete all"] : []),
    ...remove.map((name) => `delete ${formatAccessName(name)}`),
    ...set.map((term) => `${formatMode(term.mode, kind)} ${formatAccessName(term)}`),
  ].join(", ");
}

/** By gate. Each is given the branch, and the arguments after its pathname. */
const ACCESS_CHANGES = new Map<string, (branch: Branch, ...args: never[]) => string>(
  Object.entries({
    changeAcl: (branch: Branch, change: AclChange) => `ACL: ${describeAclChange(change, branch.kind)}`,
    changeInitialAcl: (_: Branch, kind: BranchKind, change: AclChange, ring?: number) =>
      `initial ${kind} ACL${ring === undefined ? "" : ` of ring ${ring}`}: ${describeAclChange(change, kind)}`,
    setRingBrackets: (_: Branch, brackets: RingBrackets) => `ring brackets: ${brackets.join(", ")}`,
    setTrap: ({ trap }: Branch) => `trap: ${trap ? [trap.procedure, ...trap.args].join(" ") : "none"}`,
  }),
);

/** For a gate call that has just made a lasting change. The record names the branch itself, not a link to it. */
export function auditChange(caller: GateCaller, gate: string, [path, ...args]: unknown[]): void {
  const describe = ACCESS_CHANGES.get(gate);
  if (!describe) return;
  const branch = locate(caller, path as string, true).entry as Branch;
  const text = `${pathOf(branch)} ${describe(branch, ...(args as never[]))}`;
  caller.process.system.audit.record("access", userId(caller.user), text);
}

/** For a request of the supervisor that has failed, for whatever reason. */
export function auditFailure({ process, ring }: GateCaller, request: string, error: unknown): void {
  if (!isStatus(error) || !REFUSALS.has(error.status)) return;
  process.system.audit.record("refusal", userId(process.user), `${request} from ring ${ring}: ${error.message}`);
}

/** For a program that was not allowed to read, write, execute or call a segment. */
export function auditReference(process: Process, ring: number, reference: string, branch: Branch): void {
  process.system.audit.record("refusal", userId(process.user), `${reference} from ring ${ring}: ${pathOf(branch)}`);
}
