// The volume: one SQLite file that holds entries, pages and the site's small tables.
// It is written only by whole snapshots, each one transaction, so after a crash it shows one past instant.
// Pages that no entry owns (those of process directories, of unfinished replacements) are swept away at the next start.
import { StatusError } from "../vocabulary/status.ts";
import { type Database, type Sql, sqliteCode } from "./database.ts";
import { asVolumeError, openVolumeDatabase, PAGE_KEYS_PER_CONTENTS, pageChecksum, type PageRow } from "./format.ts";
import { PageBuffer, pageKey } from "./page-buffer.ts";
import { PREPARE_FOR_WRITING, ROWS_PER_STATEMENT, writeCommit } from "./writer.ts";

export interface EntryRow {
  uid: number;
  /** Zero for the root. */
  parent: number;
  record: string;
}

export interface RecordRow {
  name: string;
  key: string;
  /** Null deletes the row. */
  value: string | null;
}

export interface Snapshot {
  entries: EntryRow[];
  deletedEntries: number[];
  records: RecordRow[];
}

/** One for each transfer that is under way; together at most a few megabytes. */
const MAX_EARLY_RUNS = 16;
const MAX_DAMAGE_NOTED = 1000;
const MAX_SQLITE_PAGES = 2 ** 32 - 2;

export class Volume {
  readonly buffer = new PageBuffer();
  /** Contents with positive ids that no entry owns. Temporary contents have negative ids and need no list. */
  readonly looseContents = new Set<number>();
  /** What has been found damaged since it was opened, a sentence each. */
  readonly damage = new Set<string>();
  onDamage: (description: string) => void = () => undefined;
  private readonly database: Database;
  /** Runs of pages that a sequential reader is about to want, by first key. A commit makes them out of date. */
  private readonly nextRuns = new Map<number, Promise<PageRow[] | undefined>>();
  private maxBytes = Infinity;
  private nextId: number;

  private constructor(database: Database, nextId: number) {
    this.database = database;
    this.nextId = nextId;
  }

  static async open(path: string): Promise<Volume> {
    const database = await openVolumeDatabase(path, "create");
    try {
      const [label] = await database.all<{ next_id: number; loose_contents: string }>("SELECT * FROM label");
      if (!label) throw new SyntaxError("it has no label");
      await database.exclusively((sql) => sql.script(PREPARE_FOR_WRITING));
      const volume = new Volume(database, label.next_id);
      // Both sweeps join the first commit, which keeps them ahead of any new page.
      for (const id of JSON.parse(label.loose_contents) as number[]) volume.deletePages(id, 0);
      const [lowest] = await database.all<{ key: number | null }>("SELECT min(key) AS key FROM pages");
      const lowestKey = lowest?.key ?? 0;
      if (lowestKey < 0) volume.buffer.delete(0, lowestKey, -1);
      return volume;
    } catch (error) {
      await database.close();
      throw asVolumeError(error, path);
    }
  }

  /** Whether it has never held anything. */
  get isNew(): boolean {
    return this.nextId === 1;
  }

  /** No entry or contents has an id as high as this. */
  get idLimit(): number {
    return this.nextId;
  }

  /** Says that something was found damaged. The operator is told once. */
  noteDamage(description: string): void {
    if (this.damage.size >= MAX_DAMAGE_NOTED || this.damage.has(description)) return;
    this.damage.add(description);
    this.onDamage(description);
  }

  /** Entries and contents draw their ids from this one sequence. */
  newId(): number {
    return this.nextId++;
  }

  deletePages(contentsId: number, first: number, last = PAGE_KEYS_PER_CONTENTS - 1): void {
    this.buffer.delete(contentsId, first, last);
  }

  /** The committed images of a run of pages, without any that are damaged. The buffer may hold newer ones. */
  async readPages(contentsId: number, first: number, count: number): Promise<Map<number, Uint8Array>> {
    const base = pageKey(contentsId, 0);
    const early = count > 1 ? this.nextRuns.get(base + first) : undefined;
    this.nextRuns.delete(base + first);
    const rows = (await early) ?? (await this.readRun(base + first, count).catch(reportFailure));
    if (count > 1 && rows.length === count) this.fetchEarly(base + first + count, count);
    const sound = rows.filter(({ key, checksum, words }) => checksum === pageChecksum(key, words));
    return new Map(sound.map(({ key, words }) => [key - base, words]));
  }

  /** A directory's entries in the order of their making, a batch at a time. */
  async *readEntries(parent: number): AsyncGenerator<EntryRow[]> {
    const query = `SELECT * FROM entries WHERE parent = ? AND uid > ? ORDER BY uid LIMIT ${ROWS_PER_STATEMENT}`;
    for (let after = 0; ;) {
      const rows = await this.database.all<EntryRow>(query, [parent, after]).catch(reportFailure);
      yield rows;
      const last = rows[ROWS_PER_STATEMENT - 1];
      if (!last) return;
      after = last.uid;
    }
  }

  /** Up to `count` rows from the id `first` on, whichever directories they are in. */
  readEntriesFrom(first: number, count: number): Promise<EntryRow[]> {
    const query = "SELECT * FROM entries WHERE uid >= ? ORDER BY uid LIMIT ?";
    return this.database.all<EntryRow>(query, [first, count]).catch(reportFailure);
  }

  readRecords(): Promise<RecordRow[]> {
    return this.database.all<RecordRow>("SELECT * FROM records ORDER BY rowid");
  }

  /** Writes the snapshot together with the buffered pages as they are at this instant. Only one may be under way. */
  async commit(snapshot: Snapshot, maxBytes = Infinity): Promise<void> {
    const pages = this.buffer.changes();
    const commit = { nextId: this.nextId, looseContents: [...this.looseContents], ...snapshot, ...pages };
    try {
      if (maxBytes !== this.maxBytes) await this.database.exclusively((sql) => limitSize(sql, maxBytes));
      this.maxBytes = maxBytes;
      await writeCommit(this.database, commit);
    } catch (error) {
      reportFailure(error);
    }
    this.nextRuns.clear();
    this.buffer.committed(pages);
  }

  close(): Promise<void> {
    return this.database.close();
  }

  private readRun(firstKey: number, count: number): Promise<PageRow[]> {
    return this.database.all<PageRow>("SELECT * FROM pages WHERE key BETWEEN ? AND ?", [
      firstKey,
      firstKey + count - 1,
    ]);
  }

  /** SQLite's thread reads the next run while this one is being used. If that fails, the run is read again when wanted. */
  private fetchEarly(firstKey: number, count: number): void {
    if (this.nextRuns.size >= MAX_EARLY_RUNS) this.nextRuns.clear();
    this.nextRuns.set(
      firstKey,
      this.readRun(firstKey, count).catch(() => undefined),
    );
  }
}

function reportFailure(error: unknown): never {
  throw Object.assign(statusOf(sqliteCode(error)), { cause: error });
}

function statusOf(code: string | undefined): StatusError {
  if (code === "SQLITE_FULL") return new StatusError("log_vol_full");
  if (code === "SQLITE_CORRUPT") return new StatusError("bad_segment", "The volume is damaged.");
  return new StatusError("device_parity", "The volume cannot be written or read.");
}

/** Past the limit SQLite says that it is full. It never takes the limit to be below the size that it already has. */
async function limitSize(sql: Sql, bytes: number): Promise<void> {
  const [file] = await sql.all<{ page_size: number }>("PRAGMA page_size");
  const pages = Math.min(Math.max(1, Math.floor(bytes / file!.page_size)), MAX_SQLITE_PAGES);
  await sql.script(`PRAGMA max_page_count = ${pages}`);
}
