// Statuses as programs see them: words that error_table_ holds. A code means something only within one release, so a
// program compares it with a link such as error_table_$noentry, never with a number.
import { type Status, STATUS_MESSAGES } from "../../store/vocabulary/status.ts";
import { octal, wordFromHalves } from "../../store/vocabulary/words.ts";

export const STATUSES = Object.keys(STATUS_MESSAGES) as Status[];
/** As on Multics, the system's codes have 7777 in their upper half. */
const FIRST_CODE = wordFromHalves(0o7777, 0);
const CODES = new Map(STATUSES.map((status, index) => [status, FIRST_CODE + index]));

export function codeOf(status: Status | undefined): number {
  return status === undefined ? 0 : (CODES.get(status) ?? 0);
}

export function statusOf(code: number): Status | undefined {
  return STATUSES[code - FIRST_CODE];
}

export function messageOf(code: number): string {
  const status = statusOf(code);
  if (status) return STATUS_MESSAGES[status];
  return code === 0 ? "" : code < 0 ? `I/O status ${octal(code, 12)}` : `Code ${code}.`;
}
