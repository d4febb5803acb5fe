// Writes commits. Every statement is a trip to another thread and back, which costs as much as a small commit's
// real work. So all changes go in by one statement, an insert into a view whose trigger deals them out to the tables.
// A small commit is that statement alone; a large one repeats it inside a transaction.
import type { Database, Sql, SqlValue } from "./database.ts";
import type { EntryTable, NewEntryRow } from "./entry-format.ts";
import {
  entryChecksum,
  type Label,
  labelChecksum,
  openVolumeDatabase,
  pageChecksum,
  recordChecksum,
  type RecordRow,
  VolumeError,
} from "./format.ts";
import { type BufferedPage, type PageChanges, pageKey } from "./page-buffer.ts";

/** Preparing one statement's rows must not stall the server. */
export const PAGES_PER_STATEMENT = 128;
export const ROWS_PER_STATEMENT = 1000;

const writeRecords = (table: string): string => `
    DELETE FROM ${table} WHERE NEW.records <> '[]' AND (name, key) IN
      (SELECT value ->> 0, value ->> 1 FROM json_each(NEW.records) WHERE value ->> 2 IS NULL);
    INSERT INTO ${table}
      SELECT value ->> 0, value ->> 1, value ->> 2, value ->> 3 FROM json_each(NEW.records) WHERE value ->> 2 IS NOT NULL
      ON CONFLICT DO UPDATE SET value = excluded.value, checksum = excluded.checksum;`;

/** An outline seldom changes, and a row that is left alone costs no write. */
const writeEntries = (table: EntryTable): string => `
    DELETE FROM ${table} WHERE NEW.deleted_${table} <> '[]' AND uid IN (SELECT value FROM json_each(NEW.deleted_${table}));
    INSERT INTO ${table}
      SELECT value ->> 2, value ->> 3, CAST(substr(NEW.text_of_${table}, value ->> 0, value ->> 1) AS TEXT), value ->> 4
      FROM json_each(NEW.${table}) WHERE true
      ON CONFLICT DO UPDATE SET parent = excluded.parent, record = excluded.record, checksum = excluded.checksum
      WHERE (parent, record, checksum) IS NOT (excluded.parent, excluded.record, excluded.checksum);`;

/**
 * The view and trigger belong to the connection, and are no part of the file. Each list of rows is a JSON array of
 * arrays. Images and entries' records would be slow to pass as JSON, so they are joined end to end in a blob, and their
 * rows begin with a start and a length in it. A deletion first asks whether its list is empty, which saves it from
 * building a temporary table.
 */
export const PREPARE_FOR_WRITING = `
  CREATE TEMP VIEW changes (
    dropped_pages, pages, images,
    deleted_entries, entries, text_of_entries,
    deleted_spare_entries, spare_entries, text_of_spare_entries,
    records, next_id, loose, checksum
  ) AS VALUES (0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0);
  CREATE TEMP TRIGGER write_changes INSTEAD OF INSERT ON changes BEGIN
    DELETE FROM pages WHERE NEW.dropped_pages <> '[]' AND key IN
      (SELECT pages.key FROM json_each(NEW.dropped_pages) AS span CROSS JOIN pages
       WHERE pages.key BETWEEN span.value ->> 0 AND span.value ->> 1);
    INSERT OR REPLACE INTO pages
      SELECT value ->> 2, value ->> 3, substr(NEW.images, value ->> 0, value ->> 1) FROM json_each(NEW.pages);
    ${writeEntries("entries")}
    ${writeEntries("spare_entries")}
    ${writeRecords("records")}
    ${writeRecords("spare_records")}
    UPDATE label SET next_id = NEW.next_id, loose_contents = NEW.loose, checksum = NEW.checksum;
  END`;

const WRITE = "INSERT INTO changes VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)";

export interface Snapshot {
  entries: NewEntryRow[];
  deletedEntries: number[];
  records: RecordRow[];
}

export interface Commit extends Snapshot, PageChanges, Label {
  /** By id: the table in which that entry's row lies in a broken block, and is left alone. */
  broken?: Record<number, EntryTable>;
}

export const NO_CHANGES = { deletions: [], writes: [], deletedEntries: [], entries: [], records: [] };

export async function writeCommit(database: Database, commit: Commit): Promise<void> {
  if (isSmall(commit)) await database.all(WRITE, valuesOf(commit));
  else await database.transaction((sql) => writeWithin(sql, commit));
}

