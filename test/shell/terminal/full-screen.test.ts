import { expect } from "chai";
import { execFileSync } from "node:child_process";
import { createRequire } from "node:module";
import type { Canvas } from "../../../shell/terminal/canvas.ts";
import { ctrl, RenderedTerminal } from "./rendered-terminal.ts";

const require = createRequire(import.meta.url);

async function paint(terminal: RenderedTerminal, painter: (canvas: Canvas) => unknown) {
  terminal.console.screen!.paint(painter);
  await terminal.settled();
}

describe("a full screen", () => {
  it("gives back the screen as it was, and then prints the notices that came meanwhile", async () => {
    const terminal = new RenderedTerminal();
    await terminal.print("before\n");
    await paint(terminal, (canvas) => canvas.text(2, 1, "view"));
    terminal.console.notify("note\n");
    await terminal.settled();
    expect(terminal.lines).to.deep.equal(["", "  view"]);
    expect(terminal.console.screen!.notice).to.equal("note");
    await terminal.print("after\n");
    expect(terminal.lines).to.deep.equal(["before", "note", "after"]);
    expect(terminal.xterm.modes).to.include({ applicationCursorKeysMode: false, bracketedPasteMode: false });
  });

  it("keeps tags, colour escapes and C1 controls as text", async () => {
    const terminal = new RenderedTerminal();
    await paint(terminal, (canvas) => canvas.text(0, 0, "{a,b} {red-fg} \x1b[31m \x9b"));
    expect(terminal.lines).to.deep.equal(["{a,b} {red-fg} \\033[31m \\302\\233"]);
  });

  it("gives emoji and CJK two columns, and never shows half of one", async () => {
    const terminal = new RenderedTerminal();
    await paint(terminal, (canvas) => {
      canvas.text(0, 0, "😀語e\u0301─");
      canvas.text(7, 0, "|");
      canvas.part(0, 1, 3).text(0, 0, "語語");
      canvas.text(0, 2, "語語");
      canvas.text(1, 2, "x");
    });
    expect(terminal.lines).to.deep.equal(["😀語e\u0301─ |", "語", " x語"]);
  });

  it("takes Ctrl-C and a lone Escape as keys", async () => {
    const terminal = new RenderedTerminal();
    const screen = terminal.console.screen!;
    await paint(terminal, () => {});
    await terminal.type(`${ctrl("c")}\x1b`);
    expect(screen.takeKey()?.name).to.equal("ctrl-c");
    await screen.wait(undefined, undefined);
    expect(screen.takeKey()?.name).to.equal("escape");
    expect(terminal.quits).to.equal(0);
  });

  it("bounds its area, and leaves no scrolling region behind on a larger terminal", async () => {
    const terminal = new RenderedTerminal({ columns: 300, rows: 100 });
    await paint(terminal, ({ width, height }) => expect([width, height]).to.deep.equal([250, 80]));
    terminal.console.screen!.leave();
    await terminal.settled();
    expect(terminal.connection.received().toString()).not.to.match(/\x1b\[[\d;]*r/);
  });

  it("keeps users' screens apart, in no global list, and adds no process handlers", async () => {
    const handlers = () => process.eventNames().map((name) => [name, process.listenerCount(name)]);
    const before = handlers();
    const terminals = [new RenderedTerminal(), new RenderedTerminal()];
    for (const [index, terminal] of terminals.entries())
      await paint(terminal, (canvas) => canvas.text(0, 0, `${index}`));
    await paint(terminals[0]!, (canvas) => canvas.text(0, 0, "again"));
    expect(terminals.map(({ lines }) => lines)).to.deep.equal([["again"], ["1"]]);
    expect(handlers()).to.deep.equal(before);
    expect(require("blessed/lib/program.js").instances).to.deep.equal([]);
    expect(require("blessed/lib/widgets/screen.js").instances).to.deep.equal([]);
  });

  it("loads no widget that reads files or runs programs, and refuses the editor hook", async () => {
    await paint(new RenderedTerminal(), () => {});
    const banned = /blessed.*(terminal|filemanager|image|video|bigtext|textarea|keys)\.js$/;
    expect(Object.keys(require.cache).filter((path) => banned.test(path))).to.deep.equal([]);
    const { prototype } = require("blessed/lib/widgets/screen.js");
    for (const hook of ["spawn", "exec", "readEditor"]) expect(() => prototype[hook]()).to.throw("may not run");
  });

  it("draws the same whatever the client's TERM and the host's environment", () => {
    const script = `
      import { RenderedTerminal } from "${new URL("rendered-terminal.ts", import.meta.url).href}";
      const terminal = new RenderedTerminal({ type: process.env.TERM });
      terminal.console.screen.paint((canvas) => canvas.text(0, 0, "é─", { foreground: 200 }));
      process.stdout.write(terminal.connection.received());`;
    const env = { TERM: "./package.json", LANG: "C", TMUX: "set", NCURSES_NO_UTF8_ACS: "0" };
    const drawn = execFileSync(process.execPath, ["--import=tsx", "--input-type=module", "-e", script], { env });
    const terminal = new RenderedTerminal();
    terminal.console.screen!.paint((canvas) => canvas.text(0, 0, "é─", { foreground: 200 }));
    expect(drawn.toString()).to.contain("38;5;200mé─").and.equal(terminal.connection.received().toString());
  });

  it("is not offered on a dumb terminal", () => {
    expect(new RenderedTerminal({ type: "dumb" }).console.screen).to.equal(undefined);
  });
});
