// What keys do while one line is being read: editing, and for command lines the history, its search and Tab.
// It only keeps state. The console decides when to draw it.
import type { Completion } from "../../process/io/console.ts";
import { clusters, clusterStart, decodeText, encodeText, visible, widthOf } from "./characters.ts";
import type { Key } from "./key-decoder.ts";
import { type KillStore, LineBuffer, MAX_TYPED_LINE } from "./line-buffer.ts";

const MAX_HISTORY_LINES = 1000;
/** In characters, so that long lines cannot make a session heavy. */
const MAX_HISTORY_SIZE = 64 * 1024;

const COLUMN_GAP = 2;

/** The command lines typed at one terminal, oldest first. They live in memory only, and go with the connection. */
export class History {
  private readonly lines: string[] = [];
  private size = 0;

  get length(): number {
    return this.lines.length;
  }

  line(index: number): string | undefined {
    return this.lines[index];
  }

  add(line: string): void {
    if (line.trim() === "" || line === this.lines.at(-1)) return;
    this.lines.push(line);
    this.size += line.length;
    while (this.lines.length > MAX_HISTORY_LINES || this.size > MAX_HISTORY_SIZE) {
      this.size -= this.lines.shift()!.length;
    }
  }

  /** The index of the newest line before `limit` that contains `wanted`, or -1. */
  search(wanted: string, limit: number): number {
    return this.lines.findLastIndex((line, index) => index < limit && line.includes(wanted));
  }
}

/** What a key asks of the console, beyond a change to the line. */
export type EditorAction = "accept" | "endOfInput" | "complete" | "clearScreen";

interface Search {
  wanted: string;
  failed: boolean;
  /** Where the search began, for giving it up. */
  origin: { text: string; position: number };
}

export class LineEditor {
  readonly buffer: LineBuffer;
  /** Undefined unless a command line is being read. */
  private readonly history: History | undefined;
  /** Which history line is in the buffer; one past the last stands for the new line. */
  private position: number;
  private draft = "";
  private search: Search | undefined;

  constructor(history: History | undefined, killed: KillStore | undefined) {
    this.buffer = new LineBuffer(killed);
    this.history = history;
    this.position = history?.length ?? 0;
  }

  /** The text to show after the prompt, and the cursor's place in it. */
  get view(): { text: string; cursor: number } {
    const search = this.search;
    const label = search ? `(${search.failed ? "not found" : "search"} "${search.wanted}") ` : "";
    return { text: label + this.buffer.text, cursor: label.length + this.buffer.cursor };
  }

  press(key: Key): EditorAction | undefined {
    if (this.search && this.pressInSearch(key, this.search)) return undefined;
    this.search = undefined;
    const { buffer } = this;
    switch (key.name) {
      case "enter":
        return "accept";
      case "ctrl-l":
        return "clearScreen";
      case "text":
      case "paste":
        buffer.insert(key.text);
        break;
      case "tab":
        if (this.history) return "complete";
        buffer.insert("\t");
        break;
      case "up":
      case "ctrl-p":
        this.recall(this.position - 1);
        break;
      case "down":
      case "ctrl-n":
        this.recall(this.position + 1);
        break;
      case "ctrl-r":
        if (!this.history) break;
        this.search = { wanted: "", failed: false, origin: { text: buffer.text, position: this.position } };
        break;
      default:
        if (key.name === "ctrl-d" && buffer.text === "") return "endOfInput";
        buffer.edit(key.name);
    }
    return undefined;
  }

  private recall(position: number): void {
    const history = this.history;
    if (!history || position < 0 || position > history.length) return;
    if (this.position === history.length) this.draft = this.buffer.text;
    this.position = position;
    this.buffer.set(history.line(position) ?? this.draft);
  }

  /** Returns false for a key that ends the search, and then acts on the line that was found. */
  private pressInSearch(key: Key, search: Search): boolean {
    const { wanted, origin } = search;
    if (key.name === "text" || key.name === "paste") {
      this.find(search, (wanted + key.text).slice(0, MAX_TYPED_LINE), this.position + 1);
    } else if (key.name === "backspace") {
      this.find(search, wanted.slice(0, clusterStart(wanted, wanted.length)), origin.position);
    } else if (key.name === "ctrl-r") this.find(search, wanted, this.position);
    else if (key.name === "ctrl-g") {
      this.position = origin.position;
      this.buffer.set(origin.text);
      this.search = undefined;
    } else return false;
    return true;
  }

  private find(search: Search, wanted: string, limit: number): void {
    const found = this.history?.search(wanted, limit) ?? -1;
    search.wanted = wanted;
    search.failed = found < 0;
    if (search.failed) return;
    this.recall(found);
    this.buffer.cursor = this.buffer.text.lastIndexOf(wanted);
  }
}

/** Extends the word before the cursor by what the candidates share. If that is nothing, returns them for listing. */
export function applyCompletion(buffer: LineBuffer, completion: Completion): string[] {
  const candidates = [...new Set(completion.candidates)].map(decodeText);
  const start = decodeText(encodeText(buffer.text).slice(0, completion.start)).length;
  const shared = sharedPrefix(candidates);
  if (candidates.length === 1 || shared.length > buffer.cursor - start) {
    buffer.set(buffer.text.slice(0, start) + buffer.text.slice(buffer.cursor), start);
    buffer.insert(shared);
    return [];
  }
  const directoryLength = shared.lastIndexOf(">") + 1;
  return candidates.map((candidate) => visible(candidate.slice(directoryLength).trimEnd())).sort();
}

function sharedPrefix(candidates: string[]): string {
  let shared = "";
  for (const cluster of clusters(candidates[0] ?? "")) {
    if (!candidates.every((candidate) => candidate.startsWith(cluster, shared.length))) break;
    shared += cluster;
  }
  return shared;
}

/** Lays names out down the columns, in at most `maxRows` rows, and counts those that find no room. */
export function tabulate(names: string[], columns: number, maxRows: number): string {
  const width = names.reduce((widest, name) => Math.max(widest, widthOf(name)), 0) + COLUMN_GAP;
  const across = Math.max(1, Math.floor(columns / width));
  const shown = names.slice(0, across * maxRows);
  const rows = Array<string>(Math.ceil(shown.length / across)).fill("");
  shown.forEach((name, index) => (rows[index % rows.length] += name + " ".repeat(width - widthOf(name))));
  if (shown.length < names.length) rows.push(`(and ${names.length - shown.length} more)`);
  return rows.map((row) => `${row.trimEnd()}\n`).join("");
}
