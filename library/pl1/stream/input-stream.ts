// A PL/I stream being read. A line is fetched only when a character of it is needed, so a terminal is never read ahead.
import { StreamFault } from "./format-list.ts";

/** An item of list-directed or data-directed input is limited, so that an unclosed quote cannot take in a whole file. */
export const MAX_ITEM_LENGTH = 65_536;
const BLANKS = " \t\r\f\n";

export class InputStream {
  private readonly nextLine: () => Promise<string | undefined>;
  /** The line being read, with its newline. */
  private line = "";
  private position = 0;
  /** An item has been read, and the comma that may end it has not. */
  private commaDue = false;

  constructor(nextLine: () => Promise<string | undefined>) {
    this.nextLine = nextLine;
  }

  /** So many characters, passing over the ends of lines. */
  async read(count: number): Promise<string> {
    let text = "";
    while (text.length < count) {
      if ((await this.peek()) === "\n") {
        // The string of a get statement is one line, which may hold any number of these.
        while (this.line[this.position] === "\n") this.position++;
      } else {
        const piece = this.restOfLine().slice(0, count - text.length);
        this.position += piece.length;
        text += piece;
      }
    }
    this.commaDue = false;
    return text;
  }

  async space(count: number): Promise<void> {
    for (let left = count; left > 0; left -= MAX_ITEM_LENGTH) await this.read(Math.min(left, MAX_ITEM_LENGTH));
  }

  /** What remains of the line, for an `a` format item without a width. */
  async readLine(): Promise<string> {
    await this.peek();
    const text = this.restOfLine();
    this.position = this.line.length;
    return text;
  }

  async skip(count: number): Promise<void> {
    for (let left = count; left > 0; left--) await this.readLine();
    this.commaDue = false;
  }

  async toColumn(column: number): Promise<void> {
    await this.peek();
    if (column - 1 < this.position) await this.skip(1);
    await this.peek();
    this.position += Math.min(Math.max(column - 1 - this.position, 0), this.restOfLine().length);
  }

  /** The next item of list-directed input, with its quotes. Nothing between two commas gives undefined. */
  async readListed(): Promise<string | undefined> {
    for (;;) {
      await this.passOver(BLANKS);
      if ((await this.peek()) !== ",") break;
      this.position++;
      if (!this.commaDue) return undefined;
      this.commaDue = false;
    }
    this.commaDue = true;
    return this.readUntil(`${BLANKS},`);
  }

  /** The next `name=value` of data-directed input, or undefined at the semicolon that ends them. */
  async readAssignment(): Promise<{ name: string; item: string } | undefined> {
    await this.passOver(`${BLANKS},`);
    const name = await this.readUntil("=;");
    if (name === "" && (await this.peek()) === ";") {
      this.position++;
      return undefined;
    }
    if ((await this.peek()) === "=") this.position++;
    await this.passOver(BLANKS);
    return { name: name.replace(/\s/g, ""), item: await this.readUntil(`${BLANKS},;`) };
  }

  private restOfLine(): string {
    return this.line.slice(this.position, this.line.endsWith("\n") ? -1 : undefined);
  }

  private async hasMore(): Promise<boolean> {
    while (this.position >= this.line.length) {
      const line = await this.nextLine();
      if (line === undefined) return false;
      [this.line, this.position] = [line, 0];
    }
    return true;
  }

  private async peek(): Promise<string> {
    if (!(await this.hasMore())) throw new StreamFault("The end of the input has been reached.", "endfile");
    return this.line.charAt(this.position);
  }

  private async passOver(characters: string): Promise<void> {
    while (characters.includes(await this.peek())) {
      do this.position++;
      while (this.position < this.line.length && characters.includes(this.line.charAt(this.position)));
    }
  }

  /** Inside quotes nothing stops it, and the end of a line is not part of the text. */
  private async readUntil(stops: string): Promise<string> {
    let text = "";
    for (let quoted = false; await this.hasMore(); this.position++) {
      const character = this.line.charAt(this.position);
      if (!quoted && stops.includes(character)) break;
      if (character === '"') quoted = !quoted;
      if (character !== "\n") text += character;
      if (text.length > MAX_ITEM_LENGTH) throw new StreamFault(`An input item is longer than ${MAX_ITEM_LENGTH}.`);
    }
    return text;
  }
}
