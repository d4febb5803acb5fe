// Verifies a volume from its rows alone: the tree, the pages and the quotas. Salvaging is the same walk, which then
// also writes all that it finds sound into a new volume. Neither changes the volume that it reads.
import { weightOf } from "./hierarchy/quota.ts";
import { PageSet } from "./paging/page-set.ts";
import { entryNameProblem, joinPath, MAX_NAME_LENGTH, ROOT } from "./vocabulary/pathnames.ts";
import { counted } from "./vocabulary/text.ts";
import { type Database, unlessCorrupt } from "./volume/database.ts";
import {
  blankRecord,
  blankRoot,
  type DirectoryRecord,
  type EntryRecord,
  type EntryRow,
  nameForLost,
  rowFromRecord,
  type SegmentRecord,
} from "./volume/entry-format.ts";
import {
  assumeSchema,
  asVolumeError,
  type Label,
  LAST_REMEDY,
  openVolumeDatabase,
  PAGE_KEYS_PER_CONTENTS,
  type PageRow,
  type VolumeFile,
} from "./volume/format.ts";
import { BYTES_PER_PAIR, MAX_IMAGE_BYTES } from "./volume/page-image.ts";
import { isSoundPage, Rows } from "./volume/rows.ts";
import { PAGES_PER_STATEMENT, VolumeBuilder } from "./volume/writer.ts";

/** Mailboxes and the audit log lie in these rings. Their readers cope with a lost page, so they keep their names. */
const LAST_SUPERVISOR_RING = 1;
const DAMAGED_SUFFIX = ".damaged";
/** The root is the first entry that a volume is given. */
const ROOT_UID = 1;

export interface CheckReport {
  entries: number;
  pages: number;
  /** Each is a sentence, which after a salvage says what was given up. The volume is sound if there are none. */
  problems: string[];
}

/** Throws a VolumeError if the file is not a volume that this version can read. */
export function checkVolume(path: string): Promise<CheckReport> {
  return survey(path, undefined);
}

/** Makes a sound volume at `target` of what is sound at one instant in the volume at `path`, which may be in use. */
export async function salvageVolume(path: string, target: string): Promise<CheckReport> {
  const builder = await VolumeBuilder.open(target);
  return survey(path, builder).finally(() => builder.close());
}

async function survey(path: string, builder: VolumeBuilder | undefined): Promise<CheckReport> {
  const file = await openVolumeDatabase(path, builder ? "salvage" : "existing");
  try {
    await file.database.all("BEGIN");
    if (builder) await assumeSchema(file);
    return await new Survey(file, builder).run();
  } catch (error) {
    throw asVolumeError(error, path, builder && LAST_REMEDY);
  } finally {
    await file.database.close();
  }
}

interface Usage {
  used: number;
  entries: number;
}

interface Child {
  uid: number;
  record: EntryRecord;
}

const noUsage = (): Usage => ({ used: 0, entries: 0 });

class Survey {
  private readonly database: Database;
  private readonly rows: Rows;
  private readonly builder: VolumeBuilder | undefined;
  private readonly report: CheckReport = { entries: 0, pages: 0, problems: [] };
  /** The sound pages found for each contents id. Each segment takes its own away. */
  private readonly unclaimed = new Map<number, PageSet>();
  private readonly claimed = new Set<number>();
  /** These come from reading whole tables, so that no damaged index can hide an entry. The walk takes each away. */
  private readonly idsByParent = new Map<number, number[]>();
  private readonly withSoundSpare = new Set<number>();
  private readonly visited = new Set<number>();
  private highestId = ROOT_UID;

  constructor({ database, format }: VolumeFile, builder: VolumeBuilder | undefined) {
    this.database = database;
    this.rows = new Rows(database, format);
    this.builder = builder;
  }

  async run(): Promise<CheckReport> {
    const { report, rows, builder } = this;
    const verdicts = await unlessCorrupt(this.database.all<{ integrity_check: string }>("PRAGMA integrity_check(10)"));
    for (const verdict of verdicts?.map((row) => row.integrity_check) ?? ["Its structure is broken."]) {
      if (verdict !== "ok") this.note(`SQLite: ${verdict.replace(/\s+/g, " ")}`);
    }
    const label = await rows.label();
    if (!label) this.note("The label is damaged.");
    const records = await rows.records();
    for (const problem of records.problems) this.note(problem);
    await this.findPages();
    await this.findEntries();

    // A volume that has never been committed has no root yet.
    const nextId = label?.nextId === ROOT_UID && this.idsByParent.size === 0 ? ROOT_UID : await this.examineTree(label);
    for (const id of label?.looseContents ?? []) {
      if (this.claimed.has(id)) this.note(`Contents ${id} belong to a segment but are listed as loose.`);
      this.unclaimed.delete(id);
    }
    for (const id of this.unclaimed.keys()) {
      this.note(`The pages of contents ${id} belong to no segment.`, "They are given up.");
    }
    await builder?.finish(nextId, records.rows);
    return report;
  }

