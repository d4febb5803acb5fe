// A page as the volume holds it: two words in nine bytes, high bit first, without the zero pairs at its end.
import { type WordArray, WORDS_PER_PAGE } from "../vocabulary/words.ts";

export const BYTES_PER_PAIR = 9;
export const MAX_IMAGE_BYTES = (WORDS_PER_PAGE / 2) * BYTES_PER_PAIR;

// A pair is the first word's high 32 bits, a byte with its low 4 and the second word's high 4, and 32 bits more.
const bytesOf = (image: Uint8Array): DataView => new DataView(image.buffer, image.byteOffset, image.length);

/** Packs the page at `base`. A page of zeros gives an empty image. */
export function packPage(words: WordArray, base: number): Uint8Array {
  let end = base + WORDS_PER_PAGE;
  while (end > base && words[end - 1] === 0 && words[end - 2] === 0) end -= 2;
  const image = Buffer.allocUnsafe(((end - base) / 2) * BYTES_PER_PAIR);
  const bytes = bytesOf(image);
  for (let index = base, at = 0; index < end; index += 2, at += BYTES_PER_PAIR) {
    const first = words[index]!;
    const second = words[index + 1]!;
    bytes.setInt32(at, Math.floor(first / 2 ** 4));
    bytes.setUint8(at + 4, (first << 4) | (Math.floor(second / 2 ** 32) & 0xf));
    bytes.setInt32(at + 5, second);
  }
  return image;
}

export function unpackPage(image: Uint8Array, words: WordArray, base: number): void {
  const bytes = bytesOf(image);
  const end = Math.min(image.length, MAX_IMAGE_BYTES);
  let index = base;
  for (let at = 0; at + BYTES_PER_PAIR <= end; at += BYTES_PER_PAIR) {
    const middle = bytes.getUint8(at + 4);
    words[index++] = bytes.getInt32(at) * 2 ** 4 + (middle >> 4);
    words[index++] = ((middle << 28) >> 28) * 2 ** 32 + bytes.getUint32(at + 5);
  }
  words.fill(0, index, base + WORDS_PER_PAGE);
}
