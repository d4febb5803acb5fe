// Shows a prompt and the text being typed after it, below everything printed so far. It remembers what it has drawn
// and sends only the difference, so the echo of an ordinary key is that key. It never touches a row above the
// prompt, and lets the terminal wrap rows itself: scrollback, copying and reflow all keep working.
import { clusterEnd, clusters, glyphsOf, visible, widthOf } from "./characters.ts";
import type { Terminal } from "./terminal.ts";

export interface LineDisplay {
  draw(text: string, cursor: number): void;
  /** Leaves the prompt and all of `text` behind, and moves to the start of a fresh row. */
  finish(text: string): void;
  /** Takes away the text and the prompt, and moves to the start of a fresh row. The next `draw` shows both again. */
  erase(): void;
  /** The terminal's size has changed. Returns false if drawing should wait for `settle`. */
  resized(): boolean;
  /** Takes the terminal's report of its cursor column. Returns true if the line should be drawn now. */
  settle(column: number): boolean;
}

interface Position {
  row: number;
  column: number;
}
interface Cell extends Position {
  glyph: string;
}
interface Layout {
  cells: Cell[];
  cursor: Position;
  end: Position;
}

const ORIGIN: Position = { row: 0, column: 0 };
const NOTHING: Layout = { cells: [], cursor: ORIGIN, end: ORIGIN };
/** The blank makes a terminal whose row is full take the wrap that it was putting off. */
const LINE_BREAK = " \r\n";
const TAKE_WRAP = " \r";
const ERASE_BELOW = "\x1b[J";
const REPORT_CURSOR = "\x1b[6n";

function layOut(text: string, cursorIndex: number, columns: number): Layout {
  const cells: Cell[] = [];
  let [row, column] = [0, 0];
  let cursor: Position | undefined;
  const put = (glyph: string, width: number): void => {
    cells.push({ glyph, row, column });
    column += width;
    if (column >= columns) [row, column] = [row + 1, 0];
  };
  for (let start = 0, end = 0; start < text.length; start = end) {
    end = clusterEnd(text, start);
    const cluster = text.slice(start, end);
    for (const glyph of cluster === "\n" ? [LINE_BREAK] : glyphsOf(cluster, column)) {
      const width = widthOf(glyph);
      if (glyph !== LINE_BREAK) while (column > 0 && column + width > columns) put(" ", 1);
      if (start >= cursorIndex) cursor ??= { row, column };
      put(glyph, glyph === LINE_BREAK ? columns : width);
    }
  }
  return { cells, cursor: cursor ?? { row, column }, end: { row, column } };
}

function movement(from: Position, to: Position): string {
  const down = to.row - from.row;
  const right = to.column - from.column;
  const vertical = down === 0 ? "" : `\x1b[${Math.abs(down)}${down < 0 ? "A" : "B"}`;
  if (right === 0) return vertical;
  if (right === -1) return `${vertical}\b`;
  return vertical + (to.column === 0 ? "\r" : `\x1b[${Math.abs(right)}${right < 0 ? "D" : "C"}`);
}

const endsInWrap = ({ cells, end }: Layout): boolean =>
  end.column === 0 && end.row > 0 && cells.at(-1)?.glyph !== LINE_BREAK;

class AnsiLineDisplay implements LineDisplay {
  private readonly terminal: Terminal;
  private readonly prompt: string;
  private drawn: Layout;
  private drawnColumns: number;
  /** The first row on show, when the text has more rows than the screen. */
  private top = 0;
  private reportsAwaited = 0;
  private unsettled = false;

  /** `prompt` is what has been printed on the current line already. */
  constructor(terminal: Terminal, prompt: string) {
    this.terminal = terminal;
    this.prompt = prompt;
    this.drawnColumns = terminal.columns;
    this.drawn = layOut(prompt, prompt.length, terminal.columns);
    if (endsInWrap(this.drawn)) terminal.send(TAKE_WRAP);
  }

  draw(text: string, cursor: number): void {
    const { columns, rows } = this.terminal;
    this.paint(this.window(layOut(this.prompt + text, this.prompt.length + cursor, columns), rows - 1));
  }

  finish(text: string): void {
    const layout = layOut(this.prompt + text, Infinity, this.terminal.columns);
    this.paint(layout);
    this.terminal.send(endsInWrap(layout) ? "\x1b[K" : "\r\n");
    this.drawn = NOTHING;
  }

  erase(): void {
    this.paint(NOTHING);
  }

