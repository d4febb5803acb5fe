import { expect } from "chai";
import { Session } from "../../../server/login/session.ts";
import { openConsole } from "../../../shell/terminal/open-console.ts";
import { FakeConnection } from "../../shell/terminal/fake-connection.ts";
import { ctrl, KEYS, pasted } from "../../shell/terminal/rendered-terminal.ts";
import { openSftp } from "../../support/client.ts";
import { ALICE, BOB, CAROL, useSite } from "../../support/site.ts";

describe("edit", () => {
  const site = useSite();
  const stored = async (path: string, user = ALICE) => (await site.download(user, path)).toString();

  async function edit(path: string, user = ALICE, size = {}) {
    const login = await site.terminal(user, size);
    login.type(`edit ${path}\r`);
    await login.waitFor(" edit  ");
    return login;
  }

  async function recoveryCopies() {
    const sftp = await openSftp(await site.connect(ALICE));
    const entries = await sftp.readdir(".");
    return entries
      .map(({ filename }) => filename)
      .filter((name) => name.endsWith(".unsaved"))
      .join(" ");
  }

  for (const size of [
    { columns: 80, rows: 24 },
    { columns: 44, rows: 12 },
  ]) {
    it(`makes, finds, undoes and saves at ${size.columns} by ${size.rows}`, async () => {
      const login = await edit(`new${size.rows}`, ALICE, size);
      expect(await login.waitFor("Just type")).to.contain("Ctrl-S Save  Ctrl-X Exit");
      login.type(`one\r語 Two\r${pasted("three\rfour")} wrong${ctrl("z")}${ctrl("f")}two\r`);
      const screen = await login.waitFor("line 2, col 4");
      expect(screen.split("\n").slice(1, 5)).to.deep.equal(["   1 one", "   2 語 Two", "   3 three", "   4 four"]);
      await login.waitFor(() => login.cursor.column === 8 && login.cursor.row === 2);
      login.type(`${ctrl("g")}1\r${ctrl("k")}${KEYS.down}${ctrl("u")}${ctrl("s")}`);
      await login.waitFor("Saved 4 lines.");
      expect(await stored(`new${size.rows}`)).to.equal("語 Two\none\nthree\nfour\n");
    });
  }

  it("keeps the cursor in sight in long text and long lines, through a resize", async () => {
    const lines = Array.from({ length: 500 }, (_, index) => `row ${index + 1} ${"-".repeat(100)}end`);
    await site.upload(ALICE, "long", `${lines.join("\n")}\n`);
    const login = await edit("long -line 300");
    login.type(KEYS.end);
    await login.waitFor(/^ 300‹-+end$/m);
    login.resize(130, 8);
    await login.waitFor(/^ 300 row 300 -+end$/m);
  });

  it("shows binary contents in octal, and saves them unchanged", async () => {
    const bytes = Buffer.from([0x1b, 0x5b, 0xff, 0xe2, 0x82, 0x0d, 0x0a]);
    await site.upload(ALICE, "bytes", bytes);
    const login = await edit("bytes");
    await login.waitFor("\\033[\\377\\342\\202\\015");
    login.type(`x${ctrl("s")}`);
    await login.waitFor("Saved");
    expect(await site.download(ALICE, "bytes")).to.deep.equal(Buffer.concat([Buffer.from("x"), bytes]));
  });

  it("asks before leaving with changes, and hands what is typed next to the shell", async () => {
    await site.upload(ALICE, "kept", "old\n");
    const login = await edit("kept");
    login.type(`new${ctrl("x")}`);
    await login.waitFor("Save your changes?");
    login.type("nstring done\r");
    await login.waitFor(/^done$/m);
    expect(await stored("kept")).to.equal("old\n");
  });

  it("warns when someone else changes the segment, and replaces their text only when told to", async () => {
    await site.upload(ALICE, "shared", "old\n");
    await site.output(ALICE, "set_acl shared rw Bob");
    const login = await edit("shared");
    login.type("mine ");
    await site.upload(BOB, ">udd>Demo>Alice>shared", "his\n");
    login.type(ctrl("s"));
    await login.waitFor("since you loaded it");
    expect(await stored("shared")).to.equal("his\n");
    await site.upload(BOB, ">udd>Demo>Alice>shared", "his second\n");
    login.type("r");
    await login.waitFor("again since you were asked");
    expect(await stored("shared")).to.equal("his second\n");
    login.type("r");
    await login.waitFor("Saved");
    expect(await stored("shared")).to.equal("mine old\n");
    await site.upload(BOB, ">udd>Demo>Alice>shared", "again\n");
    await login.waitFor("Ctrl-R loads their text");
    login.type(ctrl("r"));
    await login.waitFor("   1 again");
  });

  it("refuses a segment that may not be read, and offers another name for one that may not be written", async () => {
    await site.uploadAll(ALICE, { secret: "secret\n", notice: "notice\n" });
    await site.output(ALICE, "set_acl notice r Bob");
    expect(await (await site.terminal(BOB)).run("edit >udd>Demo>Alice>secret")).to.match(/^edit: .*access/);
    const login = await edit(">udd>Demo>Alice>notice", BOB);
    login.type(`my ${ctrl("s")}`);
    expect(await login.waitFor("Save as:")).to.contain("Not saved.");
    login.type("copy\r");
    await login.waitFor("Saved");
    expect([await stored("notice"), await stored("copy", BOB)]).to.deep.equal(["notice\n", "my notice\n"]);
  });

  it("keeps text that arrives together with the drop", async () => {
    const connection = new FakeConnection();
    const console = openConsole(connection, { type: "xterm", columns: 80, rows: 24 });
    const user = { person: "Carol", project: "Guest", tag: "a" };
    const session = new Session(site.system, { user, ring: 4, console, channel: "ssh" });
    const painted = new Promise((resolve) => (connection.onSend = resolve));
    const ended = session.run("edit last");
    await painted;
    connection.type(`final\rworx\x7f${ctrl("s")}ds`);
    session.hangUp();
    connection.client.end();
    await ended;
    const login = await edit("last", CAROL);
    login.type("y");
    await login.waitFor("   1 final\n   2 words");
  });

  it("loses no text to a dropped link and a restart, keeps it private, and offers it once", async () => {
    await site.upload(ALICE, "essay", "first\n");
    await site.output(ALICE, "set_iacl_seg -wd r Bob");
    const dropped = await edit("essay");
    dropped.type("unsaved ");
    await dropped.waitFor("unsaved first");
    await site.restart();
    const copy = await recoveryCopies();
    expect(copy).to.match(/^essay\.\w{6}\.1\.unsaved$/);
    expect(await site.output(ALICE, `list_acl ${copy}`)).not.to.contain("Bob");
    expect(await stored("essay")).to.equal("first\n");

    const login = await edit(">user_dir_dir>Demo>Alice>essay");
    await login.waitFor("Recover it?");
    login.type(`y${ctrl("x")}y`);
    await login.waitFor(/^edit .*\nr \d/m);
    expect([await stored("essay"), await recoveryCopies()]).to.deep.equal(["unsaved first\n", ""]);
  });
});
