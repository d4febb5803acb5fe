// abbrev's requests: the lines that begin with its escape character.
import type { Entries } from "../../library/values/table.ts";
import type { ProcessView } from "../../process/view.ts";
import { runCommandLine, typedLines } from "../../shell/language/command-processor.ts";
import { trimWhite } from "../../shell/language/white-space.ts";
import { confirm } from "../../shell/questions.ts";
import { fail, StatusError, unlessStatus } from "../../store/vocabulary/status.ts";
import {
  type Abbreviation,
  abbreviationIn,
  type AbbrevState,
  abbrevState,
  checkAbbreviationName,
  escapeCharacter,
  expandAbbreviations,
  homeProfilePath,
  profilePathname,
  storedForm,
  useProfile,
} from "./abbreviations.ts";

/** Listing compares every operand with every abbreviation. */
const MAX_OPERANDS = 100;

interface RequestLine {
  readonly process: ProcessView;
  readonly state: AbbrevState;
  /** The request's name, as typed. */
  readonly name: string;
  readonly operand: string;
  readonly print: (line: string) => Promise<void>;
  /** The operand's words. There must be at least `least` of them, and at most `most`. */
  readonly words: (least?: number, most?: number) => string[];
}

interface AbbrevRequest {
  readonly names: readonly string[];
  readonly syntax: string;
  readonly help: string;
  run(line: RequestLine): Promise<unknown> | void;
}

function request(names: string, syntax: string, help: string, run: AbbrevRequest["run"]): AbbrevRequest {
  return { names: names.split(" "), syntax, help, run };
}

function defined(profile: Entries, name: string): Abbreviation {
  const found = abbreviationIn(profile, name);
  if (!found) fail("name_not_found", `"${name}" is not defined.`);
  return found;
}

const row = (name: string, { text, beginsLine }: Abbreviation): string =>
  `${beginsLine ? "b" : " "} ${name.padEnd(8)} ${text}`;

async function mayReplace({ process, state }: RequestLine, name: string): Promise<boolean> {
  const old = abbreviationIn(await state.profile.read(), name);
  return (
    !old ||
    confirm(process, `abbrev: Abbreviation is already defined as:\n   ${row(name, old)}\nDo you wish to redefine it?`)
  );
}

async function add(line: RequestLine): Promise<void> {
  const [name = ""] = line.words(2, Infinity);
  checkAbbreviationName(name);
  const definition = storedForm({
    text: trimWhite(line.operand.slice(name.length)),
    beginsLine: line.name.startsWith("ab"),
  });
  if (line.name.endsWith("f") || (await mayReplace(line, name)))
    await line.state.profile.update((profile) => profile.set(name, definition));
}

async function rename(line: RequestLine): Promise<void> {
  const words = line.words(2);
  if (words.length % 2 === 1) throw new StatusError("noarg", `New name for abbreviation "${words.at(-1)}".`);
  while (words.length > 0) {
    const [from = "", to = ""] = words.splice(0, 2);
    checkAbbreviationName(to);
    defined(await line.state.profile.read(), from);
    if (from === to || !(await mayReplace(line, to))) continue;
    await line.state.profile.update((profile) => profile.set(to, storedForm(defined(profile, from))).delete(from));
  }
}

async function setSwitch({ name, state, words }: RequestLine): Promise<void> {
  const [which, ...names] = words(2);
  if (which !== "beginning_of_line" && which !== "bol") fail("bad_arg", `Unrecognized switch name. "${which}"`);
  const beginsLine = name.endsWith("n");
  await state.profile.update((profile) =>
    names.forEach((each) => profile.set(each, storedForm({ ...defined(profile, each), beginsLine }))),
  );
}

type Test = (wanted: string, name: string, text: string) => boolean;

/** `stem` lists all kinds; with b after it, only those for the beginning of a line; with ^b, only the others. */
function listing(stem: string, syntax: string, help: string, test: Test): AbbrevRequest {
  return request(`${stem} ${stem}b ${stem}^b`, syntax, help, async ({ process, name: typed, state, words, print }) => {
    const wanted = words(stem === "l" ? 0 : 1);
    const profile = await state.profile.read();
    let listed = 0;
    for (const name of [...profile.keys()].sort()) {
      await process.checkpoint();
      const found = defined(profile, name);
      if (typed !== stem && found.beginsLine !== (typed === `${stem}b`)) continue;
      if (wanted.length > 0 && !wanted.some((each) => test(each, name, found.text))) continue;
      listed++;
      await print(row(name, found));
    }
    if (stem === "l") for (const name of wanted) defined(profile, name);
    if (listed === 0) fail("nomatch", profile.size === 0 ? "No abbreviations defined." : "No abbreviations match.");
  });
}

