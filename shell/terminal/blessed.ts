// The only module that knows blessed. It is used for what it does well: a grid of cells, drawn by sending only what
// has changed. It was written for one terminal per program, so each step here that looks odd keeps users apart:
// - One terminal description, from blessed's own copy, serves all. A client's TERM would be taken as a file path.
// - Programs and screens join no global list, and install no handlers for signals or exceptions.
// - It is given no input: its key decoder loses keys, and scans every user's program at each one.
// - No widget is used. Text goes straight into cells, so it is never parsed for tags or colour escapes.
// - Nothing can start a host program, and the host's locale and TMUX make no difference.
// It is loaded when the first screen opens.
import { createRequire } from "node:module";
import { widthOf } from "./characters.ts";

/** Attributes (flags << 18 | foreground << 9 | background) and the text of one cell. */
export type Cell = [attributes: number, glyph: string];
export type CellRow = Cell[] & { dirty: boolean };

export interface CellScreen {
  readonly rows: CellRow[];
  /** Sends the changes, then shows the cursor at the given place or hides it. */
  render(cursor: { column: number; row: number } | undefined): void;
  /** Clears the terminal and the cells. */
  resize(columns: number, rows: number): void;
  /** Returns the terminal to what it showed before. */
  close(): void;
}

// Our own declarations, of just what is used: the published ones do not match the library.
interface Tput {
  brokenACS: boolean;
}
interface ProgramOptions {
  input: object;
  output: { columns: number; rows: number; writable: boolean; write(text: string): void };
  terminal: string;
}
interface Program {
  tput: Tput;
  put: object;
  cols: number;
  rows: number;
  _write(text: string): void;
  setupTput(): void;
  listen(): void;
  csr(): void;
  cup(row: number, column: number): void;
  showCursor(): void;
  hideCursor(): void;
  flush(): void;
}
interface Screen {
  lines: CellRow[];
  alloc(): void;
  draw(firstRow: number, lastRow: number): void;
  leave(): void;
}
interface Library {
  Program: new (options: ProgramOptions) => Program;
  Screen: new (options: { program: Program; fullUnicode: boolean }) => Screen;
}

const TERMINAL = "xterm-256color";
let library: Library | undefined;

function load(): Library {
  // With TMUX set, every new program would run `tmux -V` on the host and wrap its output for tmux.
  delete process.env["TMUX"];
  const require = createRequire(import.meta.url);
  const Tput = require("blessed/lib/tput.js") as new (options: object) => Tput;
  const Program = require("blessed/lib/program.js") as Library["Program"];
  const Screen = require("blessed/lib/widgets/screen.js") as Library["Screen"];

  const terminfoFile = require.resolve(`blessed/usr/${TERMINAL}`);
  const tput = new Tput({ terminal: TERMINAL, terminfoFile, forceUnicode: true });
  // Lines are drawn with Unicode, not with the alternate character set.
  tput.brokenACS = true;
  const capabilities = tput as unknown as Record<string | symbol, (...parameters: unknown[]) => string>;

  const stayUnlisted = (): void => {};
  const refuse = (): never => {
    throw new Error("A screen may not run host programs.");
  };
  Object.assign(Program, { bind: stayUnlisted });
  Object.assign(Screen, { bind: stayUnlisted });
  Object.assign(Screen.prototype as object, { spawn: refuse, exec: refuse, readEditor: refuse });
  // blessed counts emoji as one column.
  Object.assign(require("blessed/lib/unicode.js") as object, { charWidth: widthOf });

  class LightProgram extends Program {
    /** The stock one reads and compiles a description, and wraps each capability, for every program. */
    override setupTput(): void {
      this.tput = tput;
      const sender =
        (name: string | symbol) =>
        (...parameters: unknown[]) =>
          this._write(capabilities[name]!(...parameters));
      this.put = new Proxy({}, { get: (_, name) => sender(name) });
    }

    override listen(): void {}

    /** A scrolling region would outlive the screen, and be wrong for a terminal of any other size. */
    override csr(): void {}
  }
  return { Program: LightProgram, Screen };
}

/** Switches to the terminal's alternate screen. `write` is given Unicode. */
export function openCellScreen(columns: number, rows: number, write: (output: string) => void): CellScreen {
  library ??= load();
  const output = { columns, rows, writable: true, write };
  const program = new library.Program({ input: {}, output, terminal: TERMINAL });
  const screen = new library.Screen({ program, fullUnicode: true });
  return {
    get rows() {
      return screen.lines;
    },
    render(cursor) {
      screen.draw(0, screen.lines.length - 1);
      if (cursor) {
        program.cup(cursor.row, cursor.column);
        program.showCursor();
      } else program.hideCursor();
      program.flush();
    },
    resize(newColumns, newRows) {
      [program.cols, program.rows] = [newColumns, newRows];
      screen.alloc();
    },
    close() {
      // Leaving builds the whole grid again, for nothing.
      [program.cols, program.rows] = [1, 1];
      screen.leave();
    },
  };
}
