// The arithmetic of pl1_operators_$compute. Operands and results are exact; the caller fits a result to its type.
import type { ArithmeticType } from "../../machine/numbers/data-type.ts";
import { decimalDigits, Exact } from "../../machine/numbers/exact.ts";
import { shifted } from "../../machine/numbers/number-image.ts";
import type { Computation } from "./operators.ts";

/** An operand outside a function's domain. */
export class ArithmeticFault extends Error {
  readonly condition: "zerodivide" | "overflow" | "error";

  constructor(condition: ArithmeticFault["condition"], message: string) {
    super(message);
    this.condition = condition;
  }
}

type Operation = (x: Exact, y: Exact, result: ArithmeticType) => Exact;

/** A double is enough for a result of this many bits, and far quicker than decimal series. */
const DOUBLE_BITS = 44;
const GUARD_DIGITS = 8;
/** Past this, every result overflows or underflows, and series would only waste time on finding that out. */
const LARGEST_EXPONENT = 500;
const constructors = new Map<number, typeof Exact>();

/** Numbers that carry just enough digits for `result`, since the cost of a series grows quickly with them. */
function precisionFor(result: ArithmeticType): typeof Exact {
  const precision = (result.base === 2 ? decimalDigits(result.precision) : result.precision) + GUARD_DIGITS;
  const found = constructors.get(precision) ?? Exact.clone({ precision, rounding: Exact.ROUND_HALF_UP });
  constructors.set(precision, found);
  return found;
}

const fitsDouble = (result: ArithmeticType): boolean => result.precision * Math.log2(result.base) <= DOUBLE_BITS;

type Elementary = "sqrt" | "exp" | "log2" | "log10" | "sin" | "cos" | "tan" | "asin" | "acos" | "atan" | "atanh";

function elementary(name: Elementary): Operation {
  return (x, _, result) => new Exact(fitsDouble(result) ? Math[name](x.toNumber()) : precisionFor(result)[name](x));
}

const clamped = (x: Exact): Exact => x.clamp(-LARGEST_EXPONENT, LARGEST_EXPONENT);

/** From the exponential, as the library's own series for these take seconds for large operands. */
function hyperbolic(combine: (up: Exact, down: Exact) => Exact, nearZero: "sinh" | "cosh" | "tanh"): Operation {
  return (x, _, result) => {
    if (x.abs().lessThan(1)) return new Exact(precisionFor(result)[nearZero](x));
    const up = new Exact(precisionFor(result).exp(clamped(x)));
    return combine(up, Exact.div(1, up));
  };
}

const PI = Exact.acos(-1);
const inRadians =
  (name: Elementary): Operation =>
  (x, y, result) => {
    const angle = x.mod(360);
    const value = elementary(name)(angle.times(PI).div(180), y, result);
    return angle.mod(90).isZero() ? value.toDecimalPlaces(0, Exact.ROUND_HALF_UP) : value;
  };
const inDegrees =
  (operation: Operation): Operation =>
  (x, y, result) =>
    operation(x, y, result).times(180).div(PI);

/** With one operand, `y` is 1. */
const arcTangent: Operation = (x, y, result) =>
  x.isZero() && y.isZero()
    ? new Exact(NaN)
    : new Exact(fitsDouble(result) ? Math.atan2(x.toNumber(), y.toNumber()) : precisionFor(result).atan2(x, y));

/** Gives erf (x) and erfc (x) for x >= 0, each from the expansion that does not lose its digits. */
function errorFunctions(x: Exact, result: ArithmeticType): [Exact, Exact] {
  const Wide = Exact.clone({ precision: precisionFor(result).precision + 2 * GUARD_DIGITS });
  const z = new Wide(Exact.min(x, 30)).toSignificantDigits();
  const weight = z.times(z).neg().exp().div(new Wide(PI).sqrt());
  if (z.greaterThan(6)) {
    let fraction = z;
    for (let term = 4 * Wide.precision; term > 0; term--) fraction = z.plus(Wide.div(term / 2, fraction));
    return [Exact.sub(1, weight.div(fraction)), new Exact(weight.div(fraction))];
  }
  let sum = new Wide(0);
  for (let term = z, odd = 3; !sum.plus(term).equals(sum); odd += 2) {
    sum = sum.plus(term);
    term = term.times(z).times(z).times(2).div(odd);
  }
  return [new Exact(sum.times(weight).times(2)), Exact.sub(1, sum.times(weight).times(2))];
}

