// What a transcript cannot check: the meters of the core, and OpenSSH itself.
import { createHash } from "node:crypto";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect } from "chai";
import { scratchFolder } from "../support/programs.ts";
import { ALICE, BOB, useSite } from "../support/site.ts";

const HOME = ">udd>Demo>Alice";

describe("several people on one system", () => {
  const site = useSite({ frames: 64 });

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
