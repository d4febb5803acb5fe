import { expect } from "chai";
import fc from "fast-check";
import { Ranges } from "../../store/operations/overlay.ts";

describe("Ranges", () => {
  it("holds what was added, in as few ranges as can be", () => {
    const additions = fc.array(fc.tuple(fc.nat(30), fc.integer({ min: 1, max: 8 })));
    const property = fc.property(additions, (added) => {
      const [ranges, members] = [new Ranges(), Array(40).fill(false)];
      for (const [start, length] of added) {
        ranges.add(start, start + length);
        members.fill(true, start, start + length);
      }
      for (const [position, isMember] of members.entries()) {
        const end = members.indexOf(!isMember, position);
        expect(ranges.runAt(position)).to.deep.equal({ isMember, end: end < 0 ? Infinity : end });
      }
      expect(ranges.count).to.equal(members.filter((isMember, at) => isMember && !members[at - 1]).length);
    });
    fc.assert(property, { seed: 1, numRuns: 50 });
  });
});
