// Pointers in memory, as the processor loads and stores them. Loading never fails and never lowers a ring.
import {
  ITS_TAG,
  NULL_POINTER,
  type Pointer,
  pointerFromPacked,
  ringOf,
  segmentOf,
  spaceOf,
} from "../../machine/calling/pointer.ts";
import { upperHalf, wordFromHalves } from "../../store/vocabulary/words.ts";
import { type Bus, readBits, slotOf, WORD_MASK, writeBits } from "./bus.ts";

/** The value of an address operand or a pointer register. `space` is its segment number and ring. */
export interface Place {
  readonly space: number;
  readonly word: number;
  readonly bit: number;
}

export function placeOf({ segment, ring, word, bit }: Pointer): Place {
  return { space: spaceOf(segment, ring), word: word & WORD_MASK, bit };
}

export function pointerOf({ space, word, bit }: Place): Pointer {
  return { segment: segmentOf(space), word, bit, ring: ringOf(space) };
}

export const NULL_PLACE = placeOf(NULL_POINTER);

export const firstWordOf = (space: number): number => space * 2 ** 15 + ITS_TAG;
const secondWordOf = (word: number, bit: number): number => wordFromHalves(word, bit << 9);
export const positionOf = ({ word, bit }: Place): number => 36 * word + bit;

/** The least ring for a pointer that has just been read from `word`. */
const floorAt = (bus: Bus, space: number, word: number): number => bus.floors[slotOf(space, word & WORD_MASK)]!;

export function loadPointer(bus: Bus, from: Place): Place {
  const second = bus.read(from.space, from.word + 1);
  const space = Math.floor(bus.read(from.space, from.word) / 2 ** 15) & WORD_MASK;
  const ring = Math.max(ringOf(space), floorAt(bus, from.space, from.word));
  return { space: spaceOf(segmentOf(space), ring), word: upperHalf(second), bit: Math.min((second >> 9) & 63, 35) };
}

export function storePointer(bus: Bus, to: Place, { space, word, bit }: Place): void {
  bus.write(to.space, to.word, firstWordOf(space));
  bus.write(to.space, to.word + 1, secondWordOf(word, bit));
}

export function loadPacked(bus: Bus, from: Place): Place {
  const packed = readBits(bus, from.space, positionOf(from), 36);
  return placeOf(pointerFromPacked(packed, floorAt(bus, from.space, from.word)));
}

export function storePacked(bus: Bus, to: Place, { space, word, bit }: Place): void {
  writeBits(bus, to.space, positionOf(to), 36, ((bit << 12) | (segmentOf(space) & 0o7777)) * 2 ** 18 + word);
}
