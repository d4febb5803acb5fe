import type { Database } from "./database.ts";
import type { NewEntryRow } from "./entry-format.ts";
import { openVolumeDatabase, type RecordRow, VolumeError } from "./format.ts";
import type { BufferedPage } from "./page-buffer.ts";
import { NO_CHANGES, PAGES_PER_STATEMENT, PREPARE_FOR_WRITING, ROWS_PER_STATEMENT, writeCommit } from "./writer.ts";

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
