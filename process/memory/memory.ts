// A process's address space. Every reference goes through the known segment table, the access decision, the
// segment's bound and its page table, in that order.
// Synchronous methods throw a Fault when a page is missing: run them under `process.complete`.
import { itsWords, NULL_SEGMENT, type Pointer, pointerFromIts, pointerTo } from "../../machine/calling/pointer.ts";
import { grantedMode, permits } from "../../store/hierarchy/access.ts";
import { pathOf } from "../../store/hierarchy/entries.ts";
import type { Caller } from "../../store/operations/lookup.ts";
import type { Pager } from "../../store/paging/pager.ts";
import { EXECUTE, READ, TRAP, WRITE } from "../../store/vocabulary/modes.ts";
import { isStatus } from "../../store/vocabulary/status.ts";
import {
  BITS_PER_CHARACTER,
  CHARACTERS_PER_WORD,
  newWords,
  PAGES_PER_SEGMENT,
  storeText,
  textFromWords,
  type WordArray,
  WORDS_PER_PAGE,
} from "../../store/vocabulary/words.ts";
import type { AuditLog } from "../audit/audit-log.ts";
import { Execution } from "../execution/execution.ts";
import { HardwareFault } from "./hardware-fault.ts";
import type { KnownSegment, KnownSegments, SegmentDescriptor } from "./known-segments.ts";
import type { ProcessDirectory } from "./process-directory.ts";

export type Reference = "read" | "write" | "execute";

const REFUSAL = { read: "no_read_permission", write: "no_write_permission", execute: "no_execute_permission" } as const;

/** What a string costs to keep in a list, beyond its characters. */
const BYTES_PER_STRING = 40;

/** What an address space needs of its process. */
export interface MemoryOwner extends Execution {
  readonly audit: AuditLog;
  readonly directory: ProcessDirectory;
  readonly knownSegments: KnownSegments;
  readonly memory: Memory;
  readonly holdings: { take(bytes: number): void };
  /** The process as the store sees it, making a reference from `ring`. */
  callerIn(ring: number): Caller;
}

/** Memory for code outside the kernel, whose every reference is checked at the ring of execution. */
export type MemoryView = Omit<Memory, "core" | "locate" | "makeOwnSegment">;

export class Memory {
  /** All of core. `locate` gives indexes into it. */
  readonly core: WordArray;
  private readonly process: MemoryOwner;
  private readonly pager: Pager;
  private readonly knownSegments: KnownSegments;

  constructor(process: MemoryOwner) {
    this.process = process;
    this.pager = process.store.pager;
    this.knownSegments = process.knownSegments;
    this.core = this.pager.core.words;
  }

  /** The index in core of a word. It holds for the word's whole page, until the caller next awaits anything. */
  locate(segment: number, word: number, reference: Reference, ring: number): number {
    const known = this.knownSegments.get(segment);
    if (!known) throw new HardwareFault(segment === NULL_SEGMENT ? "null_pointer" : "seg_fault_error", segment, word);
    const { branch } = known;
    if (branch.deleted) throw new HardwareFault("seg_fault_error", segment, word, "seg_deleted");
    const needed = reference === "read" ? READ : reference === "write" ? WRITE : EXECUTE;
    const isPlainlyAllowed = (this.descriptor(known, ring).mode & (needed | TRAP)) === needed;
    if (!isPlainlyAllowed && !permits(this.process.callerIn(ring), branch, needed)) {
      this.process.audit.recordRefusal(this.process.callerIn(ring), reference, pathOf(branch));
      throw new HardwareFault(REFUSAL[reference], segment, word);
    }
    if (!(word >= 0 && word < branch.maxLength)) throw new HardwareFault("out_of_bounds", segment, word);

    const page = known.component * PAGES_PER_SEGMENT + Math.floor(word / WORDS_PER_PAGE);
    const offset = word % WORDS_PER_PAGE;
    if (reference !== "write") return this.pager.touch(branch.contents, page).base + offset;
    try {
      const { base } = this.pager.touchForWrite(branch.contents, page);
      if (!branch.temporary) this.process.owesSync = true;
      return base + offset;
    } catch (error) {
      throw isStatus(error, "rqover") ? new HardwareFault("record_quota_overflow", segment, word) : error;
    }
  }

  /** Makes a segment in the process directory that stays known for as long as the process lasts. */
  makeOwnSegment(name: string, ring: number, number?: number): KnownSegment {
    return this.knownSegments.initiate(this.process.directory.makeSegment(name, ring), 0, 0, undefined, number);
  }

