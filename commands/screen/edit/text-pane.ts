// Paints a document with line numbers, scrolled so that the cursor is in sight.
// Only the cursor's own line scrolls sideways, and a mark shows where any line goes on.
import type { Canvas } from "../../../shell/terminal/canvas.ts";
import { visible, widthOf } from "../../../shell/terminal/characters.ts";
import { STYLES } from "../appearance.ts";
import { scrollTo, sidewaysShift } from "../scrolling.ts";
import type { Cursor } from "./cursor.ts";
import type { Document } from "./document.ts";

const MIN_NUMBER_WIDTH = 3;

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
