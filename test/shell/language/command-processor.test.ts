import { expect } from "chai";
import fc from "fast-check";
import { MAX_COMMAND_DEPTH, MAX_NESTING } from "../../../shell/language/limits.ts";
import { requote } from "../../../store/vocabulary/text.ts";
import { useOwnDirectory } from "../../support/own-directory.ts";
import { ALICE, BOB, useSite } from "../../support/site.ts";
import { fuzzing } from "../../fuzz/settings.ts";

describe("the command processor", () => {
  const site = useSite();
  const here = useOwnDirectory(site);
  const count = (words: string) => `do "string &n" ${words}`;

  it("rescans a value as its brackets say", async () => {
    const value = '[do "p ""q r"" (s t)"]';
    expect(await here.output(count(value), count(`|${value}`), count(`||${value}`))).to.equal("3\n3\n4\n1\n");
  });

  it("joins the values of an iteration with blanks, or with nothing before |]", async () => {
    expect(
      await here.output("string <[plus (1 2 3) 1]>", "string <[plus (1 2 3) 1|]>", "string [plus 1 1; plus 2 2]"),
    ).to.equal("<2 3 4>\n<234>\n2 4\n");
  });

  it("ends a command at a semicolon or newline in a value, and takes a lone bar as text", async () => {
    expect(
      await here.output(
        'string [do "a;string b"] c|d',
        'string |[string e f ;||] [format_line "g^/h"] [string i ;||] string j',
      ),
    ).to.equal("a\nb c|d\ne f g\nh i\nj\n");
  });

  it("refuses what does not balance, in a line or in a value by itself", async () => {
    expect(
      await here.errors("string [plus 1", "string a]", "string []", 'string ([do "a)"]', "string [plus (1]"),
    ).to.deep.equal([
      "command_processor_: Brackets do not balance.",
      "command_processor_: Brackets do not balance.",
      "command_processor_: Null bracket set encountered.",
      "command_processor_: Parentheses do not balance.",
      "command_processor_: Parentheses do not balance.",
    ]);
  });

  describe("pipes", () => {
    it("passes output through commands and files, and leaves nothing in the process directory", async () => {
      const output = await here.output(
        "string (one two) ;| kept ;| response First? -brief ;| last",
        "string [kept ;|] [last ;|]",
        "length ||[kept ;||]",
        "exists entry [pd]>pipe*",
      );
      expect(output).to.equal("First?one two one\n8\nfalse\n");
    });

    it("appends a file to itself once, truncates on request, and takes vfile_ for a command's name", async () => {
      await here.output(
        "string a ;| twice; twice ;| twice",
        "string b ;| vfile_ string; string c ;| vfile_ string -truncate",
      );
      expect([await here.contents("twice"), await here.contents("string")]).to.deep.equal(["a\na\n", "c\n"]);
    });

    it("restores the switches after a pipe that is refused", async () => {
      const { output, errors } = await here.run(
        "absent ;| string x",
        "string x ;| typo arg",
        ";| string x",
        "string [string a ;| string b]",
        "string [plus 1 2; string a ;|]",
        "string a ;|| b",
        "string fine",
      );
      expect(output).to.equal("fine\n");
      expect(errors).to.contain("Entry not found. {wd}>absent").and.contain("typo is not a command");
      expect(errors.match(/Illegal syntax in command line pipe/g)).to.have.length(5);
    });
  });

  it("names only the entry when a command given by pathname is not found", async () => {
    expect(await here.errors(">udd>absent", ">sss>plus$absent")).to.deep.equal([
      "Segment absent not found.",
      "Entry point absent not found in segment plus.",
    ]);
  });

  describe("runaway input", () => {
    it("stops recursion that doubles at each step with one message", async () => {
      expect(await here.run('do "do &r0; do &r0"; string dropped', "string alive")).to.deep.equal({
        output: "alive\n",
        errors: `command_processor_: Infinite recursion. Command lines and exec_coms may be nested ${MAX_COMMAND_DEPTH} deep.\n`,
      });
    });

    it("stops recursion whose arguments grow, or fill the stack", async () => {
      expect(await here.errors('do "do &r0 &1&1; do &r0 &1&1" x')).to.have.length(1);
      expect(await here.errors('do "do &r0 &1; do &r0 &1" [copy_characters x 50000]')).to.have.length(1);
    });

    it("limits nesting, of a value that stands for itself too", async () => {
      const lines = [
        `string ${"(".repeat(5000)}`,
        `string ${"[".repeat(5000)}`,
        'vs v "[vg v][vg v]" -pp; string [vg v]',
      ];
      expect(await here.errors(...lines)).to.deep.equal(
        lines.map(
          () => `command_processor_: Expanded command line is too large. Nesting is limited to ${MAX_NESTING}.`,
        ),
      );
    });

    it("limits what a line may grow to", async () => {
      const errors = await here.errors(`string ${'[copy_characters "x" 1000000] '.repeat(20)}`);
      expect(errors).to.have.length(1);
      expect(errors[0]).to.contain("may hold 16777216 characters");
    });

    it("lets others run during an iteration of ten thousand million, and quits it", async () => {
      const login = await site.login(ALICE);
      login.type('string begun; do "dco string (&f1) ([index_set 100000])" "[index_set 100000]" ([index_set 100000])');
      await login.waitFor("begun");
      expect(await site.output(BOB, "string served")).to.equal("served\n");
      expect((await login.interrupt()).output).to.contain("QUIT");
      expect((await login.run("release", "string back")).output).to.equal("back\n");
      await login.logout();
    });
  });

  describe("for any text (fuzz)", () => {
    const sample = <T>(arbitrary: fc.Arbitrary<T>, numRuns: number) => fc.sample(arbitrary, fuzzing(numRuns));
    const pieces = [...' ()[];"|'.split(""), " ", "|[", "||[", "|]", ";|", "a", "b", "string ", "[string ", "\xe9"];
    const text = fc.string({ unit: fc.constantFrom(...pieces), maxLength: 14 });

    it("gives back exactly what was quoted, through any bracket", async () => {
      const texts = sample(text, 200);
      const lines = texts.map((each) => `string ${requote(each)} [string ${requote(each)}] |[string ${requote(each)}]`);
      expect(await here.output(...lines)).to.equal(texts.map((each) => `${each} ${each} ${each}\n`).join(""));
    });

    it("iterates as the sets zipped together", async () => {
      const rows = fc.array(fc.tuple(fc.nat(99), fc.nat(99), fc.nat(99)), { maxLength: 5 });
      const tables = sample(rows, 100);
      const set = (table: number[][], column: number) => `(${table.map((row) => row[column]).join(" ")})`;
      const output = await here.output(
        ...tables.map((table) => `string ${set(table, 0)}-(${set(table, 1)}) x${set(table, 2)}`),
      );
      expect(output).to.equal(tables.flatMap((table) => table.map(([a, b, c]) => `${a}-${b} x${c}\n`)).join(""));
    });

    it("gives a result or a clear error", async () => {
      const { output, errors } = await here.run(
        ...sample(text, 1500).map((each) => `string ${each}`),
        "string the end",
      );
      expect(output).to.match(/the end\n$/);
      const clear =
        /^(command_processor_: |Segment .* (not found|cannot be run)\.|Nothing comes|Pipe|The string|A function's|A name|.* is not a command)/;
      expect(errors.split("\n").filter((line) => line !== "" && !clear.test(line))).to.deep.equal([]);
    });
  });
});
