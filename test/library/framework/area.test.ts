import { expect } from "chai";
import fc from "fast-check";
import { Area, AREA_HEADER_WORDS, DamagedArea, emptyAreaHeader } from "../../../library/framework/area.ts";

const SIZE = 600;

function storage() {
  const cells = Array.from({ length: SIZE }, (_, index) => emptyAreaHeader(SIZE)[index] ?? 0);
  const inside = (offset) => (expect(offset).to.be.within(0, SIZE - 1), offset);
  const write = async (offset, word) => {
    cells[inside(offset)] = word;
  };
  return { cells, read: async (offset) => cells[inside(offset)], write };
}

const steps = fc.array(fc.tuple(fc.boolean(), fc.nat(70)), { maxLength: 120, size: "max" });

describe("an area", () => {
  it("keeps blocks apart, and is whole again when all are freed", async () => {
    const property = fc.asyncProperty(steps, async (plan) => {
      const words = storage();
      const held = [];
      const release = async (index) => {
        const [{ offset, size }] = held.splice(index, 1);
        expect(words.cells.slice(offset, offset + size)).to.deep.equal(Array(size).fill(offset));
        await (await Area.open(words)).free(offset);
      };
      for (const [allocating, size] of plan) {
        const offset = allocating ? await (await Area.open(words)).allocate(size) : undefined;
        if (offset !== undefined) {
          expect(offset % 2).to.equal(0);
          words.cells.fill(offset, offset, offset + size);
          held.push({ offset, size });
        } else if (held.length > 0) await release(size % held.length);
      }
      while (held.length > 0) await release(0);
      expect(await (await Area.open(words)).allocate(SIZE - AREA_HEADER_WORDS - 2)).to.equal(AREA_HEADER_WORDS + 2);
    });
    await fc.assert(property, { seed: 3, numRuns: 60 });
  });

  it("stays inside itself and comes to an end, whatever is written over its bookkeeping", async () => {
    const damage = fc.array(fc.tuple(fc.integer({ min: 2, max: 150 }), fc.nat(150), fc.nat(150)), { maxLength: 6 });
    const property = fc.asyncProperty(steps, damage, async (plan, writes) => {
      const words = storage();
      const held = [];
      try {
        for (const [step, [allocating, size]] of plan.entries()) {
          if (step === 20) for (const [at, upper, lower] of writes) words.cells[at] = upper * 2 ** 18 + lower;
          const area = await Area.open(words);
          if (allocating || held.length === 0) held.push((await area.allocate(size % 9)) ?? 0);
          else await area.free(held.splice(size % held.length, 1)[0]);
        }
      } catch (error) {
        expect(error).to.be.instanceOf(DamagedArea);
      }
    });
    await fc.assert(property, { seed: 4, numRuns: 100 });
  });
});
