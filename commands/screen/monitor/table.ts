// A scrolling table under a heading. One column gives up the width that the others need.
import type { Canvas, Style } from "../../../shell/terminal/canvas.ts";
import { decodeText } from "../../../shell/terminal/characters.ts";
import { keepEnd, paintHeading, STYLES } from "../appearance.ts";
import { moveInList } from "../scrolling.ts";

const GAP = 2;

interface Column<Row> {
  title: string;
  /** Undefined for the column that takes what is left. */
  width?: number;
  alignRight?: boolean;
  /** The column is left out of a table narrower than this. */
  needs?: number;
  /** Gives a row's cell, in Multics characters. */
  value: (row: Row) => string;
}

export class Table<Row> {
  private readonly heading: string;
  private readonly columns: Column<Row>[];
  private readonly styleOf: (row: Row) => Style;
  private top = 0;
  private count = 0;
  private height = 1;

  constructor(heading: string, columns: Column<Row>[], styleOf: (row: Row) => Style = () => STYLES.plain) {
    this.heading = heading;
    this.columns = columns;
    this.styleOf = styleOf;
  }

  scroll(key: string): void {
    this.top = moveInList(key, this.top, this.count - this.height + 1, this.height) ?? this.top;
  }

  paint(canvas: Canvas, rows: readonly Row[], focused = false): void {
    this.count = rows.length;
    this.height = Math.max(1, canvas.height - 2);
    this.top = Math.max(0, Math.min(this.top, rows.length - this.height));
    const shown = rows.slice(this.top, this.top + this.height);
    const range = shown.length < rows.length ? `${this.top + 1}-${this.top + shown.length} of ` : "";
    const heading = `${this.heading} (${range}${rows.length})`;
    const body = paintHeading(canvas, heading).part(1, 0, canvas.width - 2);
    if (focused) canvas.text(1, 0, ` ${heading} `, STYLES.selected);

    const columns = this.columns.filter(({ needs = 0 }) => needs <= canvas.width);
    const spare = columns.reduce((left, { width = 0 }) => left - width - GAP, body.width + GAP);
    let start = 0;
    for (const { title, width = Math.max(0, spare), alignRight, value } of columns) {
      const fit = (text: string): string => keepEnd(decodeText(text), width).padStart(alignRight ? width : 0);
      body.text(start, 0, fit(title), STYLES.faint);
      shown.forEach((row, index) => body.text(start, index + 1, fit(value(row)), this.styleOf(row)));
      start += width + GAP;
    }
  }
}
