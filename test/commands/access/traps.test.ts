import { expect } from "chai";
import { ALICE, BOB, useSite } from "../../support/site.ts";

const HOME = ">udd>Demo>Alice";
const script = (...lines) => ["&version 2", "&trace off", ...lines, ""].join("\n");

describe("traps", () => {
  const site = useSite({ maxPerUser: 2 });
  const bobReads = () => site.run(BOB, `print ${HOME}>memo -no_header`);

  async function trapWith(name, text, args = "") {
    await site.upload(ALICE, name, text);
    await site.output(ALICE, `set_trap memo ${name} ${args}`);
  }

  before(async () => {
    await site.upload(ALICE, "memo", "hello\n");
    await site.output(ALICE, "set_acl memo tra Bob");
  });

  it("give no access while there is no procedure", async () => {
    expect(await bobReads()).to.include({ output: "", status: 1 });
  });

  it("run in the setter's process, once for a command, and can log", async () => {
    await site.output(ALICE, "set_trap memo >sss>trap_log.ec visits");
    expect(await bobReads()).to.include({ output: "hello\n", status: 0 });
    expect((await site.download(BOB, `${HOME}>memo`)).toString()).to.equal("hello\n");
    expect(await site.output(ALICE, "print visits -no_header")).to.match(
      /^(\S+ \S+ \S+ Bob.Demo.a ring 4 ra >user_dir_dir>Demo>Alice>memo\n){2}$/,
    );
    expect((await site.run(BOB, `print ${HOME}>visits`)).errors).to.include("Insufficient access");
  });

  it("can narrow a mode but not widen it", async () => {
    await trapWith("fixed.ec", script("&return &5"), "rw");
    expect((await site.run(BOB, `truncate ${HOME}>memo`)).status).to.equal(1);
    await site.output(ALICE, "set_trap memo fixed.ec a");
    expect((await bobReads()).errors).to.include("No read permission");
    expect((await site.run(BOB, `fo ${HOME}>memo; ro`)).status).to.equal(0);
  });

  it("admit by the hour", async () => {
    for (const [hours, status] of Object.entries({ "0 24": 0, "0 0": 1, "[plus [hour] 25] 24": 0, "24 0": 1 })) {
      await site.output(ALICE, `set_trap memo >sss>trap_hours.ec ${hours}`);
      expect((await bobReads()).status, hours).to.equal(status);
    }
  });

  it("may be compiled", async () => {
    const source = `judge: proc (path, who, ring, modes, verdict);
      dcl (path, who, ring, modes) char (*), verdict char (*) varying;
      if who = "Bob.Demo.a" then verdict = "r"; else verdict = "null";
      end;`;
    await site.upload(ALICE, "judge.pl1", source);
    await site.output(ALICE, "pl1 judge; set_trap memo judge");
    expect(await bobReads()).to.include({ output: "hello\n" });
  });

  const FAILURES = {
    "returns nonsense": ["&return certainly"],
    "reports an error": ["print nothing_here", "&return r"],
    "raises a condition": ["signal trouble", "&return r"],
    "asks a question": ["&return &[query May he?]"],
    "never ends": ["&label again", "&goto again"],
    "logs out": ["logout"],
    "sets off another trap": ["set_acl memo trw; print memo", "&return r"],
  };
  for (const [what, lines] of Object.entries(FAILURES)) {
    it(`give no access if the procedure ${what}`, async () => {
      await trapWith("faulty.ec", script(...lines));
      expect(await bobReads()).to.include({ output: "", status: 1 });
      await site.untilProcesses(0);
    });
  }

  it("guard a directory, while its setter is at the limit of processes", async () => {
    const logins = [await site.login(ALICE), await site.login(ALICE)];
    await logins[0].run("create_dir box; set_acl box tsa Bob; set_trap box fixed.ec a");
    expect(await site.run(BOB, `create ${HOME}>box>letter`)).to.include({ status: 0 });
    expect((await site.run(BOB, `list -pathname ${HOME}>box`)).errors).to.include("Incorrect access");
    expect((await site.run(BOB, `delete_trap ${HOME}>box`)).errors).to.include("Incorrect access to directory");
    await Promise.all(logins.map((login) => login.logout()));
  });
});
