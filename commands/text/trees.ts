// hunt, which finds entries and archive components by name, and print_tree, which draws a subtree. The drawing is in
// ASCII, which every terminal and file can hold.
import { componentPath } from "../../library/files/sources.ts";
import { primaryName } from "../../store/vocabulary/entry-status.ts";
import { formatMode } from "../../store/vocabulary/modes.ts";
import { joinPath } from "../../store/vocabulary/pathnames.ts";
import { starMatcher } from "../../store/vocabulary/star-names.ts";
import { counted } from "../../store/vocabulary/text.ts";
import { flag, option, toggle } from "../framework/controls.ts";
import { command, type Context, example } from "../framework/index.ts";
import { integer, one, optional, pathname, text } from "../framework/operands.ts";
import { archivedIn, GatheredWords, type Visit, walkSubtree } from "./subtree.ts";

const KIND_WORDS = { segment: "seg", directory: "dir", link: "link" };

interface Criteria {
  readonly matches: (name: string) => boolean;
  readonly allKinds: boolean;
  readonly inArchives: boolean;
}

async function* findMatches(
  context: Context,
  top: string,
  wanted: Criteria,
): AsyncGenerator<{ path: string; description: string }> {
  for await (const visit of await walkSubtree(context, top)) {
    const { entry, directory } = visit;
    for (const { archive, name } of wanted.inArchives ? await archivedIn(context.gates, visit) : []) {
      if (wanted.matches(name))
        yield { path: componentPath(archive, name), description: `seg ${archive} contains ${name}` };
    }
    const name = wanted.allKinds || entry.kind === "segment" ? entry.names.find(wanted.matches) : undefined;
    if (name === undefined) continue;
    const path = joinPath(directory, name);
    yield { path, description: `${KIND_WORDS[entry.kind]} ${path}` };
  }
}

export const hunt = command({
  names: ["hunt"],
  summary: "Find segments by name, anywhere in a subtree and inside its archives.",
  notes: "Directories and archives that you may not read are passed over, and links are not followed.",
  use: "both",
  args: {
    starname: one(text, "The name to look for. It may be a star name."),
    root_of_tree: optional(pathname, "Where to look. The default is the working directory."),
  },
  controls: {
    all: flag("-all -a", "Find directories and links too."),
    first: flag("-first -ft", "Stop at the first."),
    archive: toggle("-archive -ac", "-no_archive -nac", "Look inside archives", "on"),
  },
  examples: example("hunt p*", "seg >user_dir_dir>Demo>Alice>poem\nTotal 1"),
  async run(context) {
    const { process, args, controls, asFunction, print } = context;
    const wanted = {
      matches: starMatcher(args.starname),
      allKinds: controls.all ?? false,
      inArchives: controls.archive ?? true,
    };
    const paths = new GatheredWords();
    let total = 0;
    for await (const { path, description } of findMatches(
      context,
      args.root_of_tree ?? process.workingDirectory,
      wanted,
    )) {
      total++;
      if (asFunction) paths.add(path);
      else await print(description);
      if (controls.first) break;
    }
    return asFunction ? paths.value : `Total ${total}`;
  },
});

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
