// The control arguments -match and -exclude, for the lines of a file and for names. A line passes if it has any
// pattern of the first, and none of the second.
import type { Pausable } from "../../machine/text/lines.ts";
import { Pattern } from "../../machine/text/pattern.ts";
import type { NameTest } from "../../shell/exec-com/interpreter.ts";
import type { Control } from "./controls.ts";
import { type Kind, text } from "./operands.ts";

/** Text to be found in a line, or a /regular expression/. */
export const linePattern: Kind<Pattern> = { label: "STR", parse: (typed) => Pattern.fromArgument(typed) };

export interface LineFilter {
  /** Without it, every line matches. */
  match?: Pattern[];
  exclude?: Pattern[];
}

async function hasAny(line: string, patterns: Pattern[], process: Pausable): Promise<boolean> {
  for (const pattern of patterns) if (await pattern.test(line, process)) return true;
  return false;
}

export async function passes(line: string, { match, exclude = [] }: LineFilter, process: Pausable): Promise<boolean> {
  if (match && !(await hasAny(line, match, process))) return false;
  return !(await hasAny(line, exclude, process));
}

export const nameTests: Control<NameTest[]> = [
  { excludes: false, spellings: "-match", help: "Select the names that match a star name or a /regular expression/." },
  {
    excludes: true,
    spellings: "-exclude -ex",
    help: "Leave out the names that match a star name or a /regular expression/.",
  },
].map(({ excludes, ...form }) => ({
  ...form,
  valueSyntax: "STR",
  read(following, tests = []) {
    tests.push({ excludes, pattern: following.take(text) });
    return tests;
  },
}));
