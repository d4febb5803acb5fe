// The words of a command as they are read, before iteration.
import type { Word } from "./iteration.ts";
import { type Allowance, ITEM_COST } from "./limits.ts";

/** Collects the words of a command, or the elements of a set. */
export class WordList {
  /** More than one only where a rescanned value held a semicolon. */
  readonly commands: Word[][] = [[]];
  /** How many pieces have been added. */
  pieces = 0;
  /** Whether the next piece begins a word. */
  broken = true;
  private readonly allowance: Allowance;

  constructor(allowance: Allowance) {
    this.allowance = allowance;
  }

  add(piece: Word[number]): void {
    this.allowance.spend(ITEM_COST + (typeof piece === "string" ? piece.length : 0));
    const words = this.commands.at(-1);
    const word = this.broken ? undefined : words?.at(-1);
    if (word) word.push(piece);
    else words?.push([piece]);
    this.broken = false;
    this.pieces++;
  }

  endCommand(): void {
    if (this.commands.at(-1)?.length !== 0) this.commands.push([]);
  }
}