async function show({ process, state, operand, print }: RequestLine): Promise<void> {
  if (operand !== "") return print(await expandAbbreviations(process, await state.profile.read(), operand));
  if (!state.memory) fail("out_of_sequence", "Remember mode is not enabled.");
  if (state.memory.line === undefined) fail("out_of_sequence", "Nothing has been remembered yet.");
  return print(state.memory.line);
}

async function use({ process, state, words }: RequestLine): Promise<void> {
  const [typed] = words(0, 1);
  const expanded =
    typed &&
    (await expandAbbreviations(process, (await unlessStatus(state.profile.read())) ?? new Map(), typed, false));
  await useProfile(process, expanded ? profilePathname.parse(expanded, process) : homeProfilePath(process));
}

export const REQUESTS: readonly AbbrevRequest[] = [
  request("a af", "name LINE", "Add an abbreviation. With f, replace one without a question.", add),
  request("ab abf", "name LINE", "Add one that is expanded only as the name of a command.", add),
  request("delete dl d", "names", "Delete abbreviations.", ({ state, words }) =>
    state.profile.update((profile) => words(1).forEach((name) => defined(profile, name) && profile.delete(name))),
  ),
  request("rename rn", "old_name new_name ...", "Rename abbreviations.", rename),
  request(
    "switch_on swn switch_off swf",
    "bol names",
    "Say whether they are expanded only as names of commands.",
    setSwitch,
  ),
  listing(
    "l",
    "{names}",
    "List abbreviations. b lists only those for names of commands, and ^b only the others.",
    (wanted, name) => name === wanted,
  ),
  listing("la", "STRs", "List those whose names start with a string.", (wanted, name) => name.startsWith(wanted)),
  listing("ls", "STRs", "List those whose names hold a string.", (wanted, name) => name.includes(wanted)),
  listing("lx", "STRs", "List those whose expansions hold a string.", (wanted, _, text) => text.includes(wanted)),
  request("show s", "{LINE}", "Print the expansion of a line, or the remembered one.", show),
  request("remember r", "", "Remember the last line expanded.", ({ state }) => void (state.memory ??= {})),
  request("forget f", "", "Stop remembering.", ({ state }) => void (state.memory = undefined)),
  request("use u", "{path}", "Change to another profile, or back to your own.", use),
  request("profile p", "", "Print the pathname of the profile.", ({ state, print }) => print(state.profile.path)),
  request(
    "escape esc",
    "{CHAR}",
    "Change, or print, the character that begins a request.",
    ({ process, state, words, print }) => {
      const [typed] = words(0, 1);
      return typed
        ? void (state.escape = escapeCharacter.parse(typed, process))
        : print(`Abbrev escape character: ${state.escape}`);
    },
  ),
  request(
    "quit q",
    "",
    "Stop expanding abbreviations.",
    ({ process }) => void (typedLines(process).run = runCommandLine),
  ),
  request("?", "{requests}", "Describe the requests.", async ({ state, words, print }) => {
    const chosen = words().map((name) => requestNamed(name, state));
    for (const each of chosen.length > 0 ? chosen : REQUESTS) await print(describeRequest(each, state.escape));
  }),
];

export function describeRequest({ names, syntax, help }: AbbrevRequest, escape = "."): string {
  return `${[names.map((name) => escape + name).join(", "), syntax].filter(Boolean).join(" ")}: ${help}`;
}

function requestNamed(name: string, { escape }: AbbrevState): AbbrevRequest {
  const found = REQUESTS.find(({ names }) => names.includes(name));
  if (!found) throw new StatusError("request_not_recognized", `"${escape}${name}"`);
  return found;
}

/** `text` is what follows the escape character. */
export async function runRequest(process: ProcessView, text: string): Promise<void> {
  const state = abbrevState(process);
  const [name = ""] = text.split(/[ \t]/, 1);
  const operand = trimWhite(text.slice(name.length));
  const chosen = requestNamed(name, state);
  if (chosen.syntax === "" && operand !== "")
    fail("wrong_no_of_args", `The "${state.escape}${name}" request does not accept arguments.`);
  const words = (least = 0, most = MAX_OPERANDS): string[] => {
    const found = operand.split(/[ \t]+/, MAX_OPERANDS + 1).filter(Boolean);
    if (found.length < least || found.length > most)
      fail("wrong_no_of_args", `Usage: ${state.escape}${name} ${chosen.syntax}`);
    return found;
  };
  await chosen.run({
    process,
    state,
    name,
    operand,
    words,
    print: (line) => process.switches.userOutput.write(`${line}\n`),
  });
}
