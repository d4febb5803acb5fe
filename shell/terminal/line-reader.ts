// One read of one line at a terminal. It takes keys from the type-ahead, edits, shows the result, and ends once.
import type { Completion, ReadOptions } from "../../process/io/console.ts";
import { StatusError, WordedError } from "../../store/vocabulary/status.ts";
import { encodeText } from "./characters.ts";
import type { Key } from "./key-decoder.ts";
import { type KillStore, MAX_TYPED_LINE } from "./line-buffer.ts";
import { type LineDisplay, openLineDisplay } from "./line-display.ts";
import { applyCompletion, type EditorAction, type History, LineEditor, tabulate } from "./line-editor.ts";
import type { Printer } from "./printer.ts";
import type { Terminal } from "./terminal.ts";
import type { TypeAhead } from "./type-ahead.ts";
import type { PendingRead } from "./waiting.ts";

/** How long a flood of keys is served before other users have their turn. */
const SLICE_MILLISECONDS = 1;
const CLEAR_SCREEN = "\x1b[H\x1b[2J";
const BELL = "\x07";
const ENTER: Key = { name: "enter", text: "" };

/** The parts of a console that outlive a read. */
export interface ReaderContext {
  readonly terminal: Terminal;
  readonly printer: Printer;
  readonly typeAhead: TypeAhead;
  readonly history: History;
  readonly killed: KillStore;
  /** Asks for `serve` to be called again soon. */
  serveLater(): void;
}

export class LineReader {
  private readonly context: ReaderContext;
  private readonly options: ReadOptions;
  private readonly read: PendingRead<string | undefined>;
  private editor: LineEditor;
  /** Undefined until the first keys are served, and while output has the cursor. */
  private display: LineDisplay | undefined;
  private completing = false;
  private announced = false;
  done = false;

  constructor(context: ReaderContext, options: ReadOptions, read: PendingRead<string | undefined>) {
    this.context = context;
    this.options = options;
    this.read = read;
    this.editor = this.newEditor();
  }

  /** Uses the keys that wait. With `inputEnded`, no more will come, and the last line needs no Enter. */
  serve(inputEnded: boolean): void {
    const { terminal, typeAhead } = this.context;
    this.open();
    const deadline = performance.now() + SLICE_MILLISECONDS;
    while (!this.done && !this.completing) {
      const key = this.nextKey();
      if (!key) {
        if (inputEnded) this.perform(this.editor.buffer.text === "" ? "endOfInput" : "accept");
        break;
      }
      const { buffer } = this.editor;
      const { overflowed } = buffer;
      this.perform(this.editor.press(key));
      if (buffer.overflowed && !overflowed) terminal.send(BELL);
      if (terminal.plain) buffer.cursor = buffer.text.length;
      if (performance.now() > deadline && !typeAhead.isEmpty) {
        this.context.serveLater();
        break;
      }
    }
    this.draw();
    if (!this.announced && !this.done) terminal.announceWait();
    this.announced = true;
  }

  /** Takes the typed text off the screen, and leaves the cursor after the prompt, for output to go on from there. */
  makeWay(): void {
    this.display?.draw("", 0);
    this.display = undefined;
  }

  resized(): void {
    if (this.display?.resized()) this.draw();
  }

  cursorReported(column: number): void {
    if (this.display?.settle(column)) this.draw();
  }

  /** Ctrl-C: the line stays on the screen, but is not used. */
  cancel(): void {
    if (this.display) this.finish(`${this.shown().text}^C`);
    this.editor = this.newEditor();
    this.completing = false;
  }

  /** The read was given up for some other reason, so what was typed waits for the next one. */
  abandon(): void {
    const { text } = this.shown(this.editor.buffer);
    this.makeWay();
    if (text !== "") this.context.typeAhead.putBack({ name: "paste", text });
    this.done = true;
  }

  private newEditor(): LineEditor {
    const { history, killed } = this.context;
    if (this.options.hidden) return new LineEditor(undefined, undefined);
    return new LineEditor(this.options.complete && history, killed);
  }

  /** Pasted lines wait on a command line until Enter is pressed. Any other reader takes them one by one. */
  private nextKey(): Key | undefined {
    const { typeAhead } = this.context;
    const key = typeAhead.take();
    const newline = key?.text.indexOf("\n") ?? -1;
    if (!key || newline < 0 || (key.name === "paste" && this.options.complete)) return key;
    if (newline + 1 < key.text.length) typeAhead.putBack({ name: key.name, text: key.text.slice(newline + 1) });
    typeAhead.putBack(ENTER);
    return { name: key.name, text: key.text.slice(0, newline) };
  }

  private perform(action: EditorAction | undefined): void {
    if (action === "accept") this.accept();
    else if (action === "complete") void this.complete();
    else if (action === "endOfInput") {
      if (this.context.printer.typesetter.line === "") this.display = undefined;
      else this.finish("");
      this.done = true;
      this.read.resolve(undefined);
    } else if (action === "clearScreen") {
      this.display?.erase();
      this.context.terminal.control(CLEAR_SCREEN);
    }
  }

  private accept(): void {
    const { typeAhead, history } = this.context;
    const { text, overflowed } = this.editor.buffer;
    const [line = "", ...later] = text.replace(/\n$/, "").split("\n");
    this.finish(this.options.hidden ? "" : line);
    this.done = true;
    if (overflowed) {
      this.read.reject(new WordedError("long_record", `A line longer than ${MAX_TYPED_LINE} characters was skipped.`));
      return;
    }
    if (later.length > 0) typeAhead.putBack({ name: "text", text: `${later.join("\n")}\n` });
    if (this.options.complete && !this.options.hidden) history.add(line);
    this.read.resolve(encodeText(line));
  }

  /** Later keys wait meanwhile, so the candidates always fit the line that they were found for. */
  private async complete(): Promise<void> {
    const editor = this.editor;
    const { buffer } = editor;
    let completion: Completion | undefined;
    this.completing = true;
    try {
      completion = await this.options.complete?.(encodeText(buffer.text.slice(0, buffer.cursor)));
    } catch (error) {
      if (!(error instanceof StatusError) && !this.done) {
        this.abandon();
        this.read.reject(error);
      }
    }
    if (this.done || editor !== this.editor) return;
    this.completing = false;
    const { terminal, printer } = this.context;
    if (!completion?.candidates.length) terminal.send(BELL);
    else {
      const names = applyCompletion(buffer, completion);
      if (names.length > 0 && this.display) {
        const prompt = printer.typesetter.line;
        this.finish(buffer.text);
        printer.typesetter.print(tabulate(names, terminal.columns, Math.max(1, terminal.rows - 3)) + prompt);
      }
    }
    this.context.serveLater();
  }

  private shown(view: { text: string; cursor: number } = this.editor.view): { text: string; cursor: number } {
    return this.options.hidden ? { text: "", cursor: 0 } : view;
  }

  private draw(): void {
    const { text, cursor } = this.shown();
    this.display?.draw(text, cursor);
  }

  private open(): void {
    if (this.display) return;
    const { terminal, printer } = this.context;
    printer.startPage(true);
    this.display = openLineDisplay(terminal, printer.typesetter.line);
  }

  private finish(text: string): void {
    const display = this.display;
    this.display = undefined;
    display?.finish(text);
    this.context.printer.typesetter.startLine();
  }
}
