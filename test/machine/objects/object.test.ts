import { expect } from "chai";
import fc from "fast-check";
import { Assembler } from "../../../compiler/backend/assembler.ts";
import { ARGUMENTS, FRAME, FrameLayout, Label, NULL, plusBits, plusWords } from "../../../compiler/backend/operands.ts";
import { decode, encode } from "../../../machine/instructions/encoding.ts";
import { OPERATIONS } from "../../../machine/instructions/instruction-set.ts";
import { disassemble } from "../../../machine/objects/disassembler.ts";
import { ObjectSegment } from "../../../machine/objects/reader.ts";
import { StatusError } from "../../../store/vocabulary/status.ts";
import { fuzzing } from "../../fuzz/settings.ts";

const word = fc.integer({ min: -(2 ** 35), max: 2 ** 35 - 1 });
const listing = (words) =>
  Array.from(disassemble(new ObjectSegment(words)), ({ text }) => text.slice(22).replace(/ +/, " "));

function sample() {
  const code = new Assembler("sample.pl1", "test");
  const frame = new FrameLayout();
  code.define("sample", code.entry("sample", frame));
  code.line(3);
  const count = code.compute("load", code.compute("loadPointer", plusWords(ARGUMENTS, 2)));
  const [top, done] = [code.place(), new Label()];
  code.line(7, "loop.incl.pl1");
  code.emit("jumpLess", count, -(2n ** 70n), done);
  code.emit("moveCharacters", code.indexed(plusBits(code.static(3, [5]), 9), count, 9), 2, code.characters("ab"), 2);
  code.call(code.compute("loadLink", code.link("ioa_$nnl")), NULL);
  code.emit("store", plusWords(FRAME, frame.allocate(1)), code.compute("add", 1, 40));
  code.emit("jump", top);
  code.place(done);
  code.compute("loadLink", code.externalVariable("shared", 4, [-1, 2]));
  code.emit("return");
  return code.finish();
}

describe("object segments", () => {
  it("gives every operation its own code", () => {
    const codes = Object.values(OPERATIONS).map(({ code }) => code);
    expect(new Set(codes).size).to.equal(codes.length);
  });

  it("assembles, and keeps a temporary's register through the loop and call that it spans", async () => {
    expect(listing(await sample())).to.deep.equal([
      "entry 49",
      "loadPointer p0, arguments|2",
      "load x1, p0",
      "jumpLess x1, -1180591620717411303424, text|26",
      "moveCharacters linkage|10(9)[x1*9], 2, text|32, 2",
      "loadLink p0, linkage|14 <ioa_$nnl>",
      "call p0, null, null, 2",
      "add x0, 1, 40",
      "store frame|60, x0",
      "jump text|5",
      "loadLink p0, linkage|16 <shared>",
      "return",
    ]);
  });

  it("reads back definitions, static storage, links and lines", async () => {
    const object = new ObjectSegment(await sample());
    expect(object.definitions.get("sample")).to.deep.equal({ name: "sample", kind: "entry", offset: 0 });
    expect([...object.section("static")]).to.deep.equal([5, 0, 0, 0]);
    expect(object.linkOffsets.map((offset) => object.linkAt(offset))).to.deep.equal([
      { kind: "symbol", segment: "ioa_", name: "nnl" },
      { kind: "variable", name: "shared", words: 4, initial: Float64Array.of(-1, 2) },
    ]);
    expect([object.sourceOf(4), object.sourceOf(9)]).to.deep.equal([
      { line: 3, file: undefined },
      { line: 7, file: "loop.incl.pl1" },
    ]);
  });

  it("names the line of a statement that needs too many registers", async () => {
    const code = new Assembler("wide.pl1", "test");
    code.line(12);
    const values = Array.from({ length: 97 }, (_, value) => code.compute("set", value));
    for (const value of values) code.emit("store", FRAME, value);
    expect(await code.finish().catch((error) => error.message)).to.contain("on line 12 needs more than 96");
  });

  it("decodes any words to nothing, or to an instruction that survives encoding (fuzz)", () => {
    const property = fc.property(fc.array(word, { minLength: 16, maxLength: 16 }), (words) => {
      const instruction = decode(() => words.shift());
      if (!instruction) return;
      const again = encode(instruction.operation, instruction.operands);
      expect(decode(() => again.shift()).operands).to.deep.equal(instruction.operands);
    });
    fc.assert(property, fuzzing(3000));
  });

  it("answers any damage with a status, never a crash (fuzz)", async () => {
    const sound = await sample();
    const damage = fc.tuple(fc.nat(sound.length - 1), fc.oneof(word, fc.nat(40)));
    const property = fc.property(damage, ([offset, value]) => {
      try {
        listing(sound.with(offset, value));
      } catch (error) {
        expect(error).to.be.instanceOf(StatusError);
      }
    });
    fc.assert(property, fuzzing(2000));
  });
});
