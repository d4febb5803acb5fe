// How `print` lays selected lines on the page: numbers, indentation, columns, folding and page breaks.
import type { Switch } from "../../../process/io/switches.ts";
import type { ProcessView } from "../../../process/view.ts";
import { TAB_WIDTH, TextBuilder, textFromUnicode, unicodeFromText } from "../../../store/vocabulary/text.ts";
import type { Line } from "./line-selection.ts";

const USUAL_PAPER_LENGTH = 66;
/** Output is gathered up to this many characters, as each write has a cost of its own. */
const WRITE_SIZE = 4096;

interface Layout {
  number?: boolean;
  indent?: number;
  leftColumn?: number;
  rightColumn?: number;
  lineLength?: number;
  pageLength?: number;
  paperLength?: number;
  fromPage?: number;
  toPage?: number;
  /** False to imitate form feeds and vertical tabs with newlines. */
  verticalSpacing?: boolean;
  stop?: boolean;
}

export class PageLayout {
  /** Whether any line has been on a page that is shown. */
  printedAny = false;
  private readonly process: ProcessView;
  private readonly output: Switch;
  private readonly layout: Layout;
  private readonly begin: () => Promise<void>;
  private readonly paged: boolean;
  private pending = "";
  private page = 1;
  private rowsOnPage = 0;
  private column = 0;
  private lastNumber = 0;

  /** `begin` runs before the first line that is shown. */
  constructor(process: ProcessView, output: Switch, layout: Layout, begin: () => Promise<void>) {
    this.process = process;
    this.output = output;
    this.layout = layout;
    this.begin = begin;
    this.paged = Boolean(layout.pageLength ?? layout.paperLength ?? layout.fromPage ?? layout.toPage);
  }

  /** Gives false once the last page wanted has ended. */
  async add({ number, text, ended }: Line): Promise<boolean> {
    const { leftColumn, rightColumn, lineLength, verticalSpacing, stop, toPage = Infinity } = this.layout;
    if (!(this.paged || leftColumn || rightColumn || lineLength || stop || verticalSpacing === false)) {
      await this.put(number, text, ended);
      return true;
    }
    const sheets = (verticalSpacing === false ? text.replaceAll("\v", "\n") : text).split("\f");
    for (const [index, sheet] of sheets.entries()) {
      if (index > 0) await this.endPage();
      const endsLine = ended && index === sheets.length - 1;
      if (sheet === "" && (sheets.length > 1 || !endsLine)) continue;
      for (const part of sheet.split("\n")) await this.putInColumns(number, part);
    }
    return this.page <= toPage;
  }

  async finish(): Promise<void> {
    if (this.paged && this.rowsOnPage > 0) await this.endPage();
    await this.flush();
  }

  private get isShowing(): boolean {
    return this.page >= (this.layout.fromPage ?? 1) && this.page <= (this.layout.toPage ?? Infinity);
  }

  /** A tab counts as the blanks up to its stop, and a UTF-8 character as one column. */
  private async putInColumns(number: number, text: string): Promise<void> {
    const { leftColumn = 1, rightColumn = Infinity, lineLength = Infinity } = this.layout;
    if (leftColumn === 1 && rightColumn === Infinity && lineLength === Infinity) return this.put(number, text, true);
    let row = new TextBuilder();
    let width = 0;
    let steps = 0;
    for (const character of unicodeFromText(text)) {
      if (width >= lineLength) {
        await this.put(number, textFromUnicode(row.text), true);
        [row, width] = [new TextBuilder(), 0];
      }
      const end = character === "\t" ? Math.min(lineLength, width + TAB_WIDTH - (width % TAB_WIDTH)) : width + 1;
      while (width < end)
        if (++width >= leftColumn && width <= rightColumn) row.add(character === "\t" ? " " : character);
      if (++steps % WRITE_SIZE === 0) await this.process.checkpoint();
    }
    await this.put(number, textFromUnicode(row.text), true);
  }

  private async put(number: number, text: string, ended: boolean): Promise<void> {
    const { layout } = this;
    if (this.isShowing) {
      if (!this.printedAny) await this.begin();
      this.printedAny = true;
      if (this.column === 0) {
        if (layout.number) this.pending += String(number).padStart(8) + (number === this.lastNumber ? "+ " : "  ");
        if (text !== "") this.pending += " ".repeat(layout.indent ?? 0);
      }
      this.pending += ended ? `${text}\n` : text;
      this.lastNumber = number;
    }
    this.column = ended ? 0 : this.column + text.length;
    if (ended && ++this.rowsOnPage === layout.pageLength) await this.endPage();
    if (this.pending.length >= WRITE_SIZE) await this.flush();
    else if (this.process.mustPause) await this.process.checkpoint();
  }

  private async endPage(): Promise<void> {
    const { stop, verticalSpacing, paperLength = USUAL_PAPER_LENGTH } = this.layout;
    if (this.isShowing) {
      if (stop) this.pending += "\n";
      else
        this.pending +=
          verticalSpacing === false ? "\n".repeat((paperLength - (this.rowsOnPage % paperLength)) % paperLength) : "\f";
      await this.flush();
      if (stop) await this.process.switches.userInput.readLine();
    }
    await this.process.checkpoint();
    this.page++;
    this.rowsOnPage = 0;
  }

  private async flush(): Promise<void> {
    const text = this.pending;
    this.pending = "";
    if (text !== "") await this.output.write(text);
  }
}
