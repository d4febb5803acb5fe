import { expect } from "chai";
import fc from "fast-check";
import { MAX_PATTERN_LENGTH, Pattern } from "../../machine/text/pattern.ts";
import { isStatus } from "../../store/vocabulary/status.ts";
import { fuzzing } from "../fuzz/settings.ts";

const unhurried = { checkpoint: () => undefined };
const stringOf = (characters: string, maxLength: number) =>
  fc.string({ unit: fc.constantFrom(...characters.split("")), maxLength });

async function matched(source: string, text: string) {
  const match = await new Pattern(source).find(text, unhurried);
  return match && text.slice(match.start, match.end);
}

describe("qedx patterns", () => {
  const cases = [
    ["ab*c", "xabbbcx", "abbbc"],
    ["<.*>", "a <b> <c>", "<b>"],
    ["b.*", "abcd\nef\n", "bcd"],
    ["b.*.", "abcd\n", "bcd"],
    ["a.*e", "ab\nde\n", undefined],
    ["^d.", "ad1\nd2\n", "d2"],
    [".$", "ab\n", "b"],
    ["^$", "a\n", undefined],
    ["^$", "", ""],
    ["a^b$c", "a^b$c", "a^b$c"],
    ["\\c.\\C*", "ab.*", ".*"],
    ["[a]+", "aa [a]+", "[a]+"],
    ["b\\c\nc", "ab\ncd\n", "b\nc"],
  ] as const;
  for (const [source, text, expected] of cases) {
    it(`finds ${JSON.stringify(expected)} for ${JSON.stringify(source)} in ${JSON.stringify(text)}`, async () => {
      expect(await matched(source, text)).to.equal(expected);
    });
  }

  it("refuses a star with nothing to repeat, and a pattern over the limit", () => {
    for (const source of ["*a", "^*", "a**", ".**"]) expect(() => new Pattern(source)).to.throw("Invalid use of *");
    expect(() => new Pattern("a".repeat(MAX_PATTERN_LENGTH + 1))).to.throw("too long");
  });

  it("takes an argument as a pattern only between slashes", async () => {
    expect(await Pattern.fromArgument("/a.c/").test("abc", unhurried)).to.equal(true);
    expect(await Pattern.fromArgument("a.c").test("abc", unhurried)).to.equal(false);
    expect(await Pattern.fromArgument("^\\c.*$").test("x^\\c.*$", unhurried)).to.equal(true);
  });

  it("finds a match wherever it lies in a long text", async () => {
    for (let before = 32_760; before < 32_772; before++)
      expect(await new Pattern("needle").find(`${"x".repeat(before)}needle`, unhurried)).to.include({ start: before });
  });

  it("finishes a pattern that would make a backtracking matcher explode, giving way as it goes", async () => {
    let checkpoints = 0;
    const counting = {
      checkpoint: async () => {
        checkpoints++;
      },
    };
    expect(await new Pattern(`${"a*.*".repeat(100)}b`).test("a".repeat(5000), counting)).to.equal(false);
    expect(checkpoints).to.be.within(50, 500);
  });

  it("gives way as often where every way of matching fails at once, and across many patterns", async () => {
    let checkpoints = 0;
    const counting = { checkpoint: () => Promise.resolve(checkpoints++) };
    expect(await new Pattern(`${"a*".repeat(499)}b`).test("x".repeat(2000), counting)).to.equal(false);
    expect(checkpoints).to.be.above(100);
    checkpoints = 0;
    for (let count = 0; count < 500; count++) await new Pattern("a*b").test("a".repeat(1000), counting);
    expect(checkpoints).to.be.above(100);
  });

  it("agrees with a backtracking matcher on small inputs (fuzz)", async () => {
    const elements = fc.array(fc.constantFrom("a", "b", ".", "a*", "b*", ".*"), { maxLength: 6 });
    const property = fc.asyncProperty(
      fc.constantFrom("", "^"),
      elements,
      fc.constantFrom("", "$"),
      stringOf("aab\n", 12),
      async (head, body, tail, lines) => {
        const lastFixed = body.findLastIndex((element) => element === "a" || element === "b");
        const lazy = body.map((element, index) => (element === ".*" && index < lastFixed ? ".*?" : element));
        const expected = new RegExp(head + lazy.join("") + tail, "m").exec(lines);
        const found = await new Pattern(head + body.join("") + tail).find(`${lines}\n`, unhurried);
        expect(found).to.deep.equal(
          expected ? { start: expected.index, end: expected.index + expected[0].length } : undefined,
        );
      },
    );
    await fc.assert(property, fuzzing(3000));
  });

  it("gives a result or a clear error for any pattern (fuzz)", async () => {
    const noise = stringOf("ab.*^$\\cC\n\x19\u01ff", 10);
    const property = fc.asyncProperty(noise, noise, async (source, text) => {
      const outcome = await matched(source, text).catch((error: unknown) => error);
      expect(outcome === undefined || typeof outcome === "string" || isStatus(outcome)).to.equal(true);
    });
    await fc.assert(property, fuzzing(2000));
  });
});
