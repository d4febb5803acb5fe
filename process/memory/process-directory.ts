// The process directory: a temporary directory, closed to other users, for a process's stacks, linkage and scratch.
import { randomInt } from "node:crypto";
import { setImmediate as nextTurn } from "node:timers/promises";
import { type Directory, pathOf, type Segment } from "../../store/hierarchy/entries.ts";
import { addSegment, createDirectory } from "../../store/operations/creation.ts";
import type { Store } from "../../store/store.ts";
import { type AccessName, userId } from "../../store/vocabulary/acl.ts";
import { APPEND, MODIFY, READ, STATUS, WRITE } from "../../store/vocabulary/modes.ts";
import { joinPath, PROCESS_DIRECTORIES } from "../../store/vocabulary/pathnames.ts";
import { Turns } from "../execution/turns.ts";

/** In records: room for full stacks in several rings and for the compiler's scratch segments. */
const PROCESS_DIRECTORY_QUOTA = 4096;
/** More than a process can have known. Entries cost memory, and a user has many processes. */
export const PROCESS_DIRECTORY_ENTRIES = 2048;
/** The first segments made are the stacks and linkage that a user needs to log in and delete on a full disk. */
const VITAL_SEGMENTS = 8;
/** Deleting these takes about a millisecond, in which no process could make as many. */
const ENTRIES_PER_STEP = 128;
const emptyings = new Turns();

/** Without vowels, so that no name spells a word. */
export const UNIQUE_ALPHABET = "BCDFGHJKLMNPQWXZbcdfghjklmnpqwxz";

/** A name in the style of Multics' unique_chars_: `!` and 14 letters. */
export function uniqueName(): string {
  return `!${Array.from({ length: 14 }, () => UNIQUE_ALPHABET[randomInt(UNIQUE_ALPHABET.length)]).join("")}`;
}

export class ProcessDirectory {
  readonly path: string;
  private readonly store: Store;
  private readonly owner: AccessName;
  private readonly directory: Directory;
  private segmentsMade = 0;

  /** Everything here is temporary, and so always in memory: nothing in this class can fault. */
  constructor(store: Store, user: AccessName) {
    this.store = store;
    this.owner = { ...user, tag: "*" };
    this.directory = createDirectory(store.supervisor, joinPath(PROCESS_DIRECTORIES, uniqueName()), {
      acl: [{ ...this.owner, mode: STATUS | MODIFY | APPEND }],
      quota: PROCESS_DIRECTORY_QUOTA,
      mostEntries: PROCESS_DIRECTORY_ENTRIES,
      privateTo: userId(user),
    });
    this.path = pathOf(this.directory);
  }

  /** Makes a segment for one ring. Whatever had the name goes, or an outer ring could plant a stack for an inner one. */
  makeSegment(name: string, ring: number): Segment {
    const { supervisor, hierarchy } = this.store;
    const planted = hierarchy.childrenOf(this.directory).named(name);
    if (planted) hierarchy.destroy(planted);
    const segment = addSegment(
      supervisor,
      { directory: this.directory, name, entry: undefined },
      { acl: [{ ...this.owner, mode: READ | WRITE | APPEND }], brackets: [ring, ring, ring] },
    );
    segment.safetySwitch = true;
    segment.contents.isVital = ++this.segmentsMade <= VITAL_SEGMENTS;
    return segment;
  }

  /** Its name goes at once. A large one is then emptied in steps, since many processes may end together. */
  destroy(): void {
    const { directory } = this;
    const { hierarchy } = this.store;
    if (directory.quota!.entries <= ENTRIES_PER_STEP) return hierarchy.destroy(directory);
    hierarchy.detach(directory);
    directory.parent = undefined;
    void emptyings.take("all", async () => {
      for (let count = 0; hierarchy.destroyOneBelow(directory); count++) {
        if (count % ENTRIES_PER_STEP === 0) await nextTurn();
      }
      hierarchy.destroy(directory);
    });
  }
}
