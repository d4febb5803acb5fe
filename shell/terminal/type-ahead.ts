// Keys that have arrived and not been used yet. None is lost: when too many wait, the client is made to wait.
import type { Connection } from "./connection.ts";
import type { Key } from "./key-decoder.ts";

/** In characters. Generous, because a Ctrl-C behind a paused connection cannot be seen. */
export const MAX_TYPE_AHEAD = 512 * 1024;
/** What a key costs to keep, apart from its text. */
const KEY_WEIGHT = 16;

const endsLine = (key: Key): boolean => key.name === "enter" || key.text.includes("\n");

export class TypeAhead {
  private readonly connection: Connection;
  /** Two stacks make a queue whose both ends are cheap. The next key is the last of `front`. */
  private front: Key[] = [];
  private back: Key[] = [];
  private weight = 0;
  private lineEnds = 0;
  private paused = false;

  constructor(connection: Connection) {
    this.connection = connection;
  }

  get isEmpty(): boolean {
    return this.weight === 0;
  }

  get holdsLine(): boolean {
    return this.lineEnds > 0;
  }

  add(key: Key): void {
    this.back.push(key);
    this.count(key, 1);
  }

  putBack(key: Key): void {
    this.front.push(key);
    this.count(key, 1);
  }

  take(): Key | undefined {
    if (this.front.length === 0) [this.front, this.back] = [this.back.reverse(), this.front];
    const key = this.front.pop();
    if (key) this.count(key, -1);
    return key;
  }

  clear(): void {
    while (this.take());
  }

  /** Separate from taking keys, because a connection that is let go may deliver more at once. */
  regulate(): void {
    const paused = this.weight >= MAX_TYPE_AHEAD;
    if (paused === this.paused) return;
    this.paused = paused;
    this.connection.setInputPaused(paused);
  }

  private count(key: Key, sign: number): void {
    this.weight += sign * (KEY_WEIGHT + key.text.length);
    if (endsLine(key)) this.lineEnds += sign;
  }
}
