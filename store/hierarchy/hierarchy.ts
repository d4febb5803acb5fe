// The tree of entries. Directories are read from the volume when first used, and stay in memory.
// Changes are made here, at once, and remembered until a commit takes them. Nothing here checks access.
import { Fault } from "../fault.ts";
import type { GroupCommit } from "../group-commit.ts";
import { Contents, type ContentsOwner } from "../paging/contents.ts";
import type { Pager } from "../paging/pager.ts";
import type { Volume } from "../volume/volume.ts";
import type { Children } from "./children.ts";
import type { Branch, Directory, Entry, Segment } from "./entries.ts";
import { readChildren } from "./entry-records.ts";
import { checkRoomForEntry, checkRoomForRecords, quotaHolder, type Weighed, weightOf } from "./quota.ts";
import { RetainedContents } from "./retained-contents.ts";

/** Temporary entries take ids from the upper half of the 36-bit range, and so use up none of the volume's. */
const FIRST_TEMPORARY_UID = 2 ** 35;
/** A date of use is stored only when it has moved this far, so that reading seldom writes. */
const USE_DATE_GRAIN_MS = 3_600_000;
/** A commit copies its entries at one instant, during which nobody runs. This many take about a millisecond. */
const ENTRIES_PER_COMMIT = 256;

export class Hierarchy {
  readonly root: Directory;
  readonly pager: Pager;
  /** Entries that differ from the volume, deleted ones included. */
  readonly uncommitted = new Set<Entry>();
  /** Counts lasting changes, so that a caller can tell whether it made one. */
  changeCount = 0;
  readonly retained = new RetainedContents();
  private readonly volume: Volume;
  private readonly commits: GroupCommit;
  private readonly loading = new Map<Directory, Promise<void>>();
  private temporaryIds = 0;

  constructor(root: Directory, volume: Volume, pager: Pager, commits: GroupCommit) {
    this.root = root;
    this.volume = volume;
    this.pager = pager;
    this.commits = commits;
  }

  /** Whether work that makes many changes should wait for a commit before it makes more. */
  get isBehind(): boolean {
    return this.uncommitted.size >= ENTRIES_PER_COMMIT;
  }

  childrenOf(directory: Directory): Children {
    if (directory.children) return directory.children;
    throw new Fault(() => this.load(directory));
  }

  /** Faults, once, unless every directory beneath this one is in memory. */
  requireSubtree(directory: Directory): void {
    const loaded = (entry: Entry): boolean =>
      entry.kind !== "directory" || (entry.children?.inOrder.every(loaded) ?? false);
    if (!loaded(directory)) throw new Fault(() => this.loadSubtree(directory));
  }

  newUid(temporary: boolean): number {
    return temporary ? FIRST_TEMPORARY_UID + ++this.temporaryIds : this.volume.newId();
  }

  /** Empty contents that no entry owns yet, and that a crash would sweep away. */
  newContents(temporary: boolean): Contents {
    const contents = new Contents(temporary ? -++this.temporaryIds : this.volume.newId());
    if (!temporary) this.volume.looseContents.add(contents.id);
    return contents;
  }

  changed(entry: Entry): void {
    if (entry.temporary) return;
    this.changeCount++;
    this.remember(entry);
  }

  /** A change to names, ACL or another attribute, which is also a change to the directory that holds them. */
  attributesChanged(entry: Entry): void {
    entry.entryModifiedAt = Date.now();
    this.changed(entry);
    if (entry.parent && entry.parent.temporary === entry.temporary) this.contentsChanged(entry.parent);
  }

  /** Call this before changing an entry's names, ACLs or trap. Unless `forced`, throws if the quota has no room. */
  reweigh(entry: Entry, change: Partial<Weighed>, forced = false): void {
    const growth = weightOf({ ...entry, ...change }) - weightOf(entry);
    if (growth === 0 || entry.parent?.temporary !== entry.temporary) return;
    if (!forced) checkRoomForEntry(quotaHolder(entry.parent).quota, growth);
    this.charge(entry.parent, 0, growth);
  }

  contentsChanged(branch: Branch): void {
    branch.contentsModifiedAt = branch.usedAt = Date.now();
    this.changed(branch);
  }

  used(branch: Branch): void {
    const now = Date.now();
    const stale = Math.floor(now / USE_DATE_GRAIN_MS) !== Math.floor(branch.usedAt / USE_DATE_GRAIN_MS);
    branch.usedAt = now;
    if (stale && !branch.temporary) this.remember(branch);
  }

