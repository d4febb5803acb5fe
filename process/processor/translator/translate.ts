// Translates a region of instructions into one JavaScript function. See emitter.ts for what the text may contain.
import { type AddressOperand, jumpOperand } from "../../../machine/instructions/instruction-set.ts";
import { INVERSES, POWERS } from "../../../machine/numbers/fields.ts";
import { decodeFloat, encodeFloat, FloatFields } from "../../../machine/numbers/floats.ts";
import { WORDS_PER_PAGE } from "../../../store/vocabulary/words.ts";
import type { CachedInstruction, Region } from "../code.ts";
import type { Surroundings, Translated } from "../processor.ts";
import { enter, findCallee, leave } from "./call-templates.ts";
import { BASE_DECLARATIONS, Emitter, homesOf, lookUpText } from "./emitter.ts";
import {
  fallsThrough,
  fixedOffset,
  jumpTarget,
  liveness,
  needsDriver,
  type RegisterSet,
  registersNamed,
  resultOf,
  selectRegion,
  Structure,
} from "./region.ts";
import { MAX_SOUGHT, SHORT_STRINGS } from "./short-strings.ts";
import { TEMPLATES } from "./templates.ts";

/** Regions call each other on the engine's own stack up to this depth, and through the dispatcher beyond it. */
const MAX_NESTING = 100;
const COMPARISONS = new Map([
  ["jumpEqual", "==="],
  ["jumpNotEqual", "!=="],
  ["jumpLess", "<"],
  ["jumpLessOrEqual", "<="],
]);
const HELPERS = { powers: POWERS, inverses: INVERSES, encoded: new FloatFields(), decodeFloat, encodeFloat };

export function translate(first: CachedInstruction, surroundings: Surroundings): Translated {
  const instructions = selectRegion(first, surroundings.fetch);
  const translation = new Translation(instructions, surroundings);
  const body = translation.body();
  const { bus } = surroundings;
  const given = { ...HELPERS, bus, core: bus.core, tags: bus.tags, pages: bus.pages, floors: bus.floors };
  const names = [...Object.keys(given), ...translation.constants.map((_, number) => `constant${number}`)];
  const source = `"use strict"; const [${names.join()}] = given; return (function region(m, a, depth) { ${body} });`;
  // oxlint-disable-next-line typescript/no-implied-eval -- the text is made from validated numbers alone
  const make = new Function("given", source) as (values: unknown[]) => Region;
  return { region: make([...Object.values(given), ...translation.constants]), instructions };
}

const load = (registers: Iterable<string>): string =>
  [...registers]
    .flatMap(homesOf)
    .map(([local, home]) => `${local} = registers.${home};`)
    .join(" ");

class Translation {
  /** The instructions and functions that the text names. */
  readonly constants: object[] = [];
  readonly #instructions: readonly CachedInstruction[];
  readonly #fetch: Surroundings["fetch"];
  readonly #structure: Structure;
  readonly #changed: RegisterSet;
  readonly #live: (offset: number) => RegisterSet;
  readonly #out: Emitter;

  constructor(instructions: readonly CachedInstruction[], { nearWords, fetch }: Surroundings) {
    this.#instructions = instructions;
    this.#fetch = fetch;
    this.#structure = new Structure(instructions);
    this.#changed = new Set(instructions.flatMap((instruction) => resultOf(instruction) ?? []));
    this.#live = liveness(instructions, this.#changed, true);
    this.#out = new Emitter(nearWords, this.#changed, this.#live);
  }

  body(): string {
    const out = this.#out;
    const statements = this.#structure.arrange((instruction, position) => {
      const own = out.statement(instruction, this.#structure, () => this.#instruction(instruction, position));
      const isFollowed = !fallsThrough(instruction) || this.#instructions[position + 1]?.offset === instruction.next;
      return isFollowed ? own : own + this.#goTo(instruction, instruction.next);
    });

    // A wide integer that is only carried through can stay as it is. One that is used needs the interpreter.
    const { offset } = this.#instructions[0]!;
    const used = liveness(this.#instructions, new Set(), false)(offset);
    const unfit = [...used].filter((register) => register.startsWith("x")).map((x) => `${x} !== ${x}`);
    const mentioned = new Set(this.#instructions.flatMap(registersNamed));
    return `
      if ((m.fuel -= ${this.#instructions.length}) < m.reserve && !m.refuel()) return true;
      ${BASE_DECLARATIONS}
      ${[...mentioned]
        .flatMap(homesOf)
        .map(([local]) => `let ${local} = 0;`)
        .join(" ")}
      ${load(new Set([...this.#live(offset), ...used]))}
      ${unfit.length > 0 ? `if (${unfit.join(" || ")}) return true;` : ""}
      ${out.nearWordsUsed > 0 ? findFrame(out.nearWordsUsed) : ""}
      ${[...out.prologue.values()].join(" ")}
      ${out.withExit(statements)}`;
  }

  #constant(value: object): string {
    return `constant${this.constants.push(value) - 1}`;
  }

