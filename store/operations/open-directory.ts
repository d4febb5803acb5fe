import { type Directory, pathOf } from "../hierarchy/entries.ts";
import type { EntryStatus } from "../vocabulary/entry-status.ts";
import { STATUS } from "../vocabulary/modes.ts";
import { describeFound, listSome } from "./inquiry.ts";
import { type Caller, findDirectory, placeOf, requireOnEntry } from "./lookup.ts";

/** A directory that is being listed. The listing follows it through any renaming, and ends if it is deleted. */
export class OpenDirectory {
  readonly entry: Directory;
  /** The id of the last entry listed. */
  private after = 0;

  constructor(caller: Caller, path: string) {
    const found = findDirectory(caller, path);
    requireOnEntry(caller, found, STATUS);
    this.entry = found.entry;
  }

  presentStatus(caller: Caller): EntryStatus {
    return describeFound(caller, placeOf(this.entry), false);
  }

  /** The next entries, which have at most `mostNames` names unless the first has more. There are none at the end. */
  next(caller: Caller, mostNames: number): EntryStatus[] {
    if (this.entry.deleted) return [];
    let names = 0;
    const { entries } = listSome(caller, pathOf(this.entry), "**", this.after);
    const taken = entries.filter((entry, index) => (names += entry.names.length) <= mostNames || index === 0);
    this.after = taken.at(-1)?.uid ?? this.after;
    return taken;
  }

  close(): void {}
}
