// The format of a volume, and the check that a file is one. docs/studying/storage.md describes it.
import { crc32 } from "node:zlib";
import { isStatus } from "../vocabulary/status.ts";
import { Database, type Sql, sqliteCode } from "./database.ts";
import type { EntryRow } from "./entry-format.ts";

export const VOLUME_FORMAT = 2;
/** "TRWA", in the header field that SQLite keeps for this purpose. */
const APPLICATION_ID = 0x54525741;

/** A page's row is keyed by contents id and page number together, so that a file's pages are one range of keys. */
export const PAGE_KEYS_PER_CONTENTS = 2 ** 20;

export interface PageRow {
  key: number;
  checksum: number;
  words: Uint8Array;
}

export interface RecordRow {
  name: string;
  key: string;
  /** In a commit, null deletes the row. */
  value: string | null;
}

export interface Label {
  nextId: number;
  /** The ids of contents that no entry owns. */
  looseContents: number[];
}

/** SQLite notices damage to its own structure, but not to the bytes that it holds. */
export function pageChecksum(key: number, words: Uint8Array): number {
  return crc32(words, key >>> 0) | 0;
}

export const entryChecksum = ({ uid, parent, record }: EntryRow): number => crc32(`${uid}\n${parent}\n${record}`) | 0;
export const recordChecksum = ({ name, key, value }: RecordRow): number => crc32([name, key, value].join("\n")) | 0;
export const labelChecksum = ({ nextId, looseContents }: Label): number =>
  crc32(`${nextId}\n${JSON.stringify(looseContents)}`) | 0;

/** A new volume is made in the same steps as an old one took, so that there is only one schema. */
const FORMAT_1 = `
  CREATE TABLE entries (uid INTEGER PRIMARY KEY, parent INTEGER NOT NULL, record TEXT NOT NULL) STRICT;
  CREATE INDEX entries_by_parent ON entries (parent);
  CREATE TABLE pages (key INTEGER PRIMARY KEY, checksum INTEGER NOT NULL, words BLOB NOT NULL) STRICT;
  CREATE TABLE records (name TEXT NOT NULL, key TEXT NOT NULL, value TEXT NOT NULL, PRIMARY KEY (name, key)) STRICT;
  CREATE TABLE label (next_id INTEGER NOT NULL, loose_contents TEXT NOT NULL) STRICT;
  INSERT INTO label VALUES (1, '[]');
  PRAGMA application_id = ${APPLICATION_ID};
`;

export const ADDED_BY_FORMAT_2 = `
  ALTER TABLE entries ADD checksum INTEGER NOT NULL DEFAULT 0;
  ALTER TABLE records ADD checksum INTEGER NOT NULL DEFAULT 0;
  ALTER TABLE label ADD checksum INTEGER NOT NULL DEFAULT ${labelChecksum({ nextId: 1, looseContents: [] })};
  CREATE TABLE spare_entries
    (uid INTEGER PRIMARY KEY, parent INTEGER NOT NULL, record TEXT NOT NULL, checksum INTEGER NOT NULL) STRICT;
  CREATE INDEX spare_entries_by_parent ON spare_entries (parent);
  CREATE TABLE spare_records
    (name TEXT NOT NULL, key TEXT NOT NULL, value TEXT NOT NULL, checksum INTEGER NOT NULL, PRIMARY KEY (name, key)) STRICT;
  PRAGMA user_version = 2;
`;

/** On macOS a plain fsync leaves the data in the drive's cache. Other systems ignore the two settings for that. */
const SETTINGS = `
  PRAGMA fullfsync = ON;
  PRAGMA checkpoint_fullfsync = ON;
  PRAGMA journal_mode = WAL;
  PRAGMA synchronous = FULL;
  PRAGMA journal_size_limit = 33554432;
  PRAGMA temp_store = MEMORY;
`;

export const LAST_REMEDY = "Nothing can be salvaged from it: restore a backup.";
export const REMEDY = "Try trewa check --repair, or restore a backup.";

/** A file that cannot be used as a volume. The message is complete, and the file has not been changed. */
export class VolumeError extends Error {}
export class DamagedVolumeError extends VolumeError {}

export interface VolumeFile {
  database: Database;
  format: number;
}

/**
 * Opens a volume's database in whichever format it has. "create" makes it first if the file is missing or empty.
 * "salvage" also takes a file that is cut short, or in which a table's definition is damaged.
 */
