// A console's full-screen mode. It takes the terminal when it is first painted, and gives it back when it is left or
// when anything is written or read in the ordinary way. While it does not hold the terminal it holds no memory.
import { type CellScreen, openCellScreen } from "./blessed.ts";
import { Canvas, type Surface } from "./canvas.ts";
import { clusterEnd } from "./characters.ts";
import type { Key } from "./key-decoder.ts";
import type { Terminal } from "./terminal.ts";
import type { TypeAhead } from "./type-ahead.ts";
import { pendingRead } from "./waiting.ts";

/** A screen's memory and drawing time follow its area. On a larger terminal it takes the top left corner. */
const MAX_SCREEN_COLUMNS = 250;
const MAX_SCREEN_ROWS = 80;
/** Notices are printed when the screen is left, and only the newest are kept until then. */
const MAX_NOTICES = 100;

export class FullScreen {
  private readonly terminal: Terminal;
  private readonly typeAhead: TypeAhead;
  private readonly print: (notice: string) => void;
  private cells: CellScreen | undefined;
  private needsRedraw = false;
  private notices: string[] = [];
  private wakeWaiter: (() => void) | undefined;
  /** The newest notice, until the next key. */
  notice: string | undefined;
  /** No more keys will come: the client has closed its input, or gone. */
  inputEnded = false;

  constructor(terminal: Terminal, typeAhead: TypeAhead, print: (notice: string) => void) {
    this.terminal = terminal;
    this.typeAhead = typeAhead;
    this.print = print;
  }

  get isOpen(): boolean {
    return this.cells !== undefined;
  }

  get hasKeys(): boolean {
    return !this.typeAhead.isEmpty;
  }

  /** Paints the whole screen anew. For a client that is behind, it is put off: `wait` ends when it has caught up. */
  paint(painter: (canvas: Canvas) => void): void {
    const terminal = this.terminal;
    if (terminal.sender.congestion && this.cells) return;
    const columns = Math.min(terminal.columns, MAX_SCREEN_COLUMNS);
    const rows = Math.min(terminal.rows, MAX_SCREEN_ROWS);
    if (!this.cells) {
      terminal.markPastes(true);
      this.cells = openCellScreen(columns, rows, (output) => terminal.send(output));
    } else if (this.needsRedraw) this.cells.resize(columns, rows);
    this.needsRedraw = false;
    const surface: Surface = { rows: this.cells.rows, cursor: undefined };
    painter(new Canvas(surface, 0, 0, columns, rows).fill());
    this.cells.render(surface.cursor);
    terminal.sender.sendNow();
    void terminal.sender.congestion?.then(() => this.wake());
  }

  /** With `singly`, typed text comes a character at a time, so that what follows a command letter stays unread. */
  takeKey(singly = false): Key | undefined {
    let key = this.typeAhead.take();
    if (singly && key?.name === "text") {
      const end = clusterEnd(key.text, 0);
      if (end < key.text.length) this.typeAhead.putBack({ name: "text", text: key.text.slice(end) });
      key = { name: "text", text: key.text.slice(0, end) };
    }
    this.typeAhead.regulate();
    if (key) this.notice = undefined;
    if (key?.name === "ctrl-l") this.needsRedraw = true;
    return key;
  }

  /** Resolves when there is a key or some other reason to paint, or after `milliseconds`. */
  async wait(signal: AbortSignal | undefined, milliseconds: number | undefined): Promise<void> {
    if (this.hasKeys || this.inputEnded || (this.needsRedraw && !this.terminal.sender.congestion)) return;
    const timer = milliseconds === undefined ? undefined : setTimeout(() => this.wake(), milliseconds);
    try {
      await pendingRead<void>(
        signal,
        (read) => (this.wakeWaiter = () => read.resolve()),
        () => (this.wakeWaiter = undefined),
      );
    } finally {
      clearTimeout(timer);
    }
  }

  wake(): void {
    this.wakeWaiter?.();
    this.wakeWaiter = undefined;
  }

  resized(): void {
    this.needsRedraw = true;
    this.wake();
  }

  notify(unicode: string): void {
    this.notice = unicode.trim().replaceAll("\n", " ");
    this.notices = [...this.notices.slice(1 - MAX_NOTICES), unicode];
    this.wake();
  }

  leave(): void {
    if (!this.cells) return;
    this.cells.close();
    this.cells = this.notice = undefined;
    this.terminal.markPastes(false);
    for (const notice of this.notices.splice(0)) this.print(notice);
  }
}
