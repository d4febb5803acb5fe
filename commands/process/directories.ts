// The directories that a process has to hand.
import { command, optional, pathname, quoted } from "../framework/index.ts";

export const changeWdir = command({
  names: ["change_wdir", "cwd"],
  summary: "Change the working directory.",
  args: { path: optional(pathname, "The new working directory. The default is your home directory.") },
  examples: [{ type: "change_wdir >udd; print_wdir", shows: ">user_dir_dir" }],
  run: ({ gates, process, args }) => gates.setWorkingDirectory(args.path ?? process.homeDirectory),
});

export const printWdir = command({
  names: ["print_wdir", "pwd"],
  summary: "Print the pathname of the working directory.",
  examples: ["print_wdir"],
  run: ({ process }) => process.workingDirectory,
});

export const workingDir = command({
  names: ["working_dir", "wd"],
  summary: "Give the pathname of the working directory.",
  use: "both",
  examples: ["string [wd]>memo"],
  run: ({ process }) => quoted(process.workingDirectory),
});

export const homeDir = command({
  names: ["home_dir", "hd"],
  summary: "Give the pathname of your home directory.",
  use: "both",
  examples: [{ type: "home_dir", shows: ">user_dir_dir>...>..." }],
  run: ({ process }) => quoted(process.homeDirectory),
});

export const processDir = command({
  names: ["process_dir", "pd"],
  summary: "Give the pathname of the process directory.",
  notes:
    "It holds the stack and linkage segments of this process, is closed to other users, and goes when the process does.",
  use: "both",
  examples: [{ type: "process_dir", shows: ">process_dir_dir>!..." }, "list -pathname [pd]"],
  run: ({ process }) => quoted(process.directory.path),
});
