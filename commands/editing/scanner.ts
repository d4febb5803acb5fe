// A position in some text, and the pieces of qedx's syntax that can be read from it.
import { concealerAt } from "../../machine/text/pattern.ts";
import { matchAt } from "../../store/vocabulary/text.ts";
import { RequestError } from "./editor-io.ts";
import { MAX_BUFFER_NAME_LENGTH, MAX_DELIMITED_LENGTH } from "./limits.ts";

const SPACES = / */y;
const NAME_IN_PARENTHESES = /\([^)\n]+\)/y;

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
