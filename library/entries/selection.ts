// Finding entries: reading a directory, expanding the star names in typed pathnames, and shortening a pathname.
import type { Gates } from "../../process/gates/gates.ts";
import type { EntryKind, EntryStatus } from "../../store/vocabulary/entry-status.ts";
import { applyEqualName } from "../../store/vocabulary/equal-names.ts";
import { MODIFY } from "../../store/vocabulary/modes.ts";
import {
  absolutePathname,
  directoryOf,
  entryNameOf,
  joinPath,
  namesOf,
  ROOT,
} from "../../store/vocabulary/pathnames.ts";
import { isStarName, starMatcher } from "../../store/vocabulary/star-names.ts";
import { concerning, StatusError, unlessStatus } from "../../store/vocabulary/status.ts";
import type { Context } from "../framework/context.ts";

export const BRANCHES: readonly EntryKind[] = ["segment", "directory"];

export interface Match {
  /** By the first of the entry's names that matched. */
  readonly path: string;
  /** Of the link's target, if a link was chased. */
  readonly entry: EntryStatus;
}

interface Selector {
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

/** Each step is a checkpoint, so work done on one step at a time never stalls others. */
async function* listInSteps(
  gates: Gates,
  directory: string,
  starName: string,
  subject: string,
): AsyncGenerator<EntryStatus[]> {
  for (let after: number | undefined = 0; after !== undefined;) {
    const step: Awaited<ReturnType<Gates["list"]>> = await concerning(subject, gates.list(directory, starName, after));
    yield step.entries;
    after = step.next;
  }
}

/** What a directory holds, oldest first. Refused if a link has taken its place since its status was read. */
export async function entriesOf(gates: Gates, directory: EntryStatus): Promise<EntryStatus[]> {
  const entries: EntryStatus[] = [];
  for await (const step of listInSteps(gates, directory.path, "**", directory.path)) {
    if (step.some(({ path }) => directoryOf(path) !== directory.path)) throw new StatusError("no_dir", directory.path);
    entries.push(...step);
  }
  return entries;
}

/** Fails as deleting or renaming the entry would, so that nothing is asked or begun in vain. */
export async function requireModify(gates: Gates, path: string): Promise<void> {
  const mode = await unlessStatus(gates.effectiveMode(directoryOf(path)), "no_info", "incorrect_access");
  if (!((mode ?? 0) & MODIFY)) throw new StatusError("incorrect_access", path);
}

/** Uses each directory's shortest name, where the caller may see its names. */
export async function shortestPath(gates: Gates, path: string): Promise<string> {
  let result = ROOT;
  const given = namesOf(path);
  for (const [index, name] of given.entries()) {
    const status = await unlessStatus(gates.status(joinPath(result, name)));
    const names = status && (index < given.length - 1 || status.kind === "directory") ? status.names : [];
    const shortest = names.reduce((best, each) => (each.length < best.length ? each : best), name);
    result = joinPath(result, shortest);
  }
  return result;
}
