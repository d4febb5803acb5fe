import { expect } from "chai";
import fc from "fast-check";
import { requote } from "../../../store/vocabulary/text.ts";
import { useOwnDirectory } from "../../support/own-directory.ts";
import { ALICE, useSite } from "../../support/site.ts";

describe("commands that run commands", () => {
  const site = useSite();
  const here = useOwnDirectory(site);

  describe("do and its kin", () => {
    it("carries any argument through two levels of quotes", async () => {
      const texts = fc.sample(fc.string({ unit: fc.constantFrom(...'a "();['.split("")), maxLength: 8 }), {
        seed: 1975,
        numRuns: 100,
      });
      const lines = texts.map((text) => `do "do ""string <&r1> """"&q1"""" &r1&r1""" ${requote(text)}`);
      expect(await here.output(...lines)).to.equal(texts.map((text) => `<${text}> ${text} ${text}${text}\n`).join(""));
    });

    it("remembers modes that are given alone, separately for each command", async () => {
      expect(await here.run("do -long -nogo", 'do "string &1" a', "exs string", "do -go -brief string")).to.deep.equal({
        output: "\n\n",
        errors: 'do: (8) "string a"\n',
      });
    });

    it("gives one unique name for each call, and takes any control string as a function", async () => {
      expect(await here.output('do "equal &! &!"', 'equal [do "&!"] [do "&!"]', "string [sbag -&1 x]")).to.equal(
        "true\nfalse\n-x\n",
      );
    });

    it("abandons the line instead of starting a level, with -inhibit_error", async () => {
      expect(await here.run('do -inhibit_error "signal trouble; string lost"; string kept')).to.deep.equal({
        output: "kept\n",
        errors: "\nError: trouble condition by signal\n",
      });
    });

    it("evaluates with execute_string, falling back on -error_value", async () => {
      const { output } = await here.run(
        'string [exs -error_value no_&1 "divide 6 &1" (2 0)]',
        'string ||[exs (-nrsc -rsc) "string a b"]',
      );
      expect(output).to.equal('3 no_0\n"a b" a b\n');
    });

    it("refuses a bad construct", async () => {
      expect(await here.errors("do a&x", "do a&r", 'do "&(x)"', 'do "&(1"', "do &cat", "do")).to.deep.equal([
        'do: An invalid character terminates substitution construct "&x".',
        'do: Substitution construct "&r" is incomplete at the end of the control string.',
        'do: The parenthesized part of substitution construct "&(x)" must be an unsigned integer.',
        'do: There is no ")" terminating substitution construct "&(1".',
        'do: "&cat" is not a valid substitution construct.',
        "Usage: do {-control_args} {control_string {args}}",
      ]);
    });
  });

  it("chooses with if, default and select", async () => {
    const output = await here.output(
      'if (true false ^true) -then "string y" -else "string n"',
      "string <[if -not true -then a]> [if false -then -else b] [default c] [default c d]",
      'string ([select "nless 1" 1 2 3])',
    );
    expect(output).to.equal("y\nn\nn\n<> b c d\n2\n3\n");
    expect(await here.errors("if maybe -then x", "if true -then string x", "select string a")).to.deep.equal([
      'if: Unknown keyword "maybe".',
      "if: Usage: if key -then {command1} {-else command2}",
      'select: Test result for argument 2 ("a") is neither "true" nor "false". "a"',
    ]);
  });

  it("prints a function's error only if no handler abandons the function", async () => {
    const failing = requote("string a [divide 1 0] b");
    expect(await here.run(`on active_function_error "" ${failing}`, 'string [exs -erv none "mod x 1"]')).to.deep.equal({
      output: 'on: Condition "active_function_error" raised. divide: Attempt to divide by zero.\nnone\n',
      errors: "",
    });
    expect(await here.run(`on active_function_error "" -bf -restart ${failing}`)).to.deep.equal({
      output: "a b\n",
      errors: "divide: Attempt to divide by zero.\n",
    });
    expect(await here.errors('do -inhibit_error "string [create x]"')).to.include.members([
      "create: This command cannot be invoked as an active function.",
      "Error: Attempt to invoke command create as an active function.",
    ]);
  });

  describe("questions", () => {
    const three = requote("string [response (q1 q2 q3) -bf]");

    it("are answered in sequence, and then by the user", async () => {
      const output = await here.output(
        `answer a -times 2 -then b -bf ${three}`,
        `answer -call "plus 1 1" -query -then c -bf ${three}`,
        "typed",
        `answer a -times 1 -bf ${three}`,
        "x",
        "y",
      );
      expect(output).to.equal("a a b\nq22 typed c\nq2q3a x y\n");
    });

    it("pass to an outer answer when they are not selected", async () => {
      expect(await here.output(`answer out -bf answer in -match /^q/ -exclude 2 -bf ${requote(three)}`)).to.equal(
        "in out in\n",
      );
    });

    it("are asked again until the answer will do", async () => {
      const { output, errors } = await here.run(
        "answer maybe query q -bf",
        "what",
        "n",
        "response q -bf -non_null -accept a",
        "",
        "b",
        "a",
      );
      expect(errors).to.equal('answer: Ignoring response "maybe" to yes-or-no question:\nq\n');
      expect(output).to.equal(
        "qPlease answer yes or no.   false\nqresponse: Null response not allowed, please retype.\n" +
          "qresponse: 'b' is not an acceptable answer.\nAcceptable answers are:\n\t'a'\nqa\n",
      );
    });

    it("escape to a command from the console, but not from piped data", async () => {
      expect(await here.output("response q -bf", "..string aside", "a", "string ..logout ;| response q -bf")).to.equal(
        "qaside\nAnswer: a\nq..logout\n",
      );
    });

    it("are taken up again by repeat_query", async () => {
      const login = await site.login(ALICE);
      await login.run("response Name? -bf");
      await login.interrupt();
      expect((await login.run("repeat_query", "Ada")).output).to.equal("Name?Ada\n");
      expect((await login.run("repeat_query")).errors).to.equal("repeat_query: No pending query.\n");
      await login.logout();
    });

    it("refuse bad control arguments", async () => {
      expect(
        await here.errors("answer a -times 0 x", "answer a -often x", "query q -isw nothing", "query q -repeat 1sec"),
      ).to.deep.equal([
        "answer: Invalid argument. 0 is less than 1.",
        "answer: Specified control argument is not accepted. -often",
        "query: No I/O switch. nothing",
        "query: Invalid argument. Specified date/time is not far enough in the future. 1sec",
      ]);
    });
  });

  describe("on and signal", () => {
    it("abandons the subject, and tells whether it had to", async () => {
      expect(
        await here.output('on x "string handled" "signal x; string lost"', 'string [on x "" -bf (signal string) x]'),
      ).to.equal('on: Condition "x" raised.\nhandled\nx\ntrue false\n');
    });

    it("retries, excludes, and notices a handler that signals again", async () => {
      const output = await here.output(
        'vs n 0 -pp; on x "vs n -add 1" -bf -rcl "if [nless [vg n] 3] -then ""signal x"""; vg n',
        'on x "string outer" -bf on any_other logout -bf -exclude x signal x',
        'on x "signal x" -bf signal x',
        'on x "" -bf -restart "signal x -cant_restart; string lost"',
      );
      expect(output).to.equal('3\nouter\non: Recursive signalling of "x".\non: Can not restart "x".\n');
    });

    it("keeps the subject beneath a new level with -cl", async () => {
      expect(
        await here.output('on x "" -bf -cl -restart "signal x; string resumed"', "string above", "start"),
      ).to.equal("above\nresumed\n");
    });

    it("lets the signal say how an unhandled condition goes on", async () => {
      const { output, errors } = await here.run(
        "signal a -quiet_restart; signal b -default_restart -code noentry -info_string why; string on",
        "signal c -cant_restart; string lost",
        "start",
        "release",
        "signal d -code nonsense",
      );
      expect(output).to.equal("on\n");
      expect(errors).to.equal(
        "\nError: b condition by signal\nEntry not found.\nwhy\n\nError: c condition by signal\n" +
          "start: The c condition cannot be restarted.\nsignal: External symbol not found. error_table_$nonsense\n",
      );
    });
  });

  it("quits out of a pause", async () => {
    const login = await site.login(ALICE);
    login.type("string begun; pause 3600");
    await login.waitFor("begun");
    expect((await login.interrupt()).output).to.contain("QUIT");
    expect((await login.run("release", "pause -1")).errors).to.contain("-1 is less than 0");
    await login.logout();
  });

  describe("search lists", () => {
    it("are changed in place, and searched in order", async () => {
      const output = await here.output(
        "create_dir a b; create a>x b>x",
        'asp ec a b -before a -hd -first ">udd>[user project]"',
        "dsp ec -working_dir; string [psp ec] [psp ec -expanded]",
        "wsp ec x; string [wsp ec x -all]",
        "ssp ec; psp ec",
      );
      expect(output).to.equal(
        "-home_dir {wd}>b {wd}>a >udd>[user project] >user_dir_dir>Demo>Alice {wd}>b {wd}>a >udd>Demo\n" +
          "{wd}>b>x\n{wd}>b>x {wd}>a>x\nec\n     -working_dir\n\n",
      );
    });

    it("warn and refuse", async () => {
      expect(
        await here.errors(
          "asp ec -wd gone",
          "asp mine -wd",
          "ssp mine -wd",
          "dsp mine -wd",
          "asp ec -hd -after -pd",
          "wsp ec x",
        ),
      ).to.deep.equal([
        "add_search_paths: Warning: -working_dir is already in the search list.",
        "add_search_paths: Warning: {wd}>gone does not exist.",
        "add_search_paths: Search list is not in search segment. mine",
        "set_search_paths: A new search list was created. mine",
        "delete_search_paths: Search list is empty. mine",
        "add_search_paths: -process_dir is not in the search list.",
        "where_search_paths: Entry not found. x in ec search list.",
      ]);
    });
  });
});
