// Writes the JavaScript for the parts of one instruction: its operands, its memory references and its ways out.
//
// Nothing but decoded numbers and the names made here reaches the text. Registers are local variables that hold only
// safe integers; whatever is out of the ordinary (a miss on the bus, a wide integer, an overflow) makes the code bail
// out: it stores the registers that still matter and leaves the whole instruction to the interpreter. It never calls for
// help and then carries on, because the engine would have to forget what it knows at every such place.
//
// In the text, m is the machine, a the activation, x3 and f3 are registers, and s3, w3, b3 a pointer's space, word and bit.
import { ITS_TAG } from "../../../machine/calling/pointer.ts";
import { type AddressOperand, Base, type Operand, REGISTERS } from "../../../machine/instructions/instruction-set.ts";
import { WORDS_PER_PAGE } from "../../../store/vocabulary/words.ts";
import { SEGMENT_BITS, SLOTS, SPACE_SPREAD, WORD_MASK } from "../bus.ts";
import type { CachedInstruction } from "../code.ts";
import { NULL_PLACE } from "../pointers.ts";
import type { RegisterSet, Structure } from "./region.ts";

/** The expressions for an address. */
export interface PlaceText {
  readonly space: string;
  readonly word: string;
  readonly bit: string;
  /** For an address in words from a base that does not change: the base, and the distance from it. */
  readonly from?: { readonly base: number; readonly words: number | string };
}

/** An integer expression, and a bound on its magnitude. */
export interface IntegerText {
  readonly text: string;
  readonly bound: number;
}

export const SAFE = Number.MAX_SAFE_INTEGER;
/** A whole number of segments, added to keep a bit position positive and yet within 31 bits. */
const POSITION_BIAS = 64 * SEGMENT_BITS;

/** What a region reads once, as it begins. */
export const BASE_DECLARATIONS = `
  const { registers, stackSpace: stack } = m, { epoch } = bus;
  const { window, frameWord: frame, argumentsSpace, argumentsWord, outerSpace, outerWord } = a;
  const { space: text, linkageSpace, linkageWord } = a.procedure;`;

const BASES = new Map<number, PlaceText>([
  [Base.frame, { space: "stack", word: "frame", bit: "0" }],
  [Base.arguments, { space: "argumentsSpace", word: "argumentsWord", bit: "0" }],
  [Base.outer, { space: "outerSpace", word: "outerWord", bit: "0" }],
  [Base.text, { space: "text", word: "0", bit: "0" }],
  [Base.linkage, { space: "linkageSpace", word: "linkageWord", bit: "0" }],
  [Base.null, { space: `${NULL_PLACE.space}`, word: `${NULL_PLACE.word}`, bit: "0" }],
]);

/** The two words of a pointer. Multiplying by a fraction keeps the engine from trying 32-bit arithmetic first. */
export const firstWordText = (space: string): string => `(${space} + ${ITS_TAG / 2 ** 15}) * ${2 ** 15}`;
export const secondWordText = (word: string, bit = "0"): string => `((${word} << 14 >> 5 | ${bit}) * 0.5) * ${2 ** 10}`;

/** The bus's slot for a page, and the test that it holds another, given the slot's name. */
export function lookUpText(
  space: string,
  word: string,
  mode: "read" | "write",
  name: string,
): { slot: string; misses: string } {
  return {
    slot: `((${word} >> 10) + Math.imul(${space}, ${SPACE_SPREAD}) & ${SLOTS - 1})${mode === "write" ? ` + ${SLOTS}` : ""}`,
    misses: `tags[${name}] !== (${space} << 8 | ${word} >> 10)`,
  };
}

/** A register's local variables, each with the element of the machine's registers that it stands for. */
export function homesOf(register: string): [local: string, home: string][] {
  const number = Number(register.slice(1));
  if (!register.startsWith("p"))
    return [[register, `numbers[2 * window + ${2 * number + Number(register.startsWith("f"))}]`]];
  return ["s", "w", "b"].map((part, position) => [
    `${part}${number}`,
    `pointers[3 * window + ${3 * number + position}]`,
  ]);
}

