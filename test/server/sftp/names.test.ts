// Renaming, removing and linking. Each result is OpenSSH's, but for ACLs, which it does not have.
import { expect } from "chai";
import { failureOf } from "../../support/client.ts";
import { useSite } from "../../support/site.ts";
import { read, useSessions, write } from "./sessions.ts";

describe("SFTP names", () => {
  const site = useSite({ frames: 16 });
  const here = useSessions(site);
  const { at, put, get, names } = here;
  const replace = (from, to) => here.other.ext_openssh_rename(at(from), at(to));

  /** Each makes an entry that holds or leads to the name it is given. */
  const KINDS = {
    file: (name) => put(name, name),
    second: async (name) => (await put(`${name}.1`, name), here.one.ext_openssh_hardlink(at(`${name}.1`), at(name))),
    link: async (name) => (await put(`${name}.1`, name), here.one.symlink(`${name}.1`, at(name))),
    empty: (name) => here.one.mkdir(at(name)),
    full: async (name) => (await here.one.mkdir(at(name)), put(`${name}/in`, name)),
  };
  const isDirectory = (kind) => kind === "empty" || kind === "full";

  for (const source of Object.keys(KINDS)) {
    it(`renames a ${source} entry over each kind of entry`, async () => {
      for (const target of Object.keys(KINDS)) {
        const [from, to] = [`from-${target}`, `to-${target}`];
        await KINDS[source](from);
        await KINDS[target](to);
        const before = await names();
        expect(await failureOf(here.one.rename(at(from), at(to)))).to.contain("Name duplication.");
        await replace(to, to);
        const isAllowed = isDirectory(source) ? target === "empty" : !isDirectory(target);
        await (isAllowed ? replace(from, to) : failureOf(replace(from, to)));
        expect(await names()).to.deep.equal(before.filter((name) => !isAllowed || name !== from));
        const [kind, text] = isAllowed ? [source, from] : [target, to];
        if (kind !== "empty") expect(await get(kind === "full" ? `${to}/in` : to)).to.equal(text);
        if (before.includes(`${to}.1`)) expect(await get(`${to}.1`)).to.equal(to);
      }
    });
  }

  it("leaves a file's other names behind when one of them goes to another directory", async () => {
    await KINDS.second("f");
    await KINDS.empty("d");
    await replace("f", "d/f");
    expect([await names(), await get("f.1"), await get("d/f")]).to.deep.equal([["d", "f.1"], "f", "f"]);
  });

  for (const [flags, old] of [["w+"], ["w+", "old"], ["r+", "old"], ["a+"]]) {
    it(`follows ${old ? "an old" : "a new"} file that is open as ${flags} through renaming and removal`, async () => {
      const { one, other } = here;
      async function during(name, act) {
        if (old) await put(name, old);
        const handle = await one.open(at(name), flags);
        await write(one, handle, "new");
        await act();
        await write(one, handle, "er", 3);
        expect(await read(one, handle)).to.equal("newer");
        await one.close(handle);
      }
      await KINDS.empty("d");
      await during("d/f", async () => (await failureOf(other.rmdir(at("d"))), replace("d", "e")));
      await put("essay", "precious");
      await during("essay.tmp", () => replace("essay.tmp", "essay"));
      await during("removed", () => other.unlink(at("removed")));
      await during("lost", async () => (await put("winner", "won"), replace("winner", "lost")));
      expect(await names()).to.deep.equal(["e", "essay", "lost"]);
      expect([await get("e/f"), await get("essay"), await get("lost")]).to.deep.equal(["newer", "newer", "won"]);
    });
  }

  it("keeps what was renamed over a file while open, though the link then drops", async () => {
    await put("essay", "old");
    await here.dropping(async (sftp) => {
      await write(sftp, await sftp.open(at("essay.tmp"), "w"), "new");
      expect((await here.bob("move essay.tmp essay -force")).status).to.equal(1);
      expect(await get("essay")).to.equal("old");
      await replace("essay.tmp", "essay");
    });
    expect([await names(), await get("essay")]).to.deep.equal([["essay"], "new"]);
  });

  it("tells writers when their file has been put away without what they wrote", async () => {
    const { one } = here;
    await put("f", "old");
    const [changing, appending] = [await one.open(at("f"), "r+"), await one.open(at("f"), "a")];
    await write(one, changing, "new");
    await here.alice("archive ad lib f");
    expect(await failureOf(write(one, appending, "more"))).to.contain("deleted");
    expect(await failureOf(one.close(changing))).to.contain("deleted");
  });

  it("goes on reading a file or a directory that is renamed, replaced or removed", async () => {
    const { one, other } = here;
    await KINDS.full("d");
    const [file, directory] = [await one.open(at("d/in"), "r"), await one.opendir(at("d"))];
    await replace("d", "e");
    await other.unlink(at("e/in"));
    await put("e/next", "next");
    expect([await read(one, file), (await one.readdir(directory))[0].filename]).to.deep.equal(["d", "next"]);
  });

  it("keeps a link as it was spelled, and follows it from where it now is", async () => {
    const { one } = here;
    for (const name of ["d", "outer"]) await KINDS.full(name);
    const links = { "d/near": "in", "d/up": "../in", "d/dangling": "./no/../such", short: "outer/d" };
    for (const [name, spelling] of Object.entries(links)) await one.symlink(spelling, at(name));
    for (const [name, spelling] of Object.entries(links)) expect(await one.readlink(at(name))).to.equal(spelling);
    await replace("d", "outer/d");
    await put("short/dangling", "made");
    const reached = await Promise.all(["short/near", "short/up", "short/../in", "outer/d/such"].map(get));
    expect(reached).to.deep.equal(["d", "outer", "outer", "made"]);
    expect(await one.realpath(at("short/up"))).to.equal(at("outer/in"));
    expect(await one.realpath(at("short/../new"))).to.equal(at("outer/new"));
    expect(await failureOf(one.realpath(at("no/such")))).to.contain("not found");
    expect(await failureOf(one.stat(at("outer/in/")))).to.contain("not a directory");
    expect(await failureOf(one.symlink("a>b/../in", at("bad")))).to.contain("< or >");
  });

  describe("an upload that is renamed over a file", () => {
    const protection = () => here.alice("list_acl memo; status memo -ring_brackets -max_length");

    it("takes that file's protection, and none of its own", async () => {
      await put("memo", "old");
      await here.alice("set_acl memo r Bob; set_ring_brackets memo 4 5 5; set_max_length memo 1024");
      await here.alice("set_iacl_seg [wd] rw Bob rw Carol");
      const before = await protection();
      await put("memo.filepart", "new");
      await replace("memo.filepart", "memo");
      expect([await protection(), (await here.bob("print memo -no_header")).output]).to.deep.equal([before, "new"]);

      await put("memo.filepart", "x".repeat(5000));
      await failureOf(replace("memo.filepart", "memo"));
      expect(await get("memo")).to.equal("new");
    });

    it("takes its trap", async () => {
      await put("memo", "old");
      await put("ask.ec", "&version 2\n&return r\n");
      await here.alice("set_trap memo ask.ec; set_acl memo trw Bob");
      await put("memo.filepart", "new");
      await replace("memo.filepart", "memo");
      expect((await here.bob("string more ;| memo")).status).to.equal(1);
      expect((await here.bob("print memo -no_header")).output).to.equal("new");
    });

    it("keeps an ACL that someone has chosen for it", async () => {
      await put("memo", "public");
      await put("secret", "private");
      await here.alice("set_acl memo r *.*; set_acl secret null Bob");
      await replace("secret", "memo");
      expect((await here.bob("print memo")).status).to.equal(1);
    });
  });
});
