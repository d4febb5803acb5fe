// A difference in the words of compare_ascii. A is the original, and the other versions are B, C and so on.
import { withNewline } from "../../../store/vocabulary/text.ts";
import type { Difference, Side } from "./differences.ts";

/** Context is the next line that is not blank, if one comes this soon. */
const CONTEXT_LINES = 5;

export interface ReportStyle {
  readonly hasOriginal: boolean;
  readonly numbers: boolean;
  /** Only the lines of the other versions, with no words about them. */
  readonly onlyNew: boolean;
}

type Lettered = Side & { readonly letter: string };

export function letterOf(index: number, hasOriginal: boolean): string {
  return "ABCDEFG".charAt(hasOriginal ? index : index + 1);
}

const isEmpty = ({ start, end }: Side): boolean => start === end;
const contentOf = ({ version, start, end }: Side): string =>
  version.text.slice(version.offsetOf(start), version.offsetOf(end));
const lettersOf = (sides: Lettered[]): string => sides.map(({ letter }) => letter).join(", ");

/** Gives lines, each with its newline. */
export function* report({ sides: unlettered, shared }: Difference, style: ReportStyle): Generator<string> {
  const sides = unlettered.map((side, index) => ({ ...side, letter: letterOf(index, style.hasOriginal) }));
  const original = style.hasOriginal ? sides[0] : undefined;
  const others = sides.filter((side) => side !== original);
  const empty = others.filter(isEmpty);
  const unchanged = original ? others.filter((side) => contentOf(side) === contentOf(original)) : [];
  const changed = others.filter((side) => !isEmpty(side) && !unchanged.includes(side));

  function* linesOf({ version, letter, start, end }: Lettered): Generator<string> {
    for (let line = start; line < end; line++) {
      const text = version.textOf(line);
      yield (style.numbers ? `${letter}${line + 1}`.padEnd(10) : "") + withNewline(text);
    }
  }
  function* contextOf(side: Lettered): Generator<string> {
    const limit = side.end + Math.min(shared, CONTEXT_LINES);
    let { end } = side;
    while (end < limit) {
      if (side.version.textOf(end++) !== "\n") break;
    }
    yield* linesOf({ ...side, start: side.end, end });
  }
  /** Versions that agree with each other are shown once. */
  function* variants(heading?: (letters: string) => string): Generator<string> {
    for (const side of changed) {
      const alike = changed.filter((other) => contentOf(other) === contentOf(side));
      if (alike[0] !== side) continue;
      if (heading) yield `${heading(lettersOf(alike))}\n`;
      yield* linesOf(side);
    }
  }
  function* absence(words: string): Generator<string> {
    if (!empty[0]) return;
    yield `${words} ${lettersOf(empty)}, ${shared > 0 ? "preceding:" : "at end."}\n`;
    yield* contextOf(empty[0]);
  }

  if (style.onlyNew) return yield* variants();
  yield "\n";
  if (!original) {
    yield* variants((letters) => `Present in ${letters}:`);
    yield* absence("Nothing present in");
  } else if (isEmpty(original)) {
    yield* variants((letters) => `Inserted in ${letters}:`);
    if (empty.length > 0) yield `Nothing inserted in ${lettersOf(empty)}\n`;
    yield shared > 0 ? "Preceding:\n" : "At end\n";
    yield* contextOf(original);
  } else {
    yield* linesOf(original);
    yield* variants((letters) => `Changed by ${letters} to:`);
    if (unchanged.length > 0) yield `Unchanged by ${lettersOf(unchanged)}\n`;
    yield* absence("Deleted by");
  }
  yield "\n";
}
