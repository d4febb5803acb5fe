import { expect } from "chai";
import { RateLimiter } from "../../process/execution/rate-limiter.ts";

describe("a rate limiter", () => {
  const RATE = { most: 3, milliseconds: 100, maxKeys: 2 };
  /** How many of five uses are allowed at each of the times. */
  const taken = (limiter, key, ...times) =>
    times.map((now) => Array.from({ length: 5 }, () => limiter.take(key, now)).filter(Boolean).length);

  it("allows no more than its number in any one period, and does not count what it refuses", () => {
    const limiter = new RateLimiter(RATE);
    limiter.take("Eve", 0);
    expect(taken(limiter, "Eve", 90, 99, 100, 189, 190, 1000)).to.deep.equal([2, 0, 1, 0, 2, 3]);
  });

  it("can follow a burst with a trickle", () => {
    const limiter = new RateLimiter({ ...RATE, trickles: true });
    expect(taken(limiter, "Eve", 0, 99, 100, 300, 10_000)).to.deep.equal([3, 0, 1, 2, 3]);
  });

  it("can be asked without counting a use", () => {
    const limiter = new RateLimiter({ ...RATE, most: 1 });
    const answers = [limiter.allows("Eve", 0), limiter.take("Eve", 0), limiter.allows("Eve", 0)];
    expect(answers).to.deep.equal([true, true, false]);
  });

  it("counts keys apart up to its bound, and the rest together until some have been quiet", () => {
    const limiter = new RateLimiter(RATE);
    expect(["a", "b", "c", "d"].flatMap((key) => taken(limiter, key, 0))).to.deep.equal([3, 3, 3, 0]);
    expect([limiter.keyFor("a"), limiter.keyFor("d")]).to.deep.equal(["a", "others"]);
    expect(["c", "d"].flatMap((key) => taken(limiter, key, 100))).to.deep.equal([3, 3]);
  });
});
