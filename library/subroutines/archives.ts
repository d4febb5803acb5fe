// archive_: the components of an archive that lies in the address space.
import { addWords, isNull, itsWords, NULL_POINTER, NULL_WORDS, type Pointer } from "../../machine/calling/pointer.ts";
import { clockFromMilliseconds } from "../../machine/time/clock.ts";
import type { ProcessView } from "../../process/view.ts";
import { StatusError } from "../../store/vocabulary/status.ts";
import { BITS_PER_WORD, CHARACTERS_PER_WORD, charactersIn } from "../../store/vocabulary/words.ts";
import { type Component, modeOfHeader, readComponents, timeOfHeader } from "../files/archive-format.ts";
import { code, fixed, output, pointer, text } from "../framework/parameters.ts";
import { addCharacters, doubleWord, nameWords } from "../framework/storage.ts";
import { subroutine, type SubroutineContext } from "../framework/subroutine.ts";
import { modeWord } from "./hardcore/access.ts";

/** Data in the address space: a whole segment, or a component within one. */
export interface Mapped {
  segment: Pointer;
  bitCount: number;
}

function componentsAt(process: ProcessView, { segment, bitCount }: Mapped): Promise<Component[]> {
  async function read(position: number, count: number): Promise<string> {
    await process.checkpoint();
    return process.memory.readText(addCharacters({ ...segment, word: 0, bit: 0 }, position), count);
  }
  return readComponents({ length: charactersIn(bitCount), read }, "");
}

const placeOf = ({ segment }: Mapped, { start }: Component): Pointer => ({
  ...segment,
  word: start / CHARACTERS_PER_WORD,
  bit: 0,
});

export async function componentNamed(process: ProcessView, archive: Mapped, name: string): Promise<Mapped> {
  const component = (await componentsAt(process, archive)).find((each) => each.name === name);
  if (!component) throw new StatusError("no_component");
  return { segment: placeOf(archive, component), bitCount: component.bitCount };
}

type Located = Component & { component: Pointer };
type Step = SubroutineContext & { archive: Pointer; archiveBits: number; component: Pointer };

async function nextComponent({ process, archive, archiveBits, component }: Step): Promise<Located | undefined> {
  const whole = { segment: archive, bitCount: archiveBits };
  const after = isNull(component) ? 0 : component.word * CHARACTERS_PER_WORD;
  const next = (await componentsAt(process, whole)).find(({ start }) => start > after);
  return next && { ...next, component: placeOf(whole, next) };
}

/** The words of archive_component_info, after its version. */
function infoWords({ bitCount, component, name, modified, updated, mode }: Located): number[] {
  const times = [modified, updated].flatMap((time) => doubleWord(clockFromMilliseconds(timeOfHeader(time) || 0)));
  const sizeAndMode = [Math.ceil(bitCount / BITS_PER_WORD), modeWord(modeOfHeader(mode), "segment")];
  return [bitCount, ...itsWords(component), ...nameWords(name), ...times, ...sizeAndMode];
}

const archive = { archive: pointer, archiveBits: fixed(24) };

export const archives = [
  subroutine(
    "archive_$get_component",
    "Finds a component of an archive.",
    { ...archive, name: text, segment: output(pointer), bitCount: output(fixed(24)), code },
    (call) => componentNamed(call.process, { segment: call.archive, bitCount: call.archiveBits }, call.name),
  ),
  subroutine(
    "archive_$next_component",
    "Steps to the next component of an archive. A null component stands for both ends.",
    { ...archive, component: pointer, bitCount: output(fixed(24)), name: output(text), code },
    async (call) => (await nextComponent(call)) ?? { component: NULL_POINTER, bitCount: 0, name: "" },
  ),
  subroutine(
    "archive_$next_component_info",
    "Steps to the next component of an archive, and fills in archive_component_info.",
    { ...archive, component: pointer, info: pointer, code },
    async (call) => {
      const next = await nextComponent(call);
      await call.process.memory.writeWords(addWords(call.info, 1), next ? infoWords(next) : [0, ...NULL_WORDS]);
      return { component: next?.component ?? NULL_POINTER };
    },
  ),
];
