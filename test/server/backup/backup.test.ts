import { copyFileSync, existsSync, readdirSync, readFileSync, statSync, truncateSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect } from "chai";
import { pino } from "pino";
import { seal, unseal } from "../../../server/backup/backup-file.ts";
import { Progress } from "../../../server/backup/progress.ts";
import { usingFile } from "../../../server/backup/staging.ts";
import { Site } from "../../../server/site/site.ts";
import { connect, converse, openExec, openSftp } from "../../support/client.ts";
import { trewaError, trewaOutput } from "../../support/host.ts";
import { scratchFolder } from "../../support/programs.ts";
import { ALICE, BOB, useSite } from "../../support/site.ts";

const contentsOf = (number) => `${number} `.padEnd(6, ".").repeat(1500);
const newPath = (name) => join(scratchFolder(), name);

describe("backup and restore", () => {
  const site = useSite({ frames: 64 });
  const backup = newPath("site.backup");
  const data = () => site.server.folder.path;

  it("copies a site during writes, with everything acknowledged before and nothing half done", async () => {
    const sftp = await openSftp(await site.connect(ALICE));
    let [written, isCopying] = [0, true];
    const write = async () => {
      await sftp.writeFile(`f${written}`, contentsOf(written));
      await sftp.writeFile("latest", contentsOf(written));
      written++;
    };
    while (written < 10) await write();
    const copying = trewaOutput(data(), "backup", backup).finally(() => (isCopying = false));
    for (; isCopying;) await write();
    await copying;
    expect(written).to.be.above(10);
    expect(statSync(backup).mode & 0o777).to.equal(0o600);
    expect(readdirSync(join(backup, ".."))).to.deep.equal(["site.backup"]);

    const restored = newPath("restored");
    await trewaOutput(restored, "restore", backup);
    expect(await trewaOutput(restored, "check")).to.contain("The volume is sound");
    const copy = await Site.start({ data: restored, host: "127.0.0.1", sshPort: 0, log: pino({ level: "silent" }) });
    try {
      expect(readFileSync(copy.folder.hostKey)).to.deep.equal(readFileSync(site.server.folder.hostKey));
      const client = await connect(copy.sshPort, ALICE);
      const files = await openSftp(client);
      const count = (await files.readdir(".")).filter(({ filename }) => /^f\d/.test(filename)).length;
      expect(count).to.be.at.least(10);
      for (let number = 0; number < count; number++) {
        expect(await files.readFile(`f${number}`, "latin1")).to.equal(contentsOf(number));
      }
      expect(await files.readFile("latest", "latin1")).to.be.oneOf([contentsOf(count - 1), contentsOf(count - 2)]);
      expect((await converse(await openExec(await connect(copy.sshPort, BOB), "pwd"))).status).to.equal(0);
    } finally {
      await copy.stop();
    }
  });

  it("overwrites no backup and no site unasked, and no running site at all", async () => {
    expect(await trewaError(data(), "backup", backup)).to.contain("already exists");
    expect(await trewaError(data(), "backup", site.server.folder.volume, "--force")).to.contain("site's own files");
    expect(await trewaError(newPath("none"), "backup", newPath("x"))).to.contain("There is no site");
    expect(await trewaError(data(), "restore", backup, "--force")).to.contain("in use");

    const other = newPath("other");
    await trewaOutput(other, "user", "add", "Old.Timer");
    expect(await trewaError(other, "restore", backup)).to.contain("already holds a site");
    const [, aside] = /before is in (\S+)\. /.exec(await trewaOutput(other, "restore", backup, "--force"))!;
    expect(await trewaOutput(other, "user", "list"))
      .to.contain(ALICE)
      .and.not.contain("Old.Timer");
    expect(await trewaOutput(aside, "user", "list")).to.contain("Old.Timer");
  });

  it("refuses a backup that is damaged, cut short or newer, and makes nothing", async () => {
    const whole = readFileSync(backup);
    const [flipped, short, newer] = ["flipped", "short", "newer"].map(newPath);
    writeFileSync(
      flipped,
      whole.map((byte, index) => (index === whole.length >> 1 ? byte ^ 1 : byte)),
    );
    writeFileSync(short, whole.subarray(0, -1000));
    const progress = new Progress({ write: () => undefined });
    const { manifest, volumeBytes } = await usingFile(backup, "r", (file) => unseal(file, backup, progress));
    copyFileSync(backup, newer);
    truncateSync(newer, volumeBytes);
    await usingFile(newer, "a+", (file) => seal(file, { ...manifest, format: 2 }, progress));
    progress.end();

    const target = newPath("target");
    expect(await trewaError(target, "restore", flipped)).to.contain("is damaged");
    expect(await trewaError(target, "restore", short)).to.contain("cut short");
    expect(await trewaError(target, "restore", newer)).to.contain("Upgrade Trewa");
    expect(existsSync(target)).to.equal(false);
  });

  it("shows the progress of long work", async () => {
    let progress;
    const line = await new Promise((write) => {
      progress = new Progress({ write }, 0);
      progress.begin("Copying", () => 0.425);
    });
    progress.end();
    expect(line).to.equal("Copying: 42%\n");
  });
});
