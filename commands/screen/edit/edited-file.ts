// The segment behind the editor. It remembers which revision the text came from, so that a save never silently
// replaces what someone else has written meanwhile.
import { withFile, writeText } from "../../../process/io/files.ts";
import type { Process } from "../../../process/process.ts";
import { decodeText, encodeText } from "../../../shell/terminal/characters.ts";
import { WRITE } from "../../../store/vocabulary/modes.ts";
import { checkEntryName, directoryOf, entryNameOf, joinPath } from "../../../store/vocabulary/pathnames.ts";
import { ANY_REVISION } from "../../../store/vocabulary/revisions.ts";
import { StatusError, unlessStatus } from "../../../store/vocabulary/status.ts";
import { MAX_DOCUMENT } from "./document.ts";

export class Conflict extends Error {}

export class EditedFile {
  private readonly process: Process;
  path: string;
  writable = true;
  modifiedAt = 0;
  /** Undefined while there is no such segment. */
  private revision: string | undefined;

  constructor(process: Process, path: string) {
    this.process = process;
    this.path = path;
  }

  get isNew(): boolean {
    return this.revision === undefined;
  }

  /** The text as Unicode, which is empty if the segment does not exist yet. */
  async load(): Promise<string> {
    const { gates } = this.process;
    const loading = withFile(gates, this.path, async (file) => {
      const { status, length } = file;
      if (length > MAX_DOCUMENT) throw new StatusError(undefined, `${this.path} is longer than one segment.`);
      const text = decodeText(await file.read(0, length));
      this.path = status.path;
      this.writable = (status.mode & WRITE) !== 0;
      this.modifiedAt = status.contentsModifiedAt;
      this.revision = status.revision;
      return text;
    });
    const text = await unlessStatus(loading, "noentry");
    if (text !== undefined) return text;
    checkEntryName(entryNameOf(this.path));
    this.path = joinPath(await gates.directoryPath(directoryOf(this.path)), entryNameOf(this.path));
    this.revision = undefined;
    return "";
  }

  async hasChanged(): Promise<boolean> {
    return (await this.presentRevision()) !== this.revision;
  }

  /** Resolves when the text is on disk. Unless `regardless`, it throws a Conflict if the segment has changed. */
  async save(unicode: string, regardless: boolean): Promise<void> {
    const hasChanged = (): Promise<boolean> => this.hasChanged();
    // Writing takes time, so the check comes after it, just before the new contents are installed.
    async function* checkedText(): AsyncGenerator<string> {
      yield encodeText(unicode);
      if (!regardless && (await hasChanged())) throw new Conflict();
    }
    await writeText(this.process.gates, this.path, checkedText(), { basis: ANY_REVISION });
    this.revision = await this.presentRevision();
    this.writable = true;
    await this.process.sync();
  }

  private async presentRevision(): Promise<string | undefined> {
    const status = await unlessStatus(this.process.gates.status(this.path, true));
    return status?.kind === "segment" ? status.revision : undefined;
  }
}