  /** Makes the present ring's segment for this purpose. */
  makeScratchSegment(purpose: "function_values" | "system_free"): Pointer {
    const { ring } = this.process;
    return pointerTo(this.makeOwnSegment(`${purpose}_${ring}`, ring).number, 0, ring);
  }

  /** The highest ring that may write in a segment, and so the least trust that a pointer found there deserves. */
  writeBracket(segment: number): number {
    return this.knownSegments.get(segment)?.branch.brackets[0] ?? 0;
  }

  word(at: Pointer): number {
    return this.core[this.indexOf(at, "read")] ?? 0;
  }

  setWord(at: Pointer, value: number): void {
    this.core[this.indexOf(at, "write")] = value;
  }

  pointer(at: Pointer): Pointer {
    const index = this.indexOf(at, "read");
    const { segment, word, bit, ring } = pointerFromIts(
      this.core[index]!,
      this.core[this.indexAfter(at, index, "read")]!,
    );
    return { segment, word, bit, ring: Math.max(ring, at.ring, this.writeBracket(at.segment)) };
  }

  setPointer(at: Pointer, value: Pointer): void {
    const [first, second] = itsWords(value);
    const index = this.indexOf(at, "write");
    this.core[this.indexAfter(at, index, "write")] = second;
    this.core[index] = first;
  }

  async readWords(at: Pointer, count: number): Promise<WordArray> {
    const words = newWords(count);
    this.process.holdings.take(words.byteLength);
    await this.eachPage(at, count, "read", (index, done, length) =>
      words.set(this.core.subarray(index, index + length), done),
    );
    return words;
  }

  writeWords(at: Pointer, words: WordArray | readonly number[]): Promise<void> {
    return this.eachPage(at, words.length, "write", (index, done, length) => {
      for (let offset = 0; offset < length; offset++) this.core[index + offset] = words[done + offset] ?? 0;
    });
  }

  /** `at` must lie on a character boundary. */
  async readText(at: Pointer, length: number): Promise<string> {
    let text = "";
    await this.eachRun(at, length, "read", (first, _, count) => (text += textFromWords(this.core, first, count)));
    this.process.holdings.take(BYTES_PER_STRING + length);
    return text;
  }

  writeText(at: Pointer, text: string): Promise<void> {
    return this.eachRun(at, text.length, "write", (first, done, count) =>
      storeText(this.core, first, text.slice(done, done + count)),
    );
  }

  /** An ACL or a set of brackets is never altered, only replaced, so the same ones mean the same decision. */
  private descriptor(known: KnownSegment, ring: number): SegmentDescriptor {
    const { acl, brackets, privateTo } = known.branch;
    const last = known.descriptor;
    if (last?.ring === ring && last.acl === acl && last.brackets === brackets && last.privateTo === privateTo)
      return last;
    return (known.descriptor = {
      ring,
      acl,
      brackets,
      privateTo,
      mode: grantedMode(this.process.user, ring, known.branch),
    });
  }

  /** The index of the word after the one at `at`, whose own is `index`. */
  private indexAfter(at: Pointer, index: number, reference: Reference): number {
    return (index + 1) % WORDS_PER_PAGE === 0 ? this.indexOf(at, reference, at.word + 1) : index + 1;
  }

  private indexOf(at: Pointer, reference: Reference, word = at.word): number {
    return this.locate(at.segment, word, reference, Math.max(at.ring, this.process.ring));
  }

  /** Visits a run of words a page at a time, so that it may be longer than core. */
  private async eachPage(
    at: Pointer,
    count: number,
    reference: Reference,
    visit: (index: number, done: number, length: number) => void,
  ): Promise<void> {
    for (let done = 0; done < count;) {
      const word = at.word + done;
      const length = Math.min(count - done, WORDS_PER_PAGE - (word % WORDS_PER_PAGE));
      await this.process.complete(() => visit(this.indexOf(at, reference, word), done, length));
      done += length;
    }
  }

  /** As `eachPage`, in characters. */
  private eachRun(
    at: Pointer,
    length: number,
    reference: Reference,
    visit: (first: number, done: number, count: number) => void,
  ): Promise<void> {
    const skipped = Math.floor(at.bit / BITS_PER_CHARACTER);
    const words = length > 0 ? Math.ceil((skipped + length) / CHARACTERS_PER_WORD) : 0;
    return this.eachPage(at, words, reference, (index, wordsDone, wordCount) => {
      const pageStart = wordsDone * CHARACTERS_PER_WORD;
      const from = Math.max(pageStart, skipped);
      const to = Math.min(pageStart + wordCount * CHARACTERS_PER_WORD, skipped + length);
      if (to > from) visit(index * CHARACTERS_PER_WORD + from - pageStart, from - skipped, to - from);
    });
  }
}