const power: Operation = (x, y, result) => {
  if (x.isZero()) return new Exact(y.greaterThan(0) ? 0 : NaN);
  if (y.isInteger() && y.abs().lessThanOrEqualTo(LARGEST_EXPONENT)) return x.pow(y);
  const size = Math.log(Math.abs(x.toNumber())) * y.toNumber();
  if (Math.abs(size) > LARGEST_EXPONENT) return new Exact(`1e${Math.sign(size) * LARGEST_EXPONENT}`);
  return new Exact(fitsDouble(result) ? x.toNumber() ** y.toNumber() : precisionFor(result).pow(x, y));
};

const round: Operation = (x, y, { kind, base }) => {
  const digits = y.trunc().clamp(-LARGEST_EXPONENT, LARGEST_EXPONENT).toNumber();
  if (x.isZero()) return x;
  const wholeDigits = base === 10 ? x.e + 1 : Math.floor(Math.log2(x.abs().toNumber())) + 1;
  const places = kind === "float" ? digits - wholeDigits : digits;
  return shifted(shifted(x, base, places).toDecimalPlaces(0, Exact.ROUND_HALF_UP), base, -places);
};

const OPERATIONS: Record<Exclude<Computation, "valid">, Operation> = {
  add: (x, y) => x.plus(y),
  subtract: (x, y) => x.minus(y),
  multiply: (x, y) => x.times(y),
  divide: (x, y) => x.div(y),
  power,
  negate: (x) => x.neg(),
  compare: (x, y) => new Exact(x.comparedTo(y)),
  abs: (x) => x.abs(),
  sign: (x) => new Exact(x.comparedTo(0)),
  mod: (x, y) => (y.isZero() ? x : x.minus(x.div(y).floor().times(y))),
  min: (x, y) => Exact.min(x, y),
  max: (x, y) => Exact.max(x, y),
  floor: (x) => x.floor(),
  ceil: (x) => x.ceil(),
  trunc: (x) => x.trunc(),
  round,
  sqrt: elementary("sqrt"),
  exp: (x, y, result) => elementary("exp")(clamped(x), y, result),
  log: (x, _, result) => new Exact(fitsDouble(result) ? Math.log(x.toNumber()) : precisionFor(result).ln(x)),
  log2: elementary("log2"),
  log10: elementary("log10"),
  erf: (x, _, result) => errorFunctions(x.abs(), result)[0].times(x.comparedTo(0)),
  erfc: (x, _, result) => (x.lessThan(0) ? errorFunctions(x.abs(), result)[0].plus(1) : errorFunctions(x, result)[1]),
  sin: elementary("sin"),
  cos: elementary("cos"),
  tan: elementary("tan"),
  asin: elementary("asin"),
  acos: elementary("acos"),
  atan: arcTangent,
  sind: inRadians("sin"),
  cosd: inRadians("cos"),
  tand: inRadians("tan"),
  asind: inDegrees(elementary("asin")),
  acosd: inDegrees(elementary("acos")),
  atand: inDegrees(arcTangent),
  sinh: hyperbolic((up, down) => up.minus(down).div(2), "sinh"),
  cosh: hyperbolic((up, down) => up.plus(down).div(2), "cosh"),
  tanh: hyperbolic((up, down) => up.minus(down).div(up.plus(down)), "tanh"),
  atanh: elementary("atanh"),
};

export function compute(name: keyof typeof OPERATIONS, operands: Exact[], result: ArithmeticType): Exact {
  const [x = new Exact(0), y = new Exact(1), ...others] = operands;
  if (name === "divide" && y.isZero()) throw new ArithmeticFault("zerodivide", "Attempt to divide by zero.");
  if (!name.match(/^(add|subtract|multiply|divide|compare)$/) && Math.abs(x.e) > LARGEST_EXPONENT / 2) {
    throw new ArithmeticFault("overflow", `The operand of ${name} is out of range.`);
  }
  const value = [y, ...others].reduce((left, right) => OPERATIONS[name](left, right, result), x);
  if (value.isFinite()) return value;
  const shown = operands.map((operand) => operand.toSignificantDigits(9, Exact.ROUND_HALF_UP).toString());
  throw new ArithmeticFault("error", `${name} (${shown.join(", ")}) is not defined.`);
}
