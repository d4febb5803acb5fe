// A machine runs compiled code for one process in one ring, from a first call until that returns.
//
// All of it is synchronous, and all of its state is in its activations and registers, so it can stop between any two
// instructions, or inside a long one. It stops by throwing a fault, or by leaving a request for its driver.
import { ringOf, segmentOf } from "../../machine/calling/pointer.ts";
import { FRAME } from "../../machine/calling/stack-layout.ts";
import {
  type AddressOperand,
  Base,
  type Integer,
  type Operand,
  type OperandKind,
  REGISTERS,
} from "../../machine/instructions/instruction-set.ts";
import { upperHalf } from "../../store/vocabulary/words.ts";
import type { Calls, CallsOwner } from "../calls/calls.ts";
import { InstructionFault } from "../conditions/faults.ts";
import type { Procedure } from "../linker/procedure.ts";
import { isFault } from "../memory/hardware-fault.ts";
import type { Activation } from "../stack/activation.ts";
import type { Stack } from "../stack/stack.ts";
import { CompiledActivation, nearWordsOf, placeFrame, pushFrame, setEnd } from "./activation.ts";
import { type Bus, readBits, SEGMENT_BITS, WORD_MASK, writeBits } from "./bus.ts";
import type { CachedInstruction, Code, OperandValue } from "./code.ts";
import { modulo } from "./integers.ts";
import { NULL_PLACE, type Place, placeOf } from "./pointers.ts";
import type { Processor } from "./processor.ts";
import { Registers } from "./registers.ts";
import type { Progress, Span } from "./strings.ts";

/** What a machine and its driver need of their process. */
export interface MachineOwner extends CallsOwner {
  readonly calls: Calls;
  readonly processor: Processor;
}

/** Work that only the process can do, and that the machine stops for. The instruction that asks stays current. */
export type DriverRequest =
  | { kind: "link"; link: Place }
  | { kind: "call"; entry: Place; list: Place; environment: Place }
  /** `end` is where the caller's stack ends, if a value has been left on it. */
  | { kind: "return"; end: number | undefined }
  | { kind: "jumpOut"; to: Place; frame: Place }
  | { kind: "on"; block: Place; name: Span; body: Place; file: Place }
  | { kind: "revert" | "signal"; name: Span; file: Place };

/** A note that a procedure's execute access has been checked. It holds until the bus begins another epoch. */
interface Permit {
  readonly procedure: Procedure;
  readonly code: Code;
  readonly epoch: number;
  /** Whether a call from another segment finds this procedure. One that has been unlinked may still be active. */
  readonly isLinked: boolean;
}

/** Costs in fuel, whose unit is one translated instruction. */
const COST = { interpreted: 8, stringStep: 2 } as const;
/** This is thrown to stop the machine when the slice is over, and caught again in this file. */
const OUT_OF_TIME = new Error("The slice is over.");

export class Machine implements Progress {
  readonly bus: Bus;
  readonly ring: number;
  readonly stack: Stack;
  readonly stackSpace: number;
  /** What called the first activation, and the stack that it is on. */
  readonly caller: Activation | undefined;
  readonly callerStack: Stack;
  readonly registers = new Registers();
  activation: CompiledActivation | undefined;
  request: DriverRequest | undefined;
  fuel = 0;
  /** A region refuels as it begins if there is less than this, since a loop that runs out must leave its region. */
  readonly reserve: number;
  done = 0;
  inner = 0;
  readonly #process: MachineOwner;
  readonly #processor: Processor;
  /** By segment number. Translated code looks here for the procedures that it calls. */
  readonly permits = new Map<number, Permit>();
  readonly #procedures: ReadonlyMap<number, Procedure>;
  #table: Uint16Array | undefined;
  /** The instruction that the interpreter last began, and where it leads. */
  #instruction: CachedInstruction | undefined;
  #next = 0;
  #isStepping = false;

  constructor(process: MachineOwner) {
    this.#process = process;
    this.#processor = process.processor;
    this.#procedures = process.linker.linkage().procedures;
    this.bus = this.#processor.bus;
    this.reserve = this.#processor.quantum >> 2;
    this.ring = process.ring;
    this.stack = process.callStack.stack();
    this.stackSpace = placeOf(this.stack.at(0)).space;
    this.caller = process.callStack.newest;
    this.callerStack = process.callStack.stack(this.caller?.frame.ring);
  }

  get current(): CompiledActivation {
    return this.activation!;
  }

