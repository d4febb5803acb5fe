// Brings entries from the volume into memory, and sees to it that none is ever there twice.
// An entry outlives its directory's stay in memory for as long as anything refers to it: a process, a reader, a draft,
// a frame or a commit. That object is then the truth, and is used in place of its row. One that nothing refers to has
// been committed, so its row is the truth, provided that no commit has changed it since it was read.
import { Fault } from "../paging/fault.ts";
import { isStatus } from "../vocabulary/status.ts";
import type { EntryRow } from "../volume/entry-format.ts";
import type { Volume } from "../volume/volume.ts";
import type { Directory, Entry, Segment } from "./entries.ts";
import { entryFromRow, readChildren } from "./entry-records.ts";
import { weightOf } from "./quota.ts";
import type { ResidentDirectories } from "./resident-directories.ts";

/** Directories with more entries are read one at a time, so that each can make room by evicting the one before. */
const LARGE_DIRECTORY = 1000;
/** Parsing these takes about a millisecond. */
const ROWS_PER_STEP = 200;
const NO_INITIAL_ACLS = Object.freeze({});

export class EntryLoader {
  private readonly volume: Volume;
  private readonly residents: ResidentDirectories;
  private readonly adopt: (segment: Segment) => void;
  /** Every lasting entry that is in memory, by id. */
  private readonly live = new Map<number, WeakRef<Entry>>();
  private readonly collected = new FinalizationRegistry<number>((uid) => {
    if (!this.inMemory(uid)) this.live.delete(uid);
  });
  private readonly readings = new Map<Directory, Promise<void>>();
  /** For each reading of rows that is under way, the entries whose rows it may have seen before they were committed. */
  private readonly overtaken = new Map<Entry[], (entry: Entry) => boolean>();
  private largeReading: Promise<void> = Promise.resolve();

  constructor(volume: Volume, residents: ResidentDirectories, adopt: (segment: Segment) => void) {
    this.volume = volume;
    this.residents = residents;
    this.adopt = adopt;
  }

  /** Every lasting entry must be registered, whether it was read or made. */
  register(entry: Entry): void {
    if (!this.inMemory(entry.uid)) this.remember(entry);
  }

  /** Call this after each commit that succeeds. */
  committed(entries: readonly Entry[]): void {
    for (const [kept, mayRead] of this.overtaken) for (const entry of entries) if (mayRead(entry)) kept.push(entry);
  }

  /** The directory is held until the operation that took the fault ends, so it cannot be evicted before the restart. */
  faultOn(directory: Directory): Fault {
    let letGo: (() => void) | undefined;
    const service = (): Promise<void> => {
      letGo = this.residents.hold(directory);
      return this.load(directory);
    };
    return new Fault(service, () => letGo?.());
  }

  /**
   * The entries on the volume that pass `test`, without their directories' other entries. It goes by id, so no move can
   * hide one. Damaged rows are passed over. `test` may not look at an entry's parent.
   */
  async *search(test: (entry: Entry) => boolean): AsyncGenerator<Entry> {
    const end = this.volume.idLimit;
    for (let first = 1, count = ROWS_PER_STEP; first < end;) {
      const rows = await this.soundRows(first, count);
      if (rows?.length === 0) return;
      if (!rows) {
        if (count === 1) first++;
        count = Math.ceil(count / 2);
        continue;
      }
      const wanted = rows.filter((row) => {
        const entry = this.inMemory(row.uid) ?? entryUnlessDamaged(row, undefined);
        return entry && test(entry);
      });
      for (const [index, atHand] of wanted.map((row) => this.fromRow(row)).entries()) {
        const entry = atHand ?? (await this.find(wanted[index]!.uid));
        if (entry) yield entry;
      }
      first = rows.at(-1)!.uid + 1;
      count = Math.min(2 * count, ROWS_PER_STEP);
    }
  }

  private inMemory(uid: number): Entry | undefined {
    return this.live.get(uid)?.deref();
  }

