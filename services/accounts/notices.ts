// Telling users something: a warning, a bump, and the message of the day.
import type { Process } from "../../process/process.ts";
import { createSegment } from "../../store/operations/creation.ts";
import { Draft } from "../../store/operations/draft.ts";
import { locate } from "../../store/operations/lookup.ts";
import { EVERYONE } from "../../store/vocabulary/acl.ts";
import { READ } from "../../store/vocabulary/modes.ts";
import { MESSAGE_OF_THE_DAY } from "../../store/vocabulary/pathnames.ts";
import { ANY_REVISION } from "../../store/vocabulary/revisions.ts";
import { fail } from "../../store/vocabulary/status.ts";
import { counted, octalEscape } from "../../store/vocabulary/text.ts";
import type { AdminContext } from "./admin-context.ts";

/** Several screens, which is more than anyone reads at login. */
export const MAX_MESSAGE_OF_THE_DAY = 16_384;
export const MAX_NOTICE_LENGTH = 1000;

export interface Notice {
  /** Person, Person.Project, .Project or `*`. */
  users: string;
  message?: string;
}

/** The caller's own process is left out, so that an administrator can clear the site and go on working. */
function processesOf(admin: AdminContext, users: string): Process[] {
  const [person = "", project = "*", ...rest] = users.split(".");
  if (users === "" || rest.length > 0) fail("bad_arg", "Name the users as Person, Person.Project, .Project or *.");
  if (!["", "*"].includes(person)) admin.accountsNamed(person);
  if (!["", "*"].includes(project)) admin.membersOf(project);
  const fits = (part: string, wanted: string): boolean => ["", "*", part].includes(wanted);
  return [...admin.processes].filter(
    (each) => each !== admin.caller?.process && fits(each.user.person, person) && fits(each.user.project, project),
  );
}

function framed({ caller, actor }: AdminContext, message: string): string {
  const stars = "*".repeat(60);
  return `${stars}\nFrom ${caller ? actor : "Operator"}: ${message.replace(/[\0-\x1f\x7f]/g, octalEscape)}\n${stars}\n`;
}

/** Only terminals are warned: other output may be going into a file. */
export function warn(admin: AdminContext, { users, message = "" }: Notice): string {
  if (message.trim() === "") fail("noarg", "The warning is empty.");
  const terminals = processesOf(admin, users).filter(({ console }) => console.interactive);
  for (const { console } of terminals) console.notify(framed(admin, message));
  return admin.record(`Warned ${users} at ${counted(terminals.length, "terminal")}: ${message}`);
}

export function logOut(admin: AdminContext, processes: readonly Process[], reason: string): void {
  for (const process of processes) {
    if (process.console.interactive) process.console.notify(framed(admin, reason));
    else void process.console.write(`${reason}\n`, "error");
    process.hangUp();
  }
}

export function bump(admin: AdminContext, { users, message }: Notice): string {
  const processes = processesOf(admin, users);
  logOut(admin, processes, `You have been logged out. ${message ?? ""}`.trimEnd());
  const count = counted(processes.length, "process", "processes");
  return admin.record(`Bumped ${count} of ${users}${message ? `: ${message}` : "."}`);
}

/** An empty message deletes the segment. */
export async function setMessageOfTheDay(admin: AdminContext, { message }: { message: string }): Promise<string> {
  if (message.trim() === "") {
    await admin.change((supervisor) => {
      const { entry } = locate(supervisor, MESSAGE_OF_THE_DAY, false);
      if (entry) supervisor.hierarchy.destroy(entry);
    });
    return admin.record("Removed the message of the day.");
  }
  const text = `${message.replace(/\n$/, "")}\n`;
  const draft = await admin.change((supervisor) => {
    if (!locate(supervisor, MESSAGE_OF_THE_DAY, false).entry) {
      createSegment(supervisor, MESSAGE_OF_THE_DAY, { acl: [{ ...EVERYONE, mode: READ }], brackets: [1, 7, 7] });
    }
    return new Draft(supervisor, MESSAGE_OF_THE_DAY, { only: "existing" });
  });
  try {
    for (let done = 0; done < text.length;) done += await admin.change(() => draft.write(done, text.slice(done)));
    await admin.change((supervisor) => draft.install(supervisor, ANY_REVISION));
  } finally {
    draft.close();
  }
  admin.record(`Set the message of the day: ${text.trimEnd()}`);
  return "Set the message of the day.";
}
