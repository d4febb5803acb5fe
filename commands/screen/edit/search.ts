// Finding text in a document. What is wanted is literal text, and matches either case unless it has a capital.
import type { Document, Position } from "./document.ts";

/** A letter whose lower case is longer is left alone, so that offsets stay the same. */
function folded(text: string): string {
  const lower = text.toLowerCase();
  if (lower.length === text.length) return lower;
  return text.replace(/[^]/gu, (letter) =>
    letter.toLowerCase().length === letter.length ? letter.toLowerCase() : letter,
  );
}

function offsetOfMatch(line: string, wanted: string, from: number): number {
  return (wanted === wanted.toLowerCase() ? folded(line) : line).indexOf(wanted, from);
}

const LINES_BETWEEN_PAUSES = 256;

/** The first match after `from`, going on from the top after the last line. */
export async function findNext(
  document: Document,
  wanted: string,
  from: Position,
  pause: () => Promise<void> | undefined,
): Promise<Position | undefined> {
  for (let step = 0; step <= document.lineCount; step++) {
    const line = (from.line + step) % document.lineCount;
    const offset = offsetOfMatch(document.line(line), wanted, step === 0 ? from.offset + 1 : 0);
    if (offset >= 0) return { line, offset };
    if (step % LINES_BETWEEN_PAUSES === 0) await pause();
  }
  return undefined;
}
