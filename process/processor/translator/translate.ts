// Translates a region of instructions into one JavaScript function. See emitter.ts for what the text may contain.
import type { AddressOperand } from "../../object/instruction-set.ts";
import { INVERSES, lowBits, POWERS, wrapWord } from "../bits.ts";
import { WORDS_PER_PAGE } from "../../../store/vocabulary/words.ts";
import { SLOTS, SPACE_SPREAD } from "../bus.ts";
import type { Bus } from "../bus.ts";
import type { Region, Site } from "../code.ts";
import { decodeFloat, encodeFloat } from "../floats.ts";
import { Emitter, homesOf } from "./emitter.ts";
import {
  fallsThrough,
  fixedOffset,
  isJump,
  isRequest,
  jumpTarget,
  liveness,
  registerSet,
  registersUsed,
} from "./region.ts";
import type { RegisterSet } from "./region.ts";
import { Structure } from "./structure.ts";
import { TEMPLATES } from "./templates.ts";

/** Regions call each other on the engine's own stack up to this depth, and through the dispatcher beyond it. */
const MAX_NESTING = 100;
const COMPARISONS = new Map([
  ["jumpEqual", "==="],
  ["jumpNotEqual", "!=="],
  ["jumpLess", "<"],
  ["jumpLessOrEqual", "<="],
]);
const HELPERS = {
  powers: POWERS,
  inverses: INVERSES,
  parts: new Float64Array(2),
  lowBits,
  wrapWord,
  decodeFloat,
  encodeFloat,
};

export interface Surroundings {
  readonly bus: Bus;
  /** How many words at the start of the frame lie on one page, in the activation for which the region is made. */
  readonly nearWords: number;
  readonly fetch: (offset: number) => Site | undefined;
}

export function translate(sites: readonly Site[], surroundings: Surroundings): Region {
  const translation = new Translation(sites, surroundings);
  const body = translation.body();
  const { bus } = surroundings;
  const given = { ...HELPERS, bus, core: bus.core, tags: bus.tags, pages: bus.pages, floors: bus.floors };
  const names = [...Object.keys(given), ...translation.constants.map((_, number) => `site${number}`)];
  const source = `"use strict"; const [${names.join()}] = given; return (function region(m, a, depth) { ${body} });`;
  // oxlint-disable-next-line typescript/no-implied-eval -- the text is made from validated numbers alone
  const make = new Function("given", source) as (values: unknown[]) => Region;
  return make([...Object.values(given), ...translation.constants]);
}

const load = (registers: Iterable<string>): string =>
  [...registers]
    .flatMap(homesOf)
    .map(([local, home]) => `${local} = registers.${home};`)
    .join(" ");

class Translation {
  /** The sites that the text names. */
  readonly constants: Site[] = [];
  readonly #sites: readonly Site[];
  readonly #fetch: Surroundings["fetch"];
  readonly #structure: Structure;
  readonly #mentioned: RegisterSet;
  readonly #live: Map<number, RegisterSet>;
  readonly #out: Emitter;

  constructor(sites: readonly Site[], { nearWords, fetch }: Surroundings) {
    this.#sites = sites;
    this.#fetch = fetch;
    this.#structure = new Structure(sites);
    const changed = new Set(sites.flatMap((site) => registerSet(site) ?? []));
    this.#mentioned = new Set([...changed, ...sites.flatMap(registersUsed)]);
    this.#live = liveness(sites, changed, true);
    this.#out = new Emitter(nearWords, changed, (offset) => this.#live.get(offset) ?? changed);
  }

  body(): string {
    const out = this.#out;
    const statements = this.#structure.arrange((site, position) => {
      const own = out.instruction(site, this.#structure.isJoin(site.offset), () => this.#instruction(site, position));
      const isFollowed = !fallsThrough(site) || this.#sites[position + 1]?.offset === site.next;
      return isFollowed ? own : own + this.#goTo(site, site.next);
    });

