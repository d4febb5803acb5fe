// The tree of entries. Directories are read from the volume when they are used, and leave memory when they are not.
// Changes are made here, at once, and remembered until a commit takes them. Nothing here checks access.
import { Contents, type ContentsOwner } from "../paging/contents.ts";
import type { GroupCommit } from "../paging/group-commit.ts";
import type { Pager } from "../paging/pager.ts";
import { StatusError } from "../vocabulary/status.ts";
import type { Volume } from "../volume/volume.ts";
import { Backlog } from "./backlog.ts";
import type { Children } from "./children.ts";
import { type Branch, type Directory, type Entry, pathOf, type Segment } from "./entries.ts";
import { EntryLoader } from "./entry-loader.ts";
import { isDamaged } from "./entry-records.ts";
import { checkRoomForEntry, checkRoomForRecords, quotaHolder, type Weighed, weightOf } from "./quota.ts";
import { ResidentDirectories } from "./resident-directories.ts";
import { RetainedContents } from "./retained-contents.ts";
import { Heights, searchInMemory } from "./walks.ts";

/** Temporary entries take ids from the upper half of the 36-bit range, and so use up none of the volume's. */
const FIRST_TEMPORARY_UID = 2 ** 35;
/** A date of use is stored only when it has moved this far, so that reading seldom writes. */
const USE_DATE_GRAIN_MS = 3_600_000;

export class Hierarchy {
  readonly root: Directory;
  readonly pager: Pager;
  readonly backlog: Backlog;
  readonly residents = new ResidentDirectories((directory) => this.backlog.has(directory));
  readonly heights: Heights = new Heights(this);
  /** These are called at every change to an entry, in the midst of an operation, and so must change nothing. */
  readonly watchers = new Set<(entry: Entry) => void>();
  /** Counts lasting changes, so that a caller can tell whether it made one. */
  changeCount = 0;
  readonly retained = new RetainedContents();
  private readonly volume: Volume;
  private readonly commits: GroupCommit;
  private readonly loader: EntryLoader;
  /** The volume has no row for a temporary entry, so each in a lasting directory holds that directory in memory. */
  private readonly temporaryRoots = new Map<Entry, () => void>();
  private temporaryIds = 0;

  constructor(root: Directory, volume: Volume, pager: Pager, commits: GroupCommit) {
    this.root = root;
    this.volume = volume;
    this.pager = pager;
    this.commits = commits;
    this.backlog = new Backlog(volume, commits);
    this.loader = new EntryLoader(volume, this.residents, (segment) => this.adopt(segment));
    this.loader.register(root);
  }

  childrenOf(directory: Directory): Children {
    if (!directory.children) throw this.loader.faultOn(directory);
    this.residents.use(directory);
    return directory.children;
  }

  /**
   * Every sound entry that passes `test`, which may not look at its parent. One that is changed after the search has
   * begun may be missed, and is for a watcher to catch. Whoever asks must give way between entries.
   */
  async *search(test: (entry: Entry) => boolean): AsyncGenerator<Entry> {
    yield* this.backlog.all().filter(test);
    yield* this.loader.search(test);
    for (const top of this.temporaryRoots.keys()) {
      if (test(top)) yield top;
      if (top.kind === "directory") yield* searchInMemory(this, top, test);
    }
  }

  /** Call this before changing an entry. While commits fail, only so many changes may wait for one. */
  requireRoomToChange(entry: Entry): void {
    if (!entry.temporary) this.backlog.requireRoomToChange();
  }

  newUid(temporary: boolean): number {
    return temporary ? FIRST_TEMPORARY_UID + ++this.temporaryIds : this.newLastingId();
  }

  /** Empty contents that no entry owns yet, and that a crash would sweep away. */
  newContents(temporary: boolean): Contents {
    const contents = new Contents(temporary ? -++this.temporaryIds : this.newLastingId());
    if (temporary) this.backlog.noteId(contents.id);
    else this.volume.looseContents.add(contents.id);
    return contents;
  }

  changed(entry: Entry): void {
    for (const watcher of this.watchers) watcher(entry);
    if (entry.temporary) return;
    this.changeCount++;
    this.backlog.add(entry);
  }

  /** Notes a change to names, ACL or another attribute, which is also a change to the directory that holds them. */
  attributesChanged(entry: Entry): void {
    entry.entryModifiedAt = Date.now();
    this.changed(entry);
    if (entry.parent && entry.parent.temporary === entry.temporary) this.contentsChanged(entry.parent);
  }

