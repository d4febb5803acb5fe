// The text that the ioa_ formatter has made so far, and the column that it has reached.
import { fail } from "../../store/vocabulary/status.ts";
import { TAB_WIDTH, TextBuilder } from "../../store/vocabulary/text.ts";
import { CHARACTERS_PER_SEGMENT } from "../../store/vocabulary/words.ts";

/** As many characters as a segment holds: no PL/I string can take more. */
const MAX_FORMATTED_LENGTH = CHARACTERS_PER_SEGMENT;

/** The column, counted from 1, after `text` is printed from `column`. */
export function columnAfter(text: string, column: number): number {
  for (let index = 0; index < text.length; index++) {
    const code = text.charCodeAt(index);
    if (code >= 0o12 && code <= 0o15) column = 1;
    else if (code === 0o11) column += TAB_WIDTH - ((column - 1) % TAB_WIDTH);
    else if (code === 0o10) column = Math.max(column - 1, 1);
    // The later bytes of a UTF-8 character take no column of their own.
    else if (code < 0x80 || code >= 0xc0) column++;
  }
  return column;
}

export class OutputLine {
  column = 1;
  /** Columns by which the last `^t` overshot. As many of the blanks that come next are dropped. */
  private overshoot = 0;
  private readonly made = new TextBuilder();

  get text(): string {
    return this.made.text;
  }

  write(text: string): void {
    if (text === "") return;
    let start = 0;
    while (start < this.overshoot && text[start] === " ") start++;
    this.overshoot = start === text.length ? this.overshoot - start : 0;
    this.reserve(text.length - start);
    this.made.add(text.slice(start));
    this.column = columnAfter(text.slice(start), this.column);
  }

  repeat(character: string, count: number): void {
    this.reserve(count);
    this.write(character.repeat(Math.max(count, 0)));
  }

  leftJustify(text: string, width = 0): void {
    this.write(text);
    this.repeat(" ", width - text.length);
  }

  rightJustify(text: string, width = 0): void {
    this.repeat(" ", width - text.length);
    this.write(text);
  }

  tabTo(column: number, leastBlanks: number): void {
    this.overshoot = 0;
    this.repeat(" ", Math.max(column - this.column, leastBlanks));
    this.overshoot = this.column - column;
  }

  private reserve(length: number): void {
    if (this.made.length + length <= MAX_FORMATTED_LENGTH) return;
    fail("item_too_big", `The formatted text is longer than ${MAX_FORMATTED_LENGTH} characters.`);
  }
}
