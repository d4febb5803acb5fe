// Reading rows that may be damaged. The server, the check and the salvager all read through here, so they agree.
// A row is believed only if it passes its checksum, which covers its keys too. A row that has vanished, or has moved
// to another key, is noticed by its spare: entries and records each have a second row, in another table.
import { type Sql, unlessCorrupt } from "./database.ts";
import { type EntryRow, type EntryTable, guessOutline, type Outline, parseJson, wellFormed } from "./entry-format.ts";
import {
  entryChecksum,
  type Label,
  labelChecksum,
  PAGE_KEYS_PER_CONTENTS,
  pageChecksum,
  type PageRow,
  recordChecksum,
  type RecordRow,
} from "./format.ts";

/** Making entries of this many rows takes a few milliseconds. */
const ENTRIES_PER_READ = 250;

type Checksummed<Row> = Row & { checksum: number };

/** An entry whose own row is not to be believed. */
export interface DamagedEntry extends Outline {
  uid: number;
}

export interface DirectoryPart {
  rows: EntryRow[];
  /** Whether these are the spare rows of directories whose own are damaged. */
  spared?: boolean;
  damaged?: DamagedEntry[];
}

export interface StoredRecords {
  rows: RecordRow[];
  /** Each is a sentence. */
  problems: string[];
}

export function isSoundPage({ key, checksum, words }: PageRow): boolean {
  return words instanceof Uint8Array && checksum === pageChecksum(key, words);
}

export class Rows {
  private readonly sql: Pick<Sql, "all">;
  /** False for format 1, which has no spare rows either. */
  readonly hasChecksums: boolean;

  constructor(sql: Pick<Sql, "all">, format: number) {
    this.sql = sql;
    this.hasChecksums = format > 1;
  }

  /** Gives undefined if the label is damaged. */
  async label(): Promise<Label | undefined> {
    const rows = await unlessCorrupt(
      this.sql.all<{ next_id: number; loose_contents: string; checksum: number }>("SELECT * FROM label"),
    );
    const [row] = rows ?? [];
    const looseContents = parseJson(row?.loose_contents);
    if (!row || !Array.isArray(looseContents)) return undefined;
    const label = { nextId: row.next_id, looseContents: looseContents as number[] };
    return !this.hasChecksums || row.checksum === labelChecksum(label) ? label : undefined;
  }

  /** Every record of which either row is sound, in the order of their making. */
  async records(): Promise<StoredRecords> {
    const found = new Map<string, { row: RecordRow; copies: number }>();
    const unsound = new Set<string>();
    const problems = new Set<string>();
    const tables = this.hasChecksums ? ["records", "spare_records"] : ["records"];
    for (const table of tables) {
      const skipped = (): unknown => problems.add(`Part of the ${table} table cannot be read.`);
      for await (const row of this.scan<Checksummed<RecordRow>>(table, "*", skipped)) {
        const id = JSON.stringify([row.name, row.key]);
        const isSound = this.hasChecksums
          ? row.checksum === recordChecksum(row)
          : parseJson(row.value) instanceof Object;
        if (isSound) found.set(id, { row: found.get(id)?.row ?? row, copies: (found.get(id)?.copies ?? 0) + 1 });
        else unsound.add(id);
      }
    }
    for (const [id, { copies }] of found) {
      if (copies !== tables.length) problems.add(`One of the two rows of the record ${id} is damaged.`);
    }
    for (const id of unsound) if (!found.has(id)) problems.add(`The record ${id} is damaged.`);
    const rows = Array.from(found.values(), ({ row: { name, key, value } }) => ({ name, key, value }));
    return { rows, problems: [...problems] };
  }

