// Quota. Pages and entries are charged to the nearest directory above them that has a quota of its own.
import { StatusError } from "../vocabulary/status.ts";
import type { Directory } from "./entries.ts";

export interface Quota {
  /** In records. */
  limit: number;
  used: number;
  entries: number;
  /** Records of replacements that are still being written. They vanish in a crash, so this is never stored. */
  reserved: number;
}

export type QuotaHolder = Directory & { quota: Quota };

/** An empty entry costs no record but does cost memory, so a quota bounds their number too. */
const ENTRIES_PER_RECORD = 5;
const MIN_ENTRY_LIMIT = 1000;

export function newQuota(limit: number): Quota {
  return { limit, used: 0, entries: 0, reserved: 0 };
}

export function entryLimit({ limit }: Quota): number {
  return Math.max(MIN_ENTRY_LIMIT, limit * ENTRIES_PER_RECORD);
}

/** The root always has a quota, so the search ends. */
export function quotaHolder(directory: Directory): QuotaHolder {
  return directory.quota || !directory.parent ? (directory as QuotaHolder) : quotaHolder(directory.parent);
}

/** Giving records back is always allowed, even above the limit. */
export function checkRoomForRecords(quota: Quota, records: number, credit = 0): void {
  if (records > 0 && quota.used + quota.reserved + records - credit > quota.limit) throw new StatusError("rqover");
}

export function checkRoomForEntry(quota: Quota): void {
  if (quota.entries >= entryLimit(quota)) {
    throw new StatusError("rqover", `This quota allows ${entryLimit(quota)} entries.`);
  }
}
