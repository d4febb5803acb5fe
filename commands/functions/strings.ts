// String functions. They count Multics characters, so each byte of a UTF-8 sequence is one.
import { readInteger } from "../../machine/numbers/typed-numbers.ts";
import { lowercase, uppercase } from "../../machine/text/letter-case.ts";
import { convertPatiently } from "../../machine/text/lines.ts";
import { StatusError } from "../../store/vocabulary/status.ts";
import { CHARACTERS_PER_SEGMENT } from "../../store/vocabulary/words.ts";
import { command, type Context, example, quoted, usageBelow, type Value } from "../framework/index.ts";
import { many, text } from "../framework/operands.ts";
import { type SmallFunction, smallFunctions } from "./small-functions.ts";
import * as operations from "./string-operations.ts";

const { index, lastIndex, reverse, scan, splitAt } = operations;

const wrongCount = usageBelow("wrong_no_of_args");
const notConvertible = (typed: string, { usage }: Context): StatusError =>
  new StatusError("bad_conversion", `${typed}\n${usage}`);

/** Reads argument `position`, counted from 1, as an integer of at least `least`. */
function wholeNumber(args: string[], position: number, least: 0 | 1, context: Context): number {
  const typed = args[position - 1] ?? "";
  const value = readInteger(typed, () => notConvertible(typed, context));
  if (value >= least) return value;
  throw new StatusError(
    "bad_arg",
    ` ${typed}\n  Argument ${position} must be a ${least ? "positive" : "nonnegative"} integer.`,
  );
}

function bits(typed: string, context: Context, length = typed.length): string {
  if (typed.length !== length) {
    throw new StatusError(
      "bad_arg",
      `${typed}\nThird argument must be a bit string of length ${length}.\n${context.usage}`,
    );
  }
  if (/[^01]/.test(typed)) throw notConvertible(typed, context);
  return typed;
}

function copies(piece: string, count: number): string {
  if (piece.length * count <= CHARACTERS_PER_SEGMENT) return piece && piece.repeat(count);
  throw new StatusError("bigarg", `The result would be longer than ${CHARACTERS_PER_SEGMENT} characters.`);
}

/** Some functions give an empty result as no argument at all, and not as an empty one. */
const quotedUnlessEmpty = (result: string): Value => (result === "" ? "" : quoted(result));

function substring(orient: (text: string) => string): SmallFunction["value"] {
  return (args, context) => {
    const [source = ""] = args;
    const start = wholeNumber(args, 2, 1, context) - 1;
    const length = args.length > 2 && start < source.length ? wholeNumber(args, 3, 0, context) : source.length;
    return quotedUnlessEmpty(orient(orient(source).slice(start, start + length)));
  };
}

function decat(find: typeof index, mask?: string): SmallFunction["value"] {
  return ([source = "", sought = "", typedMask = ""], context) => {
    const kept = mask ?? bits(typedMask, context, 3);
    // The empty string is found before the first character.
    const parts =
      sought === "" && find === index ? ["", "", source] : splitAt(source, find(source, sought), sought.length);
    return quoted(parts.filter((_, part) => kept[part] === "1").join(""));
  };
}

function scanning(wanted: "in" | "not in", from: "left" | "right"): SmallFunction["value"] {
  return ([source = "", set = ""]) => scan(source, set, wanted, from);
}

function repeated(character: string): SmallFunction["value"] {
  return (args, context) => copies(character, wholeNumber(args, 1, 0, context));
}

const INDEXING = "source_string indexing_string";
const SEARCHING = "source_string search_string";
const VERIFYING = "source_string verify_string";
const POSITIONS = "string starting_index_number {length}";