  /** The sound images of a run of pages, by page number. */
  async pages(contentsId: number, first: number, count: number): Promise<Map<number, Uint8Array>> {
    const base = contentsId * PAGE_KEYS_PER_CONTENTS;
    const query = "SELECT * FROM pages WHERE key BETWEEN ? AND ?";
    const rows = await unlessCorrupt(this.sql.all<PageRow>(query, [base + first, base + first + count - 1]));
    const images = new Map(rows?.filter(isSoundPage).map(({ key, words }) => [key - base, words]));
    // Damage further on in the run must not cost the page that is wanted.
    return rows || count === 1 ? images : this.pages(contentsId, first, 1);
  }

  /**
   * A directory's entries, a part at a time. `known` are ids that may be among them; with those, it does not matter
   * if neither table can be searched.
   */
  async *directory(parent: number, known?: number[]): AsyncGenerator<DirectoryPart> {
    const [sound, suspects] = [new Set<number>(), new Set(known)];
    let batch: Checksummed<EntryRow>[] | undefined;
    for (let after = 0, next = this.batchOf(parent, after); (batch = await next);) {
      const last = batch[ENTRIES_PER_READ - 1]?.uid ?? 0;
      // SQLite's thread reads the next batch while this one is used. A failure is met when that batch is awaited.
      if (last > after) (next = this.batchOf(parent, last)).catch(() => undefined);
      const rows: EntryRow[] = [];
      for (const row of batch) {
        if (!this.isSound(row) || row.parent !== parent) suspects.add(row.uid);
        else if (sound.size < sound.add(row.uid).size) rows.push(row);
      }
      yield { rows };
      if (last <= after) break;
      after = last;
    }
    // One source of ids is enough. With none, the failure of the last is passed on.
    const listed = this.idsOfSpares(parent);
    const spareIds = await (batch || known ? unlessCorrupt(listed) : listed);
    const unknown = [...suspects, ...(spareIds ?? [])].filter((uid) => !sound.has(uid));
    yield* this.examine(parent, new Set(unknown));
  }

  /** Up to `count` sound entries from the id `first` on. A damaged directory is given by its spare. */
  async entriesFrom(first: number, count: number): Promise<EntryRow[]> {
    const query = "SELECT * FROM entries WHERE uid >= ? ORDER BY uid LIMIT ?";
    const batch = await this.sql.all<Checksummed<EntryRow>>(query, [first, count]);
    const last = batch[count - 1]?.uid ?? Number.MAX_SAFE_INTEGER;
    const rows: EntryRow[] = batch.filter((row) => this.isSound(row));
    const spares = await this.sql.all<Checksummed<EntryRow>>(
      "SELECT * FROM spare_entries WHERE uid BETWEEN ? AND ? AND uid NOT IN (SELECT value FROM json_each(?))",
      [first, last, JSON.stringify(rows.map(({ uid }) => uid))],
    );
    rows.push(...spares.filter((row) => this.isSound(row) && wellFormed(row.record)));
    if (rows.length < count && batch.length === count && last >= first) {
      rows.push(...(await this.entriesFrom(last + 1, count - rows.length)));
    }
    return rows.sort((one, other) => one.uid - other.uid).slice(0, count);
  }

  /** Every row of a table that SQLite can reach, sound or not. Where its structure is broken, this skips ahead. */
  async *scan<Row>(table: string, columns: string, skipped?: () => void, start = 0): AsyncGenerator<Row> {
    const query = `SELECT rowid AS place, ${columns} FROM ${table} WHERE rowid > ? ORDER BY rowid LIMIT ?`;
    for (let after = start, count = ENTRIES_PER_READ, failures = 0; after < Number.MAX_SAFE_INTEGER;) {
      const rows = await unlessCorrupt(this.sql.all<Row & { place: number }>(query, [after, count]));
      if (rows?.length === 0) return;
      const last = rows?.at(-1)?.place ?? after;
      if (rows && last > after) {
        yield* rows as Row[];
        [after, count, failures] = [last, Math.min(2 * count, ENTRIES_PER_READ), 0];
      } else if (count > 1) count = 1;
      else {
        skipped?.();
        // Keys are sparse, so the steps grow. They overshoot the damage by at most a sixteenth of its width.
        after += 2 ** Math.floor(failures++ / 16);
      }
    }
  }

