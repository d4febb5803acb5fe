// Whole files and whole directories, by way of the gates, which each do only a short step.
// A multisegment file is one file here. Errors name the pathname.
import type { DraftOptions } from "../../store/operations/draft.ts";
import type { EntryStatus, SegmentStatus } from "../../store/vocabulary/entry-status.ts";
import { type Basis, basisOf, NO_ENTRY, type Revision } from "../../store/vocabulary/revisions.ts";
import { fail, isStatus, unlessStatus } from "../../store/vocabulary/status.ts";
import { CHARACTERS_PER_PAGE, charactersIn } from "../../store/vocabulary/words.ts";
import type { Gates } from "../gates/gates.ts";

export type { DraftOptions };

/** The most that a command holds of one file in the server's own memory. */
export const MAX_TEXT_IN_MEMORY = 16 * 2 ** 20;

export interface OpenFile {
  /** As it was at opening. */
  readonly status: SegmentStatus;
  /** The characters that the bit count covers. */
  readonly length: number;
  /** Exactly `count` characters. Beyond the data lie zeros. */
  read(position: number, count: number): Promise<string>;
  /** The characters from `start` up to `end`, in pieces of a few pages. */
  pieces(start?: number, end?: number): AsyncGenerator<string>;
}

export async function withFile<T>(gates: Gates, path: string, use: (file: OpenFile) => Promise<T>): Promise<T> {
  const { handle, status } = await gates.openForReading(path);
  const length = charactersIn(status.bitCount);
  async function* pieces(start = 0, end = length): AsyncGenerator<string> {
    for (let position = start; position < end;) {
      const piece = await gates.read(handle, position, end - position);
      position += piece.length;
      yield piece;
    }
  }
  async function read(position: number, count: number): Promise<string> {
    let text = "";
    while (text.length < count) text += await gates.read(handle, position + text.length, count - text.length, true);
    return text;
  }
  try {
    return await use({ status, length, read, pieces });
  } finally {
    await gates.close(handle);
  }
}

export function readText(gates: Gates, path: string, limit = MAX_TEXT_IN_MEMORY): Promise<string> {
  return withFile(gates, path, (file) => readWhole(file, path, limit));
}

/** `path` is for the error, if the file is longer than `limit`. */
export function readWhole(file: OpenFile, path: string, limit: number): Promise<string> {
  if (file.length > limit) fail("item_too_big", `${path} is longer than the limit of ${limit} characters.`);
  return file.read(0, file.length);
}

/** Writes all of `text` into a draft. */
export async function writeAt(gates: Gates, handle: number, position: number, text: string): Promise<void> {
  for (let done = 0; done < text.length;) done += await gates.write(handle, position + done, text.slice(done));
}

export interface WriteOptions extends DraftOptions {
  basis: Basis;
  /** By default, nine times the characters written. */
  bitCount?: number;
}

/** The basis for changing whatever `path` leads to now. Take it before reading anything that the change depends on. */
export async function presentBasis(gates: Gates, path: string): Promise<Basis> {
  return basisOf(await unlessStatus(gates.status(path, true)));
}

/** Makes or replaces a file, all or nothing, and gives its new revision. */
export async function writeText(
  gates: Gates,
  path: string,
  text: string | Iterable<string> | AsyncIterable<string>,
  options: WriteOptions,
): Promise<Revision> {
  const { basis, bitCount, ...draft } = { ...options };
  const handle = await gates.openDraft(path, basis === NO_ENTRY ? { ...draft, only: "new" } : draft);
  try {
    let position = 0;
    for await (const piece of typeof text === "string" ? [text] : text) {
      await writeAt(gates, handle, position, piece);
      position += piece.length;
    }
    return await gates.install(handle, bitCount, basis);
  } finally {
    await gates.close(handle);
  }
}

/** Each attempt that is refused has lost to a change that succeeded, so only a file that never rests uses them all. */
const MAX_ATTEMPTS = 1000;

/** Runs `work`, which reads and then changes, again from its start whenever someone else has come between. */
export async function retryingIfChanged<T>(work: () => Promise<T>, mayRepeat = (): boolean => true): Promise<T> {
  for (let attempt = 1; ; attempt++) {
    try {
      return await work();
    } catch (error) {
      if (!isStatus(error, "asynch_change") || attempt === MAX_ATTEMPTS || !mayRepeat()) throw error;
    }
  }
}

/** A step of this size takes a small part of a slice. */
const APPEND_STEP = 4 * CHARACTERS_PER_PAGE;

/** Needs only append permission. Others' text can come between two lines, but within none that fits in a segment. */
export async function appendText(gates: Gates, path: string, text: string): Promise<void> {
  let done = 0;
  do {
    const end = text.indexOf("\n", done + APPEND_STEP) + 1 || text.length;
    // A long line has a step to itself, so that it is not cut for the sake of those before it.
    const start = end - done > 2 * APPEND_STEP ? text.lastIndexOf("\n", done + APPEND_STEP) + 1 : 0;
    done += await gates.append(path, text.slice(done, start > done ? start : end));
  } while (done < text.length);
}

/** The entries that have a name matching `starName`, oldest first. */
export async function listEntries(gates: Gates, directory: string, starName = "**"): Promise<EntryStatus[]> {
  const entries: EntryStatus[] = [];
  for (let after: number | undefined = 0; after !== undefined;) {
    const step = await gates.list(directory, starName, after);
    entries.push(...step.entries);
    after = step.next;
  }
  return entries;
}
