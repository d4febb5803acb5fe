// Numbers in other bases.
import { Exact } from "../../machine/numbers/exact.ts";
import { DIGITS, fit, readNumber } from "../../machine/numbers/typed-numbers.ts";
import { fail, StatusError } from "../../store/vocabulary/status.ts";
import { type SmallFunction, smallFunctions } from "./small-functions.ts";

const BASE_OF_SUFFIX = new Map(Object.entries({ b: 2, q: 4, o: 8, x: 16 }));
/** A number that ends in u may have as many characters as fit in two words. */
const MAX_UNSPEC_CHARACTERS = 8;
const MAX_TYPED_DIGITS = 256;

function readInAnyBase(typed: string): Exact {
  const refusal = (): StatusError => new StatusError("bad_conversion", typed);
  const body = typed.slice(0, -1);
  if (typed.endsWith("u")) {
    if (body.length > MAX_UNSPEC_CHARACTERS) {
      fail("bigarg", `"u" conversion only allows ${MAX_UNSPEC_CHARACTERS} characters. ${typed}`);
    }
    return fromDigits(
      body.split("").map((character) => character.charCodeAt(0)),
      512,
    );
  }
  const base = BASE_OF_SUFFIX.get(typed.slice(-1));
  if (!base) return readNumber(typed, refusal);
  if (body.length > MAX_TYPED_DIGITS + ".".length) throw refusal();
  const [whole = "", fraction = "", ...extra] = body.split(".");
  const digits = (whole + fraction).split("").map((digit) => parseInt(digit, base));
  if (extra.length > 0 || digits.length > MAX_TYPED_DIGITS || digits.some(Number.isNaN)) throw refusal();
  return fit(fromDigits(digits, base).div(Exact.pow(base, fraction.length)));
}

function fromDigits(digits: number[], base: number): Exact {
  return digits.reduce((value, digit) => value.times(base).plus(digit), new Exact(0));
}

function formatInBase(value: Exact, base: number): string {
  const sign = value.isNegative() && !value.isZero() ? "-" : "";
  const whole = BigInt(value.abs().trunc().toFixed()).toString(base);
  if (whole.length > DIGITS) return `${sign}${whole[0]}.${whole.slice(1, DIGITS)}e+${whole.length - 1}`;
  const places = DIGITS - (whole === "0" ? 0 : whole.length);
  const scaled = value.abs().mod(1).times(Exact.pow(base, places)).trunc();
  const fraction = BigInt(scaled.toFixed()).toString(base).padStart(places, "0").replace(/0+$/, "");
  return `${sign}${whole}${fraction && "."}${fraction}`;
}

function converter(names: string, base: number, example: SmallFunction["example"]): SmallFunction {
  const value: SmallFunction["value"] = async (numbers, { process }) => {
    const results = [];
    for (const typed of numbers) {
      results.push(formatInBase(readInAnyBase(typed), base));
      await process.checkpoint();
    }
    return results.join(" ");
  };
  return { names, takes: "num_args...", summary: `Write numbers in ${names.split(" ")[0]}.`, example, value };
}

export const bases = smallFunctions(
  {
    notes:
      "A number is decimal unless it ends in b (binary), q (base 4), o (octal) or x (hexadecimal). " +
      "A final u takes the bits of up to eight characters.",
  },
  [
    converter("binary bin", 2, ["10 17o", "1010 1111"]),
    converter("octal oct", 8, ["64 Au", "100 101"]),
    converter("decimal dec", 10, ["777o ffx", "511 255"]),
    converter("hexadecimal hex", 16, ["255.5", "ff.8"]),
  ],
);
