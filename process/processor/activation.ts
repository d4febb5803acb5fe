// The supervisor's record of one call of compiled code. It holds the bases that instructions address from.
import type { Pointer } from "../../machine/calling/pointer.ts";
import type { Procedure } from "../linker/procedure.ts";
import type { Activation, Handler } from "../stack/activation.ts";
import type { CachedInstruction } from "./code.ts";
import type { Machine } from "./machine.ts";
import type { OnUnits } from "./on-units.ts";
import { pointerOf } from "./pointers.ts";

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
