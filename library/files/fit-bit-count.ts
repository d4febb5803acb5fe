// Making a bit count say where the contents of a segment end.
import type { Gates } from "../../process/gates/gates.ts";
import { type OpenFile, retryingIfChanged, withFile } from "../../process/io/files.ts";
import {
  BITS_PER_CHARACTER,
  BITS_PER_WORD,
  CHARACTERS_PER_PAGE,
  CHARACTERS_PER_WORD,
} from "../../store/vocabulary/words.ts";

/** How many characters there are up to the last that is not zero. */
async function lengthInUse(file: OpenFile): Promise<number> {
  for (let page = file.status.currentLength - 1; page >= 0; page--) {
    const characters = await file.read(page * CHARACTERS_PER_PAGE, CHARACTERS_PER_PAGE);
    let end = characters.length;
    while (characters[end - 1] === "\0") end--;
    if (end > 0) return page * CHARACTERS_PER_PAGE + end;
  }
  return 0;
}

/** Ends the bit count at the last word, or the last character, that is not zero. */
export function fitBitCount(
  gates: Gates,
  path: string,
  byCharacter = false,
): Promise<{ before: number; after: number }> {
  return retryingIfChanged(() =>
    withFile(gates, path, async (file) => {
      const length = await lengthInUse(file);
      const after = byCharacter ? length * BITS_PER_CHARACTER : Math.ceil(length / CHARACTERS_PER_WORD) * BITS_PER_WORD;
      await gates.setBitCount(path, after, file.status.revision);
      return { before: file.status.bitCount, after };
    }),
  );
}
