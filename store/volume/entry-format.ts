// An entry as the volume holds it: a row with one JSON record, and a spare row that names the entry if that is damaged.
import type { RingBrackets, Trap } from "../vocabulary/entry-status.ts";
import { STATUS } from "../vocabulary/modes.ts";
import { ROOT } from "../vocabulary/pathnames.ts";

/** An access name and its mode bits. */
export type AclRecord = [string, number][];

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

export interface LinkRecord extends CommonRecord {
  kind: "link";
  target: string;
  spelling?: string;
}

export interface SegmentRecord extends BranchRecord {
  kind: "segment";
  contents: number;
  version?: number;
  truncations?: number;
  pages: number[];
  bitCount: number;
  maxLength: number;
}

export interface DirectoryRecord extends BranchRecord {
  kind: "directory";
  initialAcls: Record<string, AclRecord>;
  /** A null limit is no limit. */
  quota?: { limit: number | null; used: number; entries: number };
}

export type EntryRecord = LinkRecord | SegmentRecord | DirectoryRecord;

/** An outline is enough of a record to say which entry has been damaged. */
export type Outline = Pick<EntryRecord, "kind" | "names">;

export type EntryTable = "entries" | "spare_entries";

export interface EntryRow {
  uid: number;
  /** Zero for the root. */
  parent: number;
  record: string;
}

export interface NewEntryRow extends EntryRow {
  /** The record of its spare row, if that is not the same. */
  outline?: string | undefined;
}

/** Much depends on a directory, so its spare row has its whole record. That of any other entry has an outline. */
export function rowFromRecord(uid: number, parent: number, record: EntryRecord): NewEntryRow {
  const { kind, names } = record;
  const outline = kind === "directory" ? undefined : JSON.stringify({ kind, names });
  return { uid, parent, record: JSON.stringify(record), outline };
}

/** What to call an entry that has lost its names. */
export function nameForLost(uid: number): string {
  return `lost.${uid}`;
}

/** Guesses at an entry with no sound row. In doubt it is taken for a directory, since entries may lie under it. */
export function guessOutline(uid: number, remains: unknown): Outline {
  const kind = /"kind":"(segment|link)"/.exec(String(remains))?.[1] as Outline["kind"] | undefined;
  const name = /"names":\["([\w.!-]{1,32})"/.exec(String(remains))?.[1];
  return { kind: kind ?? "directory", names: [name ?? nameForLost(uid)] };
}

/** An entry that holds nothing, and to which nobody has access. */
export function blankRecord(uid: number, { kind, names }: Outline): EntryRecord {
  const common = { names, author: "Initializer.SysDaemon.z", createdAt: 0, entryModifiedAt: 0 };
  if (kind === "link") return { kind, ...common, target: "" };
  const branch = { ...common, acl: [], safetySwitch: false, usedAt: 0, contentsModifiedAt: 0 };
  if (kind === "directory") return { kind, ...branch, brackets: [7, 7, 7], initialAcls: {} };
  // An entry's id is that of no contents, so these have no pages.
  return { kind, ...branch, brackets: [0, 0, 0], contents: uid, pages: [], bitCount: 0, maxLength: 0 };
}

/** The root as it starts: empty, open to everyone's listing, and with no limit on its quota. */
export function blankRoot(): DirectoryRecord {
  const blank = blankRecord(0, { kind: "directory", names: [ROOT] }) as DirectoryRecord;
  return { ...blank, acl: [["*.*.*", STATUS]], quota: { limit: null, used: 0, entries: 0 } };
}

/** Gives undefined unless the text is JSON. */
export function parseJson(text: unknown): unknown {
  try {
    return JSON.parse(text as string);
  } catch {
    return undefined;
  }
}

type Test = (value: unknown) => boolean;
const isText: Test = (value) => typeof value === "string";
const isNumber: Test = (value) => typeof value === "number";
const isCount: Test = (value) => Number.isSafeInteger(value) && (value as number) >= 0;
const listOf = (test: Test) => (value: unknown) => Array.isArray(value) && value.every(test);
const isAcl = listOf((term) => Array.isArray(term) && isText(term[0]) && isCount(term[1]));
const isObject: Test = (value) => typeof value === "object" && value !== null;

const COMMON_FIELDS = { names: listOf(isText), author: isText, createdAt: isNumber, entryModifiedAt: isNumber };
const BRANCH_FIELDS = { ...COMMON_FIELDS, acl: isAcl, brackets: listOf(isCount), contentsModifiedAt: isNumber };
const FIELDS = new Map<unknown, Record<string, Test>>([
  ["link", { ...COMMON_FIELDS, target: isText }],
  ["segment", { ...BRANCH_FIELDS, contents: isCount, pages: listOf(isCount), bitCount: isCount, maxLength: isCount }],
  ["directory", { ...BRANCH_FIELDS, initialAcls: (acls) => isObject(acls) && Object.values(acls!).every(isAcl) }],
]);

/** Format 1 has no checksums, so its records can be judged only by their shape. */
export function wellFormed(text: unknown): EntryRecord | undefined {
  const record = parseJson(text) as Record<string, unknown> | null | undefined;
  const fields = FIELDS.get(record?.kind);
  const isWhole = fields && Object.entries(fields).every(([name, test]) => test(record![name]));
  return isWhole ? (record as unknown as EntryRecord) : undefined;
}
