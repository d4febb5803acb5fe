// Functions that find entries by star name and kind.
import { matchingSources, splitSourcePath, withSource } from "../../library/files/sources.ts";
import { MAP_IDENTIFIER, MAP_WORDS } from "../../machine/objects/format.ts";
import type { Gates } from "../../process/gates/gates.ts";
import { listEntries, withFile } from "../../process/io/files.ts";
import { type EntryStatus, isMultisegment } from "../../store/vocabulary/entry-status.ts";
import { directoryOf, entryNameOf, joinPath } from "../../store/vocabulary/pathnames.ts";
import { isStarName, starMatcher } from "../../store/vocabulary/star-names.ts";
import { isStatus, StatusError, unlessStatus, WordedError } from "../../store/vocabulary/status.ts";
import { CHARACTERS_PER_WORD } from "../../store/vocabulary/words.ts";
import { command, type Context, flag, many, one, quoted, rest, starPathname, text } from "../framework/index.ts";
import { looksLikeControl, parseArguments } from "../framework/parse-arguments.ts";
import { starSourcePathname } from "../framework/path-arguments.ts";

type Test = (entry: EntryStatus, gates: Gates) => boolean | Promise<boolean>;

const isFile: Test = (entry) => entry.kind === "segment";
const isSegment: Test = (entry) => entry.kind === "segment" && entry.components === 1;
const isDirectory: Test = (entry) => entry.kind === "directory";
const isLink: Test = (entry) => entry.kind === "link";
const hasBits: Test = (entry) => entry.kind === "segment" && entry.bitCount > 0;
const leadsNowhere: Test = async ({ path }, gates) => !(await unlessStatus(gates.status(path, true)));
const isObject: Test = async ({ path }, gates) => {
  const mapLength = MAP_WORDS * CHARACTERS_PER_WORD;
  const map = withFile(gates, path, (file) => file.read(Math.max(0, file.length - mapLength), mapLength));
  return (await unlessStatus(map))?.startsWith(MAP_IDENTIFIER, CHARACTERS_PER_WORD) ?? false;
};
const not =
  (test: Test): Test =>
  async (entry, gates) =>
    !(await test(entry, gates));
const both =
  (first: Test, second: Test): Test =>
  async (entry, gates) =>
    (await first(entry, gates)) && second(entry, gates);

/** The function's names, the keys by which `exists` asks the same, what they find, and the test. */
const KINDS: [names: string, keys: string, what: string, test: Test][] = [
  ["entries", "entry", "entries", () => true],
  ["files", "file", "segments and multisegment files", isFile],
  ["segments segs", "segment seg", "segments", isSegment],
  ["directories dirs", "directory dir", "directories", isDirectory],
  ["links", "link", "links", isLink],
  ["msfs", "msf", "multisegment files", isMultisegment],
  ["branches", "branch", "segments and directories", not(isLink)],
  ["nonbranches", "nonbranch", "entries that are not branches", isLink],
  ["nonlinks", "nonlink", "entries that are not links", not(isLink)],
  ["nonfiles", "nonfile", "directories and links", not(isFile)],
  ["nonsegments nonsegs", "nonsegment nonseg", "entries that are not segments", not(isSegment)],
  ["nondirectories nondirs", "nondirectory nondir", "entries that are not directories", not(isDirectory)],
  ["nonmsfs", "nonmsf", "entries that are not multisegment files", not(isMultisegment)],
  ["zero_segments zsegs", "zero_segment zseg", "segments with a bit count of zero", both(isSegment, not(hasBits))],
  [
    "nonzero_segments nzsegs",
    "nonzero_segment nzseg",
    "segments with a bit count above zero",
    both(isSegment, hasBits),
  ],
  ["nonzero_files nzfiles", "nonzero_file nzfile", "files with a bit count above zero", hasBits],
  [
    "nonzero_msfs nzmsfs",
    "nonzero_msf nzmsf",
    "multisegment files with a bit count above zero",
    both(isMultisegment, hasBits),
  ],
  ["null_links nlinks", "null_link nlink", "links that lead to nothing", both(isLink, leadsNowhere)],
  [
    "nonnull_links nnlinks",
    "nonnull_link non_null_link nnlink",
    "links that lead to something",
    both(isLink, not(leadsNowhere)),
  ],
  [
    "object_segments obsegs object_files obfiles",
    "object_segment obseg object_file obfile",
    "compiled programs",
    both(isSegment, isObject),
  ],
  [
    "nonobject_segments nobsegs",
    "nonobject_segment nobseg",
    "segments that are not compiled programs",
    both(isSegment, not(isObject)),
  ],
  [
    "nonobject_files nobfiles",
    "nonobject_file nobfile",
    "files that are not compiled programs",
    both(isFile, not(isObject)),
  ],
];

