// The types of entry that list and copy_dir select by. To the store, a multisegment file is one more segment.
import { type EntryStatus, isMultisegment } from "../../store/vocabulary/entry-status.ts";

export const TYPES = ["segment", "multisegment", "directory", "link"] as const;

export type EntryType = (typeof TYPES)[number];

export function typeOf(entry: EntryStatus): EntryType {
  return isMultisegment(entry) ? "multisegment" : entry.kind;
}
