// One line of text with a cursor, and the Emacs keys that edit it. The cursor always lies between whole clusters.
import { clusterEnd, clusterStart } from "./characters.ts";

/** Far more than anyone types, and little enough to lay out again at every key. */
export const MAX_TYPED_LINE = 16_384;

const WORD_CHARACTER = /[\p{L}\p{M}\p{N}\p{Cs}_]/u;
const NOT_BLANK = /\S/;

/** The text last killed, which outlives the line that it came from. */
export interface KillStore {
  text: string;
}

export function wordStart(text: string, from: number, inWord: RegExp = WORD_CHARACTER): number {
  let index = from;
  while (index > 0 && !inWord.test(text[index - 1]!)) index--;
  while (index > 0 && inWord.test(text[index - 1]!)) index--;
  return index;
}

export function wordEnd(text: string, from: number): number {
  let index = from;
  while (index < text.length && !WORD_CHARACTER.test(text[index]!)) index++;
  while (index < text.length && WORD_CHARACTER.test(text[index]!)) index++;
  return index;
}

type Motion = (text: string, cursor: number) => number;

function byKey(motions: [string[], Motion][]): Map<string, Motion> {
  return new Map(motions.flatMap(([names, motion]) => names.map((name) => [name, motion])));
}

const MOVES = byKey([
  [["left", "ctrl-b"], clusterStart],
  [["right", "ctrl-f"], clusterEnd],
  [["home", "ctrl-a"], () => 0],
  [["end", "ctrl-e"], (text) => text.length],
  [["meta-b", "ctrl-left", "meta-left"], wordStart],
  [["meta-f", "ctrl-right", "meta-right"], wordEnd],
]);
const DELETES = byKey([
  [["backspace"], clusterStart],
  [["delete", "ctrl-d"], clusterEnd],
]);
const KILLS = byKey([
  [["ctrl-u"], () => 0],
  [["ctrl-k"], (text) => text.length],
  [["ctrl-w"], (text, cursor) => wordStart(text, cursor, NOT_BLANK)],
  [["meta-backspace"], wordStart],
  [["meta-d", "ctrl-delete"], wordEnd],
]);

export class LineBuffer {
  text = "";
  cursor = 0;
  /** Set when text was refused for want of room, until some is removed: the line is not what was typed. */
  overflowed = false;
  private readonly killed: KillStore;
  private killing = false;

  constructor(killed: KillStore = { text: "" }) {
    this.killed = killed;
  }

  set(text: string, cursor: number = text.length): void {
    this.text = text;
    this.cursor = cursor;
    this.overflowed = this.killing = false;
  }

  insert(text: string): void {
    if (this.overflowed || this.text.length + text.length > MAX_TYPED_LINE) this.overflowed = true;
    else this.set(this.text.slice(0, this.cursor) + text + this.text.slice(this.cursor), this.cursor + text.length);
  }

  /** Applies the named key, if it is one that edits a line. */
  edit(name: string): void {
    const motion = MOVES.get(name) ?? DELETES.get(name) ?? KILLS.get(name);
    const target = motion?.(this.text, this.cursor) ?? this.cursor;
    if (MOVES.has(name)) this.cursor = target;
    else if (DELETES.has(name)) this.removeTo(target);
    else if (KILLS.has(name)) this.killTo(target);
    else if (name === "ctrl-y") this.insert(this.killed.text);
    else if (name === "ctrl-t") this.transpose();
    this.killing = KILLS.has(name);
  }

  private removeTo(target: number): string {
    const [start, end] = [Math.min(target, this.cursor), Math.max(target, this.cursor)];
    const removed = this.text.slice(start, end);
    this.set(this.text.slice(0, start) + this.text.slice(end), start);
    return removed;
  }

  /** Kills in a row gather into one piece, in the order in which the text stood. */
  private killTo(target: number): void {
    const earlier = this.killing ? this.killed.text : "";
    const backward = target < this.cursor;
    const removed = this.removeTo(target);
    if (removed !== "") this.killed.text = backward ? removed + earlier : earlier + removed;
  }

  private transpose(): void {
    const { text } = this;
    const end = clusterEnd(text, this.cursor);
    const middle = clusterStart(text, end);
    const start = clusterStart(text, middle);
    if (middle === 0) return;
    this.set(text.slice(0, start) + text.slice(middle, end) + text.slice(start, middle) + text.slice(end), end);
  }
}
