// print: shows the characters that a file's bit count covers. However long the file, little of it is held at once.
import { expandStars } from "../../../library/entries/selection.ts";
import { ARCHIVE_SUFFIX, readComponents } from "../../../library/files/archive-format.ts";
import {
  absoluteSourcePathname,
  componentPath,
  componentSource,
  type Source,
  splitSourcePath,
} from "../../../library/files/sources.ts";
import { Pattern } from "../../../machine/text/pattern.ts";
import { compareText, sortPatiently } from "../../../machine/text/sorting.ts";
import { formatTime } from "../../../machine/time/format.ts";
import { withFile } from "../../../process/io/files.ts";
import type { Switch } from "../../../process/io/switches.ts";
import { entryNameOf } from "../../../store/vocabulary/pathnames.ts";
import { isStarName, starMatcher } from "../../../store/vocabulary/star-names.ts";
import { fail, StatusError } from "../../../store/vocabulary/status.ts";
import { flag, option, repeatable } from "../../framework/controls.ts";
import { linePattern } from "../../framework/filters.ts";
import { command, type Context, type ControlValues } from "../../framework/index.ts";
import { integer, isInteger, type Kind, many, text, typedPath } from "../../framework/operands.ts";
import { chaseStars, literalPath } from "../../framework/storage-arguments.ts";
import { type Bound, selectLines } from "./line-selection.ts";
import { PageLayout } from "./page-layout.ts";

/** The most blanks or blank lines that one line or page can be made to add. */
const MAX_SPACING = 1024;

const positive = integer(1);
const spacing = integer(1, MAX_SPACING);
const bound: Kind<Bound> = {
  label: "N",
  parse: (typed, process) =>
    /^\/[^]*\/$/.test(typed) ? { typed, pattern: Pattern.fromArgument(typed) } : positive.parse(typed, process),
};

const PRINT_CONTROLS = {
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

type PrintSettings = ControlValues<typeof PRINT_CONTROLS>;

function checkConsistent(settings: PrintSettings): void {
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

/** If only these settings are given, the file is copied out without being cut into lines. */
const WHOLE_FILE_SETTINGS = new Set(["header", "wait", "archive", "chase", "name", "outputSwitch"]);

export const print = command({
  names: ["print", "pr"],
  summary: "Show the text of segments.",
  notes:
    "Numbers after the first pathname are the first and last lines to print. A /REGEXP/ is as in qedx. A multisegment file is printed as one, and lib::name is a component of lib.archive. You need read permission.",
  args: { paths: many(typedPath, "The files. Star names are allowed.") },
  controls: PRINT_CONTROLS,
  wrongCount: () => new StatusError("noarg", "No pathname given."),
  examples: [
    { type: "print memo", shows: "\t\tmemo\t...\n\n\nhello" },
    { type: "print poem 2 3", shows: "green\nblue" },
    { type: "print poem -match /^g/ -number", shows: "       2  green" },
  ],
  async run({ args, controls, ...context }) {
    const settings = { ...controls };
    const paths: string[] = [];
    for (const typed of args.paths) {
      if (paths.length === 0 || !isInteger(typed)) paths.push(typed);
      else if (settings.from && settings.to)
        throw new StatusError("inconsistent", `Only one line range is allowed. ${typed}`);
      else settings[settings.from ? "to" : "from"] = positive.parse(typed, context.process);
    }
    checkConsistent(settings);
    const several = paths.length > 1 || paths.some(isStarName);
    const bare = !several && Object.keys(settings).length === 0;
    const printing = new Printing(context, { ...settings, header: settings.header ?? (several || bare) });
    for (const typed of paths) await printing.attempt(() => printing.printMatches(typed));
    await printing.finish(bare);
  },
});

class Printing {
  private readonly context: Context;
  private readonly settings: PrintSettings;
  private readonly output: Switch;
  private failed = false;
  private rangeBegan = false;
  private printed = false;

  constructor(context: Context, settings: PrintSettings) {
    this.context = context;
    this.settings = settings;
    this.output = context.process.switches.named(settings.outputSwitch ?? "user_output");
  }

  async attempt(work: () => Promise<void>): Promise<void> {
    if (!(await this.context.attempt(() => work().then(() => true)))) this.failed = true;
  }

  async printMatches(typed: string): Promise<void> {
    const { gates, process } = this.context;
    const given = absoluteSourcePathname(typed, process.workingDirectory);
    const { file, component } = splitSourcePath(given);
    const matches = isStarName(entryNameOf(file))
      ? await expandStars(gates, file, { kinds: ["segment"], chase: this.settings.chase })
      : [{ path: file }];
    let found = component === undefined;
    for (const { path } of await sortPatiently(process, matches, (one, other) => compareText(one.path, other.path))) {
      await this.attempt(async () => {
        if (await this.printFile(path, component)) found = true;
      });
    }
    if (!found && !this.failed) throw new StatusError("no_component", given);
  }

  async finish(withBlankLines: boolean): Promise<void> {
    const { from, fromPage } = this.settings;
    if (this.failed) return;
    if (this.printed) return withBlankLines ? this.output.write("\n\n") : undefined;
    let reason = fromPage ? `Page ${fromPage} not found.` : "No lines selected.";
    if (from && !this.rangeBegan)
      reason = typeof from === "number" ? `Line ${from} not found.` : `${from.typed} not matched.`;
    fail("bad_arg", reason);
  }

  /** Gives false for an archive in which no component matches. */
  private printFile(path: string, starComponent: string | undefined): Promise<boolean> {
    const asArchive =
      starComponent !== undefined || (this.settings.archive !== false && path.endsWith(`.${ARCHIVE_SUFFIX}`));
    return withFile(this.context.gates, path, async (file) => {
      if (!asArchive) return this.printSource(path, file).then(() => true);
      const matches = starMatcher(starComponent ?? "**");
      const components = (await readComponents(file, path)).filter(({ name }) => matches(name));
      for (const each of components) {
        await this.attempt(() => this.printSource(componentPath(path, each.name), componentSource(file, each)));
      }
      return components.length > 0;
    });
  }

  private async printSource(path: string, source: Source): Promise<void> {
    const { settings, output } = this;
    const { process } = this.context;
    if (source.length === 0) throw new StatusError("zero_length_seg", path);
    const begin = async (): Promise<void> => {
      this.printed = true;
      if (settings.wait ?? settings.stop) await process.switches.userInput.readLine();
      if (!settings.header) return;
      const date = source.component?.modified ?? formatTime("date_time", Date.now());
      await output.write(`\n\t\t${entryNameOf(path)}\t${date}\n\n${source.component ? "" : "\n"}`);
    };
    if (Object.keys(settings).every((setting) => WHOLE_FILE_SETTINGS.has(setting))) {
      await begin();
      for await (const piece of source.pieces()) await output.write(piece);
      return;
    }
    const layout = new PageLayout(process, output, settings, begin);
    if (await selectLines(process, source, settings, (line) => layout.add(line))) this.rangeBegan = true;
    await layout.finish();
  }
}
