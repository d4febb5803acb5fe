// The control arguments of `print`, and the combinations of them that make no sense.
import { Pattern } from "../../../machine/text/pattern.ts";
import { StatusError } from "../../../store/vocabulary/status.ts";
import { linePattern } from "../../framework/filters.ts";
import { type ControlValues, flag, integer, type Kind, option, repeatable, text } from "../../framework/index.ts";
import { chaseStars, literalPath } from "../../framework/storage-arguments.ts";
import type { Bound } from "./line-selection.ts";

/** The most blanks or blank lines that one line or page can be made to add. */
const MAX_SPACING = 1024;

export const positive = integer(1);
const spacing = integer(1, MAX_SPACING);
const bound: Kind<Bound> = {
  label: "N",
  parse: (typed, process) =>
    /^\/[^]*\/$/.test(typed) ? { typed, pattern: Pattern.fromArgument(typed) } : positive.parse(typed, process),
};

export const PRINT_CONTROLS = {
  from: option("-from -fm", bound, "Start at line N, or at the first line that matches /REGEXP/."),
  to: option("-to", bound, "Stop at line N, or at the first line of the range that matches /REGEXP/."),
  count: option("-for", positive, "Stop after printing N lines."),
  last: option("-last -lt", positive, "Print the last N lines, or the N that end at -to."),
  match: repeatable(
    "-match",
    linePattern,
    "Print only lines that hold STR, or match /REGEXP/. Several are alternatives.",
  ),
  exclude: repeatable("-exclude -ex", linePattern, "Leave out lines that hold STR, or match /REGEXP/."),
  number: flag("-number -nb", "Put its number before each line."),
  header: flag("-header -he", "Print the name and date first: the default for a bare pathname, or for several files.", [
    "-no_header -nhe",
    "Print only the text.",
  ]),
  indent: option("-indent -ind -in", spacing, "Indent by N columns."),
  leftColumn: option("-left_col -lc", positive, "Leave out the columns before N."),
  rightColumn: option("-right_col -rc", positive, "Leave out the columns after N."),
  lineLength: option("-line_length -ll", integer(5), "Fold lines that are longer than N columns."),
  pageLength: option("-page_length -pl", positive, "Start a new page after every N lines."),
  paperLength: option(
    "-phys_page_length -ppl",
    spacing,
    "With -no_vertsp, pad each page to N lines. The default is 66.",
  ),
  fromPage: option("-from_page", positive, "Start at page N."),
  toPage: option("-to_page", positive, "Stop after page N."),
  verticalSpacing: flag("-vertsp", "Send form feeds and vertical tabs. This is the default.", [
    "-no_vertsp",
    "Send newlines in their place.",
  ]),
  stop: flag("-stop -sp", "Wait for a line of input before each page."),
  wait: flag("-wait -wt", "Wait for a line of input before the first page."),
  archive: flag("-archive -ac", "Print each component of an archive as a file. This is the default.", [
    "-no_archive -nac",
    "Print an archive as one segment.",
  ]),
  chase: chaseStars,
  name: literalPath,
  outputSwitch: option("-output_switch -osw", text, "Write on this switch in place of user_output."),
};

export type PrintSettings = ControlValues<typeof PRINT_CONTROLS>;

export function checkConsistent(settings: PrintSettings): void {
  const { from, to, last, fromPage, toPage, leftColumn, rightColumn, stop, wait, outputSwitch } = settings;
  const ordered = (first: string, low: unknown, second: string, high: unknown): string | false =>
    typeof low === "number" && typeof high === "number" && low > high && `${first} ${low} > ${second} ${high}`;
  const problem = [
    outputSwitch && (stop ?? wait) && `-output_switch cannot be used with ${stop ? "-stop" : "-wait"}.`,
    (fromPage ?? toPage) && (from ?? to) && "Page and line specifiers cannot be used together.",
    from && last && "-from and -last cannot be used together.",
    ordered("-from", from, "-to", to),
    ordered("-from_page", fromPage, "-to_page", toPage),
    ordered("-left_col", leftColumn, "-right_col", rightColumn),
  ].find(Boolean);
  if (problem) throw new StatusError("inconsistent", problem);
}
