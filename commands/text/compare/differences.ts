// Finding differences as Multics does. After the versions part, it looks one line deeper into each in turn, until a
// block of enough lines and characters is found in all of them: there they meet again. That is not the shortest
// edit, which is why no library does this; but it is the report that a Multics user expects, for any number of texts.
import { endOfLine, type Pausable } from "../../../machine/text/lines.ts";
import { fail } from "../../../store/vocabulary/status.ts";

const WORK_PER_CHECKPOINT = 16_384;

/** The least that must be the same for a difference to have ended. */
interface Thresholds {
  readonly lines: number;
  readonly characters: number;
}

/** One version's side of a difference: its lines from `start` up to `end`. */
export interface Side {
  readonly version: Version;
  readonly start: number;
  readonly end: number;
}

export interface Difference {
  readonly sides: readonly Side[];
  /** How many lines all the versions share after it. None means that it runs to the end. */
  readonly shared: number;
}

export class Comparison {
  private readonly versions: readonly Version[];
  private readonly least: Thresholds;
  private readonly process: Pausable;
  private work = 0;

  constructor(versions: readonly Version[], least: Thresholds, process: Pausable) {
    this.versions = versions;
    this.least = least;
    this.process = process;
  }

  async *differences(): AsyncGenerator<Difference> {
    const { versions } = this;
    const opening = this.sharedAfter(versions.map((version) => ({ version, start: 0, end: 0 })));
    for (const version of versions) version.position = opening;
    while (versions.some(({ position, lines }) => position < lines.length)) {
      const toTheEnd = versions.map((version) => ({ version, start: version.position, end: version.lines.length }));
      const sides = withoutSharedEnding((await this.meetAgain()) ?? toTheEnd);
      const shared = this.sharedAfter(sides);
      yield { sides, shared };
      for (const { version, end } of sides) version.position = end + shared;
    }
  }

  private async meetAgain(): Promise<Side[] | undefined> {
    for (let depth = 1, blocksRemain = true; blocksRemain; depth++) {
      blocksRemain = false;
      for (const [turn, version] of this.versions.entries()) {
        const start = version.position + depth;
        const length = this.blockAt(version, start);
        await this.pauseIfDue();
        if (length === undefined) continue;
        blocksRemain = true;
        const sides = await this.sidesBefore({ version, start, end: start + length }, turn, depth);
        if (sides && !(await this.recursLater(sides))) return sides;
      }
    }
    return undefined;
  }

  /** How many lines from `start` it takes to reach the thresholds, if the version has that many. */
  private blockAt(version: Version, start: number): number | undefined {
    let end = start + this.least.lines;
    const goal = version.offsetOf(start) + this.least.characters;
    while (end <= version.completeLines && version.offsetOf(end) < goal) end++;
    this.work += end - start;
    return end <= version.completeLines ? end - start : undefined;
  }

  /** What comes before a block in every version, if each has it within the depth that it has been searched to. */
  private async sidesBefore(block: Side, turn: number, depth: number): Promise<Side[] | undefined> {
    const sides: Side[] = [];
    for (const [index, version] of this.versions.entries()) {
      const start = version.position;
      const last = start + (index < turn ? depth : depth - 1);
      const end = index === turn ? block.start : await this.find(block, version, start, last);
      if (end === undefined) return undefined;
      sides.push({ version, start, end });
    }
    return sides;
  }

  /** Lines that are shared here but come again further on are a doubtful place to meet, and are passed over. */
  private async recursLater(sides: Side[]): Promise<boolean> {
    const shared = this.sharedAfter(sides);
    for (const { version, end } of sides) {
      const run = { version, start: end, end: end + shared };
      if ((await this.find(run, version, run.end, version.lines.length - shared - 1)) !== undefined) return true;
    }
    return false;
  }

  /** The first line of `version`, from `first` to `last`, at which the lines of `block` begin. */
  private async find(block: Side, version: Version, first: number, last: number): Promise<number | undefined> {
    const wanted = block.version.lines;
    const { lines } = version;
    const limit = Math.min(last, lines.length - 1);
    for (let line = version.first(wanted[block.start] ?? -1); line <= limit; line = version.after(line)) {
      let at = block.start;
      while (line >= first && at < block.end && wanted[at] === lines[line + at - block.start]) at++;
      if (at === block.end) return line;
      if ((this.work += at - block.start + 1) > WORK_PER_CHECKPOINT) await this.pauseIfDue();
    }
    return undefined;
  }

  private sharedAfter([side, ...others]: readonly Side[]): number {
    let most = side ? side.version.lines.length - side.end : 0;
    for (const { version, end } of others) {
      let count = 0;
      while (side && count < most && version.lines[end + count] === side.version.lines[side.end + count]) count++;
      most = count;
      this.work += count;
    }
    return most;
  }

  private pauseIfDue(): Promise<void> | undefined {
    if (++this.work < WORK_PER_CHECKPOINT) return undefined;
    this.work = 0;
    return this.process.checkpoint();
  }
}

/** Last lines that all sides share are no part of the difference. As on Multics, no side loses its first line. */
function withoutSharedEnding(sides: Side[]): Side[] {
  const [first] = sides;
  const isShared = (back: number): boolean =>
    sides.every(
      ({ version, start, end }) =>
        end - back > start && version.lines[end - back] === first?.version.lines[first.end - back],
    );
  let count = 0;
  while (isShared(count + 1)) count++;
  return sides.map((side) => ({ ...side, end: side.end - count }));
}

/** The limit is for all the versions together, since each different line is an entry in one table. */
const MAX_COMPARED_LINES = 2 ** 19;

/** About what a line takes of memory, beyond its text. */
const BYTES_PER_LINE = 64;

/**
 * A text prepared for comparison. Equal lines have equal numbers, in all the versions, and each line leads to the
 * next one like it, so that looking for a block of lines never scans the lines between.
 */
class Version {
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
        fail("item_too_big", `The texts may have at most ${MAX_COMPARED_LINES} lines in all.`);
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
