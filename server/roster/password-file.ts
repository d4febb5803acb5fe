// The first passwords of an import, as CSV for a spreadsheet or a mail merge.
import { closeSync, fsyncSync, openSync, rmSync, writeFileSync } from "node:fs";
import type { AddedUser } from "../../services/accounts/add-user.ts";
import { OperatorError } from "../host/operator-error.ts";
import type { Student } from "./roster.ts";

/** Excel reads CSV as UTF-8 only if it starts with this. */
const BYTE_ORDER_MARK = "\ufeff";

/**
 * Students choose their own names, and a spreadsheet runs a cell that starts like a formula. One that splits at
 * semicolons starts a cell after each of those too, whatever the quotes.
 */
function cell(text: string): string {
  const inert = text.replace(/(^|;)(?=[\s"]*[=+\-@])/g, "$1'");
  return /[",;]/.test(inert) ? `"${inert.replaceAll('"', '""')}"` : inert;
}

/**
 * Someone who was registered before, in another project, keeps their password and has none here. The ID and the
 * section, if the roster has them, show which of two namesakes a row is for.
 */
export function passwordFileText(
  students: readonly Student[],
  added: readonly Pick<AddedUser, "name" | "generatedPassword">[],
): string {
  const byName = new Map(students.map((student) => [student.name, student]));
  const rows = added.map(({ name, generatedPassword = "" }) => {
    const { fullName = "", email = "", otherId = "", studentId = otherId, section = "" } = byName.get(name) ?? {};
    return [name, generatedPassword, fullName, email, studentId, section];
  });
  const heading = ["user", "password", "name", "email", "id", "section"];
  const width = rows.some(([, , , , id, section]) => id || section) ? heading.length : heading.indexOf("id");
  const lines = [heading, ...rows].map((row) => `${row.slice(0, width).map(cell).join(",")}\n`);
  return BYTE_ORDER_MARK + lines.join("");
}

/**
 * Puts a new file on the disk, whole or not at all, and gives its name. An earlier file is never replaced: it may be
 * the only copy of another class's passwords.
 */
export function writePasswordFile(wanted: string | undefined, text: string): string {
  for (let number = 1; ; number++) {
    const path = wanted ?? `first-passwords${number > 1 ? `-${number}` : ""}.csv`;
    try {
      createDurably(path, text);
      return path;
    } catch (error) {
      const { code } = error as NodeJS.ErrnoException;
      if (code === "EEXIST" && wanted === undefined) continue;
      const problem = code === "EEXIST" ? "already exists" : `cannot be written (${code})`;
      throw new OperatorError(`${path} ${problem}. Name another file with --passwords. Nothing was changed.`);
    }
  }
}

function createDurably(path: string, text: string): void {
  const file = openSync(path, "wx", 0o600);
  try {
    writeFileSync(file, text);
    fsyncSync(file);
  } catch (error) {
    rmSync(path);
    throw error;
  } finally {
    closeSync(file);
  }
}
