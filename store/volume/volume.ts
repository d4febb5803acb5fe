// The volume: one SQLite file that holds entries, pages and the site's small tables.
// It is written only by whole snapshots, each one transaction, so after a crash it shows one past instant.
// Pages that no entry owns (those of process directories, of unfinished replacements) are swept away at the next start.
import { StatusError } from "../vocabulary/status.ts";
import { type Database, type Sql, sqliteCode, unlessCorrupt } from "./database.ts";
import type { EntryRow } from "./entry-format.ts";
import { asVolumeError, openVolumeDatabase, PAGE_KEYS_PER_CONTENTS, VOLUME_FORMAT, VolumeError } from "./format.ts";
import { migrate } from "./migration.ts";
import { PageBuffer, pageKey } from "./page-buffer.ts";
import { type DirectoryPart, Rows, type StoredRecords } from "./rows.ts";
import { type Commit, PREPARE_FOR_WRITING, type Snapshot, writeCommit } from "./writer.ts";

/** Each transfer under way has one run of pages read early. Together they are at most a few megabytes. */
const MAX_EARLY_RUNS = 16;
const MAX_DAMAGE_NOTED = 1000;
const MAX_SQLITE_PAGES = 2 ** 32 - 2;

export class Volume {
  readonly buffer = new PageBuffer();
  /** Contents with positive ids that no entry owns. Temporary contents have negative ids and need no list. */
  readonly looseContents = new Set<number>();
  /** What has been found damaged since it was opened, a sentence each. */
  readonly damage = new Set<string>();
  private readonly onDamage: (description: string) => void;
  private readonly database: Database;
  private readonly rows: Rows;
  /** Runs of pages that a sequential reader is about to want, by first key. A commit makes them out of date. */
  private readonly nextRuns = new Map<number, Promise<Map<number, Uint8Array> | undefined>>();
  private maxBytes = Infinity;
  private nextId: number;

  private constructor(database: Database, nextId: number, onDamage: Volume["onDamage"]) {
    this.database = database;
    this.rows = new Rows(database, VOLUME_FORMAT);
    this.nextId = nextId;
    this.onDamage = onDamage;
  }

  /** Makes the volume if there is none, and brings an older one to the present format. */
  static async open(path: string, onDamage: Volume["onDamage"] = () => undefined): Promise<Volume> {
    const { database, format } = await openVolumeDatabase(path, "create");
    try {
      const label = await new Rows(database, format).label();
      if (!label) throw new SyntaxError("it has no label");
      if (format < VOLUME_FORMAT) await migrate(database, label);
      else await database.exclusively((sql) => sql.script(PREPARE_FOR_WRITING));
      const volume = new Volume(database, label.nextId, onDamage);
      // Both sweeps join the first commit, which keeps them ahead of any new page.
      for (const id of label.looseContents) volume.deletePages(id, 0);
      const lowest = await unlessCorrupt(database.all<{ key: number | null }>("SELECT min(key) AS key FROM pages"));
      const lowestKey = lowest?.[0]?.key ?? 0;
      if (lowestKey < 0) volume.buffer.delete(0, lowestKey, -1);
      return volume;
    } catch (error) {
      await database.close();
      if (format === VOLUME_FORMAT || !/^SQLITE_(FULL|IOERR)/.test(sqliteCode(error) ?? "")) {
        throw asVolumeError(error, path);
      }
      const cause = `could not be brought to format ${VOLUME_FORMAT} (${(error as Error).message})`;
      throw new VolumeError(`${path} ${cause}, and is as it was. Make room on its disk.`);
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
    const key = pageKey(contentsId, first);
    const early = count > 1 ? this.nextRuns.get(key) : undefined;
    this.nextRuns.delete(key);
    const images = (await early) ?? (await this.rows.pages(contentsId, first, count).catch(throwAsStatus));
    if (count > 1 && images.size === count) this.fetchEarly(contentsId, first + count, count);
    return images;
  }

  async *readEntries(parent: number): AsyncGenerator<DirectoryPart> {
    try {
      yield* this.rows.directory(parent);
    } catch (error) {
      throwAsStatus(error);
    }
  }

  /** Up to `count` sound rows from the id `first` on, whichever directories they are in. */
  readEntriesFrom(first: number, count: number): Promise<EntryRow[]> {
    return this.rows.entriesFrom(first, count).catch(throwAsStatus);
  }

  readRecords(): Promise<StoredRecords> {
    return this.rows.records();
  }

  /** Writes the snapshot together with the buffered pages as they are at this instant. Only one may be under way. */
  async commit(snapshot: Snapshot, maxBytes = Infinity): Promise<void> {
    const pages = this.buffer.changes();
    const commit = { nextId: this.nextId, looseContents: [...this.looseContents], ...snapshot, ...pages };
    try {
      if (maxBytes !== this.maxBytes) await this.database.exclusively((sql) => limitSize(sql, maxBytes));
      this.maxBytes = maxBytes;
      await writeCommit(this.database, commit).catch((error: unknown) =>
        sqliteCode(error) === "SQLITE_CORRUPT" ? this.writeAroundDamage(commit) : Promise.reject(error),
      );
    } catch (error) {
      throwAsStatus(error);
    }
    this.nextRuns.clear();
    this.buffer.committed(pages);
  }

  close(): Promise<void> {
    return this.database.close();
  }

  /**
   * Leaves out of a commit what a broken block refuses, as far as nothing is lost by that. A page that no segment lists
   * is never read, so it need not be deleted. Of an entry's two rows one is enough, if it holds the whole record.
   */
  private async writeAroundDamage(commit: Commit): Promise<void> {
    this.noteDamage("A commit has met a broken block of the file.");
    const broken: Commit["broken"] = {};
    const deleted = commit.deletedEntries.map((uid) => ({ uid, outline: "" }));
    for (const { uid, outline } of [...commit.entries, ...deleted]) {
      if (await this.rows.isInBrokenBlock("spare_entries", uid)) broken[uid] = "spare_entries";
      else if (!outline && (await this.rows.isInBrokenBlock("entries", uid))) broken[uid] = "entries";
    }
    await writeCommit(this.database, { ...commit, deletions: [], broken });
  }

  /** SQLite's thread reads the next run while this one is being used. If that fails, the run is read again when wanted. */
  private fetchEarly(contentsId: number, first: number, count: number): void {
    if (this.nextRuns.size >= MAX_EARLY_RUNS) this.nextRuns.clear();
    this.nextRuns.set(
      pageKey(contentsId, first),
      this.rows.pages(contentsId, first, count).catch(() => undefined),
    );
  }
}

function throwAsStatus(error: unknown): never {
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