export class Emitter {
  /** How many words at the start of the frame the code reaches directly, and how many it may. */
  nearWordsUsed = 0;
  readonly #nearWords: number;
  readonly #changed: RegisterSet;
  readonly #liveAt: (offset: number) => RegisterSet;
  /** What is known of integer registers since the last place where paths join. */
  readonly #bounds = new Map<string, number>();
  /** Declarations for the start of the region, by the name that each declares. */
  readonly prologue = new Map<string, string>();
  readonly #savedAtExit = new Map<string, string>();
  #lines: string[] = [];
  #temporaries = 0;
  #bails = false;
  instruction!: CachedInstruction;
  isInLoop = false;

  constructor(nearWords: number, changed: RegisterSet, liveAt: (offset: number) => RegisterSet) {
    this.#nearWords = nearWords;
    this.#changed = changed;
    this.#liveAt = liveAt;
  }

  /** The statement for one instruction, whose lines `write` emits. */
  statement(instruction: CachedInstruction, structure: Structure, write: () => void): string {
    if (structure.isJoin(instruction.offset)) this.#bounds.clear();
    this.isInLoop = structure.isInLoop(instruction.offset);
    [this.instruction, this.#lines, this.#temporaries, this.#bails] = [instruction, [], 0, false];
    write();
    const body = this.#lines.join(" ");
    return this.#bails
      ? `done: { bail: { ${body} break done; } ${this.exit(instruction.offset, true)} }`
      : `{ ${body} }`;
  }

  line(text: string): void {
    this.#lines.push(text);
  }

  temporary(expression: string): string {
    const name = `t${this.#temporaries++}`;
    this.line(`let ${name} = ${expression};`);
    return name;
  }

  /** This must come before the instruction changes any register. */
  bailIf(condition: string): void {
    this.#bails = true;
    this.line(`if (${condition}) break bail;`);
  }

  #homesAt(offset: number): [local: string, home: string][] {
    return [...this.#liveAt(offset)].filter((register) => this.#changed.has(register)).flatMap(homesOf);
  }

  /** Stores the registers that the instruction at `offset` needs. */
  save(offset: number): string {
    return this.#homesAt(offset)
      .map(([local, home]) => `registers.${home} = ${local};`)
      .join(" ");
  }

  /** Leaves the region for the instruction at `offset`. */
  exit(offset: number, interpret: boolean): string {
    const homes = this.#homesAt(offset);
    for (const [local, home] of homes) this.#savedAtExit.set(local, home);
    return `${homes.map(([local]) => `last_${local} = ${local};`).join(" ")} exit = ${2 * offset + Number(interpret)}; break region;`;
  }

  /** All exits share the code that saves registers, so that taking one for the first time is nothing new to the engine. */
  withExit(statements: string): string {
    const saved = [...this.#savedAtExit];
    return `
      let exit = 0; ${saved.map(([local]) => `let last_${local} = 0;`).join(" ")}
      region: { ${statements} }
      ${saved.map(([local, home]) => `registers.${home} = last_${local};`).join(" ")}
      a.pc = exit >> 1; return (exit & 1) === 1;`;
  }

  #operand(position: number): Operand {
    return this.instruction.operands[position]!;
  }

  /** The value of an operand, if it is a constant that a double holds. */
  constant(position: number): number | undefined {
    const operand = this.#operand(position);
    return operand.form === "constant" && typeof operand.value === "number" ? operand.value : undefined;
  }

  #register(position: number): number {
    const operand = this.#operand(position);
    if (operand.form !== "register")
      throw new Error(`Operand ${position} of ${this.instruction.operation} is not a register.`);
    return operand.number;
  }

