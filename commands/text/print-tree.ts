// The print_tree command: a picture of a subtree. It is drawn in ASCII, which every terminal and file can hold.
import { primaryName } from "../../store/vocabulary/entry-status.ts";
import { formatMode } from "../../store/vocabulary/modes.ts";
import { counted } from "../../store/vocabulary/text.ts";
import { command, example, flag, integer, option, optional, pathname } from "../framework/index.ts";
import { archivedIn, type Visit, walkSubtree } from "./subtree.ts";

function treeLines(more: readonly boolean[]): string {
  const indents = more.slice(0, -1).map((follows) => (follows ? "|   " : "    "));
  return indents.join("") + (more.at(-1) ? "|-- " : "`-- ");
}

function label({ entry, refusal }: Visit, long: boolean): string {
  const name = primaryName(entry) + (entry.kind === "directory" ? ">" : "");
  const notes = long && entry.names.length > 1 ? [`also ${entry.names.slice(1).join(" ")}`] : [];
  if (long && entry.kind !== "link") notes.push(formatMode(entry.mode, entry.kind));
  if (long && entry.kind === "segment") notes.push(counted(entry.recordsUsed, "record"));
  if (refusal) notes.push("not listed");
  return (
    name + (entry.kind === "link" ? ` -> ${entry.target}` : "") + (notes.length > 0 ? `  (${notes.join(", ")})` : "")
  );
}

export const printTree = command({
  names: ["print_tree", "ptr"],
  summary: "Draw a directory and everything below it as a tree.",
  notes: `A directory's name ends with >, and a link shows its target. A directory on which you lack status permission is marked "not listed".`,
  args: { path: optional(pathname, "The top of the tree. The default is the working directory.") },
  controls: {
    levels: option("-depth -dh", integer(1), "Go down no more than N levels."),
    onlyDirectories: flag("-directory -dr", "Show only directories."),
    archive: flag("-archive -ac", "Show the components of archives too."),
    long: flag("-long -lg", "Add other names, your mode, and the records used."),
  },
  examples: example(
    "print_tree",
    ">user_dir_dir>Demo>Alice\n|-- memo\n|-- notes>\n`-- poem\n\n1 directory, 2 segments, 0 links.",
  ),
  async run(context) {
    const { gates, process, args, controls, print } = context;
    const top = args.path ?? process.workingDirectory;
    const counts = { directory: 0, segment: 0, link: 0 };
    const visits = await walkSubtree(context, top, {
      levels: controls.levels,
      includes: ({ kind }) => !controls.onlyDirectories || kind === "directory",
    });
    await print(top);
    for await (const visit of visits) {
      counts[visit.entry.kind]++;
      await print(treeLines(visit.more) + label(visit, controls.long ?? false));
      const components = controls.archive ? await archivedIn(gates, visit) : [];
      for (const [index, { name }] of components.entries())
        await print(`${treeLines([...visit.more, index < components.length - 1])}::${name}`);
    }
    const totals = [counted(counts.directory, "directory", "directories")];
    if (!controls.onlyDirectories) totals.push(counted(counts.segment, "segment"), counted(counts.link, "link"));
    await print(`\n${totals.join(", ")}.`);
  },
});
