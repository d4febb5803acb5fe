// Calling a procedure that a program has handed to a subroutine.
import { listImage } from "../../machine/calling/arguments.ts";
import { addWords } from "../../machine/calling/pointer.ts";
import type { ProcessView } from "../../process/view.ts";
import type { EntryValue } from "./parameters.ts";
import { readWord } from "./storage.ts";

/** An argument is a string, or else its words. Gives the first word of each as the procedure left it. */
export function callBack(
  process: ProcessView,
  { code, environment }: EntryValue,
  ...values: (string | readonly number[])[]
): Promise<number[]> {
  const image = listImage(values);
  return process.callStack.withExtension(image.size, async (list) => {
    await process.memory.writeWords(list, image.wordsAt(list));
    await process.calls.call(code, list, environment);
    const firstWords: number[] = [];
    for (const offset of image.offsets) firstWords.push(await readWord(process, addWords(list, offset)));
    return firstWords;
  });
}
