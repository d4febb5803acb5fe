// The three lists that the ACL commands work on (a branch's own ACL, and a directory's two initial ACLs), and the
// patterns that select their terms.
import { BRANCHES, forEachPath } from "../../library/entries/selection.ts";
import type { Gates } from "../../process/gates/gates.ts";
import { type AccessName, type Acl, checkAccessName, formatAccessName } from "../../store/vocabulary/acl.ts";
import { type BranchStatus, typeName } from "../../store/vocabulary/entry-status.ts";
import type { BranchKind } from "../../store/vocabulary/modes.ts";
import { fail, StatusError } from "../../store/vocabulary/status.ts";
import { briefAbout, type Control, option, selection } from "../framework/controls.ts";
import type { Context } from "../framework/index.ts";
import { ring } from "../framework/operands.ts";
import { chaseStars, workingDirectory } from "../framework/storage-arguments.ts";

/** Which initial ACL is meant, or undefined for a branch's own ACL. */
export type InitialKind = BranchKind | undefined;

export interface SelectedAcl {
  readonly path: string;
  readonly branch: BranchStatus;
  /** What its modes apply to. */
  readonly kind: BranchKind;
  /** What messages call the list. */
  readonly title: "ACL" | "IACL";
  read(): Promise<Acl>;
  change(change: Parameters<Gates["changeAcl"]>[1]): Promise<void>;
}

interface AclSettings {
  brief?: boolean;
  chase?: boolean;
  kinds?: BranchKind[];
  ring?: number;
}

interface AclControls {
  brief: Control<boolean>;
  chase: Control<boolean>;
  kinds: Control<BranchKind[]>;
  ring: Control<number>;
  workingDirectory: Control<true>;
}

/** The control arguments of every ACL command. One that does not apply is left empty, so it cannot be typed. */
export function aclControls(initial: InitialKind): AclControls {
  return {
    brief: briefAbout("names that match no term"),
    chase: chaseStars,
    kinds: initial
      ? []
      : selection({
          segment: ["-segment -sm", "Work only on segments and multisegment files."],
          directory: ["-directory -dr", "Work only on directories."],
        }),
    ring: initial ? option("-ring -rg", ring, "Work on the initial ACL for ring N. The default is your ring.") : [],
    workingDirectory,
  };
}

function selectedAcl(
  gates: Gates,
  path: string,
  branch: BranchStatus,
  initial: InitialKind,
  ringNumber?: number,
): SelectedAcl {
  return {
    path,
    branch,
    kind: initial ?? branch.kind,
    title: initial ? "IACL" : "ACL",
    read: () => (initial ? gates.listInitialAcl(path, initial, ringNumber) : gates.listAcl(path)),
    change: (change) =>
      initial ? gates.changeInitialAcl(path, initial, change, ringNumber) : gates.changeAcl(path, change),
  };
}

/** `starKinds` is what a star name selects when no control argument says. */
export function forEachAcl(
  context: Context,
  typed: string,
  initial: InitialKind,
  { chase, kinds, ring: ringNumber, starKinds }: AclSettings & { starKinds?: BranchKind[] },
  visit: (acl: SelectedAcl, starred: boolean) => Promise<void>,
): Promise<void> {
  const selector = { chase, kinds: initial ? (["directory"] as const) : (kinds ?? starKinds ?? BRANCHES) };
  return forEachPath(context, [typed], selector, async (path, starred) => {
    const branch = (await context.gates.status(path, true)) as BranchStatus;
    if (initial && branch.kind !== "directory") throw new StatusError("notadir", path);
    if (kinds && !kinds.includes(branch.kind))
      fail("not_seg_type", `Wrong type of entry.  For ${typeName(branch)} ${path}.`);
    await visit(selectedAcl(context.gates, path, branch, initial, ringNumber), starred);
  });
}

export function noMatch(pattern: AccessPattern, { title, path }: SelectedAcl): string {
  return `No match for ${formatAccessName(pattern)} on ${title} of ${path}`;
}

// Access names as typed. `Bob` is literally Bob.*.*; an empty part, as in `Bob..` or `.Demo`, matches anything.

/** An access name in which any part may be empty. */
type AccessPattern = AccessName;

export function parseAccessPattern(typed: string): AccessPattern {
  const [person = "", project = "*", tag = "*", ...extra] = typed.split(".", 4);
  if (extra.length > 0 || typed === "") throw new StatusError("bad_name", typed);
  checkAccessName({ person: person || "*", project: project || "*", tag: tag || "*" });
  return { person, project, tag };
}

/** Whether a pattern has no empty part. Only such a pattern can add a term. */
export function isComplete({ person, project, tag }: AccessPattern): boolean {
  return person !== "" && project !== "" && tag !== "";
}

export function matchesPattern(pattern: AccessPattern, name: AccessName): boolean {
  return (["person", "project", "tag"] as const).every((part) => pattern[part] === "" || pattern[part] === name[part]);
}
