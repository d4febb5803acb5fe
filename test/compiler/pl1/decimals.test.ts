// Aligned decimals of few digits are computed in registers, and unaligned ones by the run-time operator.
// The two ways must agree on every result and every condition.
import { expect } from "chai";
import fc from "fast-check";
import { ALICE, useSite } from "../../support/site.ts";

const decimal = fc
  .record({
    precision: fc.integer({ min: 1, max: 21 }),
    scale: fc.integer({ min: -2, max: 6 }),
    sign: fc.constantFrom("", "-"),
  })
  .chain((type) =>
    fc
      .bigInt(0n, 10n ** BigInt(type.precision) - 1n)
      .map((units) => ({ ...type, value: `${type.sign}${units}f${-type.scale}` })),
  );
const form = fc.constantFrom(
  ..."a + b, a - b, a * b, -a, a / b, divide (a,b,12,3), add (a,b,9,1), mod (a,b), binary (a < b), a + 1.5, whole, binary (a,71,0)".split(
    ", ",
  ),
);

describe("compiled decimal arithmetic", () => {
  const site = useSite();

  it("is the same in registers as by the operator", async () => {
    const samples = fc.sample(fc.tuple(decimal, decimal, decimal, form), { seed: 1, numRuns: 250 });
    async function results(alignment) {
      const declare = (name, { precision, scale, value }) =>
        `dcl ${name} fixed dec (${precision}, ${scale}) ${alignment} init (${value});`;
      const blocks = samples.map(
        ([a, b, c, expression], index) => `next = after${index};
        begin; ${declare("a", a)} ${declare("b", b)} ${declare("c", c)} c = ${expression}; call ioa_ ("^a", char (c)); end; after${index}:`,
      );
      await site.upload(
        ALICE,
        "p.pl1",
        `p: proc; dcl ioa_ entry options (variable), next label, whole fixed bin init (-1234);
         on size, fixedoverflow begin; call ioa_ ("too large"); goto next; end;
         on zerodivide begin; call ioa_ ("zerodivide"); goto next; end;
         ${blocks.join("\n")} end;`,
      );
      return (await site.output(ALICE, "pl1 p -no_version", "p"))
        .split("\n")
        .map((line, index) => `${JSON.stringify(samples[index])} ${line}`);
    }
    const quick = await results("aligned");
    expect(quick).to.deep.equal(await results("unaligned"));
    expect(quick.filter((line) => /\d$/.test(line)).length).to.be.above(100);
  });
});
