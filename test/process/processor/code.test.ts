import { expect } from "chai";
import { CACHE_SIZE, CACHE_SIZE_PER_SEGMENT, CodeCache } from "../../../process/processor/code.ts";

describe("the instruction cache", () => {
  const fill = (cache, code, size) => {
    for (let done = 0; done < size; done += 64) cache.reserve(code, 64);
  };

  it("makes a segment that outgrows its share give way itself", () => {
    const cache = new CodeCache();
    const [modest, greedy] = [cache.codeOf({ version: 0 }), cache.codeOf({ version: 0 })];
    fill(cache, modest, 640);
    fill(cache, greedy, 3 * CACHE_SIZE);
    expect(modest.size).to.equal(640);
    expect(greedy.size).to.be.at.most(CACHE_SIZE_PER_SEGMENT);
  });

  it("stays within its size over many segments, dropping the oldest", () => {
    const cache = new CodeCache();
    const codes = Array.from({ length: 20 }, () => cache.codeOf({ version: 0 }));
    for (const code of codes) fill(cache, code, CACHE_SIZE / 8);
    expect(codes.map(({ size }) => size > 0).indexOf(true)).to.equal(12);
    expect(cache.size).to.equal(CACHE_SIZE);
  });
});
