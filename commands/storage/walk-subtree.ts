// walk_subtree: a command line run in each directory of a tree. However it ends, the working directory is put back.
import type { Gates } from "../../process/gates/gates.ts";
import { executeLine } from "../../shell/language/command-processor.ts";
import { primaryName } from "../../store/vocabulary/entry-status.ts";
import { joinPath } from "../../store/vocabulary/pathnames.ts";
import { fail, unlessStatus } from "../../store/vocabulary/status.ts";
import { flag, option } from "../framework/controls.ts";
import { command, example, usageBelow } from "../framework/index.ts";
import { commandText, integer, one, pathname } from "../framework/operands.ts";
import { workingDirectory } from "../framework/storage-arguments.ts";

export const walkSubtree = command({
  names: ["walk_subtree", "ws"],
  summary: "Run a command line in a directory and in every directory below it.",
  notes:
    "Each in turn is the working directory, and its pathname is printed first. Links are not followed, and a directory that you cannot list is not gone into.",
  args: {
    path: one(pathname, "The top directory, which is level 1."),
    command_line: one(commandText, "The line to run, in quotes if it has blanks."),
  },
  controls: {
    brief: flag("-brief -bf", "Do not print the pathnames."),
    bottomUp: flag("-bottom_up -bu", "Do each directory after those below it."),
    first: option("-first -ft", integer(1), "Run the line only from level N down."),
    last: option("-last -lt", integer(1), "Go no deeper than level N."),
    workingDirectory,
  },
  wrongCount: usageBelow("noarg"),
  examples: example(
    "walk_subtree -wd print_wdir -brief -bottom_up",
    ">user_dir_dir>Demo>Alice>notes\n>user_dir_dir>Demo>Alice",
  ),
  async run({ args, controls: { brief, bottomUp, first = 1, last = Infinity }, gates, process, print, attempt }) {
    if (last < first) fail("inconsistent", "Last level must be >= first level.");

    async function runIn(directory: string, level: number): Promise<void> {
      if (level < first) return;
      await gates.setWorkingDirectory(directory);
      if (!brief) await print(`\t${directory}`);
      await executeLine(process, args.command_line);
    }
    async function walk(directory: string, level: number): Promise<void> {
      if (!bottomUp) await runIn(directory, level);
      const names = level < last ? await unlessStatus(subdirectoryNames(gates, directory), "moderr") : [];
      for (const name of names ?? []) await attempt(() => walk(joinPath(directory, name), level + 1));
      if (bottomUp) await runIn(directory, level);
    }

    await process.keepingWorkingDirectory(() => walk(args.path, 1));
  },
});

/** Only the names are kept, since a directory may be huge. */
async function subdirectoryNames(gates: Gates, directory: string): Promise<string[]> {
  const names: string[] = [];
  for (let after: number | undefined = 0; after !== undefined;) {
    const step = await gates.list(directory, "**", after);
    for (const entry of step.entries) if (entry.kind === "directory") names.push(primaryName(entry));
    after = step.next;
  }
  return names;
}
