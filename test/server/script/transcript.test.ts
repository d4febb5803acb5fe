import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect } from "chai";
import fc from "fast-check";
import { editsFor, matchLines, type Pattern } from "../../../server/script/transcript/match.ts";
import { describeOutcome, junitReport, runFile, type RunOptions } from "../../../server/script/transcript/run.ts";
import { scratchFolder } from "../../support/programs.ts";
import { useSite } from "../../support/site.ts";

const lines = (...texts: string[]) => texts.map((text) => `${text}\n`).join("");

describe("wildcards", () => {
  const expected = fc.array(fc.oneof(fc.constant("..."), fc.stringMatching(/^(a|b|\.\.\.){1,3}$/)), { maxLength: 5 });
  const printed = fc.array(fc.stringMatching(/^[ab]{1,3}$/), { maxLength: 5 });
  const patternOf = (text: string): Pattern => (text === "..." ? undefined : text.split("..."));
  const settings = { seed: 6, numRuns: 1500 };

  it("match what the equivalent regular expression matches", () => {
    const sourceOf = (text: string) => (text === "..." ? "(.*\n)*" : `${text.replaceAll("...", ".*")}\n`);
    const property = fc.property(expected, printed, (texts, came) => {
      const model = new RegExp(`^${texts.map(sourceOf).join("")}$`).test(lines(...came));
      expect(matchLines(texts.map(patternOf), came, true) !== undefined).to.equal(model);
    });
    fc.assert(property, settings);
  });

  it("are rewritten to something that matches, and are changed exactly when they did not", () => {
    const property = fc.property(expected, printed, (texts, came) => {
      const [patterns, left] = [texts.map(patternOf), texts.map(patternOf)];
      const edits = editsFor(patterns, came);
      const revised = edits.flatMap((edit) =>
        typeof edit === "object" ? [[edit.add]] : left.splice(0, 1).filter(() => edit === "keep"),
      );
      expect(matchLines(revised, came, true)).to.equal(came.length);
      expect(edits.every((edit) => edit === "keep")).to.equal(matchLines(patterns, came, true) !== undefined);
    });
    fc.assert(property, settings);
  });
});

