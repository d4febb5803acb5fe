// The last pass: turns each routine's trees into instructions on registers. Along a stretch of code that has no label
// or call in it, a value that is already in a register is not computed again.

import {
  changesMemory,
  definitionOf,
  type Integer,
  jumpOperand,
  type Operation,
} from "../../machine/instructions/instruction-set.ts";
import type { Assembler } from "../backend/assembler.ts";
import { type Address as MachineAddress, Label, Register } from "../backend/operands.ts";
import type { Pause, Watch } from "./budget.ts";
import { combined } from "./ir/addresses.ts";
import { Data } from "./ir/data.ts";
import { type Instruction, Landing, type Routine } from "./ir/routine.ts";
import * as terms from "./ir/terms.ts";
import { isAddress, type Operand, Slot, Term } from "./ir/terms.ts";

type Resolved = Register | Integer | MachineAddress;

/** Each remembered value holds a register, of which there are 96. */
const MAX_REMEMBERED = 24;
const INSTRUCTIONS_PER_PAUSE = 8;

export async function generate(routines: Routine[], assembler: Assembler, pause: Pause, watch: Watch): Promise<void> {
  for (const routine of routines) routine.close();
  const constants = new Map<Data, Label>();
  for (const routine of routines) {
    const generator = new Generator(assembler, routine, constants, watch);
    const loopAt = loopFinder(routine.code, watch);
    let loop: Loop | undefined;
    for (const [position, instruction] of routine.code.entries()) {
      if (!loop && (loop = loopAt(position))) generator.hoist(loop.hoisted);
      generator.instruction(instruction);
      if (position === loop?.end) {
        generator.hoist([]);
        loop = undefined;
      }
      if (position % INSTRUCTIONS_PER_PAUSE !== 0) continue;
      const paused = pause();
      if (paused) await paused;
    }
  }
}

class Generator {
  private readonly assembler: Assembler;
  private readonly routine: Routine;
  private readonly constants: Map<Data, Label>;
  private readonly watch: Watch;
  private readonly registers = new Map<terms.Temporary, Register>();
  /** The values in registers, by their operation and operands. `lasting` values survive a store. */
  private readonly remembered = new Map<string, { register: Register; lasting: boolean }>();
  private readonly hoisted = new Map<string, Register>();
  private isHoisting = false;
  /** The terms of the present instruction, whose trees may share branches. */
  private readonly computed = new Map<terms.Term, Register>();
  private readonly identities = new Map<unknown, number>();

  constructor(assembler: Assembler, routine: Routine, constants: Map<Data, Label>, watch: Watch) {
    this.watch = watch;
    this.assembler = assembler;
    this.routine = routine;
    this.constants = constants;
  }

  /** Computes these now, and keeps them in registers, whatever labels come, until the next call of this. */
  hoist(values: terms.Term[]): void {
    this.hoisted.clear();
    this.computed.clear();
    this.isHoisting = true;
    for (const value of values) if (this.hoisted.size < MAX_HOISTED) this.register(value);
    this.isHoisting = false;
  }

  instruction(instruction: Instruction): void {
    this.computed.clear();
    switch (instruction.kind) {
      case "line": {
        const { line, file } = instruction.at;
        return this.assembler.line(line, file.number > 0 ? file.name : undefined);
      }
      case "entry":
        this.assembler.entry(instruction.name, this.routine.layout, instruction.label);
        return this.remembered.clear();
      case "label":
        this.assembler.place(instruction.label);
        return this.remembered.clear();
      case "keep":
        return void this.registers.set(instruction.temporary, this.register(instruction.value));
      case "operation":
        return this.operation(instruction.operation, instruction.operands);
    }
  }

  private operation(operation: Operation, operands: terms.Operand[]): void {
    const emit = this.assembler.emit.bind(this.assembler) as (operation: Operation, ...operands: Resolved[]) => void;
    emit(operation, ...operands.map((operand) => this.resolve(operand)));
    const definition = definitionOf(operation);
    const { result, control } = definition;
    // Nothing follows an unwind before the next label, where everything is forgotten.
    if (control === "unwind" || (!result && !changesMemory(definition))) return;
    const keepsLasting = !result && control !== "call";
    for (const [key, { lasting }] of this.remembered) if (!(lasting && keepsLasting)) this.remembered.delete(key);
  }

  private resolve(operand: terms.Operand): Resolved {
    if (terms.isAddress(operand)) return this.place(operand);
    return terms.isConstant(operand) ? operand : this.register(operand);
  }

  private register(value: terms.Computed): Register {
    if (value instanceof terms.Temporary) {
      if (!this.registers.has(value)) this.registers.set(value, new Register(value.bank));
      return this.registers.get(value)!;
    }
    const register = this.computed.get(value) ?? this.compute(value);
    this.computed.set(value, register);
    return register;
  }

  private compute(value: terms.Term): Register {
    this.watch();
    const { operation, operands } = value;
    const resolved = operands.map((operand) => this.resolve(operand));
    const key = `${operation} ${resolved.map((operand) => this.spell(operand)).join()}`;
    const register = this.hoisted.get(key) ?? this.remembered.get(key)?.register ?? this.emitTerm(value, resolved, key);
    if (this.isHoisting) this.hoisted.set(key, register);
    return register;
  }

