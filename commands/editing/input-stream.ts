// Where requests and input text come from: typed lines, and the buffers that `\b` splices into them.
// `\b` and `\r` are obeyed here. `\c` and `\f` are left in the line, because their meaning depends on the request.
import { CONCEAL, concealerAt } from "../../machine/text/pattern.ts";
import { matchAt } from "../../store/vocabulary/text.ts";
import {
  type Buffers,
  checkBufferLength,
  checkRoom,
  MAX_BUFFER_NAME_LENGTH,
  MAX_DELIMITED_LENGTH,
  MAX_MACRO_DEPTH,
} from "./buffers.ts";
import { type EditorIo, EndOfInput, Interrupted, RequestError } from "./editor-io.ts";

const SPACES = / */y;
const NAME_IN_PARENTHESES = /\([^)\n]+\)/y;

/** A position in some text, and the pieces of qedx's syntax that can be read from it. */
export class Scanner {
  readonly text: string;
  at = 0;

  constructor(text: string) {
    this.text = text;
  }

  get remaining(): number {
    return this.text.length - this.at;
  }

  peek(): string {
    return this.text.charAt(this.at);
  }

  next(): string {
    return this.remaining > 0 ? this.text.charAt(this.at++) : "";
  }

  /** Takes what a sticky expression matches here, which may be nothing. */
  take(expression: RegExp): string {
    const [taken = ""] = matchAt(expression, this.text, this.at) ?? [];
    this.at += taken.length;
    return taken;
  }

  /** The rest of a line, without the blanks before it or its newline. */
  rest(): string {
    this.take(SPACES);
    const rest = this.text.slice(this.at, -1);
    this.at = this.text.length;
    return rest;
  }

  /** The text up to a delimiter that is not concealed. The delimiter is passed. */
  delimited(delimiter: string, syntaxError: string): string {
    const { text, at: start } = this;
    for (let at = start; at < text.length; at += concealerAt(text, at) + 1) {
      if (at - start > MAX_DELIMITED_LENGTH)
        throw new RequestError(`qedx: A pattern or a replacement has at most ${MAX_DELIMITED_LENGTH} characters.`);
      if (text[at] !== delimiter) continue;
      this.at = at + 1;
      return text.slice(start, at);
    }
    throw new RequestError(syntaxError);
  }

  /** One character, or a longer name in parentheses. */
  bufferName(): string {
    this.take(SPACES);
    const name = this.peek() === "(" ? this.take(NAME_IN_PARENTHESES).slice(1, -1) : this.next();
    if (name === "" || name === "\n") throw new RequestError("Syntax error in buffer name.");
    if (name.length > MAX_BUFFER_NAME_LENGTH)
      throw new RequestError(`qedx: A buffer's name has at most ${MAX_BUFFER_NAME_LENGTH} characters.`);
    return name;
  }
}

/** The one-character spellings of `\b` and `\r`. */
const CALL = "\x18";
const READ = "\x1e";
const ORDINARY = /[^\n\\\x18\x19\x1e]*/y;
const ESCAPES = new Map([
  ["b", CALL],
  ["c", CONCEAL],
  ["r", READ],
]);
/** What `\c` keeps from being obeyed here, and must go on concealing from the request. */
const CONCEALED_LATER = /\\(?=[bcfr])|\x19/iy;
const CONCEALED_NOW = /[\n\x18\x1e]/y;
const ESCAPE_LETTER = /[bcr]/iy;

export class InputStream {
  private readonly io: EditorIo;
  private readonly buffers: Buffers;
  private typed = new Scanner("");
  /** The innermost is last. Each reads its buffer as it was when called. */
  private macros: { name: string; source: Scanner }[] = [];

  constructor(io: EditorIo, buffers: Buffers) {
    this.io = io;
    this.buffers = buffers;
  }

  get textHeld(): number {
    return this.macros.reduce((sum, { source }) => sum + source.text.length, 0);
  }

  /** Acts as if `line` had been typed. */
  prime(line: string): void {
    this.typed = new Scanner(`${line}\n`);
  }

  /** The next line, with its newline. A concealed newline is part of the line and does not end it. */
  async readLine(): Promise<Scanner> {
    for (let line = ""; ;) {
      await this.io.checkpoint();
      const source = await this.source();
      line += source.take(ORDINARY);
      checkBufferLength(line.length);
      const { at } = source;
      const character = source.next();
      const escape = character === "\\" ? ESCAPES.get(source.take(ESCAPE_LETTER).toLowerCase()) : character;
      if (escape === "\n") return new Scanner(`${line}\n`);
      if (escape === READ) return new Scanner(line + (await this.readTyped()));
      if (escape === CONCEAL) {
        const concealer = source.text.slice(at, source.at);
        line += source.take(CONCEALED_NOW) || concealer + source.take(CONCEALED_LATER);
      } else if (escape === CALL) this.call(source.bufferName());
      else line += character;
    }
  }

  /** Leaves the innermost macro. Gives false if there is none. */
  leaveMacro(): boolean {
    return this.macros.pop() !== undefined;
  }

  /** Drops the macros and the rest of the typed line. */
  abandon(): void {
    this.macros = [];
    this.typed = new Scanner("");
  }

  /** After an error: drops all pending input, and says how far any macro had got. */
  async abandonAndExplain(currentBuffer: string): Promise<void> {
    const level = this.macros.length;
    const innermost = this.macros.at(-1);
    this.abandon();
    this.io.discardTypeAhead();
    if (!innermost) return;
    const { name, source } = innermost;
    const unexecuted = source.remaining > 0 ? `Unexecuted lines in buffer:\n${source.text.slice(source.at)}` : "";
    await this.io.write(
      `Error in buffer (${name}) at level ${level}.\n${unexecuted}\nCurrent buffer is (${currentBuffer}) at level 0.\n\n`,
    );
  }

  private call(name: string): void {
    const buffer = this.buffers.existing(name);
    if (this.macros.length >= MAX_MACRO_DEPTH)
      throw new RequestError(`qedx: Buffers can be called only ${MAX_MACRO_DEPTH} deep.`);
    checkRoom(this.io, buffer.text.length);
    this.macros.push({ name, source: new Scanner(buffer.text) });
    // Scratch text that has been used is not worth a question at quitting.
    if (buffer.defaultPath === undefined) buffer.modified = false;
  }

  /** A macro is left only when more is wanted, so that a failure in its last line still returns from it. */
  private async source(): Promise<Scanner> {
    while (this.macros.at(-1)?.source.remaining === 0) this.macros.pop();
    const macro = this.macros.at(-1);
    if (macro) return macro.source;
    if (this.typed.remaining === 0) this.typed = new Scanner(await this.readTyped());
    return this.typed;
  }

  private async readTyped(): Promise<string> {
    for (;;) {
      try {
        const line = await this.io.readLine();
        if (line === undefined) throw new EndOfInput();
        return `${line}\n`;
      } catch (error) {
        // There is nothing to abandon while the editor only waits, so it stays in the mode that it was in.
        if (!(error instanceof Interrupted) || this.macros.length > 0) throw error;
      }
    }
  }
}
