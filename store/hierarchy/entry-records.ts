// Entries as the volume holds them: one JSON record each. This is part of the volume's format.
import { Contents } from "../paging/contents.ts";
import { PageSet } from "../paging/page-set.ts";
import { type Acl, formatAccessName } from "../vocabulary/acl.ts";
import type { RingBrackets, Trap } from "../vocabulary/entry-status.ts";
import { StatusError } from "../vocabulary/status.ts";
import type { EntryRow, Volume } from "../volume/volume.ts";
import { Children } from "./children.ts";
import type { Directory, Entry } from "./entries.ts";

/** An access name and its mode bits. */
type AclRecord = [string, number][];

interface CommonRecord {
  names: string[];
  author: string;
  createdAt: number;
  entryModifiedAt: number;
}

interface BranchRecord extends CommonRecord {
  acl: AclRecord;
  brackets: RingBrackets;
  safetySwitch: boolean;
  trap?: Trap;
  usedAt: number;
  contentsModifiedAt: number;
}

export type EntryRecord =
  | (CommonRecord & { kind: "link"; target: string; spelling?: string })
  | (BranchRecord & {
      kind: "segment";
      contents: number;
      version?: number;
      truncations?: number;
      pages: number[];
      bitCount: number;
      maxLength: number;
    })
  | (BranchRecord & {
      kind: "directory";
      initialAcls: Record<string, AclRecord>;
      /** A null limit is no limit. */
      quota?: { limit: number | null; used: number; entries: number };
    });

const aclToRecord = (acl: Acl): AclRecord => acl.map((term) => [formatAccessName(term), term.mode]);

const aclFromRecord = (record: AclRecord): Acl =>
  record.map(([name, mode]) => {
    const [person = "", project = "", tag = ""] = name.split(".");
    return { person, project, tag, mode };
  });

function mapValues<From, To>(table: Record<string, From>, convert: (value: From) => To): Record<string, To> {
  return Object.fromEntries(Object.entries(table).map(([key, value]) => [key, convert(value)]));
}

export function rowFromEntry(entry: Entry): EntryRow {
  return { uid: entry.uid, parent: entry.parent?.uid ?? 0, record: JSON.stringify(recordFromEntry(entry)) };
}

function recordFromEntry(entry: Entry): EntryRecord {
  const { names, author, createdAt, entryModifiedAt } = entry;
  const common = { names, author, createdAt, entryModifiedAt };
  if (entry.kind === "link") return { kind: "link", ...common, target: entry.target, spelling: entry.spelling };
  const { brackets, safetySwitch, trap, usedAt, contentsModifiedAt } = entry;
  const acl = aclToRecord(entry.acl);
  const branch = Object.assign(common, { acl, brackets, safetySwitch, trap, usedAt, contentsModifiedAt });
  if (entry.kind === "segment") {
    const { contents, bitCount, maxLength } = entry;
    const pages = contents.stored.boundaries;
    return Object.assign(branch, {
      kind: entry.kind,
      contents: contents.id,
      version: contents.version,
      truncations: contents.truncations || undefined,
      pages,
      bitCount,
      maxLength,
    });
  }
  const quota = entry.quota && {
    limit: Number.isFinite(entry.quota.limit) ? entry.quota.limit : null,
    used: entry.quota.used,
    entries: entry.quota.entries,
  };
  return { kind: "directory", ...branch, initialAcls: mapValues(entry.initialAcls, aclToRecord), quota };
}

export function entryFromRow({ uid, record: json }: EntryRow, parent: Directory | undefined): Entry {
  const record = JSON.parse(json) as EntryRecord;
  const { names, author, createdAt, entryModifiedAt } = record;
  const common = { uid, temporary: false, parent, names, author, createdAt, entryModifiedAt, deleted: false };
  if (record.kind === "link") return { kind: "link", ...common, target: record.target, spelling: record.spelling };
  const { brackets, safetySwitch, trap, usedAt, contentsModifiedAt } = record;
  const acl = aclFromRecord(record.acl);
  const protection = { acl, brackets, privateTo: undefined, safetySwitch, trap };
  const branch = Object.assign(common, protection, { usedAt, contentsModifiedAt });
  if (record.kind === "segment") {
    const contents = new Contents(record.contents, new PageSet(record.pages), record.version, record.truncations);
    return Object.assign(branch, {
      kind: record.kind,
      contents,
      bitCount: record.bitCount,
      maxLength: record.maxLength,
    });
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
  for await (const rows of volume.readEntries(directory.uid)) {
    for (const row of rows) {
      let entry: Entry;
      try {
        entry = entryFromRow(row, directory);
      } catch {
        throw new StatusError("bad_segment", "A directory on the volume is damaged.");
      }
      children.add(admit(entry));
    }
    await afterBatch?.(children.size);
  }
  return children;
}
