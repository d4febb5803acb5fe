// A terminal emulator for tests to look at, and a console that is connected to one.
import { setImmediate as nextTurn } from "node:timers/promises";
import { openEmulator } from "../../../server/script/driver/screen-session.ts";
import { TerminalConsole } from "../../../shell/terminal/terminal-console.ts";
import { FakeConnection } from "./fake-connection.ts";

export const KEYS = {
  up: "\x1b[A",
  down: "\x1b[B",
  right: "\x1b[C",
  left: "\x1b[D",
  home: "\x1b[H",
  end: "\x1b[F",
  delete: "\x1b[3~",
  pageUp: "\x1b[5~",
  pageDown: "\x1b[6~",
  backspace: "\x7f",
};
export const ctrl = (letter: string) => String.fromCharCode(letter.charCodeAt(0) & 31);
export const pasted = (text: string) => `\x1b[200~${text}\x1b[201~`;

export class Emulator {
  readonly xterm;

  constructor(columns: number, rows: number, reflowCursorLine = false) {
    this.xterm = openEmulator({ cols: columns, rows, reflowCursorLine });
  }

  /** Resolves when all that was written has been drawn. */
  drawn() {
    return new Promise<void>((resolve) => this.xterm.write("", resolve));
  }

  /** Every row, scrollback too, without the blank ones at the end. */
  get lines() {
    const buffer = this.xterm.buffer.active;
    const lines = Array.from({ length: buffer.length }, (_, row) => buffer.getLine(row)!.translateToString().trimEnd());
    return lines.slice(0, lines.findLastIndex((line) => line !== "") + 1);
  }

  /** Row and column, counted from the start of the scrollback. */
  get cursor() {
    const buffer = this.xterm.buffer.active;
    return [buffer.baseY + buffer.cursorY, buffer.cursorX];
  }
}

export class RenderedTerminal extends Emulator {
  readonly connection = new FakeConnection();
  readonly console;
  quits = 0;

  constructor({ columns = 40, rows = 10, type = "xterm-256color", reflow = false } = {}) {
    super(columns, rows, reflow);
    this.connection.onSend = (bytes) => this.xterm.write(bytes);
    this.xterm.onData((reply) => this.connection.type(reply));
    this.console = new TerminalConsole(this.connection, { type, columns, rows });
    this.console.listen({ quit: () => this.quits++ });
  }

  /** Resolves when neither end has anything more to say. */
  async settled() {
    for (let sent = -1; sent !== this.connection.sent.length;) {
      sent = this.connection.sent.length;
      for (let turn = 0; turn < 4; turn++) await nextTurn();
      await this.drawn();
    }
  }

  /** Sends each argument as a packet of its own. */
  async type(...packets: string[]) {
    for (const packet of packets) this.connection.type(packet);
    await this.settled();
  }

  async resize(columns: number, rows: number) {
    this.xterm.resize(columns, rows);
    this.connection.client.resize(columns, rows);
    await this.settled();
  }

  async print(text: string) {
    void this.console.write(text, "output");
    await this.settled();
  }

  readCommand(words: string[] = [], signal?: AbortSignal) {
    return this.console.readLine({
      signal,
      complete: async (before) => {
        const start = before.lastIndexOf(" ") + 1;
        return { start, candidates: words.filter((word) => word.startsWith(before.slice(start))) };
      },
    });
  }
}
