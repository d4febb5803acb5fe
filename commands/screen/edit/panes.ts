// The two parts of the editor's screen: the text, and the line on which the editor talks to the user.
import type { Canvas, Style } from "../../../shell/terminal/canvas.ts";
import { visible, widthOf } from "../../../shell/terminal/characters.ts";
import type { Key } from "../../../shell/terminal/key-decoder.ts";
import { type KeyHint, STYLES, wrapWords } from "../appearance.ts";
import { CANCEL_KEYS, Field } from "../field.ts";
import { scrollTo, sidewaysShift } from "../scrolling.ts";
import type { Cursor } from "./cursor.ts";
import type { Document } from "./document.ts";

const MIN_NUMBER_WIDTH = 3;

/** Paints a document with line numbers. Only the cursor's line scrolls sideways; a mark shows where a line goes on. */
export class TextPane {
  private top = 0;
  /** The number of rows that the pane had when it was last painted. */
  height = 1;

  /** `highlighted` is how much of the text at the cursor to mark, as a search's match. */
  paint(canvas: Canvas, document: Document, cursor: Cursor, highlighted: number): void {
    const { line: cursorLine, offset } = cursor.position;
    this.height = Math.max(1, canvas.height);
    const isFar = cursorLine < this.top - 1 || cursorLine > this.top + this.height;
    const preferredTop = isFar ? cursorLine - Math.floor(this.height / 2) : this.top;
    this.top = scrollTo(cursorLine, preferredTop, this.height, document.lineCount);

    const numberWidth = Math.max(MIN_NUMBER_WIDTH, String(document.lineCount).length) + 1;
    const body = canvas.part(numberWidth + 1, 0);
    for (let row = 0; row < canvas.height && this.top + row < document.lineCount; row++) {
      const isCurrent = this.top + row === cursorLine;
      const text = document.line(this.top + row);
      canvas.text(0, row, String(this.top + row + 1).padStart(numberWidth), isCurrent ? STYLES.heading : STYLES.faint);
      const shift = isCurrent ? sidewaysShift(cursor.column, body.width) : 0;
      const end = body.text(-shift, row, text);
      if (isCurrent) {
        const match = text.slice(offset, offset + highlighted);
        body.text(widthOf(visible(text.slice(0, offset))) - shift, row, match, STYLES.warning, -shift);
        body.placeCursor(cursor.column - shift, row);
      }
      if (shift > 0) canvas.text(numberWidth, row, "‹", STYLES.busy);
      if (end > body.width) body.text(body.width - 1, row, "›", STYLES.busy);
    }
  }

  /** Turns whole pages, so that the cursor keeps its row. */
  scroll(lines: number): void {
    this.top += lines;
  }
}

type Action = () => void | Promise<void>;
type Choice = readonly [letter: string, meaning: string, action: Action];

const CANCEL_HINT: KeyHint = ["Esc", "Cancel"];

/** Shows a message until the next key, or a question until it is answered. */
export class StatusLine {
  private message: { text: string; style: Style } | undefined;
  private choices: Choice[] | undefined;
  private entry: { field: Field; accept: (answer: string) => void | Promise<void> } | undefined;

  /** The keys that answer the question, if one is being asked. */
  get hints(): KeyHint[] | undefined {
    if (this.entry) return [["Enter", "OK"], CANCEL_HINT];
    return this.choices && [...this.choices.map(([letter, meaning]): KeyHint => [letter, meaning]), CANCEL_HINT];
  }

  get isChoosing(): boolean {
    return this.choices !== undefined;
  }

  say(text: string): void {
    this.message = { text, style: STYLES.good };
  }

  warn(text: string): void {
    this.message = { text, style: STYLES.warning };
  }

  choose(question: string, ...choices: Choice[]): void {
    this.warn(question);
    this.choices = choices;
  }

  enter(label: string, suggestion: string, accept: (answer: string) => void | Promise<void>): void {
    this.entry = { field: new Field(label, suggestion), accept };
  }

  /** Returns false if no question is being asked, and the key is the editor's. */
  async press(key: Key): Promise<boolean> {
    const [entry, choices] = [this.entry, this.choices];
    if (choices) {
      const chosen = choices.find(([letter]) => key.name === "text" && letter === key.text.toUpperCase());
      if (chosen || CANCEL_KEYS.has(key.name)) this.choices = this.message = undefined;
      await chosen?.[2]();
      return true;
    }
    this.message = undefined;
    const outcome = entry?.field.press(key);
    if (outcome) this.entry = undefined;
    if (outcome === "accept" && entry?.field.text) await entry.accept(entry.field.text);
    return entry !== undefined;
  }

  /** Paints at the bottom of `canvas`, over the text if it needs more than the one row that is kept for it. */
  paint(canvas: Canvas): void {
    let bottom = canvas.height;
    this.entry?.field.paint(canvas.row(--bottom));
    if (!this.message) return;
    const { text, style } = this.message;
    const lines = wrapWords(text, canvas.width - 2);
    const area = canvas.part(0, bottom - lines.length, Infinity, lines.length).fill(style);
    lines.forEach((line, row) => {
      const end = area.text(1, row, line, style);
      if (this.choices) area.placeCursor(end + 1, row);
    });
  }
}
