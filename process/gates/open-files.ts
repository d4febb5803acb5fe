// The files that a process has open. Callers hold only numbers.
import { Draft, type DraftOptions } from "../../store/operations/draft.ts";
import { Reader } from "../../store/operations/reader.ts";
import type { SegmentStatus } from "../../store/vocabulary/entry-status.ts";
import type { Basis, Revision } from "../../store/vocabulary/revisions.ts";
import { isStatus, StatusError } from "../../store/vocabulary/status.ts";
import type { GateCaller } from "./gate.ts";

export const MAX_OPEN_FILES = 128;

export class OpenFiles {
  private readonly files = new Map<number, { path: string; file: Reader | Draft }>();
  private lastHandle = 0;

  openForReading(caller: GateCaller, path: string): { handle: number; status: SegmentStatus } {
    const [handle, { status }] = this.add(path, () => new Reader(caller, path));
    return { handle, status };
  }

  openDraft(caller: GateCaller, path: string, options?: DraftOptions): number {
    return this.add(path, () => new Draft(caller, path, options))[0];
  }

  /** Runs an operation on an open file. Its errors name the file. */
  use<T>(handle: number, operation: (file: Reader | Draft) => T): T {
    const open = this.files.get(handle);
    if (!open) throw new StatusError("not_open");
    try {
      return operation(open.file);
    } catch (error) {
      throw about(open.path, error);
    }
  }

  useDraft<T>(handle: number, operation: (draft: Draft) => T): T {
    return this.use(handle, (file) => {
      if (!(file instanceof Draft)) throw new StatusError("no_operation");
      return operation(file);
    });
  }

  /** Closes the draft too, unless it is refused. */
  install(caller: GateCaller, handle: number, basis: Basis, bitCount?: number): Revision {
    const revision = this.useDraft(handle, (draft) => draft.install(caller, basis, bitCount));
    this.close(handle);
    return revision;
  }

  close(handle: number): void {
    this.files.get(handle)?.file.close();
    this.files.delete(handle);
  }

  closeAll(): void {
    for (const handle of this.files.keys()) this.close(handle);
  }

  private add<File extends Reader | Draft>(path: string, open: () => File): [number, File] {
    if (this.files.size >= MAX_OPEN_FILES) {
      throw new StatusError("action_not_performed", `A process may have ${MAX_OPEN_FILES} files open at once.`);
    }
    const file = open();
    this.files.set(++this.lastHandle, { path, file });
    return [this.lastHandle, file];
  }
}

/** Gives a status that does not yet say what it is about this pathname as its subject. */
export function about(path: string, error: unknown): unknown {
  return isStatus(error) && error.detail === "" ? new StatusError(error.status, path) : error;
}
