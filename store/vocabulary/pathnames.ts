// Entry names and pathnames. An absolute pathname starts at the root, `>`, and has no `<` in it.
import { StatusError } from "./status.ts";
import { withoutPadding } from "./text.ts";

export const ROOT = ">";
export const MAX_NAME_LENGTH = 32;
export const MAX_DIRECTORY_PATH_LENGTH = 168;
const OVERLONG_NAME = new RegExp(`>[^>]{${MAX_NAME_LENGTH + 1}}`);

/** Why `name` cannot be given to an entry, or undefined if it can. */
export function entryNameProblem(name: string): string | undefined {
  if (name === "") return "A name cannot be empty.";
  if (name.length > MAX_NAME_LENGTH) return `A name has at most ${MAX_NAME_LENGTH} characters.`;
  if (/[^!-~]/.test(name)) return "A name holds only ASCII graphic characters, and no blanks.";
  if (/[<>]/.test(name)) return "A name cannot hold < or >, which separate the names in a pathname.";
  if (/[*?]/.test(name)) return "A name cannot hold * or ?, which belong to the star convention.";
  if (name.includes("::")) return "A name cannot hold ::, which marks an archive component.";
  if (name.includes("/") || name === "." || name === "..")
    return "A name cannot hold / or be . or .., as SFTP uses them.";
  return undefined;
}

export function checkEntryName(name: string): void {
  if (name.length > MAX_NAME_LENGTH) throw new StatusError("entlong", name);
  const problem = entryNameProblem(name);
  if (problem) throw new StatusError("bad_file_name", `${name}\n${problem}`);
}

/** The names on the way from the root to an absolute pathname. */
export function namesOf(path: string): string[] {
  return path === ROOT ? [] : path.slice(1).split(">");
}

export function joinPath(directory: string, name: string): string {
  return directory === ROOT ? ROOT + name : `${directory}>${name}`;
}

/** The root is its own directory. */
export function directoryOf(path: string): string {
  return path.slice(0, Math.max(1, path.lastIndexOf(">")));
}

export function entryNameOf(path: string): string {
  return path.slice(path.lastIndexOf(">") + 1);
}

/** Makes a typed pathname absolute. Errors quote it as typed. The empty pathname is the working directory. */
export function absolutePathname(typed: string, workingDirectory: string): string {
  const path = withoutPadding(typed);
  if (path === "") return workingDirectory;
  if (path === ROOT) return ROOT;

  const names = path.startsWith(">") ? [] : namesOf(workingDirectory);
  let start = path.startsWith(">") ? 1 : 0;
  for (; path[0] === "<" && path[start] === "<"; start++) {
    if (names.pop() === undefined) throw new StatusError("lesserr", typed);
  }
  // It is not split until it is known to be short.
  const descent = path.slice(start);
  if (/^>|>>|>$|</.test(descent)) throw new StatusError("badpath", typed);
  if (descent !== "") names.push(descent);

  const absolute = ROOT + names.join(">");
  if (directoryOf(absolute).length > MAX_DIRECTORY_PATH_LENGTH) throw new StatusError("pathlong", typed);
  if (OVERLONG_NAME.test(absolute)) throw new StatusError("entlong", typed);
  return absolute;
}

/** Adds `.suffix` unless the name already ends with it. */
export function withSuffix(path: string, suffix: string): string {
  const suffixed = path.endsWith(`.${suffix}`) ? path : `${path}.${suffix}`;
  if (entryNameOf(suffixed).length > MAX_NAME_LENGTH) throw new StatusError("entlong", suffixed);
  return suffixed;
}

/** Whether `path` is `directory` or lies below it. Both must be by primary names, as a status gives them. */
export function isWithin(path: string, directory: string): boolean {
  return path === directory || path.startsWith(joinPath(directory, ""));
}

// The places that every site has.
export const USER_DIRECTORIES = ">user_dir_dir";
export const PROCESS_DIRECTORIES = ">process_dir_dir";
export const STANDARD_LIBRARY = ">system_library_standard";
export const SUBROUTINE_LIBRARY = ">system_library_1";
export const SYSTEM_CONTROL = ">system_control_1";
export const DOCUMENTATION = ">documentation";
export const MESSAGE_OF_THE_DAY = `${SYSTEM_CONTROL}>motd`;

export function homeDirectoryOf({ person, project }: { person: string; project: string }): string {
  return `${USER_DIRECTORIES}>${project}>${person}`;
}
