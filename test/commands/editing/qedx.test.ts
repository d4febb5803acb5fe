import { expect } from "chai";
import { ALICE, BOB, useSite } from "../../support/site.ts";

const HOME = ">user_dir_dir>Demo>Alice";

describe("qedx", () => {
  const site = useSite({ frames: 16, quota: 200 });
  const contents = async (path: string) => (await site.download(ALICE, path)).toString();
  beforeEach(() => site.upload(ALICE, "memo", "héllo\nworld\n"));

  it("edits a file and keeps the bytes that it did not touch", async () => {
    expect(await site.output(ALICE, "qedx -pn memo", "s/world/there/", "w", "q")).to.equal("");
    expect(await contents("memo")).to.equal("héllo\nthere\n");
  });

  it("runs a macro with arguments, however its lines end", async () => {
    const macro = "b(args)1m(file)\r\ns/\\c\r\n//\r\nb0r \\b(file)$s/$/\\b(args)/\r\nw\r\nq";
    await site.upload(ALICE, "mark.qedx", `\ufeff${macro}`);
    await site.output(ALICE, "qedx mark memo -done");
    expect(await contents("memo")).to.equal("héllo\nworld-done\n");
  });

  it("reads an archive component, and will not write one", async () => {
    const { output, errors } = await site.run(ALICE, "ac r kept memo", "qedx -pn kept::memo", "p", "w", "q");
    expect(output).to.include("world\n");
    expect(errors).to.equal(`qedx: This procedure may not modify archive components. ${HOME}>kept.archive::memo\n`);
  });

  it("keeps to one file under -no_rw_path", async () => {
    const output = await site.output(ALICE, "qedx -pn memo -no_rw_path", "w other", "1d", "w", "q");
    expect(output).to.equal("A pathname cannot be specified with the w request\n");
    expect(await contents("memo")).to.equal("world\n");
  });

  it("refuses bad arguments", async () => {
    const { errors } = await site.run(ALICE, "qedx -no_rw_path", "qedx -pn ghost", "qedx ghost", "qedx -x");
    expect(errors.split("\n")).to.deep.equal([
      'qedx: Inconsistent combination of control arguments. "-no_rw_path" must be used with "-pathname".',
      `qedx: Entry not found. -pathname ${HOME}>ghost`,
      `qedx: Entry not found. Macro file: ${HOME}>ghost.qedx`,
      "qedx: Specified control argument is not accepted. -x",
      "",
    ]);
  });

  it("lets a reader read but not write", async () => {
    await site.output(ALICE, "set_acl memo r Bob");
    const { output, errors } = await site.run(BOB, "qedx", `r ${HOME}>memo`, "p", "d", "w", "qf");
    expect({ output, errors }).to.deep.equal({
      output: "world\n",
      errors: `qedx: No write permission on entry. ${HOME}>memo\n`,
    });
  });

  it("leaves the file whole when a write overflows the quota", async () => {
    const grow = Array<string>(6).fill("1,$s/^.*$/&&&&&&&&/");
    const { errors } = await site.run(ALICE, "qedx -pn memo", ...grow, "w", "qf");
    expect(errors).to.include("Record quota overflow.");
    expect(await contents("memo")).to.equal("héllo\nworld\n");
  });

  it("reports changes that the end of input loses", async () => {
    expect(await site.exec(ALICE, "qedx -pn memo", "1p\n")).to.include({ output: "héllo\n", status: 0 });
    const { errors, status } = await site.exec(ALICE, "qedx -pn memo", "a\nunfinished\n");
    expect(errors).to.include("Changes to (0) were not written.");
    expect(status).to.equal(1);
  });

  it("comes back from a runaway macro with program_interrupt, and warns of a second invocation", async () => {
    const login = await site.login(ALICE);
    // Each buffer calls the one before it twice, so the last would run for ever.
    const doubling = Array.from({ length: 60 }, (_, n) => `b(n${n + 1})a \\c\\b(n${n})\\c\\b(n${n})\\f`);
    await login.run("qedx -pn memo", "b(n0)a n", "\\f", ...doubling, "b0");
    login.type("1p\\c\n\\b(n60)");
    await login.waitFor("héllo");
    expect((await login.interrupt()).output).to.include("QUIT");
    expect((await login.run("qedx")).output).to.include("There is 1 suspended invocation of qedx");
    expect((await login.run("no", "program_interrupt", "$p", "qf")).output).to.equal("world\n");
    expect((await login.run("program_interrupt")).errors).to.include("There is no suspended invocation");
    await login.logout();
  });

  it("stays in input mode through a quit and program_interrupt", async () => {
    const login = await site.login(ALICE);
    await login.run("qedx", "a", "one");
    await login.interrupt();
    expect((await login.run("pi", "two", "\\f1,$p", "qf")).output).to.equal("one\ntwo\n");
    await login.logout();
  });

  it("drops what was typed ahead at a terminal after an error", async () => {
    const terminal = await site.terminal(ALICE);
    terminal.type("qedx -pn memo\r9p\r1,$d\r");
    await terminal.waitFor("too big");
    terminal.type("1p\r");
    await terminal.waitFor(/héllo|Address[^]*Address/);
    expect(terminal.screen).to.include("héllo");
    terminal.hangUp();
  });
});
