// Reads and writes files for one invocation of qedx, and remembers which revision of each its buffers have seen, so
// that a write never undoes what someone else has done since. A file is known by its id, which finds it under any
// name, and by its pathnames, which find whatever has been put in its place.
// A refusal asks no question, because the next line of a script is no answer.
import { withSource } from "../../library/files/sources.ts";
import { readWhole, writeText } from "../../process/io/files.ts";
import type { Origin } from "../../process/io/recovery-copies.ts";
import type { ProcessView } from "../../process/view.ts";
import type { EntryStatus } from "../../store/vocabulary/entry-status.ts";
import { directoryOf, entryNameOf, joinPath } from "../../store/vocabulary/pathnames.ts";
import { ANY_REVISION, type Basis, basisOf, NO_ENTRY } from "../../store/vocabulary/revisions.ts";
import { isStatus, StatusError, unlessStatus } from "../../store/vocabulary/status.ts";
import { checkBufferLength, MAX_BUFFER_LENGTH, MAX_FILE_RECORDS, type TextBuffer } from "./buffers.ts";

/** A file's unique id, or one of its pathnames. */
type Key = number | string;

/** The revision of a file that a buffer last read or wrote. */
interface FileRecord {
  readonly buffer: TextBuffer;
  readonly key: Key;
  readonly origin: Origin;
  basis: Basis;
}

const keysOf = (path: string, origin: Origin): Key[] => [...new Set([origin.uid ?? path, origin.path, path])];

export class KnownFiles {
  private readonly process: ProcessView;
  /** The newest is last. */
  private records: FileRecord[] = [];
  /** For each buffer, the change that stopped its last write. It is all that a forced write may then undo. */
  private readonly refusals = new Map<TextBuffer, { keys: Key[]; found: Basis }>();

  constructor(process: ProcessView) {
    this.process = process;
  }

  originOf(path: string): Origin {
    return this.records.findLast(({ key }) => key === path)?.origin ?? { path };
  }

  wasRefused(buffer: TextBuffer): boolean {
    return this.refusals.has(buffer);
  }

  async read(path: string, buffer: TextBuffer | undefined): Promise<string> {
    try {
      return await withSource(this.process.gates, path, async (source) => {
        const text = await readWhole(source, path, MAX_BUFFER_LENGTH);
        // Text that will not fit has not been seen.
        checkBufferLength((buffer?.text.length ?? 0) + text.length);
        const { uid, revision, path: primary } = source.status;
        if (buffer && !source.component) this.note(buffer, path, { path: primary, uid }, revision);
        return text;
      });
    } catch (error) {
      if (buffer && isStatus(error, "noentry")) this.note(buffer, path, await this.locate(path, undefined), NO_ENTRY);
      throw error;
    }
  }

  /** Resolves when the text is on disk. */
  async write(path: string, text: string, buffer: TextBuffer, forced: boolean): Promise<void> {
    const { gates } = this.process;
    for (;;) {
      const before = await unlessStatus(gates.status(path, true));
      const [keys, found] = [keysOf(path, await this.locate(path, before)), basisOf(before)];
      const expected = this.expected(buffer, keys, forced);
      // A file that has only been deleted has no text to lose.
      if (before?.kind === "segment" && expected !== ANY_REVISION && expected !== found) {
        this.refusals.set(buffer, { keys, found });
        throw new StatusError(
          "asynch_change",
          `\n${path} has been changed by someone else, so nothing was written.\n` +
            "Type W in place of w to replace their text, or write yours to another file.",
        );
      }
      const basis = expected === ANY_REVISION ? expected : found;
      let revision: Basis;
      try {
        revision = await writeText(gates, path, text, { basis });
      } catch (error) {
        const isOvertaken = isStatus(error, "asynch_change", "namedup");
        if (isOvertaken && basisOf(await unlessStatus(gates.status(path, true))) !== found) continue;
        throw error;
      }
      for (const record of this.records) {
        if (before ? record.basis === found : keys.includes(record.key)) record.basis = revision;
      }
      this.note(buffer, path, await this.locate(path, await unlessStatus(gates.status(path, true))), revision);
      return this.process.sync();
    }
  }

  /** What the user's own commands do to a file is not someone else's change, and does not stop a later write. */
  followingOwnChanges(work: () => Promise<void>): Promise<void> {
    const paths = this.records.map(({ key }) => key).filter((key) => typeof key === "string");
    return this.process.watchingOwnChanges(
      [...new Set(paths.toReversed())],
      (path, before, after) => {
        for (const record of this.records) {
          if (record.basis === before.basis && [path, after.uid].includes(record.key)) record.basis = after.basis;
        }
      },
      work,
    );
  }

  /** The revision that a write may replace. This buffer's own record comes first, as others may have read newer text. */
  private expected(buffer: TextBuffer, keys: Key[], forced: boolean): Basis {
    if (forced) return this.refusalAt(buffer, keys) ?? ANY_REVISION;
    const records = this.records.filter(({ key }) => keys.includes(key));
    return (records.findLast((record) => record.buffer === buffer) ?? records.at(-1))?.basis ?? ANY_REVISION;
  }

  private refusalAt(buffer: TextBuffer, keys: Key[]): Basis | undefined {
    const refusal = this.refusals.get(buffer);
    return refusal?.keys.some((key) => keys.includes(key)) ? refusal.found : undefined;
  }

  private note(buffer: TextBuffer, path: string, origin: Origin, basis: Basis): void {
    const keys = keysOf(path, origin);
    if (this.refusalAt(buffer, keys)) this.refusals.delete(buffer);
    this.records = this.records.filter((record) => record.buffer !== buffer || !keys.includes(record.key));
    this.records.push(...keys.map((key) => ({ buffer, key, origin, basis })));
    while (this.records.length > MAX_FILE_RECORDS) {
      const oldest = this.records.findIndex((record) => record.key !== record.buffer.defaultPath);
      this.records.splice(oldest, 1);
    }
  }

  /** Where `path` leads, by primary names, whether or not a file is there. */
  private async locate(path: string, found: EntryStatus | undefined): Promise<Origin> {
    if (found) return { path: found.path, uid: found.uid };
    const { gates } = this.process;
    const link = await unlessStatus(gates.status(path));
    const place = link?.kind === "link" ? link.target : path;
    const directory = await unlessStatus(gates.directoryPath(directoryOf(place)));
    return { path: directory === undefined ? place : joinPath(directory, entryNameOf(place)) };
  }
}
