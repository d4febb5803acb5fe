// The working, home and process directories, and the stack of those that change_wdir has been asked to remember.
// Location 0 is the working directory itself, and 1 the one most recently pushed.
import { processLocal } from "../../process/execution/process-local.ts";
import type { ProcessView } from "../../process/view.ts";
import { MAX_NAME_LENGTH } from "../../store/vocabulary/pathnames.ts";
import { fail, StatusError } from "../../store/vocabulary/status.ts";
import { flag, listOption } from "../framework/controls.ts";
import { type Command, command, type Example, example, quoted } from "../framework/index.ts";
import { type Kind, many, optional, pathname, text } from "../framework/operands.ts";

/** A script that pushes in an endless loop must not fill memory. */
const MAX_PUSHED_DIRECTORIES = 256;

interface Remembered {
  readonly path: string;
  readonly label?: string | undefined;
}

const pushedDirectories = processLocal((): Remembered[] => []);

const directoryLabel: Kind<string> = {
  label: "LABEL",
  parse(typed) {
    if (typed.length <= MAX_NAME_LENGTH && !/^(?:\d|(?:first|f|last|l|all|a|)$)|:/.test(typed)) return typed;
    throw new StatusError("bad_arg", `${typed} cannot be a label.`);
  },
};

/** A number, a label, `last`, or `first`, which is location `least`. */
function locationOf(process: ProcessView, typed: string, least: 0 | 1): number {
  const pushed = pushedDirectories(process);
  if (pushed.length < least) fail("empty_search_list", "Empty stack.");
  if (typed === "first" || typed === "f") return least;
  if (typed === "last" || typed === "l") return pushed.length;
  const isNumber = /^\d+$/.test(typed);
  const location = isNumber ? Number(typed) : pushed.findIndex(({ label }) => label === typed) + 1;
  if (location < (isNumber ? least : 1) || location > pushed.length) throw new StatusError("bad_arg", typed);
  return location;
}

/** Each may also be `all`, or a range such as 1:3. The result is in order, from the top of the stack. */
function locationsOf(process: ProcessView, typed: readonly string[], least: 0 | 1): number[] {
  const ranges = typed.map((each) =>
    (each === "all" || each === "a" ? ["first", "last"] : each.split(":")).map((end) =>
      locationOf(process, end, least),
    ),
  );
  return [...Array(pushedDirectories(process).length + 1).keys()].filter((location) =>
    ranges.some((ends) => ends.some((end) => end <= location) && ends.some((end) => end >= location)),
  );
}

const LOCATIONS =
  "A location on the stack is a number, counted from 1 at the top; a label; or first, last or all. Two with a colon between them are a range.";
const location = { ...text, label: "LOCATION" };

