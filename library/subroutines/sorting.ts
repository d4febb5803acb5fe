// sort_items_ and sort_items_indirect_: stable sorts of the items that a vector of packed pointers leads to.
// A vector is a count and then its elements.
import { addWords, type Pointer } from "../../machine/calling/pointer.ts";
import { compareText, sortPatiently } from "../../machine/text/sorting.ts";
import { MAX_TEXT_IN_MEMORY } from "../../process/io/files.ts";
import type { ProcessView } from "../../process/view.ts";
import { StatusError } from "../../store/vocabulary/status.ts";
import { CHARACTERS_PER_SEGMENT, WORDS_PER_SEGMENT } from "../../store/vocabulary/words.ts";
import { fixed, type Input, pointer } from "../framework/parameters.ts";
import { readBits, readPackedPointer, readVarying, readWord } from "../framework/storage.ts";
import { type Subroutine, subroutine } from "../framework/subroutine.ts";

/** About what an item takes of the heap while it is sorted, beyond its key. */
const BYTES_PER_ITEM = 64;

type KeyReader = (process: ProcessView, item: Pointer, index: number) => Promise<string | number>;

/** As PL/I compares: the shorter string is padded with blanks. */
function compareKeys(one: string | number, other: string | number): number {
  if (typeof one === "number" || typeof other === "number") return Number(one) - Number(other);
  const shared = Math.min(one.length, other.length);
  const firstBeyond = (key: string): string => /[^ ]/.exec(key.slice(shared))?.[0] ?? " ";
  return compareText(one.slice(0, shared), other.slice(0, shared)) || compareText(firstBeyond(one), firstBeyond(other));
}

/** Reorders the pointers, or if there is a vector for indexes, fills that. */
async function sort(
  { process, items, indexes }: { process: ProcessView; items: Pointer; indexes?: Pointer },
  keyOf: KeyReader,
): Promise<void> {
  const count = Math.max(await readWord(process, items), 0);
  if (count > WORDS_PER_SEGMENT) throw new StatusError("bigarg");
  const words = await process.memory.readWords(addWords(items, 1), count);
  const keyed: { key: string | number; index: number }[] = [];
  let room = MAX_TEXT_IN_MEMORY;
  for (let index = 0; index < count; index++) {
    const key = await keyOf(process, await readPackedPointer(process, addWords(items, 1 + index)), index);
    if (typeof key === "string" && (room -= key.length) < 0)
      throw new StatusError("bigarg", `At most ${MAX_TEXT_IN_MEMORY} characters can be sorted.`);
    keyed.push({ key, index });
    process.holdings.take(BYTES_PER_ITEM);
    await process.checkpoint();
  }
  const sorted = await sortPatiently(process, keyed, (one, other) => compareKeys(one.key, other.key));
  const order = sorted.map(({ index }) => (indexes ? index + 1 : (words[index] ?? 0)));
  await process.memory.writeWords(indexes ?? items, [count].concat(order));
}

const characters =
  (length: number): KeyReader =>
  (process, item) =>
    process.memory.readText(item, length);
const varying: KeyReader = (process, item) => readVarying(process, addWords(item, 1), CHARACTERS_PER_SEGMENT);

function family(
  segment: string,
  does: string,
  vectors: { items: Input<Pointer> } & Record<string, Input<Pointer>>,
): Subroutine[] {
  const sized = { ...vectors, length: fixed(24) };
  return [
    subroutine(`${segment}$char`, `${does} strings of one length.`, sized, (call) =>
      sort(call, characters(call.length)),
    ),
    subroutine(`${segment}$varying_char`, `${does} varying strings.`, vectors, (call) => sort(call, varying)),
    subroutine(`${segment}$bit`, `${does} bit strings of one length.`, sized, (call) =>
      sort(call, (process, item) => readBits(process, item, Math.max(call.length, 0))),
    ),
    subroutine(`${segment}$fixed_bin`, `${does} words.`, vectors, (call) => sort(call, readWord)),
  ];
}

export const sorts = [
  ...family("sort_items_", "Reorders pointers to", { items: pointer }),
  ...family("sort_items_indirect_", "Gives the order of", { items: pointer, indexes: pointer }),
  subroutine(
    "sort_items_indirect_$adj_char",
    "Gives the order of strings whose lengths are in a third vector.",
    { items: pointer, indexes: pointer, lengths: pointer },
    (call) =>
      sort(call, async (process, item, index) =>
        process.memory.readText(item, await readWord(process, addWords(call.lengths, 1 + index))),
      ),
  ),
];
