// A login with a terminal, whose output is rendered, so that a script sees what a person would.
// Its answers are the rows that scroll by, without the echo of what was typed.
import { createRequire } from "node:module";
import type { IMarker, Terminal } from "@xterm/headless";
import type { Answer, TerminalSession } from "../api.ts";
import { Dialogue, type OpenShell, spanOf } from "./dialogue.ts";
import { contains } from "./watcher.ts";

/** An operating system command that no terminal knows. Users' text cannot send one: the server shows it escaped. */
const MARK_CODE = 7964;
export const SCREEN_MARK = `\x1b]${MARK_CODE};\x07`;
const SCROLLBACK_ROWS = 10_000;

export class ScreenSession extends Dialogue implements TerminalSession {
  readonly terminal: Terminal;
  private counted = 0;
  /** The first row that has not been taken. It follows that row when the scrollback overflows. */
  private firstRow: IMarker | undefined;
  /** The text on that row that has been taken: a question whose answer is still to be typed. */
  private question = "";
  /** The lines typed since the last answer was taken. */
  private echoes: { question: string; line: string }[] = [];

  constructor(shell: OpenShell, columns: number, rows: number) {
    super(shell);
    this.terminal = openEmulator({ cols: columns, rows, scrollback: SCROLLBACK_ROWS });
    this.terminal.parser.registerOscHandler(MARK_CODE, () => ++this.counted > 0);
    for (const stream of [this.channel, this.channel.stderr]) {
      stream.on("data", (bytes: Buffer) => this.terminal.write(bytes, this.watcher.changed));
    }
  }

  get screen(): string {
    return this.rowsFrom(this.terminal.buffer.active.baseY);
  }

  /** From this row of the scrollback to the end of the screen. */
  rowsFrom(first: number): string {
    const buffer = this.terminal.buffer.active;
    const rows: string[] = [];
    for (let row = first; row < buffer.length; row++) rows.push(buffer.getLine(row)!.translateToString().trimEnd());
    return rows.join("\n").trimEnd();
  }

  press(keys: string): void {
    this.expectAnswer();
    this.channel.write(keys);
  }

  async waitForScreen(wanted: string | RegExp | ((screen: string) => unknown)): Promise<string> {
    const shows = (): unknown => (typeof wanted === "function" ? wanted(this.screen) : contains(this.screen, wanted));
    await this.until(shows, "The screen did not show what was expected.", () => ` It shows:\n${this.screen}`);
    return this.screen;
  }

  peek(): Answer {
    return answerOf(this.untakenLines());
  }

  take(counts?: Record<keyof Answer, number>): Answer {
    const lines = this.untakenLines();
    const texts = lines.map(({ text }) => text);
    const taken = counts ? lines.slice(0, spanOf(texts, counts.output)) : lines;
    const { baseY, cursorY, type } = this.terminal.buffer.active;
    const next = lines[taken.length];
    if (type === "normal" && (taken.length > 0 || !counts)) {
      const last = this.lineAtCursor();
      this.firstRow?.dispose();
      this.firstRow = this.terminal.registerMarker((next ?? last).row - baseY - cursorY);
      this.question = next ? "" : last.text;
      this.echoes = [];
    }
    return answerOf(taken);
  }

  protected get marks(): number {
    return this.counted;
  }

  protected sendLine(line: string): void {
    this.echoes.push({ question: this.lineAtCursor().text.trimEnd(), line });
    this.channel.write(`${line}\r`);
  }

  protected sendQuit(): void {
    this.channel.write("\x03");
  }

  protected drained(): Promise<void> {
    return new Promise((resolve) => this.terminal.write("", resolve));
  }

  /** Rows that the terminal wrapped are one line again. The last line is the one that the cursor is on. */
  private linesFrom(first: number): RenderedLine[] {
    const buffer = this.terminal.buffer.normal;
    const lines: RenderedLine[] = [];
    for (let row = first; row <= buffer.baseY + buffer.cursorY; row++) {
      const cells = buffer.getLine(row)!;
      const text = cells.translateToString(true);
      if (cells.isWrapped && lines.length > 0) lines.at(-1)!.text += text;
      else lines.push({ row, text });
    }
    return lines;
  }

  private lineAtCursor(): RenderedLine {
    return this.linesFrom(this.terminal.buffer.normal.baseY).at(-1)!;
  }

  private untakenLines(): RenderedLine[] {
    const lines = this.linesFrom(Math.max(0, this.firstRow?.line ?? 0));
    let from = 0;
    for (const { question, line } of this.echoes) {
      const isEcho = ({ text }: RenderedLine): boolean => {
        const typed = text.slice(question.length).trim();
        // A password is not echoed.
        return text.startsWith(question) && (typed === line.trim() || (typed === "" && question !== ""));
      };
      const index = lines.findIndex((each, position) => position >= from && isEcho(each));
      if (index < 0) break;
      // Its question stays, unless that was taken before.
      if (question === "" || question === this.question.trimEnd()) lines.splice((from = index), 1);
      else lines[(from = index + 1) - 1]!.text = question;
    }
    if (this.echoes.length === 0 && this.question !== "" && lines[0]?.text === this.question) lines.shift();
    return lines;
  }
}

interface RenderedLine {
  row: number;
  text: string;
}

function answerOf(lines: RenderedLine[]): Answer {
  return { output: lines.map(({ text }) => text.trimEnd()).join("\n"), errors: "" };
}

// These two are CommonJS bundles, whose default import differs between Node and tsx.
const require = createRequire(import.meta.url);

/** Opens the terminal emulator that the browser page uses, without a page. */
export function openEmulator(options: ConstructorParameters<typeof Terminal>[0]): Terminal {
  const xterm = require("@xterm/headless") as typeof import("@xterm/headless");
  const unicode11 = require("@xterm/addon-unicode11") as typeof import("@xterm/addon-unicode11");
  const terminal = new xterm.Terminal({ ...options, allowProposedApi: true });
  terminal.loadAddon(new unicode11.Unicode11Addon());
  terminal.unicode.activeVersion = "11";
  return terminal;
}
