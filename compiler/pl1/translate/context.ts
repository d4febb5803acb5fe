// The state of the third pass, which checks the types of a program and translates it to routines of instructions.
// A context is the compiler's position: whose names are in scope, whose frame is current, which checks are on.

import { Base, FrameWord, RANGE_CONDITIONS } from "../../../machine/instructions/instruction-set.ts";
import type { Assembler } from "../../backend/assembler.ts";
import type { Label } from "../../backend/operands.ts";
import type { Budget, PassResources, Pause } from "../budget.ts";
import type { EntryConstant, Scope, Variable } from "../declare/symbols.ts";
import { type Diagnostics, fail, type Problem } from "../diagnostics.ts";
import { at, FRAME, loadPointer, NULL, plus, plusWords, slotOffset } from "../ir/addresses.ts";
import { type Instruction, Landing, Routine } from "../ir/routine.ts";
import { type Address, binary, type Int, type Offset, Slot, Temporary, TooComplex } from "../ir/terms.ts";
import * as limits from "../limits.ts";
import type { Position } from "../source/source-file.ts";
import type { Expression } from "../syntax/tree.ts";
import type { Value, VariablePlace } from "./values/value.ts";

/** A routine, with what the language adds: the block that it belongs to and the frame around it. */
export class Frame extends Routine {
  readonly scope: Scope;
  readonly outer: Frame | undefined;
  /** Where inner blocks find this activation's argument list. */
  readonly argumentsAt = new Slot(2, FrameWord.arguments);
  /** For a begin block, the ways in which a return statement inside it leaves the procedure. */
  readonly exits = new Set<number>();
  /** The entry constants that it names, and whether it calls an entry variable, which could be any. */
  readonly namedEntries = new Set<EntryConstant>();
  callsVariable = false;
  /** How many calls have been emitted that could have effects, unlike those of the run-time operators. */
  userCalls = 0;
  /** Whether the statement being translated has extended the frame. */
  extended = false;
  /** Numbers that this frame keeps for the compiler, such as which entry point was called. */
  private readonly notes = new Map<unknown, Offset>();

  constructor(scope: Scope, outer: Frame | undefined, onEmit: () => void) {
    super(onEmit);
    this.scope = scope;
    this.outer = outer;
  }

  note(key: unknown, words = 1): Offset {
    if (!this.notes.has(key)) this.notes.set(key, this.allocate(words));
    return this.notes.get(key)!;
  }
}

/** Finds a variable's generation from some context. Only a based variable has a use for `locator`. */
export type Home = (context: BlockContext, locator: () => Address) => VariablePlace;

export class Program {
  readonly assembler: Assembler;
  readonly diagnostics: Diagnostics;
  readonly budget: Budget;
  readonly pause: Pause;
  /** Translates an expression. It is handed in, since references need it for their extents and it needs references. */
  readonly evaluate: (context: BlockContext, expression: Expression) => Value;
  readonly frames = new Map<Scope, Frame>();
  readonly homes = new Map<Variable, Home>();
  /** For each block that has been entered, the code that sets up its automatic variables. */
  readonly prologues = new Map<Scope, { context: BlockContext; code: Instruction[] }>();
  /** The procedures that are used as values, and so may be called from anywhere. */
  readonly escaping = new Set<Scope>();
  /** Static words that the compiler keeps for something, such as an internal file. */
  readonly statics = new Map<unknown, Address>();
  /** The statement being translated. */
  statement: Position;
  depth = 0;
  private readonly labels = new Map<unknown, Label>();
  private initialWords = 0;
  private steps = 0;

  constructor(parts: PassResources & Pick<Program, "assembler" | "evaluate" | "statement">) {
    this.assembler = parts.assembler;
    this.diagnostics = parts.diagnostics;
    this.budget = parts.budget;
    this.pause = parts.pause;
    this.evaluate = parts.evaluate;
    this.statement = parts.statement;
  }

  /** The place in the code of a label, an entry point or a block. */
  label(key: unknown): Label {
    if (!this.labels.has(key)) this.labels.set(key, new Landing());
    return this.labels.get(key)!;
  }

  hasLabel(key: unknown): boolean {
    return this.labels.has(key);
  }

  newFrame(scope: Scope, outer: Frame | undefined): Frame {
    const frame = new Frame(scope, outer, () => this.step());
    this.frames.set(scope, frame);
    return frame;
  }

  /** Counts words of images that the compiler holds in memory. */
  countInitial(words: number): void {
    if ((this.initialWords += words) <= limits.MAX_INITIAL_WORDS) return;
    fail(
      this.statement,
      "limit",
      `Static and constant variables may have at most ${limits.MAX_INITIAL_WORDS} words in all.`,
    );
  }

