// A process's output on its way to a terminal, with the pager. Text waits here, and its writer with it, while a full
// page is on show, while the client is behind, and between the slices of a long write.
import type { ConsoleStream } from "../../process/io/console.ts";
import { withNewline } from "../../store/vocabulary/text.ts";
import { clusterEnd, glyphsOf, PieceDecoder, widthOf } from "./characters.ts";
import type { Key } from "./key-decoder.ts";
import type { Terminal } from "./terminal.ts";
import { Waiters } from "./waiting.ts";

/** Under a millisecond of typesetting: of ordinary lines, and of text that must be taken a character at a time. */
const [SLICE, SLOW_SLICE] = [4096, 512];
const SLOW_TEXT = /[^ -~\n]/;
/** On a smaller screen the pager would be all that one sees. */
const MIN_PAGE_ROWS = 5;
const MAX_DISCARDED_PROMPT = 1024;
const QUESTIONS = ["More?  Space: next page   Enter: next line   q: skip the rest", "More? (Space, Enter, q)", "More?"];

/** An unfinished line longer than this is no prompt, and only its last row is remembered. */
const MAX_PROMPT = 1024;
const GRAPHIC_ASCII = /[ -~]+(?![^\0-\x7f])/y;

/**
 * Makes output safe for a terminal, and follows where it lands: the column, the rows used, and the unfinished line,
 * which is the prompt if a read comes next. It sends nothing but graphic characters and CR LF.
 */
class Typesetter {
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

interface PrinterOwner {
  /** Whether someone is there to answer, and has not already typed past the question. */
  mayPause(): boolean;
  /** Nothing is waiting to be printed any more. */
  drained(): void;
}

export class Printer {
  readonly typesetter: Typesetter;
  /** Whether output stops after each screenful. */
  paging: boolean;
  private readonly terminal: Terminal;
  private readonly owner: PrinterOwner;
  private utf8 = new PieceDecoder();
  /** What waits: the rest of the slice being printed, and after it Multics text. */
  private slice = "";
  private text = "";
  /** How the user wants the rest of this command's output. */
  private mode: "paged" | "unpaged" | "discarded" = "paged";
  private discardedLine = "";
  /** A blank line after a full page, which is not worth a question unless something follows it. */
  private heldBlank = "";
  private question: string | undefined;
  private resting = false;
  private readonly writers = new Waiters();

  constructor(terminal: Terminal, owner: PrinterOwner) {
    this.terminal = terminal;
    this.owner = owner;
    this.typesetter = new Typesetter(terminal);
    this.paging = !terminal.plain;
  }

  /** Whether the pager's question is on show. */
  get asking(): boolean {
    return this.question !== undefined;
  }

  get idle(): boolean {
    return this.slice === "" && this.text === "";
  }

  /** Resolves when all that has been written is printed or dropped. */
  get wait(): Promise<void> | undefined {
    return this.idle ? undefined : this.writers.wait();
  }

  write(text: string, stream: ConsoleStream): void {
    if (this.mode === "discarded" && stream === "output") return this.discard(text);
    this.text += this.heldBlank + text;
    this.heldBlank = "";
    this.print();
  }

  /** Takes a key while the question is on show. Returns false if it is the start of the next command instead. */
  answer({ name, text }: Key): boolean {
    const typed = name === "text" ? text : "";
    if (/^ +$/.test(typed) || name === "pagedown") this.typesetter.rowsUsed = 0;
    else if (name === "enter" || name === "down") this.typesetter.rowsUsed = this.terminal.rows - 2;
    else if (typed === "q" || typed === "Q") {
      this.mode = "discarded";
      this.discard(this.text);
      this.slice = this.text = "";
      this.utf8 = new PieceDecoder();
    } else if (text !== "") this.mode = "unpaged";
    else return true;
    this.resume();
    return this.mode !== "unpaged";
  }

  /** Withdraws the question and goes on, as far as the page allows. */
  resume(): void {
    this.withdrawQuestion();
    this.print();
  }

  /** Starts a new page, because a command has ended or the user is about to type. Shows a prompt that was skipped. */
  startPage(showPrompt: boolean): void {
    const prompt = showPrompt ? this.utf8.decode(this.discardedLine) : "";
    if (this.idle) this.typesetter.print(this.heldBlank + prompt + this.utf8.finish());
    this.discardedLine = this.heldBlank = "";
    this.mode = "paged";
    this.typesetter.rowsUsed = 0;
  }

  /** Drops all that waits, on a quit. */
  drop(): void {
    this.slice = this.text = "";
    this.utf8 = new PieceDecoder();
    this.startPage(false);
    this.resume();
  }

  /** Prints whole lines out of turn. The cursor must be on a fresh row, or after the question. */
  interject(unicode: string): void {
    const { asking } = this;
    this.withdrawQuestion();
    this.typesetter.startLine();
    this.typesetter.print(withNewline(unicode));
    if (asking) this.ask();
  }

  /** The unfinished last line is kept, since it may be a question that the command goes on to wait for. */
  private discard(text: string): void {
    const line = this.discardedLine + text;
    this.discardedLine = line.slice(line.lastIndexOf("\n") + 1).slice(-MAX_DISCARDED_PROMPT);
  }

  private print(): void {
    if (this.asking || (this.resting && !this.idle)) return;
    const { sender, rows } = this.terminal;
    if (!this.idle && !sender.congestion) {
      if (this.slice === "") {
        const size = SLOW_TEXT.test(this.text.slice(0, SLICE)) ? SLOW_SLICE : SLICE;
        this.slice = this.utf8.decode(this.text.slice(0, size));
        this.text = this.text.slice(size);
      }
      const paged = this.paging && this.mode === "paged" && rows >= MIN_PAGE_ROWS && this.owner.mayPause();
      this.slice = this.typesetter.print(this.slice, paged ? rows - 1 : Infinity);
      if (this.slice === "\n" && this.text === "") [this.heldBlank, this.slice] = ["\n", ""];
      if (this.slice !== "") return this.ask();
    }
    if (this.idle) {
      this.writers.wake();
      return this.owner.drained();
    }
    this.resting = true;
    const goOn = (): void => {
      this.resting = false;
      this.print();
    };
    if (sender.congestion) void sender.congestion.then(goOn);
    else setImmediate(goOn);
  }

  private ask(): void {
    const terminal = this.terminal;
    this.question = QUESTIONS.find((question) => question.length + 2 < terminal.columns) ?? "";
    terminal.control("\x1b[7m");
    terminal.send(` ${this.question} `);
    terminal.control("\x1b[m");
    terminal.announceWait();
  }

  private withdrawQuestion(): void {
    if (this.question === undefined) return;
    this.terminal.send(this.terminal.plain ? `\r${" ".repeat(this.question.length + 2)}\r` : "\r\x1b[K");
    this.question = undefined;
  }
}
