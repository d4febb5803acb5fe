// The object segment: text, definitions, linkage, symbols, and a map that the last word points to.
// docs/studying/object-segments.md gives the layout. This file says what an object holds, and writes one.
import { fail } from "../../store/vocabulary/status.ts";
import {
  newWords,
  type WordArray,
  wordFromHalves,
  WORDS_PER_SEGMENT,
  wordsFromText,
} from "../../store/vocabulary/words.ts";
import { HALF } from "../instructions/instruction-set.ts";

/** Raised when a reader of the last format could misread a new object. Every earlier format stays readable. */
export const OBJECT_FORMAT = 1;
export const MAP_VERSION = 2;
export const MAP_IDENTIFIER = "obj_map ";
export const MAP_WORDS = 12;
export const SYMBOLS_IDENTIFIER = "trewaobj";
export const LINKAGE_HEADER_WORDS = 8;
/** The low six bits of a link that has not been snapped. */
export const UNSNAPPED_TAG = 0o46;
/** Bounds the time that it takes to read an object's names: its definitions, its entry points, and its files. */
export const MAX_NAMES = 8192;
/** The map's flags for "an executable procedure" and "in standard format". */
const MAP_FLAGS = wordFromHalves(0o140000, 0);
const MAX_COUNTED_LENGTH = 511;

/** Stored by position, so only ever add to the end. */
export const DEFINITION_KINDS = ["entry", "text", "static"] as const;
export const LINK_KINDS = ["symbol", "base", "variable"] as const;

/** A name by which other segments reach an entry point, a constant in the text, or a word of the linkage section. */
export interface Definition {
  readonly name: string;
  readonly kind: (typeof DEFINITION_KINDS)[number];
  readonly offset: number;
}

export type Link =
  | { readonly kind: "symbol"; readonly segment: string; readonly name: string }
  | { readonly kind: "base"; readonly segment: string }
  /** An external variable, made in each process on first use: `initial`, then zeros up to `words`. */
  | { readonly kind: "variable"; readonly name: string; readonly words: number; readonly initial: ArrayLike<number> };

/** The code from `offset` up to the next mark came from `line` of the source file with index `file`. */
export interface LineMark {
  readonly offset: number;
  readonly file: number;
  readonly line: number;
}

export interface Symbols {
  /** The name and release of the translator that made the object. */
  readonly translator: string;
  /** The source segment, then its include files. */
  readonly files: readonly string[];
  /** Instructions fill the text up to here, and constants the rest. */
  readonly codeWords: number;
  /** Every entry point, internal ones too, in order of offset. */
  readonly entries: readonly { readonly offset: number; readonly name: string }[];
  /** In order of offset. */
  readonly lines: readonly LineMark[];
}

export interface ObjectContents {
  readonly text: readonly number[];
  readonly definitions: readonly Definition[];
  /** The first value of static storage, which follows the linkage header. Its length is even. */
  readonly statics: readonly number[];
  /** These follow static storage, two words each. */
  readonly links: readonly Link[];
  readonly symbols: Symbols;
}

export function linkName(link: Link): string {
  if (link.kind === "variable") return link.name;
  return `${link.segment}$${link.kind === "symbol" ? link.name : ""}`;
}

export function checkObjectSize(words: number): void {
  if (words > WORDS_PER_SEGMENT) {
    fail("item_too_big", `The program needs more than the ${WORDS_PER_SEGMENT} words of one segment.`);
  }
}

/** The words of the object segment, as signed values. Its bit count is 36 times their number. */
export function writeObject({ text, definitions, statics, links, symbols }: ObjectContents): WordArray {
  if (Math.max(definitions.length, symbols.entries.length, symbols.files.length) > MAX_NAMES) {
    fail("item_too_big", `The program has more than ${MAX_NAMES} entry points, blocks and on-units.`);
  }
  const definitionWords = [definitions.length];
  for (const { name, kind, offset } of definitions) {
    definitionWords.push(wordFromHalves(offset, DEFINITION_KINDS.indexOf(kind)), ...countedString(name));
  }
  const firstLink = LINKAGE_HEADER_WORDS + statics.length;
  const header = [
    0,
    0,
    0,
    0,
    0,
    0,
    wordFromHalves(firstLink, firstLink + 2 * links.length),
    wordFromHalves(0, statics.length),
  ];
  const linkage = header.concat(statics);
  for (const link of links) {
    linkage.push(wordFromHalves(HALF - linkage.length, UNSNAPPED_TAG), wordFromHalves(definitionWords.length, 0));
    for (const word of describeLink(link)) definitionWords.push(word);
    checkObjectSize(definitionWords.length);
  }

  const sections = [text, definitionWords, linkage, writeSymbols(symbols)];
  let end = 0;
  const starts = sections.map((section) => {
    const start = end;
    end += section.length + (section.length % 2);
    return start;
  });
  checkObjectSize(end + MAP_WORDS);
  const words = newWords(end + MAP_WORDS);
  sections.forEach((section, position) => words.set(section, starts[position]));
  const extents = sections.map((section, position) => wordFromHalves(starts[position]!, section.length));
  extents.splice(3, 0, wordFromHalves(starts[2]! + LINKAGE_HEADER_WORDS, statics.length));
  words.set([MAP_VERSION, ...wordsFromText(MAP_IDENTIFIER), ...extents, 0, 0, MAP_FLAGS, wordFromHalves(end, 0)], end);
  return words;
}

function describeLink(link: Link): number[] {
  const kind = LINK_KINDS.indexOf(link.kind);
  if (link.kind === "base") return [kind, ...countedString(link.segment)];
  if (link.kind === "symbol") return [kind, ...countedString(link.segment), ...countedString(link.name)];
  checkObjectSize(link.words);
  return [
    kind,
    ...countedString(link.name),
    wordFromHalves(link.words, link.initial.length),
    ...Array.from(link.initial),
  ];
}

function writeSymbols({ translator, files, codeWords, entries, lines }: Symbols): number[] {
  return [
    OBJECT_FORMAT,
    ...wordsFromText(SYMBOLS_IDENTIFIER),
    codeWords,
    ...countedString(translator),
    files.length,
    ...files.flatMap(countedString),
    entries.length,
    ...entries.flatMap(({ offset, name }) => [offset, ...countedString(name)]),
    lines.length,
    ...lines.flatMap(({ offset, file, line }) => [wordFromHalves(offset, file), line]),
  ];
}

/** The words of a string whose first character is its length. */
function countedString(text: string): number[] {
  const kept = text.slice(0, MAX_COUNTED_LENGTH);
  return [...wordsFromText(String.fromCharCode(kept.length) + kept)];
}
