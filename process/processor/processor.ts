// The one processor of a system, which its processes take turns to use. It holds what they share: the bus and the
// instruction cache. A Machine holds what is a running program's own.
import { FRAME, roundToFrame } from "../../machine/calling/stack-layout.ts";
import { decode } from "../../machine/instructions/encoding.ts";
import { type ConstantOperand, operandKinds } from "../../machine/instructions/instruction-set.ts";
import type { WordArray } from "../../store/vocabulary/words.ts";
import { Bus, WORD_MASK } from "./bus.ts";
import { type Code, CodeCache, type CachedInstruction } from "./code.ts";
import { MEANINGS } from "./interpreter.ts";
import { selectRegion } from "./translator/region.ts";
import { translate } from "./translator/translate.ts";

/** A translated instruction takes about as much memory as this many decoded ones. */
const TRANSLATION_SIZE = 3;
/** A way into the middle of a region is mostly taken just once a slice, so it must be this much hotter to get its own. */
const SECOND_TRANSLATION = 400;
/** The head of a loop gets there sooner, since all of the loop is interpreted until it does. */
const LOOP_HEAT = 40;

export class Processor {
  readonly bus: Bus;
  readonly cache = new CodeCache();
  readonly meters = { decoded: 0, regions: 0, translated: 0 };
  /** Code is translated once control has come to it this often. Infinity leaves everything to the interpreter. */
  hotness = 40;
  /** How much work is done between looks at the clock, in translated instructions. */
  quantum = 16384;

  constructor(core: WordArray) {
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
    const [kinds, meaning] = [operandKinds(operation), MEANINGS[operation] as CachedInstruction["meaning"]];
    const instruction = {
      operation,
      kinds,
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

  translate(
    code: Code,
    first: CachedInstruction,
    nearWords: number,
    fetch: (offset: number) => CachedInstruction | undefined,
  ): void {
    const instructions = selectRegion(first, fetch);
    first.region = translate(instructions, { bus: this.bus, nearWords, fetch });
    this.cache.reserve(code, TRANSLATION_SIZE * instructions.length);
    for (const instruction of instructions) instruction.isTranslated = true;
    this.meters.regions++;
    this.meters.translated += instructions.length;
  }
}
