// Converts between entries in memory and their records on the volume.
// An entry whose row is damaged is given a stand-in, which has its names and nothing else. So the names stay taken,
// the directory is not empty, and a listing shows it; but it cannot be used, and it is never written back.
import { Contents } from "../paging/contents.ts";
import { PageSet } from "../paging/page-set.ts";
import { type Acl, formatAccessName } from "../vocabulary/acl.ts";
import { isStatus } from "../vocabulary/status.ts";
import {
  type AclRecord,
  blankRecord,
  type EntryRecord,
  type EntryRow,
  nameForLost,
  type NewEntryRow,
  rowFromRecord,
} from "../volume/entry-format.ts";
import type { DamagedEntry } from "../volume/rows.ts";
import type { Volume } from "../volume/volume.ts";
import { Children } from "./children.ts";
import { type Directory, type Entry, pathOf } from "./entries.ts";

const standIns = new WeakSet<Entry>();

export function isDamaged(entry: Entry): boolean {
  return standIns.has(entry);
}

const aclToRecord = (acl: Acl): AclRecord => acl.map((term) => [formatAccessName(term), term.mode]);

/** Entries that are read together mostly have equal ACLs, so the latest is kept to be used again. */
let latestAcl: { record: AclRecord; acl: Acl } = { record: [], acl: [] };

function aclFromRecord(record: AclRecord): Acl {
  const isLatest = (term: AclRecord[number], index: number): boolean =>
    term[0] === latestAcl.record[index]![0] && term[1] === latestAcl.record[index]![1];
  if (record.length === latestAcl.record.length && record.every(isLatest)) return latestAcl.acl;
  const acl = record.map(([name, mode]) => {
    const [person = "", project = "", tag = ""] = name.split(".");
    return { person, project, tag, mode };
  });
  latestAcl = { record, acl };
  return acl;
}

function mapValues<From, To>(table: Record<string, From>, convert: (value: From) => To): Record<string, To> {
  return Object.fromEntries(Object.entries(table).map(([key, value]) => [key, convert(value)]));
}

export function rowFromEntry(entry: Entry): NewEntryRow {
  return rowFromRecord(entry.uid, entry.parent?.uid ?? 0, recordFromEntry(entry));
}

function recordFromEntry(entry: Entry): EntryRecord {
  const { names, author, createdAt, entryModifiedAt } = entry;
  const common = { names, author, createdAt, entryModifiedAt };
  if (entry.kind === "link") return { kind: "link", ...common, target: entry.target, spelling: entry.spelling };
  const { brackets, safetySwitch, trap, usedAt, contentsModifiedAt } = entry;
  const acl = aclToRecord(entry.acl);
  const branch = Object.assign(common, { acl, brackets, safetySwitch, trap, usedAt, contentsModifiedAt });
  if (entry.kind === "segment") {
    const { kind, contents, bitCount, maxLength } = entry;
    const { id, version, stored } = contents;
    const truncations = contents.truncations || undefined;
    const own = { kind, contents: id, version, truncations, pages: stored.boundaries, bitCount, maxLength };
    return Object.assign(branch, own);
  }
  const quota = entry.quota && {
    limit: Number.isFinite(entry.quota.limit) ? entry.quota.limit : null,
    used: entry.quota.used,
    entries: entry.quota.entries,
  };
  return { kind: "directory", ...branch, initialAcls: mapValues(entry.initialAcls, aclToRecord), quota };
}

export function entryFromRow({ uid, record }: EntryRow, parent: Directory | undefined): Entry {
  return entryFromRecord(uid, JSON.parse(record) as EntryRecord, parent);
}

export function entryFromRecord(uid: number, record: EntryRecord, parent: Directory | undefined): Entry {
  const { names, author, createdAt, entryModifiedAt } = record;
  const common = { uid, temporary: false, parent, names, author, createdAt, entryModifiedAt, deleted: false };
  if (record.kind === "link") return { kind: "link", ...common, target: record.target, spelling: record.spelling };
  const { brackets, safetySwitch, trap, usedAt, contentsModifiedAt } = record;
  const acl = aclFromRecord(record.acl);
  const protection = { acl, brackets, privateTo: undefined, safetySwitch, trap };
  const branch = Object.assign(common, protection, { usedAt, contentsModifiedAt });
  if (record.kind === "segment") {
    const contents = new Contents(record.contents, new PageSet(record.pages), record.version, record.truncations);
    const { kind, bitCount, maxLength } = record;
    return Object.assign(branch, { kind, contents, bitCount, maxLength });
  }
  const quota = record.quota && { ...record.quota, limit: record.quota.limit ?? Infinity, reserved: 0 };
  const initialAcls = mapValues(record.initialAcls, aclFromRecord);
  return { kind: "directory", ...branch, initialAcls, quota, children: undefined };
}

/** Reads a directory from the volume. `admit` gives the entry to use for each one read, in the turn that read it. */
export async function readChildren(
  volume: Volume,
  directory: Directory,
  admit: (entry: Entry) => Entry,
  afterBatch?: (size: number) => Promise<void> | undefined,
): Promise<Children> {
  const children = new Children();
  const add = (entry: Entry): Entry => {
    const admitted = admit(entry);
    children.add(admitted);
    return admitted;
  };
  try {
    for await (const { rows, spared, damaged = [] } of volume.readEntries(directory.uid)) {
      for (const row of rows) {
        const entry = add(entryFromRow(row, directory));
        if (spared) volume.noteDamage(`One of the two rows of ${pathOf(entry)} is damaged.`);
      }
      for (const each of damaged) {
        volume.noteDamage(`The entry ${pathOf(add(standInFor(each, directory, children)))} is damaged.`);
      }
      await afterBatch?.(children.size);
    }
  } catch (error) {
    if (isStatus(error, "bad_segment")) volume.noteDamage(`The directory ${pathOf(directory)} cannot be read.`);
    throw error;
  }
  return children;
}

function standInFor({ uid, kind, names }: DamagedEntry, directory: Directory, siblings: Children): Entry {
  const free = names.filter((name) => !siblings.named(name));
  const record = blankRecord(uid, { kind, names: free.length > 0 ? free : [nameForLost(uid)] });
  // Its quota is not known, so nothing under it may grow.
  if (record.kind === "directory") record.quota = { limit: 0, used: 0, entries: 0 };
  const entry = entryFromRecord(uid, record, directory);
  standIns.add(entry);
  return entry;
}