export const strings = smallFunctions({ wrongCount }, [
  {
    names: "string",
    takes: "{strings...}",
    summary: "Join the arguments with blanks into one string.",
    example: ['Good "morning;" all', "Good morning; all"],
    value: (args) => quoted(args.join(" ")),
  },
  {
    names: "length ln",
    takes: "string",
    summary: "Count the characters of a string.",
    example: ["banana", "6"],
    value: ([source = ""]) => source.length,
  },
  {
    names: "substr",
    takes: POSITIONS,
    summary: "Give part of a string, counting from 1.",
    example: ["abcdef 2 3", "bcd"],
    value: substring((source) => source),
  },
  {
    names: "reverse_substr rvsubstr",
    takes: POSITIONS,
    summary: "Give part of a string, counting from its end.",
    example: ["abcdef 2 3", "cde"],
    value: substring(reverse),
  },
  {
    names: "reverse rv",
    takes: "string",
    summary: "Give a string backwards.",
    example: ["stressed", "desserts"],
    value: ([source = ""]) => quotedUnlessEmpty(reverse(source)),
  },
  {
    names: "index",
    takes: INDEXING,
    summary: "Find where one string first occurs in another, or give 0.",
    example: ["banana an", "2"],
    value: ([source = "", sought = ""]) => index(source, sought),
  },
  {
    names: "reverse_index rvindex",
    takes: INDEXING,
    summary: "Find where one string last occurs in another, or give 0.",
    example: ["banana an", "4"],
    value: ([source = "", sought = ""]) => lastIndex(source, sought),
  },
  {
    names: "before be",
    takes: INDEXING,
    summary: "Give what precedes the first occurrence of a string, or everything.",
    example: ["a.b.c .", "a"],
    value: decat(index, "100"),
  },
  {
    names: "after af",
    takes: INDEXING,
    summary: "Give what follows the first occurrence of a string.",
    example: ["a.b.c .", "b.c"],
    value: decat(index, "001"),
  },
  {
    names: "reverse_before rvbe",
    takes: INDEXING,
    summary: "Give what precedes the last occurrence of a string, or everything.",
    example: ["a.b.c .", "a.b"],
    value: decat(lastIndex, "100"),
  },
  {
    names: "reverse_after rvaf",
    takes: INDEXING,
    summary: "Give what follows the last occurrence of a string.",
    example: ["a.b.c .", "c"],
    value: (args, context) => (index(args[0] ?? "", args[1] ?? "") ? decat(lastIndex, "001")(args, context) : ""),
  },
  {
    names: "decat",
    takes: `${INDEXING} 3_bit_string`,
    summary: "Keep any of the parts before, of and after the first occurrence of a string.",
    example: ["a-b-c - 101", "ab-c"],
    value: decat(index),
  },
  {
    names: "reverse_decat rvdecat",
    takes: `${INDEXING} 3_bit_string`,
    summary: "Keep any of the parts before, of and after the last occurrence of a string.",
    example: ["a-b-c - 101", "a-bc"],
    value: decat(lastIndex),
  },
  {
    names: "search srh",
    takes: SEARCHING,
    summary: "Find the first character that is in a set, or give 0.",
    example: ["planet aeiou", "3"],
    value: scanning("in", "left"),
  },
  {
    names: "reverse_search rvsrh",
    takes: SEARCHING,
    summary: "Find the last character that is in a set, or give 0.",
    example: ["planet aeiou", "5"],
    value: scanning("in", "right"),
  },
  {
    names: "verify",
    takes: VERIFYING,
    summary: "Find the first character that is not in a set, or give 0.",
    example: ["12x4y 0123456789", "3"],
    value: scanning("not in", "left"),
  },
  {
    names: "reverse_verify rvverify",
    takes: VERIFYING,
    summary: "Find the last character that is not in a set, or give 0.",
    example: ["12x4y 0123456789", "5"],
    value: scanning("not in", "right"),
  },
  {
    names: "ltrim",
    takes: "source_string {search_string}",
    summary: "Drop blanks, or the characters of a set, from the start of a string.",
    example: ["0070 0", "70"],
    value([source = "", set = " "]) {
      const first = scan(source, set, "not in", "left");
      return quoted(first === 0 ? "" : source.slice(first - 1));
    },
  },
  {
    names: "rtrim",
    takes: "source_string {search_string}",
    summary: "Drop blanks, or the characters of a set, from the end of a string.",
    example: ["0070 0", "007"],
    value: ([source = "", set = " "]) => quoted(source.slice(0, scan(source, set, "not in", "right"))),
  },
  {
    names: "translate",
    takes: "string translate_to_string {translate_from_string}",
    summary: "Replace characters: the new ones are given first, then the old.",
    example: ["a-b-c _ -", "a_b_c"],
    value: ([source = "", replacements = "", old]) => quoted(operations.translate(source, replacements, old)),
  },
  {
    names: "lower_case lowercase",
    takes: "strings...",
    summary: "Turn capital letters into small ones.",
    example: ["MiXeD", "mixed"],
    value: (args) => quoted(args.map(lowercase)),
  },
  {
    names: "copy_characters cpch",
    takes: "string number_of_copies",
    summary: "Repeat a string.",
    example: ["ab 3", "ababab"],
    value(args, context) {
      const count = wholeNumber(args, 2, 0, context);
      return count === 0 ? "" : quoted(copies(args[0] ?? "", count));
    },
  },
  {
    names: "bool",
    takes: "bit_string bit_string 4_bit_string",
    summary: "Combine two bit strings by a truth table for 00, 01, 10 and 11.",
    example: ["1100 1010 0110", "0110"],
    value([one = "", other = "", typedTable = ""], context) {
      const [left, right, table] = [bits(one, context), bits(other, context), bits(typedTable, context, 4)];
      const combine = (piece: string, start: number): string =>
        Array.from(piece, (bit, at) => table[Number(bit) * 2 + Number(right[start + at] ?? 0)]).join("");
      return convertPatiently(left.padEnd(right.length, "0"), context.process, combine);
    },
  },
  {
    names: "collate",
    takes: "",
    summary: "Give the 128 ASCII characters in order.",
    example: { type: "substr [collate] 49 10", shows: "0123456789" },
    value: () => quoted(operations.collatingSequence(128)),
  },
  {
    names: "collate9",
    takes: "",
    summary: "Give all 512 characters in order.",
    example: { type: "rank [substr [collate9] 512]", shows: "511" },
    value: () => quoted(operations.collatingSequence()),
  },
  {
    names: "low",
    takes: "number_of_copies",
    summary: "Repeat the lowest character, 000.",
    example: { type: "rank ||[low 1] -octal", shows: "0" },
    value: repeated("\0"),
  },
  {
    names: "high",
    takes: "number_of_copies",
    summary: "Repeat the highest ASCII character, 177.",
    example: { type: "rank [high 1] -octal", shows: "177" },
    value: repeated("\x7f"),
  },
  {
    names: "high9",
    takes: "number_of_copies",
    summary: "Repeat the highest character, 777.",
    example: { type: "rank [high9 1] -octal", shows: "777" },
    value: repeated("\u01ff"),
  },
]);

