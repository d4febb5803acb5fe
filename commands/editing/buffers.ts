// qedx's buffers, and its limits. A buffer is one string, so a pattern may span lines and a last line may lack its
// newline. Buffers are in the server's own memory, which is why each thing has a bound.
import { lineAt, type Span } from "../../machine/text/lines.ts";
import { MAX_TEXT_IN_MEMORY } from "../../process/io/files.ts";
import { detached } from "../../store/vocabulary/text.ts";
import { type EditorIo, RequestError } from "./editor-io.ts";

/** An edit copies its buffer, and this many characters take about one time slice to copy. */
export const MAX_BUFFER_LENGTH = 4 * 2 ** 20;
/** For the buffers and running macros of all the invocations in a process together. */
export const MAX_TEXT_IN_EDITORS = MAX_TEXT_IN_MEMORY;
/** What one invocation remembers of the files that it has used. A file that one buffer uses takes up to three. */
export const MAX_FILE_RECORDS = 3000;
export const MAX_BUFFERS = 256;
export const MAX_BUFFER_NAME_LENGTH = 16;
/** As on Multics. A macro loops by calling itself, so this also ends a runaway loop. */
export const MAX_MACRO_DEPTH = 500;
/** The longest pattern or replacement. It is scanned without a pause. */
export const MAX_DELIMITED_LENGTH = 65_536;

export function checkBufferLength(length: number): void {
  if (length > MAX_BUFFER_LENGTH)
    throw new RequestError(`qedx: Buffer full. A buffer holds at most ${MAX_BUFFER_LENGTH} characters.`);
}

export function checkRoom(io: EditorIo, growth: number): void {
  if (growth > 0 && io.textHeld() + growth > MAX_TEXT_IN_EDITORS)
    throw new RequestError(`qedx: Buffers and running macros hold at most ${MAX_TEXT_IN_EDITORS} characters in all.`);
  io.took?.(growth);
}

export class TextBuffer {
  readonly name: string;
  text = "";
  /** The current line. It is empty before the first line and after the last. */
  line: Span = { start: 0, end: 0 };
  modified = false;
  /** The file that `r` and `w` use when they are given no pathname. */
  defaultPath: string | undefined;
  /** What has been typed in input mode, and is not yet part of `text`. */
  typing: { position: number; text: string } | undefined;
  changes = 0;
  changedAt = 0;
  private mixed = false;

  constructor(name: string) {
    this.name = name;
  }

  get whole(): Span {
    return { start: 0, end: this.text.length };
  }

  /** Whether the text may no longer be that of the default pathname, so that using it needs the user's consent. */
  get untrusted(): boolean {
    return this.mixed && this.defaultPath !== undefined;
  }

  set untrusted(untrusted: boolean) {
    this.mixed = untrusted;
  }

  slice({ start, end }: Span): string {
    return this.text.slice(start, end);
  }

  /** Changes nothing if a limit would be passed. The caller then says which line is current. */
  replace(io: EditorIo, { start, end }: Span, text: string): void {
    const growth = text.length - (end - start);
    checkBufferLength(this.text.length + growth);
    checkRoom(io, growth);
    this.text = detached(this.text.slice(0, start) + text + this.text.slice(end));
    this.modified = true;
    this.noteChange();
  }

  noteChange(): void {
    this.changes++;
    this.changedAt = Date.now();
  }

  /** The text as it would be if input mode ended now. */
  get textWithTyping(): string {
    const { text, typing } = this;
    return typing ? text.slice(0, typing.position) + typing.text + text.slice(typing.position) : text;
  }

  /** Makes current the line that holds the character before `position`. */
  moveToLineBefore(position: number): void {
    this.line = position === 0 ? { start: 0, end: 0 } : lineAt(this.text, position - 1);
  }

  moveToLineAt(position: number): void {
    this.line = position < this.text.length ? lineAt(this.text, position) : { start: position, end: position };
  }

  /** The buffer now holds exactly what is in `path`. */
  agreesWith(path: string | undefined): void {
    this.defaultPath = path;
    this.modified = this.untrusted = false;
  }
}

export class Buffers {
  private readonly byName = new Map<string, TextBuffer>();

  all(): TextBuffer[] {
    return [...this.byName.values()];
  }

  existing(name: string): TextBuffer {
    const buffer = this.byName.get(name);
    if (!buffer) throw new RequestError(`Buffer (${name}) not found.`);
    return buffer;
  }

  findOrMake(name: string): TextBuffer {
    if (!this.byName.has(name)) {
      if (this.byName.size >= MAX_BUFFERS) throw new RequestError(`qedx: There can be only ${MAX_BUFFERS} buffers.`);
      this.byName.set(name, new TextBuffer(name));
    }
    return this.existing(name);
  }
}
