// The store as a whole: a volume, the paging core over it, and the hierarchy.
// The state in memory is the truth. A commit copies all that has changed at one instant, so the volume is always
// consistent, and `sync` is what turns "done" into "on disk". A failed commit loses nothing: the next one retries it.
import { INITIALIZER } from "./hierarchy/access.ts";
import { Children } from "./hierarchy/children.ts";
import type { Directory } from "./hierarchy/entries.ts";
import { entryFromRecord, entryFromRow, isDamaged, rowFromEntry } from "./hierarchy/entry-records.ts";
import { Hierarchy } from "./hierarchy/hierarchy.ts";
import type { Caller } from "./operations/lookup.ts";
import { GroupCommit } from "./paging/group-commit.ts";
import { DEFAULT_FRAMES, MAX_FRAMES, MIN_FRAMES, Pager } from "./paging/pager.ts";
import { Restarter } from "./paging/restarter.ts";
import { SiteTable } from "./site-table.ts";
import { REWA } from "./vocabulary/modes.ts";
import { blankRoot } from "./volume/entry-format.ts";
import { asVolumeError, type RecordRow } from "./volume/format.ts";
import { Volume } from "./volume/volume.ts";

export interface StoreOptions {
  frames?: number;
  /** Asked at each commit for the size in bytes that the file may grow to. */
  maxVolumeBytes?: () => number;
  /** Told when commits begin to fail, whether or not anyone was waiting for one. */
  onCommitFailure?: (error: unknown) => void;
  /** Told once of each thing that is found damaged. */
  onDamage?: (description: string) => void;
}

export class Store {
  readonly hierarchy: Hierarchy;
  readonly pager: Pager;
  readonly commits: GroupCommit;
  readonly restarter = new Restarter();
  /** The caller for the system's own work, which no ACL restrains. */
  readonly supervisor: Caller;
  private readonly volume: Volume;
  private readonly maxVolumeBytes: StoreOptions["maxVolumeBytes"];
  private readonly storedRecords: readonly RecordRow[];
  private readonly tables = new Map<string, SiteTable<unknown>>();
  private readonly uncommittedRecords = new Map<string, RecordRow>();

  private constructor(volume: Volume, root: Directory, records: RecordRow[], options: StoreOptions) {
    this.volume = volume;
    this.maxVolumeBytes = options.maxVolumeBytes;
    this.storedRecords = records;
    this.commits = new GroupCommit(() => this.commit(), options.onCommitFailure ?? (() => undefined));
    this.pager = new Pager(options.frames ?? DEFAULT_FRAMES, volume, this.commits);
    this.hierarchy = new Hierarchy(root, volume, this.pager, this.commits);
    this.supervisor = { hierarchy: this.hierarchy, user: INITIALIZER, ring: 0, askTrap: () => REWA };
  }

  /** Makes the volume if there is none. Throws a VolumeError if the file cannot be used. */
  static async open(path: string, options: StoreOptions = {}): Promise<Store> {
    const { frames = DEFAULT_FRAMES } = options;
    if (!Number.isInteger(frames) || frames < MIN_FRAMES || frames > MAX_FRAMES) {
      throw new RangeError(`The number of frames must be from ${MIN_FRAMES} to ${MAX_FRAMES}.`);
    }
    const volume = await Volume.open(path, options.onDamage);
    try {
      const stored = await readRoot(volume);
      const { rows: records, problems } = await volume.readRecords();
      for (const problem of problems) volume.noteDamage(problem);
      const store = new Store(volume, stored ?? newRoot(volume.newId()), records, options);
      await store.asSupervisor(({ hierarchy }) => hierarchy.childrenOf(hierarchy.root));
      if (!stored) store.hierarchy.changed(store.hierarchy.root);
      return store;
    } catch (error) {
      await volume.close();
      throw asVolumeError(error, path);
    }
  }

  /** Whether anything has been found damaged since the volume was opened. */
  get hasMetDamage(): boolean {
    return this.volume.damage.size > 0;
  }

  /** Runs an operation as the supervisor, outside any process. */
  asSupervisor<T>(operation: (caller: Caller) => T): Promise<T> {
    return this.restarter.complete(() => operation(this.supervisor));
  }

  table<Value>(name: string): SiteTable<Value> {
    const table =
      this.tables.get(name) ??
      new SiteTable<unknown>(name, this.storedRecords, (row) => {
        this.uncommittedRecords.set(JSON.stringify([row.name, row.key]), row);
        this.hierarchy.changeCount++;
        this.commits.soon();
      });
    this.tables.set(name, table);
    return table as SiteTable<Value>;
  }

  sync(): Promise<void> {
    return this.commits.sync();
  }

  async close(): Promise<void> {
    try {
      await this.commits.stop();
    } finally {
      await this.volume.close();
    }
  }

  private async commit(): Promise<void> {
    this.pager.writeOutDurablePages();
    const records = [...this.uncommittedRecords];
    await this.hierarchy.commit(async (entries) => {
      if (entries.length === 0 && records.length === 0 && this.volume.buffer.isEmpty) return;
      await this.volume.commit(
        {
          entries: entries.filter((entry) => !entry.deleted && !isDamaged(entry)).map(rowFromEntry),
          deletedEntries: entries.filter((entry) => entry.deleted).map((entry) => entry.uid),
          records: records.map(([, row]) => row),
        },
        this.maxVolumeBytes?.(),
      );
    });
    for (const [key, row] of records) if (this.uncommittedRecords.get(key) === row) this.uncommittedRecords.delete(key);
  }
}

async function readRoot(volume: Volume): Promise<Directory | undefined> {
  for await (const { rows, spared } of volume.readEntries(0)) {
    if (spared) volume.noteDamage("One of the two rows of the root is damaged.");
    if (rows[0]) return entryFromRow(rows[0], undefined) as Directory;
  }
  if (!volume.isNew) throw new SyntaxError("it has no root");
  return undefined;
}

function newRoot(uid: number): Directory {
  const now = Date.now();
  const root = entryFromRecord(uid, blankRoot(), undefined) as Directory;
  const dates = { createdAt: now, entryModifiedAt: now, usedAt: now, contentsModifiedAt: now };
  return Object.assign(root, dates, { safetySwitch: true, children: new Children() });
}
