// From format 1 to format 2, which adds checksums and spare rows. It is one transaction, so a crash or a full disk
// leaves format 1 as it was. Rows pass through memory a batch at a time, and pages are not touched.
import type { Database, Sql } from "./database.ts";
import { type EntryRow, rowFromRecord, wellFormed } from "./entry-format.ts";
import { ADDED_BY_FORMAT_2, type Label } from "./format.ts";
import { Rows } from "./rows.ts";
import { NO_CHANGES, PREPARE_FOR_WRITING, ROWS_PER_STATEMENT, writeWithin } from "./writer.ts";

/** A row that is not well formed is left without a checksum, and so stays damaged. */
export function migrate(database: Database, label: Label): Promise<void> {
  return database.transaction(async (sql: Sql) => {
    const { rows: records } = await new Rows(sql, 1).records();
    await sql.script(ADDED_BY_FORMAT_2 + PREPARE_FOR_WRITING);
    await writeWithin(sql, { ...NO_CHANGES, ...label, records });
    const query = `SELECT * FROM entries WHERE uid > ? ORDER BY uid LIMIT ${ROWS_PER_STATEMENT}`;
    for (let after = 0; ;) {
      const rows = await sql.all<EntryRow>(query, [after]);
      const last = rows.at(-1)?.uid;
      if (last === undefined) return;
      if (last <= after) throw new SyntaxError("its entries are out of order");
      after = last;
      const entries = rows.flatMap(({ uid, parent, record: text }) => {
        const record = wellFormed(text);
        return record ? [rowFromRecord(uid, parent, record)] : [];
      });
      await writeWithin(sql, { ...NO_CHANGES, ...label, entries });
    }
  });
}
