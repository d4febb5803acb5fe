// Gives each temporary a register by one scan of the code, and tells each call how many registers to keep.
// A temporary lives from its first mention to its last, and to the end of any loop that it is carried into.
import { definitionOf, jumpOperand, REGISTERS } from "../../machine/instructions/instruction-set.ts";
import { WordedError } from "../../store/vocabulary/status.ts";
import { FrameLayout, Label, Register, type Statement } from "./operands.ts";

function registersOf({ operands }: Statement): Register[] {
  const registers: Register[] = [];
  for (const operand of operands) {
    if (operand instanceof Register) registers.push(operand);
    else if (typeof operand === "object" && !(operand instanceof Label || operand instanceof FrameLayout)) {
      if (operand.base instanceof Register) registers.push(operand.base);
      if (operand.index) registers.push(operand.index);
    }
  }
  return registers;
}

export class RegisterAllocator {
  /** For the head of each loop, the position of the last jump back to it. */
  private readonly loopEnds = new Map<number, number>();
  /** For each register, the last position at which its present holder lives. */
  private readonly busyUntil: number[] = [];

  /** Takes note of a statement as it is emitted. */
  note(statement: Statement, position: number): void {
    for (const register of registersOf(statement)) {
      if (register.first < 0) register.first = position;
      register.last = position;
    }
    const target = jumpOperand(statement);
    if (target instanceof Label && target.position >= 0) this.loopEnds.set(target.position, position);
  }

  /** Call this for every statement in order, once all have been noted. `where` names the source line for an error. */
  assign(statement: Statement, position: number, where: () => string): void {
    for (const register of registersOf(statement)) {
      if (register.number >= 0) continue;
      const free = this.busyUntil.findIndex((until) => until < position);
      register.number = free >= 0 ? free : this.busyUntil.length;
      if (register.number >= REGISTERS) {
        throw new WordedError("item_too_big", `The statement ${where()} needs more than ${REGISTERS} values at once.`);
      }
      let { last } = register;
      for (let head = position + 1; head <= last; head++) last = Math.max(last, this.loopEnds.get(head) ?? 0);
      this.busyUntil[register.number] = last;
    }
    const { keeps } = definitionOf(statement.operation);
    if (keeps !== undefined) statement.operands[keeps] = this.busyUntil.findLastIndex((until) => until > position) + 1;
  }
}
