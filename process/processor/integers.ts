// Arithmetic on 72-bit integers. Each operation works in doubles while they are exact, and in BigInt otherwise.
import { type Integer, narrow } from "../../machine/instructions/instruction-set.ts";
import { InstructionFault } from "../conditions/faults.ts";

const INTEGER_BITS = 72;
const LIMIT = 1n << BigInt(INTEGER_BITS - 1);

export function checked(value: bigint): Integer {
  if (value >= LIMIT || value < -LIMIT) throw new InstructionFault("fixedoverflow");
  return narrow(value);
}

type Operator<T> = (x: T, y: T) => T;

/** `quick` may give anything but a safe integer to say that doubles will not do. */
function operator(quick: Operator<number>, exact: Operator<bigint>): Operator<Integer> {
  return (x, y) => {
    const result = typeof x === "number" && typeof y === "number" ? quick(x, y) : NaN;
    // Adding zero turns -0 into 0.
    return Number.isSafeInteger(result) ? result + 0 : checked(exact(BigInt(x), BigInt(y)));
  };
}

/** Applies a 32-bit operation to the two parts of safe integers. */
function bitwise(operation: Operator<number>): Operator<number> {
  return (x, y) => operation(Math.floor(x / 2 ** 32), Math.floor(y / 2 ** 32)) * 2 ** 32 + (operation(x, y) >>> 0);
}

/** Longer shifts and higher powers than this overflow or vanish just the same. */
const limited = (count: Integer): number => Math.max(0, Math.min(Number(count), INTEGER_BITS));

export const add = operator(
  (x, y) => x + y,
  (x, y) => x + y,
);
export const subtract = operator(
  (x, y) => x - y,
  (x, y) => x - y,
);
export const multiply = operator(
  (x, y) => x * y,
  (x, y) => x * y,
);
export const and = operator(
  bitwise((x, y) => x & y),
  (x, y) => x & y,
);
export const or = operator(
  bitwise((x, y) => x | y),
  (x, y) => x | y,
);
export const xor = operator(
  bitwise((x, y) => x ^ y),
  (x, y) => x ^ y,
);
export const shiftLeft = operator(
  (x, y) => x * 2 ** limited(y),
  (x, y) => x << BigInt(limited(y)),
);
export const shiftRight = operator(
  (x, y) => Math.floor(x / 2 ** limited(y)),
  (x, y) => x >> BigInt(limited(y)),
);

// The quotient of safe integers is never rounded across an integer, so truncating it is exact.
export const divide = operator(
  (x, y) => Math.trunc(x / y),
  (x, y) => {
    if (y === 0n) throw new InstructionFault("zerodivide");
    return x / y;
  },
);

export const modulo = operator(
  (x, y) => {
    const remainder = x % y;
    return remainder * y < 0 ? remainder + y : remainder;
  },
  (x, y) => (y === 0n ? x : ((x % y) + y) % y),
);

export function power(x: Integer, y: Integer): Integer {
  const exponent = y > INTEGER_BITS ? INTEGER_BITS + Number(BigInt(y) & 1n) : limited(y);
  return checked(BigInt(x) ** BigInt(exponent));
}

export function compare(x: Integer, y: Integer): number {
  return x < y ? -1 : x > y ? 1 : 0;
}
