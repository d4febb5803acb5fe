// Pathnames, star names and equal names, by the same rules as the built-in commands.
import { isNull } from "../../process/memory/pointer.ts";
import { applyEqualName, checkEqualName, isEqualName } from "../../store/vocabulary/equal-names.ts";
import {
  absolutePathname,
  checkEntryName,
  directoryOf,
  entryNameOf,
  joinPath,
  MAX_DIRECTORY_PATH_LENGTH,
  MAX_NAME_LENGTH,
  ROOT,
  withSuffix,
} from "../../store/vocabulary/pathnames.ts";
import { checkStarName, isStarName, matchesEverything, starMatcher } from "../../store/vocabulary/star-names.ts";
import { StatusError } from "../../store/vocabulary/status.ts";
import { ARCHIVE_SUFFIX } from "../common/sources/archive-format.ts";
import {
  absoluteSourcePathname,
  componentPath,
  equalComponent,
  splitSourcePath,
  withoutArchiveSuffix,
} from "../common/sources/source-paths.ts";
import {
  bits,
  characters,
  code,
  type Context,
  fixed,
  type Input,
  operand,
  output,
  pointer,
  result,
  subroutine,
  text,
  writePadded,
} from "./framework/index.ts";

const MAX_COMPONENT_PATH_LENGTH = 194;
/** Nothing longer can be a pathname, and it is refused before it is taken apart. */
const MAX_TYPED_LENGTH = 256;
const TOO_LONG = " <PATHNAME TOO LONG>";

const typed: Input<string> = {
  declaration: text.declaration,
  read: async (args, index) => (await text.read(args, index)).slice(0, MAX_TYPED_LENGTH),
};

function absolute({ process }: Context, path: string): string {
  if (splitSourcePath(path).component !== undefined) throw new StatusError("archive_pathname");
  return absolutePathname(path, process.workingDirectory);
}

function whole(path: string): string {
  if (path.length > MAX_DIRECTORY_PATH_LENGTH) throw new StatusError("pathlong");
  return path;
}

function suffixed(path: string, suffix: string): string {
  if (path === ROOT) throw new StatusError("root");
  return suffix === "" ? path : withSuffix(path, suffix);
}

function split(path: string): { directory: string; name: string; component: string } {
  const { file, component = "" } = splitSourcePath(path);
  return { directory: directoryOf(file), name: entryNameOf(file), component };
}

function joined(directory: string, name: string, component: string): string {
  return component
    ? componentPath(joinPath(directory, withoutArchiveSuffix(name)), component)
    : joinPath(directory, name);
}

const marked = (path: string, room: number): string =>
  path.length > room ? path.slice(0, room - TOO_LONG.length) + TOO_LONG : path;

const parts = { directory: output(text), name: output(text) };
const given = { directory: typed, name: typed };

export const expansions = [
  subroutine(
    "expand_pathname_",
    "Makes a pathname absolute, and splits off its last name.",
    { path: typed, ...parts, code },
    (call) => split(absolute(call, call.path)),
  ),
  subroutine(
    "expand_pathname_$add_suffix",
    "The same, adding a suffix if it is missing.",
    { path: typed, suffix: typed, ...parts, code },
    (call) => {
      if (call.path === "") throw new StatusError("badpath");
      return split(suffixed(absolute(call, call.path), call.suffix));
    },
  ),
  subroutine(
    "expand_pathname_$component",
    "The same, allowing `archive::component`.",
    { path: typed, ...parts, component: output(text), code },
    ({ process, path }) => split(absoluteSourcePathname(path, process.workingDirectory)),
  ),
  subroutine(
    "expand_pathname_$component_add_suffix",
    "The same, with the suffix added to the component if there is one.",
    { path: typed, suffix: typed, ...parts, component: output(text), code },
    ({ process, path, suffix }) => {
      const found = split(absoluteSourcePathname(path, process.workingDirectory));
      const which = found.component ? "component" : "name";
      return { ...found, [which]: suffixed(found[which], suffix) };
    },
  ),
  subroutine(
    "expand_path_",
    "The older form, by pointers to a char (168) and a char (32). With a null name the whole path is given.",
    { at: pointer, length: fixed(21), directory: pointer, name: pointer, code },
    async (call) => {
      const { process, at, length, directory, name } = call;
      const path = absolute(call, await process.memory.readText(at, Math.min(length, MAX_TYPED_LENGTH)));
      await writePadded(process, directory, MAX_DIRECTORY_PATH_LENGTH, isNull(name) ? whole(path) : directoryOf(path));
      if (!isNull(name)) await writePadded(process, name, MAX_NAME_LENGTH, entryNameOf(path));
    },
  ),
  subroutine("absolute_pathname_", "Makes a pathname absolute.", { path: typed, full: output(text), code }, (call) => ({
    full: whole(absolute(call, call.path)),
  })),
  subroutine(
    "absolute_pathname_$add_suffix",
    "The same, adding a suffix if it is missing.",
    { path: typed, suffix: typed, full: output(text), code },
    (call) => ({
      full: whole(suffixed(absolute(call, call.path), call.suffix)),
    }),
  ),
  subroutine(
    "pathname_",
    "Joins a directory and a name.",
    { ...given, path: result(characters(MAX_DIRECTORY_PATH_LENGTH)) },
    ({ directory, name }) => ({
      path: marked(joinPath(directory, name), MAX_DIRECTORY_PATH_LENGTH),
    }),
  ),
  subroutine(
    "pathname_$component",
    "Joins a directory, a name and a component.",
    { ...given, component: typed, path: result(characters(MAX_COMPONENT_PATH_LENGTH)) },
    ({ directory, name, component }) => ({
      path: marked(joined(directory, name, component), MAX_COMPONENT_PATH_LENGTH),
    }),
  ),
  subroutine(
    "pathname_$component_check",
    "The same, with a code if the pathname does not fit.",
    { ...given, component: typed, path: { ...operand, declaration: "char (*)" }, code },
    async ({ process, directory, name, component, path }) => {
      const full = joined(directory, name, component);
      const room = path.type.kind === "char" ? path.type.length : 0;
      await writePadded(process, path.at, room, full);
      if (full.length > Math.min(room, MAX_COMPONENT_PATH_LENGTH)) throw new StatusError("pathlong");
    },
  ),
];

