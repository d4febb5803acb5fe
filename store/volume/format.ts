// The format of a volume, and the check that a file is one. docs/storage.md describes it.
import { crc32 } from "node:zlib";
import { isStatus } from "../vocabulary/status.ts";
import { Database, type Sql, sqliteCode } from "./database.ts";

export const VOLUME_FORMAT = 1;
/** "TRWA", in the header field that SQLite keeps for this purpose. */
const APPLICATION_ID = 0x54525741;

/** A page's row is keyed by contents id and page number together, so that a file's pages are one range of keys. */
export const PAGE_KEYS_PER_CONTENTS = 2 ** 20;

export interface PageRow {
  key: number;
  checksum: number;
  words: Uint8Array;
}

/** SQLite notices damage to its own structure, but not to the bytes that it holds. */
export function pageChecksum(key: number, words: Uint8Array): number {
  return crc32(words, key >>> 0) | 0;
}

const SCHEMA = `
  CREATE TABLE entries (uid INTEGER PRIMARY KEY, parent INTEGER NOT NULL, record TEXT NOT NULL) STRICT;
  CREATE INDEX entries_by_parent ON entries (parent);
  CREATE TABLE pages (key INTEGER PRIMARY KEY, checksum INTEGER NOT NULL, words BLOB NOT NULL) STRICT;
  CREATE TABLE records (name TEXT NOT NULL, key TEXT NOT NULL, value TEXT NOT NULL, PRIMARY KEY (name, key)) STRICT;
  CREATE TABLE label (next_id INTEGER NOT NULL, loose_contents TEXT NOT NULL) STRICT;
  INSERT INTO label VALUES (1, '[]');
  PRAGMA application_id = ${APPLICATION_ID};
  PRAGMA user_version = ${VOLUME_FORMAT};
`;

/** A file that cannot be used as a volume. The message is complete, and the file has not been changed. */
export class VolumeError extends Error {}

/** Opens a volume's database, making it first if `access` allows and the file is missing or empty. */
export async function openVolumeDatabase(path: string, access: "create" | "existing"): Promise<Database> {
  let database: Database | undefined;
  try {
    database = await Database.open(path, access);
    await database.exclusively(async (sql) => {
      const blank = await checkHeader(sql, path);
      if (blank && access === "existing") throw new VolumeError(`${path} is empty.`);
      await sql.script("PRAGMA journal_mode = WAL; PRAGMA synchronous = FULL; PRAGMA journal_size_limit = 33554432");
      if (blank) await sql.script(`BEGIN; ${SCHEMA} COMMIT`);
    });
    return database;
  } catch (error) {
    await database?.close();
    throw asVolumeError(error, path);
  }
}

/**
 * For a volume that a crash has left with a log: throws if its header is not one that we can use.
 * A connection that may write would apply the log when it closed, even to a file that we had refused.
 */
export async function checkHeaderUntouched(path: string): Promise<void> {
  try {
    const reader = await Database.open(path, "read");
    await reader.exclusively((sql) => checkHeader(sql, path)).finally(() => reader.close());
  } catch (error) {
    throw asVolumeError(error, path);
  }
}

export function asVolumeError(error: unknown, path: string): VolumeError {
  if (error instanceof VolumeError) return error;
  if (isStatus(error) && error.cause) return asVolumeError(error.cause, path);
  // A record that does not parse, or has the wrong shape, fails in one of the first three ways.
  // SQLITE_ERROR is a missing table or column.
  const damaged =
    error instanceof SyntaxError ||
    error instanceof TypeError ||
    isStatus(error, "bad_segment") ||
    ["SQLITE_CORRUPT", "SQLITE_NOTADB", "SQLITE_ERROR"].includes(sqliteCode(error) ?? "");
  const cause = (error instanceof Error ? error.message : String(error)).replace(/[\0-\x1f\x7f]+/g, " ");
  return new VolumeError(`${path} ${damaged ? "is damaged" : "cannot be opened"} (${cause}).`, { cause: error });
}

/** Gives true for a database with nothing in it yet. */
async function checkHeader(sql: Sql, path: string): Promise<boolean> {
  const [header] = await sql.all<{ application: number; format: number; tables: number }>(
    `SELECT application_id AS application, user_version AS format, (SELECT count(*) FROM sqlite_schema) AS tables
     FROM pragma_application_id, pragma_user_version`,
  );
  if (header?.application === 0 && header.tables === 0) return true;
  if (header?.application !== APPLICATION_ID) throw new VolumeError(`${path} is not a Trewa volume.`);
  if (header.format > VOLUME_FORMAT) {
    throw new VolumeError(
      `${path} has format ${header.format}, and this Trewa reads up to ${VOLUME_FORMAT}. Upgrade Trewa.`,
    );
  }
  return false;
}
