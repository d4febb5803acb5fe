// Translates a region of instructions into one JavaScript function. See emitter.ts for what the text may contain.
import type { AddressOperand } from "../../../machine/instructions/instruction-set.ts";
import { WORDS_PER_PAGE } from "../../../store/vocabulary/words.ts";
import { INVERSES, POWERS } from "../bits.ts";
import type { Bus } from "../bus.ts";
import type { Region, Site } from "../code.ts";
import { decodeFloat, encodeFloat } from "../floats.ts";
import { enter, findCallee, leave } from "./call-templates.ts";
import { BASE_DECLARATIONS, Emitter, homesOf, lookUpText } from "./emitter.ts";
import {
  fallsThrough,
  fixedOffset,
  isJump,
  isRequest,
  jumpTarget,
  liveness,
  type RegisterSet,
  registerSet,
  registersNamed,
} from "./region.ts";
import { MAX_SOUGHT, SHORT_STRINGS } from "./short-strings.ts";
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
const HELPERS = { powers: POWERS, inverses: INVERSES, parts: new Float64Array(2), decodeFloat, encodeFloat };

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
  const names = [...Object.keys(given), ...translation.constants.map((_, number) => `constant${number}`)];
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
  /** The sites and functions that the text names. */
  readonly constants: object[] = [];
  readonly #sites: readonly Site[];
  readonly #fetch: Surroundings["fetch"];
  readonly #structure: Structure;
  readonly #changed: RegisterSet;
  readonly #live: (offset: number) => RegisterSet;
  readonly #out: Emitter;

  constructor(sites: readonly Site[], { nearWords, fetch }: Surroundings) {
    this.#sites = sites;
    this.#fetch = fetch;
    this.#structure = new Structure(sites);
    this.#changed = new Set(sites.flatMap((site) => registerSet(site) ?? []));
    this.#live = liveness(sites, this.#changed, true);
    this.#out = new Emitter(nearWords, this.#changed, this.#live);
  }

  body(): string {
    const out = this.#out;
    const statements = this.#structure.arrange((site, position) => {
      const own = out.instruction(site, this.#structure, () => this.#instruction(site, position));
      const isFollowed = !fallsThrough(site) || this.#sites[position + 1]?.offset === site.next;
      return isFollowed ? own : own + this.#goTo(site, site.next);
    });

    // A wide integer that is only carried through can stay as it is. One that is used needs the interpreter.
    const { offset } = this.#sites[0]!;
    const used = liveness(this.#sites, new Set(), false)(offset);
    const unfit = [...used].filter((register) => register.startsWith("x")).map((x) => `${x} !== ${x}`);
    const mentioned = new Set(this.#sites.flatMap(registersNamed));
    return `
      if ((m.fuel -= ${this.#sites.length}) < m.reserve && !m.refuel()) return true;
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

  #goTo(from: Site, offset: number): string {
    return this.#structure.transfer(from.offset, offset) ?? this.#out.exit(offset, false);
  }

  #instruction(site: Site, position: number): void {
    const out = this.#out;
    const hasWideConstant = site.operands.some(
      (operand) => operand.form === "constant" && typeof operand.value === "bigint",
    );
    if (isRequest(site)) out.line(out.exit(site.offset, true));
    else if (site.operation === "return") leave(out);
    else if (site.operation === "call") this.#call(site);
    else if (hasWideConstant) this.#interpret(site);
    else if (isJump(site)) this.#jump(site, position);
    else if ((TEMPLATES[site.operation] ?? (() => false))(out) !== false) return;
    else if (site.operation in SHORT_STRINGS) this.#shortString(site);
    else this.#interpret(site);
  }

  #jump(site: Site, position: number): void {
    const out = this.#out;
    const target = jumpTarget(site);
    if (target === undefined) return this.#interpret(site);
    const comparison = COMPARISONS.get(site.operation);
    if (comparison) out.line(`if (${out.integer(0).text} ${comparison} ${out.integer(1).text})`);
    out.line("{");
    if (target <= site.offset) {
      out.bailIf(`(m.fuel -= ${position + 1 - this.#sites.findIndex(({ offset }) => offset >= target)}) < 0`);
    }
    out.line(`${this.#goTo(site, target)} }`);
  }

  /** After the machine has had control: leaves, with everything already saved, unless it is just where it should be. */
  #leaveUnlessNext(site: Site, interpret: string): void {
    this.#out.line(`if (m.activation !== a || a.pc !== ${site.next} || bus.epoch !== epoch) return ${interpret};`);
  }

  #interpret(site: Site): void {
    const out = this.#out;
    out.line(`${out.save(site.offset)} a.pc = ${site.offset}; m.perform(${this.#constant(site)});`);
    if (!fallsThrough(site)) return out.line("return false;");
    this.#leaveUnlessNext(site, "false");
    const result = registerSet(site);
    if (result) out.line(load([result]));
    if (result?.startsWith("x")) out.line(`if (${result} !== ${result}) return false;`);
    out.forgetBounds();
  }

  #shortString(site: Site): void {
    const out = this.#out;
    const { run, strings } = SHORT_STRINGS[site.operation as keyof typeof SHORT_STRINGS];
    const found = strings.map(([address, length]) => {
      const { space, word, bit } = out.place(address);
      const { text } = out.integer(length);
      return {
        start: out.temporary(`bus.characterIndex(${space}, ${word}, ${bit}, ${text}, ${address === 0})`),
        length: text,
      };
    });
    const conditions = found.map(({ start }) => `${start} >= 0`);
    if (site.operation === "indexCharacters") conditions.push(`${found[1]!.length} <= ${MAX_SOUGHT}`);
    const call = `${this.#constant(run)}(core, ${found.map(({ start, length }) => `${start}, ${length} | 0`).join()})`;
    const result = registerSet(site);
    out.line(
      `if (${conditions.join(" && ")}) { m.fuel -= ${found.map(({ length }) => `(${length} | 0)`).join(" + ")};`,
    );
    out.line(`${result ? `${result} = ` : ""}${call}; } else {`);
    this.#interpret(site);
    out.line("}");
  }

  #call(site: Site): void {
    const out = this.#out;
    const offset = fixedOffset(site.operands[0] as AddressOperand);
    const target = offset === undefined ? undefined : this.#fetch(offset);
    const known = target?.frameWords ? target : undefined;
    const { procedure, entry } = known ? { procedure: "a.procedure", entry: this.#constant(known) } : findCallee(out);
    const callee = enter(out, procedure, entry, known);
    const region = out.temporary(`${entry}.region`);
    out.line(`${out.save(site.next)} a.pc = ${site.offset};`);
    out.line(`if (${region} === undefined || depth > ${MAX_NESTING}) return false;`);
    this.#leaveUnlessNext(site, out.temporary(`${region}(m, ${callee}, depth + 1)`));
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
