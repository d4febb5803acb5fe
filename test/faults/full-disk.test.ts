// A disk that fills, in two ways: the volume meets the limit that keeps it from the disk's last blocks, and the
// operating system refuses the server's writes outright.
import { randomBytes } from "node:crypto";
import fs from "node:fs";
import { join } from "node:path";
import { expect } from "chai";
import { locate } from "../../store/operations/lookup.ts";
import { failureOf, openSftp } from "../support/client.ts";
import { needsProgram, runProgram, scratchFolder } from "../support/programs.ts";
import { ServedSite } from "../support/served-site.ts";
import { ALICE, BOB, useSite } from "../support/site.ts";

const MEGABYTE = 2 ** 20;
const FULL = "The logical volume is full.";

for (const frames of [16, 4096]) {
  describe(`a site on a small disk, with ${frames} frames`, () => {
    const { statfsSync } = fs;
    let diskBytes = 0;
    const bytesInUse = (folder = site.server.folder.path) =>
      fs.readdirSync(folder).reduce((sum, name) => sum + fs.statSync(join(folder, name)).size, 0);
    const site = useSite({ frames, webPort: 0 });
    const health = async () => (await fetch(`${site.url}/health`)).status;
    const kept = randomBytes(MEGABYTE);

    before(async () => {
      diskBytes = 12 * MEGABYTE;
      fs.statfsSync = () => ({ bsize: 1, blocks: diskBytes, bavail: diskBytes - bytesInUse() });
      await site.upload(ALICE, "kept", kept);
      await site.upload(BOB, "spare", randomBytes(2 * MEGABYTE));
    });
    afterEach(() => site.log.splice(0, Infinity, ...site.log.filter(({ msg }) => msg !== "commit failed")));
    after(() => (fs.statfsSync = statfsSync));

    it("refuses an upload that cannot fit, keeps the old file, and goes on", async () => {
      const sftp = await openSftp(await site.connect(ALICE));
      expect(await failureOf(sftp.writeFile("kept", randomBytes(diskBytes)))).to.contain(FULL);
      await sftp.finish();
      await site.upload(BOB, "memo", "hello\n");
      expect((await site.download(ALICE, "kept")).equals(kept)).to.equal(true);
      expect(bytesInUse()).to.be.below(diskBytes);
    });

    it("lets users log in, read and delete when it is full, and then has room again", async () => {
      const alice = await site.login(ALICE);
      let [copies, errors] = [0, ""];
      while (errors === "" || !site.system.store.commits.isFailing) {
        // Small enough to be made in memory, and to fail only at its commit.
        await site
          .upload(ALICE, `piece${++copies}`, kept.subarray(0, 200_000))
          .catch((error) => (errors = error.message));
        expect(copies).to.be.below(100);
      }
      expect(errors).to.contain(FULL);
      expect(await health()).to.equal(503);
      expect((await alice.run("create empty")).errors).to.contain("Your last changes are not yet on disk.");
      expect((await alice.run("copy kept another")).errors).to.contain(FULL);
      expect(site.log.filter(({ msg }) => msg === "commit failed")).to.have.length(1);

      expect(await site.output(BOB, "string [contents memo]")).to.equal("hello\n");
      await site.output(BOB, "delete spare");
      expect(await health()).to.equal(200);
      expect(await alice.run("copy kept another")).to.include({ errors: "" });
      await alice.logout();
      expect((await site.download(ALICE, "another")).equals(kept)).to.equal(true);
      expect(bytesInUse()).to.be.below(diskBytes);
    });

    it("starts when it may not grow at all, and can be emptied", async () => {
      await site.stop();
      diskBytes = bytesInUse();
      await site.start();
      await site.output(ALICE, "delete piece* another");
      await site.upload(ALICE, "again", kept);
    });
  });
}

describe("a site that is full while core holds more than the write buffer should", () => {
  const site = useSite({ frames: 32_768 });

  it("still lets a user log in and delete", async () => {
    const { store } = site.system;
    await site.output(ALICE, "create s(" + Array.from({ length: 70 }, (_, index) => index).join(" ") + ")");
    await store.volume.database.all("PRAGMA max_page_count = 1");
    const { entry: home } = await store.asSupervisor((caller) => locate(caller, ">udd>Demo>Alice", true));
    // As programs would, that all stored between two commits.
    const pages = home.children.inOrder.flatMap(({ contents }) =>
      Array.from({ length: 255 }, (_, page) => ({ contents, page })),
    );
    for (const { contents, page } of pages) await store.asSupervisor(() => store.pager.touch(contents, page));
    for (const { contents, page } of pages) store.pager.core.words[store.pager.touchForWrite(contents, page).base] = 1;
    expect(await failureOf(store.sync())).to.equal(FULL);

    await site.output(ALICE, "delete s*");
    site.log.length = 0;
  });
});

describe("a server whose writes are refused", () => {
  const site = new ServedSite();
  const kept = randomBytes(300_000);
  const limitFileSize = async (bytes: number | "unlimited") =>
    expect(await runProgram("prlimit", [`--pid=${site.pid}`, `--fsize=${bytes}:`])).to.include({ status: 0 });
  needsProgram("prlimit");
  before(() => site.addUser(ALICE));
  afterEach(() => site.stop("SIGKILL"));

  it("says so, outlives a log that it cannot write, and carries on when it can", async () => {
    const logFile = join(scratchFolder(), "log");
    await site.start([], fs.openSync(logFile, "a"));
    const sftp = await site.sftp(ALICE);
    await sftp.writeFile("kept", kept);
    await limitFileSize(1);

    expect((await site.exec(ALICE, "create late")).errors).to.contain("Your last changes are not yet on disk.");
    expect(await failureOf(sftp.writeFile("kept", "lost"))).to.contain("The volume cannot be written");
    expect((await sftp.readFile("kept")).equals(kept)).to.equal(true);

    await limitFileSize("unlimited");
    await sftp.writeFile("after", "saved");
    expect(await site.stop("SIGTERM")).to.equal(0);
    expect(fs.readFileSync(logFile, "utf8")).to.contain('"msg":"stopping"');
    await site.start();
    expect(await site.exec(ALICE, "string [segments *]")).to.include({ output: "after late kept\n" });
  });

  it("stops with a warning if it never can, and has lost nothing acknowledged", async () => {
    await site.start();
    await (await site.sftp(ALICE)).writeFile("kept", kept);
    await limitFileSize(1);
    expect(await site.exec(ALICE, "delete kept")).to.include({ status: 1 });
    expect(await site.stop("SIGTERM")).to.equal(1);
    expect(site.log).to.match(/^trewa: .* Changes that were never acknowledged are not saved\./m);

    expect(await site.trewa(["check"])).to.include({ status: 0 });
    await site.start();
    expect((await (await site.sftp(ALICE)).readFile("kept")).equals(kept)).to.equal(true);
  });

  it("stops although its log has no room", async () => {
    await site.start([], fs.openSync(join(scratchFolder(), "log"), "a"));
    await limitFileSize(1);
    expect(await site.exec(ALICE, "string here")).to.include({ output: "here\n" });
    expect(await site.stop("SIGTERM")).to.be.a("number");
  });
});
