// SFTP spells `>` as `/`, and starts in the home directory.
import { posix } from "node:path";
import type { Gates } from "../../process/gates/gates.ts";
import type { EntryStatus, LinkStatus } from "../../store/vocabulary/entry-status.ts";
import { checkEntryName, entryNameProblem, ROOT } from "../../store/vocabulary/pathnames.ts";
import { isStatus, StatusError } from "../../store/vocabulary/status.ts";
import { kindOfRefusal } from "../transfer/download.ts";

/** Far more than the deepest pathname needs, and little enough to quote in an error. */
const MAX_PATH_LENGTH = 1024;
const MAX_LINKS_FOLLOWED = 10;

const stepsOf = (path: string): string[] => path.split("/").filter((step) => step !== "" && step !== ".");

export class Paths {
  private readonly gates: Gates;
  private readonly home: string;

  constructor(gates: Gates, homeDirectory: string) {
    this.gates = gates;
    this.home = sftpPathFrom(homeDirectory);
  }

  /** A `..` leads out of the directory that a link leads to, and a final `/` can follow only a directory. */
  async pathname(path: string): Promise<string> {
    const steps = this.absoluteSteps(path);
    const climbing = steps.splice(0, steps.lastIndexOf("..") + 1);
    const pathname = pathnameOf([...(await this.follow(climbing)), ...steps]);
    if (/\/\.?$/.test(path)) {
      const entry = await this.look(pathname, true, true);
      if (entry?.kind === "segment") throw new StatusError("notadir", pathname);
    }
    return pathname;
  }

  /** The absolute form, without links, `.` or `..`. The last name need not exist. */
  async real(path: string): Promise<string> {
    return `/${(await this.follow(this.absoluteSteps(path))).join("/")}`;
  }

  private absoluteSteps(path: string): string[] {
    if (path.length > MAX_PATH_LENGTH) throw new StatusError("pathlong");
    return stepsOf(path.startsWith("/") ? path : `${this.home}/${path}`);
  }

  private async follow(steps: string[]): Promise<string[]> {
    let names: string[] = [];
    for (let links = 0, step = steps.shift(); step !== undefined; step = steps.shift()) {
      if (step === "..") {
        names.pop();
        continue;
      }
      const isLast = steps.length === 0;
      // A name that no entry can have is refused, with the reason, when the client tries to make it.
      const entry =
        isLast && entryNameProblem(step) ? undefined : await this.look(pathnameOf([...names, step]), false, isLast);
      if (entry?.kind === "link") {
        if (++links > MAX_LINKS_FOLLOWED) throw new StatusError("toomanylinks", entry.path);
        const target = spellingOf(entry);
        if (target.startsWith("/")) names = [];
        steps.unshift(...stepsOf(target));
      } else if (entry?.kind === "segment" && steps[0] === "..") throw new StatusError("notadir", entry.path);
      else names.push(step);
    }
    return names;
  }

  /** Undefined if the user may not know what is there: no access is needed to pass through a directory. */
  private async look(pathname: string, chase: boolean, mayBeMissing: boolean): Promise<EntryStatus | undefined> {
    try {
      return await this.gates.status(pathname, chase);
    } catch (error) {
      if (isStatus(error) && kindOfRefusal(error) === "forbidden") return undefined;
      if (mayBeMissing && isStatus(error, "noentry")) return undefined;
      throw error;
    }
  }
}

/** Every name is checked, so that a `>` or a trailing blank in one cannot make it mean something else. */
function pathnameOf(names: string[]): string {
  names.forEach(checkEntryName);
  return ROOT + names.join(">");
}

/** Where a link at `pathname` would lead if it were spelled so. */
export function targetFrom(pathname: string, spelling: string): string {
  if (spelling === "") throw new StatusError("noentry", "A link must lead somewhere.");
  for (const step of stepsOf(spelling)) if (step !== "..") checkEntryName(step);
  return pathnameOf(stepsOf(posix.resolve(sftpPathFrom(pathname), "..", spelling)));
}

export function spellingOf({ spelling, target }: LinkStatus): string {
  return spelling ?? sftpPathFrom(target);
}

/** Uses the short name of the directory of homes, as people do. */
function sftpPathFrom(pathname: string): string {
  return pathname.replaceAll(">", "/").replace(/^\/user_dir_dir(?=\/)/, "/udd");
}
