// A one-line question inside a full-screen tool, edited with the keys of the command line.
import type { Canvas } from "../../shell/terminal/canvas.ts";
import { visible, widthOf } from "../../shell/terminal/characters.ts";
import type { Key } from "../../shell/terminal/key-decoder.ts";
import { LineBuffer } from "../../shell/terminal/line-buffer.ts";
import { STYLES } from "./appearance.ts";
import { sidewaysShift } from "./scrolling.ts";

export const CANCEL_KEYS = new Set(["escape", "ctrl-c", "ctrl-g"]);

export class Field {
  private readonly label: string;
  private readonly buffer = new LineBuffer();
  /** A suggested answer is replaced by typing, and kept by any other key. */
  private suggested: boolean;

  constructor(label: string, suggestion = "") {
    this.label = label;
    this.buffer.set(suggestion);
    this.suggested = suggestion !== "";
  }

  get text(): string {
    return this.buffer.text;
  }

  press({ name, text }: Key): "accept" | "cancel" | undefined {
    if (name === "enter") return "accept";
    if (CANCEL_KEYS.has(name)) return "cancel";
    if (text !== "" && this.suggested) this.buffer.set("");
    this.suggested = false;
    if (text === "") this.buffer.edit(name);
    else this.buffer.insert(text.replaceAll("\n", ""));
    return undefined;
  }

  paint(row: Canvas): void {
    const answer = row.part(row.text(1, 0, this.label, STYLES.heading) + 1, 0);
    const column = widthOf(visible(this.text.slice(0, this.buffer.cursor)));
    const shift = sidewaysShift(column, answer.width);
    answer.text(-shift, 0, this.text, this.suggested ? STYLES.selected : STYLES.plain);
    answer.placeCursor(column - shift, 0);
  }
}
