// The one processor of a system, which its processes take turns to use. It holds what they share: the bus and the
// instruction cache. A Machine holds what is a running program's own.
import { FRAME, roundToFrame } from "../../machine/calling/stack-layout.ts";
import { decode } from "../../machine/instructions/encoding.ts";
import { type ConstantOperand, definitionOf } from "../../machine/instructions/instruction-set.ts";
import type { WordArray } from "../../store/vocabulary/words.ts";
import { Bus, WORD_MASK } from "./bus.ts";
import { type CachedInstruction, type Code, CodeCache, type Region } from "./code.ts";
import { MEANINGS } from "./interpreter.ts";

/** A translated instruction takes about as much memory as this many decoded ones. */
const TRANSLATION_SIZE = 3;
/** A way into the middle of a region is mostly taken just once a slice, so it must be this much hotter to get its own. */
const SECOND_TRANSLATION = 400;
/** The head of a loop gets there sooner, since all of the loop is interpreted until it does. */
const LOOP_HEAT = 40;

/** What a translator is told of the place where a region will run. */
export interface Surroundings {
  readonly bus: Bus;
  /** How many words at the start of the frame lie on one page, in the activation for which the region is made. */
  readonly nearWords: number;
  /** Gives the segment's instruction at an offset, unless there is none or its page is missing. */
  readonly fetch: (offset: number) => CachedInstruction | undefined;
}

export interface Translated {
  readonly region: Region;
  readonly instructions: readonly CachedInstruction[];
}

/** Makes the region that begins at `first`. The processor is given one, and knows nothing else of it. */
type Translator = (first: CachedInstruction, surroundings: Surroundings) => Translated;

export class Processor {
  readonly bus: Bus;
  readonly cache = new CodeCache();
  readonly meters = { decoded: 0, regions: 0, translated: 0 };
  /** Code is translated once control has come to it this often. Infinity leaves everything to the interpreter. */
  hotness = 40;
  /** How much work is done between looks at the clock, in translated instructions. */
  quantum = 16384;
  readonly #translator: Translator;

  constructor(core: WordArray, translator: Translator) {
    this.#translator = translator;
    this.bus = new Bus(core);
  }

  /** Decodes the instruction at `offset` into the cache. Undefined means that it is not an instruction. */
  decode(code: Code, offset: number, fetch: (offset: number) => number): CachedInstruction | undefined {
    let next = offset;
    const decoded = decode(() => fetch(next++ & WORD_MASK));
    if (!decoded) return undefined;
    const { operation, operands, length } = decoded;
    const asked = operation === "entry" ? Number((operands[0] as ConstantOperand).value) : undefined;
    const frameWords = asked === undefined ? 0 : roundToFrame(Math.max(asked, FRAME.minimumWords));
    const [definition, meaning] = [definitionOf(operation), MEANINGS[operation] as CachedInstruction["meaning"]];
    const instruction = {
      operation,
      definition,
      meaning,
      operands,
      length,
      offset,
      next,
      frameWords,
      heat: 0,
      region: undefined,
      isTranslated: false,
    };
    this.cache.reserve(code, 1);
    code.instructions.set(offset, instruction);
    this.meters.decoded++;
    return instruction;
  }

  /** Counts an arrival at an instruction that has no region, and says whether it should now have one. */
  isHot(instruction: CachedInstruction, isLoop: boolean): boolean {
    const isCovered = instruction.isTranslated && instruction.frameWords === 0;
    instruction.heat += !isCovered ? SECOND_TRANSLATION : isLoop ? LOOP_HEAT : 1;
    return instruction.heat >= this.hotness * SECOND_TRANSLATION;
  }

  translate(code: Code, first: CachedInstruction, nearWords: number, fetch: Surroundings["fetch"]): void {
    const { region, instructions } = this.#translator(first, { bus: this.bus, nearWords, fetch });
    first.region = region;
    this.cache.reserve(code, TRANSLATION_SIZE * instructions.length);
    for (const instruction of instructions) instruction.isTranslated = true;
    this.meters.regions++;
    this.meters.translated += instructions.length;
  }
}
