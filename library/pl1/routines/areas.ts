// The operators for the allocate and free statements and for area values.
import { isNull, NULL_POINTER, PACKED_NULL } from "../../../machine/calling/pointer.ts";
import { BITS_PER_WORD } from "../../../store/vocabulary/words.ts";
import type { Arguments } from "../../framework/arguments.ts";
import { allocate, copyArea, emptyArea, free } from "../../framework/heap.ts";
import { anyInteger, pointer } from "../../framework/parameters.ts";
import { raise } from "../../framework/signals.ts";
import { readPackedPointer, readPointer, writeImage, writePointer } from "../../framework/storage.ts";

export async function allocateBlock(args: Arguments): Promise<void> {
  const { process } = args;
  for (;;) {
    const [area, words] = [await pointer.read(args, 0), await anyInteger.read(args, 1)];
    const block = await allocate(process, area, words);
    if (block) return pointer.write(args, 2, block);
    await raise(process, {
      name: isNull(area) ? "storage" : "area",
      explanation: `There is no room for ${words} words.`,
    });
  }
}

/** As on Multics, freeing a null pointer does nothing. */
export async function freeBlock(args: Arguments): Promise<void> {
  const { process } = args;
  const { at, type } = await args.operand(0);
  const packed = type.kind === "pointer" && type.packed;
  const block = await (packed ? readPackedPointer : readPointer)(process, at);
  if (isNull(block)) return;
  await free(process, block);
  await (packed
    ? writeImage(process, at, BITS_PER_WORD, BigInt(PACKED_NULL))
    : writePointer(process, at, NULL_POINTER));
}

export async function empty(args: Arguments): Promise<void> {
  await emptyArea(args.process, await pointer.read(args, 0), await anyInteger.read(args, 1));
}

export async function copy(args: Arguments): Promise<void> {
  if (await copyArea(args.process, await pointer.read(args, 0), await pointer.read(args, 1))) return;
  await raise(args.process, {
    name: "area",
    explanation: "The area assigned holds more than its target has room for.",
  });
}
