// The text being edited, as lines of Unicode, with undo. Every change goes through `replace`, so every change can be
// undone, and the text never outgrows what one segment can hold.
import { encodeText } from "../../../shell/terminal/characters.ts";
import { MAX_TYPED_LINE } from "../../../shell/terminal/line-buffer.ts";
import { fail } from "../../../store/vocabulary/status.ts";
import { CHARACTERS_PER_SEGMENT } from "../../../store/vocabulary/words.ts";

/** In Multics characters. */
export const MAX_DOCUMENT = CHARACTERS_PER_SEGMENT;
/** The limit on lines keeps typing quick, since adding a line moves all those after it. */
const MAX_LINES = 100_000;
const MAX_UNDO_STEPS = 1000;
/** In characters: enough to undo the deletion of everything, twice. */
const MAX_UNDO_SIZE = 2 * MAX_DOCUMENT;

export interface Position {
  readonly line: number;
  /** An index into the line, between whole clusters. */
  readonly offset: number;
}

interface Change {
  start: Position;
  removed: string;
  inserted: string;
}

const sizeOf = ({ removed, inserted }: Change): number => removed.length + inserted.length;

function endOf(start: Position, text: string): Position {
  const lines = text.split("\n");
  const last = lines.at(-1)!.length;
  return { line: start.line + lines.length - 1, offset: lines.length === 1 ? start.offset + last : last };
}

export class Document {
  /** Never empty. Text that ends with a newline has an empty last line. */
  private lines: string[] = [""];
  private size = 0;
  private done: Change[] = [];
  private undone: Change[] = [];
  private undoSize = 0;
  /** The last change that the saved text includes; `null` if no amount of undoing leads back to that text. */
  private savedAt: Change | undefined | null;
  /** Counts changes, so that others can tell whether anything has happened since they looked. */
  revision = 0;
  changedAt = 0;

  constructor(text: string) {
    this.apply({ line: 0, offset: 0 }, "", text);
  }

  get lineCount(): number {
    return this.lines.length;
  }

  get end(): Position {
    return { line: this.lines.length - 1, offset: this.lines.at(-1)!.length };
  }

  get text(): string {
    return this.lines.join("\n");
  }

  get modified(): boolean {
    return this.savedAt !== this.done.at(-1);
  }

  line(index: number): string {
    return this.lines[index] ?? "";
  }

  markSaved(): void {
    this.savedAt = this.done.at(-1);
  }

  slice(start: Position, end: Position): string {
    const text = this.lines.slice(start.line, end.line + 1).join("\n");
    return text.slice(start.offset, text.length - (this.line(end.line).length - end.offset));
  }

  /** Returns the end of the new text. Typing is gathered, so that it is undone a word at a time. */
  replace(start: Position, end: Position, inserted: string): Position {
    const removed = this.slice(start, end);
    if (removed === "" && inserted === "") return start;
    const after = this.apply(start, removed, inserted);
    const last = this.done.at(-1);
    const continuesWord =
      last?.removed === "" &&
      removed === "" &&
      last !== this.savedAt &&
      last.start.line === start.line &&
      after.line === start.line &&
      last.start.offset + last.inserted.length === start.offset &&
      !/\n|\s$/.test(last.inserted);
    if (continuesWord) last.inserted += inserted;
    else this.done.push({ start, removed, inserted });
    this.undoSize += removed.length + inserted.length;
    for (const change of this.undone.splice(0)) this.undoSize -= sizeOf(change);
    while (this.done.length > MAX_UNDO_STEPS || this.undoSize > MAX_UNDO_SIZE) this.forgetOldest();
    return after;
  }

  /** Returns where the change was, or undefined if there is none to undo. */
  undo(): Position | undefined {
    const change = this.done.pop();
    if (!change) return undefined;
    this.undone.push(change);
    return this.apply(change.start, change.inserted, change.removed);
  }

  redo(): Position | undefined {
    const change = this.undone.pop();
    if (!change) return undefined;
    this.done.push(change);
    return this.apply(change.start, change.removed, change.inserted);
  }

  private forgetOldest(): void {
    const oldest = this.done.shift()!;
    this.undoSize -= sizeOf(oldest);
    if (this.savedAt === undefined) this.savedAt = null;
    else if (this.savedAt === oldest) this.savedAt = undefined;
  }

  private apply(start: Position, removed: string, inserted: string): Position {
    const size = this.size - encodeText(removed).length + encodeText(inserted).length;
    if (size > MAX_DOCUMENT) fail("item_too_big", "The text would not fit in one segment.");
    const end = endOf(start, removed);
    const joined = this.line(start.line).slice(0, start.offset) + inserted + this.line(end.line).slice(end.offset);
    const lines = joined.split("\n", MAX_LINES + 2);
    if (this.lines.length - (end.line - start.line) + lines.length - 2 > MAX_LINES) {
      fail("item_too_big", `There may not be more than ${MAX_LINES} lines.`);
    }
    if (lines.some((line) => line.length > MAX_TYPED_LINE)) {
      fail("item_too_big", `A line may not be longer than ${MAX_TYPED_LINE} characters.`);
    }
    if (lines.length === 1 && end.line === start.line) this.lines[start.line] = lines[0]!;
    else this.lines = this.lines.slice(0, start.line).concat(lines, this.lines.slice(end.line + 1));
    this.size = size;
    this.revision++;
    this.changedAt = Date.now();
    return endOf(start, inserted);
  }
}

/** A letter whose lower case is longer is left alone, so that offsets stay the same. */
function folded(text: string): string {
  const lower = text.toLowerCase();
  if (lower.length === text.length) return lower;
  return text.replace(/[^]/gu, (letter) =>
    letter.toLowerCase().length === letter.length ? letter.toLowerCase() : letter,
  );
}

function offsetOfMatch(line: string, wanted: string, from: number): number {
  return (wanted === wanted.toLowerCase() ? folded(line) : line).indexOf(wanted, from);
}

const LINES_BETWEEN_PAUSES = 256;

/** Finds the first match after `from`, going on from the top. Case matters only if `wanted` has a capital. */
export async function findNext(
  document: Document,
  wanted: string,
  from: Position,
  pause: () => Promise<void> | undefined,
): Promise<Position | undefined> {
  for (let step = 0; step <= document.lineCount; step++) {
    const line = (from.line + step) % document.lineCount;
    const offset = offsetOfMatch(document.line(line), wanted, step === 0 ? from.offset + 1 : 0);
    if (offset >= 0) return { line, offset };
    if (step % LINES_BETWEEN_PAUSES === 0) await pause();
  }
  return undefined;
}