  #goTo(from: CachedInstruction, offset: number): string {
    return this.#structure.transfer(from.offset, offset) ?? this.#out.exit(offset, false);
  }

  #instruction(instruction: CachedInstruction, position: number): void {
    const out = this.#out;
    const hasWideConstant = instruction.operands.some(
      (operand) => operand.form === "constant" && typeof operand.value === "bigint",
    );
    if (needsDriver(instruction)) out.line(out.exit(instruction.offset, true));
    else if (instruction.operation === "return") leave(out);
    else if (instruction.operation === "call") this.#call(instruction);
    else if (hasWideConstant) this.#interpret(instruction);
    else if (jumpOperand(instruction)) this.#jump(instruction, position);
    else if ((TEMPLATES[instruction.operation] ?? (() => false))(out) !== false) return;
    else if (instruction.operation in SHORT_STRINGS) this.#shortString(instruction);
    else this.#interpret(instruction);
  }

  #jump(instruction: CachedInstruction, position: number): void {
    const out = this.#out;
    const target = jumpTarget(instruction);
    if (target === undefined) return this.#interpret(instruction);
    const comparison = COMPARISONS.get(instruction.operation);
    if (comparison) out.line(`if (${out.integer(0).text} ${comparison} ${out.integer(1).text})`);
    out.line("{");
    if (target <= instruction.offset) {
      out.bailIf(`(m.fuel -= ${position + 1 - this.#instructions.findIndex(({ offset }) => offset >= target)}) < 0`);
    }
    out.line(`${this.#goTo(instruction, target)} }`);
  }

  /** After the machine has had control: leaves, with everything already saved, unless it is just where it should be. */
  #leaveUnlessNext(instruction: CachedInstruction, interpret: string): void {
    this.#out.line(
      `if (m.activation !== a || a.pc !== ${instruction.next} || bus.epoch !== epoch) return ${interpret};`,
    );
  }

  #interpret(instruction: CachedInstruction): void {
    const out = this.#out;
    out.line(
      `${out.save(instruction.offset)} a.pc = ${instruction.offset}; m.perform(${this.#constant(instruction)});`,
    );
    if (!fallsThrough(instruction)) return out.line("return false;");
    this.#leaveUnlessNext(instruction, "false");
    const result = resultOf(instruction);
    if (result) out.line(load([result]));
    if (result?.startsWith("x")) out.line(`if (${result} !== ${result}) return false;`);
    out.forgetBounds();
  }

  #shortString(instruction: CachedInstruction): void {
    const out = this.#out;
    const run = SHORT_STRINGS[instruction.operation as keyof typeof SHORT_STRINGS];
    const { reads, writes } = instruction.definition;
    const found = [...writes, ...reads].map((string) => {
      const { space, word, bit } = out.place(string.address);
      const { text } = out.integer(string.size[0]!);
      return {
        start: out.temporary(`bus.characterIndex(${space}, ${word}, ${bit}, ${text}, ${writes.includes(string)})`),
        length: text,
      };
    });
    const conditions = found.map(({ start }) => `${start} >= 0`);
    if (instruction.operation === "indexCharacters") conditions.push(`${found[1]!.length} <= ${MAX_SOUGHT}`);
    const call = `${this.#constant(run)}(core, ${found.map(({ start, length }) => `${start}, ${length} | 0`).join()})`;
    const result = resultOf(instruction);
    out.line(
      `if (${conditions.join(" && ")}) { m.fuel -= ${found.map(({ length }) => `(${length} | 0)`).join(" + ")};`,
    );
    out.line(`${result ? `${result} = ` : ""}${call}; } else {`);
    this.#interpret(instruction);
    out.line("}");
  }

  #call(instruction: CachedInstruction): void {
    const out = this.#out;
    const offset = fixedOffset(instruction.operands[instruction.definition.target!] as AddressOperand);
    const target = offset === undefined ? undefined : this.#fetch(offset);
    const known = target?.frameWords ? target : undefined;
    const { procedure, entry } = known ? { procedure: "a.procedure", entry: this.#constant(known) } : findCallee(out);
    const callee = enter(out, procedure, entry, known);
    const region = out.temporary(`${entry}.region`);
    out.line(`${out.save(instruction.next)} a.pc = ${instruction.offset};`);
    out.line(`if (${region} === undefined || depth > ${MAX_NESTING}) return false;`);
    this.#leaveUnlessNext(instruction, out.temporary(`${region}(m, ${callee}, depth + 1)`));
  }
}

/** The frame's page is looked up once, for writing: nothing can take it away until the region returns. */
function findFrame(words: number): string {
  const { slot, misses } = lookUpText("stack", "frame", "write", "slot");
  return `
    const slot = ${slot};
    if ((frame & ${WORDS_PER_PAGE - 1}) > ${WORDS_PER_PAGE - words} || ${misses} && !bus.refill(stack, frame, slot)) return true;
    const near = pages[slot] + (frame & ${WORDS_PER_PAGE - 1}) | 0, nearFloor = floors[slot];`;
}
