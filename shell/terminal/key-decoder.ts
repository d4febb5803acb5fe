// Turns a terminal's bytes into keys. It is a state machine, so the keys do not depend on how the bytes were split
// into packets, and a sequence that it does not know is dropped whole instead of turning into letters.
import { textFromBytes } from "../../store/vocabulary/text.ts";
import { PieceDecoder } from "./characters.ts";

export interface Key {
  /**
   * `text` (a run of typed characters), `paste` (a run of pasted ones, in which LF ends a line), `position` (the
   * terminal's report of its cursor column), or a key such as `enter`, `up`, `f1`, `ctrl-a`, `meta-b`, `ctrl-left`.
   */
  readonly name: string;
  /** Empty for a named key. */
  readonly text: string;
}

/** What a key puts into a text, if that is all it does. */
export function textOfKey({ name, text }: Key): string | undefined {
  return { text, paste: text, enter: "\n", tab: "\t" }[name];
}

type State = "ground" | "escape" | "sequence" | "shift" | "linuxFunction" | "paste";

const ESCAPE = "\x1b";
const INTERRUPT = "\x03";
const PASTE_END = "\x1b[201~";
/** No key has longer parameters, so more are not kept. */
const MAX_PARAMETERS = 16;

const CONTROL_KEYS: Partial<Record<string, string>> = {
  "\b": "backspace",
  "\x7f": "backspace",
  "\t": "tab",
  "\r": "enter",
  "\n": "enter",
  "\0": "ctrl-space",
};
/** By the last character of `ESC [ ...` or `ESC O ...`. */
const FINAL_KEYS: Partial<Record<string, string>> = {
  A: "up",
  B: "down",
  C: "right",
  D: "left",
  H: "home",
  F: "end",
  Z: "shift-tab",
  P: "f1",
  Q: "f2",
  R: "f3",
  S: "f4",
};
/** By the number in `ESC [ n ~`. */
const NUMBERED_KEYS: Partial<Record<number, string>> = {
  1: "home",
  2: "insert",
  3: "delete",
  4: "end",
  5: "pageup",
  6: "pagedown",
  7: "home",
  8: "end",
  11: "f1",
  12: "f2",
  13: "f3",
  14: "f4",
  15: "f5",
};
const MODIFIERS: Partial<Record<number, string>> = { 3: "meta-", 5: "ctrl-", 9: "meta-" };

const isControl = (character: string): boolean => character < " " || character === "\x7f";

function controlName(character: string): string {
  return CONTROL_KEYS[character] ?? `ctrl-${String.fromCharCode(character.charCodeAt(0) + 64).toLowerCase()}`;
}

export class KeyDecoder {
  private readonly utf8 = new PieceDecoder();
  private state: State = "ground";
  /** The parameters of a sequence, or in a paste, as much of its end marker as has been seen. */
  private collected = "";
  private previous = "";
  private keys: { name: string; text: string }[] = [];

  decode(bytes: Uint8Array): Key[] {
    const input = this.utf8.decode(textFromBytes(bytes));
    // Ctrl-C in a packet of its own was typed: the way out of a paste whose end marker was lost.
    if (input === INTERRUPT) this.state = "ground";
    for (const character of input) {
      const endsNewline = this.previous === "\r" && (character === "\n" || character === "\0");
      this.previous = character;
      if (!endsNewline) this.state = this.step(character);
    }
    return this.keys.splice(0);
  }

  /** Whether the last byte was an ESC, which is either the Escape key or the start of a sequence. */
  get awaitsSequence(): boolean {
    return this.state === "escape";
  }

  /** Decides that the waiting ESC was the Escape key. */
  takeEscape(): Key[] {
    if (this.awaitsSequence) this.state = this.emit("escape");
    return this.keys.splice(0);
  }

  /** Does what a character does in the present state, and gives the state that follows. */
  private step(character: string): State {
    switch (this.state) {
      case "ground":
        return this.ground(character);
      case "escape":
        return this.escape(character);
      case "sequence":
        return this.sequence(character);
      case "shift":
        return character === "M" ? this.emit("enter") : this.sequence(character);
      case "linuxFunction":
        return /[A-E]/.test(character) ? this.emit(`f${character.charCodeAt(0) - 64}`) : this.ground(character);
      case "paste":
        return this.paste(character);
    }
  }

  private emit(name: string | undefined, text = ""): State {
    if (name) this.keys.push({ name, text });
    return "ground";
  }

  private extend(name: "text" | "paste", text: string): void {
    const last = this.keys.at(-1);
    if (last?.name === name) last.text += text;
    else this.emit(name, text);
  }

  private ground(character: string): State {
    if (character === ESCAPE) return "escape";
    if (isControl(character)) return this.emit(controlName(character));
    this.extend("text", character);
    return "ground";
  }

  private escape(character: string): State {
    this.collected = "";
    if (character === "[") return "sequence";
    if (character === "O") return "shift";
    if (CONTROL_KEYS[character] === "backspace") return this.emit("meta-backspace");
    if (!isControl(character)) return this.emit(`meta-${character}`);
    this.emit("escape");
    return this.ground(character);
  }

  private sequence(character: string): State {
    if (isControl(character) || character > "~") return this.ground(character);
    if (character === "[" && this.collected === "") return "linuxFunction";
    if (character < "@" && character !== "$") {
      if (this.collected.length < MAX_PARAMETERS) this.collected += character;
      return "sequence";
    }
    const [first = 0, second = 0] = this.collected.split(";").map(Number);
    this.collected = "";
    if (character === "~" && first === 200) return "paste";
    if (character === "R" && second > 0) return this.emit("position", String(second - 1));
    const name = character === "~" ? NUMBERED_KEYS[first] : FINAL_KEYS[character];
    return this.emit(name && (MODIFIERS[second] ?? "") + name);
  }

  private paste(character: string): State {
    const held = this.collected;
    if (held + character === PASTE_END) return "ground";
    if (PASTE_END.startsWith(held + character)) this.collected += character;
    else {
      this.collected = character === ESCAPE ? ESCAPE : "";
      this.extend("paste", character === ESCAPE ? held : held + character.replace("\r", "\n"));
    }
    return "paste";
  }
}
