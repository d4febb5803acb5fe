// Arithmetic on the bit fields of 36-bit words. Words are signed and fields are unsigned, and bit 0 is the leftmost.
// Everything here is exact in a double.

/** Two to the power of each index, and its reciprocal. Looking one up is much quicker than computing it. */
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

export function fieldOfWord(word: number, bit: number, width: number): number {
  return lowBits(Math.floor(word * INVERSES[36 - bit - width]!), width);
}

export function wordWithField(word: number, bit: number, width: number, field: number): number {
  const changed = word + (field - fieldOfWord(word, bit, width)) * POWERS[36 - bit - width]!;
  return changed >= WORD / 2 ? changed - WORD : changed < -WORD / 2 ? changed + WORD : changed;
}