/** Writes a commit within a transaction that the caller has begun. */
export async function writeWithin(sql: Sql, commit: Commit): Promise<void> {
  for (const part of isSmall(commit) ? [commit] : divide(commit)) await sql.all(WRITE, valuesOf(part));
}

function isSmall({ deletions, writes, deletedEntries, entries, records }: Commit): boolean {
  const rows = deletions.length + deletedEntries.length + entries.length + records.length;
  return rows <= ROWS_PER_STATEMENT && writes.length <= PAGES_PER_STATEMENT;
}

function* batches<Row>(rows: readonly Row[], size = ROWS_PER_STATEMENT): Generator<Row[]> {
  for (let at = 0; at < rows.length; at += size) yield rows.slice(at, at + size);
}

/** Parts with one kind of row each, in the trigger's order. */
function divide(commit: Commit): Commit[] {
  const { deletions, writes, deletedEntries, entries, records } = commit;
  const empty = { ...commit, ...NO_CHANGES };
  return [
    ...Array.from(batches(deletions), (batch) => ({ ...empty, deletions: batch })),
    ...Array.from(batches(writes, PAGES_PER_STATEMENT), (batch) => ({ ...empty, writes: batch })),
    ...Array.from(batches(deletedEntries), (batch) => ({ ...empty, deletedEntries: batch })),
    ...Array.from(batches(entries), (batch) => ({ ...empty, entries: batch })),
    ...Array.from(batches(records), (batch) => ({ ...empty, records: batch })),
  ];
}

function valuesOf(commit: Commit): SqlValue[] {
  const { deletions, writes, records, nextId, looseContents } = commit;
  return [
    JSON.stringify(deletions),
    ...pageValues(writes),
    ...entryValues(commit, "entries"),
    ...entryValues(commit, "spare_entries"),
    JSON.stringify(records.map((row) => [row.name, row.key, row.value, recordChecksum(row)])),
    nextId,
    JSON.stringify(looseContents),
    labelChecksum({ nextId, looseContents }),
  ];
}

function pageValues(writes: BufferedPage[]): SqlValue[] {
  let end = 1;
  const rows = writes.map(({ contentsId, page, image }) => {
    const [key, start] = [pageKey(contentsId, page), end];
    end += image.length;
    return [start, image.length, key, pageChecksum(key, image)];
  });
  return [JSON.stringify(rows), Buffer.concat(writes.map(({ image }) => image))];
}

function entryValues({ entries, deletedEntries, broken }: Commit, table: EntryTable): SqlValue[] {
  const isWritable = (uid: number): boolean => broken?.[uid] !== table;
  const rows: number[][] = [];
  let [text, start] = ["", 1];
  for (const { uid, parent, record: whole, outline = whole } of entries) {
    if (!isWritable(uid)) continue;
    const record = table === "entries" ? whole : outline;
    const length = Buffer.byteLength(record);
    rows.push([start, length, uid, parent, entryChecksum({ uid, parent, record })]);
    text += record;
    start += length;
  }
  return [JSON.stringify(deletedEntries.filter(isWritable)), JSON.stringify(rows), Buffer.from(text)];
}

/** Fills a new volume with rows that were salvaged, a batch at a time. The file is of no use until `finish`. */
export class VolumeBuilder {
  private readonly database: Database;
  private readonly entries: NewEntryRow[] = [];
  private readonly writes: BufferedPage[] = [];

  private constructor(database: Database) {
    this.database = database;
  }

  static async open(path: string): Promise<VolumeBuilder> {
    const { database } = await openVolumeDatabase(path, "create");
    await database.exclusively((sql) => sql.script(PREPARE_FOR_WRITING));
    return new VolumeBuilder(database);
  }

  async addEntry(row: NewEntryRow): Promise<void> {
    if (this.entries.push(row) >= ROWS_PER_STATEMENT) await this.write(0, []);
  }

  async addPage(page: BufferedPage): Promise<void> {
    if (this.writes.push(page) >= PAGES_PER_STATEMENT) await this.write(0, []);
  }

  finish(nextId: number, records: RecordRow[]): Promise<void> {
    return this.write(nextId, records);
  }

  close(): Promise<void> {
    return this.database.close();
  }

  private async write(nextId: number, records: RecordRow[]): Promise<void> {
    const rows = { entries: this.entries.splice(0), writes: this.writes.splice(0), records };
    await writeCommit(this.database, { ...NO_CHANGES, ...rows, nextId, looseContents: [] }).catch((error: Error) => {
      throw new VolumeError(`The new volume could not be written (${error.message}).`);
    });
  }
}