const CONTROLS = {
  chase: flag("-chase", "Judge a link by its target.", ["-no_chase", "Judge it as a link. This is the default."]),
  quiet: flag("-inhibit_error -ihe", "Take a bad name, or a lack of access, as no match.", [
    "-no_inhibit_error -nihe",
    "Report it. This is the default.",
  ]),
};

interface Settings {
  chase?: boolean;
  quiet?: boolean;
}

/** Each match by its first name that fits, newest first. */
async function* matchesOf(
  context: Context,
  typed: string,
  test: Test,
  { chase, quiet }: Settings,
): AsyncGenerator<{ uid: number; path: string }> {
  const { gates, process } = context;
  let path: string;
  let found: EntryStatus[];
  await process.checkpoint();
  try {
    path = starPathname.parse(typed, process);
    found = isStarName(entryNameOf(path))
      ? await listEntries(gates, directoryOf(path), entryNameOf(path))
      : [await gates.status(path)];
  } catch (error) {
    if (isStatus(error, "noentry", "no_dir") || (quiet && isStatus(error))) return;
    throw error;
  }
  const fits = isStarName(entryNameOf(path)) ? starMatcher(entryNameOf(path)) : undefined;
  for (const entry of found.reverse()) {
    await process.checkpoint();
    const target = chase && entry.kind === "link" ? await unlessStatus(gates.status(entry.path, true)) : entry;
    if (!(await test(target ?? entry, gates))) continue;
    yield { uid: entry.uid, path: fits ? joinPath(directoryOf(path), entry.names.find(fits) ?? "") : path };
  }
}

export const entryFunctions = KINDS.map(([names, , what, test]) => {
  const [name = "", ...shortNames] = names.split(" ");
  return command({
    names: [name, ...shortNames],
    summary: `Give the names of the ${what} that match star names.`,
    use: "both",
    args: { star_names: many(text, "Pathnames, whose entry names may be star names.") },
    controls: { absolute: flag("-absolute_pathname -absp", "Give pathnames, not entry names."), ...CONTROLS },
    examples: [`string [${name} **]`],
    async run(context) {
      const found = new Map<number, string>();
      for (const typed of context.args.star_names) {
        for await (const { uid, path } of matchesOf(context, typed, test, context.controls)) {
          if (!found.has(uid)) found.set(uid, context.controls.absolute ? path : entryNameOf(path));
        }
      }
      if (found.size === 0 && !context.asFunction) throw new WordedError("nomatch", "No entries found.");
      return quoted([...found.values()]);
    },
  });
});

const TESTS = new Map(KINDS.flatMap(([, keys, , test]) => keys.split(" ").map((key) => [key, test])));

async function componentExists({ gates, process }: Context, typed: string): Promise<boolean> {
  await process.checkpoint();
  const path = starSourcePathname.parse(typed, process);
  if (splitSourcePath(path).component === undefined) throw new StatusError("not_archive", typed);
  const look = async (): Promise<boolean> =>
    withSource(gates, (await matchingSources(gates, path))[0] ?? path, async () => true);
  return (await unlessStatus(look(), "noentry", "no_dir", "nomatch", "no_component")) ?? false;
}

export const exists = command({
  names: ["exists"],
  summary: "Say whether any entry of a kind matches a star name.",
  notes:
    `The keys are ${KINDS.map(([, keys]) => keys.split(" ")[0]).join(", ")} and component. ` +
    'The key "argument" says whether anything at all follows it. ' +
    "With -chase a link is judged by its target, and with -inhibit_error (-ihe) a bad name or a lack of access is no match.",
  use: "both",
  literal: true,
  syntax: "key star_names {-chase} {-inhibit_error}",
  args: { key: one({ ...text, completions: [...TESTS.keys(), "component", "argument"] }, ""), names: rest("") },
  examples: [{ type: "exists segment memo; exists directory memo", shows: "true\nfalse" }],
  async run(context) {
    const { key, names: given } = context.args;
    if (key === "argument") return given.length > 0;
    const names = given.filter((each) => !looksLikeControl(each));
    if (names.length === 0) throw new StatusError("noarg", context.usage);
    const test = TESTS.get(key);
    if (!test && key !== "component") throw new WordedError("bad_arg", `Invalid key ${key}.`);
    const settings: Settings = (await parseArguments({ controls: CONTROLS }, given.filter(looksLikeControl), context))
      .controls;
    for (const typed of names) {
      const found = test
        ? matchesOf(context, typed, test, settings)
            .next()
            .then(({ done }) => !done)
        : componentExists(context, typed);
      if (await (settings.quiet ? unlessStatus(found) : found)) return true;
    }
    return false;
  },
});
