// What abbrev remembers for a process, and the choice of its profile.
import { StoredTable } from "../../library/values/table.ts";
import { ringLocal } from "../../process/execution/process-local.ts";
import type { ProcessView } from "../../process/view.ts";
import { confirm } from "../../shell/questions.ts";
import { joinPath, withSuffix } from "../../store/vocabulary/pathnames.ts";
import { unlessStatus, WordedError } from "../../store/vocabulary/status.ts";
import { type Kind, pathname } from "../framework/index.ts";

export interface AbbrevState {
  profile: StoredTable;
  /** What begins a request line. */
  escape: string;
  /** While remembering is on: the last line expanded, if there has been one. */
  memory: { line?: string } | undefined;
}

export function homeProfilePath({ homeDirectory, user }: ProcessView): string {
  return joinPath(homeDirectory, `${user.person}.profile`);
}

export const abbrevState = ringLocal((process: ProcessView): AbbrevState => ({
  profile: new StoredTable(process, "profile", homeProfilePath(process)),
  escape: ".",
  memory: undefined,
}));

export const profilePathname: Kind<string> = {
  label: "PATH",
  parse: (typed, process) => withSuffix(pathname.parse(typed, process), "profile"),
};

export const escapeCharacter: Kind<string> = {
  label: "CHAR",
  parse(typed) {
    if (!/^[!-~]$/.test(typed))
      throw new WordedError("bad_arg", `The escape sequence must be a single character; not "${typed}".`);
    return typed;
  },
};

/** A missing profile is made: the user's own without a question. Gives false if the user would rather not. */
export async function useProfile(process: ProcessView, path: string): Promise<boolean> {
  const profile = new StoredTable(process, "profile", path);
  if (!(await unlessStatus(profile.read(), "noentry"))) {
    const question = `abbrev: Profile ${path} not found. Do you want to create it?`;
    if (path !== homeProfilePath(process) && !(await confirm(process, question))) return false;
    await unlessStatus(process.gates.createSegment(path), "namedup");
    await process.switches.userOutput.write(`abbrev: Profile ${path} created.\n`);
  }
  abbrevState(process).profile = profile;
  return true;
}
