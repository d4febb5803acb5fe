// The combined linkage segment of one ring: links and static storage, allocated upward and never freed.
// Word 0 holds the next free location, so the segment needs no bit count.
import { StatusError } from "../../store/vocabulary/status.ts";
import { WORDS_PER_SEGMENT } from "../../store/vocabulary/words.ts";
import { addWords, type Pointer, pointerTo } from "../memory/pointer.ts";
import type { Process } from "../process.ts";

export const LINKAGE_SEGMENT_HEADER_WORDS = 8;

export class CombinedLinkage {
  readonly base: Pointer;
  private readonly process: Process;

  constructor(process: Process, ring: number) {
    this.process = process;
    this.base = pointerTo(process.makeOwnSegment(`combined_linkage_${ring}`, ring).number, 0, ring);
  }

  /** The ring may have stored anything in word 0. That can only spoil its own links. Restartable. */
  nextFree(): number {
    return Math.max(LINKAGE_SEGMENT_HEADER_WORDS, this.process.memory.word(this.base));
  }

  /** Gives a place at an even address. Restartable, if it is an operation's last step that can fault. */
  allocate(words: number): Pointer {
    const next = this.nextFree();
    const start = next + (next % 2);
    if (start + words > WORDS_PER_SEGMENT) throw new StatusError("noalloc", "The combined linkage segment is full.");
    this.process.memory.setWord(this.base, start + words);
    return addWords(this.base, start);
  }
}
