// What the store tells a caller about an entry. These are copies: holding one grants nothing.
// Times are milliseconds since 1970.
import type { Mode } from "./modes.ts";
import type { Revision } from "./revisions.ts";

export const RINGS = 8;
export const USER_RING = 4;

/** r1 <= r2 <= r3. A directory has only two brackets, and repeats the second. */
export type RingBrackets = readonly [number, number, number];

/** The procedure that is asked before a branch is used with a mode that has `t`, and on whose behalf it runs. */
export interface Trap {
  readonly procedure: string;
  readonly args: readonly string[];
  readonly setter: string;
  readonly ring: number;
}

interface CommonStatus {
  uid: number;
  revision: Revision;
  /** The absolute pathname, by primary names. */
  path: string;
  /** The primary name is first. Empty for a caller without status permission on the directory. */
  names: string[];
  author: string;
  createdAt: number;
  entryModifiedAt: number;
  /** Only in a listing. Nothing is known of such an entry but its kind and names, and any use of it is refused. */
  damaged?: true;
}

interface CommonBranchStatus extends CommonStatus {
  /** What the ACL and brackets give the caller, before any trap narrows it. */
  mode: Mode;
  brackets: RingBrackets;
  safetySwitch: boolean;
  trap: Trap | undefined;
  usedAt: number;
  contentsModifiedAt: number;
}

export interface SegmentStatus extends CommonBranchStatus {
  kind: "segment";
  bitCount: number;
  /** In pages, up to the last one that is not all zeros. */
  currentLength: number;
  /** Pages that are not all zeros, and so count against the quota. */
  recordsUsed: number;
  /** In words. */
  maxLength: number;
  /** More than one for a multisegment file, whose other figures then cover the whole file. */
  components: number;
  pagesInCore: number;
  /** Differs once the contents have been replaced or cut short. Adding to them leaves it alone. */
  edition: string;
}

export interface DirectoryStatus extends CommonBranchStatus {
  kind: "directory";
}

export interface LinkStatus extends CommonStatus {
  kind: "link";
  /** An absolute pathname. */
  target: string;
  /** The target as an SFTP client wrote it, if one made the link. */
  spelling: string | undefined;
}

export type BranchStatus = SegmentStatus | DirectoryStatus;
export type EntryStatus = BranchStatus | LinkStatus;

export interface QuotaStatus {
  /** The directory that holds the quota: the one asked about, or the nearest above it that has one. */
  path: string;
  /** In records. Infinity where there is no limit. */
  limit: number;
  used: number;
  entries: number;
  entryLimit: number;
}

/** Empty for a caller who may not see the names. */
export function primaryName({ names }: EntryStatus): string {
  return names[0] ?? "";
}

export type EntryKind = EntryStatus["kind"];

export function isMultisegment(entry: EntryStatus): boolean {
  return entry.kind === "segment" && entry.components > 1;
}

/** What messages call the entry. */
export function typeName(entry: EntryStatus): string {
  return isMultisegment(entry) ? "multisegment file" : entry.kind;
}

export function formatBrackets({ kind, brackets }: BranchStatus, separator = ", "): string {
  return brackets.slice(0, kind === "segment" ? 3 : 2).join(separator);
}
