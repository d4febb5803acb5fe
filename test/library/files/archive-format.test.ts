import { expect } from "chai";
import fc from "fast-check";
import { regroup, unpackedBitCount } from "../../../commands/archive/pack-words.ts";
import {
  formatHeader,
  headerTime,
  MAX_COMPONENTS,
  paddedLength,
  readComponents,
  timeOfHeader,
} from "../../../library/files/archive-format.ts";
import { absoluteSourcePathname, applyEqualSource } from "../../../library/files/sources.ts";
import { isStatus } from "../../../store/vocabulary/status.ts";
import { fuzzing } from "../../fuzz/settings.ts";

const HEADER = { name: "a.pl1", updated: "10/22/84  1117.2", mode: "r w ", modified: "01/02/83  0304.5", bitCount: 0 };

const component = (bitCount: number) => formatHeader({ ...HEADER, bitCount }) + "x".repeat(paddedLength(bitCount));
const read = (text: string) =>
  readComponents({ length: text.length, read: async (at, count) => text.slice(at, at + count) }, ">lib.archive");

describe("the archive format", () => {
  it("lays a header out as Multics does", () => {
    expect(formatHeader({ ...HEADER, bitCount: 1234 })).to.equal(
      `\f\n\n\n\x0f\n\t\t    a.pl1${" ".repeat(27)}10/22/84  1117.2r w 01/02/83  0304.5        1234\x0f\x0f\x0f\x0f\n\n\n\n`,
    );
  });

  it("finds each component at the next word", async () => {
    const found = await read([0, 1, 36, 37].map(component).join(""));
    expect(found.map(({ start }) => start)).to.deep.equal([100, 200, 304, 408]);
    expect(found[3]).to.include({ ...HEADER, bitCount: 37 });
  });

  it("tells another kind of segment from a damaged or overfull archive", async () => {
    const failure = (text: string) => read(text).catch((error: Error) => error.message);
    expect(await failure("text\n".repeat(40))).to.include("not an archive");
    expect(await failure(component(72).slice(0, -1))).to.include("Format error");
    expect(await failure(`${component(72)}more`)).to.include("Format error");
    expect(await failure(component(0).repeat(MAX_COMPONENTS + 1))).to.include(`at most ${MAX_COMPONENTS}`);
  });

  it("gives components that lie within the archive, or a clear error, whatever the damage (fuzz)", async () => {
    const damage = fc.tuple(fc.nat(400), fc.nat(3), fc.constantFrom("", "9", " ", "-", "\0", "99999999", "e"));
    const sizes = fc.array(fc.nat(200), { maxLength: 3 });
    const property = fc.asyncProperty(sizes, fc.array(damage, { maxLength: 3 }), async (bits, changes) => {
      let text = bits.map(component).join("");
      for (const [at, cut, insert] of changes) text = text.slice(0, at) + insert + text.slice(at + cut);
      const outcome = await read(text).catch((error: unknown) => error);
      if (!Array.isArray(outcome)) expect(isStatus(outcome, "not_archive", "archive_fmt_err")).to.equal(true);
      else for (const { start, bitCount } of outcome) expect(start * 9 + bitCount).to.be.within(900, text.length * 9);
    });
    await fc.assert(property, fuzzing(3000));
  });

  it("records times in tenths of a minute, and orders them across the century", () => {
    expect(headerTime(Date.UTC(1984, 9, 22, 11, 17, 17))).to.equal("10/22/84  1117.2");
    expect(timeOfHeader("10/22/84  1117.2")).to.equal(Date.UTC(1984, 9, 22, 11, 17, 12));
    expect(timeOfHeader("01/01/00  0000.0")).to.be.above(timeOfHeader("12/31/99  2359.9"));
    expect(timeOfHeader("99/99/99        ")).to.equal(-Infinity);
  });
});

describe("component pathnames", () => {
  it("implies the suffix, and allows both names their full length", () => {
    const [archive, name] = ["a".repeat(24), "c".repeat(32)];
    expect(absoluteSourcePathname(`<${archive}::${name}`, ">x>y")).to.equal(`>x>${archive}.archive::${name}`);
    expect(absoluteSourcePathname("lib.archive::c", ">")).to.equal(">lib.archive::c");
  });

  it("refuses a missing, nested or long part", () => {
    for (const typed of [
      "::c",
      "lib::",
      "a::b::c",
      "lib::d>c",
      "<::c",
      `lib::${"c".repeat(33)}`,
      `${"a".repeat(25)}::c`,
    ])
      expect(() => absoluteSourcePathname(typed, ">x"), typed).to.throw(/Bad syntax|too long/);
  });

  it("applies an equal name to each part", () => {
    expect(applyEqualSource(">new>=.old", ">lib.archive::a.pl1")).to.equal(">new>a.old");
    expect(applyEqualSource(">new>==.archive::==", ">lib.s.archive::a.pl1")).to.equal(">new>lib.s.archive::a.pl1");
  });
});

describe("the packed form", () => {
  async function convert(text: string, from: number, to: number, bits: number) {
    let result = "";
    for await (const piece of regroup([text.slice(0, 5), text.slice(5)], { from, to, bits })) result += piece;
    return result;
  }
  const textOf = (most: number) =>
    fc.array(fc.nat(most), { maxLength: 30 }).map((codes) => String.fromCharCode(...codes));
  const bitsIn = (bytes: string) => unpackedBitCount(bytes.length, bytes.charCodeAt(bytes.length - 1));

  it("puts the high bit first and leaves out what the bit count does not cover", async () => {
    expect(await convert("\u0101\u01ff", 9, 8, 18)).to.equal("\x80\xff\xc0");
    expect(await convert("\u0101\u01ff", 9, 8, 11)).to.equal("\x80\xe0");
  });

  it("gives back whole characters exactly", async () => {
    const property = fc.asyncProperty(textOf(511), async (text) => {
      const bytes = await convert(text, 9, 8, text.length * 9);
      expect(bitsIn(bytes)).to.equal(text.length * 9);
      expect(await convert(bytes, 8, 9, bitsIn(bytes))).to.equal(text);
    });
    await fc.assert(property, { seed: 5, numRuns: 500 });
  });

  it("gives back any bytes exactly", async () => {
    const property = fc.asyncProperty(textOf(255), async (bytes) => {
      expect(await convert(await convert(bytes, 8, 9, bitsIn(bytes)), 9, 8, bitsIn(bytes))).to.equal(bytes);
    });
    await fc.assert(property, { seed: 6, numRuns: 500 });
  });
});
