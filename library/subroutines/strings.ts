// Quoting strings, and making unique ones.
import { randomBytes } from "node:crypto";
import { UNIQUE_ALPHABET, uniqueName } from "../../process/memory/process-directory.ts";
import { requote } from "../../store/vocabulary/text.ts";
import { anyBits, bits, characters, rawText, result, subroutine, textResult } from "../framework/index.ts";

const UNIQUE_BITS = 70;

export const strings = [
  subroutine(
    "requote_string_",
    "Puts a string in quotes, and doubles those in it.",
    { string: rawText, quoted: textResult },
    ({ string }) => ({ quoted: requote(string) }),
  ),
  subroutine(
    "requote_string_$quote_string",
    "Doubles the quotes in a string.",
    { string: rawText, quoted: textResult },
    ({ string }) => ({ quoted: requote(string).slice(1, -1) }),
  ),
  subroutine("unique_bits_", "Gives bits that no other call has given.", { unique: result(bits(UNIQUE_BITS)) }, () => ({
    unique: BigInt(`0x1${randomBytes(9).toString("hex")}`)
      .toString(2)
      .slice(-UNIQUE_BITS),
  })),
  subroutine(
    "unique_chars_",
    "Spells bits as a name. For zero bits the name is a new one.",
    { unique: anyBits, name: result(characters(15)) },
    ({ unique }) => {
      const fives = unique.slice(0, UNIQUE_BITS).padEnd(UNIQUE_BITS, "0").match(/.{5}/g) ?? [];
      return {
        name: unique.includes("1")
          ? `!${fives.map((five) => UNIQUE_ALPHABET[parseInt(five, 2)]).join("")}`
          : uniqueName(),
      };
    },
  ),
];