  /** The caller has checked that the names are free and that the quota has room. */
  attach(entry: Entry, directory: Directory): void {
    this.childrenOf(directory).add(entry);
    entry.parent = directory;
    this.account(entry, 1);
  }

  detach(entry: Entry): void {
    entry.parent?.children?.remove(entry);
    this.account(entry, -1);
  }

  /** Deletes an entry whatever it holds. For a directory, call `requireSubtree` first. */
  destroy(entry: Entry): void {
    if (entry.kind === "directory") {
      for (const child of this.childrenOf(entry).inOrder.toReversed()) this.destroy(child);
    }
    this.detach(entry);
    entry.deleted = true;
    // A process that has a segment known keeps it and its directories in memory, and they are no longer paid for.
    if (entry.kind !== "link" && weightOf(entry) > 1) {
      Object.assign(entry, { names: entry.names.slice(0, 1), acl: [], initialAcls: {}, trap: undefined });
    }
    if (entry.kind === "segment") this.abandon(entry.contents, entry.parent as Directory);
  }

  /** Makes a segment the owner of its contents, so that their pages are charged to its quota and committed with it. */
  adopt(segment: Segment): void {
    this.volume.looseContents.delete(segment.contents.id);
    segment.contents.owner = new SegmentOwner(this, segment);
  }

  /** Takes contents from their owner in `directory`. They are freed now, or when their last reader lets go. */
  abandon(contents: Contents, directory: Directory): void {
    contents.owner = undefined;
    if (contents.readers === 0) return this.free(contents);
    if (contents.id > 0) this.volume.looseContents.add(contents.id);
    for (const oldest of this.retained.add(contents, quotaHolder(directory))) this.free(oldest);
  }

  /** Ends one reader's hold on contents. */
  letGo(contents: Contents): void {
    if (--contents.readers === 0 && !contents.owner) this.free(contents);
  }

  charge(directory: Directory, records: number, entries = 0): void {
    const holder = quotaHolder(directory);
    holder.quota.used += records;
    holder.quota.entries += entries;
    this.changed(holder);
  }

  /** Gives `write` the entries that differ from the volume now. If it fails, they wait for the next commit. */
  async commit(write: (entries: Entry[]) => Promise<void>): Promise<void> {
    const entries = [...this.uncommitted];
    this.uncommitted.clear();
    try {
      await write(entries);
    } catch (error) {
      for (const entry of entries) this.uncommitted.add(entry);
      throw error;
    }
  }

  private remember(entry: Entry): void {
    if (this.uncommitted.add(entry).size === ENTRIES_PER_COMMIT) this.commits.now();
    this.commits.soon();
  }

  private free(contents: Contents): void {
    this.retained.remove(contents);
    contents.freed = true;
    this.pager.dropPages(contents, 0);
    this.volume.looseContents.delete(contents.id);
  }

  private account(entry: Entry, sign: 1 | -1): void {
    // A temporary tree under a lasting directory leaves no trace in it.
    if (!entry.parent || entry.parent.temporary !== entry.temporary) return;
    this.charge(entry.parent, entry.kind === "segment" ? sign * entry.contents.stored.size : 0, sign * weightOf(entry));
    this.attributesChanged(entry);
  }

  private async loadSubtree(directory: Directory): Promise<void> {
    if (!directory.children) await this.load(directory);
    for (const child of directory.children?.inOrder ?? [])
      if (child.kind === "directory") await this.loadSubtree(child);
  }

  /** Everyone who faults on one directory shares one reading of it. */
  private load(directory: Directory): Promise<void> {
    const reading = this.loading.get(directory) ?? this.read(directory).finally(() => this.loading.delete(directory));
    this.loading.set(directory, reading);
    return reading;
  }

  private async read(directory: Directory): Promise<void> {
    directory.children = await readChildren(this.volume, directory, (entry) => {
      if (entry.kind === "segment") this.adopt(entry);
      return entry;
    });
  }
}

class SegmentOwner implements ContentsOwner {
  private readonly hierarchy: Hierarchy;
  private readonly segment: Segment;

  constructor(hierarchy: Hierarchy, segment: Segment) {
    this.hierarchy = hierarchy;
    this.segment = segment;
  }

  get durable(): boolean {
    return !this.segment.temporary;
  }

  charge(records: number): void {
    const directory = this.segment.parent as Directory;
    checkRoomForRecords(quotaHolder(directory).quota, records);
    this.hierarchy.charge(directory, records);
    this.hierarchy.changed(this.segment);
  }

  modified(): void {
    this.hierarchy.contentsChanged(this.segment);
  }
}