  async isInBrokenBlock(table: EntryTable, uid: number): Promise<boolean> {
    return (await this.rowOf(table, uid)) === undefined;
  }

  isSound(row: EntryRow & { checksum?: number }): boolean {
    return this.hasChecksums ? row.checksum === entryChecksum(row) : wellFormed(row.record) !== undefined;
  }

  /**
   * The driver is slow to make an object of each row, so SQLite joins the records, one to a line. If damage puts the
   * lines out of step, they fail their checksums and are read again singly. Format 1 could not tell, and is not joined.
   */
  private async batchOf(parent: number, after: number): Promise<Checksummed<EntryRow>[] | undefined> {
    const query = `SELECT * FROM entries WHERE parent = ? AND uid > ? ORDER BY uid LIMIT ${ENTRIES_PER_READ}`;
    if (!this.hasChecksums) return unlessCorrupt(this.sql.all(query, [parent, after]));
    // Adding zero makes a number of a damaged value that JSON could not hold.
    const joining = `SELECT json_group_array(json_array(uid, parent + 0, checksum + 0)) AS keys,
      coalesce(group_concat(record, char(10)), '') AS lines FROM (${query})`;
    const [joined] =
      (await unlessCorrupt(this.sql.all<{ keys: string; lines: string }>(joining, [parent, after]))) ?? [];
    if (!joined) return undefined;
    const lines = joined.lines.split("\n");
    const keys = JSON.parse(joined.keys) as [number, number, number][];
    return keys.map(([uid, parent, checksum], index) => ({ uid, parent, checksum, record: lines[index] ?? "" }));
  }

  private async idsOfSpares(parent: number): Promise<number[]> {
    const table = this.hasChecksums ? "spare_entries" : "entries";
    const query = `SELECT json_group_array(uid) AS ids FROM ${table} WHERE parent = ?`;
    const [row] = await this.sql.all<{ ids: string }>(query, [parent]);
    return (parseJson(row?.ids) ?? []) as number[];
  }

  /** Gives null if there is no such row, and undefined if SQLite cannot tell. */
  private async rowOf(table: EntryTable, uid: number): Promise<Checksummed<EntryRow> | null | undefined> {
    if (table === "spare_entries" && !this.hasChecksums) return null;
    const rows = await unlessCorrupt(
      this.sql.all<Checksummed<EntryRow>>(`SELECT * FROM ${table} WHERE uid = ?`, [uid]),
    );
    return rows && (rows[0] ?? null);
  }

  /** Settles, by both of its rows, what each of these ids is. Some prove to belong to another directory, or to nothing. */
  private async *examine(parent: number, ids: Set<number>): AsyncGenerator<DirectoryPart> {
    const damaged: DamagedEntry[] = [];
    const withSpares: number[] = [];
    const nameless: [number, Checksummed<EntryRow> | undefined][] = [];
    for (const uid of ids) {
      const spare = await this.rowOf("spare_entries", uid);
      const row = await this.rowOf("entries", uid);
      if (row && this.isSound(row)) {
        if (row.parent === parent) yield { rows: [row] };
      } else if (spare && this.isSound(spare)) {
        if (spare.parent !== parent) continue;
        withSpares.push(uid);
        const { kind, names } = JSON.parse(spare.record) as Outline;
        if (kind === "directory") yield { rows: [spare], spared: true };
        else damaged.push({ uid, kind, names });
      } else if (row !== null) nameless.push([uid, row]);
    }
    for (const [uid, row] of nameless) {
      // A row whose id was altered is an entry that its spare has already accounted for.
      if (row && withSpares.some((original) => this.isSound({ ...row, uid: original }))) continue;
      damaged.push({ uid, ...guessOutline(uid, row?.record) });
    }
    if (damaged.length > 0) yield { rows: [], damaged };
  }
}
