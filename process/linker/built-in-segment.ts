// The contents of a built-in procedure segment. It identifies itself, so a copy works as well as the original:
//   words 0-3   "trewa built-in 1", where 1 is the format
//   words 4-11  the primary name, padded with blanks
//   then        the name of each entry point in 8 words; a pointer to an entry point points to its name
// Anyone may forge such a segment, and gains nothing: a built-in routine has only the access of the ring it runs in.
import { MAX_NAME_LENGTH } from "../../store/vocabulary/pathnames.ts";
import { withoutPadding } from "../../store/vocabulary/text.ts";
import { CHARACTERS_PER_WORD, textFromWords, type WordArray } from "../../store/vocabulary/words.ts";

const IDENTIFIER = "trewa built-in 1";
const NAME_WORDS = MAX_NAME_LENGTH / CHARACTERS_PER_WORD;
const HEADER_WORDS = IDENTIFIER.length / CHARACTERS_PER_WORD + NAME_WORDS;

export interface BuiltInNames {
  /** The first is the primary name, and must never change: copies of the segment refer to it. */
  readonly names: readonly string[];
  readonly entries: ReadonlyMap<string, unknown>;
}

const ENTRY_LISTS = new WeakMap<BuiltInNames["entries"], string[]>();

export function builtInText({ names, entries }: BuiltInNames): string {
  return IDENTIFIER + [names[0] ?? "", ...entries.keys()].map((name) => name.padEnd(MAX_NAME_LENGTH)).join("");
}

/** The name in the header that starts at `index` in core, if it is a built-in segment's. */
export function builtInNameAt(core: WordArray, index: number): string | undefined {
  const header = textFromWords(core, index * CHARACTERS_PER_WORD, HEADER_WORDS * CHARACTERS_PER_WORD);
  return header.startsWith(IDENTIFIER) ? withoutPadding(header.slice(IDENTIFIER.length)) : undefined;
}

export function entryOffset({ entries }: BuiltInNames, name: string): number | undefined {
  const position = [...entries.keys()].indexOf(name);
  return position < 0 ? undefined : HEADER_WORDS + position * NAME_WORDS;
}

export function entryAt({ entries }: BuiltInNames, offset: number): string | undefined {
  const list = ENTRY_LISTS.get(entries) ?? [...entries.keys()];
  ENTRY_LISTS.set(entries, list);
  return list[(offset - HEADER_WORDS) / NAME_WORDS];
}
