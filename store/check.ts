// Verifies a volume that no server has open, from its rows alone: the tree, the pages and the quotas.
import type { EntryRecord } from "./hierarchy/entry-records.ts";
import { weightOf } from "./hierarchy/quota.ts";
import { PageSet } from "./paging/page-set.ts";
import { entryNameProblem, joinPath, ROOT } from "./vocabulary/pathnames.ts";
import type { Database } from "./volume/database.ts";
import {
  asVolumeError,
  openVolumeDatabase,
  PAGE_KEYS_PER_CONTENTS,
  pageChecksum,
  type PageRow,
} from "./volume/format.ts";
import { BYTES_PER_PAIR, MAX_IMAGE_BYTES } from "./volume/page-image.ts";
import type { EntryRow } from "./volume/volume.ts";

export interface CheckReport {
  entries: number;
  pages: number;
  /** A sentence each. The volume is sound if there are none. */
  problems: string[];
}

interface Usage {
  used: number;
  entries: number;
}

/** Throws a VolumeError if the file is not a volume that this version can read. */
export async function checkVolume(path: string): Promise<CheckReport> {
  const database = await openVolumeDatabase(path, "existing");
  try {
    return await new Check(database).run();
  } catch (error) {
    throw asVolumeError(error, path);
  } finally {
    await database.close();
  }
}

class Check {
  private readonly database: Database;
  private readonly report: CheckReport = { entries: 0, pages: 0, problems: [] };
  /** The pages found for each contents id. Each segment takes its own away. */
  private readonly unclaimed = new Map<number, PageSet>();
  private readonly claimed = new Set<number>();
  /** Contents with a page that fails its checksum. It matters only if a segment has them. */
  private readonly altered = new Set<number>();
  private highestId = 0;

  constructor(database: Database) {
    this.database = database;
  }

  async run(): Promise<CheckReport> {
    const { database, report } = this;
    const verdicts = await database.all<{ integrity_check: string }>("PRAGMA integrity_check");
    report.problems.push(
      ...verdicts.map((row) => `SQLite: ${row.integrity_check}`).filter((line) => line !== "SQLite: ok"),
    );
    if (report.problems.length > 0) return report;

    await this.findPages();
    const roots = await this.childrenOf(0);
    if (roots.length > 1) report.problems.push("There is more than one root.");
    for (const root of roots)
      await this.checkEntry(root, JSON.parse(root.record) as EntryRecord, ROOT, { used: 0, entries: 0 });

    const [totals] = await database.all<{ entries: number; next_id: number; loose_contents: string }>(
      "SELECT (SELECT count(*) FROM entries) AS entries, * FROM label",
    );
    if (!totals) throw new SyntaxError("it has no label");
    if (roots.length === 0 && totals.next_id > 1) report.problems.push("There is no root.");
    if (totals.entries !== report.entries)
      report.problems.push(`${totals.entries - report.entries} entries are in no directory.`);
    if (this.highestId >= totals.next_id) report.problems.push("The label would give out an id that is in use.");
    for (const id of JSON.parse(totals.loose_contents) as number[]) {
      if (this.claimed.has(id)) report.problems.push(`Contents ${id} belong to a segment but are listed as loose.`);
      this.unclaimed.delete(id);
    }
    for (const id of this.unclaimed.keys()) report.problems.push(`The pages of contents ${id} belong to no segment.`);
    const damaged = await database.all<{ name: string }>("SELECT name FROM records WHERE NOT json_valid(value)");
    for (const { name } of damaged) report.problems.push(`A record of the ${name} table is damaged.`);
    return report;
  }

  private childrenOf(uid: number): Promise<EntryRow[]> {
    return this.database.all<EntryRow>("SELECT * FROM entries WHERE parent = ?", [uid]);
  }

  private async findPages(): Promise<void> {
    const query = "SELECT * FROM pages WHERE key > ? ORDER BY key LIMIT 1000";
    for (let after = 0, found = true; found;) {
      const rows = await this.database.all<PageRow>(query, [after]);
      for (const { key, checksum, words } of rows) {
        const bytes = words.length;
        const id = Math.floor(key / PAGE_KEYS_PER_CONTENTS);
        const pages = this.unclaimed.get(id) ?? new PageSet();
        this.unclaimed.set(id, pages);
        pages.set(key % PAGE_KEYS_PER_CONTENTS, true);
        if (bytes === 0 || bytes > MAX_IMAGE_BYTES || bytes % BYTES_PER_PAIR !== 0) {
          this.report.problems.push(`A page of contents ${id} has the impossible size ${bytes}.`);
        } else if (checksum !== pageChecksum(key, words)) this.altered.add(id);
        after = key;
      }
      found = rows.length > 0;
    }
  }

  private async checkEntry(row: EntryRow, record: EntryRecord, path: string, usage: Usage): Promise<void> {
    const { problems } = this.report;
    this.report.entries++;
    this.highestId = Math.max(this.highestId, row.uid);
    if (record.kind === "segment") {
      const pages = this.unclaimed.get(record.contents) ?? new PageSet();
      if (this.claimed.has(record.contents)) problems.push(`${path} shares its contents with another segment.`);
      else if (pages.boundaries.join() !== record.pages.join())
        problems.push(`${path} does not have the pages that it lists.`);
      if (this.altered.has(record.contents)) problems.push(`${path} has a page that fails its checksum.`);
      this.unclaimed.delete(record.contents);
      this.claimed.add(record.contents);
      this.highestId = Math.max(this.highestId, record.contents);
      this.report.pages += pages.size;
      usage.used += new PageSet(record.pages).size;
    } else if (record.kind === "directory") {
      const below = record.quota ? { used: 0, entries: 0 } : usage;
      await this.checkChildren(row.uid, path, below);
      if (record.quota && (record.quota.used !== below.used || record.quota.entries !== below.entries)) {
        problems.push(
          `The quota of ${path} counts ${record.quota.used} records and ${record.quota.entries} entries, ` +
            `but there are ${below.used} and ${below.entries}.`,
        );
      }
    }
  }

  private async checkChildren(uid: number, path: string, usage: Usage): Promise<void> {
    const names = new Set<string>();
    for (const row of await this.childrenOf(uid)) {
      const record = JSON.parse(row.record) as EntryRecord;
      if (record.names.length === 0) this.report.problems.push(`An entry of ${path} has no name.`);
      for (const name of record.names) {
        if (names.has(name) || entryNameProblem(name)) {
          this.report.problems.push(`${path} has the repeated or invalid name ${JSON.stringify(name)}.`);
        }
        names.add(name);
      }
      usage.entries += weightOf(record);
      await this.checkEntry(row, record, joinPath(path, record.names[0] ?? ""), usage);
    }
  }
}
