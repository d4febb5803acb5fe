// The interpreter against plain models: BigInt for integers and fields, and JavaScript strings for strings.
import { expect } from "chai";
import fc from "fast-check";
import { ARGUMENTS, plusBits, plusWords } from "../../../compiler/backend/operands.ts";
import { narrow } from "../../../machine/instructions/instruction-set.ts";
import { decodeFloat, encodeFloat, FloatFields } from "../../../machine/numbers/floats.ts";
import * as integers from "../../../process/processor/integers.ts";
import { octal, unsigned, wordsFromText } from "../../../store/vocabulary/words.ts";
import { useSite } from "../../support/site.ts";
import { assemble, run } from "./workbench.ts";

const bitsOf = (words) => Array.from(words, (word) => unsigned(word).toString(2).padStart(36, "0")).join("");
const wordsOf = (bits) => bits.match(/.{36}/g).map((word) => Number(BigInt.asIntN(36, BigInt(`0b${word}`))));
const bitsOfText = (text) => bitsOf(wordsFromText(text)).slice(0, 9 * text.length);
const overlay = (bits, at, field) => bits.slice(0, at) + field + bits.slice(at + field.length);

describe("integer arithmetic", () => {
  const integer = fc
    .constantFrom(4, 31, 36, 53, 54, 72)
    .chain((bits) => fc.bigInt(-(2n ** BigInt(bits - 1)), 2n ** BigInt(bits - 1) - 1n));
  const floorModulo = (x, y) => (y === 0n ? x : x % y !== 0n && x < 0n !== y < 0n ? (x % y) + y : x % y);
  const operations = { ...integers };
  const models = {
    add: (x, y) => x + y,
    subtract: (x, y) => x - y,
    multiply: (x, y) => x * y,
    divide: (x, y) => (y === 0n ? "zerodivide" : x / y),
    modulo: floorModulo,
    and: (x, y) => x & y,
    or: (x, y) => x | y,
    xor: (x, y) => x ^ y,
    shiftRight: (x, y) => x >> (y < 0n ? 0n : y > 99n ? 99n : y),
    shiftLeft: (x, y) => x << (y < 0n ? 0n : y > 99n ? 99n : y),
  };
  for (const [name, model] of Object.entries(models)) {
    it(`${name} is exact, or raises its condition`, () => {
      const property = fc.property(integer, integer, (x, y) => {
        const exact = model(x, y);
        const expected =
          typeof exact === "string" ? exact : BigInt.asIntN(72, exact) === exact ? narrow(exact) : "fixedoverflow";
        let result;
        try {
          result = operations[name](narrow(x), narrow(y));
        } catch (error) {
          result = error.condition;
        }
        expect([result]).to.deep.equal([expected]);
      });
      fc.assert(property, { seed: 3, numRuns: 1000 });
    });
  }
});

describe("floats", () => {
  const fields = new FloatFields();
  const image = (value, width) => encodeFloat(value, width, fields) ?? octal(fields.head, 12);

  it("have Multics' bits", () => {
    const images = [1, 10, 0.375, 0, -1, -0.375, 1 - 2 ** -30, 2 ** 127, -(2 ** 127)].map((value) => image(value, 36));
    expect(images.join(" ")).to.equal(
      "002400000000 010500000000 776600000000 400000000000 001000000000 777200000000 002400000000 overflow 377000000000",
    );
  });

  it("keep a double exactly in two words, and round to the nearest in one", () => {
    const property = fc.property(
      fc.double({ min: 1e-30, max: 1e30, noNaN: true }),
      fc.constantFrom(1, -1),
      (size, sign) => {
        const stored = (width) =>
          encodeFloat(sign * size, width, fields) ?? decodeFloat(fields.head, fields.tail, width);
        expect(stored(72)).to.equal(sign * size);
        expect(Math.abs(stored(36) - sign * size)).to.be.at.most(size * 2 ** -27);
      },
    );
    fc.assert(property, { seed: 4, numRuns: 1000 });
  });
});

