// The console of a connection with a terminal. Keys go to the pager's question if it is on show, and otherwise wait
// for a read or a full screen. Ctrl-C goes past them all, except that a full screen takes it as a key.
// Output and the line being typed take turns at the cursor.
import type { Console, ConsoleListener, ConsoleStream, ReadOptions } from "../../process/io/console.ts";
import { decodeText } from "./characters.ts";
import type { Connection, TerminalSettings } from "./connection.ts";
import { FullScreen } from "./full-screen.ts";
import { type Key, KeyDecoder } from "./key-decoder.ts";
import { openLineDisplay } from "./line-display.ts";
import { History } from "./line-editor.ts";
import { LineReader, type ReaderContext } from "./line-reader.ts";
import { Printer } from "./printer.ts";
import { Sender } from "./sender.ts";
import { Terminal } from "./terminal.ts";
import { TypeAhead } from "./type-ahead.ts";
import { pendingRead } from "./waiting.ts";

/** An ESC that nothing follows within this time was the Escape key. Only full screens use that key. */
const ESCAPE_MILLISECONDS = 80;

export class TerminalConsole implements Console {
  readonly interactive = true;
  private readonly terminal: Terminal;
  private readonly printer: Printer;
  private readonly typeAhead: TypeAhead;
  private readonly context: ReaderContext;
  private readonly decoder = new KeyDecoder();
  private listener: ConsoleListener | undefined;
  private reader: LineReader | undefined;
  private fullScreen: FullScreen | undefined;
  private escapeTimer: NodeJS.Timeout | undefined;
  private inputEnded = false;
  private serveScheduled = false;

  constructor(connection: Connection, settings: TerminalSettings) {
    const terminal = (this.terminal = new Terminal(settings, new Sender(connection)));
    const typeAhead = (this.typeAhead = new TypeAhead(connection));
    const printer = (this.printer = new Printer(terminal, {
      mayPause: () => !this.inputEnded && !typeAhead.holdsLine,
      drained: () => this.reader && this.serveLater(),
    }));
    const serveLater = (): void => this.serveLater();
    this.context = { terminal, printer, typeAhead, history: new History(), killed: { text: "" }, serveLater };
    connection.listen({
      data: (bytes) => this.receive(this.decoder.decode(bytes)),
      end: () => {
        this.inputEnded = true;
        if (this.fullScreen) this.fullScreen.inputEnded = true;
        printer.resume();
        this.serve();
      },
      resize: (columns, rows) => {
        terminal.resize(columns, rows);
        if (this.fullScreen?.isOpen) this.fullScreen.resized();
        if (!terminal.sender.overrun) this.reader?.resized();
      },
      interrupt: () => this.quit(),
    });
  }

  get lineLength(): number {
    return this.terminal.columns;
  }

  get pageLength(): number {
    return this.terminal.rows;
  }

  /** Undefined if the terminal cannot move its cursor. */
  get screen(): FullScreen | undefined {
    if (this.terminal.plain) return undefined;
    this.fullScreen ??= new FullScreen(this.terminal, this.typeAhead, (notice) => this.interject(notice));
    this.fullScreen.inputEnded = this.inputEnded;
    return this.fullScreen;
  }

  /** Whether output stops after each screenful. */
  get paging(): boolean {
    return this.printer.paging;
  }

  set paging(on: boolean) {
    this.printer.paging = on;
  }

  listen(listener: ConsoleListener): void {
    this.listener = listener;
  }

  write(text: string, stream: ConsoleStream): Promise<void> | undefined {
    this.fullScreen?.leave();
    this.reader?.makeWay();
    this.printer.write(text, stream);
    return this.printer.wait;
  }

  markPastes(wanted: boolean): void {
    this.terminal.markPastes(wanted);
  }

  endCommand(): void {
    this.printer.startPage(false);
  }

  discardTypeAhead(): void {
    this.typeAhead.clear();
    this.typeAhead.regulate();
  }

  readLine(options: ReadOptions = {}): Promise<string | undefined> {
    if (this.reader?.done === false) throw new Error("A console serves one read at a time.");
    this.fullScreen?.leave();
    return pendingRead<string | undefined>(
      options.signal,
      (read) => {
        this.reader = new LineReader(this.context, options, read);
        this.serve();
      },
      () => {
        this.reader?.abandon();
        this.reader = undefined;
      },
    );
  }

  notify(text: string): void {
    if (this.fullScreen?.isOpen) this.fullScreen.notify(decodeText(text));
    else this.interject(decodeText(text));
  }

  async flush(): Promise<void> {
    await this.printer.wait;
    await this.terminal.sender.flush();
  }

  private interject(notice: string): void {
    if (this.terminal.sender.overrun) return;
    const { typesetter } = this.printer;
    const prompt = typesetter.line;
    this.reader?.makeWay();
    openLineDisplay(this.terminal, prompt).erase();
    this.printer.interject(notice);
    typesetter.print(prompt);
    this.serve();
  }

  private receive(keys: Key[]): void {
    const onScreen = this.fullScreen?.isOpen;
    clearTimeout(this.escapeTimer);
    if (onScreen && this.decoder.awaitsSequence) {
      this.escapeTimer = setTimeout(() => this.receive(this.decoder.takeEscape()), ESCAPE_MILLISECONDS);
    }
    const interrupt = onScreen ? -1 : keys.findLastIndex(({ name }) => name === "ctrl-c");
    if (interrupt >= 0) this.quit();
    for (const key of keys.slice(interrupt + 1)) {
      if (key.name === "position") this.reader?.cursorReported(Number(key.text));
      else if (!this.printer.asking || !this.printer.answer(key)) this.typeAhead.add(key);
    }
    this.serve();
  }

  /** As on any terminal, a quit throws away what was typed ahead: it was meant for a world without the quit. */
  private quit(): void {
    this.typeAhead.clear();
    this.reader?.cancel();
    this.printer.drop();
    // Keys that follow must not reach a read which the quit is about to abort.
    this.serveLater();
    this.listener?.quit();
  }

  private serveLater(): void {
    if (this.serveScheduled) return;
    this.serveScheduled = true;
    const { sender } = this.terminal;
    const serve = (): void => {
      this.serveScheduled = false;
      this.serve();
    };
    if (sender.overrun && sender.congestion) void sender.congestion.then(serve);
    else setImmediate(serve);
  }

  private serve(): void {
    const { sender } = this.terminal;
    if (sender.overrun) this.serveLater();
    if (this.reader && !this.reader.done && this.printer.idle && !this.serveScheduled) {
      this.reader.serve(this.inputEnded);
      // An echo leaves at once. After Enter it can share a packet with the command's first output.
      if (!this.reader.done) sender.sendNow();
    }
    if (this.reader?.done) this.reader = undefined;
    this.fullScreen?.wake();
    this.typeAhead.regulate();
  }
}