const FIRST_LETTER = /(?<![A-Za-z'\-\x80-\xff])[a-z]/g;

export const upperCase = command({
  names: ["upper_case", "uppercase"],
  summary: "Turn small letters into capitals.",
  notes:
    "With -leading, only the first letter of each word changes. After -arguments (-ag), a string may begin with a minus sign.",
  use: "both",
  literal: true,
  syntax: "{-leading} {-arguments} strings",
  args: { strings: many(text, "") },
  wrongCount,
  examples: example("upper_case -leading ada lovelace", "Ada Lovelace"),
  async run({ args: { strings: given }, process }) {
    let leading = false;
    let first = 0;
    while (given[first]?.startsWith("-")) {
      const control = given[first++];
      if (control === "-arguments" || control === "-ag") break;
      if (control !== "-leading") throw new StatusError("badopt", control);
      leading = true;
    }
    const words = given.slice(first);
    if (!leading) return quoted(words.map(uppercase));
    const capitalized: string[] = [];
    for (const word of words) {
      // The character before a piece tells whether the piece begins a word.
      const capitalize = (piece: string, start: number): string =>
        ((word[start - 1] ?? " ") + piece).replace(FIRST_LETTER, (letter) => letter.toUpperCase()).slice(1);
      capitalized.push(await convertPatiently(word, process, capitalize));
      await process.checkpoint();
    }
    return quoted(capitalized);
  },
});
