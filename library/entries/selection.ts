// The star convention applied to pathnames: from what was typed to the entries that it names.
import type { Gates } from "../../process/gates/gates.ts";
import type { EntryKind, EntryStatus } from "../../store/vocabulary/entry-status.ts";
import { applyEqualName } from "../../store/vocabulary/equal-names.ts";
import { absolutePathname, directoryOf, entryNameOf, joinPath } from "../../store/vocabulary/pathnames.ts";
import { isStarName, starMatcher } from "../../store/vocabulary/star-names.ts";
import { StatusError, unlessStatus } from "../../store/vocabulary/status.ts";
import { listInSteps } from "../files/directories.ts";
import type { Context } from "../framework/context.ts";

export const BRANCHES: readonly EntryKind[] = ["segment", "directory"];

export interface Match {
  /** By the first of the entry's names that matched. */
  readonly path: string;
  /** Of the link's target, if a link was chased. */
  readonly entry: EntryStatus;
}

export interface Selector {
  /** What a star name selects. By default, every kind. */
  kinds?: readonly EntryKind[];
  /** A link counts as its target, and one that leads nowhere is passed over. */
  chase?: boolean | undefined;
}

/** The entries that a pathname ending in a star name selects, oldest first. It is an error if there are none. */
export async function expandStars(gates: Gates, starPath: string, { kinds, chase }: Selector = {}): Promise<Match[]> {
  const directory = directoryOf(starPath);
  const matches = starMatcher(entryNameOf(starPath));
  const selected: Match[] = [];
  for await (const step of listInSteps(gates, directory, entryNameOf(starPath), starPath)) {
    for (const listed of step) {
      const path = joinPath(directory, listed.names.find(matches) ?? "");
      const entry = chase && listed.kind === "link" ? await unlessStatus(gates.status(path, true)) : listed;
      if (entry && (kinds?.includes(entry.kind) ?? true)) selected.push({ path, entry });
    }
  }
  if (selected.length === 0) throw new StatusError("nomatch", starPath);
  return selected;
}

/**
 * Calls `visit` with each absolute pathname that the typed ones stand for. One that is not a star name stands for
 * itself, whether or not it exists. Each failure is reported, and the rest go on.
 */
export async function forEachPath(
  { gates, process, attempt }: Context,
  typed: readonly string[],
  selector: Selector,
  visit: (path: string, starred: boolean) => Promise<unknown>,
): Promise<void> {
  // `visit` may change the working directory, or delete it.
  const { workingDirectory } = process;
  for (const each of typed) {
    await attempt(async () => {
      const given = absolutePathname(each, workingDirectory);
      if (!isStarName(entryNameOf(given))) await visit(given, false);
      else for (const { path } of await expandStars(gates, given, selector)) await attempt(() => visit(path, true));
    });
  }
}

/** Applies the last name of `equalPath`, which may be an equal name, to the last name of `source`. */
export function equalPathname(equalPath: string, source: string): string {
  if (entryNameOf(equalPath) === "") return equalPath;
  return joinPath(directoryOf(equalPath), applyEqualName(entryNameOf(equalPath), entryNameOf(source)));
}
