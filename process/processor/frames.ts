// What the call, return and extension instructions do to the stack.
// Each finds all the words that it will write before it changes anything, so a fault leaves it ready to run again.
import { wordFromHalves, WORDS_PER_PAGE } from "../../store/vocabulary/words.ts";
import type { Procedure } from "../linker/procedure.ts";
import { FrameWord } from "../object/instruction-set.ts";
import { FRAME, HEADER, roundToFrame } from "../stack/layout.ts";
import type { Stack } from "../stack/stack.ts";
import type { CompiledActivation } from "./activation.ts";
import type { Site } from "./code.ts";
import { InstructionFault } from "./faults.ts";
import type { Machine } from "./machine.ts";
import { firstWordOf, NULL_PLACE, placeOf, storePointer } from "./pointers.ts";
import type { Place } from "./registers.ts";
import { move, type Span } from "./strings.ts";

/** A frame's first words, up to this many, lie on one page, so that translated code can look that page up once. */
const MAX_NEAR_WORDS = 512;

export const nearWordsOf = ({ frameWords }: Site): number => Math.min(frameWords, MAX_NEAR_WORDS);

function checkRoom(stack: Stack, end: number): void {
  if (end > stack.limit) throw new InstructionFault("storage", "retry");
}

function setPointer(core: Float64Array, index: number, space: number, word: number): void {
  core[index] = firstWordOf(space);
  core[index + 1] = wordFromHalves(word, 0);
}

/** Where a frame for `entry` begins: at the end of the stack, or at the next page if it would straddle the two. */
export function placeFrame({ stack }: Machine, entry: Site): number {
  const room = WORDS_PER_PAGE - (stack.end & (WORDS_PER_PAGE - 1));
  const frame = nearWordsOf(entry) > room ? stack.end + room : stack.end;
  checkRoom(stack, frame + entry.frameWords);
  return frame;
}

/** Writes the header of a new activation's frame, and links it to its caller's. */
export function pushFrame(
  machine: Machine,
  activation: CompiledActivation,
  procedure: Procedure,
  returnTo: number,
): void {
  const { bus, stackSpace } = machine;
  const { parent, frameWord, entry } = activation;
  const { core } = bus;
  const end = frameWord + entry.frameWords;
  const header = bus.writable(stackSpace, HEADER.end);
  const frame = bus.writable(stackSpace, frameWord);
  if (parent) {
    const previous = bus.writable(stackSpace, parent.frameWord);
    setPointer(core, previous + FRAME.next, stackSpace, frameWord);
    setPointer(core, previous + FRAME.return, parent.procedure.space, returnTo);
    setPointer(core, frame + FRAME.previous, stackSpace, parent.frameWord);
  } else {
    const previous = machine.caller ? placeOf(machine.caller.frame) : NULL_PLACE;
    if (previous.space === stackSpace)
      setPointer(core, bus.writable(stackSpace, previous.word + FRAME.next), stackSpace, frameWord);
    setPointer(core, frame + FRAME.previous, previous.space, previous.word);
  }
  setPointer(core, frame + FRAME.next, stackSpace, end);
  setPointer(core, frame + FRAME.entry, procedure.space, entry.offset);
  setPointer(core, frame + FRAME.linkage, procedure.linkageSpace, procedure.linkageWord);
  setPointer(core, frame + FRAME.arguments, activation.argumentsSpace, activation.argumentsWord);
  setPointer(core, frame + FrameWord.environment, activation.outerSpace, activation.outerWord);
  core[frame + FRAME.onUnits] = 0;
  setPointer(core, header, stackSpace, end);
  machine.stack.end = end;
}

/** Makes `frame` the newest, ending at `end`. */
export function setEnd({ bus, stack, stackSpace }: Machine, frame: number, end: number): void {
  const header = bus.writable(stackSpace, HEADER.end);
  setPointer(bus.core, bus.writable(stackSpace, frame + FRAME.next), stackSpace, end);
  setPointer(bus.core, header, stackSpace, end);
  stack.end = end;
}

export function extendFrame(machine: Machine, words: number): Place {
  const start = machine.stack.end;
  const end = start + roundToFrame(Math.max(words, 0));
  checkRoom(machine.stack, end);
  setEnd(machine, machine.current.frameWord, end);
  return { space: machine.stackSpace, word: start, bit: 0 };
}

export function releaseFrame(machine: Machine, from: number): void {
  const { frameWord, entry } = machine.current;
  setEnd(machine, frameWord, Math.min(Math.max(roundToFrame(from), frameWord + entry.frameWords), machine.stack.end));
}

/** If the frame has been extended, all of it becomes an extension of the caller's, provided that is on the same stack. */
export function returnExtended(machine: Machine): void {
  const { frameWord, entry, parent } = machine.current;
  machine.leave(parent && machine.stack.end > frameWord + entry.frameWords ? machine.stack.end : undefined);
}

/** The copy takes the place of the returning frame, or goes at the end of the caller's stack if that is another. */
export function returnString(machine: Machine, cell: Place, value: Span, unit: number): void {
  const activation = machine.current;
  const stack = activation.parent ? machine.stack : machine.callerStack;
  const start = stack === machine.stack ? activation.frameWord : stack.end;
  const copy = placeOf(stack.at(start + 2));
  const end = start + roundToFrame(2 + Math.ceil(value.bits / 36));
  checkRoom(stack, end);
  // If the copying is interrupted, what runs meanwhile must neither overwrite it nor look for on-units under it.
  if (stack === machine.stack) stack.end = Math.max(stack.end, end);
  activation.onUnits = undefined;
  move(machine, { space: copy.space, start: 36 * copy.word, bits: value.bits }, value, 0);
  machine.bus.write(copy.space, copy.word - 1, Math.floor(value.bits / Math.max(unit, 1)));
  storePointer(machine.bus, cell, copy);
  machine.leave(end);
}
