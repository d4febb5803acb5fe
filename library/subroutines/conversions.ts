// Between numbers and strings.
import type { Pointer } from "../../machine/calling/pointer.ts";
import { charValue, ConversionFault, numberValue, toNumber } from "../../machine/numbers/conversion.ts";
import type { ArithmeticType } from "../../machine/numbers/data-type.ts";
import { Exact } from "../../machine/numbers/exact.ts";
import { typeOfDescriptor } from "../../machine/numbers/type-codes.ts";
import { formatNumber } from "../../machine/numbers/typed-numbers.ts";
import { unlessStatus } from "../../store/vocabulary/status.ts";
import { signed, upperHalf } from "../../store/vocabulary/words.ts";
import type { Operand } from "../framework/arguments.ts";
import { fixed, flag, type Kind, output, pointer, result, text, varying } from "../framework/parameters.ts";
import { assign } from "../framework/signals.ts";
import { subroutine } from "../framework/subroutine.ts";
import { readValue } from "../framework/values.ts";

/** `wrong` is the position of the first character that cannot be taken, from 1, or else 0. Unsigned, all 36 bits count. */
function parseInteger(string: string, base: number): { value: number; wrong: number } {
  const start = Math.max(string.search(/[^ ]/), 0);
  const sign = /[+-]/.test(string.charAt(start)) && start + 1 < string.length ? string.charAt(start) : "";
  const most = sign === "-" ? 2 ** 35 : base === 10 || sign ? 2 ** 35 - 1 : 2 ** 36 - 1;
  let [magnitude, at] = [0, start + sign.length];
  for (; at < string.length; at++) {
    const next = magnitude * base + parseInt(string.charAt(at), base);
    if (!(next <= most)) break;
    magnitude = next;
  }
  return { value: sign === "-" ? 0 - magnitude : signed(magnitude), wrong: at < string.length ? at + 1 : 0 };
}

const value = result(fixed(35));

export const integers = Object.entries({ dec: 10, oct: 8, hex: 16, binary: 2 }).flatMap(([name, base]) => [
  subroutine(`cv_${name}_`, `Reads an integer in base ${base}.`, { string: text, value }, ({ string }) =>
    parseInteger(string, base),
  ),
  subroutine(
    `cv_${name}_check_`,
    `Reads an integer in base ${base}. \`wrong\` is 0, or the position of a bad character.`,
    { string: text, wrong: output(fixed(35)), value },
    ({ string }) => parseInteger(string, base),
  ),
]);

function number(declaration: string, type: ArithmeticType): Kind<Exact> {
  return {
    declaration,
    read: async (args, index) => toNumber(await readValue(args.process, { at: await args.pointer(index), type })),
    write: async (args, index, exact) =>
      assign(args.process, { at: await args.pointer(index), type }, numberValue(exact)),
  };
}

const float = (base: 2 | 10, precision: number): ArithmeticType => ({
  kind: "float",
  base,
  precision,
  scale: 0,
  packed: false,
});
const longDecimal = number("float dec (59)", float(10, 59));

/** A positive count of digits rounds, a negative one truncates, and 0 keeps all. */
function shortened(exact: Exact, digits: number): Exact {
  return exact.toSignificantDigits(
    Math.min(Math.abs(digits) || 59, 59),
    digits < 0 ? Exact.ROUND_DOWN : Exact.ROUND_HALF_UP,
  );
}

function readFloat({ string }: { string: string }): { value: Exact; wrong: number } {
  try {
    return { value: toNumber(charValue(string)), wrong: 0 };
  } catch (error) {
    if (!(error instanceof ConversionFault)) throw error;
    return { value: new Exact(0), wrong: error.index + 1 };
  }
}

/** assign_ gives a type as twice its code, plus 1 if packed, and a number's scale and precision in the halves of a word. */
function described(at: Pointer, doubled: number, size: number): Operand {
  const descriptor = { type: doubled >> 1, packed: doubled % 2 === 1, dimensions: 0 };
  const asString = typeOfDescriptor({ ...descriptor, size: Math.max(size, 0) });
  if (asString.kind === "char" || asString.kind === "bit") return { at, type: asString };
  return { at, type: typeOfDescriptor({ ...descriptor, size: ((upperHalf(size) & 0o7777) << 12) | (size & 0o7777) }) };
}

export const numbers = [
  subroutine(
    "cv_float_",
    "Reads a float. `wrong` is 0, or the position of a bad character.",
    { string: text, wrong: output(fixed(35)), value: result(number("float bin (27)", float(2, 27))) },
    readFloat,
  ),
  subroutine(
    "cv_float_double_",
    "Reads a float of double precision. `wrong` is 0, or the position of a bad character.",
    { string: text, wrong: output(fixed(35)), value: result(number("float bin (63)", float(2, 63))) },
    readFloat,
  ),
  subroutine(
    "move_r_or_t_",
    "Rounds a number to so many digits, or truncates it if the count is negative.",
    { target: output(longDecimal), source: longDecimal, digits: fixed() },
    ({ source, digits }) => ({ target: shortened(source, digits) }),
  ),
  subroutine(
    "numeric_to_ascii_",
    "Shows a number as the arithmetic functions do.",
    { source: longDecimal, digits: fixed(), string: output(varying(72)) },
    ({ source, digits }) => ({ string: formatNumber(shortened(source, digits), Math.min(Math.abs(digits) || 59, 59)) }),
  ),
  subroutine(
    "valid_decimal_",
    "Tells whether storage holds a decimal number of a descriptor type.",
    { type: fixed(), at: pointer, precision: fixed(), valid: result(flag) },
    async (call) => {
      const value = readValue(call.process, described(call.at, 2 * call.type, call.precision));
      return { valid: (await unlessStatus(value, "bad_conversion")) !== undefined };
    },
  ),
  subroutine(
    "assign_",
    "Converts between any two computational types.",
    {
      target: pointer,
      targetType: fixed(),
      targetSize: fixed(35),
      source: pointer,
      sourceType: fixed(),
      sourceSize: fixed(35),
    },
    async (call) =>
      assign(
        call.process,
        described(call.target, call.targetType, call.targetSize),
        await readValue(call.process, described(call.source, call.sourceType, call.sourceSize)),
      ),
  ),
];
