import { expect } from "chai";
import fc from "fast-check";
import { format } from "../../../library/formatting/format.ts";
import { Exact } from "../../../machine/numbers/exact.ts";
import { isStatus } from "../../../store/vocabulary/status.ts";
import { fuzzing } from "../../fuzz/settings.ts";

const fixed = (value) => ({ kind: "number", value: new Exact(value), digits: 11, integer: true });
const float = (value) => ({ kind: "number", value: new Exact(value), digits: 9, integer: false });
const bits = (text) => ({ kind: "bits", bits: text });
const expand = (control, ...values) =>
  format(control, { count: values.length, value: (index) => values[index], word: () => 0o1234 }, () => {});
const failure = (work) =>
  work.then(
    () => "no failure",
    (error) => error.message,
  );

describe("the ioa_ formatter", () => {
  const examples: [string, unknown[], string][] = [
    ["^a|^4a|^1a|", ["ab  ", "ab", "abc"], "ab|ab  |abc|"],
    ["^4a|", ["a\nb"], "a\nb|"],
    ["^3a|", ["\xc3\xa9"], "\xc3\xa9  |"],
    ["^d ^4i ^d ^d ^d", [fixed(-7), fixed(12), "3.9", bits("101"), float(-2.5)], "-7   12 3 5 -2"],
    ["^o ^4o", [fixed(-9), "64"], "-11  100"],
    ["^w ^6w ^2w ^13w", ["", "", "", ""], "000000001234 001234 1234  000000001234"],
    ["^f ^f ^f ^f", [float(2.5), float(12), float(0), float(-0.03125)], "2.5 12. 0. -0.03125"],
    ["^7.2f|^.1f|^.0f|^4f", [float(3.14159), float(0.05), float(2.5), float(3.14159)], "   3.14|0.1|3.|3.14"],
    ["^f|^4.2f|^f", [float(1e12), float(123), float(1.25e-9)], " 1.e12| 1.23e2| 1.25e-9"],
    ["^e|^e|^8e|", [float(-1500), float(0), float(0.5)], "-1.5e3| 0.e0| 5.e-1  |"],
    ["^b ^.3b ^.4b ^2b", [bits("101"), bits("0000111"), bits("10101111"), bits("1101")], "101 03 AF 11"],
    ["^9p|", [{ kind: "pointer", text: "240|12" }], "240|12   |"],
    ["^2/^-^|^3x^2^^0/", [], "\n\n\t\f   ^^"],
    ["^va|^v.vf", ["3", "a", "6", "1", "2.25"], "a  |   2.3"],
    ["^2s^a^5s^a", ["a", "b", "c"], "c^a"],
    ["ab^6tc^-d^13te", [], "ab   c\td e"],
    ["abcdef^5t^4d|", [fixed(1)], "abcdef 1|"],
    ["^(^a,^)", ["a", "b", "c"], "a,b,c,"],
    ["^2(^a^)-^a ^0(^a^)^2(x^)^(y^)", ["a", "b", "c", "d"], "ab-c xxy"],
    ["^5(^a^)", ["a", "b"], "ab"],
    ["^(^[^a^]^)", ["true", "a", "false", "true", "b"], "ab"],
    ["^[a^;b^;c^]^[a^;b^]^[a^;b^]^[a^]", [fixed(3), bits("00"), "7", "true"], "cba"],
    ["^[a^3;d^]^[^[x^;y^]^;z^]", ["4", "2"], "dz"],
    ["^[a^v;b^]", ["3", "2"], "b"],
    ["^a ^5d ^q ^t ^) ^; ^] ^", [], "^a ^5d ^q ^t ^) ^; ^] ^"],
    ["^a ^3p ^o ^A", [fixed(1), "x", float(1), "x"], "* *** * *"],
  ];
  for (const [control, values, expected] of examples) {
    it(`expands ${control}`, async () => expect(await expand(control, ...values)).to.equal(expected));
  }

  it("never fetches an argument that is skipped", async () => {
    const args = { count: 3, value: (index) => ["false", undefined, "kept"][index] ?? expect.fail(), word: () => 0 };
    expect(await format("^[^a^;^s^]^a", args, () => {})).to.equal("kept");
  });

  it("bounds its output and its work, and lets others run", async () => {
    expect(await failure(expand("^99999999999x"))).to.match(/longer than 1044480 characters/);
    let checkpoints = 0;
    expect(
      await failure(
        format("^9999(^9999(^)^)", [], () => {
          checkpoints++;
        }),
      ),
    ).to.match(/more than 1000000 steps/);
    expect(checkpoints).to.be.above(1000);
  });

  it("refuses a word where it needs a number", async () => {
    expect(await failure(expand("^d", "ten"))).to.equal("Error in conversion. ten");
  });

  it("meets any control string with text or a status (fuzz)", async () => {
    const piece = fc.constantFrom(..."^ ^ ^ ^ v 0 3 . ( ) [ ] ; a d f e o w b t s x".split(" "));
    const values = fc.array(fc.constantFrom("", "2", "-1.5e70", "true", "x"), { maxLength: 5 });
    const property = fc.asyncProperty(fc.array(piece, { maxLength: 30, size: "max" }), values, (pieces, strings) =>
      format(pieces.join(""), strings, () => {}).then((text) => typeof text === "string", isStatus),
    );
    await fc.assert(property, fuzzing(2000));
  });
});
