import { expect } from "chai";
import { setFlagsFromString } from "node:v8";
import { runInNewContext } from "node:vm";
import { ctrl, KEYS } from "../../shell/terminal/rendered-terminal.ts";
import { ALICE, BOB, CAROL, useSite } from "../../support/site.ts";

const SIZES = [
  { columns: 120, rows: 36 },
  { columns: 60, rows: 24 },
];
const TOOLS = [
  { name: "edit", line: "edit memo", leave: ctrl("x"), lineMode: "qedx" },
  { name: "browse", line: "browse", leave: "q", lineMode: "list, status and print" },
  { name: "monitor", line: "monitor", leave: "q", lineMode: "who, file_system_meters and trace_stack" },
];

describe("the full-screen tools", () => {
  const site = useSite({ frames: 32 });
  before(async () => {
    await site.output(ALICE, "create_dir notes");
    await site.uploadAll(ALICE, { memo: "hello {a,b} \x1b[31m\n", "notes>inner": "deep\n" });
    await site.output(ALICE, "set_acl memo r Bob");
    const login = await site.login(ALICE);
    const process = [...site.system.processes].at(-1)!;
    const [gates, { homeDirectory }] = [process.uninterruptedGates(), process];
    await gates.changeName(`${homeDirectory}>memo`, undefined, "m2");
    await gates.createLink(`${homeDirectory}>pointer`, `${homeDirectory}>notes>inner`);
    await login.logout();
  });

  for (const { name, line, leave, lineMode } of TOOLS) {
    it(`${name} follows resizes, down to the least size, and restores the screen`, async () => {
      const login = await site.terminal(ALICE);
      await login.run("string before");
      const before = login.screen;
      login.type(`${line}\r`);
      await login.waitFor(` ${name}  `);
      for (const [columns, rows] of [
        [100, 30],
        [50, 14],
        [80, 24],
      ]) {
        login.resize(columns, rows);
        const corner = () => login.terminal.buffer.active.getLine(rows - 1)!.getCell(columns - 1)!;
        await login.waitFor((screen) => screen.startsWith(` ${name}  `) && corner().getBgColor() === 236);
      }
      login.type(leave);
      expect(await login.waitFor(/before[^]*^r \d[^]*^r \d/m)).to.contain(`${before}\n\n${line}\nr `);

      const tiny = await site.terminal(ALICE, { columns: 10, rows: 2, until: /^/ });
      tiny.type(`${line}\r`);
      await tiny.waitFor(` ${name}`);
      tiny.type(`${leave}logout\r`);
      expect(await tiny.status).to.equal(0);
    });

    it(`${name} names its line-mode equivalent where there is no screen`, async () => {
      const message = `${name}: This needs a terminal that can move its cursor. Without one, use ${lineMode}.`;
      expect(await site.exec(ALICE, line)).to.deep.equal({ output: "", errors: `${message}\n`, status: 1 });
      expect(await (await site.terminal(ALICE, { type: "dumb", columns: 200 })).run(line)).to.equal(message);
    });
  }

  it("leak nothing in 200 openings each", async () => {
    setFlagsFromString("--expose-gc");
    const collect = runInNewContext("gc");
    const login = await site.terminal(ALICE, { columns: 40, rows: 12 });
    async function usedAfter(openings: number) {
      for (const { line, leave } of TOOLS) {
        login.type(`${`${line}\r${leave}`.repeat(openings)}string [plus ${openings} 1000] ${line}\r`);
        await login.waitFor(`${openings + 1000} ${line}`);
      }
      login.raw = "";
      login.terminal.clear();
      collect();
      const handlers = process.eventNames().map((event) => process.listenerCount(event));
      const timers = process.getActiveResourcesInfo().filter((kind) => kind === "Timeout").length;
      return { heap: process.memoryUsage().heapUsed, handlers, timers };
    }
    const before = await usedAfter(20);
    const after = await usedAfter(200);
    expect(after.handlers).to.deep.equal(before.handlers);
    expect(after.timers).to.be.at.most(before.timers);
    // One screen of this size takes about 70 KB, so 600 that stayed would take 40 MB.
    expect(after.heap - before.heap).to.be.below(3_000_000);
  });

  for (const size of SIZES) {
    it(`browse walks the hierarchy at ${size.columns} by ${size.rows}`, async () => {
      const login = await site.terminal(ALICE, size);
      login.type("browse memo\r");
      const screen = await login.waitFor("Work here");
      for (const fact of [
        /Names +memo, m2/,
        /Length +1 page/,
        /Bit count +162/,
        /Brackets +4, 4, 4/,
        /r +Bob\.\*\.\*/,
      ]) {
        expect(screen).to.match(fact);
      }
      login.type("\r");
      await login.waitFor(/^ hello \{a,b\} \\033\[31m$/m);
      login.type("o");
      await login.waitFor("000000  150145154154 157040173141");
      login.type("q/poi\r");
      await login.waitFor(/Links to +>user_dir_dir>Demo>Alice>notes/);
      login.type(`${KEYS.home}\r`);
      await login.waitFor(/Name +inner/);
      login.type(`${KEYS.left}\re`);
      await login.waitFor("   1 deep");
      login.type(`${ctrl("x")}wprint_wdir\r`);
      await login.waitFor(/^>user_dir_dir>Demo>Alice>notes$/m);
    });

    it(`monitor follows the system and shows the user's own process at ${size.columns} by ${size.rows}`, async () => {
      const login = await site.terminal(CAROL, size);
      login.type("monitor\r");
      expect(await login.waitFor("Your process"))
        .to.match(/core \(32 frames/)
        .and.contain("▶");
      const newcomer = `New${size.rows}.Demo`;
      await site.addUser(newcomer);
      await site.login(newcomer);
      await login.waitFor(`${site.system.processes.size}) ─`);
      login.type(KEYS.end);
      await login.waitFor(newcomer);
      login.type("\t");
      const screen = await login.waitFor("←→ Table");
      expect(screen)
        .to.match(/>stack_4/)
        .and.match(/\d+\|\d+ +monitor/)
        .and.match(/\d+\|\d+ +listen_/);
      expect(screen).not.to.contain("Alice");
    });
  }

  it("browse shows nothing that the user's access would not", async () => {
    const login = await site.terminal(BOB, { columns: 120 });
    expect(await login.run("browse >udd>Demo>Alice>notes")).to.match(/^browse: .*access/);
    await site.output(ALICE, "set_acl notes s Bob");
    login.type("browse >udd>Demo>Alice>notes\r");
    expect(await login.waitFor("Work here"))
      .to.contain("inner")
      .and.contain("access")
      .and.not.contain("deep");
    login.type(KEYS.left);
    expect(await login.waitFor("(no entries)")).not.to.contain("memo");
  });
});

describe("set_tty", () => {
  const site = useSite();

  it("turns the pager off and on", async () => {
    const login = await site.terminal(ALICE, { rows: 10 });
    expect(await login.run("set_tty -modes ^more -print")).to.equal("Modes: ^more,ll80,pl10");
    expect((await login.run("string ([index_set 30])")).split("\n")).to.have.length(30);
    expect(await login.run("set_tty -modes more,wrong")).to.contain("Improper mode specification");
    login.type("stty -reset; string ([index_set 30])\r");
    await login.waitFor("More?");
    login.type("q");
    await login.waitFor(/^9\nr \d\d:/m);
  });
});
