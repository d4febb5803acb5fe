// The processor's way to memory: an associative memory of recent page look-ups in front of the address space.
//
// An entry says that a whole page may be read, or written, at a ring. It was true when the address space said so, and
// stays true only while synchronous code runs, so every run begins with `connect`, which forgets everything.
import { ringOf, segmentOf } from "../../machine/calling/pointer.ts";
import { fieldOfWord, INVERSES, lowBits, POWERS, wordWithField } from "../../machine/numbers/fields.ts";
import { CHARACTERS_PER_PAGE, type WordArray, WORDS_PER_PAGE } from "../../store/vocabulary/words.ts";
import { isFault } from "../memory/hardware-fault.ts";
import type { Memory } from "../memory/memory.ts";

export const WORD_MASK = 2 ** 18 - 1;
export const SEGMENT_BITS = 36 * 2 ** 18;
/** The entries for reading, and again for writing. A run lasts a millisecond, so it seldom sees more pages. */
export const SLOTS = 256;
/** Spreads the first pages of neighbouring segments over the slots. */
export const SPACE_SPREAD = 5;
const EMPTY = -1;

export const slotOf = (space: number, word: number): number => ((word >> 10) + space * SPACE_SPREAD) & (SLOTS - 1);
const tagOf = (space: number, word: number): number => (space << 8) | (word >> 10);

export class Bus {
  readonly core: WordArray;
  /** Slots for reading, then slots for writing. Translated code looks in these itself. */
  readonly tags = new Int32Array(2 * SLOTS).fill(EMPTY);
  readonly pages = new Int32Array(2 * SLOTS);
  /** The least ring that a pointer read from the slot's page can have. */
  readonly floors = new Int32Array(2 * SLOTS);
  /** Changes whenever what was known about access, or about the contents of a running segment, may be out of date. */
  epoch = 0;
  readonly #filled: number[] = [];
  /** Segments whose instructions have been run in this epoch. */
  readonly #running: number[] = [];
  #memory: Memory | undefined;
  #ring = 0;

  constructor(core: WordArray) {
    this.core = core;
  }

  connect(memory: Memory | undefined, ring: number): void {
    this.#memory = memory;
    this.#ring = ring;
    this.#newEpoch();
  }

  #newEpoch(): void {
    this.epoch = (this.epoch + 1) % 2 ** 30;
    this.#running.length = 0;
    for (const slot of this.#filled) this.tags[slot] = EMPTY;
    this.#filled.length = 0;
  }

  /** From now on, a store into this segment ends the epoch, so that stale instructions are never run. */
  watch(segment: number): void {
    if (!this.#running.includes(segment)) this.#running.push(segment);
    for (const slot of this.#filled) if (slot >= SLOTS && this.tags[slot]! >> 11 === segment) this.tags[slot] = EMPTY;
  }

  /** The index in core of a word that may be read. */
  readable(space: number, word: number): number {
    const slot = slotOf(space, word);
    if (this.tags[slot] !== tagOf(space, word)) return this.#miss(space, word, slot);
    return this.pages[slot]! + (word & (WORDS_PER_PAGE - 1));
  }

  writable(space: number, word: number): number {
    const slot = SLOTS + slotOf(space, word);
    if (this.tags[slot] === tagOf(space, word)) return this.pages[slot]! + (word & (WORDS_PER_PAGE - 1));
    const index = this.#miss(space, word, slot);
    if (this.isRunning(space)) this.#newEpoch();
    return index;
  }

  read(space: number, word: number): number {
    return this.core[this.readable(space, word & WORD_MASK)]!;
  }

  write(space: number, word: number, value: number): void {
    this.core[this.writable(space, word & WORD_MASK)] = value;
  }

  /** The index in core of a string's first character, if all of it is on a page that is at hand. Otherwise -1. */
  characterIndex(space: number, word: number, bit: number, length: number, isWritten: boolean): number {
    const slot = slotOf(space, word) + (isWritten ? SLOTS : 0);
    const first = 4 * (word & (WORDS_PER_PAGE - 1)) + ((bit / 9) | 0);
    const isAtHand = this.tags[slot] === tagOf(space, word) && bit % 9 === 0;
    return isAtHand && length >= 0 && first + length <= CHARACTERS_PER_PAGE ? 4 * this.pages[slot]! + first : -1;
  }

  /** Fills a slot for translated code. False tells it to leave the reference, and the fault, to the interpreter. */
  refill(space: number, word: number, slot: number): boolean {
    if (slot >= SLOTS && this.isRunning(space)) return false;
    try {
      this.#miss(space, word, slot);
      return true;
    } catch (error) {
      if (isFault(error)) return false;
      throw error;
    }
  }

  isRunning(space: number): boolean {
    return this.#running.includes(segmentOf(space));
  }

  #miss(space: number, word: number, slot: number): number {
    const memory = this.#memory!;
    const ring = Math.max(ringOf(space), this.#ring);
    const index = memory.locate(segmentOf(space), word, slot >= SLOTS ? "write" : "read", ring);
    if (this.tags[slot] === EMPTY) this.#filled.push(slot);
    this.tags[slot] = tagOf(space, word);
    this.pages[slot] = index - (word & (WORDS_PER_PAGE - 1));
    this.floors[slot] = Math.max(ring, memory.writeBracket(segmentOf(space)));
    return index;
  }
}

/** Reads a field of up to 36 bits. Its position counts bits from the base of the segment. */
export function readBits(bus: Bus, space: number, position: number, width: number): number {
  const word = (position / 36) | 0;
  const bit = position - 36 * word;
  const beyond = bit + width - 36;
  if (beyond <= 0) return width === 0 ? 0 : fieldOfWord(bus.read(space, word), bit, width);
  const first = fieldOfWord(bus.read(space, word), bit, 36 - bit);
  return first * POWERS[beyond]! + fieldOfWord(bus.read(space, word + 1), 0, beyond);
}

/** `field` must be within `width` bits. A fault can leave the first of two words written, which a retry repeats. */
export function writeBits(bus: Bus, space: number, position: number, width: number, field: number): void {
  const word = (position / 36) | 0;
  const bit = position - 36 * word;
  const beyond = bit + width - 36;
  if (beyond > 0) {
    writeBits(bus, space, position, 36 - bit, Math.floor(field * INVERSES[beyond]!));
    writeBits(bus, space, position + 36 - bit, beyond, lowBits(field, beyond));
  } else if (width > 0) {
    const index = bus.writable(space, word & WORD_MASK);
    bus.core[index] = wordWithField(bus.core[index]!, bit, width, field);
  }
}