describe("transcripts", () => {
  const site = useSite();

  async function play(contents: string | Buffer, options: RunOptions = {}, name = "t.trewa") {
    const path = join(scratchFolder(), name);
    writeFileSync(path, contents);
    const outcome = await runFile(path, { site: site.fromOutside(), ...options });
    return { outcome, report: describeOutcome(outcome).replaceAll(path, "t"), saved: readFileSync(path) };
  }

  it("shows each wrong expectation as a diff with its line, and goes on", async () => {
    const { report } = await play(lines("Alice: string (a b c)", "  a", "  x", "  c", "", "Bob: nonesuch"));
    expect(report).to.equal(
      lines(
        "FAIL t",
        "t:3: - was expected, and + came.",
        "  Alice: string (a b c)",
        "    a",
        "-   x",
        "+   b",
        "    c",
        "",
        "t:6: - was expected, and + came.",
        "  Bob: nonesuch",
        "+ ! Segment nonesuch not found.",
      ),
    );
  });

  it("does not take an error for output", async () => {
    expect((await play(lines("Bob: nonesuch", "  Segment nonesuch not found."))).report).to.match(/^FAIL/);
    expect((await play(lines("Bob: nonesuch", "  ..."))).report).to.match(/^FAIL/);
  });

  it("rewrites what is wrong, and keeps comments and the wildcards that match", async () => {
    const step = "Alice: string (first second third fourth $${x}); nonesuch";
    const { saved, report } = await play(lines("# top", step, "  f...t", "  ...", "  fourth", "# why", "  stale"), {
      update: true,
    });
    expect(report).to.equal("updated t (1 of 1 step)");
    expect(String(saved)).to.equal(
      lines("# top", step, "  f...t", "  ...", "  fourth", "# why", "  $${x}", "! Segment nonesuch not found."),
    );
    expect((await play(saved)).report).to.equal("ok t (1 step)");
  });

  it("does not let a wildcard swallow a line that failed beside it", async () => {
    const { saved } = await play(lines("Alice: string (a b)", "  ...", "  c"), { update: true });
    expect(String(saved)).to.equal(lines("Alice: string (a b)", "  a", "  b"));
  });

  const utf16 = (text: string) => Buffer.from(text, "utf16le");
  const SAVED_AS = {
    CRLF: (text) => Buffer.from(text.replaceAll("\n", "\r\n")),
    CR: (text) => Buffer.from(text.replaceAll("\n", "\r")),
    "UTF-8 with a mark": (text) => Buffer.from(`\ufeff${text}`),
    "UTF-16 from Notepad": (text) => utf16(`\ufeff${text.replaceAll("\n", "\r\n")}`),
    "big-endian UTF-16": (text) => utf16(`\ufeff${text}`).swap16(),
    "UTF-16 without a mark": utf16,
  };
  for (const [form, encode] of Object.entries(SAVED_AS)) {
    it(`reads and rewrites ${form}`, async () => {
      const text = (word: string) => lines("trewa-script 1", "Alice: string café", `  ${word}`);
      expect((await play(encode(text("tea")), { update: true })).saved).to.deep.equal(encode(text("café")));
    });
  }

  const MALFORMED: [string | Buffer, string][] = [
    ["", "t: It holds no trewa-script steps."],
    ["trewa-script 2", 't:1: This trewa reads "trewa-script 1", and not "trewa-script 2".'],
    ["Alice: string a\na", "t:2: This is not a step. If it is expected output, indent it"],
    ["\nDan: who", 't:2: Dan is not a user: declare "user Dan.Project".'],
    ["Alice dances", "t:1: After Alice must come"],
    ["  early", "t:1: An indented line"],
    ["Alice: who\n\tx", "t:2: Expected output begins with two blanks"],
    ["Alice: who\n| x", "t:2: Lines that begin with | belong under an upload."],
    ["Alice starts: who\n  x", "t:2: Nothing can be expected of the step on line 1."],
    ["Alice waits", "t:1: Say under it what to await."],
    ["Alice sends: <Entre>", "t:1: <Entre> is not a key."],
    ["Alice sends: x", "t:1: This needs a terminal."],
    ["Alice: who\n  ${nobody}", "t:2: ${nobody} has no value. For plain text, write $${nobody}."],
    ["user Dan", 't:1: "Dan" is not a user name.'],
    ["user Dan.Demo quota", "t:1: The quota must be a whole number"],
    ["user Dan.Demo\nuser Dan.Guest", "t:2: Dan was declared on line 1."],
    ["site frames 2", "t:1: Frames must be from 16"],
    ["site restarts", "t:1: Only a throwaway site can restart."],
    ["Alice uploads x from missing", "t:1: Cannot read"],
    ["Nobody.Demo: who", "t:1: The login of Nobody.Demo was refused."],
    ["Alice: logout\nAlice: who", "t:2: The session has ended."],
    [Buffer.from("#\nAlice: string caf\xe9", "latin1"), "t:2: This line is not text in UTF-8 or UTF-16."],
  ];
  it("gives the line of whatever is malformed", async () => {
    for (const [text, message] of MALFORMED) expect((await play(text)).report, String(text)).to.include(`\n${message}`);
  });

  it("times out on a step that never ends, shows what it wrote, and rewrites nothing", async () => {
    const text = lines("Alice: string a", "Alice: string stuck; pause 600");
    const { report, saved } = await play(text, { site: undefined, timeout: 3000, update: true });
    expect(report).to.include("t:2: Timed out after 3 s. The process did not ask for a line. It last wrote:\nstuck");
    expect(String(saved)).to.equal(text);
  });

  it("takes turns between sessions, and leaves unprompted output for the step that wants it", async () => {
    const { report } = await play(
      lines(
        "Bob: accept_messages",
        "Bob/screen logs in at a terminal of 40x10",
        "  ...",
        "Alice: send_message Bob one; send_message Bob two",
        "Bob/screen waits",
        "  ...",
        "  ...one",
        "Bob/screen: string a-line-that-is-longer-than-the-terminal-is-wide; create x x",
        "  ...two",
        "  a-line-that-is-longer-than-the-terminal-is-wide",
        "  create: Name duplication. ...?",
        "Bob/screen: no",
        "  r ...",
        "Alice starts: string (a b); pause 600",
        "Alice waits",
        "  a",
        "Alice waits",
        "  b",
        "Alice presses Ctrl-C",
        "  QUIT",
        "Bob/screen starts: logout",
        "Bob/screen is logged out",
        "  ...",
      ),
    );
    expect(report).to.match(/^ok/);
  });

  it("plays the labelled blocks of Markdown as one, and rewrites them in place", async () => {
    const page = (...came: string[]) =>
      lines(
        "````",
        "```trewa-script",
        "```",
        "````",
        "~~~ text",
        "words",
        "~~~",
        "```trewa-script",
        "Alice uploads md from above",
        "```",
      ) + lines("1. Then:", "", "   ```trewa-script", "   Alice: print md -no_header", ...came, "   ```");
    expect(String((await play(page(), { update: true }, "t.md")).saved)).to.equal(page("     words"));
    expect((await play(lines("", "```trewa-script", "Alice: who"), {}, "t.md")).report).to.include(
      "t:2: This block is never closed.",
    );
  });

  it("keeps what a site printed as text, in a report and in XML", async () => {
    await site.upload("Alice.Demo", "odd", '\x1b[2J</failure>&"\x06\x1e\n');
    const outcomes = [await play("Alice: print odd -no_header"), await play("Alice:"), await play("?")];
    expect(outcomes[0].report).to.include('+   \\033[2J</failure>&"\\006\\036');
    const xml = junitReport(outcomes.map(({ outcome }) => outcome));
    expect(xml).to.include('tests="3" failures="1" errors="1"').and.include("\\033[2J&#60;/failure&#62;&#38;&#34;");
    expect(xml.match(/<\/failure>/g)).to.have.length(1);
  });
});
