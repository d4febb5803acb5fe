// The on-units of a compiled activation: a chain of blocks in its frame, laid out as on Multics.
// The program can overwrite them, so a chain ends at the first block that cannot be read, or at a fixed length.
import { addWords, isNull, itsWords, NULL_POINTER, type Pointer } from "../../machine/calling/pointer.ts";
import { FRAME } from "../../machine/calling/stack-layout.ts";
import { unlessStatus } from "../../store/vocabulary/status.ts";
import { upperHalf, wordFromHalves } from "../../store/vocabulary/words.ts";
import type { Calls } from "../calls/calls.ts";
import type { Procedure } from "../linker/procedure.ts";
import type { MemoryOwner } from "../memory/memory.ts";
import type { CompiledHandlers, Handler } from "../stack/activation.ts";

export const MAX_CONDITION_NAME = 256;
/** Several times the number of conditions that there are. */
const MAX_ON_UNITS_PER_FRAME = 128;

const BLOCK = { name: 0, body: 2, nameLength: 4, next: 5, file: 6 } as const;

export interface OnUnit {
  readonly name: string;
  readonly nameAt: Pointer;
  /** Null for the system's action. */
  readonly body: Pointer;
  readonly file: Pointer;
}

/** A unit in the chain. Offsets are from the start of the frame, and 0 ends the chain. */
interface Chained extends OnUnit {
  readonly offset: number;
  readonly next: number;
}

const isSameFile = (one: Pointer, other: Pointer): boolean => one.segment === other.segment && one.word === other.word;

interface OnUnitsOwner extends MemoryOwner {
  readonly calls: Calls;
}

/** The compiled activation that has the chain. */
interface ChainHolder {
  readonly procedure: Procedure;
  readonly frame: Pointer;
}

export class OnUnits implements CompiledHandlers {
  private readonly process: OnUnitsOwner;
  private readonly activation: ChainHolder;

  constructor(process: OnUnitsOwner, activation: ChainHolder) {
    this.process = process;
    this.activation = activation;
  }

  /** Newest first. */
  async list(): Promise<Chained[]> {
    const units: Chained[] = [];
    const process = this.process;
    let offset = upperHalf(
      (await unlessStatus(process.complete(() => process.memory.word(this.at(FRAME.onUnits))))) ?? 0,
    );
    while (offset !== 0 && units.length < MAX_ON_UNITS_PER_FRAME) {
      const unit = await unlessStatus(this.read(offset));
      if (unit) units.push(unit);
      offset = unit?.next ?? 0;
    }
    return units;
  }

  async find(name: string, file = NULL_POINTER): Promise<Handler | "system" | undefined> {
    // The bodies went with the old code, if the procedure has been compiled again or deleted.
    if (this.activation.procedure.isGone) return undefined;
    const unit = (await this.list()).find(
      (each) => each.name === name && (isNull(each.file) || isSameFile(each.file, file)),
    );
    if (!unit) return undefined;
    return isNull(unit.body) ? "system" : () => this.process.calls.call(unit.body, NULL_POINTER, this.activation.frame);
  }

  async establish(block: Pointer, { name, nameAt, body, file }: OnUnit): Promise<void> {
    const offset = block.word - this.activation.frame.word;
    const first = await this.unlink(
      (unit) => unit.offset === offset || (unit.name === name && isSameFile(unit.file, file)),
    );
    const { memory } = this.process;
    await memory.writeWords(block, [
      ...itsWords(nameAt),
      ...itsWords(body),
      name.length,
      wordFromHalves(first, 0),
      ...itsWords(file),
    ]);
    await this.link(FRAME.onUnits, offset);
  }

  async revert(name: string, file: Pointer): Promise<void> {
    await this.unlink((unit) => unit.name === name && isSameFile(unit.file, file));
  }

  /** Takes units out of the chain, and gives the offset of the first that remains. */
  private async unlink(isUnwanted: (unit: Chained) => boolean): Promise<number> {
    let [first, link]: [number, number] = [0, FRAME.onUnits];
    for (const unit of await this.list()) {
      if (isUnwanted(unit)) await this.link(link, unit.next);
      else [first, link] = [first || unit.offset, unit.offset + BLOCK.next];
    }
    return first;
  }

  private link(from: number, to: number): Promise<void> {
    return this.process.memory.writeWords(this.at(from), [wordFromHalves(to, 0)]);
  }

  private at(offset: number): Pointer {
    return addWords(this.activation.frame, offset);
  }

  private async read(offset: number): Promise<Chained> {
    const { memory } = this.process;
    const { length, ...unit } = await this.process.complete(() => ({
      nameAt: memory.pointer(this.at(offset + BLOCK.name)),
      body: memory.pointer(this.at(offset + BLOCK.body)),
      file: memory.pointer(this.at(offset + BLOCK.file)),
      length: memory.word(this.at(offset + BLOCK.nameLength)),
      next: upperHalf(memory.word(this.at(offset + BLOCK.next))),
    }));
    return { ...unit, offset, name: await memory.readText(unit.nameAt, Math.min(length, MAX_CONDITION_NAME)) };
  }
}
