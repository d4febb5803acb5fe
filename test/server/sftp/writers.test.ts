// Several writers of one file. Each result is OpenSSH's, unless that would lose text or show half of a file.
import { randomBytes } from "node:crypto";
import { expect } from "chai";
import fc from "fast-check";
import { MAX_RANGES } from "../../../store/operations/overlay.ts";
import { failureOf, openSftp } from "../../support/client.ts";
import { ALICE, useSite } from "../../support/site.ts";
import { CREATE, read, useSessions, WRITE, write } from "./sessions.ts";

describe("SFTP writers", () => {
  const site = useSite({ frames: 16 });
  const here = useSessions(site);
  const { at, put, get } = here;
  const bobAppends = async (line) => expect(await here.bob(`string ${line} ;| f`)).to.include({ errors: "" });
  const share = async (text) => (await put("f", text), here.alice("set_acl f rw Bob"));

  it("append in the order of their writes, at any size and position, to a file that neither found", async () => {
    const { one, other } = here;
    const [first, second] = [await one.open(at("f"), "a+"), await other.open(at("f"), "a")];
    let expected = "";
    for (const length of [1, 5000, 30_000]) {
      await write(one, first, "a".repeat(length));
      await write(other, second, "b".repeat(length));
      expected += "a".repeat(length) + "b".repeat(length);
    }
    await Promise.all(Array.from("pipelined").map((letter) => write(one, first, letter)));
    expect(await read(one, first, expected.length - 1)).to.equal("bpipelined");
    await Promise.all([other.close(second), one.close(first)]);
    expect(await get("f")).to.equal(`${expected}pipelined`);
  });

  it("make a file exclusively once, and never through a link", async () => {
    const { one, other } = here;
    const held = await one.open(at("lock"), "wx");
    await one.symlink("nowhere", at("link"));
    for (const name of ["lock", "link"]) expect(await failureOf(other.open(at(name), "wx"))).to.contain("duplication");
    expect((await here.bob("create_dir lock")).status).to.equal(1);
    await one.close(held);
    expect(await here.names()).to.deep.equal(["link", "lock"]);
  });

  it("leave a lock and what they appended when the link drops, but no half of a file", async () => {
    const { one } = here;
    let retry;
    await here.dropping(async (sftp) => {
      await sftp.open(at("lock"), "wx");
      for (const [name, flags] of Object.entries({ half: "wx", log: "a", retried: "w" })) {
        await write(sftp, await sftp.open(at(name), flags), "first attempt");
      }
      retry = await one.open(at("retried"), "w");
    });
    await write(one, retry, "second");
    await one.close(retry);
    expect(await here.names()).to.deep.equal(["lock", "log", "retried"]);
    expect([await get("log"), await get("retried")]).to.deep.equal(["first attempt", "second"]);
  });

  it("show a new file's name and size at once, and its contents to their own session only", async () => {
    const { one, other } = here;
    const handle = await one.open(at("f"), "w");
    await write(one, handle, "hello");
    expect([(await other.stat(at("f"))).size, (await other.readdir(at("")))[0].attrs.size]).to.deep.equal([5, 5]);
    expect(String(await one.readFile(at("f")))).to.equal("hello");
    expect(await failureOf(get("f"))).to.contain("still being uploaded");
    await one.ext_openssh_fsync(handle);
    await write(one, handle, "!", 5);
    expect(await get("f")).to.equal("hello");
    await one.close(handle);
    expect(await get("f")).to.equal("hello!");
  });

  it("keep what a shell user puts in a file that is still being made", async () => {
    await here.alice("set_iacl_seg [wd] rw Bob");
    await here.dropping(async (sftp) => {
      await write(sftp, await sftp.open(at("f"), "w"), "half");
      await bobAppends("bob");
    });
    expect(await get("f")).to.equal("bob\n");
  });

  it("merge changes to different parts, whatever the order of closing (seeded)", async () => {
    const { one, other } = here;
    const part = fc.record({ length: fc.integer({ min: 1, max: 6000 }), writer: fc.nat(2) });
    const round = fc.record({ size: fc.nat(20_000), parts: fc.array(part, { minLength: 3 }), isNew: fc.boolean() });
    for (const [index, { size, parts, isNew }] of fc.sample(round, { seed: 3, numRuns: 12 }).entries()) {
      const name = `f${index}`;
      let expected = isNew ? "" : ".".repeat(size);
      if (!isNew) await put(name, expected);
      const handles = [await one.open(at(name), isNew ? "w" : "r+"), await other.open(at(name), "r+")];
      let position = 0;
      for (const { length, writer } of parts) {
        const text = String(writer).repeat(length);
        if (writer < 2) {
          await write([one, other][writer], handles[writer], text, position);
          expected = expected.slice(0, position).padEnd(position, "\0") + text + expected.slice(position + length);
        }
        position += length;
      }
      for (const writer of [index % 2, 1 - (index % 2)]) await [one, other][writer].close(handles[writer]);
      expect((await get(name)) === expected, name).to.equal(true);
    }
  });

  for (const [title, flags, text, size, expected] of [
    ["changes a part", "r+", "ab", undefined, "ab234\nbob\nmore\n"],
    ["writes past the old end", "r+", "abcdefgh", undefined, "abcdefghbob\nmore\n"],
    ["replaces the file", "w", "new\n", undefined, "new\nbob\nmore\n"],
    ["writes and cuts, as scp does", WRITE | CREATE, "new\n", 4, "new\nbob\nmore\n"],
    ["cuts what it can see", "r+", "ab", 8, "ab234\nbomore\n"],
  ]) {
    it(`keep a shell user's appended lines while one ${title}`, async () => {
      const { one } = here;
      await share("01234\n");
      const handle = await one.open(at("f"), flags);
      await bobAppends("bob");
      await write(one, handle, text);
      if (size) await one.fsetstat(handle, { size });
      await bobAppends("more");
      await one.close(handle);
      expect(await get("f")).to.equal(expected);
    });
  }

  it("can overwrite appended text that they have read", async () => {
    const { one } = here;
    await share("one\n");
    const handle = await one.open(at("f"), "r+");
    await bobAppends("bob");
    await write(one, handle, (await read(one, handle)).toUpperCase());
    await one.close(handle);
    expect(await get("f")).to.equal("ONE\nBOB\n");
  });

  it("finish changing a large file to which others never stop appending", async () => {
    const { one, other } = here;
    await put("f", ".".repeat(1_500_000));
    const [handle, log] = [await one.open(at("f"), "r+"), await other.open(at("f"), "a")];
    await write(one, handle, "changed");
    const closing = { isDone: false };
    const closed = one.close(handle).finally(() => (closing.isDone = true));
    let appended = 0;
    for (; !closing.isDone; appended++) await write(other, log, "+");
    await Promise.all([closed, other.close(log)]);
    expect((await get("f")) === "changed".padEnd(1_500_000, ".") + "+".repeat(appended)).to.equal(true);
  });

  it("lay a change over a file that was rewritten meanwhile", async () => {
    const { one } = here;
    await share("c\nb\na\n");
    const handle = await one.open(at("f"), "r+");
    await write(one, handle, "X");
    await here.bob("sort_seg f -replace");
    await one.close(handle);
    expect(await get("f")).to.equal("X\nb\nc\n");
  });

  it("never mix two whole files, and refuse to close over a change that cannot be kept", async () => {
    const { one, other } = here;
    const [short, idle] = [await one.open(at("f"), "w"), await one.open(at("f"), "w")];
    await other.writeFile(at("f"), "a long text");
    await one.close(idle);
    expect(await get("f")).to.equal("a long text");
    await write(one, short, "short");
    await one.close(short);
    expect(await get("f")).to.equal("short");

    const [whole, part] = [await one.open(at("f"), "w"), await other.open(at("f"), "r+")];
    await write(one, whole, "whole");
    await write(other, part, "S");
    await other.close(part);
    expect(await failureOf(one.close(whole))).to.contain("was changed meanwhile");
    expect(await get("f")).to.equal("Short");
  });

  it("may change only so many separate parts, but write a whole file in any order", async () => {
    const { one } = here;
    const scatter = (handle) =>
      Promise.all(Array.from({ length: MAX_RANGES + 1 }, (_, index) => write(one, handle, "x", 2 * index)));
    const whole = await one.open(at("f"), "w");
    await scatter(whole);
    await one.close(whole);
    expect(await get("f")).to.equal(`${"x\0".repeat(MAX_RANGES)}x`);
    const parts = await one.open(at("f"), "r+");
    expect(await failureOf(scatter(parts))).to.contain(`${MAX_RANGES} separate parts`);
    await failureOf(one.close(parts));
  });

  it("set dates by handle and by name, which a later write moves on", async () => {
    const { one, other } = here;
    for (const flags of ["w", "r+", "a"]) {
      const handle = await one.open(at("f"), flags);
      const setters = [
        (time) => one.futimes(handle, time, time),
        (time) => one.utimes(at("f"), time, time),
        (time) => other.utimes(at("f"), time, time),
      ];
      for (const [index, set] of setters.entries()) {
        await write(one, handle, "text");
        expect((await one.fstat(handle)).mtime).to.be.above(1e9 + 2);
        await set(1e9 + index);
        expect([(await one.fstat(handle)).mtime, (await one.stat(at("f"))).mtime]).to.deep.equal([
          1e9 + index,
          1e9 + index,
        ]);
      }
      await one.close(handle);
      expect((await other.stat(at("f"))).mtime).to.equal(1e9 + 2);
    }
  });

  it("are followed by a reader as they append", async () => {
    const { one, other } = here;
    await put("f", "one");
    const handle = await one.open(at("f"), "r");
    await other.appendFile(at("f"), "two");
    expect([await read(one, handle), (await one.fstat(handle)).size]).to.deep.equal(["onetwo", 6]);
    await one.close(handle);
  });
});

