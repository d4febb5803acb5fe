import { expect } from "chai";
import { compiled, messages, program } from "./support.ts";

const refusals = (cases: Record<string, RegExp>) => {
  for (const [body, message] of Object.entries(cases)) {
    it(body, async () => {
      const { object, diagnostics } = await compiled(program(body));
      expect(diagnostics[0]?.message).to.match(message);
      expect(object).to.equal(undefined);
    });
  }
};

describe("PL/I diagnostics", () => {
  it("reports every syntax error, and still pairs do with end", async () => {
    expect(
      await messages(program("x = ;\ndo i = 1 too 3;\nif x y then y = 1; else y = 2;\nend;\ncall;")),
    ).to.deep.equal([
      '2: Syntax error: expected an operand, but found ";".',
      '3: Syntax error: expected ";", but found "too".',
      '4: Syntax error: expected "then", but found "y".',
      '6: Syntax error: expected a name, but found ";".',
    ]);
  });

  it("names the line on which a statement without its semicolon begins", async () => {
    const { diagnostics } = await compiled(program("x = 1\ny = 2;"));
    expect(diagnostics[0]?.describe()).to.match(/ON LINE 2\n.*\nSOURCE: y = 2;\n {8}\^ on line 3\n/);
  });

  it("only warns of undeclared names", async () => {
    const { object, diagnostics } = await compiled(program("n = 1; n = n + 1;\ncall other (n, null);"));
    expect(diagnostics.map(({ heading }) => heading)).to.deep.equal(["WARNING 77 ON LINE 2", "WARNING 64 ON LINE 3"]);
    expect(object).to.not.equal(undefined);
  });

  describe("of mistakes", () =>
    refusals({
      "/* open": /no closing \*\//,
      'x = "open;': /no closing quote/,
      "do; do; end q;": /No open procedure, block or group is named q/,
      "end p; x = 1;": /text after the end/,
      "%include absent;": /absent.incl.pl1 was not found/,
      "dcl x fixed float;": /cannot be both fixed and float/,
      "dcl x fixed bin (72);": /from 1 to 71/,
      "dcl x fixed, x float;": /already declared on line 2/,
      "dcl 2 x fixed;": /must follow a structure/,
      "dcl 1 a, 2 x fixed, 1 b, 2 x fixed; x = 1;": /ambiguous: it could be a.x or b.x/,
      "dcl x (2) fixed init (1, 2, 3);": /more initial values than elements/,
      "dcl n fixed, x fixed static init (n); n = x;": /must be a constant/,
      "dcl n fixed, x (n) fixed static; x = 0;": /must be constants/,
      "dcl x (300000) fixed; x = 0;": /more than the 261120 words/,
      "dcl x char (*); x = 1;": /Only a parameter/,
      "dcl x (2, 2) fixed; x (1) = 0;": /has 2 dimensions, not 1/,
      "dcl x fixed based; x = 1;": /based on no pointer/,
      "dcl q ptr; q = 1;": /pointer is needed/,
      "dcl q ptr; if q < q then;": /only be equal or not/,
      "dcl x (2) fixed, y (3) fixed; x = y;": /differ in their bounds/,
      "dcl x fixed static options (constant) init (1); x = 2;": /is a constant/,
      "dcl f entry (fixed); call f (1, 2);": /f takes 1 argument, not 2/,
      "dcl f entry (fixed), x fixed; x = f (1);": /returns no value/,
      "dcl x fixed; x = substr (x);": /from 2 to 3 operands, not 1/,
      "dcl x fixed; goto x;": /label is needed/,
      "goto inside; begin; inside: end;": /no label inside/,
      "return (1);": /no returns attribute/,
    }));

  describe("of what stays out", () =>
    refusals({
      "dcl z complex float; z = z + 1;": /Complex numbers/,
      "dcl x float; x = 2i;": /Complex numbers/,
      "dcl f file, x fixed; read file (f) into (x);": /Record I\/O, and so the read statement/,
      "dcl f file; open file (f) keyed;": /Record I\/O/,
      "dcl a (4) fixed, b (2) fixed defined (a (2 * 1sub)); b (1) = 0;": /isub/,
      "dcl x fixed; get copy list (x);": /copy option/,
    }));

  for (const [statement, message] of [
    ["i = '[1]';", 'Strings are written between plain double quotes: "text".'],
    ["if i == 1 then i = 2;", "Write = instead of ==."],
    ["if i != 1 then i = 2;", "Write ^= instead of !=."],
    ["i = 1; // isn't zero", "A comment is written /* like this */."],
    ["do until (i > 1); end;", "Multics PL/I has no until. Use while."],
    ["do i = 1 to 3; leave; end;", "Multics PL/I has no leave statement. Use goto."],
    [
      "dcl f entry returns (fixed); i = f;",
      "A number is needed here, and this is of type entry. To call a function, write its arguments or () after its name.",
    ],
  ]) {
    it(`says once what to write for ${statement}`, async () => {
      expect(await messages(program(`dcl i fixed bin; ${statement}`))).to.deep.equal([`2: ${message}`]);
    });
  }
});
