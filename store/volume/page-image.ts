// A page as the volume holds it: two words in nine bytes, high bit first, without the zero pairs at its end.
import { lowerHalf, upperHalf, WORDS_PER_PAGE, wordFromHalves } from "../vocabulary/words.ts";

export const BYTES_PER_PAIR = 9;
export const MAX_IMAGE_BYTES = (WORDS_PER_PAGE / 2) * BYTES_PER_PAIR;

/** Packs the page at `base`. A page of zeros gives an empty image. */
export function packPage(words: Float64Array, base: number): Uint8Array {
  let end = base + WORDS_PER_PAGE;
  while (end > base && words[end - 1] === 0 && words[end - 2] === 0) end -= 2;
  const image = Buffer.allocUnsafe(((end - base) / 2) * BYTES_PER_PAIR);
  for (let index = base, at = 0; index < end; index += 2, at += BYTES_PER_PAIR) {
    const first = words[index] ?? 0;
    const second = words[index + 1] ?? 0;
    const a = upperHalf(first);
    const b = lowerHalf(first);
    const c = upperHalf(second);
    const d = lowerHalf(second);
    image[at] = a >> 10;
    image[at + 1] = a >> 2;
    image[at + 2] = (a << 6) | (b >> 12);
    image[at + 3] = b >> 4;
    image[at + 4] = (b << 4) | (c >> 14);
    image[at + 5] = c >> 6;
    image[at + 6] = (c << 2) | (d >> 16);
    image[at + 7] = d >> 8;
    image[at + 8] = d;
  }
  return image;
}

export function unpackPage(image: Uint8Array, words: Float64Array, base: number): void {
  const threeBytes = (at: number): number =>
    ((image[at] ?? 0) << 16) | ((image[at + 1] ?? 0) << 8) | (image[at + 2] ?? 0);
  const end = Math.min(image.length, MAX_IMAGE_BYTES);
  let index = base;
  for (let at = 0; at < end; at += BYTES_PER_PAIR) {
    words[index++] = wordFromHalves(threeBytes(at) >> 6, threeBytes(at + 2) >> 4);
    words[index++] = wordFromHalves(threeBytes(at + 4) >> 2, threeBytes(at + 6));
  }
  words.fill(0, index, base + WORDS_PER_PAGE);
}
