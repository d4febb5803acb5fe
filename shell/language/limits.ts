// The limits on command lines and exec_coms. Passing a limit on recursion abandons all the command lines that led there, with one
// message: a script that calls itself twice would otherwise meet the limit without end.
import { processLocal } from "../../process/execution/process-local.ts";
import { Unwind } from "../../process/execution/unwind.ts";
import type { ProcessView } from "../../process/view.ts";
import { isStatus, StatusError } from "../../store/vocabulary/status.ts";
import { CHARACTERS_PER_SEGMENT } from "../../store/vocabulary/words.ts";

/** A command line, with all that is substituted into it, must fit in a segment. So must a script. */
export const MAX_LINE_LENGTH = CHARACTERS_PER_SEGMENT;
/** Parentheses, brackets and rescanned values inside one another. */
export const MAX_NESTING = 100;
/** Command lines and exec_coms that have started one another, at one command level. They fit in the stack. */
export const MAX_COMMAND_DEPTH = 500;
/** The server memory, in characters, that one process's lines, scripts and variables may hold together. */
const MAX_TEXT_HELD = 16 * 2 ** 20;
/** What keeping a word, a statement or a variable costs, beyond its text. */
export const ITEM_COST = 64;
/** A line may always hold this much, so that `release` can be typed on top of work that holds the rest. */
const ALWAYS_ALLOWED = 4096;

class Runaway extends Unwind {
  readonly error: StatusError;

  constructor(error: StatusError) {
    super(error.message);
    this.error = error;
  }
}

const totalHeld = processLocal(() => ({ characters: 0 }));

/** Counts the text that one command line or script holds against its process's MAX_TEXT_HELD. */
export class TextBudget {
  private readonly total: { characters: number };
  private readonly process: ProcessView;
  private own = 0;

  constructor(process: ProcessView) {
    this.process = process;
    this.total = totalHeld(process);
  }

  /** A negative amount is given back. */
  spend(characters: number): void {
    this.own += characters;
    this.total.characters += characters;
    this.process.holdings.keep(this.total, this.total.characters);
    if (characters <= 0 || this.total.characters <= MAX_TEXT_HELD || this.own <= ALWAYS_ALLOWED) return;
    const detail = `Command lines and exec_coms may hold ${MAX_TEXT_HELD} characters in all.`;
    throw new Runaway(new StatusError("command_line_overflow", detail));
  }

  release(): void {
    this.spend(-this.own);
  }
}

export function checkLineLength(length: number): void {
  if (length > MAX_LINE_LENGTH)
    throw new StatusError("command_line_overflow", `The limit is ${MAX_LINE_LENGTH} characters.`);
}

export function checkNesting(depth: number): void {
  if (depth > MAX_NESTING) throw new StatusError("command_line_overflow", `Nesting is limited to ${MAX_NESTING}.`);
}

type Interpreter = "command_processor_" | "exec_com_";

function depthAtThisLevel(process: ProcessView): number {
  let depth = 0;
  for (let frame = process.callStack.newest; frame && frame.name !== "listen_"; frame = frame.caller) {
    if (frame.name === "command_processor_" || frame.name === "exec_com_") depth++;
  }
  return depth;
}

/** A typed line, and an exec_com that it calls. */
const SHALLOW = 2;

/** What to throw in place of `error`. Running out of room deep inside other command lines is taken for a runaway. */
export function escalated(process: ProcessView, error: unknown): unknown {
  const isOutOfRoom = isStatus(error, "stack_overflow", "command_line_overflow");
  return isOutOfRoom && depthAtThisLevel(process) > SHALLOW ? new Runaway(error) : error;
}

/** Runs an interpreter in a frame of its own. The outermost one turns a runaway into a StatusError. */
export async function interpreting<T>(
  process: ProcessView,
  name: Interpreter,
  body: (budget: TextBudget) => Promise<T>,
): Promise<T> {
  const depth = depthAtThisLevel(process);
  if (depth >= MAX_COMMAND_DEPTH) {
    const detail = `Command lines and exec_coms may be nested ${MAX_COMMAND_DEPTH} deep.`;
    throw new Runaway(new StatusError("recursion_error", detail));
  }
  const budget = new TextBudget(process);
  try {
    return await process.callStack.inFrame({ name }, () => body(budget));
  } catch (error) {
    if (depth === 0) throw error instanceof Runaway ? error.error : error;
    throw escalated(process, error);
  } finally {
    budget.release();
  }
}
