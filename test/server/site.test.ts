import { expect } from "chai";
import { ALICE, BOB, useSite } from "../support/site.ts";

describe("a site", () => {
  const site = useSite();

  it("runs typed lines, and one line by exec", async () => {
    expect(await site.run(ALICE, "string one", "pwd")).to.deep.equal({
      output: "one\n>user_dir_dir>Demo>Alice\n",
      errors: "",
      status: 0,
    });
    const failed = await site.exec("Bob", "no_such_command");
    expect(failed).to.include({ output: "", status: 1 });
    expect(failed.errors).to.contain("no_such_command");
  });

  it("lets logins take turns", async () => {
    const [alice, bob] = await Promise.all([site.login(ALICE), site.login(BOB)]);
    expect(await alice.run("cwd >udd")).to.deep.equal({ output: "", errors: "" });
    expect((await bob.run("pwd")).output).to.equal(">user_dir_dir>Demo>Bob\n");
    expect((await alice.run("pwd")).output).to.equal(">user_dir_dir\n");
    expect((await alice.logout()).status).to.equal(0);
    bob.hangUp();
    await site.untilProcesses(0);
  });

  it("greets a terminal", async () => {
    const alice = await site.terminal(ALICE);
    expect(alice.screen).to.contain("Alice.Demo logged in.");
    expect(await alice.run("string héllo")).to.equal("héllo");
    alice.type("logout\r");
    expect(await alice.status).to.equal(0);
  });

  it("keeps files and accounts through a restart", async () => {
    await site.upload(ALICE, "memo", "hello\n");
    await site.restart();
    expect(String(await site.download(ALICE, ">udd>Demo>Alice>memo"))).to.equal("hello\n");
  });
});