  // Some terminals wrap the line again at the new width and some leave its rows alone. If that puts the cursor on
  // different rows, the column that the terminal reports tells which kind it is.
  resized(): boolean {
    if (!this.unsettled && this.terminal.columns === this.drawnColumns) return true;
    this.unsettled = true;
    if (this.reportsAwaited === 0 && this.reflowedCursor().row === this.drawn.cursor.row) return true;
    this.reportsAwaited++;
    this.terminal.control(REPORT_CURSOR);
    return false;
  }

  settle(column: number): boolean {
    if (this.reportsAwaited === 0 || --this.reportsAwaited > 0 || !this.unsettled) return false;
    this.startAfresh(column);
    return true;
  }

  private reflowedCursor(): Position {
    const { cells, cursor } = this.drawn;
    const before = cells.filter(
      ({ row, column }) => row < cursor.row || (row === cursor.row && column < cursor.column),
    );
    const text = before.map(({ glyph }) => (glyph === LINE_BREAK ? " \n" : glyph)).join("");
    return layOut(text, Infinity, this.terminal.columns).end;
  }

  /** In doubt it goes up the fewer rows: a stale row left behind is better than earlier output erased. */
  private startAfresh(reportedColumn: number | undefined): void {
    const kept = this.drawn.cursor;
    const keptColumn = Math.min(kept.column, this.terminal.columns - 1);
    const reflowed = this.reflowedCursor();
    let row = Math.min(kept.row, reflowed.row);
    if (reportedColumn === reflowed.column && reportedColumn !== keptColumn) row = reflowed.row;
    if (reportedColumn === keptColumn && reportedColumn !== reflowed.column) row = kept.row;
    this.terminal.send(`\r${movement({ row, column: 0 }, ORIGIN)}${ERASE_BELOW}`);
    this.drawn = NOTHING;
    this.drawnColumns = this.terminal.columns;
    this.unsettled = false;
  }

  /** A row that has scrolled off the screen cannot be reached again, so no more than `height` are ever drawn. */
  private window(layout: Layout, height: number): Layout {
    const { cursor, end } = layout;
    const highest = Math.max(0, cursor.row - height + 1);
    const top = (this.top = Math.max(highest, Math.min(this.top, cursor.row, end.row - height + 1)));
    if (end.row < height) return layout;
    const shift = <Placed extends Position>(place: Placed): Placed => ({ ...place, row: place.row - top });
    return {
      cells: layout.cells.filter(({ row }) => row >= top && row < top + height).map(shift),
      cursor: shift(cursor),
      end: end.row < top + height ? shift(end) : { row: height, column: 0 },
    };
  }

  private paint(next: Layout): void {
    if (this.unsettled) this.startAfresh(undefined);
    const drawn = this.drawn;
    let same = 0;
    while (same < next.cells.length && next.cells[same]!.glyph === drawn.cells[same]?.glyph) same++;
    let output = "";
    let place = drawn.cursor;
    if (same < drawn.cells.length || same < next.cells.length) {
      output = movement(place, drawn.cells[same] ?? drawn.end) + (same < drawn.cells.length ? ERASE_BELOW : "");
      for (const { glyph } of next.cells.slice(same)) output += glyph;
      if (same < next.cells.length && endsInWrap(next)) output += TAKE_WRAP;
      place = next.end;
    }
    this.terminal.send(output + movement(place, next.cursor));
    this.drawn = next;
  }
}

/**
 * The display for terminals that cannot move the cursor. It rubs out with backspaces as far as the start of the row,
 * and beyond that types the line again on a fresh one.
 */
class PlainLineDisplay implements LineDisplay {
  private readonly terminal: Terminal;
  private readonly prompt: string;
  private drawn: string;

  constructor(terminal: Terminal, prompt: string) {
    this.terminal = terminal;
    this.prompt = this.drawn = prompt;
  }

  draw(text: string): void {
    this.show(visible(this.prompt + text));
  }

  finish(text: string): void {
    this.draw(text);
    this.terminal.send("\r\n");
    this.drawn = "";
  }

  erase(): void {
    this.show("");
  }

  resized(): boolean {
    return true;
  }

  settle(): boolean {
    return false;
  }

  private show(line: string): void {
    let same = 0;
    for (const cluster of clusters(this.drawn)) {
      if (!line.startsWith(cluster, same)) break;
      same += cluster.length;
    }
    const surplus = widthOf(this.drawn.slice(same));
    const reachable = surplus <= widthOf(this.drawn) % this.terminal.columns;
    this.terminal.send(reachable ? "\b \b".repeat(surplus) + line.slice(same) : `\r\n${line}`);
    this.drawn = line;
  }
}

export function openLineDisplay(terminal: Terminal, prompt: string): LineDisplay {
  return terminal.plain ? new PlainLineDisplay(terminal, prompt) : new AnsiLineDisplay(terminal, prompt);
}
