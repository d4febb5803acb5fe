// Writes one commit. Every statement is a trip to another thread and back, which costs as much as a small commit's
// real work. So all changes go in by one statement, an insert into a view whose trigger deals them out to the tables.
// A small commit is that statement alone; a large one repeats it inside a transaction.
import type { Database, SqlValue } from "./database.ts";
import { pageChecksum } from "./format.ts";
import { type BufferedPage, type PageChanges, pageKey } from "./page-buffer.ts";
import type { Snapshot } from "./volume.ts";

/** Preparing one statement's rows must not stall the server. */
const PAGES_PER_STATEMENT = 128;
export const ROWS_PER_STATEMENT = 1000;

/** The view and trigger belong to the connection, and are no part of the file. Each list of rows is a JSON array. */
export const PREPARE_FOR_WRITING = `
  PRAGMA temp_store = MEMORY;
  CREATE TEMP VIEW changes (dropped_pages, pages, images, deleted_entries, entries, records, next_id, loose_contents)
    AS VALUES (0, 0, 0, 0, 0, 0, 0, 0);
  CREATE TEMP TRIGGER write_changes INSTEAD OF INSERT ON changes BEGIN
    DELETE FROM pages WHERE key IN
      (SELECT pages.key FROM json_each(NEW.dropped_pages) AS span CROSS JOIN pages
       WHERE pages.key BETWEEN span.value ->> 0 AND span.value ->> 1);
    INSERT OR REPLACE INTO pages
      SELECT value ->> 'key', value ->> 'checksum', substr(NEW.images, value ->> 'start', value ->> 'length')
      FROM json_each(NEW.pages);
    DELETE FROM entries WHERE uid IN (SELECT value FROM json_each(NEW.deleted_entries));
    INSERT OR REPLACE INTO entries
      SELECT value ->> 'uid', value ->> 'parent', value ->> 'record' FROM json_each(NEW.entries);
    DELETE FROM records WHERE (name, key) IN
      (SELECT value ->> 'name', value ->> 'key' FROM json_each(NEW.records) WHERE value ->> 'value' IS NULL);
    INSERT INTO records
      SELECT value ->> 'name', value ->> 'key', value ->> 'value' FROM json_each(NEW.records)
      WHERE value ->> 'value' IS NOT NULL
      ON CONFLICT DO UPDATE SET value = excluded.value;
    UPDATE label SET next_id = NEW.next_id, loose_contents = NEW.loose_contents;
  END`;

const WRITE = "INSERT INTO changes VALUES (?, ?, ?, ?, ?, ?, ?, ?)";

export interface Commit extends Snapshot, PageChanges {
  nextId: number;
  looseContents: number[];
}

export async function writeCommit(database: Database, commit: Commit): Promise<void> {
  const parts = divide(commit);
  if (parts.length === 1) await database.all(WRITE, valuesOf(commit));
  else {
    await database.transaction(async (sql) => {
      for (const part of parts) await sql.all(WRITE, valuesOf(part));
    });
  }
}

function* batches<Row>(rows: readonly Row[], size = ROWS_PER_STATEMENT): Generator<Row[]> {
  for (let at = 0; at < rows.length; at += size) yield rows.slice(at, at + size);
}

/** The whole commit if it is small, and otherwise parts with one kind of row each, in the trigger's order. */
function divide(commit: Commit): Commit[] {
  const { deletions, writes, deletedEntries, entries, records } = commit;
  const rows = deletions.length + deletedEntries.length + entries.length + records.length;
  if (rows <= ROWS_PER_STATEMENT && writes.length <= PAGES_PER_STATEMENT) return [commit];
  const empty = { ...commit, deletions: [], writes: [], deletedEntries: [], entries: [], records: [] };
  return [
    ...Array.from(batches(deletions), (batch) => ({ ...empty, deletions: batch })),
    ...Array.from(batches(writes, PAGES_PER_STATEMENT), (batch) => ({ ...empty, writes: batch })),
    ...Array.from(batches(deletedEntries), (batch) => ({ ...empty, deletedEntries: batch })),
    ...Array.from(batches(entries), (batch) => ({ ...empty, entries: batch })),
    ...Array.from(batches(records), (batch) => ({ ...empty, records: batch })),
  ];
}

function valuesOf({ deletions, writes, deletedEntries, entries, records, nextId, looseContents }: Commit): SqlValue[] {
  const json = JSON.stringify;
  const images = Buffer.concat(writes.map(({ image }) => image));
  return [
    json(deletions),
    json(indexOf(writes)),
    images,
    json(deletedEntries),
    json(entries),
    json(records),
    nextId,
    json(looseContents),
  ];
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