  private emitTerm({ operation, trait }: terms.Term, resolved: Resolved[], key: string): Register {
    const compute = this.assembler.compute.bind(this.assembler) as unknown as (
      operation: Operation,
      ...sources: Resolved[]
    ) => Register;
    const register = compute(operation, ...resolved);
    if (this.remembered.size >= MAX_REMEMBERED) this.remembered.delete(this.remembered.keys().next().value!);
    const lasting = trait === "invariant" || definitionOf(operation).reads.length === 0;
    this.remembered.set(key, { register, lasting });
    return register;
  }

  private spell(operand: Resolved | undefined): string {
    if (typeof operand !== "object") return String(operand);
    if ("bits" in operand)
      return `${this.spell(operand.base)}|${operand.bits}|${this.spell(operand.index)}|${operand.stride}`;
    if (!this.identities.has(operand)) this.identities.set(operand, this.identities.size);
    return `#${this.identities.get(operand)}`;
  }

  /** An instruction's address has only one index. */
  private place(address: terms.Address): MachineAddress {
    const base = this.base(address.base);
    let { bits } = address;
    let indexing: { index: Register<"integer">; stride: number } | undefined;
    for (const { value, unit } of combined(address.terms)) {
      if (value instanceof terms.Slot) bits += value.word * unit;
      else indexing = { index: this.register(value) as Register<"integer">, stride: unit };
    }
    return bits === 0 && !indexing && base instanceof Label ? base : { base, bits, ...indexing };
  }

  private base(base: terms.Address["base"]): number | Label | Register<"pointer"> {
    if (typeof base === "number" || base instanceof Label) return base;
    if (!(base instanceof Data)) return this.register(base) as Register<"pointer">;
    if (!this.constants.has(base))
      this.constants.set(base, this.assembler.constant(base.words.length > 0 ? base.words : [0]));
    return this.constants.get(base)!;
  }
}

// A loop would fetch some pointers on every round, though they cannot change: those to arguments, to outer frames and
// to automatic variables of computed size. They are hoisted, that is, fetched once before the loop. Only innermost
// loops without calls are worth it, for there the registers need never be saved.

/** Each takes a register for the whole of the loop. */
const MAX_HOISTED = 12;
const MAX_LOOP_INSTRUCTIONS = 200;

export interface Loop {
  /** The position of the jump back. */
  end: number;
  hoisted: Term[];
}

function jumpTarget(instruction: Instruction): Label | undefined {
  const target = instruction.kind === "operation" ? jumpOperand(instruction) : undefined;
  return isAddress(target) && target.base instanceof Label ? target.base : undefined;
}

/** Gives a function that tells whether a loop that is entered only at its top begins at a position. */
function loopFinder(code: Instruction[], watch: Watch): (head: number) => Loop | undefined {
  const sources = new Map<Label, { first: number; last: number }>();
  for (let position = 0; position < code.length; position++) {
    const target = jumpTarget(code[position]!);
    if (target) sources.set(target, { first: sources.get(target)?.first ?? position, last: position });
  }
  return (head) => {
    const top = code[head]!;
    const end = top.kind === "label" ? (sources.get(top.label)?.last ?? head) : head;
    if (end <= head || end - head > MAX_LOOP_INSTRUCTIONS) return undefined;
    const hoisted = new Set<Term>();
    const seen = new Set<Term>();
    for (let position = head; position <= end; position++) {
      const instruction = code[position]!;
      if (instruction.kind === "label") {
        const { first, last } = sources.get(instruction.label) ?? { first: head, last: head };
        if (instruction.label instanceof Landing || first < head || (position > head && last > position))
          return undefined;
      } else if (instruction.kind === "operation") {
        if (definitionOf(instruction.operation).keeps !== undefined) return undefined;
        for (const operand of instruction.operands) collect(operand, hoisted, seen, watch);
      } else if (instruction.kind === "keep") collect(instruction.value, hoisted, seen, watch);
    }
    return { end, hoisted: [...hoisted] };
  };
}

function partsOf(operand: Operand): unknown[] {
  if (isAddress(operand)) return [operand.base, ...operand.terms.map(({ value }) => value)];
  return operand instanceof Term ? [...operand.operands] : [];
}

function collect(operand: Operand, hoisted: Set<Term>, seen: Set<Term>, watch: Watch): void {
  if (operand instanceof Term) {
    if (seen.has(operand)) return;
    seen.add(operand);
    if (operand.operation === "loadPointer" && isHarmless(operand, watch)) return void hoisted.add(operand);
  }
  for (const part of partsOf(operand)) collect(part as Operand, hoisted, seen, watch);
}

/** Whether it is the same on every round, and cannot fault even if the loop would not have come to it. */
function isHarmless(part: unknown, watch: Watch): boolean {
  watch();
  if (
    part instanceof Term &&
    (definitionOf(part.operation).driver || (part.trait !== "invariant" && part.operation !== "add"))
  )
    return false;
  return part instanceof Term || isAddress(part)
    ? partsOf(part).every((inner) => isHarmless(inner, watch))
    : typeof part === "number" || part instanceof Slot;
}
