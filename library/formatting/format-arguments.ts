// What the ioa_ formatter needs to know of its arguments, wherever they are kept.
import { type Exact, toBigInt } from "../../machine/numbers/exact.ts";
import { CHARACTERS_PER_WORD, unsigned, wordsFromText } from "../../store/vocabulary/words.ts";

/** A character string is itself. `digits` is a number's decimal precision; `integer` marks unscaled fixed binary. */
export type FormatValue =
  | string
  | { kind: "number"; value: Exact; digits: number; integer: boolean }
  | { kind: "bits"; bits: string }
  | { kind: "pointer"; text: string }
  | { kind: "other" };

/** Arguments are fetched only when a control code uses them, since a skipped one may point nowhere. */
export interface FormatArguments {
  /** Each element of an array counts as one argument. */
  readonly count: number;
  value(index: number): FormatValue | Promise<FormatValue>;
  /** The first machine word, for `^w`. */
  word(index: number): number | Promise<number>;
  /** For `^A`: the string, led by its length, that a pointer argument points to. */
  counted?(index: number): Promise<string | undefined>;
}

export function stringArguments(strings: readonly string[]): FormatArguments {
  return {
    count: strings.length,
    value: (index) => strings[index] ?? "",
    word: (index) => unsigned(wordsFromText(strings[index]?.slice(0, CHARACTERS_PER_WORD) ?? "")[0] ?? 0),
  };
}

const MAX_INTEGER_BITS = 71;

/** The value as `^o`, `^v` and `^[` take it. As in Multics, characters that are not an integer count as zero. */
export function integerOf(argument: FormatValue): bigint | undefined {
  if (typeof argument === "string") return /^[+-]?\d{1,63}$/.test(argument) ? BigInt(argument) : 0n;
  if (argument.kind === "number") return argument.integer ? toBigInt(argument.value) : undefined;
  if (argument.kind === "bits" && argument.bits.length <= MAX_INTEGER_BITS) return BigInt(`0b0${argument.bits}`);
  return undefined;
}