  get table(): Uint16Array {
    return (this.#table ??= new Uint16Array(512));
  }

  /** Makes the first activation. Restartable. */
  begin(procedure: Procedure, offset: number, list: Place, environment: Place): void {
    this.#connected(0, () => this.#enter(procedure, offset, list, environment, 0));
  }

  /** Runs until there is a request or the slice is over. */
  run(): void {
    this.#isStepping = false;
    this.#connected(this.#processor.quantum, () => {
      for (let hasArrived = true, hasLooped = false; !this.request;) {
        const activation = this.current;
        const instruction = this.#currentInstruction();
        if (hasArrived && !instruction.region && this.#processor.isHot(instruction, hasLooped))
          this.#translate(instruction);
        if (instruction.region && !instruction.region(this, activation, 0)) {
          hasArrived = true;
          hasLooped = this.activation === activation;
          continue;
        }
        this.spend(COST.interpreted);
        const stepped = this.current;
        const step = instruction.region ? this.#currentInstruction() : instruction;
        this.perform(step);
        hasLooped = this.activation === stepped && stepped.pc <= step.offset;
        hasArrived = hasLooped || this.activation !== stepped;
      }
    });
  }

  /** Runs one instruction, or a little of a long one. It needs few enough pages to be a restartable operation. */
  step(): void {
    this.#isStepping = true;
    this.#connected(2 * COST.stringStep, () => this.perform(this.#currentInstruction()));
  }

  #connected(fuel: number, work: () => void): void {
    this.fuel = fuel;
    this.bus.connect(this.#process.memory, this.ring);
    try {
      work();
    } catch (error) {
      if (error !== OUT_OF_TIME) throw error;
    } finally {
      this.bus.connect(undefined, this.ring);
      this.#process.callStack.newest = this.activation ?? this.caller;
    }
  }

  spend(cost: number = COST.stringStep): void {
    if ((this.fuel -= cost) < 0 && !this.refuel()) throw OUT_OF_TIME;
  }

  /** There is more fuel for as long as there is time. */
  refuel(): boolean {
    const hasTime = !this.#isStepping && !this.#process.mustPause;
    this.fuel = hasTime ? this.#processor.quantum : -1;
    return hasTime;
  }

  /** Goes on to the next instruction, once a request has been served or a fault forgiven. */
  skip(): void {
    const instruction = this.#instruction!;
    this.#setResult(instruction, 0);
    this.jumpTo(instruction.next);
  }

  jumpTo(offset: number): void {
    this.current.pc = offset;
    this.done = this.inner = 0;
  }

  ask(request: DriverRequest): void {
    this.request = request;
  }

  // Fetching

  /** Throws unless the ring may execute the procedure now. */
  #codeOf(procedure: Procedure, offset: number): Code {
    const { number } = procedure.known;
    const { epoch } = this.bus;
    const permit = this.permits.get(number);
    if (permit?.procedure === procedure && permit.epoch === epoch) return permit.code;
    procedure.check(offset);
    const code = this.#processor.cache.codeOf(procedure.contents);
    this.permits.set(number, { procedure, code, epoch, isLinked: this.#procedures.get(number) === procedure });
    this.bus.watch(number);
    return code;
  }

  #instructionAt(procedure: Procedure, offset: number): CachedInstruction | undefined {
    const code = this.#codeOf(procedure, offset);
    return code.instructions.get(offset) ?? this.#processor.decode(code, offset, (word) => procedure.fetch(word));
  }

