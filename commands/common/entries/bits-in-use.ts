// Where the contents of a segment end, whatever its bit count says.
import { withFile } from "../../../process/io/files.ts";
import {
  BITS_PER_CHARACTER,
  BITS_PER_WORD,
  CHARACTERS_PER_PAGE,
  CHARACTERS_PER_WORD,
} from "../../../store/vocabulary/words.ts";
import type { Context } from "../../framework/index.ts";

/** How many characters there are up to the last that is not zero. */
function lengthInUse({ gates }: Context, path: string): Promise<number> {
  return withFile(gates, path, async (file) => {
    for (let page = file.status.currentLength - 1; page >= 0; page--) {
      const characters = await file.read(page * CHARACTERS_PER_PAGE, CHARACTERS_PER_PAGE);
      let end = characters.length;
      while (characters[end - 1] === "\0") end--;
      if (end > 0) return page * CHARACTERS_PER_PAGE + end;
    }
    return 0;
  });
}

/** The bit count that ends at the last word, or the last character, that is not zero. */
export async function bitsInUse(context: Context, path: string, byCharacter = false): Promise<number> {
  const length = await lengthInUse(context, path);
  return byCharacter ? length * BITS_PER_CHARACTER : Math.ceil(length / CHARACTERS_PER_WORD) * BITS_PER_WORD;
}
