import { expect } from "chai";
import fc from "fast-check";
import { Cursor } from "../../../commands/screen/edit/cursor.ts";
import { Document, MAX_DOCUMENT } from "../../../commands/screen/edit/document.ts";

const named = (name: string) => ({ name, text: "" });

describe("the editor's document", () => {
  it("undoes any keys back to the start, and redoes them to the end", () => {
    const key = fc.oneof(
      fc.constantFrom("a", "b ", "語😀", "x\ny\n", "\udcff").map((text) => ({ name: "paste", text })),
      fc.constantFrom("left", "right", "up", "down", "home", "end", "ctrl-left", "ctrl-right", "ctrl-end").map(named),
      fc.constantFrom("enter", "tab", "backspace", "delete", "ctrl-k", "ctrl-u", "ctrl-w").map(named),
    );
    fc.assert(
      fc.property(
        fc.constantFrom("", "one\n\ttwo\n", "open"),
        fc.array(key, { maxLength: 60, size: "max" }),
        (text, keys) => {
          const document = new Document(text);
          const cursor = new Cursor(document);
          for (const each of keys) {
            cursor.press(each, 10);
            expect(cursor.position.offset).to.be.at.most(document.line(cursor.position.line).length);
          }
          const edited = document.text;
          while (document.undo());
          expect([document.text, document.modified]).to.deep.equal([text, false]);
          while (document.redo());
          expect(document.text).to.equal(edited);
        },
      ),
      { seed: 1965, numRuns: 300 },
    );
  });

  it("stays modified when the saved text is beyond the reach of undo", () => {
    const document = new Document("");
    for (let count = 0; count < 1001; count++) document.replace(document.end, document.end, "\n");
    while (document.undo());
    expect([document.text, document.modified]).to.deep.equal(["\n", true]);
  });

  it("refuses a change that is too large, and is then as it was", () => {
    const document = new Document(
      "x"
        .repeat(15)
        .concat("\n")
        .repeat(MAX_DOCUMENT / 16)
        .slice(3),
    );
    expect(() => document.replace(document.end, document.end, "éé")).to.throw("would not fit");
    expect(document.modified).to.equal(false);
    expect(() => new Document("\n".repeat(100_001))).to.throw("more than 100000 lines");
    expect(() => new Document("x".repeat(16_385))).to.throw("longer than 16384");
  });
});
