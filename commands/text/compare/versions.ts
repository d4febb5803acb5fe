// A text prepared for comparison. Equal lines have equal numbers, in all the versions, and each line leads to the
// next one like it, so that looking for a block of lines never scans the lines between.
import { endOfLine, type Pausable } from "../../../machine/text/lines.ts";
import { WordedError } from "../../../store/vocabulary/status.ts";

/** For all the versions together. Each different line is an entry in a table. */
const MAX_COMPARED_LINES = 2 ** 19;

/** About what a line takes of memory, beyond its text. */
const BYTES_PER_LINE = 64;

export class Version {
  readonly text: string;
  /** The number of each line. */
  readonly lines: readonly number[];
  /** The first line that the comparison has not passed yet. It only grows. */
  position = 0;
  private readonly starts: readonly number[];
  private readonly nextAlike: Int32Array;
  private readonly firstOf: Int32Array;

  constructor(text: string, lines: number[], starts: number[], numbersInUse: number) {
    this.text = text;
    this.lines = lines;
    this.starts = starts;
    this.nextAlike = new Int32Array(lines.length);
    this.firstOf = new Int32Array(numbersInUse).fill(lines.length);
    for (let line = lines.length - 1; line >= 0; line--) {
      const number = lines[line] ?? 0;
      this.nextAlike[line] = this.firstOf[number] ?? 0;
      this.firstOf[number] = line;
    }
  }

  /** The lines that end with a newline. */
  get completeLines(): number {
    return this.text.endsWith("\n") ? this.lines.length : this.lines.length - 1;
  }

  offsetOf(line: number): number {
    return this.starts[line] ?? this.text.length;
  }

  textOf(line: number): string {
    return this.text.slice(this.offsetOf(line), this.offsetOf(line + 1));
  }

  /** The first line from `position` on that has this number. Like `after`, it gives the line count if there is none. */
  first(number: number): number {
    let line = this.firstOf[number] ?? this.lines.length;
    while (line < this.position) line = this.after(line);
    return (this.firstOf[number] = line);
  }

  after(line: number): number {
    return this.nextAlike[line] ?? this.lines.length;
  }
}

export async function prepareVersions(texts: string[], process: Pausable): Promise<Version[]> {
  const numbers = new Map<string, number>();
  const numbered = texts.map((text) => ({ text, lines: [] as number[], starts: [] as number[] }));
  let total = 0;
  for (const { text, lines, starts } of numbered) {
    for (let start = 0; start < text.length;) {
      if (++total > MAX_COMPARED_LINES)
        throw new WordedError("item_too_big", `The texts may have at most ${MAX_COMPARED_LINES} lines in all.`);
      starts.push(start);
      const line = text.slice(start, endOfLine(text, start));
      start += line.length;
      const number = numbers.get(line) ?? numbers.size;
      numbers.set(line, number);
      lines.push(number);
      process.holdings?.take(BYTES_PER_LINE);
      await process.checkpoint();
    }
  }
  return numbered.map(({ text, lines, starts }) => new Version(text, lines, starts, numbers.size));
}
