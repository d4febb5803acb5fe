// Tables of names, each with a list of strings: what value segments and abbreviation profiles hold.
// A stored table is text. Its first line gives its kind and the version of this format, and each other line is a JSON
// array of a name and its strings. Several processes may change one at the same time, and none of the changes is lost.
import { ringLocal } from "../../process/execution/process-local.ts";
import { retryingIfChanged, withFile, writeText } from "../../process/io/files.ts";
import type { ProcessView } from "../../process/view.ts";
import type { Revision } from "../../store/vocabulary/revisions.ts";
import { decodeSourceText } from "../../store/vocabulary/source-text.ts";
import { StatusError } from "../../store/vocabulary/status.ts";
import { CHARACTERS_PER_SEGMENT } from "../../store/vocabulary/words.ts";

const FORMAT_VERSION = 1;
/** A table fits in one segment, and is copied for each change. */
const MAX_TABLE_CHARACTERS = CHARACTERS_PER_SEGMENT;
const MAX_TABLE_NAMES = 5000;

export type Entries = ReadonlyMap<string, readonly string[]>;
/** A change may be made again, if another process changed the table meanwhile. If it throws, nothing changes. */
export type Change<T> = (entries: Map<string, readonly string[]>) => T;

export interface Table {
  read(): Promise<Entries>;
  update<T>(change: Change<T>): Promise<T>;
}

function checkSize(names: number, characters: number, detail: string): void {
  if (names <= MAX_TABLE_NAMES && characters <= MAX_TABLE_CHARACTERS) return;
  throw new StatusError(
    "noalloc",
    `${detail}\nThe limits are ${MAX_TABLE_NAMES} names and ${MAX_TABLE_CHARACTERS} characters.`,
  );
}

/** About what a table takes of the heap. */
const bytesOf = (entries: Entries, characters: number): number => 150 * entries.size + 2 * characters;

/** A table that ends with its process. */
export class TemporaryTable implements Table {
  private entries: Entries = new Map();
  private readonly process: ProcessView;

  constructor(process: ProcessView) {
    this.process = process;
  }

  read(): Promise<Entries> {
    return Promise.resolve(this.entries);
  }

  async update<T>(change: Change<T>): Promise<T> {
    const entries = new Map(await this.read());
    const result = change(entries);
    let characters = 0;
    for (const [name, strings] of entries)
      characters = strings.reduce((sum, { length }) => sum + length + 3, characters + name.length);
    checkSize(entries.size, characters, "Per-process values.");
    this.entries = entries;
    this.process.holdings.keep(this, bytesOf(entries, characters));
    return result;
  }
}

type TableKind = "value segment" | "profile";

interface Snapshot {
  readonly revision: Revision;
  readonly entries: Entries;
}

/** The table of each kind that was read last. Access is still checked at every use. */
const lastRead = ringLocal(() => new Map<TableKind, Snapshot>());

/** An empty segment is an empty table. */
export class StoredTable implements Table {
  readonly path: string;
  private readonly process: ProcessView;
  private readonly kind: TableKind;

  constructor(process: ProcessView, kind: TableKind, path: string) {
    this.process = process;
    this.kind = kind;
    this.path = path;
  }

  async read(): Promise<Entries> {
    return (await this.snapshot()).entries;
  }

  update<T>(change: Change<T>): Promise<T> {
    return retryingIfChanged(async () => {
      const before = await this.snapshot();
      const entries = new Map(before.entries);
      const result = change(entries);
      await writeText(this.process.gates, this.path, await this.print(entries), { basis: before.revision });
      return result;
    });
  }

  private snapshot(): Promise<Snapshot> {
    return withFile(this.process.gates, this.path, async (file) => {
      const { revision } = file.status;
      const known = lastRead(this.process).get(this.kind);
      if (known?.revision === revision) return known;
      checkSize(0, file.length, this.path);
      const snapshot = { revision, entries: await this.parse(await file.read(0, file.length)) };
      if (known) this.process.holdings.keep(known, 0);
      this.process.holdings.keep(snapshot, bytesOf(snapshot.entries, file.length));
      lastRead(this.process).set(this.kind, snapshot);
      return snapshot;
    });
  }

  private async print(entries: Entries): Promise<string> {
    let text = `trewa ${this.kind} ${FORMAT_VERSION}\n`;
    for (const [name, strings] of entries) {
      await this.process.checkpoint();
      text += `${JSON.stringify([name, ...strings])}\n`;
      checkSize(entries.size, text.length, this.path);
    }
    return text;
  }

  private async parse(saved: string): Promise<Entries> {
    const entries = new Map<string, readonly string[]>();
    if (saved === "") return entries;
    const [header = "", ...lines] = decodeSourceText(saved).split("\n");
    const [, kind, version] = /^trewa ([a-z ]{1,32}) (\d+)$/.exec(header) ?? [];
    if (kind !== this.kind) throw new StatusError("not_seg_type", `${this.path} is not a ${this.kind}.`);
    if (Number(version) !== FORMAT_VERSION)
      throw new StatusError("unimplemented_version", `${this.path} has version ${version}.`);
    for (const [index, line] of lines.entries()) {
      await this.process.checkpoint();
      if (line === "") continue;
      const [name, ...strings] = stringsIn(line);
      if (name === undefined || strings.length === 0)
        throw new StatusError("bad_segment", `Line ${index + 2} of ${this.path}`);
      checkSize(entries.set(name, strings).size, 0, this.path);
    }
    return entries;
  }
}

/** None, unless the line is an array of Multics text. */
function stringsIn(line: string): string[] {
  try {
    const parsed: unknown = JSON.parse(line);
    const isText = (item: unknown): item is string => typeof item === "string" && !/[^\0-\u01ff]/.test(item);
    return Array.isArray(parsed) && parsed.every(isText) ? parsed : [];
  } catch {
    return [];
  }
}
