// The commands that set, get, delete and list values, which are kept for the process or in value segments.
import { selectNames } from "../../library/values/name-tests.ts";
import { StoredTable, type Table } from "../../library/values/table.ts";
import {
  currentValuePath,
  holderOf,
  homeValuePath,
  placesFor,
  valueState,
} from "../../library/values/value-segments.ts";
import { compareText } from "../../machine/text/sorting.ts";
import type { NameTest } from "../../shell/exec-com/interpreter.ts";
import { evaluateActiveString } from "../../shell/language/command-processor.ts";
import { WRITE } from "../../store/vocabulary/modes.ts";
import { withSuffix } from "../../store/vocabulary/pathnames.ts";
import { fail, StatusError, unlessStatus } from "../../store/vocabulary/status.ts";
import { requote } from "../../store/vocabulary/text.ts";
import { briefAbout, flag, operandPrefix, option, repeatable, selection } from "../framework/controls.ts";
import { nameTests } from "../framework/filters.ts";
import { BareError, command, type Context, example, quoted } from "../framework/index.ts";
import { integer, type Kind, many, one, optional, pathname, text } from "../framework/operands.ts";

const valuePathname: Kind<string> = {
  label: "PATH",
  parse: (typed, process) =>
    typed === "" ? homeValuePath(process) : withSuffix(pathname.parse(typed, process), "value"),
};

const placeControls = {
  explicitName: operandPrefix("-name -nm", "Give a name that begins with a minus sign."),
  perProcess: flag("-perprocess -pp", "Use only the values that end with the process."),
  permanent: flag("-permanent -perm", "Use only the values in the value segment."),
  path: option("-pathname -pn", valuePathname, "Use this value segment instead of the default one."),
};

const missing = (name: string): StatusError => new StatusError("oldnamerr", name);

interface Assignment {
  value?: string | undefined;
  add?: number;
  expected?: string;
  push?: boolean;
  pop?: boolean;
}

/** Gives the value before and the value after. */
function assign(entries: Map<string, readonly string[]>, name: string, how: Assignment): [string, string] {
  const stack = entries.get(name) ?? [];
  const old = stack.at(-1);
  if (old === undefined && (how.pop || how.add !== undefined || how.expected !== undefined)) throw missing(name);
  if (how.expected !== undefined && old !== how.expected)
    throw new StatusError("action_not_performed", `The value of ${name} is not ${requote(how.expected)}.`);
  if (how.add !== undefined && !/^[+-]?\d{1,60}$/.test(old?.trim() ?? ""))
    throw new StatusError("bad_conversion", name);
  const value = how.add === undefined ? (how.value ?? "") : String(BigInt(old ?? 0) + BigInt(how.add));
  const kept = how.push ? stack : stack.slice(0, -1);
  const next = how.pop ? kept : [...kept, value];
  if (next.length > 0) entries.set(name, next);
  else entries.delete(name);
  return [old ?? "", next.at(-1) ?? ""];
}

/** Applies `change` to the names that pass the tests, one table at a time, and tells whether there were any. */
async function forMatching(
  { process }: Context,
  places: readonly Table[],
  tests: readonly NameTest[],
  change: (entries: Map<string, readonly string[]>, name: string) => unknown,
): Promise<boolean> {
  let found = false;
  for (const place of places) {
    const names = await selectNames(process, (await place.read()).keys(), tests);
    if (names.length === 0) continue;
    found = true;
    await place.update((entries) => names.filter((name) => entries.has(name)).forEach((name) => change(entries, name)));
  }
  return found;
}

export const valueSet = command({
  names: ["value_set", "vs"],
  summary: "Give a name a value.",
  notes:
    "If the name has a per-process value, that is changed. Otherwise the value is kept in the value segment, which at " +
    "first is Person.value in your home directory, and is made when it is needed. As a function it gives the new value.",
  use: "both",
  syntax: "{name} {value} {-control_args}",
  args: { name_and_value: many(text, "The name, unless -match or -exclude selects names, and then the value.", 0, 2) },
  controls: {
    ...placeControls,
    value: option("-value -val", text, "Give a value that begins with a minus sign."),
    add: option("-add", integer(), "Add to the present value, which must be an integer."),
    expected: option("-if", text, "Set the value only if this is the present one."),
    push: flag("-push", "Keep the present value beneath the new one."),
    pop: flag("-pop", "Go back to the value that was kept."),
    update: flag("-update -ud", "As a function, give the former value.", [
      "-no_update -nud",
      "As a function, give the new value. This is the default.",
    ]),
    tests: nameTests,
  },
  examples: example("value_set count 1 -perprocess; value_set count -add 2; value_get count", "3"),
  async run({ args: { name_and_value: operands }, controls: { tests, update, ...controls }, ...context }) {
    const name = tests ? "" : operands.shift();
    const values = [...operands, ...(controls.value === undefined ? [] : [controls.value])];
    const { add, expected, push, pop } = controls;
    const refuse = (message: string): never => {
      fail("bad_arg", message);
    };
    if (name === undefined || values.length > 1 || (values.length === 0 && add === undefined && !pop))
      throw new BareError(context.usage);
    if (pop && (values.length > 0 || add !== undefined)) refuse("-pop is incompatible with specifying a value.");
    if (expected !== undefined && (push || pop)) refuse("-if is incompatible with -push or -pop");
    if (push && pop) refuse("-push is incompatible with -pop");
    if (add !== undefined && values.length > 0) refuse("-add incompatible with specifying a value.");
    if (tests && context.asFunction) refuse("The active function does not take -match or -exclude.");

    const how = { ...controls, value: values[0] };
    const places = placesFor(context, controls);
    if (tests) {
      const found = await forMatching(context, places, tests, (entries, each) => {
        if (expected === undefined || entries.get(each)?.at(-1) === expected) assign(entries, each, how);
      });
      return found ? undefined : refuse("No matching names.");
    }
    const place = (await holderOf(places.slice(0, -1), name)) ?? places.at(-1) ?? places[0];
    const [before, after] = await place.update((entries) => assign(entries, name, how));
    if (!context.asFunction) return undefined;
    return update ? before : after;
  },
});

