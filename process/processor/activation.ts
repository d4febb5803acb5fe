// One call of compiled code: the supervisor's record of it, which holds the bases that instructions address from, and
// its frame on the stack.
import type { Pointer } from "../../machine/calling/pointer.ts";
import { FRAME, HEADER, roundToFrame } from "../../machine/calling/stack-layout.ts";
import { FrameWord } from "../../machine/instructions/instruction-set.ts";
import { type WordArray, wordFromHalves, WORDS_PER_PAGE } from "../../store/vocabulary/words.ts";
import { InstructionFault } from "../conditions/faults.ts";
import type { Procedure } from "../linker/procedure.ts";
import type { Activation, Handler } from "../stack/activation.ts";
import type { Stack } from "../stack/stack.ts";
import type { CachedInstruction } from "./code.ts";
import type { Machine } from "./machine.ts";
import type { OnUnits } from "./on-units.ts";
import { firstWordOf, NULL_PLACE, type Place, placeOf, pointerOf, storePointer } from "./pointers.ts";
import { move, type Span } from "./strings.ts";

export class CompiledActivation implements Activation {
  readonly machine: Machine;
  /** The caller, unless this is the machine's first activation. */
  readonly parent: CompiledActivation | undefined;
  /** The record of the last call that it made. Its next call reuses that, and so allocates nothing. */
  child: CompiledActivation | undefined;
  procedure: Procedure;
  entry: CachedInstruction;
  frameWord = 0;
  /** The first of its registers. */
  window = 0;
  /** The instruction that it is at. While it is calling, that is the call. */
  pc = 0;
  argumentsSpace = 0;
  argumentsWord = 0;
  outerSpace = 0;
  outerWord = 0;
  handlers: Map<string, Handler> | undefined;
  onUnits: OnUnits | undefined;

  constructor(machine: Machine, procedure: Procedure, entry: CachedInstruction) {
    this.machine = machine;
    this.parent = machine.activation;
    this.procedure = procedure;
    this.entry = entry;
    if (this.parent) this.parent.child = this;
  }

  begin(
    procedure: Procedure,
    entry: CachedInstruction,
    frameWord: number,
    window: number,
    argumentsSpace: number,
    argumentsWord: number,
    outerSpace: number,
    outerWord: number,
  ): void {
    this.procedure = procedure;
    this.entry = entry;
    this.frameWord = frameWord;
    this.window = window;
    this.pc = entry.offset;
    this.argumentsSpace = argumentsSpace;
    this.argumentsWord = argumentsWord;
    this.outerSpace = outerSpace;
    this.outerWord = outerWord;
    this.handlers = this.onUnits = undefined;
  }

  /** Drops what its machine has kept from deeper calls that have returned. */
  dropSpares(): void {
    this.child = undefined;
    this.machine.registers.shrinkTo(this.window);
  }

  get caller(): Activation | undefined {
    return this.parent ?? this.machine.caller;
  }

  get ring(): number {
    return this.machine.ring;
  }

  get frame(): Pointer {
    return this.machine.stack.at(this.frameWord);
  }

  get argumentList(): Pointer {
    return pointerOf({ space: this.argumentsSpace, word: this.argumentsWord, bit: 0 });
  }

  get name(): string {
    return this.procedure.nameOfEntry(this.entry.offset);
  }

  get position(): Activation["position"] {
    return this.procedure.positionOf(this.pc);
  }
}

// What the call, return and extension instructions do to the stack.
// Each moves the end of the stack last of all, so a fault leaves it ready to run again.

/** A frame's first words, up to this many, lie on one page, so that translated code can look that page up once. */
export const MAX_NEAR_WORDS = 512;

export const nearWordsOf = ({ frameWords }: CachedInstruction): number => Math.min(frameWords, MAX_NEAR_WORDS);

function checkRoom(stack: Stack, end: number): void {
  if (end > stack.limit) throw new InstructionFault("storage", "retry");
}

function setPointer(core: WordArray, index: number, space: number, word: number): void {
  core[index] = firstWordOf(space);
  core[index + 1] = wordFromHalves(word, 0);
}

/** Where a frame for `entry` begins: at the end of the stack, or at the next page if it would straddle the two. */
export function placeFrame({ stack }: Machine, entry: CachedInstruction): number {
  const room = WORDS_PER_PAGE - (stack.end & (WORDS_PER_PAGE - 1));
  const frame = nearWordsOf(entry) > room ? stack.end + room : stack.end;
  checkRoom(stack, frame + entry.frameWords);
  return frame;
}

/** A pointer within the stack was made whole with its frame or header, so only its word offset ever has to change. */
function setOffset({ bus, stackSpace }: Machine, pointer: number, word: number): void {
  bus.write(stackSpace, pointer + 1, wordFromHalves(word, 0));
}

/** Writes the header of a new activation's frame, and links it to its caller's. */
export function pushFrame(machine: Machine, activation: CompiledActivation, returnTo: number): void {
  const { bus, stack, stackSpace } = machine;
  const { parent, caller, procedure, frameWord, entry } = activation;
  const { core } = bus;
  const end = frameWord + entry.frameWords;
  const previous = caller ? placeOf(caller.frame) : NULL_PLACE;
  if (parent)
    setPointer(core, bus.writable(stackSpace, previous.word + FRAME.return), parent.procedure.space, returnTo);
  const frame = bus.writable(stackSpace, frameWord);
  setPointer(core, frame + FRAME.previous, previous.space, previous.word);
  setPointer(core, frame + FRAME.next, stackSpace, end);
  setPointer(core, frame + FRAME.entry, procedure.space, entry.offset);
  setPointer(core, frame + FRAME.linkage, procedure.linkageSpace, procedure.linkageWord);
  setPointer(core, frame + FRAME.arguments, activation.argumentsSpace, activation.argumentsWord);
  setPointer(core, frame + FrameWord.environment, activation.outerSpace, activation.outerWord);
  core[frame + FRAME.onUnits] = 0;
  if (frameWord !== stack.end && previous.space === stackSpace)
    setOffset(machine, previous.word + FRAME.next, frameWord);
  setEnd(machine, end);
}

/** Moves the end of the stack, and with it the forward pointer of `frame`, if that is given. */
export function setEnd(machine: Machine, end: number, frame?: number): void {
  if (frame !== undefined) setOffset(machine, frame + FRAME.next, end);
  setOffset(machine, HEADER.end, end);
  machine.stack.end = end;
}

export function extendFrame(machine: Machine, words: number): Place {
  const start = machine.stack.end;
  const end = start + roundToFrame(Math.max(words, 0));
  if (end > start) checkRoom(machine.stack, end);
  setEnd(machine, end, machine.current.frameWord);
  return { space: machine.stackSpace, word: start, bit: 0 };
}

export function releaseFrame(machine: Machine, from: number): void {
  const { frameWord, entry } = machine.current;
  setEnd(machine, Math.min(Math.max(roundToFrame(from), frameWord + entry.frameWords), machine.stack.end), frameWord);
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
