// `trewa user import`. The site first says who each row would be. The first passwords are then made and written down
// here, and only after that are the users registered. So wherever it is cut short, no account has a lost password.
import { rmSync } from "node:fs";
import { type Imported, MAX_IMPORTED_USERS } from "../../services/accounts/add-user.ts";
import type { RosterUser } from "../../services/accounts/new-user.ts";
import { generatePassword } from "../../services/accounts/passwords.ts";
import { type Placement, placeUsers } from "../../services/accounts/placement.ts";
import { counted, unicodeFromText } from "../../store/vocabulary/text.ts";
import { NoAnswer } from "../host/control.ts";
import { DataFolder } from "../host/data-folder.ts";
import { OperatorError } from "../host/operator-error.ts";
import { passwordFileText, writePasswordFile } from "../roster/password-file.ts";
import { readRoster, refuseRows, type RosterOptions, type Student } from "../roster/roster.ts";
import { administer } from "../site/administer.ts";
import { inMulticsText, readHostFile } from "./administration.ts";

/** Each further one is needed only if someone else has just added or removed a user who is on the roster. */
const ATTEMPTS = 10;

export interface ImportFlags extends RosterOptions {
  data: string;
  passwords?: string;
  dryRun?: boolean;
  quota?: number;
  ring?: number;
}

export function userOf(student: Student, { quota, ring }: Pick<ImportFlags, "quota" | "ring">): RosterUser {
  const { studentId, otherId, email, login, ...rest } = student;
  return inMulticsText({ ...rest, identity: inMulticsText({ studentId, otherId, email, login }), quota, ring });
}

function sentences(students: Student[], placements: Placement[], kind: "remark" | "conflict"): string[] {
  return placements.flatMap(({ [kind]: text }, index) =>
    text ? [`Row ${students[index]!.row}: ${unicodeFromText(text)}`] : [],
  );
}

async function plan(folder: DataFolder, users: RosterUser[]): Promise<Placement[]> {
  // A roster that is bound to fail should not leave a new data folder behind.
  if (!folder.holdsSite) return placeUsers(users, [], () => undefined);
  const { placements }: Partial<Imported> = await administer(folder, "importUsers", { users, dryRun: true });
  if (!placements) throw new OperatorError("The site is served by an earlier version of Trewa. Restart it first.");
  return placements;
}

/** Undefined if the plan no longer holds. `passwordFile` is left out if nobody needed a password. */
async function carryOut(
  students: Student[],
  placements: Placement[],
  flags: ImportFlags,
): Promise<{ passwordFile?: string } | undefined> {
  const planned = placements.map(({ name, standing }) => ({
    name,
    standing,
    generatedPassword: standing === "new" ? generatePassword() : undefined,
  }));
  const users = planned.map(({ name, generatedPassword }, index) => ({
    ...userOf(students[index]!, flags),
    expectedName: name,
    generatedPassword,
  }));
  const text = passwordFileText(
    planned.map(({ name }, index) => ({ ...students[index]!, name })),
    planned.filter(({ standing }) => standing !== "member"),
  );
  const hasPasswords = planned.some(({ generatedPassword }) => generatedPassword);
  const passwordFile = hasPasswords ? writePasswordFile(flags.passwords, text) : undefined;
  try {
    const { isOutdated, conflicts } = await administer(new DataFolder(flags.data), "importUsers", { users });
    if (!isOutdated && conflicts.length === 0) return { passwordFile };
  } catch (error) {
    if (!passwordFile) throw error;
    if (error instanceof NoAnswer) {
      throw new OperatorError(
        "The site stopped before it answered, and has added either all of the users or none. Import the roster again. " +
          `If they are then "already registered", their first passwords are in ${passwordFile}. If not, delete it.`,
      );
    }
    // After any other error it is not known what was done, so the passwords stay.
    if (error instanceof OperatorError) rmSync(passwordFile, { force: true });
    throw error;
  }
  if (passwordFile) rmSync(passwordFile, { force: true });
  return undefined;
}

function listStudents(students: Student[], placements: Placement[]): void {
  const notes = { new: "", joins: "  (known from another project)", member: "  (already registered)" };
  for (const remark of sentences(students, placements, "remark")) console.error(remark);
  for (const [index, { name, standing }] of placements.entries()) {
    console.log(`${name.padEnd(32)}${students[index]!.fullName ?? ""}${notes[standing]}`.trimEnd());
  }
}

export async function importRoster(file: string, flags: ImportFlags): Promise<void> {
  const { students, remarks } = readRoster(file, readHostFile(file, "roster"), flags);
  if (students.length > MAX_IMPORTED_USERS) {
    throw new OperatorError(`${file} has ${students.length} users, and ${MAX_IMPORTED_USERS} can be imported at once.`);
  }
  for (const remark of remarks) console.error(remark);
  const users = students.map((student) => userOf(student, flags));
  for (let attempt = 0; attempt < ATTEMPTS; attempt++) {
    const placements = await plan(new DataFolder(flags.data), users);
    refuseRows(file, sentences(students, placements, "conflict"));
    if (flags.dryRun) {
      listStudents(students, placements);
      return console.log("Nothing was changed, because of --dry-run.");
    }
    const done = await carryOut(students, placements, flags);
    if (!done) continue;
    listStudents(students, placements);
    console.log(`Added ${counted(placements.filter(({ standing }) => standing !== "member").length, "user")}.`);
    if (!done.passwordFile) return;
    return console.log(
      `First passwords, which must be changed at login, are in ${done.passwordFile}. Hand them out, then delete it.`,
    );
  }
  throw new OperatorError(`Nothing was imported from ${file}, as others keep changing its users. Try again.`);
}