  private remember(entry: Entry): void {
    this.live.set(entry.uid, new WeakRef(entry));
    this.collected.register(entry, entry.uid);
  }

  private admit(read: Entry): Entry {
    const known = this.inMemory(read.uid);
    if (known) return known;
    this.remember(read);
    if (read.kind === "segment") this.adopt(read);
    return read;
  }

  /** Gives undefined unless the entry or its directory is in memory. */
  private fromRow(row: EntryRow): Entry | undefined {
    const parent = this.inMemory(row.parent);
    const entry =
      this.inMemory(row.uid) ?? (parent?.kind === "directory" ? entryUnlessDamaged(row, parent) : undefined);
    return entry && this.admit(entry);
  }

  /** Reads an entry and the directories above it, unless it is gone or cut off. `below` guards against a loop. */
  private async find(uid: number, below: number[] = []): Promise<Entry | undefined> {
    for (let parent: Entry | undefined; ;) {
      const [row] = (await this.soundRows(uid, 1)) ?? [];
      if (row?.uid !== uid || below.includes(uid)) return undefined;
      const entry = this.fromRow(row);
      if (entry || parent?.uid === row.parent) return entry;
      // The entry may change or move during this wait, so its row is then read again.
      parent = await this.find(row.parent, [...below, uid]);
      if (!parent) return this.inMemory(uid);
    }
  }

  private soundRows(first: number, count: number): Promise<EntryRow[] | undefined> {
    const reading = this.keepingOvertaken(() => true, this.volume.readEntriesFrom(first, count));
    return reading.catch((error: unknown) => {
      if (isStatus(error, "bad_segment")) return undefined;
      throw error;
    });
  }

  /** Keeps in memory what is committed during `reading`, until the end of the turn in which its rows are used. */
  private keepingOvertaken<T>(mayRead: (entry: Entry) => boolean, reading: Promise<T>): Promise<T> {
    const kept: Entry[] = [];
    this.overtaken.set(kept, mayRead);
    return reading.finally(() => setImmediate(() => this.overtaken.delete(kept)));
  }

  /** Everyone who faults on one directory shares one reading of it. */
  private load(directory: Directory): Promise<void> {
    if (directory.children) return Promise.resolve();
    const reading = this.readings.get(directory) ?? this.read(directory).finally(() => this.readings.delete(directory));
    this.readings.set(directory, reading);
    return reading;
  }

  private async read(directory: Directory): Promise<void> {
    const { residents } = this;
    let endTurn: (() => void) | undefined;
    let previous: Entry | undefined;
    const admit = (entry: Entry): Entry => {
      if (previous) shareParts(previous, entry);
      previous = entry;
      residents.grow(directory, weightOf(entry));
      return this.admit(entry);
    };
    const afterBatch = (size: number): Promise<void> | undefined => {
      residents.trim();
      if (size < LARGE_DIRECTORY || endTurn) return undefined;
      const earlier = this.largeReading;
      this.largeReading = new Promise((done) => (endTurn = done));
      return earlier;
    };
    try {
      residents.grow(directory, 0);
      const reading = readChildren(this.volume, directory, admit, afterBatch);
      directory.children = await this.keepingOvertaken(({ parent }) => parent === directory, reading);
    } catch (error) {
      residents.forget(directory);
      throw error;
    } finally {
      endTurn?.();
    }
  }
}

/** These parts are never changed in place. Neighbours mostly have equal ones, which are a quarter of their size. */
function shareParts(from: Entry, to: Entry): void {
  if (from.author === to.author) to.author = from.author;
  if (from.kind === "link" || to.kind === "link") return;
  if (from.brackets.every((ring, index) => ring === to.brackets[index])) to.brackets = from.brackets;
  if (to.kind === "directory" && Object.keys(to.initialAcls).length === 0) to.initialAcls = NO_INITIAL_ACLS;
}

function entryUnlessDamaged(row: EntryRow, parent: Directory | undefined): Entry | undefined {
  try {
    return entryFromRow(row, parent);
  } catch {
    return undefined;
  }
}
