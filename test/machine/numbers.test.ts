import { expect } from "chai";
import fc from "fast-check";
import { Exact } from "../../machine/numbers/exact.ts";
import { encodeDecimal, fit, imageOfNumber, numberFromImage, imageBits } from "../../machine/numbers/number-image.ts";
import { decodeFloat, encodeExact, encodeFloat, FloatFields } from "../../machine/numbers/floats.ts";
import { octal } from "../../store/vocabulary/words.ts";
import { editPicture, matchesPicture, parsePicture, readPicture } from "../../machine/numbers/picture.ts";

const type = (kind, base, precision, scale = 0, packed = false) => ({ kind, base, precision, scale, packed });

/** The words that hold a value, with zeros after it if it does not fill the last. */
function octalOf(value, target) {
  const bits = imageOfNumber(fit(new Exact(value), target).value, target)
    .toString(2)
    .padStart(imageBits(target), "0");
  return bits
    .match(/.{1,36}/g)
    .map((word) => octal(parseInt(word.padEnd(36, "0"), 2), 12))
    .join(" ");
}

describe("numbers in storage", () => {
  const images: [string, ReturnType<typeof type>, string][] = [
    ["-2", type("fixed", 2, 17), "777777777776"],
    ["1.75", type("fixed", 2, 17, 2), "000000000007"],
    ["0", type("float", 2, 27), "400000000000"],
    ["-1", type("float", 2, 27), "001000000000"],
    ["0.1", type("float", 2, 27), "772631463146"],
    ["3", type("float", 2, 63), "004600000000 000000000000"],
    ["-1.5", type("fixed", 10, 3, 1), "055060061065"],
    ["-123", type("fixed", 10, 3, 0, true), "321043000000"],
    ["0.25", type("float", 10, 2), "053062065376"],
  ];
  for (const [value, target, words] of images) {
    it(`holds ${value} as ${target.kind} base ${target.base} (${target.precision})`, () => {
      expect(octalOf(value, target)).to.equal(words);
    });
  }

  it("reads back whatever a type can hold", () => {
    const types = fc
      .tuple(
        fc.constantFrom("fixed", "float"),
        fc.constantFrom(2, 10),
        fc.integer({ min: 1, max: 59 }),
        fc.nat(9),
        fc.boolean(),
      )
      .map(([kind, base, precision, scale, packed]) =>
        type(kind, base, precision, kind === "fixed" ? scale : 0, packed),
      );
    const property = fc.property(types, fc.bigInt(), fc.integer({ min: -120, max: 5 }), (target, digits, exponent) => {
      const { value } = fit(new Exact(`${digits}e${exponent}`), target);
      return numberFromImage(imageOfNumber(value, target), target).equals(value);
    });
    fc.assert(property, { seed: 2, numRuns: 1000 });
  });

  it("says when a value does not fit, and when bits are no decimal number", () => {
    expect(fit(new Exact(1000), type("fixed", 10, 3)).fault).to.equal("size");
    expect(fit(new Exact("1e39"), type("float", 2, 27)).fault).to.equal("overflow");
    expect(fit(new Exact("1e-200"), type("float", 10, 5)).fault).to.equal("underflow");
    expect(numberFromImage(0n, type("fixed", 10, 3))).to.equal(undefined);
  });

  it("gives a double the same bits, or the same fault, by the quick way and the exact way", () => {
    const fractions = fc.oneof(
      fc.bigInt(1n, 2n ** 53n - 1n),
      fc.tuple(fc.integer({ min: 2, max: 52 }), fc.bigInt(-3n, 3n)).map(([bits, more]) => 2n ** BigInt(bits) + more),
    );
    const [exponents, widths] = [fc.integer({ min: -190, max: 130 }), fc.integer({ min: 10, max: 72 })];
    const property = fc.property(
      fractions,
      fc.constantFrom(1n, -1n),
      exponents,
      widths,
      (size, sign, exponent, width) => {
        const [quick, exact, fraction] = [new FloatFields(), new FloatFields(), sign * size];
        const fault = encodeFloat(Number(fraction) * 2 ** exponent, width, quick);
        expect([fault, quick]).to.deep.equal([encodeExact({ fraction, exponent }, width, exact), exact]);
        const value = new Exact(String(fraction)).times(Exact.pow(2, exponent));
        const fitted = fit(value, type("float", 2, width - 9, 0, true));
        expect(fitted.fault).to.equal(fault);
        if (!fault) expect(fitted.value.toNumber()).to.equal(decodeFloat(quick.head, quick.tail, width));
      },
    );
    fc.assert(property, { seed: 3, numRuns: 1500 });
  });

  it("judges a negative float at either end of the range after it is rounded and normalised", () => {
    const justBeyond = (exponent) => Exact.pow(2, exponent).times(-1 - 0.75 * 2 ** -27);
    expect(fit(justBeyond(127), type("float", 2, 27))).to.deep.equal({ value: Exact.pow(2, 127).negated() });
    expect(fit(justBeyond(-129), type("float", 2, 27)).fault).to.equal("underflow");
    expect(encodeFloat(-(2 ** -129), 36, new FloatFields())).to.equal("underflow");
  });

  it("gives a decimal zero a plus sign, and reads all nine bits of a digit", () => {
    expect([encodeDecimal(-1000, 3), encodeDecimal(-1020, 3)]).to.deep.equal(["+000", "-020"]);
    expect(numberFromImage(0o053061n, type("fixed", 10, 1)).toNumber()).to.equal(1);
    expect(numberFromImage(0o053461n, type("fixed", 10, 1))).to.equal(undefined);
  });
});

describe("pictures", () => {
  const edits = [
    ["(4)9", "42", "0042"],
    ["zz,zz9", "42", "    42"],
    ["zzzv.zz", "0.05", "   .05"],
    ["zzzv.zz", "0", "      "],
    ["$$,$$9v.99", "123.4", "  $123.40"],
    ["$**,**9v.99cr", "-1234.5", "$*1,234.50cr"],
    ["---9", "-7", "  -7"],
    ["s999", "7", "+007"],
    ["99+", "-7", "07 "],
    ["99/y9", "1205", "12/ 5"],
    ["999f(2)", "1200", "012"],
    ["-9v.99es99", "-0.00125", "-1.25e-03"],
  ];
  for (const [specification, value, text] of edits) {
    it(`edits ${value} to ${specification} and back`, () => {
      const picture = parsePicture(specification);
      expect(editPicture(new Exact(value), picture, picture.type)).to.deep.equal({ text, fits: true });
      expect(picture.length).to.equal(text.length);
      expect(readPicture(text, picture).toFixed()).to.equal(value);
      expect(matchesPicture(text, picture)).to.equal(true);
    });
  }

  it("refuses what is no picture, and notices what does not fit", () => {
    for (const bad of ["", "9z", "s9cr", "v9v9", "z*9", "a$", "(99)9", "q"])
      expect(parsePicture(bad), bad).to.equal(undefined);
    const picture = parsePicture("99");
    for (const value of [100, -1]) expect(editPicture(new Exact(value), picture, picture.type).fits).to.equal(false);
    expect(matchesPicture("1x", picture)).to.equal(false);
    expect(matchesPicture("1b", parsePicture("aa"))).to.equal(false);
  });
});
