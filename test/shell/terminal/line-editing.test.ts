import { expect } from "chai";
import fc from "fast-check";
import { MAX_TYPED_LINE } from "../../../shell/terminal/line-buffer.ts";
import { MAX_TYPE_AHEAD } from "../../../shell/terminal/type-ahead.ts";
import { textFromUnicode, unicodeFromText } from "../../../store/vocabulary/text.ts";
import { ctrl, KEYS, pasted, RenderedTerminal } from "./rendered-terminal.ts";

const { up, down, left, right, home, end, backspace } = KEYS;

async function enter(terminal: RenderedTerminal, ...packets: string[]) {
  const line = terminal.readCommand();
  await terminal.type(...packets, "\r");
  return unicodeFromText((await line)!);
}

describe("editing a line", () => {
  const cases: [string, string[], string][] = [
    ["erases", ["lisx", backspace, "tt\b"], "list"],
    ["inserts in the middle", ["pint", left, left, left, "r", end, " a"], "print a"],
    ["deletes forward", ["xxwho", home, KEYS.delete, ctrl("d")], "who"],
    ["moves by words", ["copy a.pl1 b", "\x1bb\x1bb", "x", ctrl("a"), "\x1bf", "!"], "copy! a.xpl1 b"],
    ["kills and yanks", ["one two three", ctrl("w"), ctrl("w"), ctrl("a"), ctrl("y"), " ", ctrl("k")], "two three "],
    ["kills to the start", ["wrong right", "\x1bb", ctrl("u")], "right"],
    ["transposes", ["lits", ctrl("t")], "list"],
    ["treats wide characters as one", ["日本語", left, backspace, "x"], "日x語"],
    ["treats accents and emoji as one", ["ae\u0301😀👩‍💻🇳🇴b", left, backspace, backspace, left, backspace], "a😀b"],
  ];
  for (const [title, packets, expected] of cases) {
    it(title, async () => {
      const terminal = new RenderedTerminal();
      expect(await enter(terminal, ...packets)).to.equal(expected);
      expect(terminal.lines).to.deep.equal([expected.trimEnd()]);
      expect(terminal.cursor).to.deep.equal([1, 0]);
    });
  }

  it("echoes a key as one packet that holds just that key", async () => {
    const terminal = new RenderedTerminal();
    void terminal.readCommand();
    terminal.connection.sent.length = 0;
    for (const key of "aé") terminal.connection.type(key);
    expect(terminal.connection.sent.map(({ bytes }) => bytes.toString())).to.deep.equal(["a", "é"]);
  });

  it("edits after a prompt, across wrapped rows, without touching earlier output", async () => {
    const terminal = new RenderedTerminal({ columns: 10 });
    await terminal.print("above\nName? ");
    void terminal.console.readLine();
    await terminal.type("abc日本", "defghi");
    expect(terminal.lines).to.deep.equal(["above", "Name? abc", "日本defghi"]);
    expect(terminal.cursor).to.deep.equal([3, 0]);
    await terminal.type(home, backspace, KEYS.delete);
    expect(terminal.lines).to.deep.equal(["above", "Name? bc日", "本defghi"]);
    expect(terminal.cursor).to.deep.equal([1, 6]);
  });

  it("leaves on the screen exactly the line that it returns, after any keys", async () => {
    const key = fc.oneof(
      fc.constantFrom("a", "word ", "0123456789", "語", "😀", "e\u0301"),
      fc.constantFrom(left, right, home, end, backspace, KEYS.delete, "\x1bb", "\x1bf"),
      fc.constantFrom("b", "w", "k", "y", "t").map(ctrl),
    );
    await fc.assert(
      fc.asyncProperty(fc.array(key, { maxLength: 50, size: "max" }), async (keys) => {
        const terminal = new RenderedTerminal({ columns: 12, rows: 5 });
        await terminal.print("above\n> ");
        const line = await enter(terminal, ...keys);
        expect(terminal.lines[0]).to.equal("above");
        expect(terminal.lines.slice(1).join("").replaceAll(" ", "")).to.equal(`>${line.replaceAll(" ", "")}`);
      }),
      { seed: 1965, numRuns: 100 },
    );
  });

  for (const reflow of [true, false]) {
    it(`follows resizes on a terminal that ${reflow ? "wraps lines anew" : "leaves rows alone"}`, async () => {
      const terminal = new RenderedTerminal({ columns: 20, reflow });
      await terminal.print("above\n");
      void terminal.readCommand();
      await terminal.type("abcdefghijklmnopqrstuvwxyz0");
      // The emulator wraps the line anew but leaves the cursor's column; terminals that do the one do both.
      if (reflow) terminal.xterm.write("\x1b[4G");
      await terminal.resize(12, 10);
      expect(terminal.lines).to.deep.equal(["above", "abcdefghijkl", "mnopqrstuvwx", "yz0"]);
      if (reflow) terminal.xterm.write("\x1b[28G");
      await terminal.resize(40, 10);
      await terminal.type(home, "!");
      expect(terminal.lines).to.deep.equal(["above", "!abcdefghijklmnopqrstuvwxyz0"]);
    });
  }

  it("clamps a size that makes no sense", () => {
    const { console, connection } = new RenderedTerminal();
    connection.client.resize(0, 0);
    expect([console.lineLength, console.pageLength]).to.deep.equal([80, 24]);
    connection.client.resize(4e9, 4e9);
    expect([console.lineLength, console.pageLength]).to.deep.equal([400, 150]);
  });

  it("recalls and searches command lines, but not answers or passwords", async () => {
    const terminal = new RenderedTerminal();
    for (const line of ["print alpha", "list", "print beta"]) await enter(terminal, line);
    await terminal.type("yes\rsecret\r");
    expect(await terminal.console.readLine()).to.equal("yes");
    expect(await terminal.console.readLine({ hidden: true })).to.equal("secret");
    expect(await enter(terminal, "draft", up, up, down, down)).to.equal("draft");
    expect(await enter(terminal, up, up)).to.equal("print beta");
    const line = terminal.readCommand();
    await terminal.type(ctrl("r"), "pr", ctrl("r"), ctrl("r"));
    expect(terminal.lines.at(-1)).to.equal('(search "pr") print alpha');
    await terminal.type("z");
    expect(terminal.lines.at(-1)).to.equal('(not found "prz") print alpha');
    await terminal.type(end, "!\r");
    expect(await line).to.equal("print alpha!");
    expect(await enter(terminal, "mine", ctrl("r"), "li", ctrl("g"))).to.equal("mine");
    expect(terminal.connection.received().toString()).not.to.contain("secret");
  });

  it("does not let a password be yanked into a later line", async () => {
    const terminal = new RenderedTerminal();
    await terminal.type("secret", ctrl("u"), "\r");
    await terminal.console.readLine({ hidden: true });
    expect(await enter(terminal, ctrl("y"))).to.equal("");
  });

  it("completes what the candidates share, lists them, and keeps later keys in order", async () => {
    const terminal = new RenderedTerminal();
    const line = terminal.readCommand([">udd>Demo>", ">udd>Design ", "print "]);
    await terminal.type("é >u\t");
    expect(terminal.lines).to.deep.equal(["é >udd>De"]);
    await terminal.type("\t");
    expect(terminal.lines).to.deep.equal(["é >udd>De", "Demo>   Design", "é >udd>De"]);
    await terminal.type("s\tp\tx\r");
    expect(await line).to.equal(textFromUnicode("é >udd>Design print x"));
  });

  it("holds pasted command lines until Enter, then gives them one at a time", async () => {
    const terminal = new RenderedTerminal();
    const first = terminal.readCommand(["never "]);
    await terminal.type(pasted("one\rn\ttwo\r\x1bthree\r"));
    expect(terminal.lines).to.deep.equal(["one", "n         two", "\\033three"]);
    await terminal.type("\r");
    expect(await first).to.equal("one");
    await terminal.print("ready\n");
    expect([await terminal.readCommand(), await terminal.console.readLine()]).to.deep.equal(["n\ttwo", "\x1bthree"]);
    await terminal.settled();
    expect(terminal.lines).to.deep.equal(["one", "ready", "n         two", "\\033three"]);
  });

  it("refuses a line that is too long, rather than run a part of it", async () => {
    const terminal = new RenderedTerminal();
    const line = terminal.readCommand().catch((error) => error.message);
    await terminal.type("delete ", "x".repeat(MAX_TYPED_LINE), "\r");
    expect(await line).to.contain("longer than 16384 characters");
  });

  it("pauses a client that types far ahead", async () => {
    const { connection, console } = new RenderedTerminal();
    connection.onSend = undefined;
    connection.type(`${"x".repeat(1023)}\r`.repeat(MAX_TYPE_AHEAD / 1024));
    expect(connection.paused).to.equal(true);
    for (let count = 0; count < MAX_TYPE_AHEAD / 1024; count++) expect(await console.readLine()).to.have.length(1023);
    expect(connection.paused).to.equal(false);
  });

  it("ends one read at Ctrl-D on an empty line, and all reads at the end of input", async () => {
    const terminal = new RenderedTerminal();
    await terminal.type(`${ctrl("d")}more\rlast`);
    terminal.connection.client.end();
    const lines = [];
    for (let count = 0; count < 4; count++) lines.push(await terminal.console.readLine());
    expect(lines).to.deep.equal([undefined, "more", "last", undefined]);
  });

  it("quits at Ctrl-C, drops what was typed before it, and keeps what follows", async () => {
    const terminal = new RenderedTerminal();
    await terminal.type("ahead\r", ctrl("c"));
    expect(terminal.quits).to.equal(1);
    const quit = new AbortController();
    terminal.console.listen({ quit: () => quit.abort("quit") });
    const line = terminal.readCommand([], quit.signal).catch((reason) => reason);
    await terminal.type("half", `${ctrl("c")}next`);
    expect(await line).to.equal("quit");
    expect(await enter(terminal)).to.equal("next");
    expect(terminal.lines).to.deep.equal(["half^C", "next"]);
  });

  it("keeps a half-typed line when its read is aborted for another reason", async () => {
    const terminal = new RenderedTerminal();
    const timer = new AbortController();
    const line = terminal.readCommand([], timer.signal).catch(() => {});
    await terminal.type("ha");
    timer.abort();
    await line;
    await terminal.print("alarm\n");
    expect(await enter(terminal, "lf")).to.equal("half");
    expect(terminal.lines).to.deep.equal(["alarm", "half"]);
  });

  it("shows a notice above the line being typed", async () => {
    const terminal = new RenderedTerminal({ columns: 12 });
    await terminal.print("Name? ");
    void terminal.console.readLine();
    await terminal.type("abcdefghij", left);
    terminal.console.notify("Hi\x1b\n");
    await terminal.settled();
    expect(terminal.lines).to.deep.equal(["Hi\\033", "Name? abcdef", "ghij"]);
    expect(terminal.cursor).to.deep.equal([2, 3]);
  });

  it("sends a dumb terminal no escape sequence", async () => {
    const terminal = new RenderedTerminal({ type: "dumb" });
    expect(await enter(terminal, "lisx", left, backspace, "t all", ctrl("w"), "-a")).to.equal("list -a");
    expect(await enter(terminal, "x", up)).to.equal("list -a");
    terminal.console.notify("note");
    await terminal.print("row\n".repeat(30));
    expect(terminal.lines).to.deep.equal(["list -a", "list -a", "note", ...Array(30).fill("row")]);
    expect(terminal.connection.received().toString()).not.to.contain("\x1b");
  });
});
