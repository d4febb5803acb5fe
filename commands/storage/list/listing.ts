// How `list` lays out what was selected: a group for each type of entry, under a heading with its totals, and a line
// for each of an entry's names.
import { formatMinute } from "../../../machine/time/format.ts";
import type { EntryStatus } from "../../../store/vocabulary/entry-status.ts";
import { APPEND, EXECUTE, READ, TRAP, WRITE } from "../../../store/vocabulary/modes.ts";
import { MAX_NAME_LENGTH } from "../../../store/vocabulary/pathnames.ts";
import { BITS_PER_PAGE } from "../../../store/vocabulary/words.ts";
import type { Context } from "../../framework/index.ts";
import type { EntryType } from "../entry-types.ts";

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

function entryLines(entry: EntryStatus, columns: Columns): string {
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

export type Groups = Record<EntryType, EntryStatus[]>;

const TITLES = {
  segment: ["Segments", "Segs"],
  multisegment: ["Multisegment-files", "Msfs"],
  directory: ["Directories", "Dirs"],
  link: ["Links", "Links"],
} as const;

function totalSize(entries: EntryStatus[], size: SizeKind): number | undefined {
  return entries[0]?.kind === "segment" ? entries.reduce((sum, entry) => sum + sizeOf(entry, size), 0) : undefined;
}

export function heading(type: EntryType, entries: EntryStatus[], size: SizeKind): string {
  const total = totalSize(entries, size);
  const sizes = total === undefined ? "" : `, ${size === "records" ? "Records" : "Lengths"} = ${total}`;
  return `${TITLES[type][0]} = ${entries.length}${sizes}.`;
}

/** All the totals on one line. */
export function briefTotals(types: readonly EntryType[], groups: Groups, size: SizeKind): string {
  const parts = types.map((type) => {
    const total = totalSize(groups[type], size);
    const sizes = total === undefined ? "" : `,${size === "records" ? "recs" : "lths"}=${total}`;
    return `${TITLES[type][1]}=${groups[type].length}${sizes}${type === "link" ? "." : ";"}`;
  });
  return parts.join("");
}

const ENTRIES_PER_WRITE = 50;

export async function printEntries({ print }: Context, entries: EntryStatus[], columns: Columns): Promise<void> {
  for (let at = 0; at < entries.length; at += ENTRIES_PER_WRITE) {
    const batch = entries.slice(at, at + ENTRIES_PER_WRITE);
    await print(batch.map((entry) => entryLines(entry, columns)).join("\n"));
  }
}
