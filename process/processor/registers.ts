// The registers of all the activations of one machine. Each activation sees a window of them, which begins after those
// that its caller keeps. Whatever a program does, an integer register holds an integer and a pointer register a pointer.
import { type Integer, REGISTERS } from "../../machine/instructions/instruction-set.ts";
import type { Place } from "./pointers.ts";

/** Enough for a dozen kept registers in each frame of a full stack, in under 2 MB. */
const MAX_REGISTERS = 2 ** 16;
const FIRST_WINDOWS = 32;

export class Registers {
  /** Two doubles for each register: its integer, then its float. An integer that a double cannot hold is NaN here. */
  numbers = new Float64Array(2 * (FIRST_WINDOWS + REGISTERS));
  /** Three for each register: space, word and bit. */
  pointers = new Int32Array(3 * (FIRST_WINDOWS + REGISTERS));
  /** The last place at which a window may begin without `grow`. */
  lastWindow = FIRST_WINDOWS;
  readonly #wide = new Map<number, bigint>();

  /** Doubles the number of registers, and answers false if there can be no more. */
  grow(): boolean {
    const count = Math.min(2 * (this.lastWindow + REGISTERS), MAX_REGISTERS);
    if (count === this.lastWindow + REGISTERS) return false;
    this.#resize(count);
    return true;
  }

  /** Gives back most of the room beyond the window that begins at `window`, if there is much. */
  shrinkTo(window: number): void {
    const count = Math.max(window, FIRST_WINDOWS) + REGISTERS;
    if (this.lastWindow + REGISTERS < 4 * count) return;
    this.#resize(count);
    for (const register of this.#wide.keys()) if (register >= count) this.#wide.delete(register);
  }

  #resize(count: number): void {
    const { numbers, pointers } = this;
    (this.numbers = new Float64Array(2 * count)).set(numbers.subarray(0, 2 * count));
    (this.pointers = new Int32Array(3 * count)).set(pointers.subarray(0, 3 * count));
    this.lastWindow = count - REGISTERS;
  }

  integer(register: number): Integer {
    const value = this.numbers[2 * register]!;
    return Number.isNaN(value) ? (this.#wide.get(register) ?? 0) : value;
  }

  setInteger(register: number, value: Integer): void {
    if (typeof value === "bigint") this.#wide.set(register, value);
    this.numbers[2 * register] = typeof value === "bigint" ? NaN : value;
  }

  float(register: number): number {
    return this.numbers[2 * register + 1]!;
  }

  setFloat(register: number, value: number): void {
    this.numbers[2 * register + 1] = value;
  }

  pointer(register: number): Place {
    const { pointers } = this;
    return { space: pointers[3 * register]!, word: pointers[3 * register + 1]!, bit: pointers[3 * register + 2]! };
  }

  setPointer(register: number, { space, word, bit }: Place): void {
    this.pointers[3 * register] = space;
    this.pointers[3 * register + 1] = word;
    this.pointers[3 * register + 2] = bit;
  }
}
