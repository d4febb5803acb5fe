// Functions that find entries by star name and kind.
import { matchingSources, splitSourcePath, withSource } from "../../library/files/sources.ts";
import { MAP_IDENTIFIER, MAP_WORDS } from "../../machine/objects/format.ts";
import type { Gates } from "../../process/gates/gates.ts";
import { listEntries, withFile } from "../../process/io/files.ts";
import { type EntryStatus, isMultisegment } from "../../store/vocabulary/entry-status.ts";
import { directoryOf, entryNameOf, joinPath } from "../../store/vocabulary/pathnames.ts";
import { isStarName, starMatcher } from "../../store/vocabulary/star-names.ts";
import { fail, isStatus, StatusError, unlessStatus } from "../../store/vocabulary/status.ts";
import { CHARACTERS_PER_WORD } from "../../store/vocabulary/words.ts";
import { flag } from "../framework/controls.ts";
import { command, type Context, example, quoted } from "../framework/index.ts";
import { many, one, rest, starPathname, text } from "../framework/operands.ts";
import { looksLikeControl, parseArguments } from "../framework/parse-arguments.ts";
import { starSourcePathname } from "../framework/storage-arguments.ts";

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

// What the examples type first, so that there is something to find or to pass over.
const LINKS = "link memo alias gone broken; ";
const EMPTY = "create empty; ";
const MSF = "create big; set_bit_count big 9400320; copy poem big -extend; ";
const OBJECT = 'string "p: proc; end;" ;| p.pl1; pl1 p -no_version; ';

/** Each row has a function's names, what it finds, its test, and its example's first commands and result. */
const KINDS: [names: string, what: string, test: Test, setUp: string, shows: string][] = [
  ["entries", "entries", () => true, "", "poem memo notes"],
  ["files", "segments and multisegment files", isFile, "", "poem memo"],
  ["segments segs", "segments", isSegment, "", "poem memo"],
  ["directories dirs", "directories", isDirectory, "", "notes"],
  ["links", "links", isLink, LINKS, "broken alias"],
  ["msfs", "multisegment files", isMultisegment, MSF, "big"],
  ["branches", "segments and directories", not(isLink), LINKS, "poem memo notes"],
  ["nonbranches", "entries that are not branches", isLink, LINKS, "broken alias"],
  ["nonlinks", "entries that are not links", not(isLink), LINKS, "poem memo notes"],
  ["nonfiles", "directories and links", not(isFile), LINKS, "broken alias notes"],
  ["nonsegments nonsegs", "entries that are not segments", not(isSegment), MSF, "big notes"],
  ["nondirectories nondirs", "entries that are not directories", not(isDirectory), LINKS, "broken alias poem memo"],
  ["nonmsfs", "entries that are not multisegment files", not(isMultisegment), MSF, "poem memo notes"],
  ["zero_segments zsegs", "segments with a bit count of zero", both(isSegment, not(hasBits)), EMPTY, "empty"],
  ["nonzero_segments nzsegs", "segments with a bit count above zero", both(isSegment, hasBits), EMPTY, "poem memo"],
  ["nonzero_files nzfiles", "files with a bit count above zero", hasBits, EMPTY, "poem memo"],
  ["nonzero_msfs nzmsfs", "multisegment files with a bit count above zero", both(isMultisegment, hasBits), MSF, "big"],
  ["null_links nlinks", "links that lead to nothing", both(isLink, leadsNowhere), LINKS, "broken"],
  ["nonnull_links nnlinks", "links that lead to something", both(isLink, not(leadsNowhere)), LINKS, "alias"],
  ["object_segments obsegs object_files obfiles", "compiled programs", both(isSegment, isObject), OBJECT, "p"],
  [
    "nonobject_segments nobsegs",
    "segments that are not compiled programs",
    both(isSegment, not(isObject)),
    OBJECT,
    "poem memo",
  ],
  [
    "nonobject_files nobfiles",
    "files that are not compiled programs",
    both(isFile, not(isObject)),
    OBJECT,
    "poem memo",
  ],
];

const CONTROLS = {
  chase: flag("-chase", "Judge a link by its target.", ["-no_chase", "Judge a link as a link. This is the default."]),
  quiet: flag("-inhibit_error -ihe", "Take a bad name, or a lack of access, as no match.", [
    "-no_inhibit_error -nihe",
    "Report a bad name, or a lack of access. This is the default.",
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

export const entryFunctions = KINDS.map(([names, what, test, setUp, shows]) => {
  const [name = "", ...shortNames] = names.split(" ");
  return command({
    names: [name, ...shortNames],
    summary: `Give the names of the ${what} that match star names.`,
    use: "both",
    args: { star_names: many(text, "Pathnames, whose entry names may be star names.") },
    controls: { absolute: flag("-absolute_pathname -absp", "Give pathnames, not entry names."), ...CONTROLS },
    examples: [{ type: `${setUp}${name} *`, shows }],
    async run(context) {
      const found = new Map<number, string>();
      for (const typed of context.args.star_names) {
        for await (const { uid, path } of matchesOf(context, typed, test, context.controls)) {
          if (!found.has(uid)) found.set(uid, context.controls.absolute ? path : entryNameOf(path));
        }
      }
      if (found.size === 0 && !context.asFunction) fail("nomatch", "No entries found.");
      return quoted([...found.values()]);
    },
  });
});

/** The keys of `exists` are the functions' names in the singular. Multics has a second spelling of one of them. */
function keysOf(names: string): string[] {
  const keys = names.split(" ").map((name) => name.replace(/ies$/, "y").replace(/(?<=ch)es$|s$/, ""));
  return keys.flatMap((key) => (key === "nonnull_link" ? [key, "non_null_link"] : key));
}

const TESTS = new Map(KINDS.flatMap(([names, , test]) => keysOf(names).map((key) => [key, test])));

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
    `The keys are ${KINDS.map(([names]) => keysOf(names)[0]).join(", ")} and component. ` +
    'The key "argument" says whether anything at all follows it. ' +
    "With -chase a link is judged by its target, and with -inhibit_error (-ihe) a bad name or a lack of access is no match.",
  use: "both",
  literal: true,
  syntax: "key star_names {-chase} {-inhibit_error}",
  args: { key: one({ ...text, completions: [...TESTS.keys(), "component", "argument"] }, ""), names: rest("") },
  examples: example("exists segment memo; exists directory memo", "true\nfalse"),
  async run(context) {
    const { key, names: given } = context.args;
    if (key === "argument") return given.length > 0;
    const names = given.filter((each) => !looksLikeControl(each));
    if (names.length === 0) throw new StatusError("noarg", context.usage);
    const test = TESTS.get(key);
    if (!test && key !== "component") fail("bad_arg", `Invalid key ${key}.`);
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
