// Search rules: how a reference name becomes a known segment. Each ring has its own rules.
import { grantedMode } from "../../store/hierarchy/access.ts";
import { pathOf, type Segment } from "../../store/hierarchy/entries.ts";
import { locate } from "../../store/operations/lookup.ts";
import { EXECUTE, NULL_MODE } from "../../store/vocabulary/modes.ts";
import {
  directoryOf,
  entryNameProblem,
  joinPath,
  STANDARD_LIBRARY,
  SUBROUTINE_LIBRARY,
} from "../../store/vocabulary/pathnames.ts";
import { isStatus, StatusError } from "../../store/vocabulary/status.ts";
import type { LinkerOwner } from "./owner.ts";

export const MAX_SEARCH_RULES = 21;
export const SEARCH_KEYWORDS = ["initiated_segments", "referencing_dir", "working_dir", "process_dir", "home_dir"];
export const DEFAULT_SEARCH_RULES: readonly string[] = [
  "initiated_segments",
  "referencing_dir",
  "working_dir",
  STANDARD_LIBRARY,
  SUBROUTINE_LIBRARY,
];

export interface Search {
  name: string;
  /** The number of the segment that holds the link, for the referencing_dir rule. */
  from?: number;
  /** Passes over segments that cannot be executed, if a later rule finds one that can. */
  wantsProcedure?: boolean;
}

export class SearchRules {
  private readonly process: LinkerOwner;
  private readonly byRing = new Map<number, readonly string[]>();

  constructor(process: LinkerOwner) {
    this.process = process;
  }

  /** A ring below the user's does not search the working directory, which the user chooses. */
  of(ring: number): readonly string[] {
    const inner = ring < this.process.initialRing;
    return this.byRing.get(ring) ?? DEFAULT_SEARCH_RULES.filter((rule) => !inner || rule !== "working_dir");
  }

  set(ring: number, rules: readonly string[]): void {
    this.byRing.set(ring, rules);
  }

  /** The directory that a rule stands for just now, if any. */
  directoryFor(rule: string, from?: number): string | undefined {
    if (rule === "referencing_dir") {
      const known = from === undefined ? undefined : this.process.knownSegments.get(from);
      return known && directoryOf(pathOf(known.branch));
    }
    if (rule === "working_dir") return this.process.workingDirectory;
    if (rule === "process_dir") return this.process.directory.path;
    if (rule === "home_dir") return this.process.homeDirectory;
    return rule === "initiated_segments" ? undefined : rule;
  }

  /** Finds the segment without making it known. Restartable. */
  find({ name, from, wantsProcedure }: Search, ring: number): Segment {
    const known = this.process.knownSegments.named(name, ring);
    if (known && !known.branch.deleted) return known.branch;

    // A name with `>` in it would lead out of the directory searched.
    if (entryNameProblem(name)) throw new StatusError("seg_not_found");
    const caller = this.process.callerIn(ring);
    let unsuitable: Segment | undefined;
    for (const directory of this.of(ring).flatMap((rule) => this.directoryFor(rule, from) ?? [])) {
      try {
        const { entry } = locate(caller, joinPath(directory, name), true);
        if (entry?.kind !== "segment") continue;
        const mode = grantedMode(caller.user, ring, entry);
        if (mode === NULL_MODE) continue;
        // From below the execute bracket the mode has no `e`; the call is refused, with its own message.
        if (!wantsProcedure || mode & EXECUTE) return entry;
        unsuitable ??= entry;
      } catch (error) {
        if (!isStatus(error, "no_dir", "notadir", "no_info", "toomanylinks")) throw error;
      }
    }
    if (unsuitable) return unsuitable;
    throw new StatusError("seg_not_found");
  }
}
