// SFTP spells `>` as `/`, and starts in the home directory.
import { posix } from "node:path";
import { checkEntryName, ROOT } from "../../store/vocabulary/pathnames.ts";
import { StatusError } from "../../store/vocabulary/status.ts";

/** Far more than the deepest pathname needs, and little enough to quote in an error. */
const MAX_PATH_LENGTH = 1024;

/** The absolute form, without `.` or `..`. Nothing is looked up, so this tells the client nothing. */
export function resolvePath(directory: string, path: string): string {
  if (path.length > MAX_PATH_LENGTH) throw new StatusError("pathlong");
  return posix.resolve(directory, path);
}

/** Every name is checked, so that a `>` or a trailing blank in one cannot make it mean something else. */
export function pathnameFrom(resolved: string): string {
  const names = resolved.split("/").filter(Boolean);
  names.forEach(checkEntryName);
  return ROOT + names.join(">");
}

/** Uses the short name of the directory of homes, as people do. */
export function sftpPathFrom(pathname: string): string {
  return pathname.replaceAll(">", "/").replace(/^\/user_dir_dir(?=\/)/, "/udd");
}
