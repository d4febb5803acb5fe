import { expect } from "chai";
import { textFromUnicode } from "../../../store/vocabulary/text.ts";
import { compiled, messages, program } from "./support.ts";

const SOURCE = `p: proc; /* café */
  dcl ioa_ entry options (variable), (b, c) bit (1);
  if b ^= c & ^b then call ioa_ ("naïve
text", 1e0, "1"b);
end p;
`;
const utf16 = (text) => Buffer.from(text, "utf16le");
const objectOf = async (text, includes = {}) => {
  const { object, diagnostics } = await compiled(text, includes);
  expect(diagnostics).to.deep.equal([]);
  return object;
};

describe("PL/I source text", () => {
  const saved = {
    "with CRLF": textFromUnicode(SOURCE.replaceAll("\n", "\r\n")),
    "with CR alone": textFromUnicode(SOURCE.replaceAll("\n", "\r")),
    "with a byte-order mark and a DOS end of file": textFromUnicode(`\ufeff${SOURCE}\x1a`),
    "with form feeds and no-break spaces": textFromUnicode(SOURCE.replaceAll("  ", "\f\u00a0")),
    "with the not sign": textFromUnicode(SOURCE.replaceAll("^", "¬")),
    "with the not sign in Latin-1": textFromUnicode(SOURCE).replaceAll("^", "\xac"),
    "as UTF-16": utf16(`\ufeff${SOURCE}`).toString("latin1"),
    "as big-endian UTF-16 without a mark": utf16(SOURCE).swap16().toString("latin1"),
    "in capitals": textFromUnicode(SOURCE.toUpperCase().replace("NAÏVE\nTEXT", "naïve\ntext").replace("P:", "p:")),
  };
  for (const [how, text] of Object.entries(saved)) {
    it(`compiles to the same object when saved ${how}`, async () => {
      expect(await objectOf(text)).to.deep.equal(await objectOf(textFromUnicode(SOURCE)));
    });
  }

  it("says what to do about single quotes and stray capitals", async () => {
    expect((await messages(program("dcl s char (1); s = 'a';")))[0]).to.match(
      /^2: Strings are written between plain double/,
    );
    expect((await messages(program("CALL q;")))[0]).to.match(/Keywords are in lower case/);
  });

  it("includes files inside statements and inside one another, and replaces names", async () => {
    const includes = { "a.incl.pl1": "%replace N by -2; %include b;", "b.incl.pl1": "%page; %skip (2); fixed" };
    await objectOf(program('dcl x %include "a"; (5); x = N;'), includes);
  });

  it("names the include file that holds an error, and marks the place", async () => {
    const { diagnostics } = await compiled(program("%include a;"), { "a.incl.pl1": "\n\tx = 1 + ;\n" });
    expect(diagnostics.map((diagnostic) => diagnostic.describe())).to.deep.equal([
      'ERROR 1, SEVERITY 3 ON LINE 2 OF a.incl.pl1\nSyntax error: expected an operand, but found ";".\nSOURCE: x = 1 + ;\n                ^\n',
    ]);
  });
});
