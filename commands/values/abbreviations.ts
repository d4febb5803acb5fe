// Abbreviations, the profile that a process takes them from, and their expansion. An expansion is not itself
// expanded, and neither is text in quotes.
import { type Entries, StoredTable } from "../../library/values/table.ts";
import { ringLocal } from "../../process/execution/process-local.ts";
import type { ProcessView } from "../../process/view.ts";
import { checkLineLength } from "../../shell/language/limits.ts";
import { confirm } from "../../shell/questions.ts";
import { joinPath } from "../../store/vocabulary/pathnames.ts";
import { fail, unlessStatus } from "../../store/vocabulary/status.ts";
import { type Kind, suffixed } from "../framework/operands.ts";

const MAX_ABBREVIATION_NAME = 8;

export interface Abbreviation {
  readonly text: string;
  /** It is expanded only where a command's name stands. */
  readonly beginsLine: boolean;
}

/** In a profile, a name has its text and then its switches. */
export function storedForm({ text, beginsLine }: Abbreviation): string[] {
  return beginsLine ? [text, "beginning_of_line"] : [text];
}

export function abbreviationIn(profile: Entries, name: string): Abbreviation | undefined {
  const [text, ...switches] = profile.get(name) ?? [];
  return text === undefined ? undefined : { text, beginsLine: switches.includes("beginning_of_line") };
}

const BREAK = /[ \t\n\v\f"$'`.;|()<>[\]{}]|::/;
const DELIMITER = new RegExp(`"[^"]*"?|;\\||${BREAK.source}|$`, "g");

export function checkAbbreviationName(name: string): void {
  if (name.length > MAX_ABBREVIATION_NAME)
    fail("bad_arg", `Maximum length of an abbreviation name is ${MAX_ABBREVIATION_NAME} characters. "${name}"`);
  const [found] = BREAK.exec(name) ?? [];
  if (found) fail("bad_arg", `Abbreviation names may not contain break sequences. ${found} in "${name}"`);
}

export async function expandAbbreviations(
  process: ProcessView,
  profile: Entries,
  line: string,
  atStart = true,
): Promise<string> {
  let result = "";
  let start = 0;
  let atCommand = atStart;
  for (const { 0: delimiter, index } of line.matchAll(DELIMITER)) {
    await process.checkpoint();
    const word = line.slice(start, index);
    const found = abbreviationIn(profile, word);
    result += (found && (atCommand || !found.beginsLine) ? found.text : word) + delimiter;
    checkLineLength(result.length);
    start = index + delimiter.length;
    atCommand = /^[;[\n]/.test(delimiter) || (atCommand && word === "" && /^[ \t\v\f]/.test(delimiter));
  }
  return result;
}

export interface AbbrevState {
  profile: StoredTable;
  /** What begins a request line. */
  escape: string;
  /** While remembering is on: the last line expanded, if there has been one. */
  memory: { line?: string } | undefined;
}

export function homeProfilePath({ homeDirectory, user }: ProcessView): string {
  return joinPath(homeDirectory, `${user.person}.profile`);
}

export const abbrevState = ringLocal((process: ProcessView): AbbrevState => ({
  profile: new StoredTable(process, "profile", homeProfilePath(process)),
  escape: ".",
  memory: undefined,
}));

export const profilePathname = suffixed("profile");

export const escapeCharacter: Kind<string> = {
  label: "CHAR",
  parse(typed) {
    if (!/^[!-~]$/.test(typed)) fail("bad_arg", `The escape sequence must be a single character; not "${typed}".`);
    return typed;
  },
};

/** A missing profile is made: the user's own without a question. Gives false if the user would rather not. */
export async function useProfile(process: ProcessView, path: string): Promise<boolean> {
  const profile = new StoredTable(process, "profile", path);
  if (!(await unlessStatus(profile.read(), "noentry"))) {
    const question = `abbrev: Profile ${path} not found. Do you want to create it?`;
    if (path !== homeProfilePath(process) && !(await confirm(process, question))) return false;
    await unlessStatus(process.gates.createSegment(path), "namedup");
    await process.switches.userOutput.write(`abbrev: Profile ${path} created.\n`);
  }
  abbrevState(process).profile = profile;
  return true;
}
