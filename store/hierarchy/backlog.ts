// The backlog is the entries that differ from the volume, deleted ones included. While commits fail, as on a full disk,
// they are stranded in memory and so must be bounded. Deleting goes on for longer then, since it is what makes room.
// An entry that is made and deleted without reaching the volume leaves nothing here.
import type { GroupCommit } from "../paging/group-commit.ts";
import type { Volume } from "../volume/volume.ts";
import type { Entry } from "./entries.ts";

/** A commit copies its entries at one instant, during which nobody runs. This many take about a millisecond. */
const ENTRIES_PER_COMMIT = 256;
/** While commits fail: the entries that may wait before only deleting is allowed, and before that is restricted too. */
export const MAX_STRANDED_CHANGES = 1024;
export const MAX_STRANDED_DELETIONS = 8192;
/** Past that, a segment must free a record for each so many more that wait, so small ones cannot crowd out large. */
const DELETIONS_PER_RECORD = 16;

/** Ids rise, so one number tells which have never been part of a commit, other than one that failed. */
interface FirstNewIds {
  lasting: number;
  temporary: number;
}

export class Backlog {
  private readonly volume: Volume;
  private readonly commits: GroupCommit;
  private waiting = new Set<Entry>();
  private committing = new Set<Entry>();
  /** How many of those waiting were left by a commit that failed. */
  private stranded = 0;
  private firstNew: FirstNewIds = { lasting: Infinity, temporary: Infinity };

  constructor(volume: Volume, commits: GroupCommit) {
    this.volume = volume;
    this.commits = commits;
  }

  get size(): number {
    return this.waiting.size + this.committing.size;
  }

  /** Whether work that makes many changes should wait for a commit before it makes more. */
  get isBehind(): boolean {
    return this.waiting.size - this.stranded >= ENTRIES_PER_COMMIT;
  }

  has(entry: Entry): boolean {
    return this.waiting.has(entry) || this.committing.has(entry);
  }

  all(): Entry[] {
    return [...this.committing, ...this.waiting];
  }

  /** Call this with each id that is given out. Those of temporary contents are negative. */
  noteId(id: number): void {
    const kind = id < 0 ? "temporary" : "lasting";
    this.firstNew[kind] = Math.min(this.firstNew[kind], Math.abs(id));
  }

  add(entry: Entry): void {
    if (entry.deleted && this.isNew(entry.uid)) this.waiting.delete(entry);
    else this.waiting.add(entry);
    if (this.isBehind) this.commits.now();
    this.commits.soon();
  }

  requireRoomToChange(): void {
    if (this.size >= MAX_STRANDED_CHANGES) this.commits.requireWorking();
  }

  requireRoomToDelete(entry: Entry): void {
    if (this.has(entry)) return;
    const records = entry.kind === "segment" ? entry.contents.stored.size : 0;
    if (this.size >= MAX_STRANDED_DELETIONS + records * DELETIONS_PER_RECORD) this.commits.requireWorking();
  }

  /** Gives `write` the entries that differ from the volume now. If it fails, they wait for the next commit. */
  async commit(write: (entries: Entry[]) => Promise<void>): Promise<void> {
    const { firstNew } = this;
    this.firstNew = { lasting: Infinity, temporary: Infinity };
    [this.committing, this.waiting] = [this.waiting, this.committing];
    this.stranded = 0;
    try {
      await write([...this.committing]);
    } catch (error) {
      this.noteId(firstNew.lasting);
      this.noteId(-firstNew.temporary);
      this.waiting = new Set(this.all().filter(({ deleted, uid }) => !deleted || !this.isNew(uid)));
      this.stranded = this.waiting.size;
      this.volume.buffer.forgetDeletions((contentsId) => this.isNew(contentsId));
      throw error;
    } finally {
      this.committing.clear();
    }
  }

  private isNew(id: number): boolean {
    return id < 0 ? -id >= this.firstNew.temporary : id >= this.firstNew.lasting;
  }
}