describe("string and field instructions", () => {
  const site = useSite({ frames: 16 });
  const text = fc.string({ unit: fc.constantFrom("a", "b", " ", "\u01ff"), maxLength: 14 });
  /** The strings lie at any bit, across the end of a page. */
  const [FIRST, SECOND, TARGET] = [1022 * 36, 2046 * 36, 3070 * 36];
  const position = (found) => found + 1;
  const sign = (one, other) => (one < other ? -1 : one > other ? 1 : 0);

  it("compute what JavaScript's strings do", async () => {
    const property = fc.asyncProperty(
      text,
      text,
      fc.constantFrom(0, 9, 18, 27, 5, 31),
      fc.boolean(),
      async (one, other, shift, translate) => {
        const [oneBits, otherBits] = [bitsOfText(one), bitsOfText(other)];
        const before = overlay(overlay("1".repeat(36 * 3100), FIRST + shift, oneBits), SECOND + 9, otherBits);
        const [from, second, to] = [FIRST + shift, SECOND + 9, TARGET + shift].map((bits) => plusBits(ARGUMENTS, bits));
        const longest = Math.max(one.length, other.length);
        const members = one.split("").map((character) => other.includes(character));
        const numbers = {
          compareCharacters: sign(one.padEnd(longest), other.padEnd(longest)),
          indexCharacters: other === "" ? 0 : position(one.indexOf(other)),
          search: position(members.indexOf(true)),
          verify: position(members.indexOf(false)),
          searchLast: position(members.lastIndexOf(true)),
          verifyLast: position(members.lastIndexOf(false)),
          compareBits: sign(
            oneBits.slice(0, one.length).padEnd(longest, "0"),
            otherBits.slice(0, other.length).padEnd(longest, "0"),
          ),
          indexBits:
            other === "" ? 0 : position(oneBits.slice(0, one.length).indexOf(otherBits.slice(0, other.length))),
        };
        const common = Math.min(oneBits.length, otherBits.length);
        const stores = [
          [
            ["moveCharacters", other.length, from, one.length],
            bitsOfText(one.padEnd(other.length).slice(0, other.length)),
          ],
          [["moveBits", 50, from, one.length], oneBits.slice(0, one.length).padEnd(50, "0")],
          [["reverseCharacters", from, one.length], bitsOfText(one.split("").reverse().join(""))],
          [["reverseBits", from, oneBits.length], oneBits.split("").reverse().join("")],
          [["repeatBits", from, one.length, 7], oneBits.slice(0, one.length).repeat(7)],
          [
            ["combineBits", from, second, common, 0b0010],
            Array.from({ length: common }, (_, at) => Number(oneBits[at] > otherBits[at])).join(""),
          ],
          [
            ["translate", from, one.length, "XY", 2, second, other.length],
            bitsOfText(
              one
                .split("")
                .map((old) => (other.includes(old) ? ("XY"[other.indexOf(old)] ?? " ") : old))
                .join(""),
            ),
          ],
          [["storeField", 5 * one.length, -3], "01".padStart(72, "1").slice(72 - 5 * one.length)],
        ];
        const object = await assemble((code) => {
          Object.keys(numbers).forEach((operation, index) => {
            code.emit(
              "store",
              plusWords(ARGUMENTS, index),
              code.compute(operation, from, one.length, second, other.length),
            );
          });
          for (const [index, [[operation, ...operands]]] of stores.entries()) {
            code.emit(
              operation,
              plusBits(to, 130 * index),
              ...operands.map((each) => (each === "XY" ? code.characters(each) : each)),
            );
          }
          code.emit("moveBits", plusBits(from, 11), oneBits.length, from, oneBits.length);
        });
        const { data, raised } = await run(site, object, wordsOf(before), { translate, disturb: shift });
        const stored = stores.reduce(
          (bits, [, field], index) => overlay(bits, TARGET + shift + 130 * index, field),
          before,
        );
        const expected = [...Object.values(numbers), ...wordsOf(overlay(stored, FIRST + shift + 11, oneBits)).slice(8)];
        expect(raised).to.deep.equal([]);
        expect(data.slice(0, 3100)).to.deep.equal(expected);
      },
    );
    await fc.assert(property, { seed: 5, numRuns: 60 });
  });

  it("work on strings far longer than core, a few pages at a time", async () => {
    const length = 400_000;
    const object = await assemble((code) => {
      const [one, other] = [plusWords(ARGUMENTS, 5000), plusBits(ARGUMENTS, 36 * 120_000 + 9)];
      code.emit("repeatBits", one, code.characters("abcde"), 45, length / 5);
      code.emit("moveCharacters", plusBits(one, 9 * (length - 3)), 3, code.characters("end"), 3);
      code.emit("moveCharacters", other, length + 9000, one, length);
      code.emit("store", ARGUMENTS, code.compute("compareCharacters", one, length, other, length + 9000));
      code.emit(
        "store",
        plusWords(ARGUMENTS, 1),
        code.compute("indexCharacters", other, length, code.characters("bend"), 4),
      );
      code.emit(
        "store",
        plusWords(ARGUMENTS, 2),
        code.compute("verifyLast", other, length + 9000, code.characters(" d"), 2),
      );
    });
    const { data, raised } = await run(site, object);
    expect([raised, data.slice(0, 3)]).to.deep.equal([[], [0, length - 3, length - 1]]);
  });
});
