// The ways in which dump_segment can show one word, which it has as its four 9-bit characters.

/** The 6-bit character set of the GE-600 line, in the order of its codes. */
const BCD = "0123456789[#@:>? ABCDEFGHI&.](<\\^JKLMNOPQR-$*);'+/STUVWXYZ_,%=\"!";
/** Packed decimal: ten digits, then signs. */
const FOUR_BIT = "0123456789+++-++";

function codesOf(word: string): number[] {
  return Array.from({ length: word.length }, (_, at) => word.charCodeAt(at));
}

function inBase(word: string, base: number, digits: number): string {
  return codesOf(word)
    .reduce((value, code) => value * 512 + code, 0)
    .toString(base)
    .padStart(digits, "0");
}

export const RAW_FORMATS = {
  octal: (word: string): string => inBase(word, 8, 12),
  hex8: (word: string): string => inBase(word, 16, 9).toUpperCase(),
  hex9: (word: string): string =>
    codesOf(word)
      .map((code) => (code & 0xff).toString(16).padStart(2, "0"))
      .join("")
      .toUpperCase(),
};

export const INTERPRETATIONS = {
  character: (word: string): string => word.replace(/[^ -~]/g, "."),
  bcd: (word: string): string => inBase(word, 8, 12).replace(/../g, (pair) => BCD.charAt(parseInt(pair, 8))),
  fourBit: (word: string): string =>
    codesOf(word)
      .map((code) => FOUR_BIT.charAt((code >> 4) & 15) + FOUR_BIT.charAt(code & 15))
      .join(""),
};
