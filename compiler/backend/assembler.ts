// Builds an object segment: a code generator emits instructions on temporaries and labels, asks for constants, static
// storage and links as it goes, and `finish` turns it all into words. docs/studying/instruction-set.md has an example.
import { encode, MAX_STRIDE } from "../../machine/instructions/encoding.ts";
import {
  type AddressOperand,
  Base,
  definitionOf,
  HALF,
  type Integer,
  jumpOperand,
  type Operand,
  type Operation,
  REGISTERS,
} from "../../machine/instructions/instruction-set.ts";
import {
  checkObjectSize,
  type Definition,
  type LineMark,
  type Link,
  LINKAGE_HEADER_WORDS,
  linkName,
  writeObject,
} from "../../machine/objects/format.ts";
import { fail } from "../../store/vocabulary/status.ts";
import { signed, type WordArray, wordArrayOf, wordsFromText } from "../../store/vocabulary/words.ts";
import {
  type Address,
  type Computation,
  type Displaced,
  displaced,
  FrameLayout,
  type IntegerRegister,
  Label,
  LINKAGE,
  NULL,
  type OperandsOf,
  plusBits,
  plusWords,
  Register,
  type SourcesOf,
  type Statement,
} from "./operands.ts";

const SEGMENT_BITS = 36 * HALF;
/** This is small, because a statement that begins a long loop takes time in proportion to the loop. */
const STATEMENTS_PER_PAUSE = 32;
/** Spelling a longer constant in decimal, to look for its equal, would take too long. */
const SHORT_CONSTANT_WORDS = 64;

export class Assembler {
  private readonly statements: Statement[] = [];
  private readonly allocator = new RegisterAllocator();
  private readonly constants: number[] = [];
  private readonly constantLabels = new Map<string, Label>();
  private readonly statics: number[] = [];
  private readonly links: Link[] = [];
  private readonly linkLabels = new Map<string, Label>();
  private readonly definitions = new Map<string, Address>();
  private readonly files: string[];
  /** Until `finish`, the offsets of entries and lines count statements, not words. */
  private readonly entries: { offset: number; name: string }[] = [];
  private readonly lines: LineMark[] = [];
  /** The word offset of each statement, and of the end. */
  private offsets: number[] = [];
  private readonly translator: string;

  /** `source` is the name or pathname of the source segment. */
  constructor(source: string, translator: string) {
    this.files = [source];
    this.translator = translator;
  }

  emit<O extends Operation>(operation: O, ...operands: OperandsOf<O>): void {
    this.add({ operation, operands: operands as Statement["operands"] });
  }

  /** Emits an operation that has a result into a new temporary, and gives the temporary. */
  compute<O extends Computation>(operation: O, ...sources: SourcesOf<O>): OperandsOf<O>[0] {
    const result = new Register(definitionOf(operation).result!);
    this.add({ operation, operands: [result, ...sources] as Statement["operands"] });
    return result as OperandsOf<O>[0];
  }

  private add(statement: Statement): void {
    checkObjectSize(this.statements.length);
    this.allocator.note(statement, this.statements.length);
    this.statements.push(statement);
  }

  /** Makes `label` name the next instruction. */
  place(label: Label = new Label()): Label {
    if (label.position >= 0) throw new Error("A label was placed twice.");
    label.position = this.statements.length;
    return label;
  }

  /** Begins an entry point, whose `name` is what a trace of the stack shows. `define` makes it external. */
  entry(name: string, frame: FrameLayout, label: Label = new Label()): Label {
    this.entries.push({ offset: this.statements.length, name });
    this.place(label);
    this.emit("entry", frame);
    return label;
  }

  /** Temporaries keep their values across a call. */
  call(target: Address, argumentList: Address, environment: Address = NULL): void {
    this.emit("call", target, argumentList, environment, 0);
  }

  /** The place `index` times `stride` bits after `address`. It emits code only if `address` has an index already. */
  indexed(address: Address, index: IntegerRegister | Integer, stride: number): Displaced {
    if (!(index instanceof Register)) {
      return plusBits(address, Number((BigInt(index) * BigInt(stride)) % BigInt(SEGMENT_BITS)));
    }
    const start = displaced(address);
    return { ...(start.index ? displaced(this.compute("address", start)) : start), index, stride };
  }

  /** The instructions from here on come from this line of the source segment, or of the include file `file`. */
  line(line: number, file: string = this.files[0]!): void {
    if (!this.files.includes(file)) this.files.push(file);
    const mark = { offset: this.statements.length, file: this.files.indexOf(file), line };
    if (this.lines.at(-1)?.offset === mark.offset) this.lines.pop();
    const previous = this.lines.at(-1);
    if (previous?.line !== line || previous.file !== mark.file) this.lines.push(mark);
  }

  /** Words in the text, signed or unsigned, at an even offset if there are several. Equal constants are shared. */
  constant(words: ArrayLike<number>): Label {
    const values: number[] = [];
    for (let word = 0; word < words.length; word++) values.push(signed(words[word]!));
    const isShort = values.length <= SHORT_CONSTANT_WORDS;
    const key = isShort ? values.join() : Buffer.from(wordArrayOf(values).buffer).toString("latin1");
    let label = this.constantLabels.get(key);
    if (!label) {
      label = new Label("constants", append(this.constants, values.length, values));
      this.constantLabels.set(key, label);
    }
    return label;
  }

  characters(text: string): Label {
    return this.constant(wordsFromText(text));
  }

  /** Internal static storage, one copy for each process and ring: `initial`, then zeros up to `words`. */
  static(words: number, initial: ArrayLike<number> = []): Displaced {
    return plusWords(LINKAGE, LINKAGE_HEADER_WORDS + append(this.statics, words, initial));
  }

