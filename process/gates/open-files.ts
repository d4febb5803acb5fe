// The files that a process has open. Callers hold only numbers.
import { pathOf } from "../../store/hierarchy/entries.ts";
import { Draft, type DraftOptions } from "../../store/operations/draft.ts";
import { type Caller, locate } from "../../store/operations/lookup.ts";
import { OpenDirectory, Reader } from "../../store/operations/reader.ts";
import { isUnfinished } from "../../store/operations/unfinished.ts";
import { setLatestDates, Upload, type UploadOptions, uploadsOf } from "../../store/operations/upload.ts";
import type { EntryStatus, SegmentStatus } from "../../store/vocabulary/entry-status.ts";
import type { Basis, Revision } from "../../store/vocabulary/revisions.ts";
import { isStatus, StatusError } from "../../store/vocabulary/status.ts";

type OpenFile = Reader | Draft | Upload | OpenDirectory;
type Kind<File> = new (...args: never[]) => File;

export const MAX_OPEN_FILES = 128;

export class OpenFiles {
  private readonly files = new Map<number, { path: string; file: OpenFile }>();
  private lastHandle = 0;

  openForReading(caller: Caller, path: string, outlastsDeletion?: boolean): { handle: number; status: SegmentStatus } {
    const [handle, { status }] = this.add(path, () => new Reader(caller, path, outlastsDeletion));
    return { handle, status };
  }

  openDraft(caller: Caller, path: string, options?: DraftOptions): number {
    return this.add(path, () => new Draft(caller, path, options))[0];
  }

  openUpload(caller: Caller, path: string, options?: UploadOptions): { handle: number; status: SegmentStatus } {
    const [handle, upload] = this.add(path, () => new Upload(caller, path, options));
    return { handle, status: upload.presentStatus(caller) };
  }

  openDirectory(caller: Caller, path: string): number {
    return this.add(path, () => new OpenDirectory(caller, path))[0];
  }

  /** Runs an operation on an open file, which must be of one of these kinds. Its errors name the file. */
  use<Kinds extends Kind<OpenFile>[], T>(
    handle: number,
    kinds: [...Kinds],
    operation: (file: InstanceType<Kinds[number]>) => T,
  ): T {
    const open = this.files.get(handle);
    if (!open) throw new StatusError("not_open");
    try {
      if (!kinds.some((kind) => open.file instanceof kind)) throw new StatusError("no_operation");
      return operation(open.file as InstanceType<Kinds[number]>);
    } catch (error) {
      throw about(open.path, error);
    }
  }

  setDates(caller: Caller, handle: number, contentsModifiedAt: number, usedAt: number): void {
    this.use(handle, [Reader, Upload, OpenDirectory], (file) => {
      if (file instanceof Upload && file.postponeDates(contentsModifiedAt, usedAt)) return;
      if (!file.entry.deleted) setLatestDates(caller, pathOf(file.entry), contentsModifiedAt, usedAt);
    });
  }

  /** A status with the length and dates that this process's upload, or the one that is making the file, will give. */
  withUploads(caller: Caller, status: EntryStatus): EntryStatus {
    if (status.kind !== "segment" || status.damaged) return status;
    const { entry, component } = locate(caller, status.path, false);
    if (!entry || component !== undefined) return status;
    const uploads = uploadsOf(entry).filter((upload) => upload.hasChanges);
    const own = uploads.findLast((upload) => [...this.files.values()].some(({ file }) => file === upload));
    return (own ?? (isUnfinished(entry) ? uploads.at(-1) : undefined))?.shownIn(status) ?? status;
  }

  /** Installs a draft and closes it. After a refusal it stays open. */
  install(caller: Caller, handle: number, basis: Basis, bitCount?: number): Revision {
    const revision = this.use(handle, [Draft], (draft) => draft.install(caller, basis, bitCount));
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

  private add<File extends OpenFile>(path: string, open: () => File): [number, File] {
    if (this.files.size >= MAX_OPEN_FILES) {
      throw new StatusError("action_not_performed", `A process may have ${MAX_OPEN_FILES} files open at once.`);
    }
    const file = open();
    this.files.set(++this.lastHandle, { path, file });
    return [this.lastHandle, file];
  }
}

/** Adds a pathname to a status error that does not yet name its subject. */
export function about(path: string, error: unknown): unknown {
  return isStatus(error) && error.detail === "" ? error.withDetail(path) : error;
}