    // A wide integer that is only carried through can stay as it is. One that is used needs the interpreter.
    const { offset } = this.#sites[0]!;
    const used = liveness(this.#sites, new Set(), false).get(offset)!;
    const unfit = [...used].filter((register) => register.startsWith("x")).map((x) => `${x} !== ${x}`);
    const locals = [...this.#mentioned].flatMap(homesOf).map(([local]) => `let ${local} = 0;`);
    return `
      const registers = m.registers, window = a.window, stack = m.stackSpace, frame = a.frameWord;
      ${locals.join(" ")} ${load(new Set([...this.#live.get(offset)!, ...used]))}
      if (${[`(m.fuel -= ${this.#sites.length}) < 0 && m.isSliceOver()`, ...unfit].join(" || ")}) return true;
      ${out.nearWordsUsed > 0 ? this.#findFrame(out.nearWordsUsed) : ""}
      ${statements}`;
  }

  /** The frame's page is looked up once, for writing: nothing can take it away until the region returns. */
  #findFrame(words: number): string {
    return `
      const slot = (((frame >> 10) + stack * ${SPACE_SPREAD}) & ${SLOTS - 1}) + ${SLOTS};
      if ((frame & ${WORDS_PER_PAGE - 1}) > ${WORDS_PER_PAGE - words}) return true;
      if (tags[slot] !== (stack << 8 | frame >> 10) && !m.refill(stack, frame, slot)) return true;
      const near = pages[slot] + (frame & ${WORDS_PER_PAGE - 1}) | 0, nearFloor = floors[slot];`;
  }

  #constant(site: Site): string {
    return `site${this.constants.push(site) - 1}`;
  }

  #goTo(from: Site, offset: number): string {
    return this.#structure.transfer(from.offset, offset) ?? this.#out.exit(offset, false);
  }

  #instruction(site: Site, position: number): void {
    const out = this.#out;
    const hasWideConstant = site.operands.some(
      (operand) => operand.form === "constant" && typeof operand.value === "bigint",
    );
    if (isRequest(site)) out.line(out.exit(site.offset, true));
    else if (site.operation === "return") out.line(`a.pc = ${site.offset}; m.leave(); return false;`);
    else if (site.operation === "call") this.#call(site);
    else if (hasWideConstant) this.#interpret(site);
    else if (isJump(site)) this.#jump(site, position);
    else if ((TEMPLATES[site.operation] ?? (() => false))(out) === false) this.#interpret(site);
  }

  #jump(site: Site, position: number): void {
    const out = this.#out;
    const target = jumpTarget(site);
    if (target === undefined) return this.#interpret(site);
    const comparison = COMPARISONS.get(site.operation);
    if (comparison) out.line(`if (${out.integer(0).text} ${comparison} ${out.integer(1).text})`);
    out.line("{");
    if (target <= site.offset) {
      const length = position + 1 - this.#sites.findIndex(({ offset }) => offset >= target);
      out.bailIf(`(m.fuel -= ${length}) < 0 && m.isSliceOver()`);
    }
    out.line(`${this.#goTo(site, target)} }`);
  }

  /** After the machine has had control: leaves, with everything already saved, unless it is just where it should be. */
  #leaveUnlessNext(site: Site, interpret: string): void {
    const elsewhere = `m.activation !== a || a.pc !== ${site.next} || a.procedure.epoch !== bus.epoch`;
    this.#out.line(`if (${elsewhere}) return ${interpret};`);
  }

  #interpret(site: Site): void {
    const out = this.#out;
    out.line(`${out.save(site.offset)} m.perform(${this.#constant(site)});`);
    if (!fallsThrough(site)) return out.line("return false;");
    this.#leaveUnlessNext(site, "false");
    const result = registerSet(site);
    if (result) out.line(load([result]));
    if (result?.startsWith("x")) out.line(`if (${result} !== ${result}) return false;`);
    out.forgetBounds();
  }

  #call(site: Site): void {
    const out = this.#out;
    const offset = fixedOffset(site.operands[0] as AddressOperand);
    const entry = offset === undefined ? undefined : this.#fetch(offset);
    const [target, list, environment] = [out.place(0), out.place(1), out.place(2)];
    const rest = [list.space, list.word, environment.space, environment.word, out.constant(3), site.next].join();
    out.line(out.save(site.offset));
    let callee: string;
    if (entry?.operation === "entry") {
      callee = this.#constant(entry);
      out.line(`m.enter(a.procedure, ${callee}, ${rest});`);
    } else {
      callee = out.temporary(`m.entryAt(${target.space}, ${target.word})`);
      out.line(`if (!${callee}) return true; m.enter(m.procedureOf(${target.space}), ${callee}, ${rest});`);
    }
    const region = out.temporary(`${callee}.region`);
    out.line(`if (!${region} || depth > ${MAX_NESTING} || a.procedure.epoch !== bus.epoch) return false;`);
    this.#leaveUnlessNext(site, out.temporary(`${region}(m, m.activation, depth + 1)`));
  }
}