  /** Reports a problem. In a salvage the report also says what was done about it. */
  private note(problem: string, remedy?: string): void {
    this.report.problems.push(this.builder && remedy ? `${problem} ${remedy}` : problem);
  }

  /** Gives the next free id. */
  private async examineTree(label: Label | undefined): Promise<number> {
    const tops = await this.childrenOf(0, ROOT);
    const root = tops.find(({ uid, record }) => uid === ROOT_UID && record.kind === "directory" && record.quota);
    if (!root) this.note("There is no root.", "It is made again.");
    this.visited.add(ROOT_UID);
    const usage = noUsage();
    const children = await this.examineAll(await this.childrenOf(ROOT_UID, ROOT), ROOT, usage);
    const record = (root?.record ?? { ...blankRoot(), quota: { limit: null, ...usage } }) as Required<DirectoryRecord>;
    this.recount(record, ROOT, usage);
    const strays = await this.examineStrays(tops.filter(({ uid }) => uid !== ROOT_UID));
    if (label && this.highestId >= label.nextId) this.note("The label would give out an id that is in use.");

    let nextId = Math.max(this.highestId + 1, label?.nextId ?? 0);
    for (const stray of strays) {
      children.push({ uid: nextId, record: stray.record });
      record.quota.entries += weightOf(stray.record);
      await this.keepEntries(stray.below, nextId++);
    }
    await this.keepEntries(children, ROOT_UID);
    await this.keepEntries([{ uid: ROOT_UID, record }], 0);
    return nextId;
  }

  private async findPages(): Promise<void> {
    for await (const row of this.rows.scan<PageRow>("pages", "*")) {
      const id = Math.floor(row.key / PAGE_KEYS_PER_CONTENTS);
      const pages = this.unclaimed.get(id) ?? new PageSet();
      this.unclaimed.set(id, pages);
      const bytes = row.words?.length ?? 0;
      if (bytes === 0 || bytes > MAX_IMAGE_BYTES || bytes % BYTES_PER_PAIR !== 0) {
        this.note(`A page of contents ${id} has the impossible size ${bytes}.`);
      } else if (isSoundPage(row)) pages.set(row.key % PAGE_KEYS_PER_CONTENTS, true);
    }
  }

  private async findEntries(): Promise<void> {
    const { rows, idsByParent } = this;
    const add = ({ uid, parent }: EntryRow): unknown =>
      idsByParent.get(parent)?.push(uid) ?? idsByParent.set(parent, [uid]);
    for await (const row of rows.hasChecksums ? rows.scan<EntryRow>("spare_entries", "*") : []) {
      if (!rows.isSound(row)) this.note(`The spare row of entry ${row.uid} is damaged.`);
      else if (this.withSoundSpare.add(row.uid)) add(row);
    }
    for await (const row of rows.scan<EntryRow>("entries", "uid, parent")) {
      if (!this.withSoundSpare.has(row.uid)) add(row);
    }
  }

  /** Gives the entries not met before. A damaged directory is given as a blank one, so its entries keep their place. */
  private async childrenOf(parent: number, path: string): Promise<Child[]> {
    const children: Child[] = [];
    const known = this.idsByParent.get(parent) ?? [];
    this.idsByParent.delete(parent);
    const isNew = ({ uid }: { uid: number }): boolean => this.visited.size < this.visited.add(uid).size;
    const pathFor = ([name = ""]: string[]): string => (parent === 0 ? ROOT : joinPath(path, name));
    for await (const { rows, spared, damaged = [] } of this.rows.directory(parent, known)) {
      for (const { uid, record: text } of rows.filter(isNew)) {
        const record = JSON.parse(text) as EntryRecord;
        children.push({ uid, record });
        if (spared || (this.rows.hasChecksums && !this.withSoundSpare.has(uid))) {
          this.note(`One of the two rows of ${pathFor(record.names)} is damaged.`, "Nothing is lost.");
        }
      }
      for (const { uid, kind, names } of damaged.filter(isNew)) {
        const isRebuilt = kind === "directory" && this.idsByParent.has(uid);
        const remedy = isRebuilt ? "Its entries are kept, and its ACL is now empty." : "It is given up.";
        this.note(`The entry ${pathFor(names)} is damaged.`, remedy);
        if (isRebuilt) children.push({ uid, record: blankRecord(uid, { kind, names }) });
      }
    }
    return children;
  }

  /** Mends the records of one directory's entries, keeps all that lies under them, and adds up what they use. */
  private async examineAll(children: Child[], path: string, usage: Usage): Promise<Child[]> {
    const taken = new Set<string>();
    for (const { uid, record } of children) {
      const usable = record.names.filter((name) => !entryNameProblem(name) && taken.size < taken.add(name).size);
      if (usable.length > 0 && usable.length === record.names.length) continue;
      const problem = `${path} has an entry with a missing, repeated or invalid name: ${JSON.stringify(record.names)}.`;
      record.names = usable.length > 0 ? usable : [nameForLost(uid)];
      this.note(problem, `It is now ${joinPath(path, record.names[0]!)}.`);
    }
    const kept: Child[] = [];
    for (const child of children) {
      const { uid, record } = child;
      const own = joinPath(path, record.names[0]!);
      this.highestId = Math.max(this.highestId, uid);
      if (record.kind === "directory") {
        const below = record.quota ? noUsage() : usage;
        await this.keepEntries(await this.examineAll(await this.childrenOf(uid, own), own, below), uid);
        this.recount(record, own, below);
      } else if (record.kind === "segment") {
        if (this.claimed.has(record.contents)) {
          this.note(`${own} shares its contents with another segment.`, "It is given up.");
          continue;
        }
        await this.examineSegment(uid, record, path, taken);
        usage.used += new PageSet(record.pages).size;
      }
      usage.entries += weightOf(record);
      kept.push(child);
    }
    return kept;
  }

