// The hunt command: finds entries and archive components by name.
import { componentPath } from "../../library/files/sources.ts";
import { joinPath } from "../../store/vocabulary/pathnames.ts";
import { starMatcher } from "../../store/vocabulary/star-names.ts";
import { command, type Context, example, flag, one, optional, pathname, text, toggle } from "../framework/index.ts";
import { archivedIn, GatheredWords, walkSubtree } from "./subtree.ts";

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
