// The segment behind the editor. It remembers which revision the text came from, so that a save never silently
// replaces what someone else has written meanwhile.
import { presentBasis, withFile, writeText } from "../../../process/io/files.ts";
import type { ProcessView } from "../../../process/view.ts";
import { decodeText, encodeText } from "../../../shell/terminal/characters.ts";
import { WRITE } from "../../../store/vocabulary/modes.ts";
import { checkEntryName, directoryOf, entryNameOf, joinPath } from "../../../store/vocabulary/pathnames.ts";
import { type Basis, NO_ENTRY } from "../../../store/vocabulary/revisions.ts";
import { fail, isStatus, StatusError, unlessStatus } from "../../../store/vocabulary/status.ts";
import { MAX_DOCUMENT } from "./document.ts";

/** A save was refused. `found` is what was there instead, which is all that the user can then agree to replace. */
export class Conflict extends Error {
  readonly found: Basis;

  constructor(found: Basis) {
    super();
    this.found = found;
  }
}

export class EditedFile {
  private readonly process: ProcessView;
  path: string;
  writable = true;
  modifiedAt = 0;
  /** Undefined while there is no such segment. */
  uid: number | undefined;
  private basis: Basis = NO_ENTRY;

  constructor(process: ProcessView, path: string) {
    this.process = process;
    this.path = path;
  }

  get isNew(): boolean {
    return this.basis === NO_ENTRY;
  }

  /** The text as Unicode, which is empty if the segment does not exist yet. */
  async load(): Promise<string> {
    const { gates } = this.process;
    const loading = withFile(gates, this.path, async (file) => {
      const { status, length } = file;
      if (length > MAX_DOCUMENT) fail("item_too_big", `${this.path} is longer than one segment.`);
      const text = decodeText(await file.read(0, length));
      this.path = status.path;
      this.writable = (status.mode & WRITE) !== 0;
      this.modifiedAt = status.contentsModifiedAt;
      this.uid = status.uid;
      this.basis = status.revision;
      return text;
    });
    const text = await unlessStatus(loading, "noentry");
    if (text !== undefined) return text;
    checkEntryName(entryNameOf(this.path));
    this.path = joinPath(await gates.directoryPath(directoryOf(this.path)), entryNameOf(this.path));
    return "";
  }

  /** What has become of the segment since it was loaded or saved. */
  async presentState(): Promise<"unchanged" | "changed" | "gone"> {
    const present = await presentBasis(this.process.gates, this.path);
    if (present === this.basis) return "unchanged";
    return present === NO_ENTRY ? "gone" : "changed";
  }

  /** Resolves when the text is on disk. Throws a Conflict if the segment is not what `basis` says. */
  async save(unicode: string, basis = this.basis): Promise<void> {
    const { gates } = this.process;
    try {
      this.basis = await writeText(gates, this.path, encodeText(unicode), { basis });
    } catch (error) {
      if (!isStatus(error, "asynch_change", "namedup")) throw error;
      const found = await unlessStatus(gates.status(this.path, true), "noentry");
      if (found?.kind === "directory") throw new StatusError("dirseg", this.path);
      throw new Conflict(found?.revision ?? NO_ENTRY);
    }
    this.writable = true;
    const saved = await unlessStatus(gates.status(this.path, true));
    if (saved) ({ path: this.path, uid: this.uid } = saved);
    await this.process.sync();
  }
}