export const changeWdir = command({
  names: ["change_wdir", "cwd"],
  summary: "Change the working directory.",
  notes: `It can remember directories on a stack, which "print_wdir all" shows. ${LOCATIONS}`,
  args: { path: optional(pathname, "The new working directory. The default is your home directory.") },
  controls: {
    push: listOption("-push", directoryLabel, "Put the directory that you leave on top of the stack.", 0, 1),
    pop: listOption("-pop", location, "Go to LOCATION, or else the top, and forget it and those above.", 0, 1),
    rotate: listOption(
      "-rotate",
      location,
      "Go to LOCATION, or else the top of the stack, and put the directories that you leave and pass at the bottom.",
      0,
      1,
    ),
    clear: listOption(
      "-clear -cl",
      location,
      "Forget these directories of the stack, or else all of them.",
      0,
      MAX_PUSHED_DIRECTORIES,
    ),
  },
  examples: [
    { type: "change_wdir >udd; print_wdir", shows: ">user_dir_dir" },
    {
      type: "change_wdir notes -push; print_wdir; change_wdir -pop; print_wdir",
      shows: ">user_dir_dir>Demo>Alice>notes\n>user_dir_dir>Demo>Alice",
    },
  ],
  async run({ gates, process, args: { path }, controls }) {
    const { push, pop, rotate, clear } = controls;
    if (Object.keys(controls).length > 1) throw new StatusError("inconsistent", "-push, -pop, -rotate and -clear.");
    if (path !== undefined && (pop ?? rotate))
      throw new StatusError("inconsistent", "A pathname, and -pop or -rotate.");
    const pushed = pushedDirectories(process);
    const left = { path: process.workingDirectory, label: push?.[0] };
    if (pop ?? rotate) {
      const steps = locationOf(process, (pop ?? rotate)?.[0] ?? "first", 1);
      await gates.setWorkingDirectory(pushed[steps - 1]?.path ?? "");
      const passed = pushed.splice(0, steps).slice(0, -1);
      if (rotate) pushed.push(left, ...passed);
    } else if (clear) {
      if (path !== undefined) await gates.setWorkingDirectory(path);
      for (const each of locationsOf(process, clear.length > 0 ? clear : ["all"], 1).reverse())
        pushed.splice(each - 1, 1);
    } else {
      if (push && pushed.length === MAX_PUSHED_DIRECTORIES)
        fail("noalloc", `The stack holds at most ${MAX_PUSHED_DIRECTORIES} directories.`);
      await gates.setWorkingDirectory(path ?? process.homeDirectory);
      if (push) pushed.unshift(left);
    }
  },
});

function workingDirectoryCommand(names: [string, string], examples: [Example]): Command {
  return command({
    names,
    summary: "Give the pathname of the working directory, or of those that change_wdir remembers.",
    notes: `${LOCATIONS} The working directory itself is 0, and comes first.`,
    use: "both",
    args: { locations: many(location, "The directories to show.", 0, MAX_PUSHED_DIRECTORIES) },
    controls: {
      header: flag("-header -he", "Print a heading: the default for several.", [
        "-no_header -nhe",
        "Print no heading.",
      ]),
    },
    examples,
    run({ process, args, controls, asFunction }) {
      if (args.locations.length === 0) return quoted(process.workingDirectory);
      const all = [{ path: process.workingDirectory, label: "" }, ...pushedDirectories(process)];
      const rows = locationsOf(process, args.locations, 0).map((at) => ({ at: String(at), path: "", ...all[at] }));
      if (asFunction) return quoted(rows.map(({ path }) => path));
      if (controls.header ?? rows.length > 1) rows.unshift({ at: "LOC", label: "LABEL", path: "PATHNAME" });
      const width = Math.max(...rows.map(({ label = "" }) => label.length));
      return rows.map(({ at, label = "", path }) => `${at.padStart(3)}  ${label.padEnd(width)}  ${path}`).join("\n");
    },
  });
}

export const printWdir = workingDirectoryCommand(
  ["print_wdir", "pwd"],
  example("print_wdir", ">user_dir_dir>Demo>Alice"),
);
export const workingDir = workingDirectoryCommand(
  ["working_dir", "wd"],
  example("string [wd]>memo", ">user_dir_dir>Demo>Alice>memo"),
);

export const homeDir = command({
  names: ["home_dir", "hd"],
  summary: "Give the pathname of your home directory.",
  use: "both",
  examples: example("home_dir", ">user_dir_dir>Demo>Alice"),
  run: ({ process }) => quoted(process.homeDirectory),
});

export const processDir = command({
  names: ["process_dir", "pd"],
  summary: "Give the pathname of the process directory.",
  notes:
    "It holds the stack and linkage segments of this process, is closed to other users, and goes when the process does.",
  use: "both",
  examples: [
    { type: "process_dir", shows: ">process_dir_dir>!..." },
    { type: "list -pathname [pd] stack_*", shows: "Segments = 1, Lengths = 0.\n\nr w    0  stack_4" },
  ],
  run: ({ process }) => quoted(process.directory.path),
});