export const valueGet = command({
  names: ["value_get", "vg"],
  summary: "Give the value of a name.",
  notes: "A per-process value comes before one in the value segment. The value is not quoted.",
  use: "both",
  args: { name: one(text, "The name.") },
  controls: {
    ...placeControls,
    fallback: option("-default -dft -df", text, "Give this if the name has no value."),
    call: option("-call", text, "If the name has no value, set it from this active string, given without brackets."),
    pop: flag("-pop", "Remove the value, going back to any that was kept by value_set -push."),
  },
  examples: example("value_get colour -default blue", "blue"),
  async run({ args: { name }, controls: { fallback, call, pop, ...choice }, ...context }) {
    if (call !== undefined && fallback !== undefined) fail("inconsistent", "-call incompatible with -default.");
    const places = placesFor(context, choice);
    const holder = await holderOf(places, name);
    if (holder && pop) return (await holder.update((entries) => assign(entries, name, { pop })))[0];
    const value = (await holder?.read())?.get(name)?.at(-1) ?? fallback;
    if (value !== undefined) return value;
    if (call === undefined) throw missing(name);
    const made = await evaluateActiveString(context.process, call, "full");
    await places.at(-1)?.update((entries) => assign(entries, name, { value: made }));
    return made;
  },
});

export const valueDefined = command({
  names: ["value_defined", "vdf"],
  summary: "Tell whether a name has a value.",
  use: "both",
  args: { name: one(text, "The name.") },
  controls: placeControls,
  examples: example("value_defined colour", "false"),
  run: async ({ args, controls, ...context }) =>
    (await unlessStatus(holderOf(placesFor(context, controls), args.name), "moderr", "no_r_permission")) !== undefined,
});

export const valueDelete = command({
  names: ["value_delete", "vdl"],
  summary: "Remove the value of a name.",
  notes: "If the name has a per-process value, only that is removed.",
  args: { name: optional(text, "The name, unless -match or -exclude selects names.") },
  controls: {
    ...placeControls,
    tests: nameTests,
    brief: briefAbout("that there is nothing to remove"),
  },
  examples: example("value_set colour red; value_delete colour; value_defined colour", "false"),
  async run({ args: { name }, controls: { tests, brief, ...choice }, ...context }) {
    const places = placesFor(context, choice);
    if (tests) {
      if (name !== undefined) fail("inconsistent", "Name argument is incompatible with -match and -exclude.");
      const found = await forMatching(context, places, tests, (entries, each) => entries.delete(each));
      if (!found && !brief) fail("nomatch", "No matching names.");
      return;
    }
    if (name === undefined) throw new BareError(context.usage);
    const holder = await holderOf(places, name);
    if (holder) await holder.update((entries) => entries.delete(name));
    else if (!brief) throw missing(name);
  },
});

export const valuePath = command({
  names: ["value_path", "vp"],
  summary: "Give the pathname of the default value segment.",
  use: "both",
  examples: example("value_path", ">user_dir_dir>Demo>Alice>Alice.value"),
  run: ({ process }) => quoted(currentValuePath(process)),
});

export const valueSetPath = command({
  names: ["value_set_path", "vsp"],
  summary: "Change the default value segment, for the rest of the process.",
  args: { path: optional(valuePathname, "The segment, which is made if it is missing. The default is your own.") },
  controls: { brief: flag("-brief -bf", "Do not warn if you cannot write it.") },
  examples: example("value_set_path shared; value_path", ">user_dir_dir>Demo>Alice>shared.value"),
  async run({ process, gates, args: { path }, controls, print }) {
    if (path !== undefined && path !== homeValuePath(process)) {
      if (!(await unlessStatus(gates.status(path, true), "noentry"))) await gates.createSegment(path);
      await new StoredTable(process, "value segment", path).read();
      const status = await gates.status(path, true);
      if (status.kind === "segment" && !(status.mode & WRITE) && !controls.brief)
        await print(`Warning: You lack write access on value segment ${path}`);
    }
    valueState(process).path = path;
  },
});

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
  examples: example("value_set colour red -perprocess; value_list colour", 'PP  colour                    "red"'),
  async run({
    args: { names },
    controls: { path: paths, tests, shows = ["name", "value"], depth = 1, brief, ...choice },
    ...context
  }) {
    const { process, asFunction, print, complain } = context;
    if (asFunction && shows.length !== 1) fail("noarg", "The active function needs either -variable or -value.");
    if (tests && names.length > 0) fail("inconsistent", "Name argument is incompatible with -match and -exclude.");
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