describe("disk held through SFTP handles", () => {
  const QUOTA = 100;
  const site = useSite({ quota: QUOTA });
  const ORIGINAL = randomBytes(40 * 4096);

  async function pagesOnVolume() {
    const { store } = site.system;
    await store.sync();
    return (await store.volume.database.all("SELECT key FROM pages WHERE key > 0")).length;
  }

  for (const [title, flags, letGo] of [
    ["read and removed", "r", (sftp) => sftp.unlink("copy")],
    ["read and replaced", "r", (sftp) => sftp.writeFile("copy", "")],
    ["open for changes and removed", "r+", (sftp) => sftp.unlink("copy")],
  ] as const) {
    it(`is at most the quota again, for files that are ${title}`, async () => {
      const sftp = await openSftp(await site.connect(ALICE));
      const before = await pagesOnVolume();
      const handles = [];
      for (let round = 0; round < 10; round++) {
        await sftp.writeFile("copy", ORIGINAL);
        handles.push(await sftp.open("copy", flags));
        await letGo(sftp);
      }
      expect((await pagesOnVolume()) - before).to.be.within(40, QUOTA);
      expect(await failureOf(read(sftp, handles[0]))).to.contain("replaced while it was being read");
      expect(await read(sftp, handles.at(-1))).to.equal(String(ORIGINAL.subarray(0, 1000)));
      for (const handle of handles) await sftp.close(handle);
      // The audit log may have begun a page meanwhile.
      expect((await pagesOnVolume()) - before).to.be.at.most(1);
    });
  }

  it("is paid for by the quota, for what is written to a removed file", async () => {
    const sftp = await openSftp(await site.connect(ALICE));
    async function hold() {
      const handle = await sftp.open("held", "a");
      await sftp.unlink("held");
      await write(sftp, handle, ORIGINAL);
    }
    await hold();
    await hold();
    expect(await failureOf(hold())).to.contain("Record quota overflow.");
  });
});
