import { expect } from "chai";
import fc from "fast-check";
import { Comparison, prepareVersions } from "../../../commands/text/compare/differences.ts";
import { useOwnDirectory } from "../../support/own-directory.ts";
import { useSite } from "../../support/site.ts";

const unhurried = { checkpoint: () => undefined };
const linesOf = (letters: string) => letters.replace(/./g, "$&\n");

describe("differences", () => {
  it("are enough to turn the original into each version", async () => {
    const text = fc.string({ unit: fc.constantFrom("a\n", "b\n", "c\n", "\n", "d"), maxLength: 14 });
    const texts = fc.array(text, { minLength: 2, maxLength: 3 });
    const property = fc.asyncProperty(texts, fc.integer({ min: 1, max: 3 }), async (given, lines) => {
      const versions = await prepareVersions(given, unhurried);
      const [original] = versions;
      let rebuilt = given.map(() => "");
      let passed = 0;
      for await (const { sides } of new Comparison(versions, { lines, characters: 2 }, unhurried).differences()) {
        const shared = original.text.slice(passed, original.offsetOf(sides[0].start));
        const own = sides.map(({ version, start, end }) =>
          version.text.slice(version.offsetOf(start), version.offsetOf(end)),
        );
        expect(new Set(own).size).to.be.above(1);
        rebuilt = rebuilt.map((sofar, index) => sofar + shared + own[index]);
        passed = original.offsetOf(sides[0].end);
      }
      expect(rebuilt.map((sofar) => sofar + original.text.slice(passed))).to.deep.equal(given);
    });
    await fc.assert(property, { seed: 9, numRuns: 2000 });
  });
});

describe("comparing", () => {
  const here = useOwnDirectory(useSite({ frames: 16 }));
  const squeezed = async (...lines: string[]) =>
    (await here.output(...lines))
      .trim()
      .replace(/\s*\n\s*/g, "|")
      .replace(/ +/g, " ");

  describe("compare_ascii", () => {
    beforeEach(() => here.upload({ "t.a": linesOf("abcdefg"), "t.b": linesOf("aXcdeYg"), "t.c": linesOf("acdefg") }));

    it("joins changes that are close, and parts them under smaller thresholds", async () => {
      expect(await squeezed("cpa t.a =.b -tt")).to.equal("Comparison finished: 1 difference, 10 lines.");
      expect(await squeezed("cpa t.a =.b 2 1")).to.equal(
        "A2 b|Changed by B to:|B2 X|A6 f|Changed by B to:|B6 Y|Comparison finished: 2 differences, 4 lines.",
      );
    });

    it("compares several versions, with and without an original", async () => {
      expect(await squeezed("cpa t.a t.b t.c -minchars 2 -ntt")).to.equal(
        "A2 b|Changed by B to:|B2 X|Deleted by C, preceding:|C2 c|A6 f|Changed by B to:|B6 Y|Unchanged by C",
      );
      expect(await squeezed("cpa t.a t.c -no_orig -minchars 2 -ntt -nnb")).to.equal(
        "Present in B:|b|Nothing present in C, preceding:|c",
      );
      expect(await squeezed("cpa t.b -orig t.a -minchars 2 -pnl -ntt")).to.equal("B2 X|B6 Y");
    });

    it("reads components, and adds to an output file", async () => {
      await here.output("ac a lib t.a", "cpa t.a lib::== -of =.out", "cpa t.a t.c -of t.out -tt -nhe 2");
      expect((await here.contents("t.out")).replaceAll(here.path(), "")).to.equal(
        "A >t.a (original)\nB >lib.archive::t.a (new)\nSegments are identical.\nComparison finished: 1 difference, 1 line.\n",
      );
    });

    it("refuses what cannot be compared", async () => {
      const lines = ["t.a", "t.a t.a", "t.a t.b -of t.b -tc", "t.a empty", "t.a t.b -tc"];
      expect(await here.errors("create empty", ...lines.map((line) => `cpa ${line}`))).to.deep.equal([
        "compare_ascii: Not enough texts supplied.",
        "compare_ascii: {wd}>t.a is the same segment as {wd}>t.a",
        "compare_ascii: {wd}>t.b is the same segment as {wd}>t.b",
        "compare_ascii: Zero length segment. {wd}>empty",
        "compare_ascii: Inconsistent combination of control arguments. -extend and -truncate may only be used with -output_file.",
      ]);
    });
  });

  describe("compare", () => {
    beforeEach(() => here.upload({ a: "aaaabbbbcccc", b: "aaaabbbBcccc1111222233334444" }));

    it("shows words that differ, and those that only one file has", async () => {
      expect((await here.output("compare a b -brief")).split("\n")).to.deep.equal([
        "Discrepancies:",
        "    offset    contents    offset    contents",
        "         1  142142142142       1  142142142102",
        "                               3  061061061061",
        "                               |    --------",
        "                               6  064064064064",
        "",
        "Total 2 discrepancies, 5 words",
        "",
      ]);
      expect(await squeezed("compare a b -short")).to.include("1 word at: 1|4 words at: 3 (file 2)");
    });

    it("takes offsets, a length and a mask, also as an active function", async () => {
      const calls = ["a b", "a b -ln 3 -mask 777777777737", "a|2 b|2 -ln 1", "a none -ihe"];
      expect(await squeezed(...calls.map((call) => `string [compare ${call}]`))).to.equal("false|true|true|false");
    });

    it("finds a run that crosses pages in a multisegment file", async () => {
      const body = "x".repeat(1_100_000);
      await here.upload({ a: body, b: `${body.slice(0, 1_044_476)}12345678${body.slice(1_044_484)}` });
      expect(await squeezed("compare a b -short")).to.equal("2 words at: 775777|Total 1 discrepancy, 2 words");
    });

    it("refuses bad arguments", async () => {
      expect(await here.errors("compare a a", "compare a|4 b", "compare a|9 b", "compare a none")).to.deep.equal([
        "compare: Attempt to compare data with itself.",
        "compare: The item specified is over the legal size. Base-zero offset 4 greater than length 3",
        "compare: Error in conversion. Invalid offset in a|9",
        "compare: Entry not found. {wd}>none",
      ]);
    });
  });
});
