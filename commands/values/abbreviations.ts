// Abbreviations, and their expansion. An expansion is not itself expanded, and neither is text in quotes.
import type { Entries } from "../../library/values/table.ts";
import type { ProcessView } from "../../process/view.ts";
import { checkLineLength } from "../../shell/language/limits.ts";
import { WordedError } from "../../store/vocabulary/status.ts";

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
    throw new WordedError(
      "bad_arg",
      `Maximum length of an abbreviation name is ${MAX_ABBREVIATION_NAME} characters. "${name}"`,
    );
  const [found] = BREAK.exec(name) ?? [];
  if (found)
    throw new WordedError("bad_arg", `Abbreviation names may not contain break sequences. ${found} in "${name}"`);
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
