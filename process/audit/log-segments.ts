// A log kept as numbered segments of lines, such as >sc1>audit>login.7. They are in ring 0 and have empty ACLs, so
// only the supervisor can touch them, and being in the volume they are part of every backup.
// Damage costs the lines that were there: writing goes on in a new segment, and reading says what is missing.
import { setImmediate as nextTurn } from "node:timers/promises";
import { type Directory, pathOf, type Segment } from "../../store/hierarchy/entries.ts";
import { isDamaged } from "../../store/hierarchy/entry-records.ts";
import { createDirectory, createSegment } from "../../store/operations/creation.ts";
import { appendSome } from "../../store/operations/lengths.ts";
import { locate } from "../../store/operations/lookup.ts";
import { readSome } from "../../store/paging/characters.ts";
import type { Store } from "../../store/store.ts";
import { joinPath, SYSTEM_CONTROL } from "../../store/vocabulary/pathnames.ts";
import { isStatus, unlessStatus } from "../../store/vocabulary/status.ts";
import { CHARACTERS_PER_PAGE, charactersIn } from "../../store/vocabulary/words.ts";

const AUDIT_DIRECTORY = joinPath(SYSTEM_CONTROL, "audit");

export interface Rotation {
  /** A segment that has reached this length is followed by a new one. */
  characters: number;
  /** The oldest segment is deleted when there would be more than this. */
  segments: number;
}

/** Stands where lines have been lost, and says where they were. */
export interface Gap {
  missing: string;
}

const numberOf = ({ names: [name = ""] }: Segment): number => Number(name.split(".")[1]);

export class LogSegments {
  private readonly store: Store;
  private readonly name: string;
  private readonly rotation: Rotation;

  constructor(store: Store, name: string, rotation: Rotation) {
    this.store = store;
    this.name = name;
    this.rotation = rotation;
  }

  /** One call at a time. A line starts with its newline, so one that a crash cuts short cannot spoil the next. */
  async append(line: string): Promise<void> {
    try {
      await this.appendTo(await this.store.asSupervisor(() => this.newestWithRoom()), line);
    } catch (error) {
      if (!isStatus(error, "bad_segment", "seg_busted")) throw error;
      await this.appendTo(await this.store.asSupervisor(() => this.beginSegment()), line);
    }
  }

  /** Gives way to everything else after each page. */
  async *linesNewestFirst(): AsyncGenerator<string | Gap> {
    const { store } = this;
    let expected: number | undefined;
    for (const segment of (await store.asSupervisor(() => this.oldestFirst())).toReversed()) {
      if (expected !== undefined && numberOf(segment) < expected) yield { missing: this.pathFor(expected) };
      expected = numberOf(segment) - 1;
      if (isDamaged(segment)) yield { missing: pathOf(segment) };
      let partial = "";
      for (let end = charactersIn(segment.bitCount); end > 0;) {
        const page = Math.floor((end - 1) / CHARACTERS_PER_PAGE);
        const start = page * CHARACTERS_PER_PAGE;
        const reading = store.asSupervisor(() =>
          segment.deleted ? "" : readSome(store.pager, segment.contents, start, end - start),
        );
        // A repair leaves zeros where a page was damaged, and no line has any.
        const text = (await unlessStatus(reading, "bad_segment")) ?? "\0";
        if (text === "") return;
        const lines = (text + partial).split("\n");
        partial = lines.shift() ?? "";
        yield* lines.toReversed();
        if (text.includes("\0")) {
          partial = "";
          yield { missing: `page ${page} of ${pathOf(segment)}` };
        }
        end = start;
        await nextTurn();
      }
    }
  }

  private async appendTo(path: string, line: string): Promise<void> {
    for (let rest = `\n${line}`; rest !== "";) {
      rest = rest.slice(await this.store.asSupervisor((supervisor) => appendSome(supervisor, path, rest)));
    }
  }

  private pathFor(number: number): string {
    return joinPath(AUDIT_DIRECTORY, `${this.name}.${number}`);
  }

  private oldestFirst(): Segment[] {
    const directory = locate(this.store.supervisor, AUDIT_DIRECTORY, false).entry as Directory | undefined;
    const entries = directory ? this.store.hierarchy.childrenOf(directory).inOrder : [];
    return entries.filter(({ names: [name] }) => name?.startsWith(`${this.name}.`)) as Segment[];
  }

  private newestWithRoom(): string {
    const newest = this.oldestFirst().at(-1);
    const hasRoom = newest && charactersIn(newest.bitCount) < this.rotation.characters;
    return hasRoom ? pathOf(newest) : this.beginSegment();
  }

  private beginSegment(): string {
    const { supervisor, hierarchy } = this.store;
    const segments = this.oldestFirst();
    const newest = segments.at(-1);
    if (!locate(supervisor, AUDIT_DIRECTORY, false).entry) {
      createDirectory(supervisor, AUDIT_DIRECTORY, { acl: [], brackets: [0, 0, 0] });
    }
    const path = this.pathFor(newest ? numberOf(newest) + 1 : 1);
    segments.push(createSegment(supervisor, path, { acl: [] }));
    for (const old of segments.slice(0, -this.rotation.segments)) hierarchy.destroy(old);
    return path;
  }
}
