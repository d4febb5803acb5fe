// Compares expected lines with what came, and works out the least change that would make them agree.
// `...` stands for any text in a line, and alone on a line for any lines. Neither becomes a regular expression.
import { diffArrays } from "diff";
import { octalEscape } from "../../../store/vocabulary/text.ts";

export const WILDCARD = "...";
/** Past this many differences, alignment is slow and says little, so all the lines are replaced. */
const MAX_ALIGNED_EDITS = 1000;

/** The pieces of a line between its wildcards, or undefined for any lines. */
export type Pattern = string[] | undefined;

/** What becomes of the expected lines, in order: one is kept or dropped, or a line that came is added. */
export type Edit = "keep" | "drop" | { add: string };

/** Blank lines and trailing blanks are not compared. Control characters are spelled in octal, as in `\033`. */
export function linesOf(text: string): string[] {
  const lines = text.split("\n").map((line) => visible(line).trimEnd());
  return lines.filter((line) => line !== "");
}

export function visible(text: string): string {
  return text.replace(/[\0-\x08\x0b-\x1f\x7f-\x9f]/g, octalEscape);
}

function matchesLine(pieces: string[], line: string): boolean {
  const [first = "", last = ""] = [pieces[0], pieces.at(-1)];
  if (pieces.length === 1) return line === first;
  if (!line.startsWith(first) || !line.endsWith(last)) return false;
  let position = first.length;
  for (const piece of pieces.slice(1, -1)) {
    const found = line.indexOf(piece, position);
    if (found < 0) return false;
    position = found + piece.length;
  }
  return position <= line.length - last.length;
}

/** The fewest lines at the start that match the patterns. With `whole`, all must be used. Undefined if none do. */
export function matchLines(patterns: Pattern[], lines: string[], whole: boolean): number | undefined {
  let retry: { pattern: number; line: number } | undefined;
  for (let pattern = 0, line = 0; ;) {
    const pieces = patterns[pattern];
    if (pattern === patterns.length && (!whole || line === lines.length)) return line;
    if (pattern < patterns.length && !pieces) retry = { pattern: ++pattern, line };
    else if (pieces && line < lines.length && matchesLine(pieces, lines[line]!))
      [pattern, line] = [pattern + 1, line + 1];
    else if (retry && retry.line < lines.length) [pattern, line] = [retry.pattern, ++retry.line];
    else return undefined;
  }
}

/** A wildcard for lines goes when a line beside it has failed: it would otherwise swallow what that line checked. */
export function editsFor(patterns: Pattern[], lines: string[]): Edit[] {
  const keep = (count: number): Edit[] => Array<Edit>(count).fill("keep");
  if (matchLines(patterns, lines, true) !== undefined) return keep(patterns.length);
  const replace = (old: Pattern[], added: string[]): Edit[] =>
    old.length > 0 && old.every((pattern) => !pattern)
      ? keep(old.length)
      : [...old.map((): Edit => "drop"), ...added.map((add) => ({ add }))];

  // By position, because the library treats values that are empty as if they were missing.
  const changes = diffArrays([...patterns.keys()], [...lines.keys()], {
    comparator: (pattern, line) => patterns[pattern] !== undefined && matchesLine(patterns[pattern], lines[line]!),
    maxEditLength: MAX_ALIGNED_EDITS,
  });
  const runs: Edit[][] = [];
  const [from, to] = [
    { pattern: 0, line: 0 },
    { pattern: 0, line: 0 },
  ];
  for (const { added, removed, count } of changes ?? []) {
    if (removed) to.pattern += count;
    else if (added) to.line += count;
    else {
      runs.push(replace(patterns.slice(from.pattern, to.pattern), lines.slice(from.line, to.line)), keep(count));
      from.pattern = to.pattern += count;
      from.line = to.line += count;
    }
  }
  return [...runs.flat(), ...replace(patterns.slice(from.pattern), lines.slice(from.line))];
}
