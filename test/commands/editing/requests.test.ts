import { expect } from "chai";
import fc from "fast-check";
import {
  MAX_BUFFER_LENGTH,
  MAX_BUFFERS,
  MAX_MACRO_DEPTH,
  MAX_TEXT_IN_EDITORS,
} from "../../../commands/editing/buffers.ts";
import { EndOfInput } from "../../../commands/editing/editor-io.ts";
import { load } from "../../../commands/editing/file-requests.ts";
import { obeyRequests } from "../../../commands/editing/requests.ts";
import { Workspace } from "../../../commands/editing/workspace.ts";
import { StatusError } from "../../../store/vocabulary/status.ts";
import { fuzzing } from "../../fuzz/settings.ts";

const ABC = "alpha\nbeta\ngamma\n";

class OutOfPatience extends Error {}

/** Runs the editor on `text`, with files that are only a Map. */
async function edit(text: string, lines: string[], patience = Infinity) {
  const typed = [...lines];
  const files = new Map([["abc", ABC]]);
  let output = "";
  const workspace: Workspace = new Workspace({
    checkpoint() {
      if (patience-- === 0) throw new OutOfPatience();
      return undefined;
    },
    readLine: async () => typed.shift(),
    discardTypeAhead() {},
    async write(written) {
      output += written;
    },
    async complain({ message }) {
      output += `! ${message}\n`;
    },
    async confirm(question, preamble = "") {
      output += `${preamble}${question}\n`;
      return typed.shift() === "yes";
    },
    absolutePathname: (path) => path,
    readFile: async (path) => files.get(path) ?? Promise.reject(new StatusError("noentry", path)),
    async writeFile(path, contents) {
      files.set(path, contents);
    },
    async execute(line) {
      output += `[${line}]\n`;
    },
    textHeld: () => workspace.textHeld,
  });
  load(workspace.io, workspace.buffer, 0, text, "original");
  await obeyRequests(workspace).catch((error: unknown) => {
    if (!(error instanceof EndOfInput || error instanceof OutOfPatience)) throw error;
  });
  return { output, text: workspace.buffers.existing("0").text, files, workspace };
}

