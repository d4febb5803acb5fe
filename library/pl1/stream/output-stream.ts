// A PL/I stream being written: its columns, lines and pages. Text gathers here until it is taken.
import { TAB_WIDTH, TextBuilder } from "../../../store/vocabulary/text.ts";
import { columnAfter } from "../../formatting/output-line.ts";
import { StreamFault } from "./format-list.ts";

/** One format item gives at most this many blanks or empty lines, so that what waits to be taken stays small. */
const MAX_SPACING = 65_536;

export interface Layout {
  print: boolean;
  lineSize: number;
  pageSize: number;
  /** Called when a new line would pass the page size; again only after a new page has been started. */
  onEndPage(): Promise<void>;
  checkpoint(): Promise<void> | undefined;
}

export class OutputStream {
  readonly layout: Layout;
  line = 1;
  page = 1;
  private column = 1;
  private waiting = new TextBuilder();

  constructor(layout: Layout) {
    this.layout = layout;
  }

  private get midLine(): boolean {
    return this.column > 1;
  }

  take(): string {
    const { text } = this.waiting;
    this.waiting = new TextBuilder();
    return text;
  }

  /** Text that does not fit goes on on the next line. */
  async write(text: string): Promise<void> {
    for (let start = 0; start < text.length;) {
      if (this.column > this.layout.lineSize) await this.skip(1);
      await this.layout.checkpoint();
      const piece = text.slice(start, start + Math.max(this.layout.lineSize - this.column + 1, 1));
      this.waiting.add(piece);
      this.column = columnAfter(piece, this.column);
      start += piece.length;
    }
  }

  /** A list-directed item starts at a tab stop of a print file, is kept whole if it can be, and has a blank after it. */
  async writeListed(text: string, ending = " "): Promise<void> {
    const gap = this.layout.print ? (TAB_WIDTH - ((this.column - 1) % TAB_WIDTH)) % TAB_WIDTH : 0;
    if (this.midLine && this.column + gap + text.length - 1 > this.layout.lineSize) await this.skip(1);
    else await this.space(gap);
    await this.write(text);
    if (ending !== " " || this.column <= this.layout.lineSize) await this.write(ending);
  }

  space(count: number): Promise<void> {
    return this.write(" ".repeat(spacing(count)));
  }

  /** `skip (0)` returns to the start of the line, to print over it. */
  async skip(count: number): Promise<void> {
    if (count <= 0 && this.midLine) this.waiting.add("\r");
    this.column = 1;
    for (let left = spacing(count); left > 0; left--) {
      this.waiting.add("\n");
      if (++this.line === this.layout.pageSize + 1) return this.layout.onEndPage();
    }
  }

  async toColumn(wanted: number): Promise<void> {
    const column = wanted < 1 || wanted > this.layout.lineSize ? 1 : wanted;
    if (column < this.column) await this.skip(1);
    await this.space(column - this.column);
  }

  async toLine(line: number): Promise<void> {
    this.requirePrint("line");
    if (line > this.line || (line === this.line && !this.midLine)) {
      if (line > this.line) await this.skip(line - this.line);
    } else if (this.line <= this.layout.pageSize && Number.isFinite(this.layout.pageSize)) {
      await this.skip(this.layout.pageSize + 1 - this.line);
    } else this.newPage();
  }

  finishLine(): void {
    if (this.midLine) this.waiting.add("\n");
    this.column = 1;
  }

  newPage(): void {
    this.requirePrint("page");
    this.finishLine();
    this.waiting.add("\f");
    this.line = 1;
    this.page++;
  }

  private requirePrint(option: string): void {
    if (!this.layout.print) throw new StreamFault(`The ${option} option needs a print file.`);
  }
}

function spacing(count: number): number {
  if (count > MAX_SPACING) throw new StreamFault(`More than ${MAX_SPACING} blanks or lines were asked for at once.`);
  return Math.max(count, 0);
}
