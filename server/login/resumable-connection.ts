// A connection that outlives its links: the console talks to this, and one client after another is attached.
// It keeps the latest output, so that a client that returns can be given what it missed. With no client,
// output is kept rather than lost, and a process that writes much waits as it would for a slow terminal.
import type { ConsoleStream } from "../../process/io/console.ts";
import type { Connection, ConnectionListener, Link } from "../../shell/terminal/connection.ts";
import { Waiters } from "../../shell/terminal/waiting.ts";
import { bytesFromText, textFromBytes } from "../../store/vocabulary/text.ts";

/** Many screens of text, or several of a full-screen view. Up to twice this is held between trims. */
const KEPT_BYTES = 48 * 1024;
/** The terminal modes that a view may leave set for long: alternate screen, cursor, keypad, mouse and paste. */
const MODE_CHANGE = /\x1b\[\?(\d{1,4})[hl]/g;
/** An old one must not be asked again: nobody is waiting for the answer. */
const CURSOR_QUERY = "\x1b[6n";

export interface Replay {
  /** Where in the whole output these bytes would start. */
  position: number;
  bytes: Uint8Array;
}

export class ResumableConnection implements Connection {
  private listener: ConnectionListener | undefined;
  private current: Link | undefined;
  private paused = false;
  private kept = "";
  private position = 0;
  /** The last change of each mode in the output that is no longer kept. */
  private readonly modes = new Map<string, string>();
  private unseenBytes = 0;
  private readonly senders = new Waiters();
  private abandoned = false;

  get link(): Link | undefined {
    return this.current;
  }

  /** What a client needs that has the output up to `position`: the rest, or else all that is kept. */
  replayFrom(position: number): Replay {
    const missed = this.position - position;
    const text =
      missed >= 0 && missed <= this.kept.length
        ? this.kept.slice(this.kept.length - missed)
        : [...this.modes.values(), this.kept.replaceAll(CURSOR_QUERY, "")].join("");
    return { position: this.position - text.length, bytes: bytesFromText(text) };
  }

  attach(link: Link, replay?: Replay): void {
    this.current = link;
    if (replay) void link.send(replay.bytes, "output");
    const listener = (): ConnectionListener | undefined => (this.current === link ? this.listener : undefined);
    link.listen({
      data: (bytes) => listener()?.data(bytes),
      end: () => listener()?.end(),
      resize: (columns, rows) => listener()?.resize(columns, rows),
      interrupt: () => listener()?.interrupt(),
    });
    link.setInputPaused(this.paused);
    // Even at the same size, this makes a full-screen view paint all of itself again.
    if (link.terminal) this.listener?.resize(link.terminal.columns, link.terminal.rows);
    this.wakeSenders();
  }

  detach(): void {
    this.current = undefined;
  }

  /** No client will come again, so nobody need wait for one. */
  abandon(): void {
    this.abandoned = true;
    this.listener?.end();
    this.wakeSenders();
  }

  listen(listener: ConnectionListener): void {
    this.listener = listener;
  }

  send(bytes: Uint8Array, stream: ConsoleStream): Promise<void> | undefined {
    if (this.kept.length > 2 * KEPT_BYTES) this.trim();
    this.kept += textFromBytes(bytes);
    this.position += bytes.length;
    if (this.current) return this.current.send(bytes, stream);
    this.unseenBytes += bytes.length;
    if (this.abandoned || this.unseenBytes < KEPT_BYTES / 2) return undefined;
    return this.senders.wait();
  }

  flush(): Promise<void> {
    return this.current?.flush() ?? Promise.resolve();
  }

  setInputPaused(paused: boolean): void {
    this.paused = paused;
    this.current?.setInputPaused(paused);
  }

  /** Cuts at the start of a line or of an escape sequence, so that a replay never begins inside a character. */
  private trim(): void {
    const earliest = this.kept.length - KEPT_BYTES;
    const cut = earliest + Math.max(0, this.kept.slice(earliest).search(/(?<=\n)|\x1b/));
    for (const [change, mode] of this.kept.slice(0, cut).matchAll(MODE_CHANGE)) this.modes.set(mode!, change);
    this.kept = this.kept.slice(cut);
  }

  private wakeSenders(): void {
    this.senders.wake();
    this.unseenBytes = 0;
  }
}