describe("qedx requests", () => {
  const outputs: [title: string, lines: string[], output: string][] = [
    ["adds up numbers that follow each other", ["1 1p", "$-2+1=", "1;+1p"], "beta\n2\nalpha\nbeta\n"],
    ["searches round the end, and again with //", ["/ta/", "/a$/=", "//=", "/alp/+2="], "beta\n3\n1\n3\n"],
    ["takes a missing address as the current line", ["2n", ",$p"], "beta\ngamma\n"],
    ["moves silently for n and a comment", ['1" 3p', "=", "2n="], "1\n2\n"],
    ["prints and numbers lines by pattern", ["gp/ph/", "2,$v=/ph/"], "alpha\n\n2\n3\n"],
    ["hands the rest of the line to the command processor", ["e ls; 1p"], "[ls; 1p]\n"],
    ["starts a buffer that was moved to at its first line", ["2,3m1", "b1p"], "beta\n"],
    ["keeps the current line through a write", ["1n", "w copy", "="], "1\n"],
    ["makes the last line read current", ["1r abc", "="], "4\n"],
  ];
  for (const [title, lines, output] of outputs)
    it(title, async () => expect(await edit(ABC, lines)).to.include({ output }));

  const edits: [title: string, before: string, lines: string[], after: string][] = [
    ["inserts before a line, and appends after line 0", "b\n", ["i", "a", "\\f", "0a top", "\\F"], "top\na\nb\n"],
    ["conceals escapes in input", "", ["a", "\\c\\f \\c\\b(x) \\n", "\\f"], "\\f \\b(x) \\n\n"],
    ["takes the one-character escapes", "x\n", ["m1", "a \x181\x19\x1c\x1c"], "x\n\x1c"],
    ["reads a line verbatim for \\r", "", ["a name: \\r\\f", "\\b(none)"], "name: \\b(none)\n"],
    ["splits a line at a concealed newline", "a b\n", ["s/ /\\c", "/"], "a\nb\n"],
    ["joins lines by matching a newline", "a\nb\n", ["1,$s/a\\c", "/a/"], "ab\n"],
    ["replaces a whole line once", "ab\n\ncd\n", ["1,$s/.*/<&>/"], "<ab>\n<>\n<cd>\n"],
    ["replaces an empty match between characters", "abc\n", ["s/x*/-/"], "-a-b-c-\n"],
    ["does not scan a replacement again", "aa\n", ["s/a/aa/"], "aaaa\n"],
    ["takes a concealed delimiter", "a/b\n", ["s/\\c//\\c/\\c//"], "a//b\n"],
    ["edits a last line that has no newline", "a\nb", ["s/$/!/"], "a\nb!"],
    ["deletes the lines that match, or the others", ABC, ["gd/^b/", "vd/m/"], "gamma\n"],
    ["loops until a search fails", "a1\nb\na2\n", ["b1a /^a/s//z/", "\\c\\b1", "\\f", "b0\\b1"], "z1\nb\nz2\n"],
    ["stays in input mode after a bad buffer name", "", ["a", "\\b(none)", "1,$d", "\\f"], "1,$d\n"],
  ];
  for (const [title, before, lines, text] of edits)
    it(title, async () => expect(await edit(before, lines)).to.include({ text }));

  const refusals = {
    "1-2p": "Address out of buffer (negative address).",
    "0p": "Address out of buffer.",
    "99999999999999999999999p": "Address out of buffer (too big).",
    "/zeta/": "Search failed.",
    "/open": "Syntax error in regular expression.",
    "//": "// undefined in regular expression.",
    "/*/": "Invalid use of * in regular expression.",
    "s/z/y/": "Substitution failed.",
    "s/a/b": "Syntax error in substitute request.",
    "gx/a/": "Syntax error in global request.",
    "b()": "Syntax error in buffer name.",
    "b(seventeen_letters)": "qedx: A buffer's name has at most 16 characters.",
    m0: "qedx: Lines cannot be moved to the buffer that they are in.",
    "1q": "Syntax error in quit request.",
    quit: "Syntax error in quit request.",
    "w lib::part": "! This procedure may not modify archive components. lib::part",
  };
  for (const [line, message] of Object.entries(refusals))
    it(`refuses ${line}`, async () =>
      expect(await edit(ABC, [line])).to.include({ output: `${message}\n`, text: ABC }));

  it("says how far a macro got, and drops all that was pending", async () => {
    const { output } = await edit(ABC, ["b1a 9p", "2p", "\\f", "b0\\b1 3p", "1p"]);
    expect(output).to.equal(
      "Address out of buffer (too big).\nError in buffer (1) at level 1.\nUnexecuted lines in buffer:\n2p\n\n" +
        "Current buffer is (0) at level 0.\n\nalpha\n",
    );
  });

  it("asks before using a pathname that the buffer no longer agrees with", async () => {
    const question = "Do you wish to write with the untrustworthy default pathname original?\n";
    const declined = await edit("x\n", ["r abc", "x", "w", "no"]);
    expect(declined.output).to.equal(`     4 -> mod (0) [untrusted] original\n${question}`);
    expect(declined.files.has("original")).to.equal(false);
    const accepted = await edit("x\n", ["r missing", "w", "yes", "w"]);
    expect(accepted.output).to.equal(`! Entry not found. missing\n${question}`);
    expect(accepted.files.get("original")).to.equal("x\n");
  });

  it("quits at once unless there is something to lose", async () => {
    expect((await edit(ABC, ["1,$d", "q"])).workspace.hasQuit).to.equal(true);
    expect((await edit(ABC, ["d", "q", "no"])).workspace.hasQuit).to.equal(false);
    expect((await edit(ABC, ["d", "Q"])).workspace.hasQuit).to.equal(true);
  });

  it("ends endless recursion at its limit", async () => {
    const { output } = await edit("", ["a \\c\\b0\\f", "\\b0"]);
    expect(output).to.include(`only ${MAX_MACRO_DEPTH} deep.\nError in buffer (0) at level ${MAX_MACRO_DEPTH}.`);
  });

  it("limits one buffer, all of them together and their number, and loses nothing", async () => {
    const full = `${"x".repeat(MAX_BUFFER_LENGTH - 2)}y\n`;
    const grown = await edit(full, ["s/y/yy/", "a more\\f", "r abc"]);
    expect(grown.output.match(/Buffer full/g)).to.have.length(3);
    expect(grown.text === full).to.equal(true);
    const copies = await edit(full, ["w big", ...["1", "2", "3", "4"].map((name) => `b${name} r big`)]);
    expect(copies.output).to.equal(
      `qedx: Buffers and running macros hold at most ${MAX_TEXT_IN_EDITORS} characters in all.\n`,
    );
    const many = await edit(
      "",
      Array.from({ length: MAX_BUFFERS + 1 }, (_, index) => `b(${index})`),
    );
    expect(many.output).to.equal(`qedx: There can be only ${MAX_BUFFERS} buffers.\n`);
  });

  it("leaves the text as it was when a substitution is cut short", async () => {
    const text = "a\n".repeat(1000);
    expect(await edit(text, ["1,$s/a/b/"], 500)).to.include({ text });
  });

  it("gives a result or a message for any input, and keeps its current line a line (fuzz)", async () => {
    const tokens = [
      ...`a b c d g v i m n p q r s w x = " 0 1 2 $ . + - , ; / * ^ & ( ) \\ \\b \\c \\f \\r \\b0 \\b1`.split(" "),
      ..." |\x18|\x19|\x1c|\x1e|\u01ff|r abc|s/a/&&/|1,$|gd/e/|m1|b1|b0".split("|"),
    ];
    const line = fc.array(fc.constantFrom(...tokens), { maxLength: 6 }).map((words) => words.join(""));
    const property = fc.asyncProperty(fc.array(line, { maxLength: 12 }), async (lines) => {
      const { workspace } = await edit(ABC, lines, 20_000);
      for (const {
        text,
        line: { start, end },
      } of workspace.buffers.all()) {
        expect(start).to.be.within(0, end);
        expect(end).to.be.at.most(text.length);
        expect(text.slice(start, Math.max(start, end - 1))).not.to.include("\n");
      }
    });
    await fc.assert(property, fuzzing(3000));
  });
});
