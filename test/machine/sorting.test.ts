import { expect } from "chai";
import fc from "fast-check";
import { sortPatiently } from "../../machine/text/sorting.ts";

describe("sortPatiently", () => {
  it("sorts as the language's stable sort does, and pauses as it goes", async () => {
    const items = fc.sample(fc.nat(50), { seed: 1, numRuns: 5000 }).map((key, place) => ({ key, place }));
    const byKey = (one, other) => one.key - other.key;
    const pauses: number[] = [];
    const sorted = await sortPatiently({ checkpoint: () => void pauses.push(1) }, items, byKey);
    expect(sorted).to.deep.equal(items.toSorted(byKey));
    expect(pauses.length).to.be.above(20);
  });
});
