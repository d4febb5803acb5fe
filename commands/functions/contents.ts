// A segment's lines as the value of a function.
import { readSource } from "../../library/files/sources.ts";
import { linesIn } from "../../machine/text/lines.ts";
import { Pattern } from "../../machine/text/pattern.ts";
import { fail, StatusError } from "../../store/vocabulary/status.ts";
import { requote, TextBuilder } from "../../store/vocabulary/text.ts";
import { CHARACTERS_PER_SEGMENT } from "../../store/vocabulary/words.ts";
import { choice, flag, option, repeatable } from "../framework/controls.ts";
import { linePattern, passes } from "../framework/filters.ts";
import { command, example, type Invocation } from "../framework/index.ts";
import { count, type Kind, one } from "../framework/operands.ts";
import { sourcePathname } from "../framework/storage-arguments.ts";

/** A segment of nothing but newlines has this many lines. */
const MAX_LINES = CHARACTERS_PER_SEGMENT;
const MAX_VALUE_LENGTH = CHARACTERS_PER_SEGMENT;
/** What each line takes of the heap, besides its characters. */
const BYTES_PER_LINE = 56;

type Bound = { typed: string } & ({ sign: string; lines: number } | { pattern: Pattern });

const bound: Kind<Bound> = {
  label: "LINE",
  parse(typed) {
    const [, sign = "", digits] = /^([+-]?)(\d+)$/.exec(typed) ?? [];
    return digits === undefined
      ? { typed, pattern: Pattern.fromArgument(typed) }
      : { typed, sign, lines: Number(digits) };
  },
};

const args = { path: one(sourcePathname, "A segment or an archive component.") };
const selecting = {
  from: option(
    "-from -fm",
    bound,
    "Begin at line N, the Nth from the end (-N), or the first line with STR or /REGEXP/.",
  ),
  to: option(
    "-to",
    bound,
    "End at line N, N lines further on (+N), the Nth from the end (-N), or the next line with STR or /REGEXP/.",
  ),
  lines: option("-for", count, "Take at most N lines."),
  match: repeatable("-match", linePattern, "Take only lines that have STR or /REGEXP/."),
  exclude: repeatable("-exclude -ex", linePattern, "Leave out lines that have STR or /REGEXP/."),
  errors: flag("-errors -err", "Report a -from line that is not found. This is the default.", [
    "-no_errors -nerr",
    "Take no lines instead.",
  ]),
};

/** Gives the lines that the control arguments select, each with its newline. */
async function selectLines(
  { args: { path }, controls, gates, process }: Invocation<typeof args, typeof selecting>,
  dropsFinalBlankLines = false,
): Promise<string[]> {
  const text = await readSource(gates, path);
  const lines: string[] = [];
  for (const line of linesIn(text)) {
    if (lines.push(line) > MAX_LINES) fail("item_too_big", `${path} has more than ${MAX_LINES} lines.`);
    process.holdings.take(BYTES_PER_LINE);
    if (process.mustPause) await process.checkpoint();
  }
  while (dropsFinalBlankLines && (lines.at(-1) === "\n" || lines.at(-1) === "\r\n")) lines.pop();

  const locate = async (wanted: Bound, first: number): Promise<number> => {
    if ("lines" in wanted) {
      if (wanted.sign === "-") return lines.length - wanted.lines;
      return wanted.sign === "+" ? first + wanted.lines : wanted.lines - 1;
    }
    let at = first;
    while (at < lines.length && !(await wanted.pattern.test(lines[at] ?? "", process))) at++;
    return at;
  };

  const { from, to } = controls;
  if (to && controls.lines !== undefined) throw new StatusError("inconsistent", "-to and -for");
  // -from +N is line N.
  const first = from ? Math.max(0, await locate(from, "lines" in from ? -1 : 0)) : 0;
  if (from && first >= lines.length && controls.errors !== false)
    fail("name_not_found", `Line not found: -from ${from.typed}`);
  const end = to ? Math.max(first, await locate(to, first)) + 1 : first + (controls.lines ?? lines.length);
  const selected: string[] = [];
  for (const line of lines.slice(first, end)) {
    if (await passes(line, controls, process)) selected.push(line);
    if (process.mustPause) await process.checkpoint();
  }
  return selected;
}

export const contents = command({
  names: ["contents"],
  summary: "Give the lines of a segment, with blanks between them.",
  use: "both",
  args,
  controls: {
    ...selecting,
    form: choice({
      blanks: ["-no_newline -nnl", "Turn each newline into a blank. This is the default."],
      newlines: ["-newline -nl", "Keep the newlines."],
      quoted: ["-requote_line -rql", "Put each line in quotes, so that it is one argument."],
    }),
  },
  examples: example("string ([contents poem -from 2])!", "green!\nblue!"),
  async run(invocation) {
    const { form = "blanks" } = invocation.controls;
    const lines = await selectLines(invocation, form === "blanks");
    const value = new TextBuilder();
    for (const [index, line] of lines.entries()) {
      if (value.length + line.length > MAX_VALUE_LENGTH) {
        throw new StatusError("command_line_overflow", `The limit is ${MAX_VALUE_LENGTH} characters.`);
      }
      const bare = line.replace(/\r?\n$/, "");
      value.add(form === "newlines" ? line : (index > 0 ? " " : "") + (form === "quoted" ? requote(bare) : bare));
      if (invocation.process.mustPause) await invocation.process.checkpoint();
    }
    return value.text;
  },
});

export const contains = command({
  names: ["contains"],
  summary: "Say whether any line of a segment matches.",
  use: "both",
  args,
  controls: selecting,
  examples: example("contains poem -match /^gr/", "true"),
  async run(invocation) {
    const { match, exclude } = invocation.controls;
    if (!match && !exclude) throw new StatusError("noarg", "-match or -exclude is needed.");
    return (await selectLines(invocation)).length > 0;
  },
});