  step(count = 1): void {
    this.budget.spend(this.statement, count);
    if ((this.steps += count) > limits.MAX_STATEMENT_STEPS) throw new TooComplex();
  }

  /** Does a statement's worth of work, and notes the error if it fails. */
  attempt<T>(at: Position, work: () => T): T | undefined {
    this.statement = at;
    this.steps = 0;
    return this.diagnostics.attempt(() => {
      try {
        return work();
      } catch (error) {
        if (error instanceof TooComplex) fail(at, "limit", error.message);
        throw error;
      } finally {
        this.steps = this.depth = 0;
      }
    });
  }
}

type ContextParts = Pick<BlockContext, "program" | "frame" | "scope" | "enabled" | "at">;

export class BlockContext {
  readonly program: Program;
  readonly frame: Frame;
  readonly scope: Scope;
  /** The conditions that prefixes have turned on. */
  readonly enabled: ReadonlySet<string>;
  /** The place that an error is reported at. */
  at: Position;

  constructor({ program, frame, scope, enabled, at }: ContextParts) {
    this.program = program;
    this.frame = frame;
    this.scope = scope;
    this.enabled = enabled;
    this.at = at;
  }

  /** The same place in the code, but seeing the names of the block in which something was declared. */
  within(scope: Scope): BlockContext {
    return new BlockContext({ ...this.parts(), scope });
  }

  enter(changes: Partial<Pick<BlockContext, "frame" | "scope" | "at">>, prefixes: string[] = []): BlockContext {
    const enabled = new Set(this.enabled);
    for (const prefix of prefixes) {
      if (prefix.startsWith("no")) enabled.delete(prefix.slice(2));
      else enabled.add(prefix);
    }
    return new BlockContext({ ...this.parts(), ...changes, enabled });
  }

  private parts(): ContextParts {
    return { program: this.program, frame: this.frame, scope: this.scope, enabled: this.enabled, at: this.at };
  }

  evaluate(expression: Expression): Value {
    return this.deeper(() => this.program.evaluate(this, expression));
  }

  /** Bounds the recursion of the translator, which declarations that refer to one another can drive. */
  deeper<T>(work: () => T): T {
    this.program.step();
    if (++this.program.depth > limits.MAX_EXPRESSION_HEIGHT) throw new TooComplex();
    const result = work();
    this.program.depth--;
    return result;
  }

  fail(problem: Problem, message: string): never {
    return fail(this.at, problem, message);
  }

  /** Raises the condition, if a prefix has turned it on, unless `value` is within the bounds. */
  check(condition: (typeof RANGE_CONDITIONS)[number], value: Int, bounds: () => [Int, Int]): void {
    if (!this.enabled.has(condition)) return;
    const [least, most] = bounds();
    if (binary("lessOrEqual", least, value) === 1 && binary("lessOrEqual", value, most) === 1) return;
    this.frame.emit("checkRange", value, least, most, RANGE_CONDITIONS.indexOf(condition));
  }

  /** The frame of this block or of one around it; null for what is outside the program. */
  frameAddress(target: Frame | undefined): Address {
    if (!target) return NULL;
    if (target === this.frame) return FRAME;
    let address = at(Base.outer);
    for (let frame = this.frame.outer!; frame !== target; frame = frame.outer!) {
      address = loadPointer(plusWords(address, FrameWord.environment), "invariant");
    }
    return address;
  }

  inFrame(frame: Frame, offset: Offset): Address {
    return plus(this.frameAddress(frame), offset);
  }

  argumentList(procedure: Frame): Address {
    return procedure === this.frame
      ? at(Base.arguments)
      : loadPointer(this.inFrame(procedure, slotOffset(procedure.argumentsAt)), "invariant");
  }

  /** Words that last until the end of the statement. */
  temporary(words: Int): Address {
    if (typeof words === "number" && words <= MAX_FIXED_TEMPORARY_WORDS) return this.frame.scratch(words);
    const start = new Temporary("pointer", false);
    this.frame.emit("extend", start, words);
    this.frame.extended = true;
    return at(start);
  }

  /** Translates a statement or a test, and then gives back the temporary storage that it took. */
  transiently<T>(work: () => T, beforeRelease?: (result: T) => T): T {
    const { frame } = this;
    const [mark, wasExtended] = [frame.scratchMark, frame.extended];
    frame.extended = false;
    const { result, code } = frame.capture(work);
    const end = frame.extended ? new Temporary("pointer", false) : undefined;
    if (end) frame.emit("extend", end, 0);
    frame.append(code);
    const kept = end && beforeRelease ? beforeRelease(result) : result;
    if (end) frame.emit("release", at(end));
    frame.freeScratch(mark);
    frame.extended = wasExtended;
    return kept;
  }
}

/** A larger temporary would weigh on every activation, so it extends the frame only while it is needed. */
const MAX_FIXED_TEMPORARY_WORDS = 512;
