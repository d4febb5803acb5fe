// Chooses the instructions of a region, and works out which registers matter where and how its jumps nest.
// A region has one way in, at its first instruction, and runs forward from there; any number of ways lead out.
import {
  type AddressOperand,
  Base,
  type ConstantOperand,
  continues,
  jumpOperand,
  LETTERS,
  REGISTERS,
} from "../../../machine/instructions/instruction-set.ts";
import type { CachedInstruction } from "../code.ts";

/**
 * Keeps a translation to a few milliseconds, and its function small enough for the engine to optimise.
 * It comes to some eighty instructions: most of the text is for their addresses.
 */
const MAX_REGION_WEIGHT = 200;
/** Each way out of a region may have to save them all, and a set of them must fit in a small integer. */
const MAX_REGION_REGISTERS = 24;

/** Whether only the driver can carry it out, so that a region must be left for it. */
export const needsDriver = ({ definition }: CachedInstruction): boolean => definition.driver === "always";
/** Whether a region can go on from it to the next instruction. */
export const fallsThrough = (instruction: CachedInstruction): boolean =>
  continues(instruction.definition) && !needsDriver(instruction);

/** The offset in the text that an address names, if it depends on no register. */
export function fixedOffset({ base, word, index }: AddressOperand): number | undefined {
  return base === Base.text && index === undefined ? word : undefined;
}

export function jumpTarget(instruction: CachedInstruction): number | undefined {
  const target = jumpOperand(instruction);
  return target && fixedOffset(target as AddressOperand);
}

function weightOf({ operands }: CachedInstruction): number {
  return operands.reduce((sum, each) => sum + (each.form !== "address" ? 0 : each.index === undefined ? 2 : 4), 1);
}

/** The instructions that can be reached going forward from `first`, in order. `fetch` gives none for a bad word. */
export function selectRegion(
  first: CachedInstruction,
  fetch: (offset: number) => CachedInstruction | undefined,
): CachedInstruction[] {
  const instructions: CachedInstruction[] = [];
  const wanted = new Set([first.offset]);
  const registers = new Set<string>();
  for (let weight = 0; wanted.size > 0 && weight < MAX_REGION_WEIGHT;) {
    const offset = Math.min(...wanted);
    wanted.delete(offset);
    const instruction = offset === first.offset ? first : fetch(offset);
    if (!instruction) continue;
    for (const register of registersNamed(instruction)) registers.add(register);
    if (registers.size > MAX_REGION_REGISTERS) break;
    instructions.push(instruction);
    weight += weightOf(instruction);
    if (fallsThrough(instruction)) wanted.add(instruction.next);
    const target = jumpTarget(instruction);
    if (target !== undefined && target > offset) wanted.add(target);
  }
  return instructions;
}

/** A register is named by its bank's letter and its number, as in `x3`. */
export type RegisterSet = ReadonlySet<string>;

function registersUsed({ definition, operands }: CachedInstruction): string[] {
  return operands.flatMap((operand, position) => {
    if (operand.form === "address") {
      const { base, index } = operand;
      return [...(base < REGISTERS ? [`p${base}`] : []), ...(index === undefined ? [] : [`x${index}`])];
    }
    const isUsed = operand.form === "register" && !(position === 0 && definition.result);
    return isUsed ? [LETTERS[definition.operands[position]!] + operand.number] : [];
  });
}

/** The register that an instruction sets. */
export function resultOf({ definition, operands: [first] }: CachedInstruction): string | undefined {
  const isSet = definition.result && first?.form === "register";
  return isSet ? LETTERS[definition.operands[0]!].toLowerCase() + first.number : undefined;
}

/**
 * For each instruction, the registers whose values may yet be needed as it begins. Those in `outside` are taken to be
 * needed wherever the region is left. With `callsClobber`, those that a call does not keep are not needed across it.
 */
