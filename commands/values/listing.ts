// value_list: the names and values of the process and of value segments, in one order.
import { selectNames } from "../../library/values/name-tests.ts";
import { placesFor, valueState } from "../../library/values/value-segments.ts";
import { compareText } from "../../machine/text/sorting.ts";
import { StatusError, WordedError } from "../../store/vocabulary/status.ts";
import { requote } from "../../store/vocabulary/text.ts";
import { briefAbout } from "../framework/controls.ts";
import { nameTests } from "../framework/filters.ts";
import { command, integer, many, option, quoted, repeatable, selection, text } from "../framework/index.ts";
import { placeControls, valuePathname } from "./place-controls.ts";

const NAME_COLUMN = 4;
const VALUE_COLUMN = 30;
/** All that is listed is held in memory, to be sorted. */
const MAX_SEGMENTS = 8;

interface Listed {
  name: string;
  isPerProcess: boolean;
  /** Newest first. */
  values: readonly string[];
}

function linesFor({ name, isPerProcess, values }: Listed, shows: readonly string[], depth: number): string[] {
  const label = (isPerProcess ? "PP" : "").padEnd(NAME_COLUMN) + name;
  const hidden = values.length - depth;
  const note = hidden > 0 ? ` (${hidden} ${depth > 1 ? "more " : ""}pushed value${hidden > 1 ? "s" : ""})` : "";
  if (!shows.includes("value")) return [label];
  return values.slice(0, depth).map((value, index) => {
    const shown = shows.includes("name")
      ? `${index === 0 ? label : ""}  `.padEnd(VALUE_COLUMN) + requote(value)
      : value;
    return index === depth - 1 ? shown + note : shown;
  });
}

export const valueList = command({
  names: ["value_list", "vls"],
  summary: "List names and their values.",
  notes: "Per-process values are marked PP. As a function it needs -variable or -value.",
  use: "both",
  args: { names: many(text, "The names to list. The default is all of them.", 0) },
  controls: {
    ...placeControls,
    path: repeatable("-pathname -pn", valuePathname, "List this value segment. It may be given more than once."),
    tests: nameTests,
    shows: selection({ name: ["-variable -var", "List only names."], value: ["-value -val", "List only values."] }),
    depth: option("-depth -dh", integer(1), "List this many of each name's pushed values, counting the present one."),
    brief: briefAbout("names that are not found"),
  },
  examples: [
    { type: "value_set colour red -perprocess; value_list colour", shows: 'PP  colour                    "red"' },
  ],
  async run({
    args: { names },
    controls: { path: paths, tests, shows = ["name", "value"], depth = 1, brief, ...choice },
    ...context
  }) {
    const { process, asFunction, print, complain } = context;
    if (asFunction && shows.length !== 1)
      throw new WordedError("noarg", "The active function needs either -variable or -value.");
    if (tests && names.length > 0)
      throw new WordedError("inconsistent", "Name argument is incompatible with -match and -exclude.");
    if ((paths?.length ?? 0) > MAX_SEGMENTS)
      throw new StatusError("too_many_args", `At most ${MAX_SEGMENTS} value segments.`);
    const wanted = new Set(names);
    const listed: Listed[] = [];
    for (const place of new Set((paths ?? [undefined]).flatMap((path) => placesFor(context, { ...choice, path })))) {
      const entries = await place.read();
      for (const name of await selectNames(process, entries.keys(), tests ?? [])) {
        const values = entries.get(name)?.toReversed() ?? [];
        if (wanted.size === 0 || wanted.has(name))
          listed.push({ name, isPerProcess: place === valueState(process).perProcess, values });
      }
    }
    listed.sort((first, second) => compareText(first.name, second.name));

    if (!asFunction) for (const each of listed) await print(linesFor(each, shows, depth).join("\n"));
    for (const { name } of listed) wanted.delete(name);
    if (!brief) for (const name of wanted) await complain(new StatusError("oldnamerr", name));
    if (asFunction)
      return quoted(listed.flatMap(({ name, values }) => (shows[0] === "name" ? name : values.slice(0, depth))));
    if (!brief && tests && listed.length === 0) await complain("No matching names.");
    return undefined;
  },
});
