import { expect } from "chai";
import fc from "fast-check";
import { useOwnDirectory } from "../../support/own-directory.ts";
import { ALICE, BOB, CAROL, useSite } from "../../support/site.ts";
import { seedsOfRounds } from "../../fuzz/settings.ts";

const version1 = (...lines: string[]) => ["&command_line off", ...lines, ""].join("\n");
const version2 = (...lines: string[]) => ["&version 2", "&trace off", ...lines, ""].join("\n");

describe("exec_com", () => {
  const site = useSite();
  const here = useOwnDirectory(site);
  const outputOf = async (script: string, ...lines: string[]) => {
    await here.upload({ "t.ec": script });
    return here.output(...(lines.length > 0 ? lines : ["ec t"]));
  };
  /** The middle line of each script's error. */
  const complaintsOf = async (scripts: string[]) => {
    await here.upload(Object.fromEntries(scripts.map((script, index) => [`e${index}.ec`, script])));
    const errors = await here.errors(...scripts.map((_, index) => `ec e${index}`));
    return errors.filter((line) => !/^(exec_com: Error on line #\d+ of|SOURCE:)/.test(line));
  };

  describe("version 1", () => {
    it("pairs each &else with the nearest &if", async () => {
      const script = version1(
        "&if &1",
        "& between",
        "&then &if &2 &then &print both &else &print first",
        "&else &print not first",
      );
      expect(await outputOf(script, "ec t (true true false false) (true false true false)")).to.equal(
        "both\nfirst\nnot first\nnot first\n",
      );
    });

    it("feeds attached input, obeying control lines on the way, until it detaches", async () => {
      const script = version1(
        "&attach",
        "string [response a -bf] [response b -bf]",
        "&if &is_input_line &then &goto skip",
        "passed over",
        "&label skip",
        "from &1",
        "&detach",
        "string &is_attached",
      );
      expect(await outputOf(script, "ec t script", "typed")).to.equal("afrom script\nbfrom script typed\nfalse\n");
    });

    it("traces each type of line on request, and prints ready messages", async () => {
      const script = "&comment_line on\n& note\n&control_line on\n&print a\n&control_line off\n&ready on\nstring b\n";
      expect(await outputOf(script)).to.match(
        /^& note\n&print a\na\n&control_line off\nstring b\nb\nr \d\d:\d\d .*\n\n$/,
      );
    });

    it("ends at an error in its own language", async () => {
      const scripts = [
        "&goto x",
        "&else a",
        "&then a",
        "&if true\nstring a",
        "&if true",
        "&if [plus 1 1] &then",
        "\n&version 1",
      ];
      expect(await complaintsOf(scripts.map((script) => version1(script, "& end")))).to.deep.equal([
        'Label "x" not found.',
        'Unexpected "&else" statement.',
        'Unexpected "&then" statement.',
        'Missing "&then" keyword following "&if" statement.',
        'The end of file was encountered when a "&then" statement was expected.',
        'Illegal value "2" returned by active function.',
        'The "&version" statement may only be the first line of the program.',
      ]);
    });
  });

  describe("version 2", () => {
    it("nests blocks", async () => {
      const script = version2(
        "&if &1 &then &do",
        "  &if &2 &then &do &print a &end",
        "  &- a comment",
        "  &else &do",
        "    &print b",
        "    &goto out",
        "  &end",
        "  &print c",
        "&end",
        "",
        "&else &print d",
        "&label out",
      );
      expect(await outputOf(script, "ec t (true true false) (true false true)")).to.equal("a\nc\nb\nd\n");
    });

    it("splits, quotes and exchanges values in &set", async () => {
      const script = version2(
        '&set a "x ""y""" b &||[do "p q"] &[string c 3] empty &""',
        "&set a &(b) b &(a)",
        "&print &(a)/&(b)/&r(b)/&(c)/&(empty)/",
        "&list_variables ? &exclude /c/",
      );
      expect((await outputOf(script)).replace(/ {2,}/g, " ")).to.equal(
        'p q/x "y"/"x ""y"""/3//\na "p q"\nb "x ""y"""\n',
      );
    });

    it("runs &on units, which share variables and may resume, pass on or jump", async () => {
      const script = version2(
        "&on alpha beta &begin",
        "  &set seen &condition_name",
        "  &if &[equal &(seen) beta] &then &exit &continue",
        "&end",
        "&on command_error &begin &goto failed &end",
        "&signal alpha",
        "&print &(seen) &handlers",
        "signal beta",
        "divide 1 0",
        "&print not reached",
        "&label failed",
        "&revert alpha,beta",
        "&print &handlers",
      );
      expect(await outputOf(script, 'on beta "string outer" -brief -restart ec t')).to.equal(
        'alpha "alpha" "beta" "command_error"\nouter\n"command_error"\n',
      );
    });

    it("cleans up only when it is abandoned", async () => {
      const script = version2("&on cleanup &begin", "&print cleaned", "&end", "&f1");
      expect(await outputOf(script, "ec t string whole", 'on stop "" -brief ec t signal stop')).to.equal(
        "whole\ncleaned\n",
      );
    });

    it("keeps the white space of input lines with &trim off", async () => {
      const script =
        "&version 2\n&trace &command off\n&attach &trim off\ndco response q -bf\n  a &- b\n&attach\ndco response q -bf\n  c\n";
      expect(await outputOf(script, "ec -trace input,prefix=>,osw=user_i/o t")).to.equal("q>  a\nq>c\n");
    });

    it("recurses as a function", async () => {
      const script = version2("&if &[nless &1 2] &then &return 1", "&return &[times &1 &[ec &ec_path &[minus &1 1]]]");
      expect(await outputOf(script, "string [ec t 20]")).to.equal("2432902008176640000\n");
    });

    it("ends at an error in its own language", async () => {
      const cases = {
        "&print &(x)": 'No value for "x"',
        "&print &(x": "No closing parenthesis.",
        "&print &[plus 1": "No closing bracket.",
        '&print &"a': 'Missing end quote for &"',
        "&print &0": "Invalid parameter &0",
        "&print &SP(x)": 'Invalid numeric argument "x" for &SP',
        "&print &quit": 'Misused statement keyword "&quit"',
        "&set a": 'Missing last value; no value set for "a".',
        "&set 1 a": 'Invalid syntax in var name "1"; all white space and digits.',
        '&set a "b': "Unbalanced quotes in &set statement.",
        "&if true": "Missing &then or &else following &if",
        "&else": "&else not preceded by &if",
        "&end": "&end not preceded by &do or &on...&begin",
        "&if false &then &do": "Missing &end following &do.",
        "&goto in\n&do\n&label in\n&end": "&goto into a &do group",
        "&on x": "&on statement not followed by &begin",
        "&exit": "&exit is allowed only inside an &on unit.",
        "&trace sideways": "Invalid &trace keyword sideways",
        "&print &SP(99999999999)": "Expanded command line is too large. The limit is 1044480 characters.",
      };
      expect(await complaintsOf(Object.keys(cases).map((script) => version2(script, "&print on")))).to.deep.equal(
        Object.values(cases),
      );
    });
  });

  it("is found by the search list, and refuses what is missing", async () => {
    await here.output("create_dir lib");
    await here.upload({ "lib>far.ec": "&print &ec_dir\n" });
    expect(
      await here.run("ec far", "ec lib>near", "ec -trace all_sorts far", "add_search_paths ec lib; ec far"),
    ).to.deep.equal({
      output: "{wd}>lib\n",
      errors:
        "exec_com: Entry not found. far.ec using exec_com search list.\nexec_com: Entry not found. {wd}>lib>near.ec\n" +
        "exec_com: Invalid -trace keyword: all_sorts\n",
    });
  });

  it("reads a script the same however it was saved, and leaves its bytes alone", async () => {
    const clean = version2("&set drink thé", "&goto end", "&label end", "string &(drink) à &1", "&+ !");
    const windows = clean.replaceAll("\n", "\r\n");
    const forms = [
      Buffer.from(windows),
      Buffer.from(`\ufeff${windows}\x1a`),
      Buffer.from(clean.replaceAll("\n", "\r")),
      Buffer.from(clean.trimEnd()),
      Buffer.from(`\ufeff${windows}`, "utf16le"),
      Buffer.from(clean, "utf16le").swap16(),
    ];
    await here.upload(Object.fromEntries(forms.map((bytes, index) => [`f${index}.ec`, bytes])));
    expect(await here.output("ec f([index_set 0 5]) 5")).to.equal("thé à 5 !\n".repeat(forms.length));
    expect(await here.contents("f4.ec")).to.equal(forms[4]?.toString("latin1"));
  });

  it("names the cause when a script is not text", async () => {
    await here.upload({ "t.ec": "string a\nb\0\0\0" });
    expect(await here.errors("ec t")).to.deep.equal([
      "exec_com: {wd}>t.ec is not text: line 2 holds a NUL. Save it as UTF-8 or UTF-16.",
    ]);
  });

  it("warns once of a legacy code page, and runs the script", async () => {
    await here.upload({ "t.ec": Buffer.from(version1("& thé", "string ran"), "latin1") });
    expect(await here.run("ec t; ec t")).to.deep.equal({
      output: "ran\nran\n",
      errors:
        "exec_com: Warning: line 2 of {wd}>t.ec is not UTF-8, and its bytes are used as they are. Save it as UTF-8.\n",
    });
  });

  describe("runaway scripts", () => {
    it("each end with one message", async () => {
      await here.upload({
        "twice.ec": version1("ec twice", "ec twice"),
        "value.ec": version2("&return &[ec value]&[ec value]"),
        "hoard.ec": version2("&set n 0", "&label more", "&set n &[plus &(n) 1] v&(n) &SP(1000000)", "&goto more"),
        "grow.ec": version1("ec grow &1&1&1&1", "ec grow &1&1&1&1"),
        "wide.ec": version2("&print &SP(1000000)&[ec wide]"),
      });
      expect(await here.errors("ec twice", "ec grow xx", "ec value", "ec hoard", "ec wide")).to.satisfy(
        (errors: string[]) =>
          errors.length === 5 &&
          errors.every((error) => /nested 500 deep|may hold 16777216|too large|room in stack/.test(error)),
      );
    });

    it("may nest statements to any depth, but not constructs", async () => {
      const deep = version2(
        "&if true &then &do\n".repeat(5000),
        "&print deep",
        "&end\n".repeat(5000),
        `&print ${"&(".repeat(5000)}`,
      );
      await here.upload({ "t.ec": deep });
      const { output, errors } = await here.run("ec t");
      expect(output.trim()).to.equal("deep");
      expect(errors).to.contain("Nesting is limited to 100.");
    });

    it("can be quit in a loop that runs no command, while others are served", async () => {
      await here.upload({ "t.ec": version2("&attach", "&print begun", "&label again", "&goto again") });
      const login = await site.login(ALICE);
      login.type(`ec ${here.path()}>t`);
      await login.waitFor("begun");
      expect(await site.output(BOB, "string served")).to.equal("served\n");
      await login.interrupt();
      expect((await login.run("release", "pat user_input")).output).to.contain("syn_ user_i/o");
      await login.logout();
    });
  });

  it("gives a result or a clear error for any text (fuzz)", async () => {
    const pieces = [
      ..."&if &then &else &do &end &on &begin &exit &set &default &print &return &attach &detach &trace &lsv &label".split(
        " ",
      ),
      ..."& && &1 &rf1 &q &n &( ) &[ &||[ ] &- &+ &SP( &is_defined( &undefined true false string x 7".split(" "),
      '"',
      '&"',
      "\n",
      "\n",
      "\n",
      "\n&if true &then",
      "\n&goto missing\n",
      "\t",
      "\xff",
    ];
    for (const seed of seedsOfRounds()) {
      const scripts = fc.sample(fc.array(fc.constantFrom(...pieces), { maxLength: 25, size: "max" }), {
        seed,
        numRuns: 300,
      });
      const texts = scripts.map((script, index) =>
        (index % 3 === 0 ? version1 : version2)(script.join(index % 2 ? " " : "")),
      );
      // They go up as one file, and are cut out of it where they run.
      const literal = (text: string) => `&"${text.replaceAll('"', '""').replaceAll("\n", '"&NL&"')}"`;
      await here.upload({
        "all.ec": version2(
          ...texts.flatMap((text) => [
            "fo t.ec -truncate",
            `&print_nnl ${literal(text)}`,
            "ro",
            'do -inhibit_error "ec t a ""b c"""',
          ]),
          "&print the end",
        ),
      });
      const { output, errors } = await here.run("ec all");
      expect(output).to.match(/the end\n$/);
      expect(errors)
        .to.contain("Error on line")
        .and.not.match(/Fatal|undefined\b(?<!&undefined)|all\.ec/);
    }
  });

  describe("start_up.ec", () => {
    it("runs at a terminal login and at new_proc, and not without a terminal", async () => {
      await site.upload(CAROL, "start_up.ec", "&print started by &f1\n");
      const terminal = await site.terminal(CAROL);
      expect(terminal.screen).to.contain("started by login interactive");
      expect(await terminal.run("new_proc")).to.contain("started by new_proc interactive");
      terminal.type("logout\r");
      await site.untilProcesses(0);
      expect(await site.output(CAROL, "string plain")).to.equal("plain\n");
    });

    it("does not lock out the user whose script never ends", async () => {
      await site.upload(CAROL, "start_up.ec", "&print looping\n&label again\n&goto again\n");
      const terminal = await site.terminal(CAROL, { until: /looping/ });
      terminal.type("\x03");
      await terminal.waitFor("level 2");
      expect(await terminal.run("string free")).to.contain("free");
      terminal.type("logout\r");
      await site.untilProcesses(0);
    });
  });
});
