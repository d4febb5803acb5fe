import { createHash } from "node:crypto";
import { setTimeout as sleep } from "node:timers/promises";
import { expect } from "chai";
import { ProcessEnded } from "../../process/execution/unwind.ts";
import { MAX_RECOVERY_COPIES } from "../../process/io/recovery-copies.ts";
import { ctrl } from "../shell/terminal/rendered-terminal.ts";
import { openSftp, openShell } from "../support/client.ts";
import { useSite } from "../support/site.ts";
import { READY } from "../support/terminal-login.ts";

describe("unsaved text", () => {
  const site = useSite();
  let count = 0;
  let user: string;
  const processes = () => [...site.system.processes].filter(({ user: { person } }) => user.startsWith(`${person}.`));
  const ownProcess = () => processes().findLast(({ channel }) => channel === "ssh")!;
  const ending = (process = ownProcess()) => new Promise<void>((resolve) => process.onEnd(resolve));

  async function newUser(quota?: number) {
    await site.addUser((user = `User${++count}.Demo`), quota ? { quota } : {});
    await site.upload(user, "memo", "old\n");
  }
  beforeEach(() => newUser());

  async function copyNames() {
    const client = await site.connect(user);
    const entries = await (await openSftp(client)).readdir(".");
    client.end();
    return entries.map(({ filename }) => filename).filter((name) => name.endsWith(".unsaved"));
  }

  async function copies() {
    const texts = await Promise.all((await copyNames()).map((name) => site.download(user, name)));
    return texts.map(String).sort();
  }

  /** Types, and waits until the screen shows that the keys have been taken. */
  async function terminal(line: string, ...steps: [keys: string, shown: string | RegExp][]) {
    const login = await site.terminal(user);
    const ended = ending();
    login.type(`${line}\r`);
    if (line.startsWith("edit")) await login.waitFor(" edit  ");
    for (const [keys, shown] of steps) {
      login.type(keys);
      await login.waitFor(shown);
    }
    return Object.assign(login, { drop: () => (login.hangUp(), ended), ended });
  }

  /** As a closed tab does. Resolves when the editor has written its copy. */
  async function disconnect() {
    ownProcess().disconnected = true;
    while (!(await copies()).some((text) => text !== "")) await sleep(100);
  }

  describe("of qedx", () => {
    it("is kept at a hang-up, from every buffer, with a line that was still being typed", async () => {
      await site.output(user, "set_iacl_seg -wd r Bob");
      const login = await terminal("qedx -pn memo", ["b1a scratch\r\\f\rb0i\rone\rtw", /^tw$/m]);
      await login.drop();
      expect(await copies()).to.deep.equal(["one\ntwold\n", "scratch\n"]);
      expect(await site.output(user, "list_acl memo.*.*.unsaved")).not.to.include("Bob");
      const next = await site.terminal(user);
      expect(next.screen).to.include("An editor has kept text for you in");
      next.resize(250, 24);
      next.type("qedx\rr memo\r");
      await next.waitFor(/unsaved text in \S+>qedx_buffer\.[^]*unsaved changes to \S+>memo in \S+\.unsaved/);
    });

    for (const line of ["release", "logout", "new_proc"]) {
      it(`is kept and named at a quit and ${line}`, async () => {
        const login = await site.login(user);
        await login.run("qedx", "a", "typed");
        await login.interrupt();
        login.type(line);
        await login.waitFor(/Your unsaved text is in \S+\.unsaved/);
        expect(await copies()).to.deep.equal(["typed\n"]);
      });
    }

    it("is kept at a fatal error, a shutdown and a dropped link without a terminal", async () => {
      for (const [text, end] of Object.entries({
        fatal: () => ownProcess().hangUp(new ProcessEnded("fatal")),
        dropped: (login) => login.hangUp(),
        shutdown: () => site.restart(),
      })) {
        const login = await site.login(user);
        await login.run("qedx", "a", text);
        await Promise.all([ending(), end(login)]);
      }
      expect(await copies()).to.deep.equal(["dropped\n", "fatal\n", "shutdown\n"]);
    });

    it("is kept when a terminal's input ends, and not when a script's does", async () => {
      expect(await site.exec(user, "qedx", "a\nscripted\n")).to.include({ status: 1 });
      const channel = await openShell(await site.connect(user), { term: "xterm", cols: 80, rows: 24 });
      const ended = ending();
      channel.resume().end("qedx\ra\rtyped\r");
      await ended;
      expect(await copies()).to.deep.equal(["typed\n"]);
    });

    it("is copied while the editor waits, until it is written", async () => {
      const login = await terminal("qedx -pn memo", ["a\rmore\r", /^more$/m]);
      await disconnect();
      expect(await copies()).to.deep.equal(["old\nmore\n"]);
      login.type("\\f\rw\re string done\r");
      await login.waitFor(/^done$/m);
      expect(await copies()).to.deep.equal([]);
    });

    it("has a bounded number of copies, of which the oldest go", async () => {
      for (const round of ["first", "second"]) {
        const buffers = Array.from({ length: 160 }, (_, n) => `b(n${n})a ${round}\\f`);
        await site.run(user, "qedx", ...buffers, "e logout");
      }
      expect(await copyNames()).to.have.length(MAX_RECOVERY_COPIES);
      const { output } = await site.run(user, "print *.*.*.unsaved -no_header");
      expect(output.match(/second/g)).to.have.length(160);
    });
  });

  describe("of edit", () => {
    it("is not dropped by Ctrl-R without a question", async () => {
      await terminal(
        "edit memo",
        [`new ${ctrl("r")}`, "You have unsaved changes."],
        ["nx", "new xold"],
        [`${ctrl("r")}y`, "   1 old"],
        [ctrl("z"), "new xold"],
      );
    });

    it("is not brought back by the old process once it has been recovered and saved", async () => {
      const old = await terminal("edit memo", [`draft ${ctrl("x")}`, "Save your changes?"]);
      await disconnect();
      await terminal("edit memo", ["ymore ", "more draft old"], [`${ctrl("x")}y`, /^edit .*\nr \d/m]);
      await old.drop();
      expect(await copies()).to.deep.equal([]);
    });

    it("is offered by when it was typed, whichever process ends last", async () => {
      const old = await terminal("edit memo", ["earlier ", "earlier old"]);
      const recent = await site.terminal(user);
      const recentEnded = ending();
      recent.type("edit memo\r");
      if ((await recent.waitFor(" edit  ")).includes("Recover it?")) recent.type("n");
      recent.type("later ");
      await recent.waitFor("later old");
      recent.hangUp();
      await recentEnded;
      await old.drop();
      expect(await copies()).to.deep.equal(["earlier old\n", "later old\n"]);
      await terminal("edit memo", ["y", "later old"]);
    });

    it("stays with the editor that recovered it when the first gives it up", async () => {
      const first = await terminal("edit memo", ["draft ", "draft old"]);
      await disconnect();
      const second = await terminal("edit memo", ["y", "Recovered."]);
      first.type(`${ctrl("x")}n`);
      await first.waitFor(READY);
      await second.drop();
      expect(await copies()).to.deep.equal(["draft old\n"]);
    });

    it("stays when it is recovered and that is undone", async () => {
      await (await terminal("edit memo", ["draft ", "draft old"])).drop();
      await terminal("edit memo", ["y", "Recovered."], [`${ctrl("z")}${ctrl("x")}`, /^edit .*\nr \d/m]);
      expect(await copies()).to.deep.equal(["draft old\n"]);
    });

    it("is copied again if its user goes on after the copy was deleted", async () => {
      const login = await terminal("edit memo", ["draft ", "draft old"]);
      await disconnect();
      await site.output(user, "delete *.*.*.unsaved");
      login.type(ctrl("e"));
      await login.waitFor("col 10");
      await login.drop();
      expect(await copies()).to.deep.equal(["draft old\n"]);
    });

    it("is offered for a segment that has been renamed, which Ctrl-R does not empty", async () => {
      const login = await terminal("edit memo", ["draft ", "draft old"]);
      await site.output(user, "rename memo letter");
      login.type(`${ctrl("r")}y!`);
      await login.waitFor("draft !old");
      await login.drop();
      await terminal("edit letter", [`y${ctrl("s")}`, "Saved"]);
      expect([String(await site.download(user, "letter")), await copies()]).to.deep.equal(["draft !old\n", []]);
    });

    it("is kept on a full quota, and its copy leaves the room for saving it", async () => {
      await newUser(1);
      await (await terminal("edit essay", ["draft", "1 draft"])).drop();
      expect(await copies()).to.deep.equal(["draft"]);
      const login = await terminal("edit essay", [`y${ctrl("s")}`, "Not saved. Record quota overflow."]);
      expect(await copies()).to.deep.equal(["draft\n"]);
      await site.output(user, "delete memo");
      login.type("essay\r");
      await login.waitFor("Saved");
      expect(await copies()).to.deep.equal([]);
    });

    it("is offered from a copy that has only its pathname's name, as the first release made them", async () => {
      const digest = createHash("sha256").update(`>user_dir_dir>Demo>User${count}>memo`).digest("hex");
      await site.upload(user, `memo.${digest.slice(0, 6)}.1.unsaved`, "released\n");
      await site.upload(user, `memo.${digest.slice(0, 6)}.2.unsaved`, "");
      await terminal("edit memo", ["y", "1 released"]);
    });
  });
});
