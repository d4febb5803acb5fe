// What a transcript cannot show: open connections, held sessions, and the host's side.
import { expect } from "chai";
import { generateKeyPair } from "../../../server/host/host-key.ts";
import { fingerprintOf, parsePublicKeys } from "../../../services/accounts/public-keys.ts";
import { converse, failureOf, openExec, openSftp, TEST_KEY } from "../../support/client.ts";
import { trewaError, trewaOutput } from "../../support/host.ts";
import { runProgram, scratchFolder } from "../../support/programs.ts";
import { ALICE, BOB, CAROL, useSite } from "../../support/site.ts";

const ROOT = "Root.SysAdmin";

describe("administration", () => {
  const site = useSite();
  before(() => site.addUser(ROOT, { administrator: true }));
  const host = (...words) => trewaOutput(site.server.folder.path, ...words);
  const pwdOn = async (client) => converse(await openExec(client, "pwd"));

  it("ends every kind of process of a disabled user, and the use of a connection that is open", async () => {
    const held = await site.terminal(BOB);
    await held.run("save_on_disconnect");
    const [looping, connection] = [await site.login(BOB), await site.connect(BOB)];
    await site.untilDisconnected(() => held.hangUp());
    await openSftp(connection);
    looping.type("string going; pause 600");
    await looping.waitFor("going");

    expect(await host("user", "disable", "Bob")).to.equal("Disabled Bob.Demo.\n");
    await site.untilProcesses(0);
    expect((await looping.logout()).errors).to.contain("Your account has been disabled.");
    await failureOf(site.connect(BOB));
    await host("user", "enable", "Bob");
    expect((await pwdOn(connection)).errors).to.contain("since you connected");
    await site.output(BOB, "pwd");
  });

  it("gives a later person of the same name nothing through an old connection or a queued job", async () => {
    await site.addUser("Sam.Demo");
    await site.output("Sam", 'create later.absin; ear later -time "1 day"');
    const connection = await site.connect("Sam");
    await site.output(ROOT, "remove_user Sam");
    await site.addUser("Sam.Demo");
    expect(await pwdOn(connection)).to.include({ output: "", status: 1 });
    expect(site.absentees.requests()).to.deep.equal([]);
  });

  it("gives a new ring to the next process, even on an open connection", async () => {
    const connection = await site.connect(CAROL);
    await site.output(ROOT, "set_user Carol -ring 5");
    await converse(await openExec(connection, "create mine"));
    expect(await site.output(CAROL, "status mine -ring_brackets")).to.contain("5, 5, 5");
  });

  it("resets a password, and the keys if asked", async () => {
    await site.addUser("Pat.Demo", { password: "stolen" });
    const thief = await site.connect("Pat", { password: "stolen" });
    const [, password] = /next login: (\S+)/.exec(await host("user", "reset-password", "Pat", "--delete-keys"))!;
    expect((await pwdOn(thief)).status).to.equal(1);
    await failureOf(site.connect("Pat", { password: "stolen" }));
    await failureOf(site.connect("Pat"));
    expect((await pwdOn(await site.connect("Pat", { password }))).errors).to.contain("must be changed");
    expect(await site.output(ROOT, "print_audit_log -last 1000"))
      .to.contain("Reset the password")
      .and.not.contain(password);
  });

  it("keeps the old contents when an upload goes over quota", async () => {
    await site.addUser("Tiny.Demo", { quota: 4 });
    await site.upload("Tiny", "memo", "old\n");
    expect(await failureOf(site.upload("Tiny", "memo", "x".repeat(40_000)))).to.contain("Record quota overflow.");
    expect(String(await site.download("Tiny", "memo"))).to.equal("old\n");
  });

  it("lets users add and delete their own keys, but not their last way in", async () => {
    const laptop = generateKeyPair();
    const logIn = () => site.connect(ALICE, { privateKey: laptop.private });
    expect((await site.run(ALICE, "delete_ssh_key 1")).errors).to.contain("your only way in");
    expect((await site.exec(ALICE, "add_ssh_key", "ssh-ed25519 AAAA\n")).errors).to.contain("damaged");
    await failureOf(logIn());

    await site.upload(ALICE, "laptop.pub", Buffer.from(`\ufeff${laptop.public.trim()} laptop\r\n`, "utf16le"));
    await site.output(ALICE, "add_ssh_key -file laptop.pub");
    await logIn();
    const [, fingerprint] = (await runProgram("ssh-keygen", ["-lf", "-"], laptop.public)).output.split(" ");
    expect(await site.output(ALICE, "list_ssh_keys")).to.contain(` 2  ${fingerprint}  ssh-ed25519  laptop\n`);
    await site.output(ALICE, "delete_ssh_key laptop");
    await failureOf(logIn());
    expect((await site.exec(ALICE, "add_ssh_key", TEST_KEY.public)).output).to.contain(
      fingerprintOf(parsePublicKeys(TEST_KEY.public)[0]),
    );

    await site.upload(ALICE, "many", Array.from({ length: 32 }, () => generateKeyPair().public).join("\n"));
    expect((await site.run(ALICE, "add_ssh_key -file many")).errors).to.contain("may have 32 keys");
  });

  it("does the same work on a stopped site, and records it", async () => {
    const data = `${scratchFolder()}/data`;
    expect(await trewaError(data, "user", "list")).to.contain("There is no site");
    await trewaOutput(data, "user", "add", "Prof.CS101", "--admin");
    await trewaOutput(data, "user", "add", "Ann.CS101");
    await trewaOutput(data, "project", "set", "CS101", "--quota", "77", "--ring", "5");
    await trewaOutput(data, "motd", "Bienvenue à tous");
    expect(await trewaError(data, "project", "disable", "CS101")).to.contain("without an administrator");
    expect(await trewaOutput(data, "user", "remove", "Ann")).to.contain("kept as Ann.CS101.1");
    expect(await trewaOutput(data, "user", "list")).to.match(/\nProf\.CS101 +5 +0 +77 +0 +0 +administrator\n$/);
    const [record] = (await trewaOutput(data, "audit", "--json", "--match", "Removed")).trim().split("\n");
    expect(JSON.parse(record)).to.include({ kind: "admin", user: "host" });
    await trewaOutput(data, "check");
  });
});
