// The instructions and the stack frame of one procedure, on-unit, or begin block that needs a frame of its own.

import { definitionOf, type Operation } from "../../../machine/instructions/instruction-set.ts";
import { BITS_PER_WORD } from "../../../store/vocabulary/words.ts";
import { FrameLayout, Label } from "../../backend/operands.ts";
import type { Position } from "../source/source-file.ts";
import { at, FRAME, plus, scaled, slotOffset } from "./addresses.ts";
import {
  type Address,
  type Computed,
  type Int,
  isConstant,
  type Offset,
  type Operand,
  Slot,
  Temporary,
  Term,
} from "./terms.ts";

export type Instruction =
  | { kind: "operation"; operation: Operation; operands: Operand[] }
  | { kind: "keep"; temporary: Temporary; value: Computed }
  | { kind: "label"; label: Label }
  | { kind: "entry"; label: Label; name: string }
  | { kind: "line"; at: Position };

/** A label that control may come to from anywhere, as opposed to one inside the code for a single statement. */
export class Landing extends Label {}

/** Anything larger goes to the end of the frame, so that scalars and argument lists share its first page. */
const LARGE_WORDS = 64;

const COPIES = { integer: "set", float: "floatSet", pointer: "address" } as const;

const JUMPS = {
  equal: ["jumpEqual", "jumpNotEqual"],
  notEqual: ["jumpNotEqual", "jumpEqual"],
  less: ["jumpLess", "jumpLessOrEqual"],
  lessOrEqual: ["jumpLessOrEqual", "jumpLess"],
} as const;

export class Routine {
  readonly layout = new FrameLayout();
  code: Instruction[] = [];
  private readonly large: Slot[] = [];
  private readonly held: { words: number; offset: Offset }[] = [];
  private readonly spare = new Map<number, Offset[]>();
  private readonly onEmit: () => void;

  /** `onEmit` is told of every instruction, and can stop a program that grows too large. */
  constructor(onEmit: () => void) {
    this.onEmit = onEmit;
  }

  emit(operation: Operation, ...operands: Operand[]): void {
    this.add({ kind: "operation", operation, operands });
  }

  add(instruction: Instruction): void {
    this.onEmit();
    this.code.push(instruction);
  }

  append(code: Instruction[]): void {
    for (const instruction of code) this.code.push(instruction);
  }

  /** Sets aside the instructions that `work` emits, for the caller to place or drop. */
  capture<T>(work: () => T): { result: T; code: Instruction[] } {
    const outer = this.code;
    const code = (this.code = []);
    try {
      return { result: work(), code };
    } finally {
      this.code = outer;
    }
  }

  place(label: Label = new Label()): Label {
    this.add({ kind: "label", label });
    return label;
  }

  jump(label: Label): void {
    this.emit("jump", at(label));
  }

  /** Jumps if `truth`, which is 0 or 1, is as `wanted`. An and or an or stops at the operand that decides it. */
  branch(truth: Int, wanted: boolean, target: Label): void {
    if (isConstant(truth)) return (truth !== 0) === wanted ? this.jump(target) : undefined;
    const { operation, operands, trait } = truth instanceof Term ? truth : ({} as Partial<Term>);
    const [a, b] = (operands ?? []) as [Int, Int];
    if (trait === "logical" && operation === "xor" && b === 1) return this.branch(a, !wanted, target);
    if (trait === "logical" && operation !== "xor") {
      const deciding = operation === "or";
      const after = deciding === wanted ? target : new Label();
      this.branch(a, deciding, after);
      this.branch(b, wanted, target);
      if (after !== target) this.place(after);
    } else if (operation && operation in JUMPS) {
      const [ifTrue, ifFalse] = JUMPS[operation as keyof typeof JUMPS];
      if (wanted) this.emit(ifTrue, a, b, at(target));
      else this.emit(ifFalse, b, a, at(target));
    } else this.emit(wanted ? "jumpNotEqual" : "jumpEqual", truth, 0, at(target));
  }

  when(truth: Int, body: () => void): void {
    const after = new Label();
    this.branch(truth, false, after);
    body();
    this.place(after);
  }

  /** Runs `body` for each integer from `first` to `last`. */
  loop(first: Int, last: Int, body: (index: Int) => void): void {
    const end = this.keep(last);
    const index = this.variable(first);
    const [top, done] = [this.place(), new Label()];
    this.emit("jumpLess", end, index, at(done));
    body(index);
    this.emit("add", index, index, 1);
    this.jump(top);
    this.place(done);
  }

  /** Computes a value now, so that later stores cannot change it. It lasts until the end of the statement. */
  keep<T extends Int>(value: T): T | Temporary {
    if (isConstant(value) || (value instanceof Temporary && !value.mutable)) return value;
    const kept =
      value instanceof Term ? value : new Term(COPIES[value.bank], [value.bank === "pointer" ? at(value) : value]);
    const temporary = new Temporary(definitionOf(kept.operation).result!, false);
    this.add({ kind: "keep", temporary, value: kept });
    return temporary;
  }

  keepAddress(address: Address): Address {
    const { base } = address;
    const terms = address.terms.map(({ value, unit }) => ({
      value: value instanceof Slot ? value : this.keep(value),
      unit,
    }));
    const isSteady =
      !(base instanceof Term || base instanceof Temporary) || (base instanceof Term && base.trait === "invariant");
    return { base: isSteady ? base : this.keep(base), bits: address.bits, terms };
  }

  /** A register that `set` can change. */
  variable(initial: Int): Temporary {
    const variable = new Temporary("integer", true);
    this.emit("set", variable, initial);
    return variable;
  }

  /** Words of the frame for the whole of the activation. */
  allocate(words: number): Offset {
    if (words < LARGE_WORDS) return scaled(this.layout.allocate(words), BITS_PER_WORD);
    const slot = new Slot(words);
    this.large.push(slot);
    return slotOffset(slot);
  }

  /** Words of the frame until `freeScratch` is given a mark from before this. */
  scratch(least: number): Address {
    const words = least < 1024 ? 2 ** Math.ceil(Math.log2(Math.max(1, least))) : least;
    const offset = this.spare.get(words)?.pop() ?? this.allocate(words);
    this.held.push({ words, offset });
    return plus(FRAME, offset);
  }

  get scratchMark(): number {
    return this.held.length;
  }

  freeScratch(mark: number): void {
    for (const { words, offset } of this.held.splice(mark)) {
      if (!this.spare.get(words)?.push(offset)) this.spare.set(words, [offset]);
    }
  }

  /** Places the large parts of the frame, once nothing more will be allocated. */
  close(): void {
    for (const slot of this.large.splice(0)) slot.word = this.layout.allocate(slot.words);
  }
}
