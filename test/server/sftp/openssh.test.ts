import { randomBytes } from "node:crypto";
import { mkdirSync, readFileSync, statSync, utimesSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect } from "chai";
import { scratchFolder } from "../../support/programs.ts";
import { ALICE, useSite } from "../../support/site.ts";

const REMOTE = "Alice@127.0.0.1";

describe("OpenSSH's sftp and scp", () => {
  const site = useSite({ frames: 64 });
  const folder = scratchFolder();
  const local = (name, contents?) => {
    if (contents !== undefined) writeFileSync(join(folder, name), contents);
    return join(folder, name);
  };
  const sftp = (...requests) => site.openSsh("sftp", ["-b", "-", REMOTE], `${requests.join("\n")}\n`);
  const scp = (...words) => site.openSsh("scp", ["-s", ...words]);
  const succeeds = async (work) => expect(await work).to.include({ errors: "", status: 0 });

  it("returns a 20 MB binary file unchanged through 64 frames", async () => {
    const contents = randomBytes(20_000_001);
    await succeeds(sftp(`put ${local("big", contents)}`, `get big ${local("back")}`, "rm big"));
    expect(readFileSync(local("back")).equals(contents)).to.equal(true);
  });

  it("resumes in both directions", async () => {
    const contents = randomBytes(1_500_000);
    await site.upload(ALICE, "resumed", contents.subarray(0, 700_001));
    const half = local("half", contents.subarray(0, 1_100_003));
    await succeeds(sftp(`reput ${local("resumed", contents)}`, `reget resumed ${half}`));
    expect(readFileSync(half).equals(contents)).to.equal(true);
  });

  it("copies a tree with its dates, also over an earlier copy that was longer", async () => {
    mkdirSync(local("tree/inner"), { recursive: true });
    local("tree/empty", "");
    local("tree/inner/leaf", "a longer text");
    await succeeds(scp("-r", local("tree"), `${REMOTE}:`));
    utimesSync(local("tree/inner/leaf", "short"), 1e9, 1e9);
    await succeeds(scp("-rp", local("tree"), `${REMOTE}:~/`));
    await succeeds(scp("-rp", `${REMOTE}:/udd/Demo/Alice/tree`, local("copy")));
    expect(readFileSync(local("copy/inner/leaf"), "utf8")).to.equal("short");
    expect([statSync(local("copy/inner/leaf")).mtimeMs, statSync(local("copy/empty")).size]).to.deep.equal([1e12, 0]);
  });

  it("renames over a file, links, lists and shows the quota", async () => {
    await site.uploadAll(ALICE, { old: "old", new: "new" });
    const { output, errors } = await sftp("rename new old", "ln -s old link", "ls -l", "df", "pwd");
    expect(errors).to.equal("");
    expect(output)
      .to.match(/^lrwx.* link$/m)
      .and.contain("100000")
      .and.contain("directory: /udd/Demo/Alice");
    expect(String(await site.download(ALICE, "link"))).to.equal("new");
  });

  it("shows the reason for a refusal, which these clients leave out of their own message", async () => {
    const file = local("my notes", "x");
    for (const { errors, status } of [await sftp(`put "${file}"`), await scp(file, `${REMOTE}:`)]) {
      expect(errors).to.contain("no blanks");
      expect(status).to.equal(1);
    }
    const old = await site.openSsh("scp", ["-O", local("plain", "x"), `${REMOTE}:`]);
    expect(old.errors).to.contain("Use scp without -O");
    expect(old.status).to.equal(1);
  });
});