export async function openVolumeDatabase(path: string, access: "create" | "existing" | "salvage"): Promise<VolumeFile> {
  let database: Database | undefined;
  try {
    database = await Database.open(path, access === "create" ? access : "existing");
    const format = await database.exclusively(async (sql) => {
      if (access === "salvage") await sql.script("PRAGMA writable_schema = ON");
      const found = await checkHeader(sql, path);
      if (!found && access !== "create") throw new VolumeError(`${path} is empty.`);
      await sql.script(SETTINGS);
      if (!found) await sql.script(`BEGIN; ${FORMAT_1} ${ADDED_BY_FORMAT_2} COMMIT`);
      return found ?? VOLUME_FORMAT;
    });
    return { database, format };
  } catch (error) {
    await database?.close();
    throw asVolumeError(error, path, access === "salvage" ? LAST_REMEDY : REMEDY);
  }
}

/**
 * The definitions of the tables are text in the file, and can be damaged like any other. This puts the right ones in
 * their place, for a salvager whose transaction is never committed.
 */
export async function assumeSchema({ database, format }: VolumeFile): Promise<void> {
  type Definition = { type: string; name: string; tbl_name: string; sql: string | null };
  const query = "SELECT type, name, tbl_name, sql FROM sqlite_schema";
  const model = await Database.open(":memory:");
  await model.exclusively((sql) => sql.script(FORMAT_1 + (format > 1 ? ADDED_BY_FORMAT_2 : "")));
  const wanted = await model.all<Definition>(query).finally(() => model.close());
  const present = new Set((await database.all<Definition>(query)).map((row) => JSON.stringify(row)));
  for (const { type, name, tbl_name: table, sql } of wanted.filter((row) => !present.has(JSON.stringify(row)))) {
    const mend = "UPDATE sqlite_schema SET type = ?1, name = ?2, tbl_name = ?3, sql = ?4 WHERE name = ?2 OR sql = ?4";
    await database.all(mend, [type, name, table, sql]);
    await database.exclusively((each) => each.script("PRAGMA writable_schema = RESET; PRAGMA writable_schema = ON"));
  }
}

/**
 * Throws unless we can use the header of a volume that a crash has left with a log.
 * A connection that may write would apply the log when it closed, even to a file that we had refused.
 */
export async function checkHeaderUntouched(path: string): Promise<void> {
  try {
    const reader = await Database.open(path, "read");
    const check = (sql: Sql): Promise<unknown> =>
      sql.script("PRAGMA writable_schema = ON").then(() => checkHeader(sql, path));
    await reader.exclusively(check).finally(() => reader.close());
  } catch (error) {
    throw asVolumeError(error, path);
  }
}

export function asVolumeError(error: unknown, path: string, remedy = REMEDY): VolumeError {
  if (error instanceof VolumeError) return error;
  if (isStatus(error) && error.cause) return asVolumeError(error.cause, path, remedy);
  // A record that does not parse, or has the wrong shape, fails in one of the first three ways.
  // SQLITE_ERROR is a missing table or column, and the last two are rows that were not written so.
  const damaged =
    error instanceof SyntaxError ||
    error instanceof TypeError ||
    isStatus(error, "bad_segment") ||
    ["SQLITE_CORRUPT", "SQLITE_NOTADB", "SQLITE_ERROR", "SQLITE_CONSTRAINT", "SQLITE_TOOBIG"].includes(
      sqliteCode(error) ?? "",
    );
  const cause = (error instanceof Error ? error.message : String(error)).replace(/[\0-\x1f\x7f]+/g, " ");
  if (damaged) return new DamagedVolumeError(`${path} is damaged (${cause}). ${remedy}`, { cause: error });
  return new VolumeError(`${path} cannot be opened (${cause}).`, { cause: error });
}

/** Gives the format, or undefined for a database with nothing in it yet. */
async function checkHeader(sql: Sql, path: string): Promise<number | undefined> {
  const [header] = await sql.all<{ application: number; format: number; tables: number }>(
    `SELECT application_id AS application, user_version AS format, (SELECT count(*) FROM sqlite_schema) AS tables
     FROM pragma_application_id, pragma_user_version`,
  );
  if (header?.application === 0 && header.tables === 0) return undefined;
  if (header?.application !== APPLICATION_ID) throw new VolumeError(`${path} is not a Trewa volume.`);
  if (header.format > VOLUME_FORMAT) {
    throw new VolumeError(
      `${path} has format ${header.format}, and this Trewa reads up to ${VOLUME_FORMAT}. Upgrade Trewa.`,
    );
  }
  return header.format;
}
