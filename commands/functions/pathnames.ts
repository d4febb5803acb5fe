// Functions that take pathnames apart and put them together. Only shortest_path looks at the hierarchy.
import { shortestPath } from "../../library/entries/selection.ts";
import { ARCHIVE_SUFFIX } from "../../library/files/archive-format.ts";
import {
  absoluteSourcePathname,
  componentPath,
  equalComponent,
  sourceNameOf,
  splitSourcePath,
  withoutArchiveSuffix,
} from "../../library/files/sources.ts";
import { uniqueName } from "../../process/memory/process-directory.ts";
import { directoryOf, entryNameOf, joinPath, withSuffix } from "../../store/vocabulary/pathnames.ts";
import { type Context, quoted } from "../framework/index.ts";
import { type SmallFunction, smallFunctions } from "./small-functions.ts";

const absolute = (typed: string, { process }: Context): string =>
  absoluteSourcePathname(typed, process.workingDirectory);
const fileOf = (path: string): string => splitSourcePath(path).file;

/** An archive's suffix is implied where a component follows. */
function shown(path: string): string {
  const { file, component } = splitSourcePath(path);
  return component === undefined ? file : componentPath(withoutArchiveSuffix(file), component);
}

function ofPath(part: (path: string, suffix: string | undefined) => string): SmallFunction["value"] {
  return ([typed = "", suffix], context) => quoted(part(absolute(typed, context), suffix));
}

function joined([directory = "", entry, component]: string[], context: Context): string {
  const path = absolute(directory, context);
  if (!entry) return shown(path);
  const file = joinPath(path, entry);
  return shown(absolute(component ? componentPath(withSuffix(file, ARCHIVE_SUFFIX), component) : file, context));
}

/** Takes the given suffix, or else any last one, off the name that ends `text`. */
function stripped(text: string, name: string, suffix: string | undefined): string {
  const ending = suffix === undefined ? name.slice(Math.max(0, name.lastIndexOf("."))) : `.${suffix}`;
  return ending.startsWith(".") && ending.length < name.length && name.endsWith(ending)
    ? text.slice(0, -ending.length)
    : text;
}

function equalName([source = "", pattern = ""]: string[], context: Context): string {
  const [from, to] = [splitSourcePath(absolute(source, context)), splitSourcePath(absolute(pattern, context))];
  const made = equalComponent(
    { name: entryNameOf(from.file), component: from.component ?? "" },
    { name: entryNameOf(to.file), component: to.component ?? "" },
  );
  const name = made.component === "" ? made.name : componentPath(made.name, made.component);
  return /[<>]/.test(pattern) ? joinPath(directoryOf(to.file), name) : name;
}

export const pathnames = smallFunctions(
  { notes: "The entry need not exist. A pathname may name an archive component, as lib::part." },
  [
    {
      names: "path",
      takes: "path {string1 {string2}}",
      summary: "Make a pathname absolute, or build one from a directory, an entry and a component.",
      example: [">udd Demo", ">udd>Demo"],
      value: (args, context) => quoted(joined(args, context)),
    },
    {
      names: "shortest_path",
      takes: "path {string1 {string2}}",
      summary: "Give a pathname with the shortest name of each directory.",
      example: [">system_library_standard>list", ">sss>list"],
      value: async (args, context) => quoted(await shortestPath(context.gates, joined(args, context))),
    },
    {
      names: "directory dir",
      takes: "path",
      summary: "Give the directory part of a pathname.",
      example: [">a>b>c.pl1", ">a>b"],
      value: ofPath(directoryOf),
    },
    {
      names: "entry",
      takes: "path",
      summary: "Give the entry name of a pathname.",
      example: [">a>b>c.pl1", "c.pl1"],
      value: ofPath((path) => entryNameOf(fileOf(path))),
    },
    {
      names: "entry_path",
      takes: "path",
      summary: "Give the pathname of the entry, without any component.",
      example: [">a>lib::c", ">a>lib.archive"],
      value: ofPath(fileOf),
    },
    {
      names: "component",
      takes: "path",
      summary: "Give the component name of a pathname, or else its entry name.",
      example: ["lib::c.pl1", "c.pl1"],
      value: ofPath(sourceNameOf),
    },
    {
      names: "is_component_pathname icpn",
      takes: "path",
      summary: "Say whether a pathname names an archive component.",
      example: ["lib::c.pl1", "true"],
      value: ofPath((path) => String(path !== fileOf(path))),
    },
    {
      names: "suffix",
      takes: "path",
      summary: "Give what follows the last dot of a name.",
      example: ["c.incl.pl1", "pl1"],
      value: ofPath((path) => /\.([^.]*)$/.exec(sourceNameOf(path))?.[1] ?? ""),
    },
    {
      names: "strip",
      takes: "path {string}",
      summary: "Give an absolute pathname without its last suffix, or without the one given.",
      example: [">a>c.pl1", ">a>c"],
      value: ofPath((path, suffix) => stripped(shown(path), `>${sourceNameOf(path)}`, suffix)),
    },
    {
      names: "strip_entry spe",
      takes: "path {string}",
      summary: "Give an entry name without its last suffix, or without the one given.",
      example: [">a>c.incl.pl1", "c.incl"],
      value: ofPath((path, suffix) => stripped(entryNameOf(fileOf(path)), entryNameOf(fileOf(path)), suffix)),
    },
    {
      names: "strip_component spc",
      takes: "path {string}",
      summary: "Give a component name without its last suffix, or without the one given.",
      example: ["lib::c.pl1", "c"],
      value: ofPath((path, suffix) => stripped(sourceNameOf(path), sourceNameOf(path), suffix)),
    },
    {
      names: "equal_name enm",
      takes: "path =name",
      summary: "Make a name from another by the equal convention.",
      example: ["calc.pl1 =.list", "calc.list"],
      value: (args, context) => quoted(equalName(args, context)),
    },
    {
      names: "unique",
      takes: "",
      summary: "Give a name that no entry has had before.",
      example: { type: "create [unique].temp; files *.temp", shows: "!....temp" },
      value: () => quoted(uniqueName()),
    },
  ],
);
