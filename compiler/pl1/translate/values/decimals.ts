// Fixed decimal numbers in integer registers, as counts of their last digit's units. Each function gives undefined
// unless the precisions prove that every step fits a register; the run-time operator then does the work instead.

import { MAX_DECIMAL_DIGITS, narrow, RANGE_CONDITIONS } from "../../../../machine/instructions/instruction-set.ts";
import { toBigInt } from "../../../../machine/numbers/exact.ts";
import { shifted } from "../../../../machine/numbers/number-image.ts";
import { type Arithmetic, isArithmetic } from "../../declare/types.ts";
import { add, binary, type Int, multiply, subtract, term } from "../../ir/terms.ts";
import type { BlockContext } from "../context.ts";
import type { Scalar, ShortDecimal } from "./value.ts";

export function isShortDecimal({ kind, base, precision }: Arithmetic): boolean {
  return kind === "fixed" && base === 10 && precision <= MAX_DECIMAL_DIGITS;
}

export function shortDecimal(value: Scalar): ShortDecimal | undefined {
  if (value.form === "decimal") return value;
  const { type } = value;
  if (!isArithmetic(type) || !isShortDecimal(type)) return undefined;
  if (value.form === "number")
    return { form: "decimal", type, term: narrow(toBigInt(shifted(value.value, 10, type.scale))) };
  if (value.form !== "stored" || value.packed) return undefined;
  return { form: "decimal", type, term: term("loadDecimal", value.address, type.precision) };
}

const powerOfTen = (exponent: number): Int => narrow(10n ** BigInt(exponent));

/** The units that a number has at another scale, truncated. */
export function unitsAt({ type, term: units }: Pick<ShortDecimal, "type" | "term">, scale: number): Int | undefined {
  const places = scale - type.scale;
  if (Math.max(type.precision + places, -places) > MAX_DECIMAL_DIGITS) return undefined;
  return places >= 0 ? multiply(units, powerOfTen(places)) : binary("divide", units, powerOfTen(-places));
}

/** Unlike a binary variable, a decimal one has no room beyond its precision, so this check is always made. */
export function fitted(
  context: BlockContext,
  units: Int,
  digits: number,
  type: Arithmetic,
  condition: "size" | "fixedoverflow",
): ShortDecimal {
  if (digits <= type.precision) return { form: "decimal", type, term: units };
  const [kept, most] = [context.frame.keep(units), subtract(powerOfTen(type.precision), 1)];
  context.frame.emit("checkRange", kept, subtract(0, most), most, RANGE_CONDITIONS.indexOf(condition));
  return { form: "decimal", type, term: kept };
}

export function rescaled(
  context: BlockContext,
  value: ShortDecimal,
  type: Arithmetic,
  condition: "size" | "fixedoverflow" = "size",
): ShortDecimal | undefined {
  const units = isShortDecimal(type) ? unitsAt(value, type.scale) : undefined;
  return units === undefined
    ? undefined
    : fitted(context, units, value.type.precision + type.scale - value.type.scale, type, condition);
}

/** `natural` is the type that the language gives the result, and `type` the one that is wanted. */
export function decimalArithmetic(
  context: BlockContext,
  operator: string,
  operands: Scalar[],
  natural: Arithmetic,
  type: Arithmetic,
): Scalar | undefined {
  const [a, b] = operands.map(shortDecimal);
  if (!a || !b || !isShortDecimal(type)) return undefined;
  if (operator === "/") {
    const dividend = unitsAt(a, type.scale + b.type.scale);
    const digits = a.type.precision + type.scale + b.type.scale - a.type.scale;
    return dividend === undefined
      ? undefined
      : fitted(context, binary("divide", dividend, b.term), digits, type, "fixedoverflow");
  }
  if (!isShortDecimal(natural)) return undefined;
  const combine = operator === "+" ? add : subtract;
  const units =
    operator === "*" ? multiply(a.term, b.term) : combine(unitsAt(a, natural.scale)!, unitsAt(b, natural.scale)!);
  return rescaled(context, { form: "decimal", type: natural, term: units }, type, "fixedoverflow");
}

/** The units of two numbers at the scale of a type that encloses both. */
export function alignedUnits(operands: Scalar[], type: Arithmetic): [Int, Int] | undefined {
  const [a, b] = operands.map(shortDecimal);
  return a && b && isShortDecimal(type) ? [unitsAt(a, type.scale)!, unitsAt(b, type.scale)!] : undefined;
}
