// Fields of up to 36 bits, at any bit of a segment. A position counts bits from the segment's base.
// Words in core are signed and fields are unsigned; all arithmetic here is exact in a double.
import type { Bus } from "./bus.ts";

export const SEGMENT_BITS = 36 * 2 ** 18;
export const POWERS = Float64Array.from({ length: 73 }, (_, exponent) => 2 ** exponent);
export const INVERSES = POWERS.map((power) => 1 / power);
const WORD = 2 ** 36;

/** The low `width` bits of an integer. */
export function lowBits(value: number, width: number): number {
  return value - Math.floor(value * INVERSES[width]!) * POWERS[width]!;
}

/** The signed word that has the low 36 bits of an integer. */
export function wrapWord(value: number): number {
  const low = lowBits(value, 36);
  return low >= WORD / 2 ? low - WORD : low;
}

export function signExtend(field: number, width: number): number {
  return field * 2 >= POWERS[width]! ? field - POWERS[width]! : field;
}

function fieldOfWord(word: number, bit: number, width: number): number {
  return lowBits(Math.floor(word * INVERSES[36 - bit - width]!), width);
}

function wordWithField(word: number, bit: number, width: number, field: number): number {
  const changed = word + (field - fieldOfWord(word, bit, width)) * POWERS[36 - bit - width]!;
  return changed >= WORD / 2 ? changed - WORD : changed < -WORD / 2 ? changed + WORD : changed;
}

export function readBits(bus: Bus, space: number, position: number, width: number): number {
  const word = (position / 36) | 0;
  const bit = position - 36 * word;
  const beyond = bit + width - 36;
  if (beyond <= 0) return width === 0 ? 0 : fieldOfWord(bus.read(space, word), bit, width);
  const first = fieldOfWord(bus.read(space, word), bit, 36 - bit);
  return first * POWERS[beyond]! + fieldOfWord(bus.read(space, word + 1), 0, beyond);
}

/** `field` must be within `width` bits. A fault can leave the first of two words written, which a retry repeats. */
export function writeBits(bus: Bus, space: number, position: number, width: number, field: number): void {
  const word = (position / 36) | 0;
  const bit = position - 36 * word;
  const beyond = bit + width - 36;
  if (beyond > 0) {
    writeBits(bus, space, position, 36 - bit, Math.floor(field * INVERSES[beyond]!));
    writeBits(bus, space, position + 36 - bit, beyond, lowBits(field, beyond));
  } else if (width > 0) {
    const index = bus.writable(space, word & (2 ** 18 - 1));
    bus.core[index] = wordWithField(bus.core[index]!, bit, width, field);
  }
}
