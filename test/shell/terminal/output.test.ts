import { expect } from "chai";
import { textFromUnicode } from "../../../store/vocabulary/text.ts";
import { ctrl, pasted, RenderedTerminal } from "./rendered-terminal.ts";

const numbers = (count: number) => Array.from({ length: count }, (_, index) => String(index + 1));
const numberedLines = (count: number) => `${numbers(count).join("\n")}\n`;
const QUESTION = " More? (Space, Enter, q)";

describe("output to a terminal", () => {
  it("shows controls, C1, stray bytes and ninth bits in octal", async () => {
    const terminal = new RenderedTerminal({ columns: 80 });
    await terminal.print("\x1b[2J\x07\r\x7f \xc2\x9b \xff\xe2\x82 \u01ff \xe2\x80\xae\n");
    expect(terminal.lines).to.deep.equal(["\\033[2J\\007\\015\\177 \\302\\233 \\377\\342\\202 \\777 \\342\\200\\256"]);
  });

  it("joins UTF-8 that is split between writes, and sets tabs every ten columns", async () => {
    const terminal = new RenderedTerminal();
    for (const byte of textFromUnicode("é語😀\tx\n")) await terminal.print(byte);
    expect(terminal.lines).to.deep.equal(["é語😀     x"]);
  });

  it("makes a writer wait for a slow client, but still hears Ctrl-C", async () => {
    const terminal = new RenderedTerminal();
    terminal.console.paging = false;
    terminal.connection.stall();
    const written = terminal.console.write("line\n".repeat(100_000), "output");
    await terminal.settled();
    await terminal.type(ctrl("c"));
    await written;
    expect(terminal.quits).to.equal(1);
    expect(terminal.connection.received().length).to.be.below(50_000);
  });

  it("does not pile up notices for a client that has stopped reading", () => {
    const { connection, console } = new RenderedTerminal();
    connection.stall();
    for (let count = 0; count < 10_000; count++) console.notify("x".repeat(100));
    expect(connection.received().length).to.be.below(150_000);
  });
});

describe("the pager", () => {
  it("stops after each screenful, and goes on by a page or a line", async () => {
    const terminal = new RenderedTerminal();
    let finished = false;
    void terminal.console.write(numberedLines(25), "output")?.then(() => (finished = true));
    await terminal.settled();
    expect(terminal.lines).to.deep.equal([...numbers(9), QUESTION]);
    await terminal.type("\r");
    expect(terminal.lines).to.deep.equal([...numbers(10), QUESTION]);
    await terminal.type(" ");
    expect(terminal.lines).to.deep.equal([...numbers(19), QUESTION]);
    expect(finished).to.equal(false);
    await terminal.type(" ");
    expect(terminal.lines).to.deep.equal(numbers(25));
    expect(finished).to.equal(true);
  });

  it("does not stop for a last blank line, unless more follows it", async () => {
    const terminal = new RenderedTerminal();
    await terminal.print(`${numberedLines(9)}\n`);
    terminal.console.endCommand();
    await terminal.print(`${numberedLines(9)}\n`);
    await terminal.print("more\n");
    expect(terminal.lines).to.deep.equal([...numbers(9), "", ...numbers(9), QUESTION]);
    await terminal.type(" ");
    expect(terminal.lines.slice(19)).to.deep.equal(["", "more"]);
  });

  it("counts wrapped rows, and only since the last input", async () => {
    const terminal = new RenderedTerminal();
    await terminal.print(numberedLines(8));
    void terminal.readCommand();
    await terminal.type("\r");
    await terminal.print("x".repeat(400));
    expect(terminal.lines.slice(9)).to.deep.equal([...Array(9).fill("x".repeat(40)), QUESTION]);
  });

  it("skips the rest of a command's output at q, but not its errors or the ready message", async () => {
    const terminal = new RenderedTerminal();
    await terminal.print(numberedLines(25));
    await terminal.type("q");
    await terminal.print("skipped\n");
    void terminal.console.write("error\n", "error");
    terminal.console.endCommand();
    await terminal.print("r 12:00\n");
    expect(terminal.lines).to.deep.equal([...numbers(9), "error", "r 12:00"]);
  });

  it("shows a question that comes after skipped output", async () => {
    const terminal = new RenderedTerminal();
    await terminal.print(numberedLines(25));
    await terminal.type("q");
    await terminal.print("skipped\nDelete it? ");
    void terminal.console.readLine();
    await terminal.type("no");
    expect(terminal.lines).to.deep.equal([...numbers(9), "Delete it? no"]);
  });

  it("does not stop when a line has been typed ahead", async () => {
    const terminal = new RenderedTerminal();
    await terminal.type("q \r");
    await terminal.print(numberedLines(25));
    expect(terminal.lines).to.deep.equal(numbers(25));
    expect(await terminal.readCommand()).to.equal("q ");
  });

  for (const packets of [["qedx\r"], "who q\r".split(""), [pasted("q"), "\r"]]) {
    it(`lets ${JSON.stringify(packets)} through to the next read`, async () => {
      const terminal = new RenderedTerminal();
      await terminal.print(numberedLines(25));
      await terminal.type(...packets);
      expect(terminal.lines).to.deep.equal(numbers(25));
      expect(await terminal.readCommand()).to.equal(packets.join("").replace(/\x1b\[20.~|\r/g, ""));
    });
  }

  it("keeps its question below a notice, and gives way to Ctrl-C", async () => {
    const terminal = new RenderedTerminal();
    const written = terminal.console.write(numberedLines(25), "output");
    terminal.console.notify("note\n");
    await terminal.settled();
    expect(terminal.lines).to.deep.equal([...numbers(9), "note", QUESTION]);
    await terminal.type(ctrl("c"));
    await written;
    await terminal.print("QUIT\n");
    expect(terminal.lines).to.deep.equal([...numbers(9), "note", "QUIT"]);
  });

  it("does not hold a writer once the input has ended", async () => {
    const terminal = new RenderedTerminal();
    void terminal.console.write(numberedLines(25), "output");
    terminal.connection.client.end();
    await terminal.console.flush();
    await terminal.settled();
    expect(terminal.lines).to.deep.equal(numbers(25));
  });
});
