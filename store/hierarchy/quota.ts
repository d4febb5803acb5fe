// Quota. Pages and entries are charged to the nearest directory above them that has a quota of its own.
import { StatusError } from "../vocabulary/status.ts";
import type { Trap } from "../vocabulary/entry-status.ts";
import type { Directory } from "./entries.ts";

export interface Quota {
  /** In records. */
  limit: number;
  used: number;
  /** The sum of their weights. */
  entries: number;
  /** For a temporary directory, in place of the usual limit on entries. */
  mostEntries?: number | undefined;
  /** Records of replacements that are still being written. They vanish in a crash, so this is never stored. */
  reserved: number;
}

export type QuotaHolder = Directory & { quota: Quota };

/** An empty entry costs no record but does cost memory, so a quota bounds their number too. */
const ENTRIES_PER_RECORD = 5;
const MIN_ENTRY_LIMIT = 1000;

/** An entry counts once for every so many of its names and ACL terms, which together outweigh the entry itself. */
const ITEMS_PER_ENTRY = 8;
const ITEMS_PER_TRAP_ARGUMENT = 2;

/** The parts of an entry that vary in size, whether in memory or on the volume. */
export interface Weighed {
  readonly names: readonly unknown[];
  readonly acl?: readonly unknown[];
  readonly initialAcls?: Record<string, readonly unknown[]>;
  readonly trap?: Trap | undefined;
}

/** How many entries it counts for. An ordinary one is 1. */
export function weightOf({ names, acl, initialAcls, trap }: Weighed): number {
  let terms = acl?.length ?? 0;
  for (const key in initialAcls) terms += initialAcls[key]!.length;
  return Math.ceil((names.length + terms + ITEMS_PER_TRAP_ARGUMENT * (trap?.args.length ?? 0)) / ITEMS_PER_ENTRY);
}

export function newQuota(limit: number, mostEntries?: number): Quota {
  return { limit, used: 0, entries: 0, reserved: 0, mostEntries };
}

export function entryLimit({ limit, mostEntries }: Quota): number {
  return mostEntries ?? Math.max(MIN_ENTRY_LIMIT, limit * ENTRIES_PER_RECORD);
}

/** The root always has a quota, so the search ends. */
export function quotaHolder(directory: Directory): QuotaHolder {
  return directory.quota || !directory.parent ? (directory as QuotaHolder) : quotaHolder(directory.parent);
}

/** Giving records back is always allowed, even above the limit, and so is using a `credit` that will be given back. */
export function checkRoomForRecords(quota: Quota, records: number, credit = 0): void {
  const room = Math.max(0, quota.limit - quota.used) + credit - quota.reserved;
  if (records > 0 && records > room) throw new StatusError("rqover");
}

export function checkRoomForEntry(quota: Quota, weight = 1): void {
  if (weight > 0 && quota.entries + weight > entryLimit(quota)) {
    throw new StatusError("rqover", `This quota allows ${entryLimit(quota)} entries.`);
  }
}
