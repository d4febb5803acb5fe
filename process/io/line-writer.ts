// Output to the end of a file that others may be adding to. A program writes in pieces of any size, so the start of a
// line is held back until its newline comes, and then the line is appended in one step.
import { MAX_APPEND } from "../../store/operations/lengths.ts";
import { entryNameOf } from "../../store/vocabulary/pathnames.ts";
import { detached } from "../../store/vocabulary/text.ts";
import { CHARACTERS_PER_PAGE } from "../../store/vocabulary/words.ts";
import type { Gates } from "../gates/gates.ts";
import { appendText } from "./files.ts";

/** The writers of one process that are holding back part of a line. The process itself must never miss that part. */
export class UnfinishedLines {
  private readonly writers = new Set<LineWriter>();

  get isEmpty(): boolean {
    return this.writers.size === 0;
  }

  /** Together they may hold as much as the longest line that lands whole. */
  get isFull(): boolean {
    let characters = 0;
    for (const writer of this.writers) characters += writer.heldLength;
    return characters >= MAX_APPEND;
  }

  note(writer: LineWriter): void {
    if (writer.heldLength > 0) this.writers.add(writer);
    else this.writers.delete(writer);
  }

  /** With `path`, only the files that it may name, however its directory is spelled. One failure stops no other file. */
  async flush(path?: string): Promise<void> {
    const failures: unknown[] = [];
    for (const writer of this.writers) {
      if (path !== undefined && entryNameOf(path) !== entryNameOf(writer.path)) continue;
      await writer.flush().catch((error: unknown) => failures.push(error));
    }
    if (failures.length > 0) throw failures[0];
  }
}

export class LineWriter {
  readonly path: string;
  private readonly unfinished: UnfinishedLines;
  private held = "";
  /** How the held text is to be appended: with no more access than its writer had, and even during a hang-up. */
  private gatesForHeld: Gates | undefined;

  constructor(path: string, unfinished = new UnfinishedLines()) {
    this.path = path;
    this.unfinished = unfinished;
  }

  get heldLength(): number {
    return this.held.length;
  }

  /** `gatesForRest` must have the access that `gates` has now. */
  async write(text: string, gates: Gates, gatesForRest = gates): Promise<void> {
    if (gatesForRest !== this.gatesForHeld) await this.flush();
    const end = text.lastIndexOf("\n") + 1;
    if (end > 0) await appendText(gates, this.path, this.take() + text.slice(0, end));
    if (end === text.length) return;
    const pages = Math.floor(this.held.length / CHARACTERS_PER_PAGE);
    this.held += detached(text.slice(end));
    // A string that grows a character at a time is a chain of pieces, many times its length, until it is copied.
    if (this.held.length >= (pages + 1) * CHARACTERS_PER_PAGE) this.held = detached(this.held);
    this.gatesForHeld = gatesForRest;
    this.unfinished.note(this);
    if (this.unfinished.isFull) await this.unfinished.flush();
  }

  async flush(): Promise<void> {
    const { gatesForHeld } = this;
    if (gatesForHeld && this.held !== "") await appendText(gatesForHeld, this.path, this.take());
  }

  private take(): string {
    const { held } = this;
    this.held = "";
    this.unfinished.note(this);
    return held;
  }
}
