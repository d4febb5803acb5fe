import { copyFileSync } from "node:fs";
import { expect } from "chai";
import { appendText, readText, withFile, writeAt, writeText } from "../../process/io/files.ts";
import { BareSite, COMMON, outcome, term } from "./bare-site.ts";

const FILE = `${COMMON}>file`;
const pages = (character, count) => character.repeat(count * 4096);

/** What a new server would find if this one were killed now. */
async function afterCrash(site: BareSite) {
  const survivor = new BareSite();
  for (const suffix of ["", "-wal"]) copyFileSync(site.volume + suffix, survivor.volume + suffix);
  await survivor.start();
  return survivor;
}

describe("replacing a file", () => {
  let site: BareSite;
  let gates;
  beforeEach(async () => {
    site = await BareSite.open({ quota: 100 });
    ({ gates } = site.process());
    await writeText(gates, FILE, pages("o", 60));
  });
  afterEach(() => site.close());

  it("leaves the old contents after a crash, though pages of the new have reached the volume", async () => {
    const draft = await gates.openDraft(FILE);
    await writeAt(gates, draft, 0, pages("n", 50));
    await site.store.sync();
    const survivor = await afterCrash(site);
    expect((await readText(survivor.process().gates, FILE)) === pages("o", 60)).to.equal(true);
    expect((await survivor.close()).pages).to.equal(60);

    await gates.install(draft);
    await site.store.sync();
    const later = await afterCrash(site);
    expect((await readText(later.process().gates, FILE)) === pages("n", 50)).to.equal(true);
    await later.close();
  });

  it("leaves the old contents when the new would go over quota", async () => {
    expect(await outcome(writeText(gates, FILE, pages("n", 101)))).to.equal("rqover");
    expect(await outcome(writeText(gates, `${FILE}2`, pages("n", 41)))).to.equal("rqover");
    expect(await outcome(gates.status(`${FILE}2`))).to.equal("noentry");
    expect((await readText(gates, FILE)) === pages("o", 60)).to.equal(true);
    await writeText(gates, FILE, pages("n", 100));
    expect(await outcome(appendText(gates, FILE, "x"))).to.equal("rqover");
    expect(await gates.quota(COMMON)).to.include({ used: 100 });
  });

  it("does not let several drafts share the room of one", async () => {
    const drafts = [await gates.openDraft(FILE), await gates.openDraft(FILE)];
    await writeAt(gates, drafts[0], 0, pages("a", 70));
    expect(await outcome(writeAt(gates, drafts[1], 0, pages("b", 70)))).to.equal("rqover");
  });

  it("shows a reader the contents that it opened, to their end", async () => {
    await withFile(gates, FILE, async (file) => {
      await writeText(gates, FILE, pages("n", 30));
      await site.store.sync();
      expect((await file.read(0, file.length)) === pages("o", 60)).to.equal(true);
    });
    expect((await readText(gates, FILE)) === pages("n", 30)).to.equal(true);
  });

  it("refuses an open reader and an open draft once access is revoked", async () => {
    const draft = await gates.openDraft(FILE);
    await withFile(gates, FILE, async (file) => {
      await gates.changeAcl(FILE, { set: [term("null", "Alice.Demo")] });
      expect(await outcome(file.read(0, 1))).to.equal("moderr");
    });
    expect(await outcome(gates.install(draft))).to.equal("moderr");
  });

  it("keeps the id, names and ACL, and follows a rename", async () => {
    await gates.changeName(FILE, undefined, "other");
    const before = await gates.status(FILE);
    const draft = await gates.openDraft(FILE, { keep: true });
    while (await gates.copyIntoDraft(draft));
    await writeAt(gates, draft, 1, "new");
    await gates.changeName(FILE, "file", "moved");
    await gates.install(draft);
    expect(await gates.status(`${COMMON}>moved`)).to.deep.include({
      uid: before.uid,
      names: ["moved", "other"],
      bitCount: before.bitCount,
    });
    expect((await readText(gates, `${COMMON}>other`)).slice(0, 5)).to.equal("onewo");
  });

  it("sweeps away the pages of process directories at the next start", async () => {
    const process = site.process();
    await writeText(process.gates, `${process.directory.path}>scratch`, pages("t", 40));
    await site.store.sync();
    const survivor = await afterCrash(site);
    expect((await survivor.process().gates.list(">pdd", "**")).entries).to.have.length(1);
    await survivor.store.sync();
    expect(await survivor.store.volume.database.all("SELECT key FROM pages WHERE key < 0")).to.deep.equal([]);
    await survivor.close();
  });
});
