// How `list` lays out what was selected: a group for each type of entry, under a heading with its totals.
import type { EntryStatus } from "../../../store/vocabulary/entry-status.ts";
import type { Context } from "../../framework/index.ts";
import type { EntryType } from "../entry-types.ts";
import { type Columns, entryLines, type SizeKind, sizeOf } from "./columns.ts";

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
