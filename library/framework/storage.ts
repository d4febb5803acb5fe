// Values in a process's memory, at any bit. Every reference is checked at the ring of the pointer that it is made by.
import { addBits, addWords, type Pointer, pointerFromPacked } from "../../machine/calling/pointer.ts";
import type { ProcessView } from "../../process/view.ts";
import { MAX_NAME_LENGTH } from "../../store/vocabulary/pathnames.ts";
import { StatusError } from "../../store/vocabulary/status.ts";
import {
  BITS_PER_CHARACTER,
  BITS_PER_WORD,
  unsigned,
  type WordArray,
  wordsFromText,
} from "../../store/vocabulary/words.ts";

/** Here a bit is held as a character, so a whole segment of them would be slow. Compiled code has no such limit. */
const MAX_BITS = 2 ** 16;

export function readWord(process: ProcessView, at: Pointer): Promise<number> {
  return process.complete(() => process.memory.word(at));
}

export function writeWord(process: ProcessView, at: Pointer, word: number): Promise<void> {
  return process.complete(() => process.memory.setWord(at, word));
}

export function readPointer(process: ProcessView, at: Pointer): Promise<Pointer> {
  return process.complete(() => process.memory.pointer(at));
}

export function writePointer(process: ProcessView, at: Pointer, value: Pointer): Promise<void> {
  return process.complete(() => process.memory.setPointer(at, value));
}

export async function readPackedPointer(process: ProcessView, at: Pointer): Promise<Pointer> {
  const image = await readImage(process, at, BITS_PER_WORD);
  return pointerFromPacked(Number(image), Math.max(at.ring, process.memory.writeBracket(at.segment)));
}

/** The words that hold `bits` bits at `at`, as one number, and how many bits of it come after them. */
async function wordsAround(process: ProcessView, at: Pointer, bits: number): Promise<[bigint, bigint, number]> {
  checkBits(bits);
  const words = await process.memory.readWords(at, bits === 0 ? 0 : Math.ceil((at.bit + bits) / BITS_PER_WORD));
  const whole = words.reduce((number, word) => (number << 36n) | BigInt(unsigned(word)), 0n);
  return [whole, BigInt(Math.max(words.length * BITS_PER_WORD - at.bit - bits, 0)), words.length];
}

function checkBits(bits: number): void {
  if (bits > MAX_BITS)
    throw new StatusError("bigarg", `A bit string given to a subroutine has at most ${MAX_BITS} bits.`);
}

/** So many bits, as an unsigned number. */
export async function readImage(process: ProcessView, at: Pointer, bits: number): Promise<bigint> {
  const [whole, after] = await wordsAround(process, at, bits);
  return BigInt.asUintN(bits, whole >> after);
}

export async function writeImage(process: ProcessView, at: Pointer, bits: number, image: bigint): Promise<void> {
  const [whole, after, count] = await wordsAround(process, at, bits);
  const changed = whole ^ (BigInt.asUintN(bits, (whole >> after) ^ image) << after);
  const wordAt = (index: number): number => Number(BigInt.asIntN(36, changed >> BigInt(36 * (count - 1 - index))));
  await process.memory.writeWords(
    at,
    Array.from({ length: count }, (_, index) => wordAt(index)),
  );
}

export async function readBits(process: ProcessView, at: Pointer, length: number): Promise<string> {
  const bits = length === 0 ? "" : (await readImage(process, at, length)).toString(2).padStart(length, "0");
  process.holdings.take(length);
  return bits;
}

export function switchesIn(bits: string): boolean[] {
  return Array.from(bits, (bit) => bit === "1");
}

/** Cuts `bits` to `length`, or pads it with zeros. */
export function writeBits(process: ProcessView, at: Pointer, length: number, bits: string): Promise<void> {
  checkBits(length);
  return writeImage(process, at, length, BigInt(`0b0${bits.slice(0, length).padEnd(length, "0")}`));
}

/** The present length of a varying string, given the place of its data. */
export async function varyingLength(process: ProcessView, data: Pointer, most: number): Promise<number> {
  return Math.max(0, Math.min(most, await readWord(process, addWords(data, -1))));
}

export async function readVarying(process: ProcessView, data: Pointer, most: number): Promise<string> {
  return process.memory.readText(data, await varyingLength(process, data, most));
}

export async function writeVarying(process: ProcessView, data: Pointer, most: number, text: string): Promise<void> {
  await process.memory.writeText(data, text.slice(0, most));
  await writeWord(process, addWords(data, -1), Math.min(text.length, most));
}

/** Cuts `text` to `length`, or pads it with blanks. */
export function writePadded(process: ProcessView, at: Pointer, length: number, text: string): Promise<void> {
  return process.memory.writeText(at, text.slice(0, length).padEnd(length));
}

export function addCharacters(at: Pointer, count: number): Pointer {
  return addBits(at, count * BITS_PER_CHARACTER);
}

/** One word from fields given as [value, bits], leftmost first, whose widths add up to 36. */
export function packedWord(...fields: [number, number][]): number {
  const image = fields.reduce(
    (word, [value, bits]) => (word << BigInt(bits)) | BigInt.asUintN(bits, BigInt(value)),
    0n,
  );
  return Number(BigInt.asIntN(BITS_PER_WORD, image));
}

/** The two words of a `fixed bin (71)`. */
export function doubleWord(value: bigint): [number, number] {
  return [Number(BigInt.asIntN(36, value >> 36n)), Number(BigInt.asIntN(36, value))];
}

/** The words of a `char (32)`. */
export function nameWords(name: string): WordArray {
  return wordsFromText(name.slice(0, MAX_NAME_LENGTH).padEnd(MAX_NAME_LENGTH));
}
