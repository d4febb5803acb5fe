import { expect } from "chai";
import { usePrograms } from "../subroutines/support.ts";

describe("stream input and output", () => {
  const { run, output, directory } = usePrograms();

  it("lists items at tab stops, and quotes strings only where they will be read back", async () => {
    const body = `dcl f file; open file (sysprint) linesize (30);
      put list ("a", "0123456789", "bc", "next"); put skip (2) list (1.5); put skip;
      open file (f) title ("vfile_ out") output; put file (f) list ("say ""hi""", "1"b); close file (f);`;
    expect(await output(body)).to.deep.equal(["a         0123456789 ", "bc        next ", "", "  1.5 "]);
    expect(await directory.contents("out")).to.equal('"say ""hi""" "1"b \n');
  });

  it("edits by every format item, evaluating widths as it goes", async () => {
    const body = `dcl i fixed bin;
      put edit (1234.5, -0.0125e0, 12, "a5"b4, 7) (e (12, 3), e (12, 1, 3), f (6, 1, 1), x (1), b4, col (40), p "zz9");
      put skip edit ((i do i = 1 to 3)) (f (i)); put skip edit ("x", "y") (r (wide)); put skip;
      wide: format ((i - 2) (a (3)));`;
    expect(await output(body)).to.deep.equal(["  1.235e+003  -12.5e-003 120.0 a5        7", "1 2  3", "x  y  "]);
  });

  it("reads lists with empty fields, quotes and any line endings", async () => {
    const body = `dcl (a, b, c) fixed bin init (9), s char (12) varying, t bit (6), f file;
      get file (f) list (a, b, c, s, t); call ioa_ ("^d ^d ^d [^a] ^b", a, b, c, s, t);
      get file (f) skip edit (a, s) (col (3), f (2), a); call ioa_ ("^d [^a]", a, s);`;
    const files = { f: '1\r\n, ,3 "a, ""b" "52"b3 ignored\r\nxx42rest of it' };
    expect(await output(body, { files })).to.deep.equal(['1 9 3 [a, "b] 101010', "42 [rest of it]"]);
  });

  it("transmits variables with their names", async () => {
    const body = `dcl n fixed bin, t (2, 0:1) fixed bin init ((4) 0), s char (3), name condition;
      on name (sysin) call ioa_ ("no ^a", onfield ());
      get data (n, t, s); put data (n, t (2, 1), s); put skip data (t); put skip;`;
    const lines = await output(body, { type: ["p", 'n = 5, t(2,1)=7 t(3,0)=1 s="a b";'] });
    expect(lines.map((line) => line.replace(/ +/g, " "))).to.deep.equal([
      "no t(3,0)=1",
      'n= 5 t(2,1)= 7 s="a b";',
      "t(1,0)= 0 t(1,1)= 0 t(2,0)= 0 t(2,1)= 7;",
    ]);
  });

  it("goes on after the statement when the on-unit for endfile returns, and tells files apart", async () => {
    const body = `dcl (f, g) file, endfile condition, (a, b) fixed bin init (0);
      on endfile (f) call ioa_ ("end of ^a", onfile ()); on endfile (g) call ioa_ ("wrong file");
      get file (f) list (a, b, b); call ioa_ ("^d ^d", a, b);`;
    expect(await output(body, { files: { f: "4" } })).to.deep.equal(["end of f", "4 0"]);
  });

  it("lets an on-unit mend a character that cannot be converted", async () => {
    const body = `dcl conversion condition, n fixed bin;
      on conversion begin; call ioa_ ("^a in ^a at ^a", onchar (), onsource (), onloc ()); onchar () = "0"; end;
      get string ("1o5") list (n); call ioa_ ("^d", n);`;
    expect(await output(body)).to.deep.equal(["o in 1o5 at p", "105"]);
  });

  it("starts new pages by itself, unless the program takes endpage", async () => {
    const body = `dcl (f, g) file print, endpage condition, i fixed bin;
      open file (f) pagesize (2), file (g) pagesize (2);
      on endpage (g) put file (g) page edit ("page", pageno (g)) (a, f (2), skip);
      do i = 1 to 3; put file (f) edit (i) (f (1)); put file (f) skip; put file (g) edit (i) (f (1)); put file (g) skip; end;`;
    await output(body);
    expect([await directory.contents("f"), await directory.contents("g")]).to.deep.equal([
      "1\n2\n\f3\n",
      "1\n2\n\fpage 23\n",
    ]);
  });

  it("nests statements, and assigns a string only at the end", async () => {
    const body = `dcl s char (20) varying init ("in");
      put string (s) edit ("<", s, inner (), ">") (a); call ioa_ ("^a", s);
      inner: proc returns (char (2)); dcl t char (2); put string (t) edit (5) (f (2)); return (t); end;`;
    expect(await output(body)).to.deep.equal(["<in 5>"]);
  });

  it("keeps a file open between runs until close_file", async () => {
    const body = `dcl f file, n fixed bin; get file (f) list (n); call ioa_ ("^d", n);`;
    const result = await run(body, { files: { f: "1 2 3" }, type: ["p; p; close_file f; p; close_file g"] });
    expect(result).to.deep.equal({ output: ["1", "2", "1"], errors: ["close_file: No open file is called g."] });
  });

  const mistakes = {
    'dcl f file; open file (f) title ("vfile_ absent");':
      /undefinedfile.*\n.*File f: It cannot be opened. Entry not found/,
    'dcl f file; open file (f) title ("tape_ x");': /The I\/O modules are/,
    "dcl n fixed bin; get list (n);": /endfile condition by p.*\(line 5\)/,
    'dcl n fixed bin; get string ("x") list (n);': /conversion condition.*\n.*"x" cannot be converted/,
    "put edit (1) (x (1));": /no item for the data/,
    "put edit (100) (f (2));": /size condition/,
    "put skip (1000000);": /More than 65536/,
    'dcl s char (2); put string (s) list ("long");': /room for only 2/,
    "dcl f file variable; put file (f) skip;": /has not been given a value/,
    "put skip; get file (sysprint) skip;": /sysprint is not open for input/,
  };
  for (const [body, message] of Object.entries(mistakes)) {
    it(`explains ${body}`, async () => expect((await run(body)).errors.join("\n")).to.match(message));
  }
});
