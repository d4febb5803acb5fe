// Prose laid out to the width of a terminal.

const DEFAULT_WIDTH = 79;
const MAX_TERM_WIDTH = 26;

export function pageWidth(lineLength: number | undefined): number {
  return Math.max(40, Math.min(100, (lineLength ?? DEFAULT_WIDTH + 1) - 1));
}

/** Fills lines with words, after `first` on the first line and as many blanks on the others. */
export function fill(text: string, width: number, first = ""): string[] {
  const lines: string[] = [];
  let line = "";
  for (const word of text.split(/\s+/)) {
    if (line !== "" && first.length + line.length + 1 + word.length > width) {
      lines.push(line);
      line = word;
    } else line = line === "" ? word : `${line} ${word}`;
  }
  return [...lines, line].map((each, index) => (index === 0 ? first : " ".repeat(first.length)) + each);
}

/** Terms in one column and their meanings in another. A long term has a line to itself. */
export function glossary(terms: readonly (readonly [string, string])[], width: number): string[] {
  const column =
    2 + Math.max(0, ...terms.map(([term]) => term.length).filter((length) => length <= MAX_TERM_WIDTH)) + 2;
  return terms.flatMap(([term, meaning]) =>
    term.length > MAX_TERM_WIDTH
      ? [`  ${term}`, ...fill(meaning, width, " ".repeat(column))]
      : fill(meaning, width, `  ${term}`.padEnd(column)),
  );
}
