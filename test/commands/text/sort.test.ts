import { expect } from "chai";
import fc from "fast-check";
import { orderFrom } from "../../../commands/text/sort/controls.ts";
import { compareKeys, MAX_SORT_UNITS } from "../../../commands/text/sort/keys.ts";
import { sortUnits } from "../../../commands/text/sort/sort.ts";
import { withoutPadding } from "../../../store/vocabulary/text.ts";
import { useOwnDirectory } from "../../support/own-directory.ts";
import { useSite } from "../../support/site.ts";

describe("sort keys", () => {
  it("compare as if padded with blanks", () => {
    const key = fc.string({ unit: fc.constantFrom("a", "b", " ", "\t"), maxLength: 4 });
    const property = fc.property(key, key, (one, other) => {
      const expected = Number(one.padEnd(4) > other.padEnd(4)) - Number(one.padEnd(4) < other.padEnd(4));
      expect(compareKeys(withoutPadding(one), withoutPadding(other))).to.equal(expected);
    });
    fc.assert(property, { seed: 7, numRuns: 1000 });
  });

  it("put numbers in numerical order", async () => {
    const number = fc.tuple(fc.integer({ min: -120, max: 120 }), fc.integer({ min: -12, max: 12 }));
    const property = fc.asyncProperty(fc.array(number), async (numbers) => {
      const units = numbers.map((parts) => ({ whole: "", content: parts.join("e") }));
      const sorted = await sortUnits(units, orderFrom({ type: "numeric" }), { checkpoint: () => undefined });
      expect(sorted).to.deep.equal(units.toSorted((one, other) => Number(one.content) - Number(other.content)));
    });
    await fc.assert(property, { seed: 8, numRuns: 300 });
  });
});

describe("sort_seg", () => {
  const here = useOwnDirectory(useSite());

  // A comma stands for a newline.
  const cases = [
    ["-ncs", "b,B,a,", "a,b,B,"],
    ["-fl 2 1 dsc 1 1", "b1,a1,c2,", "c2,a1,b1,"],
    ["-fl -from : -to ; int -from /^./ -for -1 dsc", "a:10;x,b:9;a,c:9;b,", "c:9;b,b:9;a,a:10;x,"],
    ["-fl -from -string 1 -to /$/", "1b,21a,", "21a,1b,"],
    ["-int", "100000000000000000001,100000000000000000000,-3,", "-3,100000000000000000000,100000000000000000001,"],
    ["-block 2", "b,1,a,2,0,", "0,a,2,b,1,"],
    ["-dm 2", "zzaamm", "aammzz"],
    ["-dm END", "b,xEND,aEND,", "aEND,b,xEND,"],
    ["-dm /;;*/", "b;;a;", "a;b;;"],
    ["-fl 1 1 -uq", "a1,a2,a1,", "a1,a2,"],
    ["-fl 1 1 -uqk", "b1,a2,a1,", "a2,b1,"],
    ["-ouq", "a,b,a,", "b,"],
    ["-fl 1 1 -ouqk", "a1,b1,a2,", "b1,"],
    ["-odup", "a,b,a,a,", "a,"],
    ["-ncs -odup", "A,b,a,", "A,"],
    ["-fl 1 1 -odupk", "a2,b1,a1,", "a2,a1,"],
  ] as const;
  for (const [controls, input, expected] of cases) {
    it(`sorts with ${controls}`, async () => {
      await here.upload({ data: input.replaceAll(",", "\n") });
      await here.output(`sort_seg data -rp ${controls.replace(/\S*;\S*/g, '"$&"')}`);
      expect(await here.contents("data")).to.equal(expected.replaceAll(",", "\n"));
    });
  }

  it("keeps what follows the last delimiter at the end, and says so", async () => {
    await here.upload({ data: "b\na\n0" });
    expect((await here.run("ss data -of out")).errors).to.include("Characters on line 3 follow final sort delimiter.");
    expect(await here.contents("out")).to.equal("a\nb\n0");
    await here.output("ss data", "no", "ss data -rp", "no");
    expect(await here.contents("data")).to.equal("b\na\n0");
  });

  it("refuses bad input and leaves it as it was", async () => {
    await here.upload({ data: "2\nx\n", empty: "", bare: "x", huge: "\n".repeat(MAX_SORT_UNITS + 1) });
    const lines = ["data -int", "empty", "bare", "huge", "data -fl 0 1", "data -dm /*/", "lib::data"];
    expect(await here.errors(...lines.map((line) => `ss ${line} -rp`))).to.deep.equal([
      "sort_seg: Error in conversion.",
      "While encoding field 1 of block 2: x",
      "sort_seg: Zero length segment. Sort input segment is empty ({wd}>empty).",
      "sort_seg: No delimiters found in segment to be sorted. No sorting delimiters were found in sort input segment ({wd}>bare).",
      `sort_seg: At most ${MAX_SORT_UNITS} units can be sorted.`,
      "sort_seg: Invalid argument. 0 is less than 1.",
      "sort_seg: Invalid use of * in regular expression.",
      "sort_seg: This procedure may not modify archive components. {wd}>lib.archive::data",
    ]);
    expect(await here.contents("data")).to.equal("2\nx\n");
  });

  it("folds only ASCII letters", async () => {
    expect(await here.output("sstr -ncs éZ éa ÉZ")).to.equal("ÉZ éa éZ\n");
  });

  it("sorts arguments as sort_strings", async () => {
    expect(await here.output('string ([sstr -dsc -uq a "c d" -b a])')).to.equal("c d\na\n-b\n");
  });
});