  /** The link to `name$name`, to `segment$name`, or to the base of `segment$`, as an operand for `loadLink`. */
  link(name: string): Label {
    const dollar = name.indexOf("$");
    const segment = dollar < 0 ? name : name.slice(0, dollar);
    const symbol = name.slice(dollar + 1);
    return this.addLink(symbol === "" ? { kind: "base", segment } : { kind: "symbol", segment, name: symbol });
  }

  /** The link to an external variable whose name has no `$`. The first program to use it gives its size and value. */
  externalVariable(name: string, words: number, initial: ArrayLike<number> = []): Label {
    return this.addLink({ kind: "variable", name, words, initial: Array.from(initial, signed) });
  }

  private addLink(link: Link): Label {
    let label = this.linkLabels.get(linkName(link));
    if (!label) {
      label = new Label("links", 2 * (this.links.push(link) - 1));
      this.linkLabels.set(linkName(link), label);
    }
    return label;
  }

  /** Lets other segments link to an entry point, a constant or static storage by `name`. */
  define(name: string, place: Address): void {
    this.definitions.set(name, place);
  }

  /** Gives the object segment's words, calling `pause` about every millisecond. Its bit count is 36 for each. */
  async finish(pause: () => Promise<void> | void = () => {}): Promise<WordArray> {
    const each = async (action: (statement: Statement, position: number) => void): Promise<void> => {
      for (const [position, statement] of this.statements.entries()) {
        action(statement, position);
        if (position % STATEMENTS_PER_PAUSE !== 0) continue;
        const paused = pause();
        if (paused) await paused;
      }
    };
    if (this.statics.length % 2 === 1) this.statics.push(0);

    const offsets = [0];
    await each((statement, position) => {
      const where = (): string => `on line ${this.lines.findLast(({ offset }) => offset <= position)?.line}`;
      this.allocator.assign(statement, position, where);
      offsets.push(offsets[position]! + this.encode(statement).length);
    });
    const codeWords = offsets.at(-1)!;
    checkObjectSize(codeWords + this.constants.length);
    this.offsets = offsets;

    const code: number[] = [];
    await each((statement) => code.push(...this.encode(statement)));
    if (codeWords % 2 === 1) code.push(0);
    const located = <T extends { offset: number }>(mark: T): T => ({ ...mark, offset: offsets[mark.offset]! });
    return writeObject({
      text: code.concat(this.constants),
      definitions: Array.from(this.definitions, ([name, place]) => this.definition(name, place)),
      statics: this.statics,
      links: this.links,
      symbols: {
        translator: this.translator,
        files: this.files,
        codeWords,
        entries: this.entries.map(located),
        lines: this.lines.map(located),
      },
    });
  }

  private definition(name: string, place: Address): Definition {
    const { base, word } = this.address(displaced(place));
    const isEntry = place instanceof Label && place.section === "code";
    return { name, kind: isEntry ? "entry" : base === Base.text ? "text" : "static", offset: word };
  }

  private encode({ operation, operands }: Statement): number[] {
    const kinds = definitionOf(operation).operands;
    const resolved = operands.map((operand, position): Operand => {
      if (kinds[position] === "address") return this.address(displaced(operand as Address));
      if (operand instanceof Register) return { form: "register", number: operand.number };
      if (!(operand instanceof FrameLayout)) return { form: "constant", value: operand as Integer };
      checkObjectSize(operand.words);
      return { form: "constant", value: operand.words };
    });
    return encode(operation, resolved);
  }

  private address({ base, bits, index, stride = 0 }: Displaced): AddressOperand {
    const [number, words] =
      base instanceof Label ? this.locate(base) : [typeof base === "number" ? base : base.number, 0];
    const total = withinSegment(bits + 36 * words);
    return {
      form: "address",
      base: number,
      word: Math.floor(total / 36),
      bit: total % 36,
      index: index?.number,
      stride: stride >= 0 && stride <= MAX_STRIDE ? stride : withinSegment(stride),
    };
  }

  /** A label's base and word offset. Offsets in the text are 0 until the lengths of all instructions are known. */
  private locate({ section, position }: Label): [number, number] {
    if (position < 0) throw new Error("A label was used but never placed.");
    if (section === "links") return [Base.linkage, LINKAGE_HEADER_WORDS + this.statics.length + position];
    if (section === "code") return [Base.text, this.offsets[position] ?? 0];
    const codeWords = this.offsets.at(-1) ?? 0;
    return [Base.text, codeWords + (codeWords % 2) + position];
  }
}

/** Addresses wrap around a segment, so a negative distance is the same as a large one. */
function withinSegment(bits: number): number {
  return ((bits % SEGMENT_BITS) + SEGMENT_BITS) % SEGMENT_BITS;
}

/** Adds `words` words to a section, at an even offset if there are several, and gives the offset. */
function append(section: number[], words: number, initial: ArrayLike<number>): number {
  checkObjectSize(section.length + words);
  if (words > 1 && section.length % 2 === 1) section.push(0);
  const offset = section.length;
  for (let word = 0; word < words; word++) section.push(signed(initial[word] ?? 0));
  return offset;
}

// The allocator gives each temporary a register by one scan of the code, and tells each call how many to keep.
// A temporary lives from its first mention to its last, and to the end of any loop that it is carried into.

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

class RegisterAllocator {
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
        fail("item_too_big", `The statement ${where()} needs more than ${REGISTERS} values at once.`);
      }
      let { last } = register;
      for (let head = position + 1; head <= last; head++) last = Math.max(last, this.loopEnds.get(head) ?? 0);
      this.busyUntil[register.number] = last;
    }
    const { keeps } = definitionOf(statement.operation);
    if (keeps !== undefined) statement.operands[keeps] = this.busyUntil.findLastIndex((until) => until > position) + 1;
  }
}
