// Makes output safe for a terminal, and follows where it lands: the column, the rows used, and the unfinished line,
// which is the prompt if a read comes next. Nothing but graphic characters and CR LF ever leaves here.
import { clusterEnd, glyphsOf, widthOf } from "./characters.ts";
import type { Terminal } from "./terminal.ts";

/** An unfinished line longer than this is no prompt, and only its last row is remembered. */
const MAX_PROMPT = 1024;
const GRAPHIC_ASCII = /[ -~]+(?![^\0-\x7f])/y;

export class Typesetter {
  private readonly terminal: Terminal;
  /** The unfinished line, as it was shown. */
  line = "";
  /** Rows finished since this count was last reset. */
  rowsUsed = 0;
  /** Equal to the terminal's width when the row is full but the next has not been started. */
  private column = 0;

  constructor(terminal: Terminal) {
    this.terminal = terminal;
  }

  /** Prints until `rowLimit` rows are used. Returns the text that is left. */
  print(unicode: string, rowLimit = Infinity): string {
    const { columns } = this.terminal;
    let output = "";
    let index = 0;
    while (index < unicode.length && (this.rowsUsed < rowLimit || this.column > 0)) {
      if (unicode[index] === "\n") {
        output += "\r\n";
        this.rowsUsed++;
        this.startLine();
        index++;
        continue;
      }
      GRAPHIC_ASCII.lastIndex = index;
      const run = GRAPHIC_ASCII.exec(unicode.slice(0, index + columns + 1))?.[0];
      const piece =
        run?.slice(0, Math.max(1, columns - this.column)) ?? unicode.slice(index, clusterEnd(unicode, index));
      const glyphs = run ? [piece] : glyphsOf(piece, this.column % columns);
      if (this.rowsUsed + 1 >= rowLimit && this.column > 0 && this.column + widthOf(glyphs.join("")) > columns) {
        // The page ends within a long line: break it, so that the pager's question has a row of its own.
        output += "\r\n";
        this.rowsUsed++;
        this.startLine();
        break;
      }
      for (const glyph of glyphs) output += this.advance(glyph, run ? glyph.length : widthOf(glyph));
      index += piece.length;
    }
    this.terminal.send(output);
    return unicode.slice(index);
  }

  /** Notes that the cursor has been put at the start of a fresh row. */
  startLine(): void {
    this.line = "";
    this.column = 0;
  }

  private advance(glyph: string, width: number): string {
    if (width > 0 && this.column + width > this.terminal.columns) {
      this.rowsUsed++;
      this.column = 0;
      if (this.line.length > MAX_PROMPT) this.line = "";
    }
    this.column += width;
    // Accents take no room, so only a cap keeps a flood of them from being remembered.
    if (width > 0 || this.line.length < 2 * MAX_PROMPT) this.line += glyph;
    return glyph;
  }
}
