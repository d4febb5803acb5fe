// The two ways in which a program names a segment to hcs_: by directory and entry name, or by a pointer into it.
import { isNull, type Pointer } from "../../../machine/calling/pointer.ts";
import type { BranchStatus } from "../../../store/vocabulary/entry-status.ts";
import { APPEND, type BranchKind, EXECUTE, type Mode, REWA } from "../../../store/vocabulary/modes.ts";
import { joinPath } from "../../../store/vocabulary/pathnames.ts";
import { StatusError } from "../../../store/vocabulary/status.ts";
import { text } from "../../framework/parameters.ts";
import type { SubroutineContext } from "../../framework/subroutine.ts";

/** Longer than any pathname, and short enough to take apart at once. */
const MAX_GIVEN_LENGTH = 256;

export const entry = { directory: text, name: text };

/** With an empty name, the directory is itself the whole pathname. */
export function pathOf({ directory, name }: { directory: string; name: string }): string {
  if (directory.length + name.length > MAX_GIVEN_LENGTH) throw new StatusError("pathlong");
  return name === "" ? directory : joinPath(directory, name);
}

/** A pointer from an outer ring is refused: the gates would act on it with the access of this one. */
export function segmentNumberOf({ process, segment }: SubroutineContext & { segment: Pointer }): number {
  if (isNull(segment)) throw new StatusError("invalidsegno");
  if (segment.ring > process.ring) throw new StatusError("bad_ring_brackets");
  return segment.segment;
}

export async function pathAt(call: SubroutineContext & { segment: Pointer }): Promise<string> {
  const { path, deleted } = await call.gates.knownByNumber(segmentNumberOf(call));
  if (deleted) throw new StatusError("seg_deleted");
  return path;
}

/** Programs compare whole modes, so they see only what later Multics had: rew on a segment, sma on a directory. */
export function modeForPrograms(mode: Mode, kind: BranchKind): number {
  return mode & REWA & ~(kind === "segment" ? APPEND : EXECUTE);
}

export async function branchAt({ gates }: SubroutineContext, path: string): Promise<BranchStatus> {
  const status = await gates.status(path, true);
  if (status.kind === "link") throw new StatusError("not_a_branch");
  return status;
}