  #currentInstruction(): CachedInstruction {
    const { procedure, pc } = this.current;
    const instruction = this.#instructionAt(procedure, pc);
    if (!instruction) throw new InstructionFault("illegal_opcode", "retry");
    return instruction;
  }

  #translate(instruction: CachedInstruction): void {
    const { procedure, entry } = this.current;
    this.#processor.translate(
      this.#codeOf(procedure, instruction.offset),
      instruction,
      nearWordsOf(entry),
      (offset) => {
        try {
          return this.#instructionAt(procedure, offset);
        } catch (error) {
          if (isFault(error)) return undefined;
          throw error;
        }
      },
    );
    this.fuel = Math.min(this.fuel, 0);
  }

  // Interpreting

  perform(instruction: CachedInstruction): void {
    const activation = this.current;
    const kinds = instruction.definition.operands;
    const sources: OperandValue[] = [];
    for (let position = 0; position < kinds.length; position++) {
      const value = this.#value(kinds[position]!, instruction.operands[position]!, activation);
      if (value !== undefined) sources.push(value);
    }
    this.#instruction = instruction;
    this.#next = instruction.next;
    const result = instruction.meaning(this, ...sources);
    this.done = this.inner = 0;
    if (this.request || this.activation !== activation) return;
    this.#setResult(instruction, result);
    activation.pc = this.#next;
  }

  #value(kind: OperandKind, operand: Operand, activation: CompiledActivation): OperandValue | undefined {
    if (operand.form === "constant") return operand.value;
    if (operand.form === "address") return this.#place(operand, activation);
    if (kind === "integer") return this.registers.integer(activation.window + operand.number);
    return kind === "float" ? this.registers.float(activation.window + operand.number) : undefined;
  }

  #setResult({ definition, operands }: CachedInstruction, result: OperandValue): void {
    const first = operands[0];
    if (first?.form !== "register") return;
    const bank = definition.result;
    const register = this.current.window + first.number;
    if (bank === "integer") this.registers.setInteger(register, result as Integer);
    else if (bank === "float") this.registers.setFloat(register, result as number);
    else if (bank === "pointer") this.registers.setPointer(register, result as Place);
  }

  #place({ base, word, bit, index, stride }: AddressOperand, activation: CompiledActivation): Place {
    const start = this.#base(base, activation);
    const steps =
      index === undefined ? 0 : Number(modulo(this.registers.integer(activation.window + index), SEGMENT_BITS));
    const bits = start.bit + bit + steps * stride;
    const words = Math.floor(bits / 36);
    return { space: start.space, word: (start.word + word + words) & WORD_MASK, bit: (bits - 36 * words) | 0 };
  }

  #base(base: number, activation: CompiledActivation): Place {
    const { procedure } = activation;
    switch (base) {
      case Base.frame:
        return { space: this.stackSpace, word: activation.frameWord, bit: 0 };
      case Base.arguments:
        return { space: activation.argumentsSpace, word: activation.argumentsWord, bit: 0 };
      case Base.outer:
        return { space: activation.outerSpace, word: activation.outerWord, bit: 0 };
      case Base.text:
        return { space: procedure.space, word: 0, bit: 0 };
      case Base.linkage:
        return { space: procedure.linkageSpace, word: procedure.linkageWord, bit: 0 };
      case Base.null:
        return NULL_PLACE;
      default:
        return this.registers.pointer(activation.window + base);
    }
  }

  // Transfers of control. A pointer that an outer ring could have made never chooses what this ring runs.

  jump({ space, word }: Place): void {
    const isHere = segmentOf(space) === this.current.procedure.known.number && ringOf(space) <= this.ring;
    if (!isHere) throw new InstructionFault("illegal_transfer", "retry");
    this.#next = word;
  }

  /** Only a procedure that is linked, and runs in this ring, can be called without the driver. */
  call(target: Place, list: Place, environment: Place, kept: number): void {
    const own = this.current.procedure;
    const segment = segmentOf(target.space);
    const procedure = segment === own.known.number ? own : this.#procedures.get(segment);
    if (ringOf(target.space) > this.ring || !procedure?.runsHere())
      return this.ask({ kind: "call", entry: target, list, environment });
    this.#enter(procedure, target.word, list, environment, this.current.window + Math.min(kept, REGISTERS));
  }

  #enter(procedure: Procedure, offset: number, list: Place, environment: Place, window: number): void {
    const entry = this.#instructionAt(procedure, offset);
    if (!entry?.frameWords) throw new InstructionFault("not_an_entry", "retry");
    if (window > this.registers.lastWindow && !this.registers.grow()) throw new InstructionFault("storage", "retry");
    const activation = this.activation?.child ?? new CompiledActivation(this, procedure, entry);
    activation.begin(
      procedure,
      entry,
      placeFrame(this, entry),
      window,
      list.space,
      list.word,
      environment.space,
      environment.word,
    );
    pushFrame(this, activation, this.#next);
    this.activation = activation;
  }

  /** Returns to where the caller's frame says. `end` is given if the caller's frame is to be longer than it was. */
  leave(end?: number): void {
    const { parent, frameWord } = this.current;
    if (!parent) return this.ask({ kind: "return", end });
    const returnTo = upperHalf(this.bus.read(this.stackSpace, parent.frameWord + FRAME.return + 1));
    setEnd(this, end ?? frameWord, end === undefined ? undefined : parent.frameWord);
    parent.pc = returnTo;
    this.activation = parent;
  }

  // For translated code, which leaves every fault to the interpreter.

  /** Gives -1 for a fault. */
  tryReadBits(space: number, position: number, width: number): number {
    try {
      return readBits(this.bus, space, position, width);
    } catch (error) {
      if (isFault(error)) return -1;
      throw error;
    }
  }

  tryWriteBits(space: number, position: number, width: number, field: number): boolean {
    if (this.bus.isRunning(space)) return false;
    try {
      writeBits(this.bus, space, position, width, field);
      return true;
    } catch (error) {
      if (isFault(error)) return false;
      throw error;
    }
  }
}