  private async examineSegment(uid: number, record: SegmentRecord, path: string, taken: Set<string>): Promise<void> {
    const { contents } = record;
    const own = joinPath(path, record.names[0]!);
    const listed = new PageSet(record.pages);
    const found = this.unclaimed.get(contents) ?? new PageSet();
    const isAsListed = found.boundaries.join() === record.pages.join();
    const sound = isAsListed && !this.builder ? listed : await this.keepPages(contents, listed);
    this.unclaimed.delete(contents);
    this.claimed.add(contents);
    this.highestId = Math.max(this.highestId, contents);
    this.report.pages += sound.size;
    const lost = listed.size - sound.size;
    if (lost === 0) {
      if (found.size > listed.size) this.note(`${own} has pages that it does not list.`, "They are given up.");
      return;
    }
    const problem = `${own} has ${counted(lost, "damaged page")} among its ${listed.size}.`;
    // A check goes on counting what is listed, as the quota did.
    if (!this.builder) return this.note(problem);
    record.pages = sound.boundaries;
    if (record.brackets[0]! <= LAST_SUPERVISOR_RING) return this.note(problem, "What was there is given up.");
    // Under its own name, a file with zeros for some of its pages would pass for the file that was written.
    const name = record.names[0]!.slice(0, MAX_NAME_LENGTH - DAMAGED_SUFFIX.length) + DAMAGED_SUFFIX;
    record.names = [taken.has(name) ? uid + DAMAGED_SUFFIX : name];
    taken.add(record.names[0]!);
    this.note(problem, `The rest is kept, with zeros for what is lost, as ${joinPath(path, record.names[0]!)}.`);
  }

  /** Gives those of the listed pages that can be read. */
  private async keepPages(contentsId: number, listed: PageSet): Promise<PageSet> {
    const sound = new PageSet();
    let images = new Map<number, Uint8Array>();
    const end = Math.min(listed.end, PAGE_KEYS_PER_CONTENTS);
    for (let page = listed.nextFrom(0); page !== undefined && page < end; page = listed.nextFrom(page + 1)) {
      if (!images.has(page))
        images = await this.rows.pages(contentsId, page, Math.min(PAGES_PER_STATEMENT, end - page));
      const image = images.get(page);
      if (!image) continue;
      sound.set(page, true);
      await this.builder?.addPage({ contentsId, page, image });
    }
    return sound;
  }

  private recount({ quota }: DirectoryRecord, path: string, { used, entries }: Usage): void {
    if (!quota || (quota.used === used && quota.entries === entries)) return;
    // A salvage changes what there is to count, and loses nothing by counting again.
    if (!this.builder) {
      this.note(
        `The quota of ${path} counts ${quota.used} records and ${quota.entries} entries, ` +
          `but there are ${used} and ${entries}.`,
      );
    }
    Object.assign(quota, { used, entries });
  }

  /**
   * Entries whose directory has left no trace get a new one under the root. Nobody has access to it, so each is
   * still guarded by its own ACL alone, and its quota leaves no room to grow.
   */
  private async examineStrays(rootless: Child[]): Promise<{ record: EntryRecord; below: Child[] }[]> {
    const strays: { record: EntryRecord; below: Child[] }[] = [];
    const all = new Set([...this.idsByParent.values()].flat());
    const parents = [...this.idsByParent.keys()];
    // Those that are under no other stray come first, so that a subtree stays together.
    for (const parent of [0, ...parents.filter((uid) => !all.has(uid)), ...parents.filter((uid) => all.has(uid))]) {
      const name = nameForLost(parent);
      const path = joinPath(ROOT, name);
      const usage = noUsage();
      const below = await this.examineAll(parent === 0 ? rootless : await this.childrenOf(parent, path), path, usage);
      for (const { record } of below) {
        const problem = `The entry ${record.names[0]} is in no directory.`;
        this.note(problem, `It is now ${joinPath(path, record.names[0]!)}.`);
      }
      const record = {
        ...blankRecord(0, { kind: "directory", names: [name] }),
        quota: { limit: usage.used, ...usage },
      };
      if (below.length > 0) strays.push({ record, below });
    }
    return strays;
  }

  private async keepEntries(children: Child[], parent: number): Promise<void> {
    this.report.entries += children.length;
    for (const { uid, record } of children) await this.builder?.addEntry(rowFromRecord(uid, parent, record));
  }
}
