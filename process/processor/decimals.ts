// Fixed decimal numbers as Multics stores an aligned one: a sign and the digits, all as characters.
import { type Integer, MAX_DECIMAL_DIGITS, narrow } from "../../machine/instructions/instruction-set.ts";
import { InstructionFault } from "../conditions/faults.ts";
import { readBits, writeBits } from "./bits.ts";
import type { Bus } from "./bus.ts";
import { positionOf } from "./pointers.ts";
import type { Place } from "./registers.ts";
import { CHARACTER } from "./strings.ts";

const [PLUS, MINUS, ZERO] = [0o53, 0o55, 0o60];
/** A double holds this many digits exactly. */
const SAFE_DIGITS = 15;

export function loadDecimal(bus: Bus, from: Place, count: number): Integer {
  const digits = Math.min(count, MAX_DECIMAL_DIGITS);
  const character = (index: number): number =>
    readBits(bus, from.space, positionOf(from) + index * CHARACTER, CHARACTER);
  const sign = character(0);
  if (sign !== PLUS && sign !== MINUS) throw new InstructionFault("illegal_procedure");
  let [high, low] = [0, 0];
  for (let index = 1; index <= digits; index++) {
    const digit = character(index) - ZERO;
    if (digit < 0 || digit > 9) throw new InstructionFault("illegal_procedure");
    if (digits - index < SAFE_DIGITS) low = low * 10 + digit;
    else high = high * 10 + digit;
  }
  if (high === 0) return sign === MINUS ? 0 - low : low;
  return narrow((BigInt(high) * 10n ** BigInt(SAFE_DIGITS) + BigInt(low)) * (sign === MINUS ? -1n : 1n));
}

/** Keeps the low digits. */
export function storeDecimal(bus: Bus, to: Place, count: number, value: Integer): void {
  const digits = Math.min(count, MAX_DECIMAL_DIGITS);
  const text = String(value < 0 ? -value : value).padStart(digits, "0");
  writeBits(bus, to.space, positionOf(to), CHARACTER, value < 0 ? MINUS : PLUS);
  for (let index = 1; index <= digits; index++) {
    writeBits(
      bus,
      to.space,
      positionOf(to) + index * CHARACTER,
      CHARACTER,
      text.charCodeAt(text.length - digits + index - 1),
    );
  }
}
