// The state of one invocation of qedx, which every request works on.
import type { Span } from "../../machine/text/lines.ts";
import { Pattern } from "../../machine/text/pattern.ts";
import { isStatus } from "../../store/vocabulary/status.ts";
import { Buffers, type TextBuffer } from "./buffers.ts";
import { type EditorIo, RequestError } from "./editor-io.ts";
import { InputStream, Scanner } from "./input-stream.ts";

/** The lines that were addressed before a request, or undefined if it was given no address. */
export type Addresses = { readonly first: Span; readonly last: Span } | undefined;

export type EditorRequest = (workspace: Workspace, addresses: Addresses) => Promise<void> | void;

export class Workspace {
  readonly io: EditorIo;
  readonly buffers = new Buffers();
  readonly input: InputStream;
  buffer: TextBuffer = this.buffers.findOrMake("0");
  /** The line of requests that is being obeyed. */
  line = new Scanner("");
  /** Whether `r` and `w` may be given a pathname. */
  pathnamesAllowed = true;
  hasQuit = false;
  private lastPattern: Pattern | undefined;

  constructor(io: EditorIo) {
    this.io = io;
    this.input = new InputStream(io, this.buffers);
  }

  get textHeld(): number {
    return this.buffers.all().reduce((sum, { text }) => sum + text.length, this.input.textHeld);
  }

  /** The empty pattern is the last one used. */
  pattern(source: string): Pattern {
    try {
      if (source !== "") this.lastPattern = new Pattern(source);
    } catch (error) {
      this.lastPattern = undefined;
      throw isStatus(error) ? new RequestError(error.message) : error;
    }
    if (!this.lastPattern) throw new RequestError("// undefined in regular expression.");
    return this.lastPattern;
  }

  /** The text of the current buffer that a request is to work on. It is never empty. */
  range(addresses: Addresses, byDefault: Span = this.buffer.line): Span {
    const { length } = this.buffer.text;
    const { start, end } = addresses ? { start: addresses.first.start, end: addresses.last.end } : byDefault;
    if (length === 0) throw new RequestError("Buffer empty.");
    if (start >= length || end === 0) throw new RequestError("Address out of buffer.");
    if (start >= end) throw new RequestError("Address wrap-around.");
    return { start, end };
  }

  /** Says what went wrong and drops pending input, if `error` is the user's mistake. Otherwise throws it on. */
  async recover(error: unknown): Promise<void> {
    if (isStatus(error)) await this.io.complain(error);
    else if (!(error instanceof RequestError)) throw error;
    else if (error.message !== "") await this.io.write(`${error.message}\n`);
    await this.input.abandonAndExplain(this.buffer.name);
  }
}
