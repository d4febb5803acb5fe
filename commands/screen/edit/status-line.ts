// The editor's line for talking to the user: a message until the next key, or a question until it is answered.
import type { Canvas, Style } from "../../../shell/terminal/canvas.ts";
import type { Key } from "../../../shell/terminal/key-decoder.ts";
import { type KeyHint, STYLES, wrapWords } from "../appearance.ts";
import { CANCEL_KEYS, Field } from "../field.ts";

type Action = () => void | Promise<void>;
type Choice = readonly [letter: string, meaning: string, action: Action];

const CANCEL_HINT: KeyHint = ["Esc", "Cancel"];

export class StatusLine {
  private message: { text: string; style: Style } | undefined;
  private choices: Choice[] | undefined;
  private entry: { field: Field; accept: (answer: string) => void | Promise<void> } | undefined;

  /** The keys that answer the question, if one is being asked. */
  get hints(): KeyHint[] | undefined {
    if (this.entry) return [["Enter", "OK"], CANCEL_HINT];
    return this.choices && [...this.choices.map(([letter, meaning]): KeyHint => [letter, meaning]), CANCEL_HINT];
  }

  get isChoosing(): boolean {
    return this.choices !== undefined;
  }

  say(text: string): void {
    this.message = { text, style: STYLES.good };
  }

  warn(text: string): void {
    this.message = { text, style: STYLES.warning };
  }

  choose(question: string, ...choices: Choice[]): void {
    this.warn(question);
    this.choices = choices;
  }

  enter(label: string, suggestion: string, accept: (answer: string) => void | Promise<void>): void {
    this.entry = { field: new Field(label, suggestion), accept };
  }

  /** Returns false if no question is being asked, and the key is the editor's. */
  async press(key: Key): Promise<boolean> {
    const [entry, choices] = [this.entry, this.choices];
    if (choices) {
      const chosen = choices.find(([letter]) => key.name === "text" && letter === key.text.toUpperCase());
      if (chosen || CANCEL_KEYS.has(key.name)) this.choices = this.message = undefined;
      await chosen?.[2]();
      return true;
    }
    this.message = undefined;
    const outcome = entry?.field.press(key);
    if (outcome) this.entry = undefined;
    if (outcome === "accept" && entry?.field.text) await entry.accept(entry.field.text);
    return entry !== undefined;
  }

  /** Paints at the bottom of `canvas`, over the text if it needs more than the one row that is kept for it. */
  paint(canvas: Canvas): void {
    let bottom = canvas.height;
    this.entry?.field.paint(canvas.row(--bottom));
    if (!this.message) return;
    const { text, style } = this.message;
    const lines = wrapWords(text, canvas.width - 2);
    const area = canvas.part(0, bottom - lines.length, Infinity, lines.length).fill(style);
    lines.forEach((line, row) => {
      const end = area.text(1, row, line, style);
      if (this.choices) area.placeCursor(end + 1, row);
    });
  }
}
