// Iteration. A command's words may hold sets, `(a b c)`, which all advance together: the command runs once for each
// position. A set inside a set counts by its expanded size.
import { StatusError } from "../../store/vocabulary/status.ts";

/** Pieces that stand side by side with no blank between them. */
export type Word = (string | IterationSet)[];

export interface IterationSet {
  readonly elements: Word[];
}

/** A word's one value, or its value at each position. */
type Expansion = string | string[];

function expand(word: Word): Expansion {
  const pieces = word.map((piece) => (typeof piece === "string" ? piece : piece.elements.flatMap(expand)));
  const size = commonSize(pieces);
  return size === undefined ? pieces.join("") : Array.from({ length: size }, (_, index) => at(pieces, index).join(""));
}

function commonSize(expansions: Expansion[]): number | undefined {
  const sizes = new Set(expansions.filter(Array.isArray).map((values) => values.length));
  if (sizes.size > 1) throw new StatusError("mismatched_iter");
  return [...sizes][0];
}

function at(expansions: Expansion[], index: number): string[] {
  return expansions.map((expansion) => (typeof expansion === "string" ? expansion : (expansion[index] ?? "")));
}

/** The command name and arguments of each run. */
export function* iterate(words: Word[]): Generator<string[]> {
  if (words.length === 0) return;
  const expansions = words.map(expand);
  const size = commonSize(expansions) ?? 1;
  for (let index = 0; index < size; index++) yield at(expansions, index);
}
