// What is known of a client's terminal. The reported type only picks from a fixed list, and the size is clamped.
import { encodeText } from "./characters.ts";
import type { TerminalSettings } from "./connection.ts";
import type { Sender } from "./sender.ts";

/** Beyond any real window. They bound what one redraw of a line can cost. */
const MAX_COLUMNS = 400;
const MAX_ROWS = 150;
/** Room for the widest thing that cannot be split between rows. */
const MIN_COLUMNS = 10;

/** While this mode is on, the terminal marks where a paste starts and ends. */
const BRACKET_PASTES = "\x1b[?2004h";
const PLAIN_PASTES = "\x1b[?2004l";

/** Types that cannot move the cursor. Every other type in use today follows ANSI X3.64. */
const PLAIN_TYPES = new Set(["", "dumb", "unknown", "none", "network", "glasstty", "tty33", "tty37", "vt52"]);

function clamp(reported: number, usual: number, least: number, most: number): number {
  return reported >= 1 ? Math.max(least, Math.min(most, Math.floor(reported))) : usual;
}

export class Terminal {
  /** Whether it must be sent nothing but text, backspaces and line endings. */
  readonly plain: boolean;
  readonly sender: Sender;
  columns = 0;
  rows = 0;
  private readonly prompt: string;
  private pasteMarkers = 0;

  constructor(settings: TerminalSettings, sender: Sender) {
    this.plain = PLAIN_TYPES.has(settings.type.toLowerCase());
    this.sender = sender;
    this.prompt = settings.prompt ?? "";
    this.resize(settings.columns, settings.rows);
  }

  resize(columns: number, rows: number): void {
    this.columns = clamp(columns, 80, MIN_COLUMNS, MAX_COLUMNS);
    this.rows = clamp(rows, 24, 2, MAX_ROWS);
  }

  /** Sends text that is known to be safe. */
  send(unicode: string): void {
    this.sender.add(encodeText(unicode));
  }

  /** Tells a client that has asked to be told that it is its turn. */
  announceWait(): void {
    this.sender.add(this.prompt);
  }

  /** Sends a control sequence, unless the terminal is plain. */
  control(sequence: string): void {
    if (!this.plain) this.sender.add(sequence);
  }

  /** Pastes are marked for as long as anyone who has asked for it has not said otherwise. */
  markPastes(wanted: boolean): void {
    if (wanted && this.pasteMarkers++ === 0) this.control(BRACKET_PASTES);
    if (!wanted && --this.pasteMarkers === 0) this.control(PLAIN_PASTES);
  }
}
