// The rules by which the linker finds a segment from its name.
import { readText } from "../../process/io/files.ts";
import { DEFAULT_SEARCH_RULES, SEARCH_KEYWORDS } from "../../process/linker/search.ts";
import { StatusError, unlessStatus, WordedError } from "../../store/vocabulary/status.ts";
import { command, type Context, flag, type Kind, many, optional, pathname, text } from "../framework/index.ts";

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
  if (position < 0) throw new WordedError("name_not_found", `${given} is not in the search rules.`);
  return position;
}

export const printSearchRules = command({
  names: ["print_search_rules", "psr"],
  summary: "Print the rules by which commands and links are found, in order.",
  examples: [
    {
      type: "print_search_rules",
      shows: "initiated_segments\nreferencing_dir\nworking_dir\n>system_library_standard\n>system_library_1",
    },
  ],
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
  examples: [
    {
      type: "add_search_rules notes -after working_dir; print_search_rules",
      shows: `initiated_segments
referencing_dir
working_dir
>user_dir_dir>Demo>Alice>notes
>system_library_standard
>system_library_1`,
    },
  ],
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
      if (moves && !settings.force)
        throw new WordedError("id_already_exists", `${given} is already in the search rules.`);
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
  examples: [
    {
      type: "delete_search_rules working_dir; print_search_rules",
      shows: "initiated_segments\nreferencing_dir\n>system_library_standard\n>system_library_1",
    },
  ],
  async run(context) {
    const { args, gates, attempt } = context;
    for (const given of args.rules) {
      await attempt(async () => {
        if (given === "initiated_segments")
          throw new WordedError("inconsistent", "initiated_segments is always the first rule.");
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
  examples: [
    {
      type: "string system_libraries ;| rules; set_search_rules rules; print_search_rules",
      shows: "initiated_segments\n>system_library_standard\n>system_library_1",
    },
  ],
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
