// The editor's cursor, and the keys that move it or change the text around it.
import { clusterEnd, clusterStart, glyphsOf, visible, widthOf } from "../../../shell/terminal/characters.ts";
import { type Key, textOfKey } from "../../../shell/terminal/key-decoder.ts";
import { wordEnd, wordStart } from "../../../shell/terminal/line-buffer.ts";
import type { Document, Position } from "./document.ts";

type Step = (text: string, offset: number) => number;

/** The Emacs keys of the command line, where the editor has no other use for them. */
const SYNONYMS: Partial<Record<string, string>> = {
  "ctrl-a": "home",
  "ctrl-e": "end",
  "ctrl-p": "up",
  "ctrl-n": "down",
  "ctrl-d": "delete",
  "meta-b": "ctrl-left",
  "meta-left": "ctrl-left",
  "meta-f": "ctrl-right",
  "meta-right": "ctrl-right",
  "meta-<": "ctrl-home",
  "meta->": "ctrl-end",
  "meta-backspace": "ctrl-w",
};

export class Cursor {
  private readonly document: Document;
  position: Position = { line: 0, offset: 0 };
  /** The column that a run of moves up and down aims for, across shorter lines. */
  private goalColumn: number | undefined;
  private cutLines = "";
  private cutting = false;

  constructor(document: Document) {
    this.document = document;
  }

  /** On the screen, counted from 0. */
  get column(): number {
    return widthOf(visible(this.document.line(this.position.line).slice(0, this.position.offset)));
  }

  moveTo(position: Position): void {
    this.position = position;
    this.goalColumn = undefined;
    this.cutting = false;
  }

  press({ name, text }: Key, pageRows: number): void {
    const key = SYNONYMS[name] ?? name;
    const lines = { up: -1, down: 1, pageup: -pageRows, pagedown: pageRows }[key];
    if (lines !== undefined) this.moveByLines(lines);
    else if (key === "ctrl-k") this.cutLine();
    else this.moveTo(this.moved(key) ?? this.changed(key, text) ?? this.position);
  }

  private moved(key: string): Position | undefined {
    const { line } = this.position;
    switch (key) {
      case "left":
        return this.back(clusterStart);
      case "right":
        return this.forward(clusterEnd);
      case "ctrl-left":
        return this.back(wordStart);
      case "ctrl-right":
        return this.forward(wordEnd);
      case "home":
        return { line, offset: 0 };
      case "end":
        return this.endOfLine(line);
      case "ctrl-home":
        return { line: 0, offset: 0 };
      case "ctrl-end":
        return this.document.end;
      default:
        return undefined;
    }
  }

  private changed(key: string, text: string): Position | undefined {
    const [document, here] = [this.document, this.position];
    const inserted = key === "ctrl-u" ? this.cutLines : textOfKey({ name: key, text });
    if (inserted !== undefined) return document.replace(here, here, inserted);
    if (key === "backspace") return document.replace(this.back(clusterStart), here, "");
    if (key === "ctrl-w") return document.replace(this.back(wordStart), here, "");
    if (key === "delete") return document.replace(here, this.forward(clusterEnd), "");
    return undefined;
  }

  private endOfLine(line: number): Position {
    return { line, offset: this.document.line(line).length };
  }

  private back(step: Step): Position {
    const { line, offset } = this.position;
    if (offset > 0) return { line, offset: step(this.document.line(line), offset) };
    return line > 0 ? this.endOfLine(line - 1) : this.position;
  }

  private forward(step: Step): Position {
    const { line, offset } = this.position;
    const text = this.document.line(line);
    if (offset < text.length) return { line, offset: step(text, offset) };
    return line + 1 < this.document.lineCount ? { line: line + 1, offset: 0 } : this.position;
  }

  private moveByLines(count: number): void {
    const goal = this.goalColumn ?? this.column;
    const line = Math.max(0, Math.min(this.document.lineCount - 1, this.position.line + count));
    const text = this.document.line(line);
    let offset = 0;
    for (let column = 0; offset < text.length;) {
      const end = clusterEnd(text, offset);
      column += widthOf(glyphsOf(text.slice(offset, end), column).join(""));
      if (column > goal) break;
      offset = end;
    }
    this.moveTo({ line, offset });
    this.goalColumn = goal;
  }

  /** Lines cut one after another are put back together. */
  private cutLine(): void {
    const document = this.document;
    const start = { line: this.position.line, offset: 0 };
    const end = start.line + 1 < document.lineCount ? { line: start.line + 1, offset: 0 } : document.end;
    const cut = document.slice(start, end);
    if (cut === "") return;
    this.cutLines = (this.cutting ? this.cutLines : "") + cut + (cut.endsWith("\n") ? "" : "\n");
    this.moveTo(document.replace(start, end, ""));
    this.cutting = true;
  }
}
