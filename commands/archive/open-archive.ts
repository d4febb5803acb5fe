// An archive that a command has open, and the one way in which archives are changed: by writing a whole new one,
// which replaces the old all at once or not at all.
import {
  ARCHIVE_SUFFIX,
  checkComponentCount,
  type Component,
  formatHeader,
  HEADER_LENGTH,
  headerMode,
  headerTime,
  paddedLength,
  readComponents,
} from "../../library/files/archive-format.ts";
import { withWriteAccess } from "../../library/files/rewriting.ts";
import type { Gates } from "../../process/gates/gates.ts";
import { type OpenFile, withFile, writeAt } from "../../process/io/files.ts";
import type { SegmentStatus } from "../../store/vocabulary/entry-status.ts";
import { entryNameOf } from "../../store/vocabulary/pathnames.ts";
import { basisOf } from "../../store/vocabulary/revisions.ts";
import { fail, isStatus, StatusError } from "../../store/vocabulary/status.ts";
import { BITS_PER_CHARACTER } from "../../store/vocabulary/words.ts";
import type { Context } from "../framework/index.ts";
import { starPathname, suffixed } from "../framework/operands.ts";

export interface OpenArchive {
  readonly path: string;
  readonly file: OpenFile;
  readonly components: readonly Component[];
}

/** A segment that is to become a component, as it was when it was chosen. */
export interface Addition {
  readonly path: string;
  readonly status: SegmentStatus;
}

export type Part = Component | Addition;

export const archivePathname = suffixed(ARCHIVE_SUFFIX);
export const starArchivePathname = suffixed(ARCHIVE_SUFFIX, starPathname);

/** The whole table of contents is checked first, so nothing is done to or with a damaged archive. */
export function withArchive<T>(gates: Gates, path: string, use: (archive: OpenArchive) => Promise<T>): Promise<T> {
  return withFile(gates, path, async (file) => {
    const components = await readComponents(file, path).catch((error: unknown) => {
      if (!isStatus(error, "not_archive", "archive_fmt_err")) throw error;
      fail("archive_fmt_err", `Format error in ${path}`);
    });
    return use({ path, file, components });
  });
}

export function requireComponents({ path, components }: OpenArchive): void {
  if (components.length === 0) fail("zero_length_seg", `${path} is empty.`);
}

/** Replaces an archive, with the user's consent if it is protected. Gives false if that is withheld. */
export function rewriteArchive(context: Context, archive: OpenArchive, parts: readonly Part[]): Promise<boolean> {
  const { path } = archive;
  return withWriteAccess(context, path, `Do you want to update the protected segment ${path} ?`, () =>
    writeArchive(context.gates, path, parts, archive),
  );
}

/** The components among `parts` are those of `original`. If `path` is not the original's, it must be new. */
export async function writeArchive(
  gates: Gates,
  path: string,
  parts: readonly Part[],
  original?: OpenArchive,
): Promise<void> {
  checkComponentCount(parts.length, path);
  const replaced = original?.path === path ? original.file.status : undefined;
  const handle = await gates.openDraft(path, { only: replaced ? "existing" : "new" });
  let length = 0;
  const put = async (pieces: AsyncIterable<string>): Promise<void> => {
    for await (const piece of pieces) {
      await writeAt(gates, handle, length, piece);
      length += piece.length;
    }
  };
  try {
    for (const part of withRunsJoined(parts)) {
      if ("path" in part) await withFile(gates, part.path, (file) => put(newComponent(part, file, path)));
      else if (original) await put(original.file.pieces(part.from, part.to));
    }
    await gates.install(handle, undefined, basisOf(replaced)).catch((error: unknown) => {
      throw isStatus(error, "asynch_change") ? changedMeanwhile(path, path) : error;
    });
  } finally {
    await gates.close(handle);
  }
}

/** Components that stay side by side are copied as one run of characters. */
function withRunsJoined(parts: readonly Part[]): (Addition | { from: number; to: number })[] {
  const joined: ReturnType<typeof withRunsJoined> = [];
  for (const part of parts) {
    const last = joined.at(-1);
    const next =
      "path" in part ? part : { from: part.start - HEADER_LENGTH, to: part.start + paddedLength(part.bitCount) };
    if (last && "to" in last && "from" in next && last.to === next.from) last.to = next.to;
    else joined.push(next);
  }
  return joined;
}

function changedMeanwhile(path: string, archive: string): StatusError {
  return new StatusError("asynch_change", `\n${path} was changed meanwhile. Archive ${archive} not updated.`);
}

/** Whatever lies beyond the bit count in the last word is left out. */
async function* newComponent({ path, status }: Addition, file: OpenFile, archive: string): AsyncGenerator<string> {
  if (file.status.revision !== status.revision) throw changedMeanwhile(path, archive);
  const { bitCount, mode, contentsModifiedAt } = status;
  const times = { updated: headerTime(Date.now()), modified: headerTime(contentsModifiedAt) };
  yield formatHeader({ name: entryNameOf(path), mode: headerMode(mode), bitCount, ...times });
  const whole = Math.floor(bitCount / BITS_PER_CHARACTER);
  yield* file.pieces(0, whole);
  const unused = file.length * BITS_PER_CHARACTER - bitCount;
  const partial =
    unused > 0 ? String.fromCharCode(((await file.read(whole, 1)).charCodeAt(0) >> unused) << unused) : "";
  yield partial.padEnd(paddedLength(bitCount) - whole, "\0");
}
