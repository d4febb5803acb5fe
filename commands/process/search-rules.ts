// The rules by which the linker finds a segment from its name, and the `where` command, which says what they find.
import { readText } from "../../process/io/files.ts";
import { DEFAULT_SEARCH_RULES, SEARCH_KEYWORDS } from "../../process/linker/search.ts";
import { formatMode } from "../../store/vocabulary/modes.ts";
import { joinPath } from "../../store/vocabulary/pathnames.ts";
import { fail, StatusError, unlessStatus } from "../../store/vocabulary/status.ts";
import { flag } from "../framework/controls.ts";
import { command, type Context, example } from "../framework/index.ts";
import { commandText, type Kind, many, optional, pathname, text } from "../framework/operands.ts";

const MAX_RULES_FILE = 16_384;

const rule: Kind<string> = {
  label: "RULE",
  parse: (typed, process) => (SEARCH_KEYWORDS.includes(typed) ? typed : pathname.parse(typed, process)),
};

/** Rules hold directories by their primary names, so a typed one must be put in that form to be compared. */
async function asStored({ gates }: Context, given: string): Promise<string> {
  return SEARCH_KEYWORDS.includes(given) ? given : ((await unlessStatus(gates.directoryPath(given))) ?? given);
}

async function positionOf(context: Context, rules: string[], given: string): Promise<number> {
  const position = rules.indexOf(await asStored(context, given));
  if (position < 0) fail("name_not_found", `${given} is not in the search rules.`);
  return position;
}

export const printSearchRules = command({
  names: ["print_search_rules", "psr"],
  summary: "Print the rules by which commands and links are found, in order.",
  examples: example(
    "print_search_rules",
    "initiated_segments\nreferencing_dir\nworking_dir\n>system_library_standard\n>system_library_1",
  ),
  run: async ({ gates }) => (await gates.searchRules()).join("\n"),
});

const PLACINGS = new Map(Object.entries({ "-after": 1, "-af": 1, "-before": 0, "-be": 0 }));
const SETTINGS = new Map(
  Object.entries({
    "-force -fc": { force: true },
    "-no_force -nfc": { force: false },
    "-inhibit_error -ihe": { quiet: true },
    "-no_inhibit_error -nihe": { quiet: false },
  }).flatMap(([spellings, setting]) => spellings.split(" ").map((spelling) => [spelling, setting])),
);

interface Addition {
  rule: string;
  beside?: { rule: string; offset: number };
}

export const addSearchRules = command({
  names: ["add_search_rules", "asr"],
  summary: "Add directories or keywords to the search rules.",
  notes:
    `The keywords are ${SEARCH_KEYWORDS.join(", ")}. A new rule goes last, unless -after (-af) or -before (-be) follows it. ` +
    "With -force (-fc) a rule that is already there is moved, and with -inhibit_error (-ihe) nothing is said of " +
    "one that cannot be added.",
  literal: true,
  syntax: "rule1 {-after RULE | -before RULE} ... ruleN {-after RULE | -before RULE} {-force} {-inhibit_error}",
  args: { rules: many(text, "") },
  examples: example(
    "add_search_rules notes -after working_dir; print_search_rules",
    `initiated_segments
referencing_dir
working_dir
>user_dir_dir>Demo>Alice>notes
>system_library_standard
>system_library_1`,
  ),
  async run(context) {
    const { args, process, gates, attempt } = context;
    const additions: Addition[] = [];
    const settings = { force: false, quiet: false };
    const words = args.rules.toReversed();
    for (let typed = words.pop(); typed !== undefined; typed = words.pop()) {
      await process.checkpoint();
      const offset = PLACINGS.get(typed);
      if (offset !== undefined) {
        const [last, other] = [additions.at(-1), words.pop()];
        if (!last || other === undefined) throw new StatusError("noarg", `${typed} goes between two rules.`);
        last.beside = { rule: rule.parse(other, process), offset };
      } else if (SETTINGS.has(typed)) Object.assign(settings, SETTINGS.get(typed));
      else if (typed.startsWith("-")) throw new StatusError("badopt", typed);
      else additions.push({ rule: rule.parse(typed, process) });
    }

    const add = async ({ rule: given, beside }: Addition): Promise<void> => {
      const added = await asStored(context, given);
      const before = await gates.searchRules();
      const rules = before.filter((each) => each !== added);
      rules.splice(beside ? (await positionOf(context, rules, beside.rule)) + beside.offset : rules.length, 0, added);
      const moves = before.includes(added) && before.indexOf(added) !== rules.indexOf(added);
      if (moves && !settings.force) fail("id_already_exists", `${given} is already in the search rules.`);
      await gates.setSearchRules(rules);
    };
    for (const addition of additions)
      await attempt(() => (settings.quiet ? unlessStatus(add(addition)) : add(addition)));
  },
});

