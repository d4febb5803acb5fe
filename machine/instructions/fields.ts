// What an object segment's tables add to plain words: counted strings, whose first character is their length.
import { wordsFromText } from "../../store/vocabulary/words.ts";

/** One more than the largest half word. */
export const HALF = 2 ** 18;
const MAX_COUNTED_LENGTH = 511;

export function countedString(text: string): number[] {
  const kept = text.slice(0, MAX_COUNTED_LENGTH);
  return [...wordsFromText(String.fromCharCode(kept.length) + kept)];
}