export function liveness(
  instructions: readonly CachedInstruction[],
  outside: RegisterSet,
  callsClobber: boolean,
): (offset: number) => RegisterSet {
  const names = [...new Set(instructions.flatMap(registersNamed))];
  const maskOf = (registers: Iterable<string>): number =>
    [...registers].reduce((mask, name) => mask | (1 << names.indexOf(name)), 0);
  const positions = new Map(instructions.map(({ offset }, position) => [offset, position]));
  const positionOf = (offset = -1): number => positions.get(offset) ?? instructions.length;
  const live = [...instructions.map((instruction) => maskOf(registersUsed(instruction))), maskOf(outside)];
  const steps = instructions.map((instruction) => {
    const { definition, operands, next } = instruction;
    const after = continues(definition) ? [positionOf(next)] : [];
    if (jumpOperand(instruction)) after.push(positionOf(jumpTarget(instruction)));
    const { keeps } = definition;
    const kept = callsClobber && keeps !== undefined ? (operands[keeps] as ConstantOperand).value : REGISTERS;
    const result = resultOf(instruction);
    return { after, survivors: maskOf(names.filter((name) => name !== result && Number(name.slice(1)) < kept)) };
  });
  for (let changed = true; changed;) {
    changed = false;
    for (let position = steps.length - 1; position >= 0; position--) {
      const [{ after, survivors }, before] = [steps[position]!, live[position]!];
      for (const next of after) live[position]! |= live[next]! & survivors;
      changed ||= live[position] !== before;
    }
  }
  return (offset) => new Set(names.filter((_, bit) => live[positionOf(offset)]! & (1 << bit)));
}

export function registersNamed(instruction: CachedInstruction): string[] {
  const result = resultOf(instruction);
  return result ? [result, ...registersUsed(instruction)] : registersUsed(instruction);
}

// Turns a region's jumps into JavaScript's loops and labelled blocks, which the engine optimises far better than a switch.
// A jump that fits neither, such as one into the middle of a loop, leaves the region and is dispatched afresh.

/** The offsets of a loop's first and last instructions. */
interface Loop {
  readonly head: number;
  end: number;
}

export class Structure {
  readonly #instructions: readonly CachedInstruction[];
  readonly #offsets: ReadonlySet<number>;
  /** In order of head. Any two are nested or apart. */
  readonly #loops: Loop[];
  /** The targets of forward jumps: each is the end of a block that opens where the innermost loop around it does. */
  readonly #blockEnds = new Set<number>();

  constructor(instructions: readonly CachedInstruction[]) {
    this.#instructions = instructions;
    this.#offsets = new Set(instructions.map(({ offset }) => offset));
    const ends = new Map<number, number>();
    for (const instruction of instructions) {
      const target = jumpTarget(instruction) ?? -1;
      if (target <= instruction.offset && this.#offsets.has(target)) ends.set(target, instruction.offset);
    }
    this.#loops = Array.from(ends, ([head, end]) => ({ head, end })).sort((one, other) => one.head - other.head);
    for (const inner of this.#loops) {
      for (const outer of this.#loopsAround(inner.head)) outer.end = Math.max(outer.end, inner.end);
    }
    instructions.forEach((instruction, position) => {
      const next =
        fallsThrough(instruction) && instructions[position + 1]?.offset !== instruction.next
          ? instruction.next
          : undefined;
      for (const target of [jumpTarget(instruction), next]) {
        if (target !== undefined && this.#canBreak(instruction.offset, target)) this.#blockEnds.add(target);
      }
    });
  }

  #loopsAround(offset: number): Loop[] {
    return this.#loops.filter(({ head, end }) => head < offset && offset <= end);
  }

  #canBreak(from: number, to: number): boolean {
    return to > from && this.#offsets.has(to) && this.#loopsAround(to).every(({ head }) => head <= from);
  }

  /** The statement that goes from one instruction to another, if the structure allows it. */
  transfer(from: number, to: number): string | undefined {
    if (to <= from && this.#offsets.has(to)) return `continue loop${to};`;
    return this.#canBreak(from, to) ? `break block${to};` : undefined;
  }

  isInLoop(offset: number): boolean {
    return this.#loops.some(({ head, end }) => head <= offset && offset <= end);
  }

  /** Whether anything but the instruction before it leads here. */
  isJoin(offset: number): boolean {
    return this.#blockEnds.has(offset) || this.#loops.some(({ head }) => head === offset);
  }

  /** Wraps the statements of each instruction in the loops and blocks. */
  arrange(statements: (instruction: CachedInstruction, position: number) => string): string {
    const blocks = [...this.#blockEnds]
      .sort((one, other) => other - one)
      .map((end) => ({ end, loop: this.#loopsAround(end).at(-1) }));
    const openBlocks = (within: Loop | undefined): string =>
      blocks.map(({ end, loop }) => (loop === within ? `block${end}: {` : "")).join("");
    const lines = this.#instructions.map((instruction, position) => {
      const loop = this.#loops.find(({ head }) => head === instruction.offset);
      const opening = loop ? `loop${loop.head}: for (;;) {${openBlocks(loop)}` : "";
      const closing = "break; }".repeat(this.#loops.filter(({ end }) => end === instruction.offset).length);
      return `${this.#blockEnds.has(instruction.offset) ? "}" : ""}${opening}${statements(instruction, position)}${closing}`;
    });
    return openBlocks(undefined) + lines.join("\n");
  }
}
