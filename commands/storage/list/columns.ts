// The lines that `list` prints for one entry.
import { formatMinute } from "../../../machine/time/format.ts";
import type { EntryStatus } from "../../../store/vocabulary/entry-status.ts";
import { APPEND, EXECUTE, READ, TRAP, WRITE } from "../../../store/vocabulary/modes.ts";
import { MAX_NAME_LENGTH } from "../../../store/vocabulary/pathnames.ts";
import { BITS_PER_PAGE } from "../../../store/vocabulary/words.ts";

export type DateKind = "entry" | "contents" | "used";
export type SizeKind = "length" | "records";

export interface Columns {
  dates: DateKind[];
  mode: boolean;
  /** The mode has a place for `t` only where some entry needs one. */
  trap: boolean;
  size: SizeKind | undefined;
  addedNames: boolean;
  count: boolean;
  linkPath: "aligned" | "close" | undefined;
}

/** A link has only one date. */
export function dateOf(entry: EntryStatus, kind: DateKind): number {
  if (entry.kind === "link" || kind === "entry") return entry.entryModifiedAt;
  return kind === "used" ? entry.usedAt : entry.contentsModifiedAt;
}

export function sizeOf(entry: EntryStatus, kind: SizeKind): number {
  if (entry.kind !== "segment") return 0;
  return kind === "records" ? entry.recordsUsed : Math.ceil(entry.bitCount / BITS_PER_PAGE);
}

/** Each letter has its own place. Write includes append on a segment, so those two share one. */
function modeColumn(kind: "segment" | "directory", mode: number, withTrap: boolean): string {
  const letter = (attribute: number, shown: string, otherwise = " "): string => (mode & attribute ? shown : otherwise);
  const trap = withTrap ? letter(TRAP, "t") : "";
  return kind === "segment"
    ? trap + letter(READ, "r") + letter(EXECUTE, "e") + letter(WRITE, "w", letter(APPEND, "a"))
    : trap + letter(READ, "s") + letter(WRITE, "m") + letter(APPEND, "a");
}

export function entryLines(entry: EntryStatus, columns: Columns): string {
  const dates = columns.dates.filter((kind) => entry.kind !== "link" || kind !== "used");
  let lead = dates.map((kind) => `${formatMinute(dateOf(entry, kind))}  `).join("");
  if (entry.kind !== "link") {
    const size = entry.kind === "segment" && columns.size ? String(sizeOf(entry, columns.size)).padStart(4) : "";
    const mode = columns.mode ? modeColumn(entry.kind, entry.mode, columns.trap) : "";
    if (mode || size) lead += `${[mode, size].filter(Boolean).join(" ")}  `;
  }
  const [primary = "", ...added] = entry.names;
  let first = primary + (columns.count && added.length > 0 ? `  (${entry.names.length})` : "");
  if (entry.kind === "link" && columns.linkPath) {
    first = `${columns.linkPath === "aligned" ? first.padEnd(MAX_NAME_LENGTH) : first}  ${entry.target}`;
  }
  const indent = " ".repeat(lead.length + 2);
  return [lead + first, ...(columns.addedNames ? added.map((name) => indent + name) : [])].join("\n");
}
