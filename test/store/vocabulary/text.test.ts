// The conversions that are written as loops for speed, each beside the replacement that says the same.
import { expect } from "chai";
import fc from "fast-check";
import { decodeSourceText } from "../../../store/vocabulary/source-text.ts";
import { bytesFromText, octalEscape, withoutPadding } from "../../../store/vocabulary/text.ts";

function agree(units: string[], actual, expected) {
  const texts = fc.string({ unit: fc.constantFrom(...units), maxLength: 12 });
  const property = fc.property(texts, (text) => void expect(actual(text)).to.deep.equal(expected(text)));
  fc.assert(property, { seed: 1965, numRuns: 500 });
}

describe("Multics text", () => {
  it("becomes bytes, with an escape for each character that no byte holds", () => {
    const expected = (text) => Buffer.from(text.replace(/[^\0-\xff]/g, octalEscape), "latin1");
    agree(["a", "\xff", "\u0100", "\u01ff", "\uffff"], bytesFromText, expected);
  });

  it("loses its padding, however long", () => {
    agree(["a", " ", " ".repeat(700)], withoutPadding, (text) => text.trimEnd());
  });

  it("gets newlines as a source, whatever ended its lines", () => {
    const expected = (text) => (text.includes("\n") ? text.replace(/\r\r?\n/g, "\n") : text.replaceAll("\r", "\n"));
    agree(["a", "\r", "\n", "\xe9", "\u01ff"], decodeSourceText, expected);
  });
});
