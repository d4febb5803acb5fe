// Pathnames, by the same rules as the built-in commands.
import { isNull } from "../../machine/calling/pointer.ts";
import {
  absolutePathname,
  directoryOf,
  entryNameOf,
  joinPath,
  MAX_DIRECTORY_PATH_LENGTH,
  MAX_NAME_LENGTH,
  ROOT,
  withSuffix,
} from "../../store/vocabulary/pathnames.ts";
import { StatusError } from "../../store/vocabulary/status.ts";
import { absoluteSourcePathname, componentPath, splitSourcePath, withoutArchiveSuffix } from "../files/sources.ts";
import {
  characters,
  code,
  fixed,
  type Input,
  operand,
  output,
  pointer,
  result,
  text,
} from "../framework/parameters.ts";
import { writePadded } from "../framework/storage.ts";
import { subroutine, type SubroutineContext } from "../framework/subroutine.ts";

const MAX_COMPONENT_PATH_LENGTH = 194;
/** Nothing longer can be a pathname, and it is refused before it is taken apart. */
const MAX_TYPED_LENGTH = 256;
const TOO_LONG = " <PATHNAME TOO LONG>";

export const typed: Input<string> = {
  declaration: text.declaration,
  read: async (args, index) => (await text.read(args, index)).slice(0, MAX_TYPED_LENGTH),
};

function absolute({ process }: SubroutineContext, path: string): string {
  if (splitSourcePath(path).component !== undefined) throw new StatusError("archive_pathname");
  return absolutePathname(path, process.workingDirectory);
}

function whole(path: string): string {
  if (path.length > MAX_DIRECTORY_PATH_LENGTH) throw new StatusError("pathlong");
  return path;
}

export function suffixed(path: string, suffix: string): string {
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
    "Makes a pathname absolute, splits off its last name, and adds a suffix if it is missing.",
    { path: typed, suffix: typed, ...parts, code },
    (call) => {
      if (call.path === "") throw new StatusError("badpath");
      return split(suffixed(absolute(call, call.path), call.suffix));
    },
  ),
  subroutine(
    "expand_pathname_$component",
    "Makes a pathname absolute and splits it, allowing `archive::component`.",
    { path: typed, ...parts, component: output(text), code },
    ({ process, path }) => split(absoluteSourcePathname(path, process.workingDirectory)),
  ),
  subroutine(
    "expand_pathname_$component_add_suffix",
    "Makes a pathname absolute and splits it, adding a suffix to its component or else to its last name.",
    { path: typed, suffix: typed, ...parts, component: output(text), code },
    ({ process, path, suffix }) => {
      const found = split(absoluteSourcePathname(path, process.workingDirectory));
      const which = found.component ? "component" : "name";
      return { ...found, [which]: suffixed(found[which], suffix) };
    },
  ),
  subroutine(
    "expand_path_",
    "Makes a pathname absolute, into a char (168) and a char (32) given by pointers. A null name keeps it whole.",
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
    "Makes a pathname absolute, and adds a suffix if it is missing.",
    { path: typed, suffix: typed, full: output(text), code },
    (call) => ({ full: whole(suffixed(absolute(call, call.path), call.suffix)) }),
  ),
  subroutine(
    "pathname_",
    "Joins a directory and a name.",
    { ...given, path: result(characters(MAX_DIRECTORY_PATH_LENGTH)) },
    ({ directory, name }) => ({ path: marked(joinPath(directory, name), MAX_DIRECTORY_PATH_LENGTH) }),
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
    "Joins a directory, a name and a component. The code is pathlong if the pathname does not fit.",
    { ...given, component: typed, path: { ...operand, declaration: "char (*)" }, code },
    async ({ process, directory, name, component, path }) => {
      const full = joined(directory, name, component);
      const room = path.type.kind === "char" ? path.type.length : 0;
      await writePadded(process, path.at, room, full);
      if (full.length > Math.min(room, MAX_COMPONENT_PATH_LENGTH)) throw new StatusError("pathlong");
    },
  ),
];
