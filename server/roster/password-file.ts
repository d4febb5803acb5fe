// The first passwords of an import, as CSV for a spreadsheet or a mail merge.
import type { AddedUser } from "../../process/accounts/add-user.ts";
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

/** Someone who was registered before, in another project, keeps their password and has none here. */
export function passwordFileText(students: readonly Student[], added: readonly AddedUser[]): string {
  const byName = new Map(students.map((student) => [student.name, student]));
  const rows = added.map(({ name, generatedPassword = "" }) => {
    const { fullName = "", email = "" } = byName.get(name) ?? {};
    return [name, generatedPassword, fullName, email];
  });
  const lines = [["user", "password", "name", "email"], ...rows].map((row) => `${row.map(cell).join(",")}\n`);
  return BYTE_ORDER_MARK + lines.join("");
}
