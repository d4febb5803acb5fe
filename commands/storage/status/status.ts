// status: what the directory records about an entry. One item is printed bare, and several with their labels.
import { forEachPath } from "../../../library/entries/selection.ts";
import { type EntryStatus, formatBrackets } from "../../../store/vocabulary/entry-status.ts";
import { fail, StatusError, unlessStatus, WordedError } from "../../../store/vocabulary/status.ts";
import { flag, option, selection } from "../../framework/controls.ts";
import { command, type Context, type ControlValues, quoted, type Value } from "../../framework/index.ts";
import { keyword, many, pathname, typedPath } from "../../framework/operands.ts";
import { literalName, workingDirectory } from "../../framework/storage-arguments.ts";
import { type Item, ITEM_NAMES, ITEM_SETS, type ItemName, ITEMS } from "./items.ts";

const CONTROLS = {
  items: selection(
    Object.fromEntries(ITEM_NAMES.map((name) => [name, [ITEMS[name].spellings, ITEMS[name].help]])) as Record<
      ItemName,
      [string, string]
    >,
  ),
  switch: option("-switch", keyword("safety"), "Whether the named switch is on. Only safety exists."),
  sets: selection({
    access: ["-access -ac", "Your mode, the ring brackets, and any trap or safety switch."],
    dates: ["-date -dt", "All the dates."],
    lengths: ["-length -lengths -ln", "All the sizes. As a function, the current length."],
    all: ["-all -a -long -lg", "Every attribute."],
  }),
  kinds: selection({
    segment: ["-segment -sm", "Let a star name select segments and multisegment files."],
    directory: ["-directory -dr", "Let a star name select directories."],
    link: ["-link -lk", "Let a star name select links."],
  }),
  chase: flag("-chase", "Report on the target of a link.", [
    "-no_chase",
    "Report on the link itself. This is the default.",
  ]),
  chaseIfPossible: flag("-chase_if_possible -cip", "Report on the target of a link if it has one.", [
    "-no_chase_if_possible -ncip",
    "Cancel an earlier -chase_if_possible.",
  ]),
  name: literalName("-nonstandard_names -nsn"),
  workingDirectory,
};

type Settings = ControlValues<typeof CONTROLS>;

export const status = command({
  names: ["status", "st"],
  summary: "Report the attributes of entries.",
  notes:
    "Any mode on a branch lets you see its attributes; its names need status permission on the directory. As a function it takes one pathname and one item, and gives a switch as true or false.",
  use: "both",
  args: { paths: many(typedPath, "The entries. Star names are allowed. The default is the working directory.", 0) },
  controls: CONTROLS,
  examples: [
    {
      type: "status memo",
      shows: `names:    memo
type:               segment
date used:          ...
date modified:      ...
branch modified:    ...
bit count:          54
records used:       1
mode:               rw`,
    },
    { type: "status memo -bit_count", shows: "54" },
    { type: "string [status notes -type]", shows: "directory" },
  ],
  async run({ args, controls, ...context }) {
    const named: ItemName[] = [...(controls.items ?? []), ...(controls.switch ? (["safety"] as const) : [])];
    if (context.asFunction) return valueOf(context, args.paths, named, controls);
    const sets = controls.sets ?? (named.length > 0 ? [] : (["usual"] as const));
    const wanted = new Set<ItemName>([...named, ...sets.flatMap((set) => ITEM_SETS[set])]);
    if (wanted.has("names")) wanted.delete("primary");

    const paths = args.paths.length > 0 ? args.paths : [""];
    return forEachPath(context, paths, { kinds: controls.kinds }, async (path, starred) => {
      const entry = await statusOf(context, path, controls);
      if (!starred && entry.kind !== "link" && controls.kinds?.includes(entry.kind) === false)
        throw inapplicable(path, `a ${entry.kind}`);
      const shown = ITEM_NAMES.filter((name) => wanted.has(name) && applies(ITEMS[name], entry, named.includes(name)));
      if (shown.length === 0 && starred) return;
      if (shown.length === 0) throw refusal(path, entry, [...wanted]);
      if (starred || paths.length > 1)
        await context.print(wanted.size > 1 ? `\n${" ".repeat(10)}${path}` : `     ${path}`);
      const lines = shown.map((name) => (wanted.size > 1 ? labelled(name, entry) : valuesOf(name, entry).join("\n")));
      await context.print(wanted.size > 1 ? `\n${lines.join("\n")}\n` : lines.join("\n"));
    });
  },
});

async function statusOf({ gates }: Context, path: string, { chase, chaseIfPossible }: Settings): Promise<EntryStatus> {
  if (!chase && !chaseIfPossible) return gates.status(path);
  const work = gates.status(path, true);
  const entry = (await (chase ? unlessStatus(work, "noentry") : unlessStatus(work))) ?? (await gates.status(path));
  if (!chase || entry.kind !== "link") return entry;
  throw new StatusError("noentry", `Target: ${entry.target}. Link to a null link with -chase. Source: ${path}`);
}

function applies(item: Item, entry: EntryStatus, byName: boolean): boolean {
  return item.value(entry) !== undefined && (byName || !item.isUsual?.(entry));
}

function valuesOf(name: ItemName, entry: EntryStatus): string[] {
  return [ITEMS[name].value(entry) ?? []].flat().map(String);
}

function labelled(name: ItemName, entry: EntryStatus): string {
  const { label }: Item = ITEMS[name];
  const lead = `${typeof label === "string" ? label : label(entry)}: `.padEnd(name === "names" ? 10 : 20);
  return lead + valuesOf(name, entry).join(`\n${" ".repeat(lead.length)}`);
}

function inapplicable(path: string, what: string): StatusError {
  return new WordedError("not_seg_type", `${path} is ${what}.  Control arguments given do not apply.`);
}

/** Why none of the items can be given. */
function refusal(path: string, entry: EntryStatus, wanted: ItemName[]): StatusError {
  if (entry.kind === "link") return inapplicable(path, "a link");
  if (wanted.some((name) => name === "names" || name === "primary" || name === "trap"))
    return new StatusError("no_s_permission", path);
  if (wanted.includes("maxLength"))
    return new WordedError("dirseg", `Unable to get the max length of a directory.  ${path}`);
  return inapplicable(path, wanted.includes("linkPath") ? "not a link" : "a directory");
}

async function valueOf(context: Context, paths: string[], named: ItemName[], controls: Settings): Promise<Value> {
  const [name, ...others] = [
    ...named,
    ...(controls.sets ?? []).flatMap((set) => (set === "lengths" ? (["currentLength"] as const) : ITEM_SETS[set])),
  ];
  if (!name || others.length > 0 || paths.length > 1)
    fail("wrong_no_of_args", "Usage:  [status path control_arg {-chase}]");
  const path = pathname.parse(paths[0] ?? "", context.process);
  const entry = await statusOf(context, path, controls);
  const value = ITEMS[name].value(entry);
  if (value === undefined) throw refusal(path, entry, [name]);
  if (name === "safety") return value === "on";
  if (name === "brackets" && entry.kind !== "link") return formatBrackets(entry, " ");
  return typeof value === "object" ? quoted(value) : value;
}
