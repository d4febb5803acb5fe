// The packed form in which Multics data travels: its bits in a stream of bytes, high bit first, so that eight
// characters take nine bytes. The last byte is filled with zeros, and nothing records how many.
import { BITS_PER_CHARACTER } from "../../store/vocabulary/words.ts";

export const BITS_PER_BYTE = 8;

/** Reads `bits` bits from units of `from` bits each, and gives them as units of `to` bits, the last padded with zeros. */
export async function* regroup(
  pieces: AsyncIterable<string> | Iterable<string>,
  { from, to, bits }: { from: number; to: number; bits: number },
): AsyncGenerator<string> {
  let left = bits;
  let held = 0;
  let heldBits = 0;
  for await (const piece of pieces) {
    const units = new Uint16Array(Math.ceil((piece.length * from) / to) + 1);
    let count = 0;
    for (let at = 0; at < piece.length && left > 0; at++) {
      const taken = Math.min(from, left);
      held = (held << taken) | (piece.charCodeAt(at) >> (from - taken));
      left -= taken;
      heldBits += taken;
      while (heldBits >= to) {
        heldBits -= to;
        units[count++] = held >> heldBits;
        held &= (1 << heldBits) - 1;
      }
    }
    yield Buffer.from(units.buffer, 0, count * 2).toString("utf16le");
  }
  if (heldBits > 0) yield String.fromCharCode(held << (to - heldBits));
}

/**
 * The bit count of some packed bytes. It is a whole number of characters if the bits left over can be padding, and
 * otherwise the least that keeps every one bit and packs to the same number of bytes.
 */
export function unpackedBitCount(byteCount: number, lastByte: number): number {
  if (byteCount === 0) return 0;
  const bits = byteCount * BITS_PER_BYTE;
  const trailingZeros = lastByte === 0 ? BITS_PER_BYTE - 1 : Math.log2(lastByte & -lastByte);
  return Math.max(bits - (bits % BITS_PER_CHARACTER), bits - trailingZeros);
}
