// Iteration. A command's words may hold sets, `(a b c)`, which all advance together: the command runs once for each
// position. A set inside a set counts by its expanded size. Values are made as they are needed.
import { StatusError } from "../../store/vocabulary/status.ts";
import { type TextBudget, ITEM_COST } from "./limits.ts";

/** Pieces that stand side by side with no blank between them. */
export type Word = (string | IterationSet)[];

export class IterationSet {
  readonly size: number;
  private readonly elements: readonly Word[];

  constructor(elements: readonly Word[]) {
    this.elements = elements;
    this.size = elements.reduce((size, element) => size + commonSize([element]), 0);
  }

  *values(): Generator<string> {
    for (const element of this.elements) for (const [value = ""] of positions([element])) yield value;
  }
}

function commonSize(words: readonly Word[]): number {
  let size: number | undefined;
  for (const word of words) {
    for (const piece of word) {
      if (typeof piece === "string") continue;
      size ??= piece.size;
      if (piece.size !== size) throw new StatusError("mismatched_iter");
    }
  }
  return size ?? 1;
}

function* positions(words: readonly Word[]): Generator<string[]> {
  const running = new Map<IterationSet, Generator<string>>();
  const valueOf = (piece: Word[number]): string => {
    if (typeof piece === "string") return piece;
    const values = running.get(piece) ?? piece.values();
    running.set(piece, values);
    return values.next().value as string;
  };
  for (let left = commonSize(words); left > 0; left--) yield words.map((word) => word.map(valueOf).join(""));
}

/** The command name and arguments of each run of each command. */
export function* iterate(commands: readonly (readonly Word[])[]): Generator<string[]> {
  for (const words of commands) if (words.length > 0) yield* positions(words);
}

/** Collects the words of a command, or the elements of a set, as they are read. */
export class WordList {
  /** More than one only where a rescanned value held a semicolon. */
  readonly commands: Word[][] = [[]];
  /** How many pieces have been added. */
  pieces = 0;
  /** Whether the next piece begins a word. */
  startsWord = true;
  private readonly budget: TextBudget;

  constructor(budget: TextBudget) {
    this.budget = budget;
  }

  add(piece: Word[number]): void {
    this.budget.spend(ITEM_COST + (typeof piece === "string" ? piece.length : 0));
    const words = this.commands.at(-1);
    const word = this.startsWord ? undefined : words?.at(-1);
    if (word) word.push(piece);
    else words?.push([piece]);
    this.startsWord = false;
    this.pieces++;
  }

  endCommand(): void {
    if (this.commands.at(-1)?.length !== 0) this.commands.push([]);
  }
}
