import { randomBytes } from "node:crypto";
import { expect } from "chai";
import { NULL_CONSOLE } from "../../../process/io/console.ts";
import { writeText } from "../../../process/io/files.ts";
import { encodePacket, REPLY, REQUEST } from "../../../server/sftp/packets.ts";
import { failureOf, openSftp } from "../../support/client.ts";
import { ALICE, BOB, useSite } from "../../support/site.ts";

const HOME = "/udd/Demo/Alice";
const [WRITE, APPEND, CREATE] = [2, 4, 8];

describe("SFTP", () => {
  const site = useSite({ quota: 600, frames: 64 });
  let alice, bob;
  beforeEach(async () => {
    [alice, bob] = await Promise.all([ALICE, BOB].map(async (user) => openSftp(await site.connect(user))));
  });
  afterEach(() => Promise.all([alice.finish(), bob.finish()]));
  const read = async (path) => String(await alice.readFile(path));
  const write = (sftp, handle, text, position) => sftp.write(handle, Buffer.from(text), 0, text.length, position);

  it("starts at home, and spells pathnames with slashes", async () => {
    expect(await alice.realpath(".")).to.equal(HOME);
    expect(await alice.realpath("../../../../udd//Demo/")).to.equal("/udd/Demo");
    await alice.writeFile("memo", "héllo\n");
    expect(await site.output(ALICE, "status memo -bit_count")).to.match(/\b63\b/);
    const [{ filename, longname, attrs }] = await alice.readdir("/user_dir_dir/Demo/Alice");
    expect([filename, attrs.size]).to.deep.equal(["memo", 7]);
    expect(longname).to.match(/^-rw------- +1 Alice +Demo +7 \w{3} [ \d]\d \d\d:\d\d memo$/);
  });

  it("shows an upload only when it is closed, and then all of it", async () => {
    await alice.writeFile("whole", "old");
    const [reading, writing] = [await alice.open("whole", "r"), await alice.open("whole", "w")];
    await write(alice, writing, "second", 6);
    await write(alice, writing, "first ", 0);
    expect((await alice.stat("whole")).size).to.equal(12);
    expect(String(await site.download(ALICE, "whole"))).to.equal("old");
    await alice.close(writing);
    expect(await read("whole")).to.equal("first second");
    const begun = Buffer.alloc(3);
    await alice.read(reading, begun, 0, 3, 0);
    expect(String(begun)).to.equal("old");
  });

  it("keeps the old contents when the link drops, or the quota runs out", async () => {
    await alice.writeFile("kept", "old");
    const client = await site.connect(ALICE);
    const dropped = await openSftp(client);
    for (const name of ["kept", "never"]) await write(dropped, await dropped.open(name, "w"), "new", 0);
    client.destroy();
    await site.untilProcesses(2);

    const handle = await alice.open("kept", "w");
    expect(await failureOf(write(alice, handle, randomBytes(3_000_000), 0))).to.contain("Record quota overflow.");
    expect(await failureOf(alice.close(handle))).to.contain("Record quota overflow.");
    expect(await read("kept")).to.equal("old");
    expect(await failureOf(alice.stat("never"))).to.contain("Entry not found.");
  });

  it("changes part of a file, sets its size, and leaves an untouched one alone", async () => {
    await alice.writeFile("part", "0123456789");
    const [changing, idle] = [await alice.open("part", "r+"), await alice.open("part", "r+")];
    await write(alice, changing, "ab", 2);
    await alice.close(changing);
    await alice.close(idle);
    await alice.setstat("part", { size: 5 });
    await alice.setstat("part", { size: 6, mode: 0o777 });
    expect(await read("part")).to.equal("01ab4\0");
    expect(await failureOf(alice.open("part", "wx"))).to.contain("Name duplication.");
    expect(await failureOf(alice.open("absent", "r+"))).to.contain("Entry not found.");
    await alice.close(await alice.open("empty", WRITE | CREATE));
    expect(await read("empty")).to.equal("");
  });

  it("obeys the ACL at every read, and again at the close of an upload", async () => {
    await alice.writeFile("shared", "one");
    expect(await failureOf(bob.readFile(`${HOME}/shared`))).to.contain("Insufficient access");
    await site.output(ALICE, "set_acl shared rw Bob");
    const [reading, writing] = [await bob.open(`${HOME}/shared`, "r"), await bob.open(`${HOME}/shared`, "w")];
    await write(bob, writing, "two", 0);
    await site.output(ALICE, "delete_acl shared Bob.*.*");
    expect(await failureOf(bob.read(reading, Buffer.alloc(3), 0, 3, 0))).to.contain("Incorrect access");
    expect(await failureOf(bob.close(writing))).to.contain("access");
    expect(await read("shared")).to.equal("one");
  });

  it("lets append permission add to the end, and do nothing else", async () => {
    const log = `${HOME}/log`;
    await alice.writeFile("log", "first\n");
    await site.output(ALICE, "set_acl log a Bob");
    const [one, other] = [await bob.open(log, WRITE | APPEND), await bob.open(log, WRITE)];
    await write(bob, one, "second\n", 0);
    await write(bob, other, "third\n", 6);
    await Promise.all([bob.close(one), bob.close(other)]);
    const long = "x".repeat(50_000);
    await bob.appendFile(log, long);

    expect(await failureOf(bob.writeFile(log, "gone"))).to.contain("No write permission");
    expect(await failureOf(write(bob, await bob.open(log, WRITE), "F", 0))).to.contain("No write permission");
    expect(await failureOf(bob.setstat(log, { size: 0 }))).to.contain("No write permission");
    expect(await failureOf(bob.readFile(log))).to.contain("No read permission");
    expect(await read("log")).to.equal(`first\nsecond\nthird\n${long}`);
  });

  it("never lets a draft that extends a segment alter what was there", async () => {
    await alice.writeFile("ledger", "12345");
    await site.output(ALICE, "set_acl ledger a Bob");
    const user = { person: "Bob", project: "Demo", tag: "a" };
    const process = site.system.createProcess({ user, ring: 4, console: NULL_CONSOLE, channel: "test" });
    const { gates } = process;
    const draft = await gates.openDraft(">udd>Demo>Alice>ledger", { extend: true });
    while (await gates.copyIntoDraft(draft));
    const attempts = [gates.write(draft, 4, "x"), gates.resizeDraft(draft, 1), gates.install(draft, 9)];
    const refusals = await Promise.all([...attempts, gates.read(draft, 0, 5)].map(failureOf));
    await writeText(gates, ">udd>Demo>Bob>words", `${"a".repeat(5000)}\u0141`);
    process.end();
    for (const refusal of refusals) expect(refusal).to.match(/No write permission|Incorrect access/);
    expect(await failureOf(bob.readFile("words"))).to.contain("pack_words");
  });

  it("refuses a name that an entry cannot have, with the reason", async () => {
    const reasons = { "my file": "no blanks", "memo ": "no blanks", "a>b": "< or >", é: "ASCII", "*": "star" };
    for (const [name, reason] of Object.entries({ ...reasons, ["n".repeat(33)]: "too long" })) {
      expect(await failureOf(alice.writeFile(name, "x"))).to.contain(reason);
      expect(await failureOf(alice.mkdir(name))).to.contain(reason);
    }
  });

  it("renames, links, adds names and removes", async () => {
    await alice.mkdir("box");
    for (const name of ["box/one", "two"]) await alice.writeFile(name, name);
    expect(await failureOf(alice.rename("two", "box/one"))).to.contain("Name duplication.");
    await alice.ext_openssh_rename("two", "box/one");
    await alice.symlink("one", "box/link");
    await alice.ext_openssh_hardlink("box/one", "box/uno");
    expect(await alice.readlink("box/link")).to.equal("one");
    expect([(await alice.lstat("box/link")).isSymbolicLink(), await read("box/link")]).to.deep.equal([true, "two"]);
    expect(await failureOf(alice.unlink("box"))).to.contain("not allowed for a directory");
    expect(await failureOf(alice.rmdir("box"))).to.contain("non-empty");
    for (const name of ["box/link", "box/one"]) await alice.unlink(name);
    expect(await read("box/uno")).to.equal("two");
    await alice.unlink("box/uno");
    await alice.rmdir("box");
    expect((await alice.ext_openssh_statvfs(".")).f_blocks).to.equal(600);
  });

  it("lists a directory that takes several replies", async () => {
    await bob.mkdir("many");
    const names = Array.from({ length: 500 }, (_, index) => `n${index}`);
    await site.output(BOB, "cwd many", `create ${names.join(" ")}`);
    expect((await bob.readdir("many")).map(({ filename }) => filename)).to.deep.equal(names);
  });

  it("limits open handles, and refuses one that is closed", async () => {
    const handles = await Promise.all(Array.from({ length: 128 }, () => alice.opendir(".")));
    expect(await failureOf(alice.opendir("."))).to.contain("At most 128");
    await alice.close(handles[0]);
    await failureOf(alice.fstat(handles[0]));
    await alice.opendir(".");
  });

  it("answers a damaged request, and ends at a damaged stream", async () => {
    const packets = [encodePacket(REQUEST.init, [3]), encodePacket(REQUEST.open, [7]), encodePacket(99, [8])];
    const input = Buffer.concat([...packets, Buffer.from([0x7f, 0, 0, 0])]);
    const { output, errors, status } = await site.openSsh("ssh", ["-s", "Alice@127.0.0.1", "sftp"], input);
    const statusFor = (id, code) => String(encodePacket(REPLY.status, [id, code]).subarray(4));
    expect(output).to.contain(statusFor(7, 5)).and.contain(statusFor(8, 8));
    expect([errors, status]).to.deep.equal(["SFTP: A packet may have 262144 bytes at most.\n", 1]);
  });
});
