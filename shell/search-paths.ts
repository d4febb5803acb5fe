// Search lists: where exec_com looks for a script, and a translator for an include file. They belong to the process.
// A search path is an absolute pathname, a keyword, or a pathname with [user name] or [user project] still in it.
import { ringLocal } from "../process/execution/process-local.ts";
import type { ProcessView } from "../process/view.ts";
import { joinPath, STANDARD_LIBRARY, USER_DIRECTORIES } from "../store/vocabulary/pathnames.ts";
import { StatusError, unlessStatus } from "../store/vocabulary/status.ts";

const MAX_SEARCH_LISTS = 32;
/** Every miss costs a search of each directory. */
const MAX_SEARCH_PATHS = 32;

export const INCLUDE_LIBRARY = joinPath(STANDARD_LIBRARY, "include");

/** Each keyword's long and short spellings. */
export const PATH_KEYWORDS = [
  ["-working_dir", "-wd"],
  ["-home_dir", "-hd"],
  ["-process_dir", "-pd"],
  ["-referencing_dir", "-rd"],
] as const;

export interface SearchList {
  readonly names: readonly string[];
  readonly paths: readonly string[];
}

const DEFAULTS: readonly SearchList[] = [
  { names: ["exec_com", "ec"], paths: ["-working_dir"] },
  {
    names: ["translator", "trans"],
    paths: ["-working_dir", "-referencing_dir", `${USER_DIRECTORIES}>[user project]>include`, INCLUDE_LIBRARY],
  },
];

export function defaultSearchList(name: string): SearchList | undefined {
  return DEFAULTS.find(({ names }) => names.includes(name));
}

class SearchLists {
  all = DEFAULTS;

  /** A system list that has been deleted comes back with its default paths. */
  find(name: string): SearchList | undefined {
    return this.all.find(({ names }) => names.includes(name)) ?? defaultSearchList(name);
  }

  get(name: string): SearchList {
    const list = this.find(name);
    if (!list) throw new StatusError("no_search_list", name);
    return list;
  }

  set(name: string, paths: readonly string[]): void {
    if (paths.length === 0) throw new StatusError("empty_search_list", name);
    if (paths.length > MAX_SEARCH_PATHS)
      throw new StatusError("action_not_performed", `A search list has at most ${MAX_SEARCH_PATHS} paths.`);
    const old = this.find(name);
    if (!old && this.all.length >= MAX_SEARCH_LISTS)
      throw new StatusError("action_not_performed", `A process has at most ${MAX_SEARCH_LISTS} search lists.`);
    const list = { names: old?.names ?? [name], paths };
    this.all = old && this.all.includes(old) ? this.all.with(this.all.indexOf(old), list) : [...this.all, list];
  }

  delete(name: string): void {
    const list = this.get(name);
    this.all = this.all.filter((each) => each !== list);
  }
}

export const searchListsOf = ringLocal(() => new SearchLists());

/** The directory that a search path stands for just now. */
export function expandSearchPath(
  process: ProcessView,
  path: string,
  referencingDirectory?: string,
): string | undefined {
  if (path === "-working_dir") return process.workingDirectory;
  if (path === "-home_dir") return process.homeDirectory;
  if (path === "-process_dir") return process.directory.path;
  if (path === "-referencing_dir") return referencingDirectory;
  return path.split("[user name]").join(process.user.person).split("[user project]").join(process.user.project);
}

/** `referencingDirectory` is that of the file that asks for another. */
export function searchDirectories(process: ProcessView, listName: string, referencingDirectory?: string): string[] {
  const { paths } = searchListsOf(process).get(listName);
  return paths.flatMap((path) => expandSearchPath(process, path, referencingDirectory) ?? []);
}

/** The pathnames at which a search list leads to `entryName`, in order. Directories that are closed are passed over. */
export async function* searchFor(process: ProcessView, listName: string, entryName: string): AsyncGenerator<string> {
  for (const directory of searchDirectories(process, listName)) {
    const path = joinPath(directory, entryName);
    if (await unlessStatus(process.gates.status(path, true))) yield path;
  }
}
