// Writes the JavaScript for the parts of one instruction: its operands, its memory references and its ways out.
//
// Nothing but decoded numbers and the names made here reaches the text. Registers are local variables that hold only
// safe integers; whatever is out of the ordinary (a page fault, a wide integer, an overflow) makes the code bail out:
// it stores the registers that still matter and leaves the whole instruction to the interpreter.
//
// In the text, m is the machine, a the activation, x3 and f3 are registers, and s3, w3, b3 a pointer's space, word and bit.
import { Base, REGISTERS } from "../../object/instruction-set.ts";
import type { AddressOperand, Operand } from "../../object/instruction-set.ts";
import { SEGMENT_BITS } from "../bits.ts";
import { WORDS_PER_PAGE } from "../../../store/vocabulary/words.ts";
import { SLOTS, SPACE_SPREAD, WORD_MASK } from "../bus.ts";
import type { Site } from "../code.ts";
import { NULL_PLACE } from "../pointers.ts";
import type { RegisterSet } from "./region.ts";

/** The expressions for an address. `near` is its offset in the frame, if it is on the frame's first page for certain. */
export interface PlaceText {
  readonly space: string;
  readonly word: string;
  readonly bit: string;
  readonly near?: number;
}

/** An integer expression, and a bound on its magnitude. */
export interface IntegerText {
  readonly text: string;
  readonly bound: number;
}

export const SAFE = Number.MAX_SAFE_INTEGER;
/** A whole number of segments, added to keep a bit position positive and yet within 31 bits. */
const POSITION_BIAS = 64 * SEGMENT_BITS;

const BASES = new Map<number, PlaceText>([
  [Base.frame, { space: "stack", word: "frame", bit: "0" }],
  [Base.arguments, { space: "a.argumentsSpace", word: "a.argumentsWord", bit: "0" }],
  [Base.outer, { space: "a.outerSpace", word: "a.outerWord", bit: "0" }],
  [Base.text, { space: "a.procedure.space", word: "0", bit: "0" }],
  [Base.linkage, { space: "a.procedure.linkageSpace", word: "a.procedure.linkageWord", bit: "0" }],
  [Base.null, { space: `${NULL_PLACE.space}`, word: `${NULL_PLACE.word}`, bit: "0" }],
]);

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
  #lines: string[] = [];
  #temporaries = 0;
  #bails = false;
  site!: Site;

  constructor(nearWords: number, changed: RegisterSet, liveAt: (offset: number) => RegisterSet) {
    this.#nearWords = nearWords;
    this.#changed = changed;
    this.#liveAt = liveAt;
  }

  /** The statement for one instruction, whose lines `write` emits. */
  instruction(site: Site, isJoin: boolean, write: () => void): string {
    if (isJoin) this.#bounds.clear();
    [this.site, this.#lines, this.#temporaries, this.#bails] = [site, [], 0, false];
    write();
    const body = this.#lines.join(" ");
    return this.#bails ? `done: { bail: { ${body} break done; } ${this.exit(site.offset, true)} }` : `{ ${body} }`;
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

  /** Makes the machine's state that of the interpreter just before the instruction at `offset`. */
  save(offset: number): string {
    const homes = [...this.#liveAt(offset)].filter((register) => this.#changed.has(register)).flatMap(homesOf);
    return `${homes.map(([local, home]) => `registers.${home} = ${local};`).join(" ")} a.pc = ${offset};`;
  }

  exit(offset: number, interpret: boolean): string {
    return `${this.save(offset)} return ${interpret};`;
  }

  #operand(position: number): Operand {
    return this.site.operands[position]!;
  }

  /** The value of an operand, if it is a constant that a double holds. */
  constant(position: number): number | undefined {
    const operand = this.#operand(position);
    return operand.form === "constant" && typeof operand.value === "number" ? operand.value : undefined;
  }

  #register(position: number): number {
    const operand = this.#operand(position);
    if (operand.form !== "register")
      throw new Error(`Operand ${position} of ${this.site.operation} is not a register.`);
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
      const near = base === Base.frame ? word : undefined;
      const sum = word === 0 ? start.word : `((${start.word} + ${word}) & ${WORD_MASK})`;
      return { space: start.space, word: sum, bit: bit === 0 ? start.bit : `${bit}`, near };
    }
    if (bit === 0 && stride % 36 === 0) {
      const sum = `(${start.word} + ${word} + Math.imul(x${index}, ${stride / 36})) & ${WORD_MASK}`;
      return { ...start, word: this.temporary(sum) };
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
    if (place.near !== undefined && place.near + count <= this.#nearWords) {
      this.nearWordsUsed = Math.max(this.nearWordsUsed, place.near + count);
      return { index: `near + ${place.near}`, floor: "nearFloor" };
    }
    const [space, word] = [this.temporary(place.space), this.temporary(place.word)];
    const offset = `(${word} & ${WORDS_PER_PAGE - 1})`;
    if (count > 1) this.bailIf(`${offset} > ${WORDS_PER_PAGE - count}`);
    const slot = this.temporary(
      `(((${word} >> 10) + ${space} * ${SPACE_SPREAD}) & ${SLOTS - 1})${mode === "write" ? ` + ${SLOTS}` : ""}`,
    );
    this.bailIf(`tags[${slot}] !== (${space} << 8 | ${word} >> 10) && !m.refill(${space}, ${word}, ${slot})`);
    return { index: this.temporary(`pages[${slot}] + ${offset}`), floor: `floors[${slot}]` };
  }
}
