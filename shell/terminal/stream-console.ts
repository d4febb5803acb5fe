// The console of a connection without a terminal (`ssh host command`, `ssh -T`). Bytes pass unchanged in both
// directions, nothing is echoed, and no input is ever discarded, except a line too long to hold.
import type { Console, ConsoleListener, ConsoleStream, ReadOptions } from "../../process/io/console.ts";
import { WordedError } from "../../store/vocabulary/status.ts";
import { TextBuilder, textFromBytes, withNewline } from "../../store/vocabulary/text.ts";
import { CHARACTERS_PER_SEGMENT } from "../../store/vocabulary/words.ts";
import type { Connection } from "./connection.ts";
import { Sender } from "./sender.ts";
import { type PendingRead, pendingRead, Waiters } from "./waiting.ts";

export const MAX_STREAM_LINE = CHARACTERS_PER_SEGMENT;
/** With this much unread, the client is made to wait. */
const READ_AHEAD = 64 * 1024;

export class StreamConsole implements Console {
  readonly interactive = false;
  readonly lineLength = undefined;
  private readonly connection: Connection;
  private readonly sender: Sender;
  private listener: ConsoleListener | undefined;
  private reader: PendingRead<string | undefined> | undefined;
  /** The start of the next line, known to hold no newline; undefined once that line has grown too long. */
  private lineStart: TextBuilder | undefined = new TextBuilder();
  private unread = "";
  private ended = false;
  private paused = false;
  private readonly writers = new Waiters();
  /** The congestion at whose end the writers will be woken. */
  private awaited: Promise<void> | undefined;

  constructor(connection: Connection) {
    this.connection = connection;
    this.sender = new Sender(connection);
    connection.listen({
      data: (bytes) => {
        this.unread += textFromBytes(bytes);
        this.serveReader();
      },
      end: () => {
        this.ended = true;
        this.serveReader();
      },
      resize: () => {},
      interrupt: () => {
        this.listener?.quit();
        this.writers.wake();
      },
    });
  }

  listen(listener: ConsoleListener): void {
    this.listener = listener;
  }

  write(text: string, stream: ConsoleStream): Promise<void> | undefined {
    this.sender.add(text, stream);
    const { congestion } = this.sender;
    if (!congestion) return undefined;
    if (congestion !== this.awaited) void congestion.then(() => this.writers.wake());
    this.awaited = congestion;
    return this.writers.wait();
  }

  readLine(options: ReadOptions = {}): Promise<string | undefined> {
    if (this.reader) throw new Error("A console serves one read at a time.");
    return pendingRead<string | undefined>(
      options.signal,
      (reader) => {
        this.reader = reader;
        this.serveReader();
      },
      () => (this.reader = undefined),
    );
  }

  notify(text: string): void {
    if (!this.sender.overrun) this.sender.add(withNewline(text));
  }

  flush(): Promise<void> {
    return this.sender.flush();
  }

  private serveReader(): void {
    if (this.reader) this.collectLine(this.reader);
    const paused = this.unread.length >= READ_AHEAD;
    if (paused === this.paused) return;
    this.paused = paused;
    this.connection.setInputPaused(paused);
  }

  private collectLine(reader: PendingRead<string | undefined>): void {
    const newline = this.unread.indexOf("\n");
    const piece = newline < 0 ? this.unread : this.unread.slice(0, newline);
    this.unread = this.unread.slice(piece.length + 1);
    if (this.lineStart && this.lineStart.length + piece.length > MAX_STREAM_LINE) this.lineStart = undefined;
    this.lineStart?.add(piece);
    if (newline < 0 && !this.ended) return;
    const line = this.lineStart?.text;
    this.lineStart = new TextBuilder();
    this.reader = undefined;
    if (line === undefined) {
      reader.reject(
        new WordedError("long_record", `An input line longer than ${MAX_STREAM_LINE} characters was skipped.`),
      );
    } else if (newline < 0) reader.resolve(line === "" ? undefined : line);
    else reader.resolve(line.endsWith("\r") ? line.slice(0, -1) : line);
  }
}
