// The instruction cache: instructions as decoded, and their translations, shared by every process that runs a segment.
// Having something here gives no right to run it; a machine checks execute access for itself in every epoch.
import type { Instruction, Integer, OperationDefinition } from "../../machine/instructions/instruction-set.ts";
import type { CompiledActivation } from "./activation.ts";
import type { Machine } from "./machine.ts";
import type { Place } from "./pointers.ts";

/**
 * Translated code, entered at one instruction. It returns with the machine exactly as the interpreter would have left
 * it, and says whether the interpreter must take the next step. `depth` counts the regions that are calling it.
 */
export type Region = (machine: Machine, activation: CompiledActivation, depth: number) => boolean;

export type OperandValue = Integer | Place;

/** An instruction as it was decoded at one offset of a segment, with what the processor has learnt about it since. */
export interface CachedInstruction extends Instruction {
  readonly definition: OperationDefinition;
  readonly meaning: (machine: Machine, ...sources: OperandValue[]) => OperandValue;
  readonly offset: number;
  readonly next: number;
  /** For an `entry`, the size of its frame. Otherwise 0. */
  readonly frameWords: number;
  /** How often a call, a return, a loop or the end of a region has led here. */
  heat: number;
  /** The translated code that begins here. */
  region: Region | undefined;
  /** Whether some region includes it. */
  isTranslated: boolean;
}

/**
 * Sizes are in decoded instructions, of about 400 bytes each. One segment may hold only a part of the whole, so that
 * a program too large for the cache slows itself before it slows the others.
 */
export const CACHE_SIZE = 2 ** 17;
export const CACHE_SIZE_PER_SEGMENT = CACHE_SIZE / 4;

/** What is cached for one version of one segment's contents. */
export class Code {
  readonly instructions = new Map<number, CachedInstruction>();
  version: number;
  size = 0;

  constructor(version: number) {
    this.version = version;
  }
}

export class CodeCache {
  readonly #byContents = new WeakMap<object, Code>();
  /** Those that hold anything, in the order in which they last grew. */
  readonly #occupants = new Set<Code>();
  size = 0;

  codeOf(contents: { readonly version: number }): Code {
    let code = this.#byContents.get(contents);
    if (!code) this.#byContents.set(contents, (code = new Code(contents.version)));
    if (code.version !== contents.version) this.#empty(code);
    code.version = contents.version;
    return code;
  }

  /** Makes room for `code` to grow by `size`. */
  reserve(code: Code, size: number): void {
    if (code.size + size > CACHE_SIZE_PER_SEGMENT) this.#empty(code);
    for (const oldest of this.#occupants) {
      if (this.size + size <= CACHE_SIZE) break;
      this.#empty(oldest);
    }
    this.#occupants.delete(code);
    this.#occupants.add(code);
    code.size += size;
    this.size += size;
  }

  #empty(code: Code): void {
    this.size -= code.size;
    this.#occupants.delete(code);
    code.size = 0;
    code.instructions.clear();
  }
}
