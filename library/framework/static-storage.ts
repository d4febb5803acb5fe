// Static storage for system subroutines. Each ring has its own, so no ring can plant anything for an inner one.
import type { Pointer } from "../../machine/calling/pointer.ts";
import { ringLocal } from "../../process/execution/process-local.ts";
import type { ProcessView } from "../../process/view.ts";
import type { Variable } from "./subroutine.ts";

/** Puts words in the combined linkage segment, where they stay for as long as the process lasts. */
export async function makeStatic(process: ProcessView, words: readonly number[]): Promise<Pointer> {
  const at = await process.linker.allocateStatic(words.length);
  await process.memory.writeWords(at, words);
  return at;
}

const placesByName = ringLocal(() => new Map<string, Pointer>());

/** The ring's static block of this name, which is made on first use. */
export async function staticBlock(
  process: ProcessView,
  name: string,
  initial: () => Promise<readonly number[]> | readonly number[],
): Promise<Pointer> {
  const places = placesByName(process);
  const at = places.get(name) ?? (await makeStatic(process, await initial()));
  places.set(name, at);
  return at;
}

export function variable(
  name: string,
  summary: string,
  declaration: string,
  initial: (process: ProcessView) => Promise<readonly number[]> | readonly number[],
): Variable {
  return { name, summary, declaration, locate: (process) => staticBlock(process, name, () => initial(process)) };
}
