// A log kept as numbered segments of lines, such as >sc1>audit>login.7. They are in ring 0 and have empty ACLs, so
// only the supervisor can touch them, and being in the volume they are part of every backup.
import { setImmediate as nextTurn } from "node:timers/promises";
import type { Directory, Segment } from "../../store/hierarchy/entries.ts";
import { createDirectory, createSegment } from "../../store/operations/creation.ts";
import { appendSome } from "../../store/operations/lengths.ts";
import { locate } from "../../store/operations/lookup.ts";
import { readSome } from "../../store/paging/characters.ts";
import type { Store } from "../../store/store.ts";
import { joinPath } from "../../store/vocabulary/pathnames.ts";
import { CHARACTERS_PER_PAGE, charactersIn } from "../../store/vocabulary/words.ts";
import { SYSTEM_CONTROL } from "../skeleton.ts";

const AUDIT_DIRECTORY = joinPath(SYSTEM_CONTROL, "audit");

export interface Rotation {
  /** A segment that has reached this length is followed by a new one. */
  characters: number;
  /** The oldest segment is deleted when there would be more than this. */
  segments: number;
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
    const path = await this.store.asSupervisor(() => this.newestWithRoom());
    for (let rest = `\n${line}`; rest !== "";) {
      rest = rest.slice(await this.store.asSupervisor((supervisor) => appendSome(supervisor, path, rest)));
    }
  }

  /** Gives way to everything else after each page. */
  async *linesNewestFirst(): AsyncGenerator<string> {
    const { store } = this;
    for (const segment of (await store.asSupervisor(() => this.oldestFirst())).toReversed()) {
      let partial = "";
      for (let end = charactersIn(segment.bitCount); end > 0;) {
        const start = Math.floor((end - 1) / CHARACTERS_PER_PAGE) * CHARACTERS_PER_PAGE;
        const page = await store.asSupervisor(() =>
          segment.deleted ? undefined : readSome(store.pager, segment.contents, start, end - start),
        );
        if (page === undefined) return;
        const lines = (page + partial).split("\n");
        partial = lines.shift() ?? "";
        yield* lines.toReversed();
        end = start;
        await nextTurn();
      }
    }
  }

  private oldestFirst(): Segment[] {
    const directory = locate(this.store.supervisor, AUDIT_DIRECTORY, false).entry as Directory | undefined;
    const entries = directory ? this.store.hierarchy.childrenOf(directory).inOrder : [];
    return entries.filter(({ names: [name] }) => name?.startsWith(`${this.name}.`)) as Segment[];
  }

  private newestWithRoom(): string {
    const { supervisor, hierarchy } = this.store;
    const segments = this.oldestFirst();
    const newest = segments.at(-1);
    const pathOf = (number: number): string => joinPath(AUDIT_DIRECTORY, `${this.name}.${number}`);
    if (newest && charactersIn(newest.bitCount) < this.rotation.characters) return pathOf(numberOf(newest));

    if (!locate(supervisor, AUDIT_DIRECTORY, false).entry) {
      createDirectory(supervisor, AUDIT_DIRECTORY, { acl: [], brackets: [0, 0, 0] });
    }
    const path = pathOf(newest ? numberOf(newest) + 1 : 1);
    segments.push(createSegment(supervisor, path, { acl: [] }));
    for (const old of segments.slice(0, -this.rotation.segments)) hierarchy.destroy(old);
    return path;
  }
}
