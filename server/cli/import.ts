// `trewa user import`
import { closeSync, existsSync, fsyncSync, openSync, rmSync, writeFileSync } from "node:fs";
import { type Imported, MAX_IMPORTED_USERS } from "../../process/accounts/import-users.ts";
import { counted, unicodeFromText } from "../../store/vocabulary/text.ts";
import { passwordFileText } from "../roster/password-file.ts";
import { readRoster, type RosterOptions, refuseRows, type Student } from "../roster/roster.ts";
import { DataFolder } from "../site/data-folder.ts";
import { OperatorError } from "../site/operator-error.ts";
import { administer } from "./administer.ts";
import { inMulticsText, readHostFile } from "./user.ts";

export interface ImportFlags extends RosterOptions {
  data: string;
  passwords?: string;
  dryRun?: boolean;
  quota?: number;
  ring?: number;
}

function freeFileName(): string {
  for (let number = 1; ; number++) {
    const name = `first-passwords${number > 1 ? `-${number}` : ""}.csv`;
    if (!existsSync(name)) return name;
  }
}

/** An earlier file is never replaced: it may be the only copy of another class's passwords. */
function openPasswordFile(path: string): number {
  try {
    return openSync(path, "wx", 0o600);
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    const problem = code === "EEXIST" ? "already exists" : `cannot be made (${code})`;
    throw new OperatorError(`${path} ${problem}. Name another file with --passwords. Nothing was changed.`);
  }
}

async function register(file: string, students: Student[], flags: ImportFlags): Promise<Imported> {
  const { quota, ring, dryRun } = flags;
  const folder = new DataFolder(flags.data);
  if (dryRun && !folder.holdsSite) return { conflicts: [], alreadyRegistered: [], added: [] };
  const users = students.map(({ name, fullName, rosterId }) =>
    inMulticsText({ name, fullName, rosterId, quota, ring }),
  );
  const imported = await administer(folder, "importUsers", { users, dryRun });
  const rows = new Map(students.map(({ name, row }) => [name, row]));
  refuseRows(
    file,
    imported.conflicts.map(([name, reason]) => `Row ${rows.get(name)}: ${unicodeFromText(reason)}`),
  );
  return imported;
}

function listStudents(students: Student[], { alreadyRegistered }: Imported): void {
  const known = new Set(alreadyRegistered);
  for (const { name, fullName = "" } of students) {
    console.log(`${name.padEnd(32)}${fullName}${known.has(name) ? "  (already registered)" : ""}`.trimEnd());
  }
}

/** The users exist by now, so if the file cannot be written their passwords must not be lost. */
function writePasswords(descriptor: number, path: string, text: string): void {
  try {
    writeFileSync(descriptor, text);
    fsyncSync(descriptor);
  } catch (error) {
    console.log(text);
    throw new OperatorError(
      `The users were added, but ${path} could not be written (${String(error)}). Their passwords are above.`,
    );
  }
}

export async function importRoster(file: string, flags: ImportFlags): Promise<void> {
  const { students, remarks } = readRoster(file, readHostFile(file, "roster"), flags);
  if (students.length > MAX_IMPORTED_USERS) {
    throw new OperatorError(`${file} has ${students.length} users, and ${MAX_IMPORTED_USERS} can be imported at once.`);
  }
  for (const remark of remarks) console.error(remark);
  if (flags.dryRun) {
    listStudents(students, await register(file, students, flags));
    return console.log("Nothing was changed, because of --dry-run.");
  }

  const path = flags.passwords ?? freeFileName();
  const descriptor = openPasswordFile(path);
  let hasPasswords = false;
  try {
    const imported = await register(file, students, flags);
    hasPasswords = imported.added.some(({ generatedPassword }) => generatedPassword);
    if (hasPasswords) writePasswords(descriptor, path, passwordFileText(students, imported.added));
    listStudents(students, imported);
    console.log(`Added ${counted(imported.added.length, "user")}.`);
    if (hasPasswords)
      console.log(`First passwords, which must be changed at login, are in ${path}. Hand them out, then delete it.`);
  } finally {
    closeSync(descriptor);
    if (!hasPasswords) rmSync(path);
  }
}