export const deleteSearchRules = command({
  names: ["delete_search_rules", "dsr"],
  summary: "Remove directories or keywords from the search rules.",
  args: { rules: many(rule, "The rules to remove.") },
  examples: example(
    "delete_search_rules working_dir; print_search_rules",
    "initiated_segments\nreferencing_dir\n>system_library_standard\n>system_library_1",
  ),
  async run(context) {
    const { args, gates, attempt } = context;
    for (const given of args.rules) {
      await attempt(async () => {
        if (given === "initiated_segments") fail("inconsistent", "initiated_segments is always the first rule.");
        const rules = await gates.searchRules();
        await gates.setSearchRules(rules.toSpliced(await positionOf(context, rules, given), 1));
      });
    }
  },
});

export const setSearchRules = command({
  names: ["set_search_rules", "ssr"],
  summary: "Replace all the search rules.",
  notes:
    'The keyword "default" stands for the rules of a new process, and "system_libraries" for its directories. ' +
    "If you leave the libraries out, >sss>ssr -default puts them back.",
  args: { path: optional(pathname, "A segment with one rule on each line.") },
  controls: { standard: flag("-default -df", "Return to the rules of a new process.") },
  examples: example(
    "string system_libraries ;| rules; set_search_rules rules; print_search_rules",
    "initiated_segments\n>system_library_standard\n>system_library_1",
  ),
  async run({ args: { path }, controls, gates, process, usage }) {
    if ((path === undefined) === !controls.standard)
      throw new StatusError(path ? "inconsistent" : "noarg", `\n${usage}`);
    const words = path === undefined ? ["default"] : (await readText(gates, path, MAX_RULES_FILE)).split(/\s+/);
    const meaning = (word: string): readonly string[] => {
      if (word === "default") return DEFAULT_SEARCH_RULES;
      if (word === "system_libraries") return DEFAULT_SEARCH_RULES.filter((each) => each.startsWith(">"));
      return [rule.parse(word, process)];
    };
    await gates.setSearchRules(words.filter(Boolean).flatMap(meaning));
  },
});

export const where = command({
  names: ["where", "wh"],
  summary: "Say which segment the search rules find for a name.",
  use: "both",
  args: { names: many(commandText, "Reference names, or entry points as segment$entry.") },
  controls: {
    all: flag("-all -a", "List every segment that any rule finds, with your access and the rule."),
    long: flag("-long -lg", "Give your access and the rule too.", ["-brief -bf", "Give only the pathname."]),
    entryPoint: flag("-entry_point -ep", "Look for the entry point of the same name too.", [
      "-segment -sm -file",
      "Take a $ as part of the name.",
    ]),
    quiet: flag("-inhibit_error -ihe", "Say nothing about a name that is not found.", [
      "-no_inhibit_error -nihe",
      "Report a name that is not found. This is the default.",
    ]),
  },
  examples: example("where ls", ">system_library_standard>list"),
  async run(context) {
    const { args, controls, gates, process, asFunction, attempt } = context;
    const long = controls.long ?? controls.all;
    if (asFunction && (long || controls.all))
      throw new StatusError("badopt", "The active function gives only one pathname.");
    const lines: string[] = [];
    const find = async (typed: string): Promise<void> => {
      const [name = "", symbol = controls.entryPoint ? name : ""] =
        controls.entryPoint === false ? [typed] : typed.split("$");
      const first = await unlessStatus(gates.search(name), "seg_not_found");
      if (first === undefined) throw new StatusError("seg_not_found", name);
      if (symbol !== "" && !(await unlessStatus(process.linker.findSymbol({ name, wantsProcedure: true }, symbol)))) {
        throw new StatusError("no_ext_sym", `${first}$${symbol}`);
      }
      if (!long && !controls.all) return void lines.push(symbol === "" ? first : `${first}$${symbol}`);
      const found = await findByEachRule(context, name);
      for (const { path, rule: by, mode } of controls.all
        ? found
        : found.filter((each) => each.path === first).slice(0, 1)) {
        lines.push(long ? `${path} (${mode}) Search rule "${by}"` : path);
      }
    };
    for (const typed of args.names) await attempt(() => (controls.quiet ? unlessStatus(find(typed)) : find(typed)));
    return lines.length > 0 ? lines.join(asFunction ? " " : "\n") : undefined;
  },
});

async function findByEachRule(
  { gates, process }: Context,
  name: string,
): Promise<{ path: string; rule: string; mode: string }[]> {
  const found = [];
  for (const each of await gates.searchRules()) {
    const directory = process.linker.searchRules.directoryFor(each);
    const path =
      each === "initiated_segments" ? (await gates.knownByName(name))?.path : directory && joinPath(directory, name);
    const status = path === undefined ? undefined : await unlessStatus(gates.status(path, true));
    if (status?.kind === "segment")
      found.push({ path: status.path, rule: each, mode: formatMode(status.mode, "segment") });
  }
  return found;
}
