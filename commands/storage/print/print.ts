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
import { compareText, sortPatiently } from "../../../machine/text/sorting.ts";
import { formatTime } from "../../../machine/time/format.ts";
import { withFile } from "../../../process/io/files.ts";
import type { Switch } from "../../../process/io/switches.ts";
import { entryNameOf } from "../../../store/vocabulary/pathnames.ts";
import { isStarName, starMatcher } from "../../../store/vocabulary/star-names.ts";
import { StatusError, WordedError } from "../../../store/vocabulary/status.ts";
import { command, type Context, isInteger, many, typedPath } from "../../framework/index.ts";
import { checkConsistent, positive, PRINT_CONTROLS, type PrintSettings } from "./controls.ts";
import { selectLines } from "./line-selection.ts";
import { PageLayout } from "./page-layout.ts";

/** With none of the others, the file is copied out without being cut into lines. */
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
    throw new WordedError("bad_arg", reason);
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