  /** Call this before changing an entry's names, ACLs or trap. Unless `forced`, throws if the quota has no room. */
  reweigh(entry: Entry, change: Partial<Weighed>, forced = false): void {
    if (!forced) this.requireRoomToChange(entry);
    const growth = weightOf({ ...entry, ...change }) - weightOf(entry);
    if (growth === 0 || entry.parent?.temporary !== entry.temporary) return;
    if (!forced) checkRoomForEntry(quotaHolder(entry.parent).quota, growth);
    this.charge(entry.parent, 0, growth);
    if (entry.parent.children) this.residents.grow(entry.parent, growth);
  }

  contentsChanged(branch: Branch): void {
    branch.contentsModifiedAt = branch.usedAt = Date.now();
    this.changed(branch);
  }

  used(branch: Branch): void {
    const now = Date.now();
    const stale = Math.floor(now / USE_DATE_GRAIN_MS) !== Math.floor(branch.usedAt / USE_DATE_GRAIN_MS);
    branch.usedAt = now;
    if (stale && !branch.temporary && !this.commits.isFailing) this.backlog.add(branch);
  }

  /** The caller has checked that the names are free and that the quota has room. */
  attach(entry: Entry, directory: Directory): void {
    this.childrenOf(directory).add(entry);
    entry.parent = directory;
    this.account(entry, 1);
    if (entry.kind === "directory") {
      if (entry.children) this.residents.grow(entry, 0);
      this.heights.attached(entry);
    }
    if (!entry.temporary) this.loader.register(entry);
    else if (!directory.temporary) this.temporaryRoots.set(entry, this.residents.hold(directory));
  }

  /** Faults unless the entry's directory is in memory. */
  detach(entry: Entry): void {
    if (entry.parent) this.childrenOf(entry.parent).remove(entry);
    this.temporaryRoots.get(entry)?.();
    this.temporaryRoots.delete(entry);
    this.account(entry, -1);
  }

  /** Restartable. A lasting directory must be empty. A temporary one, which its quota keeps small, goes with its tree. */
  destroy(entry: Entry): void {
    if (entry.kind === "directory") {
      const children = this.childrenOf(entry);
      if (children.size > 0 && !entry.temporary) throw new Error("A lasting directory is emptied before it goes.");
      for (const child of children.inOrder.toReversed()) this.destroy(child);
    }
    if (!entry.temporary) this.backlog.requireRoomToDelete(entry);
    this.detach(entry);
    entry.deleted = true;
    if (!entry.temporary) this.backlog.add(entry);
    if (entry.kind === "directory") this.residents.forget(entry);
    // A process that has the segment known keeps this entry in memory, unpaid for, so a heavy one is made light.
    if (entry.kind !== "link" && weightOf(entry) > 1) {
      Object.assign(entry, { names: entry.names.slice(0, 1), acl: [], initialAcls: {}, trap: undefined });
    }
    if (entry.kind === "segment") this.abandon(entry.contents, entry.parent as Directory);
  }

  /**
   * One restartable step of emptying a large tree. Gives false if `top` was empty. Each directory on the way is closed
   * to everyone, so that nobody can fill the tree as fast as it is emptied.
   */
  destroyOneBelow(top: Directory): boolean {
    let entry: Entry = top;
    for (;;) {
      // Nobody knows which pages a damaged entry has, or what it is charged.
      if (isDamaged(entry))
        throw new StatusError("seg_busted", `${pathOf(entry)}\nOnly "trewa check --repair" can remove it.`);
      if (entry.kind !== "directory") break;
      const [first]: Entry[] = this.childrenOf(entry).after(0, 1);
      if (entry.acl.length > 0) {
        this.reweigh(entry, { acl: [] }, true);
        this.changed(Object.assign(entry, { acl: [] }));
      }
      if (!first) break;
      entry = first;
    }
    if (entry !== top) this.destroy(entry);
    return entry !== top;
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
    await this.backlog.commit(async (entries) => {
      await write(entries);
      this.loader.committed(entries);
    });
    this.residents.trim();
  }

  private newLastingId(): number {
    this.backlog.requireRoomToChange();
    const id = this.volume.newId();
    this.backlog.noteId(id);
    return id;
  }

  private free(contents: Contents): void {
    this.retained.remove(contents);
    contents.freed = true;
    this.pager.dropPages(contents, 0);
    this.volume.looseContents.delete(contents.id);
  }

  /** Charges or refunds an entry that enters or leaves its directory. */
  private account(entry: Entry, sign: 1 | -1): void {
    // A temporary tree under a lasting directory leaves no trace in it.
    if (!entry.parent || entry.parent.temporary !== entry.temporary) return;
    this.charge(entry.parent, entry.kind === "segment" ? sign * entry.contents.stored.size : 0, sign * weightOf(entry));
    this.residents.grow(entry.parent, sign * weightOf(entry));
    this.attributesChanged(entry);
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

  get path(): string {
    return pathOf(this.segment);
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
