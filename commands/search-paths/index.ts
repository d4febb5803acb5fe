// The commands that show and change search lists.

import type { Process } from "../../process/process.ts";
import { StatusError } from "../../store/vocabulary/status.ts";
import { command, flag, many, one, pathname, quoted, text } from "../framework/index.ts";
import {
  KEYWORDS,
  LIST_NAMES,
  MAX_SEARCH_PATHS,
  searchDirectories,
  searchPaths,
  setSearchPaths,
} from "./search-lists.ts";

const list = one(text, `The search list: ${LIST_NAMES.join(", ")}.`);
const PATHS = `A path is a directory or one of ${KEYWORDS.map(([keyword]) => keyword).join(", ")}.`;
const POSITIONS = [
  ["-first", "-ft"],
  ["-last", "-lt"],
  ["-before", "-be"],
  ["-after", "-af"],
];

function longForm(spellings: string[][], typed: string | undefined): string | undefined {
  return spellings.find((forms) => typed !== undefined && forms.includes(typed))?.[0];
}

function searchPath(process: Process, typed: string): string {
  const keyword = longForm(KEYWORDS, typed);
  if (!keyword && typed.startsWith("-")) throw new StatusError("badopt", typed);
  return keyword ?? pathname.parse(typed, process);
}

function positionOf(paths: string[], path: string): number {
  if (!paths.includes(path)) throw new StatusError(undefined, `${path} is not in the search list.`);
  return paths.indexOf(path);
}

export const addSearchPaths = command({
  names: ["add_search_paths", "asp"],
  summary: "Add directories to a search list.",
  notes: `${PATHS} It goes last, unless -first, -before PATH or -after PATH follows it. A path that is in the list already is moved.

The translator list is where pl1 looks for include files. For it, -referencing_dir is the source program's directory.`,
  literal: true,
  args: { list, paths: many(text, "The paths, each with its position if it needs one.") },
  examples: [{ type: "add_search_paths translator notes -first; print_search_paths", shows: "notes" }],
  run({ process, args }) {
    let paths = [...searchPaths(process, args.list)];
    for (const words = [...args.paths]; words.length > 0;) {
      const path = searchPath(process, words.shift()!);
      const position = longForm(POSITIONS, words[0]);
      if (position) words.shift();
      paths = paths.filter((other) => other !== path);
      let index = position === "-first" ? 0 : paths.length;
      if (position === "-before" || position === "-after") {
        if (words.length === 0) throw new StatusError("noarg", `A path must follow ${position}.`);
        index = positionOf(paths, searchPath(process, words.shift()!)) + (position === "-after" ? 1 : 0);
      }
      paths.splice(index, 0, path);
      if (paths.length > MAX_SEARCH_PATHS) break;
    }
    setSearchPaths(process, args.list, paths);
  },
});

export const deleteSearchPaths = command({
  names: ["delete_search_paths", "dsp"],
  summary: "Remove directories from a search list.",
  notes: PATHS,
  literal: true,
  args: { list, paths: many(text, "The paths to remove.") },
  examples: ["delete_search_paths translator -working_dir"],
  run({ process, args }) {
    const paths = [...searchPaths(process, args.list)];
    for (const typed of args.paths) paths.splice(positionOf(paths, searchPath(process, typed)), 1);
    setSearchPaths(process, args.list, paths);
  },
});

export const setSearchPathsCommand = command({
  names: ["set_search_paths", "ssp"],
  summary: "Replace the directories of a search list.",
  notes: PATHS,
  literal: true,
  args: {
    list,
    paths: many(text, "The paths, in order. With none, or with -default, the list is as it was at login.", 0),
  },
  examples: ["set_search_paths translator -working_dir notes", "set_search_paths translator"],
  run({ process, args }) {
    const isDefault = args.paths.length === 0 || /^-(default|df)$/.test(args.paths.join(" "));
    setSearchPaths(process, args.list, isDefault ? undefined : args.paths.map((typed) => searchPath(process, typed)));
  },
});

export const printSearchPaths = command({
  names: ["print_search_paths", "psp"],
  summary: "Show the directories of search lists.",
  use: "both",
  args: { lists: many(text, "The search lists. The default is all of them.", 0) },
  controls: { expanded: flag("-expanded -exp", "Show the directory that each keyword stands for now.") },
  examples: [{ type: "print_search_paths translator", shows: "-working_dir" }],
  run({ process, args, controls, asFunction }) {
    const pathsOf = (name: string): readonly string[] =>
      (controls.expanded ? searchDirectories : searchPaths)(process, name);
    const names = args.lists.length > 0 ? args.lists : LIST_NAMES;
    if (asFunction) return quoted(names.flatMap(pathsOf));
    return names.map((name) => [name, ...pathsOf(name)].join("\n     ")).join("\n");
  },
});
