// Writes one commit. Every statement is a trip to another thread and back, which costs as much as a small commit's
// real work. So all changes go in by one statement, an insert into a view whose trigger deals them out to the tables.
// A small commit is that statement alone; a large one repeats it inside a transaction.
import type { Database, Sql, SqlValue } from "./database.ts";
import type { EntryTable, NewEntryRow } from "./entry-format.ts";
import { entryChecksum, type Label, labelChecksum, pageChecksum, recordChecksum, type RecordRow } from "./format.ts";
import { type BufferedPage, type PageChanges, pageKey } from "./page-buffer.ts";

/** Preparing one statement's rows must not stall the server. */
export const PAGES_PER_STATEMENT = 128;
export const ROWS_PER_STATEMENT = 1000;

const writeRecords = (table: string): string => `
    DELETE FROM ${table} WHERE (name, key) IN
      (SELECT value ->> 'name', value ->> 'key' FROM json_each(NEW.records) WHERE value ->> 'value' IS NULL);
    INSERT INTO ${table}
      SELECT value ->> 'name', value ->> 'key', value ->> 'value', value ->> 'checksum' FROM json_each(NEW.records)
      WHERE value ->> 'value' IS NOT NULL
      ON CONFLICT DO UPDATE SET value = excluded.value, checksum = excluded.checksum;`;

const isIn = (table: EntryTable, uid: string): string => `NEW.broken ->> ('$.' || (${uid})) IS NOT '${table}'`;

/** An outline seldom changes, and a row that is left alone costs no write. */
const writeEntries = (table: EntryTable, record: string, checksum: string): string => `
    DELETE FROM ${table} WHERE uid IN (SELECT value FROM json_each(NEW.deleted_entries) WHERE ${isIn(table, "value")});
    INSERT INTO ${table}
      SELECT value ->> 'uid', value ->> 'parent', ${record}, value ->> '${checksum}' FROM json_each(NEW.entries)
      WHERE ${isIn(table, "value ->> 'uid'")}
      ON CONFLICT DO UPDATE SET parent = excluded.parent, record = excluded.record, checksum = excluded.checksum
      WHERE (parent, record, checksum) IS NOT (excluded.parent, excluded.record, excluded.checksum);`;

/** The view and trigger belong to the connection, and are no part of the file. Each list of rows is a JSON array. */
export const PREPARE_FOR_WRITING = `
  CREATE TEMP VIEW changes
    (dropped_pages, pages, images, deleted_entries, entries, broken, records, next_id, loose, checksum)
    AS VALUES (0, 0, 0, 0, 0, 0, 0, 0, 0, 0);
  CREATE TEMP TRIGGER write_changes INSTEAD OF INSERT ON changes BEGIN
    DELETE FROM pages WHERE key IN
      (SELECT pages.key FROM json_each(NEW.dropped_pages) AS span CROSS JOIN pages
       WHERE pages.key BETWEEN span.value ->> 0 AND span.value ->> 1);
    INSERT OR REPLACE INTO pages
      SELECT value ->> 'key', value ->> 'checksum', substr(NEW.images, value ->> 'start', value ->> 'length')
      FROM json_each(NEW.pages);
    ${writeEntries("entries", "value ->> 'record'", "checksum")}
    ${writeEntries("spare_entries", "coalesce(value ->> 'outline', value ->> 'record')", "spareChecksum")}
    ${writeRecords("records")}
    ${writeRecords("spare_records")}
    UPDATE label SET next_id = NEW.next_id, loose_contents = NEW.loose, checksum = NEW.checksum;
  END`;

const WRITE = "INSERT INTO changes VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?)";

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

/** For a caller who has begun a transaction. */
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
  const { deletions, writes, deletedEntries, entries, broken = {}, records, nextId, looseContents } = commit;
  const json = JSON.stringify;
  const images = Buffer.concat(writes.map(({ image }) => image));
  return [
    json(deletions),
    json(indexOf(writes)),
    images,
    json(deletedEntries),
    json(entries.map(withChecksums)),
    json(broken),
    json(records.map((row) => ({ ...row, checksum: recordChecksum(row) }))),
    nextId,
    json(looseContents),
    labelChecksum({ nextId, looseContents }),
  ];
}

function withChecksums({ uid, parent, record, outline }: NewEntryRow): object {
  const checksum = entryChecksum({ uid, parent, record });
  const spareChecksum = outline ? entryChecksum({ uid, parent, record: outline }) : checksum;
  return { uid, parent, record, checksum, outline, spareChecksum };
}

/** Where each page lies when the images are joined, counting from one as SQL does. */
function indexOf(writes: BufferedPage[]): object[] {
  let end = 1;
  return writes.map(({ contentsId, page, image }) => {
    const [key, start] = [pageKey(contentsId, page), end];
    end += image.length;
    return { key, checksum: pageChecksum(key, image), start, length: image.length };
  });
}
