// The search_segments command: finds lines by their contents. A file is read in pieces, so it may be of any size.
import {
  componentPath,
  matchingSources,
  type Source,
  splitSourcePath,
  withSource,
} from "../../library/files/sources.ts";
import { lowercase } from "../../machine/text/letter-case.ts";
import { convertPatiently, linesIn } from "../../machine/text/lines.ts";
import { Pattern } from "../../machine/text/pattern.ts";
import { directoryOf, entryNameOf, joinPath } from "../../store/vocabulary/pathnames.ts";
import { starMatcher } from "../../store/vocabulary/star-names.ts";
import { unlessStatus } from "../../store/vocabulary/status.ts";
import { withNewline } from "../../store/vocabulary/text.ts";
import { CHARACTERS_PER_SEGMENT } from "../../store/vocabulary/words.ts";
import { choice, flag, operandPrefix, option } from "../framework/controls.ts";
import { command, type Context } from "../framework/index.ts";
import { integer, many, one, text } from "../framework/operands.ts";
import { starSourcePathname } from "../framework/storage-arguments.ts";
import { archivedIn, GatheredWords, walkSubtree } from "./subtree.ts";

/** A longer line is searched as several. */
const MAX_SEARCHED_LINE = CHARACTERS_PER_SEGMENT;
/** The lines before a match are held until it is known whether they are wanted. */
const MAX_CONTEXT_LINES = 15;

interface Search {
  readonly isWanted: (line: string) => Promise<boolean>;
  /** Stop at a source's first match. */
  readonly once: boolean;
  readonly show: boolean;
  readonly around: number;
  readonly bare: boolean;
}

/** Gives whole lines, a few pages of them at a time. */
async function* stretchesOf(source: Source): AsyncGenerator<string> {
  let partial = "";
  for await (const piece of source.pieces()) {
    const end = piece.lastIndexOf("\n") + 1;
    if (end === 0 && partial.length < MAX_SEARCHED_LINE) partial += piece;
    else {
      yield partial + piece.slice(0, end);
      partial = piece.slice(end);
    }
  }
  yield partial;
}

/** Gives the number of lines that were wanted. */
async function searchSource(context: Context, source: Source, name: string, search: Search): Promise<number> {
  let [number, found, linesAfter] = [0, 0, 0];
  const before: string[] = [];
  const shown = (line: string, mark: string): string =>
    (search.bare ? "" : `${name}${mark}${number}${mark} `) + withNewline(line);
  for await (const stretch of stretchesOf(source)) {
    for (const line of linesIn(stretch)) {
      number++;
      if (await search.isWanted(line)) {
        found++;
        if (search.once) return found;
        if (!search.show) continue;
        if (stretch.includes("\0")) {
          await context.print(`${name} matches, but is not text.`);
          return found;
        }
        await context.write(before.splice(0).join("") + shown(line, ":"));
        linesAfter = search.around;
      } else if (linesAfter-- > 0) await context.write(shown(line, "-"));
      else if (search.around > 0) {
        before.push(shown(line, "-"));
        if (before.length > search.around) before.shift();
      }
    }
  }
  return found;
}

/** A directory stands for all that is below it, and any other pathname for the like names below its directory. */
async function* sourcesBelow(context: Context, path: string): AsyncGenerator<string> {
  const { gates, notice } = context;
  const isDirectory = (await unlessStatus(gates.status(path, true)))?.kind === "directory";
  const matches = starMatcher(isDirectory ? "**" : entryNameOf(path));
  for await (const visit of await walkSubtree(context, isDirectory ? path : directoryOf(path))) {
    if (visit.refusal) await notice(visit.refusal.message);
    const components = await archivedIn(gates, visit);
    for (const { archive, name } of components) if (matches(name)) yield componentPath(archive, name);
    const name = visit.entry.kind === "segment" && components.length === 0 && visit.entry.names.find(matches);
    if (name) yield joinPath(visit.directory, name);
  }
}

export const searchSegments = command({
  names: ["search_segments", "ssg"],
  summary: "Print the lines of files that contain some text or match a pattern.",
  notes: `Each line is shown after its file's name and its number. As an active function it gives the pathnames of the files that have such a line or, with -count, the number of lines.`,
  use: "both",
  args: {
    text: one(text, "What to look for. Between slashes it is a pattern, as in qedx."),
    paths: many(starSourcePathname, "Files or archive components, with star names. The default is **.", 0),
  },
  controls: {
    string: operandPrefix("-string -str", "Text to look for that begins with a minus sign."),
    subtree: flag("-subtree -sub", "Search below each directory too, and inside archives. A path may be a directory."),
    foldCase: flag("-non_case_sensitive -ncs", "Take capitals and small letters as the same.", [
      "-case_sensitive -cs",
      "Tell capitals from small letters. This is the default.",
    ]),
    invert: flag("-invert -iv", "Take the lines that do not match."),
    around: option("-context -ctx", integer(0, MAX_CONTEXT_LINES), "Show N lines before and after each."),
    form: choice({
      bare: ["-brief -bf", "Show only the lines."],
      names: ["-name -nm", "Show only the names of the files."],
      counts: ["-count -ct", "Show only how many lines each file has, if it has any."],
    }),
  },
  examples: [
    { type: "search_segments ee", shows: "poem:2: green" },
    { type: "search_segments /^b.*e$/ p* -name", shows: "poem" },
  ],
  async run(context) {
    const { gates, process, args, controls, asFunction, attempt, print } = context;
    const { form } = controls;
    const pattern = Pattern.fromArgument(controls.foldCase ? lowercase(args.text) : args.text);
    const search: Search = {
      async isWanted(line) {
        await process.checkpoint();
        const folded = controls.foldCase ? await convertPatiently(line, process, lowercase) : line;
        return (await pattern.test(folded, process)) !== (controls.invert ?? false);
      },
      once: form === "names" || (asFunction && form !== "counts"),
      show: !asFunction && form !== "counts",
      around: controls.around ?? 0,
      bare: form === "bare",
    };
    const here = joinPath(process.workingDirectory, "");
    const matched = new GatheredWords();
    let total = 0;

    async function searchOne(path: string): Promise<void> {
      const name = path.startsWith(here) ? path.slice(here.length) : path;
      const found = await withSource(gates, path, (source) => searchSource(context, source, name, search));
      total += found;
      if (found === 0) return;
      if (asFunction) matched.add(path);
      else if (form === "names" || form === "counts") await print(form === "names" ? name : `${name}: ${found}`);
    }
    for (const path of args.paths.length > 0 ? args.paths : [`${here}**`]) {
      await attempt(async () => {
        const below = controls.subtree && splitSourcePath(path).component === undefined;
        for await (const each of below ? sourcesBelow(context, path) : await matchingSources(gates, path))
          await attempt(() => searchOne(each));
      });
    }
    if (asFunction) return form === "counts" ? total : matched.value;
    return undefined;
  },
});
