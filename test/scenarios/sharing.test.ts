import { createHash } from "node:crypto";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect } from "chai";
import { scratchFolder } from "../support/programs.ts";
import { ALICE, BOB, useSite } from "../support/site.ts";

const HOME = ">udd>Demo>Alice";

describe("several people on one system", () => {
  const site = useSite({ frames: 64 });

  it("refuses a revoked reader on the next reference, though he has the segment known", async () => {
    await site.upload(ALICE, "memo", "for your eyes\n");
    const [alice, bob] = [await site.login(ALICE), await site.login(BOB)];
    expect((await bob.run(`print ${HOME}>memo`)).errors).to.include("Insufficient access to return any information.");
    await alice.run("set_acl memo r Bob");
    expect((await bob.run(`initiate ${HOME}>memo; print ${HOME}>memo -no_header`)).output).to.equal("for your eyes\n");
    await alice.run("delete_acl memo Bob");
    expect(await bob.run(`print ${HOME}>memo -no_header`)).to.include({ output: "" });
    expect((await bob.logout()).status).to.equal(1);
    await alice.logout();
  });

  it("refuses a revoked caller, though his link is snapped", async () => {
    const [alice, bob] = [await site.login(ALICE), await site.login(BOB)];
    await alice.run("create_dir bin; set_acl bin s Bob; copy >sss>string bin>string; set_acl bin>string re Bob");
    await bob.run(`change_wdir ${HOME}>bin`);
    expect((await bob.run("string first; where string")).output).to.match(/^first\n.*>bin>string\n$/);
    await alice.run("set_acl bin>string r Bob");
    const { output, errors } = await bob.run("string second");
    expect(output).not.to.include("second");
    expect(errors).to.match(/no_execute_permission|No execute permission/);
    await Promise.all([alice.logout(), bob.logout()]);
  });

  it("gives two processes one copy of a page", async () => {
    await site.upload(ALICE, "shared", "one page\n");
    await site.output(ALICE, "set_acl shared r Bob");
    await site.restart();
    const { meters, core } = site.system.store.pager;
    const [alice, bob] = [await site.login(ALICE), await site.login(BOB)];
    for (const login of [alice, bob]) await login.run("print >doc>info>keys.info");
    const before = meters.reads;
    await alice.run("print shared");
    expect(meters.reads - before).to.equal(1);
    expect((await bob.run(`print ${HOME}>shared -no_header`)).output).to.equal("one page\n");
    expect(meters.reads - before).to.equal(1);
    expect(core.frames.filter(({ contents }) => contents?.owner?.durable)).to.have.length(1);
    await Promise.all([alice.logout(), bob.logout()]);
  });

  for (const ending of ["logout", "hangUp"]) {
    it(`closes a process directory to others, and removes it at ${ending}`, async () => {
      const [alice, bob] = [await site.login(ALICE), await site.login(BOB)];
      const directory = (await alice.run("process_dir")).output.trim();
      await alice.run("fo [pd]>secret; string hidden; ro; set_acl [pd]>secret rw *.*");
      expect((await bob.run(`list -pathname ${directory}`)).errors).to.include("Incorrect access on entry.");
      for (const name of ["secret", "stack_4"]) {
        expect((await bob.run(`print ${directory}>${name}`)).errors).to.include(
          "Insufficient access to return any information.",
        );
      }
      await alice[ending]();
      await site.untilProcesses(1);
      expect((await bob.run(`status ${directory}`)).errors).to.include("Entry not found.");
      await bob.logout();
    });
  }

  it("grows and shrinks a stack with command levels, while its bit count stays 0", async () => {
    const alice = await site.login(ALICE);
    const stack = async () =>
      (await alice.run("string [status [pd]>stack_4 -current_length] [status [pd]>stack_4 -bit_count]")).output
        .split(" ")
        .map(Number);
    const lengths = [await stack()];
    for (let level = 2; level <= 4; level++) {
      expect((await alice.interrupt()).output).to.equal("QUIT\n");
      lengths.push(await stack());
    }
    await alice.run("release");
    lengths.push(await stack());
    await alice.run("release -all");
    lengths.push(await stack());
    expect(lengths.map(([length]) => length)).to.deep.equal([2, 3, 4, 5, 4, 2]);
    expect(lengths.map(([, bitCount]) => bitCount)).to.deep.equal([0, 0, 0, 0, 0, 0]);
    await alice.logout();
  });

  it("returns a 20 MB binary file unchanged through 64 frames and a restart, with OpenSSH's scp", async () => {
    const folder = scratchFolder();
    const [sent, received] = [join(folder, "sent"), join(folder, "received")];
    const bytes = createHash("shake256", { outputLength: 20_000_000 }).update("seed").digest();
    writeFileSync(sent, bytes);
    expect(await site.openSsh("scp", [sent, `${ALICE}@127.0.0.1:big`])).to.include({ status: 0 });
    await site.output(ALICE, "set_acl big r Bob");
    await site.restart();
    expect(await site.openSsh("scp", [`${BOB}@127.0.0.1:/udd/Demo/Alice/big`, received])).to.include({ status: 0 });
    expect(readFileSync(received).equals(bytes)).to.equal(true);
    expect(site.system.store.pager.core.meters.evictions).to.be.above(4800);
  });
});
