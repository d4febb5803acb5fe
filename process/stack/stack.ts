// The stack of one ring: a paged segment in the process directory, holding a header and a chain of frames.
// The ring can store anything in it, so the supervisor keeps its own note of where the newest frame is.
// The segment's length follows the forward pointer, and it has no bit count.
import { NULL_POINTER, type Pointer } from "../../machine/calling/pointer.ts";
import { FIRST_STACK_NUMBER, FRAME, HEADER, inStack, roundToFrame } from "../../machine/calling/stack-layout.ts";
import type { Segment } from "../../store/hierarchy/entries.ts";
import { StatusError } from "../../store/vocabulary/status.ts";
import { WORDS_PER_PAGE, WORDS_PER_SEGMENT } from "../../store/vocabulary/words.ts";
import { ProcessEnded } from "../execution/unwind.ts";
import { HardwareFault } from "../memory/hardware-fault.ts";
import type { MemoryOwner } from "../memory/memory.ts";

/** What a stack needs of its process. A stack's header points to the linkage segment of its ring. */
export interface StackOwner extends MemoryOwner {
  linkageBase(ring: number): Pointer;
}

export interface FrameLinks {
  previous: Pointer;
  entry: Pointer;
  argumentList: Pointer;
}

/** Compiled code overflows this many times over before the segment is full, so that its handlers have room to run. */
const RESERVES = 3;
const RESERVE_WORDS = 5 * WORDS_PER_PAGE;
const LAST_END = WORDS_PER_SEGMENT - FRAME.minimumWords;

export class Stack {
  readonly ring: number;
  /** Where the next frame will begin. */
  end: number = HEADER.words;
  /** The end beyond which compiled code raises the storage condition. */
  limit = LAST_END - RESERVES * RESERVE_WORDS;
  private readonly process: StackOwner;
  private readonly branch: Segment;
  private hasHeader = false;

  constructor(process: StackOwner, ring: number) {
    this.process = process;
    this.ring = ring;
    this.branch = process.memory.makeOwnSegment(`stack_${ring}`, ring, FIRST_STACK_NUMBER + ring).branch;
  }

  at(word: number): Pointer {
    return inStack(this.ring, word);
  }

  /** Pushes a frame with `words` of storage after its header, and gives its offset. */
  async push({ previous, entry, argumentList }: FrameLinks, words = 0): Promise<number> {
    const { memory } = this.process;
    const frame = this.end;
    await this.moveEnd(frame, frame + roundToFrame(FRAME.minimumWords + words), () => {
      if (!this.hasHeader) this.writeHeader();
      memory.setPointer(this.at(frame + FRAME.previous), previous);
      memory.setPointer(this.at(frame + FRAME.return), NULL_POINTER);
      memory.setPointer(this.at(frame + FRAME.entry), entry);
      memory.setPointer(this.at(frame + FRAME.arguments), argumentList);
      memory.setWord(this.at(frame + FRAME.onUnits), 0);
    });
    return frame;
  }

  /** Compiled code pushes its own frames, and needs only the header to be there. */
  async prepare(): Promise<void> {
    if (!this.hasHeader) await this.moveEnd(undefined, this.end, () => this.writeHeader());
  }

  /** Raises the limit for as long as the handling of an overflow lasts. */
  async withReserve<T>(handle: () => Promise<T>): Promise<T> {
    if (this.limit + RESERVE_WORDS > LAST_END) throw new StatusError("stack_overflow");
    this.limit += RESERVE_WORDS;
    try {
      return await handle();
    } finally {
      this.limit -= RESERVE_WORDS;
    }
  }

  /** Lengthens the newest frame, and gives the new words. */
  async extend(frame: number, words: number): Promise<Pointer> {
    const start = this.end;
    await this.moveEnd(frame, start + roundToFrame(words));
    return this.at(start);
  }

  /** Pops frames, or gives back extensions, so that the stack ends at `end`. Whole pages beyond it are freed. */
  async cutBack(end: number, newestFrame?: number): Promise<void> {
    this.end = end;
    this.process.store.pager.dropPages(this.branch.contents, Math.ceil(end / WORDS_PER_PAGE));
    await this.moveEnd(newestFrame, end);
  }

  private async moveEnd(frame: number | undefined, end: number, prepare?: () => void): Promise<void> {
    if (end > LAST_END) throw new StatusError("stack_overflow");
    const { memory } = this.process;
    try {
      await this.process.complete(() => {
        prepare?.();
        if (frame !== undefined) memory.setPointer(this.at(frame + FRAME.next), this.at(end));
        memory.setPointer(this.at(HEADER.end), this.at(end));
      });
    } catch (error) {
      if (!(error instanceof HardwareFault) || error.condition === "record_quota_overflow") throw error;
      throw new ProcessEnded("fatal", `The stack of ring ${this.ring} cannot be used. ${error.message}`);
    }
    this.end = end;
  }

  private writeHeader(): void {
    const { memory } = this.process;
    const { systemFreeArea, userFreeArea, nullPointer, linkageOffsetTable, staticOffsetTable } = HEADER;
    for (const unset of [systemFreeArea, userFreeArea, nullPointer, linkageOffsetTable, staticOffsetTable]) {
      memory.setPointer(this.at(unset), NULL_POINTER);
    }
    memory.setPointer(this.at(HEADER.combinedLinkage), this.process.linkageBase(this.ring));
    memory.setPointer(this.at(HEADER.begin), this.at(HEADER.words));
    this.hasHeader = true;
  }
}
