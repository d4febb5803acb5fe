// Search lists: for each kind of file that a command looks for by name, the directories in which it looks.
// They belong to a process. A path is an absolute pathname, or a keyword that is expanded at each search.

import type { Process } from "../../process/process.ts";
import { processLocal } from "../../process/process-local.ts";
import { STANDARD_LIBRARY } from "../../process/skeleton.ts";
import { joinPath } from "../../store/vocabulary/pathnames.ts";
import { StatusError } from "../../store/vocabulary/status.ts";

/** Every miss costs a search of each directory. */
export const MAX_SEARCH_PATHS = 32;

export const INCLUDE_LIBRARY = joinPath(STANDARD_LIBRARY, "include");

/** The lists by their names, the long one first, with the paths that they start with. */
const LISTS = [{ names: ["translator", "trans"], paths: ["-working_dir", "-referencing_dir", INCLUDE_LIBRARY] }];

export const KEYWORDS = [
  ["-home_dir", "-hd"],
  ["-process_dir", "-pd"],
  ["-referencing_dir", "-rd"],
  ["-working_dir", "-wd"],
];

export const LIST_NAMES = LISTS.map(({ names }) => names[0]!);

const changedLists = processLocal(() => new Map<unknown, string[]>());

function listNamed(name: string): (typeof LISTS)[number] {
  const list = LISTS.find(({ names }) => names.includes(name));
  if (!list) throw new StatusError("no_search_list", name);
  return list;
}

export function searchPaths(process: Process, name: string): readonly string[] {
  const list = listNamed(name);
  return changedLists(process).get(list) ?? list.paths;
}

/** Without paths, the list goes back to its default. */
export function setSearchPaths(process: Process, name: string, paths?: readonly string[]): void {
  const list = listNamed(name);
  const distinct = [...new Set(paths ?? list.paths)];
  if (distinct.length === 0) throw new StatusError("empty_search_list", name);
  if (distinct.length > MAX_SEARCH_PATHS) {
    throw new StatusError("action_not_performed", `A search list may have ${MAX_SEARCH_PATHS} paths.`);
  }
  changedLists(process).set(list, distinct);
}

/** `referencing` is the directory of the file that asks for another. */
export function searchDirectories(process: Process, name: string, referencing = "-referencing_dir"): string[] {
  const meanings = new Map([
    ["-home_dir", process.homeDirectory],
    ["-process_dir", process.directory.path],
    ["-referencing_dir", referencing],
    ["-working_dir", process.workingDirectory],
  ]);
  return searchPaths(process, name).map((path) => meanings.get(path) ?? path);
}
