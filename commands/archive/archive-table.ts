// archive_table: an archive's table of contents, in a form for scripts.
import { type Component, readComponents } from "../../library/files/archive-format.ts";
import { componentPath } from "../../library/files/sources.ts";
import { withFile } from "../../process/io/files.ts";
import { MAX_NAME_LENGTH } from "../../store/vocabulary/pathnames.ts";
import { starMatcher } from "../../store/vocabulary/star-names.ts";
import { StatusError } from "../../store/vocabulary/status.ts";
import { requote } from "../../store/vocabulary/text.ts";
import { type Control, flag, toggle } from "../framework/controls.ts";
import { command, example } from "../framework/index.ts";
import { many, one, text } from "../framework/operands.ts";
import { archivePathname } from "./open-archive.ts";

interface Column {
  readonly heading: string;
  readonly width: number;
  readonly isNumber?: true;
  value(component: Component): string;
}

/** `10/22/84  1117.2` becomes `10/22/84_11:17`, which is one word and can be read back as a date. */
function asOneWord(time: string): string {
  return `${time.slice(0, 8)}_${time.slice(10, 12)}:${time.slice(12, 14)}`;
}

const UPDATED: Column = { heading: "updated", width: 14, value: ({ updated }) => asOneWord(updated) };
const MODE: Column = { heading: "mode", width: 4, value: ({ mode }) => mode.replace(/[^rew]/g, "") };
const MODIFIED: Column = { heading: "modified", width: 14, value: ({ modified }) => asOneWord(modified) };
const BIT_COUNT: Column = { heading: "length", width: 8, isNumber: true, value: ({ bitCount }) => String(bitCount) };

function attribute(long: string, short: string, what: string): Control<boolean> {
  return toggle(`-${long} -${short}`, `-no_${long} -n${short}`, `Give ${what}`);
}

export const archiveTable = command({
  names: ["archive_table", "act"],
  summary: "Give the names of an archive's components, and their attributes if asked.",
  notes: "Attributes come in the order name, time updated, mode, time modified, bit count. Times are UTC.",
  use: "both",
  args: {
    archive_path: one(archivePathname, "The suffix .archive is implied."),
    starnames: many(text, "Only the components that match one of these.", 0),
  },
  controls: {
    absolute: flag("-absolute_pathname -absp", "Give each name as a whole pathname, with ::.", [
      "-component_name -cnm",
      "Give only the component's name. This is the default.",
    ]),
    name: attribute("name", "nm", "the name"),
    updated: attribute("date_time_updated", "dtud", "the time when the component was archived"),
    mode: attribute("mode", "md", "the access mode"),
    modified: attribute("date_time_contents_modified", "dtcm", "the time when its segment was last changed"),
    bitCount: attribute("bit_count", "bc", "the bit count"),
    header: attribute("header", "he", "a heading, as a command only"),
    requote: flag(
      "-requote",
      "As an active function, make each component's attributes one word. This is the default.",
      ["-no_requote", "Make each attribute a word."],
    ),
  },
  examples: example(
    "archive a lib memo poem; archive_table lib p* -bit_count",
    "archive: Creating >user_dir_dir>Demo>Alice>lib.archive\npoem                                  135",
  ),
  async run({ gates, process, args, controls, asFunction, print }) {
    const path = args.archive_path;
    const prefix = controls.absolute ? componentPath(path, "") : "";
    const name: Column = {
      heading: "name",
      width: prefix.length + MAX_NAME_LENGTH,
      value: (each) => prefix + each.name,
    };
    const columns = [
      controls.name !== false && name,
      controls.updated && UPDATED,
      controls.mode && MODE,
      controls.modified && MODIFIED,
      controls.bitCount && BIT_COUNT,
    ].filter((column) => typeof column === "object");
    if (columns.length === 0) throw new StatusError("inconsistent", "No component attributes were selected.");
    if (asFunction && controls.header)
      throw new StatusError("inconsistent", "-header cannot be specified as an active function control argument.");
    const row = (cell: (column: Column) => string): string =>
      columns
        .map((column) => (column.isNumber ? cell(column).padStart(column.width) : cell(column).padEnd(column.width)))
        .join(" ")
        .trimEnd();

    const matchers = args.starnames.map(starMatcher);
    const components = await withFile(gates, path, (file) => readComponents(file, path));
    const words: string[] = [];
    if (controls.header) await print(`\n${" ".repeat(10)}${path}\n\n${row(({ heading }) => heading)}\n`);
    for (const component of components) {
      await process.checkpoint();
      if (matchers.length > 0 && !matchers.some((matches) => matches(component.name))) continue;
      if (asFunction) {
        const item = columns
          .map((column) => (column.isNumber ? column.value(component) : requote(column.value(component))))
          .join(" ");
        words.push(columns.length > 1 && controls.requote !== false ? requote(item) : item);
      } else await print(row((column) => column.value(component)));
    }
    return asFunction ? words.join(" ") : undefined;
  },
});
