// Calling a procedure that a program has handed to a subroutine.
import { CHARACTER_TYPE, descriptorWord } from "../../machine/calling/arguments.ts";
import { addWords, itsWords } from "../../machine/calling/pointer.ts";
import { listHeader } from "../../process/calls/argument-list.ts";
import type { ProcessView } from "../../process/view.ts";
import { wordsFromText } from "../../store/vocabulary/words.ts";
import type { EntryValue } from "./parameters.ts";
import { readWord } from "./storage.ts";

/** An argument is a string, or else its words. Gives the first word of each as the procedure left it. */
export function callBack(
  process: ProcessView,
  { code, environment }: EntryValue,
  ...values: (string | readonly number[])[]
): Promise<number[]> {
  const storage: number[] = [];
  const offsets = values.map((value) => {
    const size = typeof value === "string" ? value.length : 0;
    const words = typeof value === "string" ? [...wordsFromText(value)] : value;
    const descriptor = storage.push(descriptorWord({ type: CHARACTER_TYPE, packed: true, dimensions: 0, size }), 0) - 2;
    storage.push(...words, ...(words.length % 2 === 0 ? [] : [0]));
    return 2 + 4 * values.length + descriptor;
  });
  return process.callStack.withExtension(2 + 4 * values.length + storage.length, async (list) => {
    const pointers = [2, 0].flatMap((past) => offsets.flatMap((offset) => itsWords(addWords(list, offset + past))));
    await process.memory.writeWords(list, [...listHeader(values.length), ...pointers, ...storage]);
    await process.calls.call(code, list, environment);
    const firstWords: number[] = [];
    for (const offset of offsets) firstWords.push(await readWord(process, addWords(list, offset + 2)));
    return firstWords;
  });
}