  integer(position: number): IntegerText {
    const value = this.constant(position);
    if (value !== undefined) return { text: `(${value})`, bound: Math.abs(value) };
    const text = `x${this.#register(position)}`;
    return { text, bound: this.#bounds.get(text) ?? SAFE };
  }

  float(position: number): string {
    return `f${this.#register(position)}`;
  }

  setInteger(expression: string, bound: number): void {
    const value = bound > SAFE ? this.temporary(expression) : expression;
    if (bound > SAFE) this.bailIf(`!(Math.abs(${value}) <= ${SAFE})`);
    this.line(`x${this.#register(0)} = ${value};`);
    this.#bounds.set(`x${this.#register(0)}`, Math.min(bound, SAFE));
  }

  forgetBounds(): void {
    this.#bounds.clear();
  }

  setPointer({ space, word, bit }: PlaceText): void {
    const number = this.#register(0);
    const [s, w, b] = [space, word, bit].map((part) => this.temporary(part));
    this.line(`s${number} = ${s}; w${number} = ${w}; b${number} = ${b};`);
  }

  place(position: number): PlaceText {
    const { base, word, bit, index, stride } = this.#operand(position) as AddressOperand;
    const start = base < REGISTERS ? { space: `s${base}`, word: `w${base}`, bit: `b${base}` } : BASES.get(base)!;
    if (index === undefined && (bit === 0 || start.bit === "0")) {
      const from = base < REGISTERS ? undefined : { base, words: word };
      const sum = word === 0 ? start.word : `((${start.word} + ${word}) & ${WORD_MASK})`;
      return { space: start.space, word: sum, bit: bit === 0 ? start.bit : `${bit}`, from };
    }
    if (bit === 0 && stride % 36 === 0) {
      const words = this.temporary(`${word} + Math.imul(x${index}, ${stride / 36}) & ${WORD_MASK}`);
      return {
        ...start,
        word: `(${start.word} + ${words} & ${WORD_MASK})`,
        from: base < REGISTERS ? undefined : { base, words },
      };
    }
    if (index !== undefined) this.bailIf(`Math.abs(x${index}) > ${Math.floor(POSITION_BIAS / Math.max(stride, 1))}`);
    const steps = index === undefined ? "0" : `Math.imul(x${index}, ${stride})`;
    const bits = this.temporary(`(${start.bit} + ${steps} + ${bit + POSITION_BIAS}) | 0`);
    const words = this.temporary(`(${bits} / 36) | 0`);
    return {
      space: start.space,
      word: this.temporary(`(${start.word} + ${word} + ${words}) & ${WORD_MASK}`),
      bit: this.temporary(`${bits} - 36 * ${words}`),
    };
  }

  /** The index in core of the first of `count` words, and the least ring of a pointer read from there. */
  reach(place: PlaceText, mode: "read" | "write", count = 1): { index: string; floor: string } {
    const { base, words } = place.from ?? {};
    if (base === Base.frame && typeof words === "number" && words + count <= this.#nearWords) {
      this.nearWordsUsed = Math.max(this.nearWordsUsed, words + count);
      return { index: `(near + ${words})`, floor: "nearFloor" };
    }
    const [index, floor] = [this.temporary("0"), this.temporary("0")];
    const page =
      base !== undefined &&
      (base === Base.arguments || base === Base.outer || base === Base.linkage) &&
      this.#pageOf(base, mode);
    if (page)
      this.line(
        `if (${words} + ${count} <= ${page}Room) { ${index} = ${page}Index + ${words} | 0; ${floor} = ${page}Floor; } else`,
      );
    this.line("{");
    const [space, word] = [this.temporary(place.space), this.temporary(place.word)];
    const offset = `(${word} & ${WORDS_PER_PAGE - 1})`;
    if (count > 1) this.bailIf(`${offset} > ${WORDS_PER_PAGE - count}`);
    const slot = `t${this.#temporaries}`;
    const lookUp = lookUpText(space, word, mode, slot);
    this.temporary(lookUp.slot);
    this.bailIf(lookUp.misses);
    this.line(
      `${index} = pages[${slot}] | ${offset}; ${count > 1 && mode === "read" ? `${floor} = floors[${slot}];` : ""} }`,
    );
    return { index, floor };
  }

  /** Looks up a base's page as the region begins. If that is not at hand, there is no room on it. */
  #pageOf(base: number, mode: "read" | "write"): string {
    const name = `${mode}${base}`;
    const { space, word } = BASES.get(base)!;
    const { slot, misses } = lookUpText(space, word, mode, `${name}Slot`);
    const offset = `(${word} & ${WORDS_PER_PAGE - 1})`;
    this.prologue.set(
      name,
      `const ${name}Slot = ${slot}, ${name}Room = ${misses} ? 0 : ${WORDS_PER_PAGE} - ${offset},
        ${name}Index = pages[${name}Slot] | ${offset}, ${name}Floor = floors[${name}Slot];`,
    );
    return name;
  }
}
