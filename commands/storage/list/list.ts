// list: the entries of one directory. The directory is read once, in steps, however many star names are given.
import { sortPatiently } from "../../../machine/text/sorting.ts";
import { listEntries } from "../../../process/io/files.ts";
import type { EntryStatus } from "../../../store/vocabulary/entry-status.ts";
import { TRAP } from "../../../store/vocabulary/modes.ts";
import { isStarName, starMatcher } from "../../../store/vocabulary/star-names.ts";
import { fail, StatusError } from "../../../store/vocabulary/status.ts";
import { BareError, command, type Context } from "../../framework/index.ts";
import { many, typedPath } from "../../framework/operands.ts";
import { typeOf, TYPES } from "../entry-types.ts";
import { briefTotals, type Groups, heading, printEntries } from "./listing.ts";
import { LIST_CONTROLS, type ListQuery, type ListSettings, readQuery } from "./query.ts";

export const list = command({
  names: ["list", "ls"],
  summary: "List the entries of a directory.",
  notes:
    "With no arguments it shows the mode, length and names of each file in the working directory, newest first; -all adds directories and links. Entries named in full are listed whatever their type. Any of -mode, -length, -record, -name and -brief replaces the usual columns. You need status permission on the directory.",
  args: { entrynames: many(typedPath, "Names or star names to list, which may be pathnames in one directory.", 0) },
  controls: LIST_CONTROLS,
  examples: [
    {
      type: "list -all -sort name",
      shows: "Segments = 2, Lengths = 2.\n\nr w    1  memo\nr w    1  poem\n\nDirectories = 1.\n\nsma  notes",
    },
    { type: "list p* -name -no_header", shows: "poem" },
  ],
  async run({ args, controls, ...context }) {
    const query = readQuery(args.entrynames, controls, context.process.workingDirectory);
    const entries = await listEntries(context.gates, query.directory);
    if (entries.length === 0) return context.print(`Directory empty: ${query.directory}`);
    const groups = await select(context, entries.reverse(), query, controls);
    if (groups) await show(context, groups, query, controls);
  },
});

/** Gives undefined, having said so, if none of the names asked for was found. */
async function select(
  context: Context,
  entries: EntryStatus[],
  query: ListQuery,
  controls: ListSettings,
): Promise<Groups | undefined> {
  const { process } = context;
  const wanted = query.include.map((name) => ({ name, matches: starMatcher(name), found: false }));
  const unwanted = query.exclude.map(starMatcher);
  const groups: Groups = { segment: [], multisegment: [], directory: [], link: [] };
  let anyWithinDates = false;
  for (const entry of entries) {
    const matching = new Set<string>();
    let excluded = !query.isWithinDates(entry);
    anyWithinDates ||= !excluded;
    if (process.mustPause) await process.checkpoint();
    for (const each of wanted) {
      for (const name of entry.names.filter(each.matches)) {
        matching.add(name);
        each.found = true;
      }
      if (process.mustPause) await process.checkpoint();
    }
    for (const matches of unwanted) {
      excluded ||= entry.names.some(matches);
      if (process.mustPause) await process.checkpoint();
    }
    if (excluded || (wanted.length > 0 && matching.size === 0)) continue;
    if (controls.match && wanted.length > 0) entry.names = entry.names.filter((name) => matching.has(name));
    if (entry.damaged) await context.complain(new StatusError("seg_busted", entry.path));
    else groups[typeOf(entry)].push(entry);
  }
  if (!anyWithinDates) fail("nomatch", '"Entries within given dates" not found.');
  const missing = wanted.filter(({ found }) => !found);
  for (const [index, { name }] of missing.entries()) {
    const where = index === 0 && query.directoryGiven ? ` in ${query.directory}` : "";
    const message = isStarName(name)
      ? new StatusError("nomatch", name + where).message
      : `"${name}" not found${where || "."}`;
    await context.complain(index === 0 ? message : new BareError(message));
  }
  return wanted.length > 0 && missing.length === wanted.length ? undefined : groups;
}

async function show(context: Context, groups: Groups, query: ListQuery, controls: ListSettings): Promise<void> {
  const { types, family, size, order } = query;
  const { total, noHeader } = controls;
  const { print } = context;
  const nothing = types.every((type) => groups[type].length === 0);
  if (total && (noHeader || controls.columns?.includes("brief"))) return print(briefTotals(types, groups, size));
  if (!total && nothing && (noHeader || !controls.types)) {
    return print(briefTotals(controls.types ? types : TYPES, groups, size) + (noHeader ? "" : "\n"));
  }

  const familyTypes = TYPES.slice(0, family ? { Files: 2, Branches: 3, all: 4 }[family] : 0);
  if (family && family !== "all" && !noHeader && familyTypes.every((type) => groups[type].length === 0)) {
    await print(`\n${family} = 0.`);
  }
  for (const type of types) {
    let entries = groups[type];
    if (!noHeader && (entries.length > 0 || !familyTypes.includes(type))) {
      await print(`\n${heading(type, entries, size)}${entries.length > 0 ? "\n" : ""}`);
    }
    if (total) continue;
    if (order) entries = await sortPatiently(context.process, entries, order);
    if (controls.reverse) entries.reverse();
    const trap = entries.some((entry) => entry.kind !== "link" && entry.mode & TRAP);
    await printEntries(context, entries.slice(0, controls.first || undefined), { ...query.columns, trap });
  }
  if (!total && !noHeader) await print();
}
