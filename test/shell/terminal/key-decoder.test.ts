import { expect } from "chai";
import fc from "fast-check";
import { decodeText, encodeText, visible } from "../../../shell/terminal/characters.ts";
import { type Key, KeyDecoder } from "../../../shell/terminal/key-decoder.ts";
import { fuzzing } from "../../fuzz/settings.ts";

function decode(...packets: (string | Uint8Array)[]) {
  const decoder = new KeyDecoder();
  const keys: Key[] = [];
  for (const key of packets.flatMap((packet) => decoder.decode(Buffer.from(packet)))) {
    const isRun = key.name === "text" || key.name === "paste";
    keys.push(isRun && keys.at(-1)?.name === key.name ? { name: key.name, text: keys.pop()!.text + key.text } : key);
  }
  return keys.map(({ name, text }) => (text ? `${name}:${text}` : name));
}

describe("the key decoder", () => {
  const cases: [string, string, string[]][] = [
    ["each line ending is one Enter", "\r\r\n\r\0\n", ["enter", "enter", "enter", "enter"]],
    ["BS and DEL both erase", "\b\x7f", ["backspace", "backspace"]],
    ["arrows in both modes", "\x1b[A\x1bOB\x1b[1;5C\x1b[1;3D", ["up", "down", "ctrl-right", "meta-left"]],
    ["Home of three families", "\x1b[H\x1b[1~\x1b[7~", ["home", "home", "home"]],
    ["function keys", "\x1bOP\x1b[12~\x1b[[C", ["f1", "f2", "f3"]],
    ["Meta", "\x1bb\x1b\x7f", ["meta-b", "meta-backspace"]],
    ["emoji stay whole", "a😀é", ["text:a😀é"]],
    ["a focus report is dropped, and nothing with it", "a\x1b[Ib\x1b[Oc", ["text:abc"]],
    ["an unknown sequence is dropped whole", "\x1b[?62;1;2;6;7;8;9;15;18;21;22cx", ["text:x"]],
    ["Ctrl-C ends an unfinished sequence", "\x1b[1;\x03", ["ctrl-c"]],
    ["a paste holds no keys", "\x1b[200~a\r\n\tb\x1b[A\x1b\x1b[201~\r", ["paste:a\n\tb\x1b[A\x1b", "enter"]],
    ["a cursor report", "\x1b[12;40R", ["position:39"]],
  ];
  for (const [title, input, keys] of cases) {
    it(`${title}, whole or a byte at a time`, () => {
      expect(decode(input)).to.deep.equal(keys);
      expect(decode(...[...Buffer.from(input)].map((byte) => Uint8Array.of(byte)))).to.deep.equal(keys);
    });
  }

  it("lets a typed Ctrl-C out of a paste that never ends", () => {
    expect(decode("\x1b[200~a\x03b", "\x03", "c")).to.deep.equal(["paste:a\x03b", "ctrl-c", "text:c"]);
  });

  it("gives the same keys however random input is split (fuzz)", () => {
    const fragment = fc.oneof(
      fc.constantFrom("\x1b", "[", "O", "200~", "201~", "\x1b[200~", "\x1b[201~", "1;5", "A", "\r", "\n", "😀", "é"),
      fc.uint8Array({ maxLength: 4 }).map((bytes) => bytes.filter((byte) => byte !== 3)),
    );
    fc.assert(
      fc.property(fc.array(fragment, { maxLength: 40, size: "max" }), fc.integer({ min: 1, max: 7 }), (parts, size) => {
        const bytes = Buffer.concat(parts.map((part) => Buffer.from(part)));
        const packets = [];
        for (let start = 0; start < bytes.length; start += size) packets.push(bytes.subarray(start, start + size));
        expect(decode(...packets)).to.deep.equal(decode(bytes));
      }),
      fuzzing(2000),
    );
  });
});

describe("characters", () => {
  it("turn any Multics text into something safe to show, and back without loss (fuzz)", () => {
    const piece = fc.oneof(
      fc.integer({ min: 0, max: 511 }).map((code) => String.fromCharCode(code)),
      fc.string({ unit: "binary", maxLength: 2 }).map((text) => Buffer.from(text).toString("latin1")),
    );
    fc.assert(
      fc.property(fc.array(piece), (pieces) => {
        const unicode = decodeText(pieces.join(""));
        expect(encodeText(unicode)).to.equal(pieces.join(""));
        expect(visible(unicode)).not.to.match(/[\p{Cc}\p{Cs}]/u);
      }),
      fuzzing(2000),
    );
  });
});
