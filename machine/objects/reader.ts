// Reads an object segment. Its owner can write any bits into it, so every offset and count is checked before use.
import { StatusError } from "../../store/vocabulary/status.ts";
import {
  CHARACTERS_PER_WORD,
  lowerHalf,
  textFromWords,
  upperHalf,
  type WordArray,
} from "../../store/vocabulary/words.ts";
import { HALF } from "../instructions/instruction-set.ts";
import * as format from "./format.ts";
import type { Definition, Link, Symbols } from "./format.ts";

export interface Extent {
  readonly offset: number;
  readonly length: number;
}

export type Sections = Readonly<Record<"text" | "definitions" | "linkage" | "static" | "symbols", Extent>>;

const DEFINITIONS_IN_MAP = 4;

function malformed(part: string): StatusError {
  return new StatusError("bad_segment", `The object segment's ${part} is malformed.`);
}

/** Reads one section from front to back, and never beyond it. */
class Cursor {
  private readonly allWords: WordArray;
  private readonly name: string;
  private position: number;

  constructor(words: WordArray, name: string, position = 0) {
    this.allWords = words;
    this.name = name;
    this.position = position;
  }

  take(count: number): WordArray {
    if (this.position + count > this.allWords.length) throw malformed(this.name);
    return this.allWords.subarray(this.position, (this.position += count));
  }

  word(): number {
    return this.allWords[this.position++] ?? this.fail();
  }

  count(): number {
    const word = this.word();
    return word >= 0 && word < HALF ? word : this.fail();
  }

  text(words: number): string {
    return textFromWords(this.take(words), 0, words * CHARACTERS_PER_WORD);
  }

  string(): string {
    const length = upperHalf(this.allWords[this.position] ?? 0) >> 9;
    return this.text(1 + (length >> 2)).slice(1, 1 + length);
  }

  list<T>(item: () => T, most = format.MAX_NAMES): T[] {
    const length = this.count();
    return length <= most ? Array.from({ length }, item) : this.fail();
  }

  fail(): never {
    throw malformed(this.name);
  }
}

export class ObjectSegment {
  readonly words: WordArray;
  readonly sections: Sections;
  readonly format: number;
  readonly definitions: ReadonlyMap<string, Definition>;
  private symbolsRead: Symbols | Error | undefined;

  /** `words` is the segment up to its bit count. Throws a StatusError unless it is an object that we can run. */
  constructor(words: WordArray) {
    this.words = words;
    this.sections = readMap(words);
    const symbols = this.cursor("symbols");
    this.format = symbols.word();
    if (symbols.text(2) !== format.SYMBOLS_IDENTIFIER) {
      throw new StatusError("bad_segment", "The object segment was made for another processor. Compile it again.");
    }
    if (this.format < 1 || this.format > format.OBJECT_FORMAT) {
      throw new StatusError("unimplemented_version", `The object segment has format ${this.format}.`);
    }
    const cursor = this.cursor("definitions");
    const definitions = cursor.list((): Definition => {
      const word = cursor.word();
      const kind = format.DEFINITION_KINDS[lowerHalf(word)] ?? cursor.fail();
      const { length } = this.sections[kind === "static" ? "linkage" : "text"];
      return { kind, offset: upperHalf(word) <= length ? upperHalf(word) : cursor.fail(), name: cursor.string() };
    });
    this.definitions = new Map(definitions.map((definition) => [definition.name, definition]));
  }

  section(name: keyof Sections): WordArray {
    const { offset, length } = this.sections[name];
    return this.words.subarray(offset, offset + length);
  }

  private cursor(name: keyof Sections, position = 0): Cursor {
    return new Cursor(this.section(name), `${name} section`, position);
  }

  /** The offset of each link in the linkage section. */
  get linkOffsets(): number[] {
    const first = format.LINKAGE_HEADER_WORDS + this.sections.static.length;
    return Array.from({ length: (this.sections.linkage.length - first) >> 1 }, (_, link) => first + 2 * link);
  }

