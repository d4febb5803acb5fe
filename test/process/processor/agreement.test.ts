import { expect } from "chai";
import { ARGUMENTS, plusWords } from "../../../compiler/backend/operands.ts";
import { encode } from "../../../machine/instructions/encoding.ts";
import { Base, definitionOf, OPERATIONS } from "../../../machine/instructions/instruction-set.ts";
import { wordFromHalves } from "../../../store/vocabulary/words.ts";
import { fuzzing, seedsOfRounds } from "../../fuzz/settings.ts";
import { useSite } from "../../support/site.ts";
import { randomProgram } from "./random-program.ts";
import { seeded } from "./random.ts";
import { assemble, DATA_WORDS, run } from "./workbench.ts";

const PROGRAMS = 40;

/** Words of a few letters, so that strings often match, among small numbers and any words at all. */
function randomData(random) {
  const pair = () => random.pick([32, 97, 98]) * 512 + random.pick([32, 97, 98]);
  const kinds = [
    () => wordFromHalves(pair(), pair()),
    () => wordFromHalves(pair(), pair()),
    () => random.below(50),
    random.word,
  ];
  return Array.from({ length: DATA_WORDS }, () => random.pick(kinds)());
}

/** A valid instruction with any operands, as random words seldom are. */
function wildInstruction(random) {
  const operation = random.pick(Object.keys(OPERATIONS));
  const operands = definitionOf(operation).operands.map((kind, position) => {
    const number = random.below(3);
    if (kind === "count") return { form: "constant", value: random.below(100) };
    if (kind === "integer" && random.chance(0.6))
      return { form: "constant", value: random.chance(0.8) ? random.below(40) : random.word() };
    if (kind !== "address") return { form: "register", number };
    const isTarget = position === definitionOf(operation).target;
    const base = isTarget
      ? Base.text
      : random.pick([Base.frame, Base.arguments, Base.linkage, random.chance(0.1) ? random.below(102) : Base.frame]);
    const index = random.chance(0.1) ? number : undefined;
    return {
      form: "address",
      base,
      word: random.below(isTarget ? 200 : 70),
      bit: random.pick([0, 0, 9, 5]),
      index,
      stride: 36,
    };
  });
  return encode(operation, operands);
}

describe("the interpreter and the translator", function () {
  this.timeout(fuzzing(PROGRAMS).numRuns * 1000);
  const site = useSite({ frames: 16 });

  it("agree on random programs, under random pre-emption and eviction (fuzz)", async () => {
    const { processor, store } = site.system;
    let finished = 0;
    for (const seed of seedsOfRounds(PROGRAMS)) {
      const [object, data] = [await randomProgram(seed), randomData(seeded(-seed))];
      const expected = await run(site, object, data);
      if (expected.data[3021] !== data[3021]) finished++;
      for (const conditions of [{ translate: true }, { translate: true, disturb: seed }, { disturb: seed }]) {
        const { data: got, raised } = await run(site, object, data, conditions);
        const differences = got.flatMap((word, offset) => (Object.is(word, expected.data[offset]) ? [] : offset));
        expect({ differences, raised }, JSON.stringify({ seed, conditions })).to.deep.equal({
          differences: [],
          raised: expected.raised,
        });
      }
    }
    expect(finished, "programs that ran to their end").to.be.above(0.8 * fuzzing(PROGRAMS).numRuns);
    expect(processor.meters.translated).to.be.above(100 * fuzzing(PROGRAMS).numRuns);
    expect(store.pager.meters.faults).to.be.above(50 * fuzzing(PROGRAMS).numRuns);
  });

  it("can only fault, whatever words they are given to run (fuzz)", async () => {
    const blank = await assemble((code) => {
      for (let count = 0; count < 200; count++) code.emit("return");
    });
    const conditionsSeen = new Set();
    for (const seed of seedsOfRounds(5 * PROGRAMS)) {
      const random = seeded(seed);
      const words = Array.from({ length: 198 }, () =>
        seed % 4 === 0 ? random.word() : wildInstruction(random),
      ).flat();
      const object = blank.slice();
      object.set(words.slice(0, 198), 2);
      const conditions = { translate: seed % 3 > 0, disturb: seed, patience: 60, writable: seed % 5 === 0 };
      const { raised } = await run(site, object, randomData(random), conditions);
      for (const condition of raised) conditionsSeen.add(condition.split(" ")[0]);
      const isWord = (word) => Number.isInteger(word) && word >= -(2 ** 35) && word < 2 ** 35;
      expect(site.system.store.pager.core.words.every(isWord), `core after seed ${seed}`).to.equal(true);
    }
    expect([...conditionsSeen]).to.include.members([
      "illegal_opcode",
      "seg_fault_error",
      "not_an_entry",
      "unwinder_error",
    ]);
  });

  it("run the new instruction when a hot loop overwrites one of its own", async () => {
    const [newWord] = encode("set", [
      { form: "register", number: 2 },
      { form: "constant", value: 7 },
    ]);
    const object = await assemble((code) => {
      const [count, sum] = [code.compute("set", 0), code.compute("set", 0)];
      const top = code.place();
      code.emit("add", sum, sum, code.compute("set", 1));
      code.emit("add", count, count, 1);
      code.emit("jumpLess", count, 100, top);
      code.emit("store", top, newWord);
      code.emit("jumpLess", count, 200, top);
      code.emit("store", plusWords(ARGUMENTS, 1), sum);
    });
    expect((await run(site, object, [], { translate: true, writable: true })).data[1]).to.equal(100 + 700);
  });
});