/** 0 for an ordinary name, 1 for a star name, and 2 for one that matches everything. */
function starType(name: string): number {
  if (name.length > MAX_NAME_LENGTH) throw new StatusError("entlong");
  if (name === "" || /[<>]|[^ -~]/.test(name)) throw new StatusError("badstar");
  checkStarName(name);
  return matchesEverything(name) ? 2 : isStarName(name) ? 1 : 0;
}

const lastName = (path: string): string => path.replace(/^.*[<>]/s, "");
const [REJECT_WILD, IGNORE_PATH, PROCESS_PATH, IGNORE_NULL] = [0, 5, 6, 10];

export const starNames = [
  subroutine(
    "check_star_name_$entry",
    "The code is 0 for a plain name, 1 for a star name, 2 if it matches all.",
    { name: typed, code },
    ({ name }) => ({
      code: starType(name),
    }),
  ),
  subroutine(
    "check_star_name_$path",
    "The same, for the last name of a pathname.",
    { path: typed, code },
    ({ path }) => ({
      code: lastName(path) === "" ? 0 : starType(lastName(path)),
    }),
  ),
  subroutine(
    "check_star_name_",
    "Classifies a name, with the options of check_star_name.incl.pl1.",
    { name: typed, options: bits(36), type: output(fixed(2)), code },
    ({ name, options }) => {
      const has = (option: number): boolean => options[option] === "1";
      const isPath = has(IGNORE_PATH) || has(PROCESS_PATH);
      const own = isPath ? lastName(name) : name;
      const type = own === "" && (isPath || has(IGNORE_NULL)) ? 0 : starType(own);
      if (type !== 0 && has(REJECT_WILD)) throw new StatusError("nostars");
      return { type };
    },
  ),
  subroutine(
    "check_entryname_",
    "Checks that a name could be given to an entry.",
    { name: typed, code },
    ({ name }) => {
      if (isStarName(name)) throw new StatusError("nostars");
      checkEntryName(name);
    },
  ),
  subroutine(
    "match_star_name_",
    "The code is nomatch unless the name fits the star name.",
    { name: typed, starName: typed, code },
    ({ name, starName }) => {
      if (!starMatcher(starName)(name)) throw new StatusError("nomatch");
    },
  ),
];

export const equalNames = [
  subroutine(
    "get_equal_name_",
    "Makes a name by the equal convention.",
    { original: typed, equalName: typed, name: output(text), code },
    ({ original, equalName }) => ({
      name: applyEqualName(equalName, original),
    }),
  ),
  subroutine(
    "get_equal_name_$component",
    "The same, where either side may be a component of an archive.",
    {
      original: typed,
      part: typed,
      equalName: typed,
      equalPart: typed,
      name: output(characters(32)),
      component: output(characters(32)),
      code,
    },
    ({ original, part, equalName, equalPart }) => {
      const made = equalComponent({ name: original, component: part }, { name: equalName, component: equalPart });
      return made.component === "" ? made : { ...made, name: withSuffix(made.name, ARCHIVE_SUFFIX) };
    },
  ),
  subroutine(
    "get_equal_name_$check_equal_name_",
    "The code is 0 for a plain name, 1 for an equal name, 2 for `==` and its like.",
    { name: typed, code },
    ({ name }) => {
      checkEqualName(name);
      return { code: ["==", "===", "=.==", "==.="].includes(name) ? 2 : Number(isEqualName(name)) };
    },
  ),
  subroutine(
    "suffixed_name_$make",
    "Adds a suffix to a name if it is missing.",
    { name: typed, suffix: typed, made: output(characters(32)), code },
    ({ name, suffix }) => ({
      made: suffixed(name, suffix),
    }),
  ),
  subroutine(
    "suffixed_name_$new_suffix",
    "Replaces one suffix of a name by another.",
    { name: typed, suffix: typed, newSuffix: typed, made: output(characters(32)), code },
    ({ name, suffix, newSuffix }) => ({
      made: suffixed(name.endsWith(`.${suffix}`) ? name.slice(0, -suffix.length - 1) : name, newSuffix),
    }),
  ),
];