  /** What the link at `offset` in the linkage section refers to, if there is a link there. */
  linkAt(offset: number): Link | undefined {
    const linkage = this.section("linkage");
    const first = format.LINKAGE_HEADER_WORDS + this.sections.static.length;
    if (offset < first || offset % 2 === 1 || offset + 2 > linkage.length) return undefined;
    const cursor = this.cursor("definitions", upperHalf(linkage[offset + 1]!));
    const kind = format.LINK_KINDS[cursor.word()] ?? cursor.fail();
    if (kind === "base") return { kind, segment: cursor.string() };
    if (kind === "symbol") return { kind, segment: cursor.string(), name: cursor.string() };
    const [name, sizes] = [cursor.string(), cursor.word()];
    if (lowerHalf(sizes) > upperHalf(sizes)) cursor.fail();
    return { kind, name, words: upperHalf(sizes), initial: cursor.take(lowerHalf(sizes)) };
  }

  /** Read on first use, since running a program does not need them. */
  get symbols(): Symbols {
    try {
      this.symbolsRead ??= this.readSymbols();
    } catch (error) {
      this.symbolsRead = error as Error;
    }
    if (this.symbolsRead instanceof Error) throw this.symbolsRead;
    return this.symbolsRead;
  }

  private readSymbols(): Symbols {
    const cursor = this.cursor("symbols", 3);
    return {
      codeWords: Math.min(cursor.count(), this.sections.text.length),
      translator: cursor.string(),
      files: cursor.list(() => cursor.string()),
      entries: cursor.list(() => ({ offset: cursor.count(), name: cursor.string() })),
      lines: cursor.list(() => {
        const word = cursor.word();
        return { offset: upperHalf(word), file: lowerHalf(word), line: cursor.word() };
      }, HALF),
    };
  }

  /** Where the instruction at `offset` came from. `file` is given only for a line of an include file. */
  sourceOf(offset: number): { line: number; file?: string } | undefined {
    const mark = lastAtOrBefore(this.symbols.lines, offset);
    return mark && { line: mark.line, file: mark.file === 0 ? undefined : this.symbols.files[mark.file] };
  }

  /** The name of the last entry point at or before `offset`. */
  entryName(offset: number): string | undefined {
    return lastAtOrBefore(this.symbols.entries, offset)?.name;
  }
}

function lastAtOrBefore<Mark extends { offset: number }>(marks: readonly Mark[], offset: number): Mark | undefined {
  let [low, high] = [0, marks.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (marks[middle]!.offset <= offset) low = middle + 1;
    else high = middle;
  }
  return marks[low - 1];
}

/** Where what follows the text begins, as far as can be told from the words from `known` on. */
export function tablesStart(words: WordArray, known: number): number {
  const map = upperHalf(words.at(-1) ?? 0);
  if (map + format.MAP_WORDS !== words.length) return words.length;
  return map < known ? map : upperHalf(words[map + DEFINITIONS_IN_MAP] ?? 0);
}

function readMap(words: WordArray): Sections {
  const start = upperHalf(words.at(-1) ?? 0);
  const map = new Cursor(words, "map", start);
  if (
    start + format.MAP_WORDS !== words.length ||
    map.word() !== format.MAP_VERSION ||
    map.text(2) !== format.MAP_IDENTIFIER
  ) {
    throw new StatusError("bad_segment", "It is not an object segment.");
  }
  const extent = (): Extent => {
    const word = map.word();
    return upperHalf(word) + lowerHalf(word) <= start
      ? { offset: upperHalf(word), length: lowerHalf(word) }
      : map.fail();
  };
  const sections = { text: extent(), definitions: extent(), linkage: extent(), static: extent(), symbols: extent() };
  const linksStart = format.LINKAGE_HEADER_WORDS + sections.static.length;
  if (sections.text.offset !== 0 || linksStart % 2 === 1 || linksStart > sections.linkage.length) map.fail();
  return sections;
}
