// The commands that show and change search lists.
import type { ProcessView } from "../../process/view.ts";
import {
  defaultSearchList,
  expandSearchPath,
  PATH_KEYWORDS,
  searchFor,
  searchListsOf,
} from "../../shell/search-paths.ts";
import { checkEntryName, MAX_DIRECTORY_PATH_LENGTH } from "../../store/vocabulary/pathnames.ts";
import { fail, StatusError, unlessStatus } from "../../store/vocabulary/status.ts";
import { described, flag } from "../framework/controls.ts";
import { command, example, quoted } from "../framework/index.ts";
import { type Kind, many, one, pathname, text } from "../framework/operands.ts";

const searchPath: Kind<string> = {
  label: "PATH",
  parse(typed, process) {
    const [keyword] = PATH_KEYWORDS.find((spellings) => spellings.some((each) => each === typed)) ?? [];
    if (keyword) return keyword;
    if (typed.startsWith("-")) throw new StatusError("badopt", typed);
    if (!typed.includes("[")) return pathname.parse(typed, process);
    if (!typed.startsWith(">") || expandSearchPath(process, typed)?.includes("["))
      throw new StatusError(
        "badpath",
        `${typed}\nIt must be absolute, and may use only [user name] and [user project].`,
      );
    if (typed.length > MAX_DIRECTORY_PATH_LENGTH) throw new StatusError("pathlong", typed);
    return typed;
  },
};

const listName = one(text, "The search list: exec_com (ec), translator (trans), or one of your own.");
const PATHS_HELP = `Directories, or the keywords ${PATH_KEYWORDS.map(([long, short]) => `${long} (${short})`).join(", ")}.`;

/** Removes a control argument from `words`, and tells whether it was there. */
function extract(words: string[], ...spellings: string[]): boolean {
  const others = words.filter((word) => !spellings.includes(word));
  const wasThere = others.length < words.length;
  words.splice(0, words.length, ...others);
  return wasThere;
}

interface Addition {
  path: string;
  place: (paths: string[]) => number;
}

async function readAdditions(process: ProcessView, given: string[]): Promise<Addition[]> {
  const words = given.toReversed();
  const additions: Addition[] = [];
  for (let word; (word = words.pop()) !== undefined;) {
    await process.checkpoint();
    const last = additions.at(-1);
    const after = word === "-after" || word === "-af";
    if (last && (word === "-first" || word === "-ft")) last.place = () => 0;
    else if (last && (word === "-last" || word === "-lt")) last.place = ({ length }) => length;
    else if (last && (after || word === "-before" || word === "-be")) {
      const typed = words.pop();
      if (typed === undefined) throw new StatusError("noarg", `After ${word}.`);
      const neighbour = searchPath.parse(typed, process);
      last.place = (paths) => {
        if (!paths.includes(neighbour)) fail("name_not_found", `${neighbour} is not in the search list.`);
        return paths.indexOf(neighbour) + (after ? 1 : 0);
      };
    } else additions.push({ path: searchPath.parse(word, process), place: ({ length }) => length });
  }
  if (additions.length === 0) throw new StatusError("noarg", "A search path must be given.");
  return additions;
}

