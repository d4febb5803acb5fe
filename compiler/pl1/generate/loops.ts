// Finds the pointers that a loop would otherwise fetch on every round, though they cannot change: those to arguments,
// to outer frames and to automatic variables of computed size. Only innermost loops without calls are worth it, for
// there the registers need never be saved.

import { Label } from "../../backend/operands.ts";
import { type Instruction, Landing } from "../ir/routine.ts";
import { isAddress, type Operand, Slot, Term } from "../ir/terms.ts";
import type { Watch } from "../job.ts";

/** Each takes a register for the whole of the loop. */
export const MAX_HOISTED = 12;
const MAX_LOOP_INSTRUCTIONS = 200;

export interface Loop {
  /** The position of the jump back. */
  end: number;
  hoisted: Term[];
}

function jumpTarget(instruction: Instruction): Label | undefined {
  const last =
    instruction.kind === "operation" && instruction.operation.startsWith("jump")
      ? instruction.operands.at(-1)
      : undefined;
  return isAddress(last) && last.base instanceof Label ? last.base : undefined;
}

/** Gives a function that tells whether a loop that is entered only at its top begins at a position. */
export function loopFinder(code: Instruction[], watch: Watch): (head: number) => Loop | undefined {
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
        if (instruction.operation === "call") return undefined;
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
    (part.operation === "loadLink" || (part.trait !== "invariant" && part.operation !== "add"))
  )
    return false;
  return part instanceof Term || isAddress(part)
    ? partsOf(part).every((inner) => isHarmless(inner, watch))
    : typeof part === "number" || part instanceof Slot;
}
