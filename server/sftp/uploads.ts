// Files that are open for writing. Nothing that is written shows until the file is closed, and then all of it does.
import type { Gates } from "../../process/gates/gates.ts";
import { type DraftOptions, writeAt } from "../../process/io/files.ts";
import { APPEND, WRITE } from "../../store/vocabulary/modes.ts";
import { ANY_REVISION } from "../../store/vocabulary/revisions.ts";
import { StatusError, unlessStatus } from "../../store/vocabulary/status.ts";
import { CHARACTERS_PER_PAGE, charactersIn } from "../../store/vocabulary/words.ts";
import { readBytes } from "../transfer/download.ts";
import { OPEN } from "./packets.ts";

export interface Upload {
  readonly length: number;
  read(position: number, count: number): Promise<Buffer>;
  write(position: number, text: string): Promise<void>;
  resize(length: number): Promise<void>;
  install(): Promise<void>;
  /** Discards whatever has not been installed. */
  close(): Promise<void>;
}

/** The next contents of a file, as a draft. */
export class Replacement implements Upload {
  readonly handle: number;
  readonly path: string;
  length = 0;
  private readonly gates: Gates;
  /** A file that is opened and closed again must not undo what others wrote meanwhile. */
  private untouched = false;

  private constructor(gates: Gates, path: string, handle: number) {
    this.gates = gates;
    this.path = path;
    this.handle = handle;
  }

  static async open(gates: Gates, path: string, options: DraftOptions): Promise<Replacement> {
    const replacement = new Replacement(gates, path, await gates.openDraft(path, options));
    if (!options.keep && !options.extend) return replacement;
    try {
      while (await gates.copyIntoDraft(replacement.handle));
      replacement.length = await gates.draftLength(replacement.handle);
      replacement.untouched = true;
      return replacement;
    } catch (error) {
      await replacement.close();
      throw error;
    }
  }

  read(position: number, count: number): Promise<Buffer> {
    return readBytes(this.gates, this, position, Math.min(count, this.length - position));
  }

  async write(position: number, text: string): Promise<void> {
    if (text === "") return;
    await writeAt(this.gates, this.handle, position, text);
    this.length = Math.max(this.length, position + text.length);
    this.untouched = false;
  }

  async resize(length: number): Promise<void> {
    await this.gates.resizeDraft(this.handle, length);
    this.length = length;
    this.untouched = false;
  }

  async install(): Promise<void> {
    if (!this.untouched) await this.gates.install(this.handle, undefined, ANY_REVISION);
  }

  close(): Promise<void> {
    return this.gates.close(this.handle);
  }
}

/**
 * What is to be added to the end of a file, which needs only append permission. Up to a page is held here and
 * appended in one step, so that several writers can share a log. More goes into a draft.
 */
class Addition implements Upload {
  length: number;
  private readonly gates: Gates;
  private readonly path: string;
  private readonly ignoresPositions: boolean;
  private held = "";
  private draft: Replacement | undefined;

  constructor(gates: Gates, path: string, length: number, ignoresPositions: boolean) {
    this.gates = gates;
    this.path = path;
    this.length = length;
    this.ignoresPositions = ignoresPositions;
  }

  read(): Promise<Buffer> {
    return Promise.reject(new StatusError("no_operation", "A file that is open for appending cannot be read."));
  }

  async write(position: number, text: string): Promise<void> {
    if (!this.ignoresPositions && position !== this.length) throw new StatusError("no_w_permission", this.path);
    this.held += text;
    this.length += text.length;
    if (!this.draft && this.held.length <= CHARACTERS_PER_PAGE) return;
    this.draft ??= await Replacement.open(this.gates, this.path, { extend: true });
    await this.draft.write(this.draft.length, this.held);
    this.held = "";
  }

  async resize(length: number): Promise<void> {
    if (length !== this.length) throw new StatusError("no_w_permission", this.path);
  }

  async install(): Promise<void> {
    await (this.draft ? this.draft.install() : this.gates.append(this.path, this.held));
  }

  async close(): Promise<void> {
    await this.draft?.close();
  }
}

export async function openUpload(gates: Gates, path: string, flags: number): Promise<Upload> {
  if (flags & OPEN.exclusive) return Replacement.open(gates, path, { only: "new" });
  const only = flags & OPEN.create ? undefined : "existing";
  const present = flags & OPEN.truncate ? undefined : await unlessStatus(gates.status(path, true));
  if (present?.kind !== "segment") return Replacement.open(gates, path, { only });
  const appends = (flags & OPEN.append) !== 0;
  if (present.mode & APPEND && (appends || !(present.mode & WRITE))) {
    return new Addition(gates, path, charactersIn(present.bitCount), appends);
  }
  // scp never asks for truncation: it writes over the old contents, and then sets the size.
  return Replacement.open(gates, path, { only, keep: true });
}