export const addSearchPaths = command({
  names: ["add_search_paths", "add_search_path", "asp"],
  summary: "Add directories to a search list.",
  notes: "A quoted path may hold [user name] and [user project], which are filled in at each search.",
  literal: true,
  args: { search_list: listName, search_paths: many(text, PATHS_HELP) },
  controls: {
    inOrder: described([
      ["-first -ft", "Put the preceding path at the start of the list."],
      ["-last -lt", "Put the preceding path at the end of the list. This is the default."],
      ["-before -be", "Put the preceding path before PATH.", "PATH"],
      ["-after -af", "Put the preceding path after PATH.", "PATH"],
      ["-force -fc", "Move a path that is already in the list."],
      ["-no_force -nfc", "Do not move a path that is already in the list. This is the default."],
      ["-inhibit_error -ihe", "Do not warn of a path that is in the list already, or does not exist."],
      [
        "-no_inhibit_error -nihe",
        "Warn of a path that is in the list already, or does not exist. This is the default.",
      ],
    ]),
  },
  examples: example(
    "add_search_paths exec_com notes -first; print_search_paths exec_com",
    "exec_com\n     >user_dir_dir>Demo>Alice>notes\n     -working_dir",
  ),
  async run({ process, gates, args: { search_list: name, search_paths: words }, notice }) {
    const [force, noForce] = [extract(words, "-force", "-fc"), extract(words, "-no_force", "-nfc")];
    const [quiet, loud] = [extract(words, "-inhibit_error", "-ihe"), extract(words, "-no_inhibit_error", "-nihe")];
    const warn = (message: string): Promise<void> | undefined =>
      quiet && !loud ? undefined : notice(`Warning: ${message}`);
    let paths = [...searchListsOf(process).get(name).paths];
    for (const { path, place } of await readAdditions(process, words)) {
      if (paths.includes(path) && (!force || noForce)) {
        await warn(`${path} is already in the search list.`);
        continue;
      }
      if (/^>[^[]*$/.test(path) && !(await unlessStatus(gates.directoryPath(path))))
        await warn(`${path} does not exist.`);
      paths = paths.filter((each) => each !== path);
      paths.splice(place(paths), 0, path);
    }
    searchListsOf(process).set(name, paths);
  },
});

export const deleteSearchPaths = command({
  names: ["delete_search_paths", "delete_search_path", "dsp"],
  summary: "Remove directories from a search list.",
  literal: true,
  args: { search_list: listName, search_paths: many(text, PATHS_HELP) },
  controls: { all: described([["-all -a", "Delete the list itself. A system list returns to its default."]]) },
  examples: example(
    "set_search_paths exec_com -home_dir notes\ndelete_search_paths exec_com notes; print_search_paths exec_com",
    "exec_com\n     -home_dir",
  ),
  async run({ process, args: { search_list: name, search_paths: words }, complain }) {
    const lists = searchListsOf(process);
    if (extract(words, "-all", "-a")) return lists.delete(name);
    const unwanted = new Set(words.map((word) => searchPath.parse(word, process)));
    const kept = lists.get(name).paths.filter((path) => !unwanted.delete(path));
    lists.set(name, kept);
    for (const path of unwanted) await complain(`${path} is not in the search list.`);
  },
});

export const setSearchPaths = command({
  names: ["set_search_paths", "set_search_path", "ssp"],
  summary: "Replace a search list, or make a new one.",
  literal: true,
  args: { search_list: listName, search_paths: many(text, `${PATHS_HELP} With none, the list gets its default.`, 0) },
  controls: {
    inOrder: described([
      ["-default -df", "Give the list its default paths."],
      ["-brief -bf", "Do not warn that a new list has been made."],
    ]),
  },
  examples: example(
    "set_search_paths exec_com -working_dir -home_dir; print_search_paths exec_com",
    "exec_com\n     -working_dir\n     -home_dir",
  ),
  async run({ process, args: { search_list: name, search_paths: words }, notice }) {
    const brief = extract(words, "-brief", "-bf");
    if (extract(words, "-default", "-df") && words.length > 0)
      throw new StatusError("inconsistent", "-default and search paths.");
    checkEntryName(name);
    const paths =
      words.length > 0 ? words.map((word) => searchPath.parse(word, process)) : defaultSearchList(name)?.paths;
    if (!paths) throw new StatusError("no_search_list_default", name);
    const isNew = !searchListsOf(process).find(name);
    searchListsOf(process).set(name, [...new Set(paths)]);
    if (isNew && !brief) await notice(new StatusError("new_search_list", name).message);
  },
});

export const printSearchPaths = command({
  names: ["print_search_paths", "print_search_path", "psp"],
  summary: "Print search lists.",
  use: "both",
  args: { search_lists: many(text, "The lists to print. The default is all of them. A function takes one.", 0) },
  controls: { expanded: flag("-expanded -exp", "Show the directory that each keyword stands for now.") },
  examples: example("print_search_paths exec_com", "exec_com\n     -working_dir"),
  async run({ process, args: { search_lists: names }, controls, asFunction, print, attempt }) {
    const lists = searchListsOf(process);
    const pathsOf = (name: string): string[] =>
      lists.get(name).paths.map((path) => (controls.expanded && expandSearchPath(process, path)) || path);
    if (asFunction) {
      if (names.length !== 1) throw new StatusError("wrong_no_of_args", "Give one search list.");
      return quoted(names.flatMap(pathsOf));
    }
    for (const shown of names.length > 0 ? names.map((name) => [name]) : lists.all.map((list) => list.names)) {
      await attempt(async () =>
        print([...shown, ...pathsOf(shown[0] ?? "").map((path) => `     ${path}`), ""].join("\n")),
      );
    }
    return undefined;
  },
});

export const whereSearchPaths = command({
  names: ["where_search_paths", "where_search_path", "wsp"],
  summary: "Give the pathname at which a search list finds an entry.",
  use: "both",
  args: { search_list: listName, entryname: one(text, "The name to look for, with its suffix.") },
  controls: {
    all: flag("-all -a", "Give every pathname, not just the first."),
    quiet: flag("-inhibit_error -ihe", "Finding nothing is no error.", [
      "-no_inhibit_error -nihe",
      "Finding nothing is an error. This is the default.",
    ]),
  },
  examples: example("where_search_paths exec_com memo", ">user_dir_dir>Demo>Alice>memo"),
  async run({ process, args, controls, asFunction }) {
    checkEntryName(args.entryname);
    const found = new Set<string>();
    for await (const path of searchFor(process, args.search_list, args.entryname)) {
      found.add(path);
      if (!controls.all) break;
    }
    if (found.size > 0) return asFunction ? quoted([...found]) : [...found].join("\n");
    if (controls.quiet) return undefined;
    throw new StatusError("noentry", `${args.entryname} in ${args.search_list} search list.`);
  },
});
