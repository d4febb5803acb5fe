import { expect } from "chai";
import fc from "fast-check";
import { addWords, pointerTo } from "../../machine/calling/pointer.ts";
import { readText, writeText } from "../../process/io/files.ts";
import { PageSet } from "../../store/paging/page-set.ts";
import { MAX_PAGES_PER_OPERATION } from "../../store/paging/restarter.ts";
import { storeText, textFromWords } from "../../store/vocabulary/words.ts";
import { packPage, unpackPage } from "../../store/volume/page-image.ts";
import { BareSite, COMMON, outcome, term } from "./bare-site.ts";

const FILE = `${COMMON}>file`;
const SEED = { seed: 645, numRuns: 200 };

async function addressOf(process, path = FILE) {
  return pointerTo((await process.gates.initiate(path)).number);
}

describe("the paging core", () => {
  let site: BareSite;
  beforeEach(async () => (site = await BareSite.open({ quota: 600 })));
  afterEach(() => site.close());

  it("gives two processes the same frame for one page", async () => {
    const [alice, bob] = [site.process(), site.process("Bob.Demo")];
    await alice.gates.createSegment(FILE);
    await alice.gates.changeAcl(FILE, { set: [term("r", "Bob")] });
    const [hers, his] = [await addressOf(alice), await addressOf(bob)];
    await alice.memory.writeWords(hers, [-42]);
    expect(bob.memory.locate(his.segment, 0, "read", 4)).to.equal(alice.memory.locate(hers.segment, 0, "read", 4));
    expect(bob.memory.word(his)).to.equal(-42);
    expect(bob.pageFaults).to.equal(0);
  });

  it("uploads whole pages in runs without faults, charging none for zeros and stopping at the quota", async () => {
    const process = site.process();
    const { handle } = await process.gates.openUpload(FILE, {});
    const run = "a".repeat(4096) + "\0".repeat(8 * 4096) + "b".repeat(7 * 4096);
    const write = (index) => process.gates.writeUpload(handle, index * run.length, run);
    for (let index = 0; index < 74; index++) expect(await write(index)).to.equal(run.length);
    expect(await process.gates.writeUpload(handle, 74 * run.length, "c".repeat(16 * 4096))).to.equal(8 * 4096);
    expect(await outcome(write(75))).to.equal("rqover");
    expect(process.pageFaults).to.equal(0);
    while (!(await process.gates.publish(handle)));
    expect((await readText(process.gates, FILE)) === run.repeat(74) + "c".repeat(8 * 4096)).to.equal(true);
  });

  it("does not use a run that was fetched early and has been changed since", async () => {
    const process = site.process();
    await writeText(process.gates, FILE, "a".repeat(40 * 4096));
    await process.sync();
    const { handle } = await process.gates.openForReading(FILE);
    // With 16 frames a run is two pages, so this fetches pages 2 and 3 early.
    await process.gates.read(handle, 0, 1);
    const base = await addressOf(process);
    await process.memory.writeText(addWords(base, 3 * 1024), "new!");
    await site.store.sync();
    for (let page = 8; page < 40; page++) await process.memory.readText(addWords(base, page * 1024), 1);
    await process.gates.read(handle, 2 * 4096, 1);
    expect(await process.gates.read(handle, 3 * 4096, 4)).to.equal("new!");
  });

  it("refuses the next reference after access is revoked, or the segment deleted", async () => {
    const process = site.process();
    await writeText(process.gates, FILE, "data");
    const base = await addressOf(process);
    expect(await process.memory.readText(base, 4)).to.equal("data");
    await process.gates.changeAcl(FILE, { set: [term("a", "Alice.Demo")] });
    expect(await outcome(process.memory.readText(base, 4))).to.equal("no_r_permission");
    expect(await outcome(process.memory.writeText(base, "x"))).to.equal("no_w_permission");
    await process.gates.delete(FILE);
    expect(await outcome(process.memory.readText(base, 4))).to.equal("seg_deleted");
  });

  it("neither stores nor charges for pages of zeros", async () => {
    const process = site.process();
    await writeText(process.gates, FILE, `a${"\0".repeat(50 * 4096)}z`);
    expect(await process.gates.status(FILE)).to.include({ currentLength: 51, recordsUsed: 2 });
    await process.memory.writeText(await addressOf(process), "\0");
    await process.sync();
    expect(await process.gates.status(FILE)).to.include({ recordsUsed: 1 });
    expect(await process.gates.quota(COMMON)).to.include({ used: 1 });
  });

  it("keeps a page that is in use while others pass through", async () => {
    const process = site.process();
    await process.gates.createSegment(FILE);
    const base = await addressOf(process);
    for (let page = 1; page <= 100; page++) {
      await process.memory.readWords(base, 1);
      await process.memory.readWords(addWords(base, page * 1024), 1);
    }
    // The first lap of the hand finds every page used, and so may take any.
    expect(process.pageFaults).to.be.within(101, 102);
    expect(site.store.pager.core.meters.skippedUsed).to.be.above(0);
  });

  it("finishes operations of many pages in many processes at once, with 16 frames", async () => {
    const pages = [...Array(MAX_PAGES_PER_OPERATION).keys()];
    const totals = await Promise.all(
      Array.from({ length: 24 }, async (_, index) => {
        const process = site.process();
        await process.gates.createSegment(`${FILE}${index}`);
        const base = await addressOf(process, `${FILE}${index}`);
        const cells = pages.map((page) => addWords(base, page * 1024));
        for (let round = 0; round < 5; round++) {
          await process.complete(() => {
            const values = cells.map((cell) => process.memory.word(cell));
            cells.forEach((cell, page) => process.memory.setWord(cell, values[page] + page));
          });
          await process.sync();
        }
        return process.complete(() => cells.map((cell) => process.memory.word(cell)));
      }),
    );
    for (const total of totals) expect(total).to.deep.equal(pages.map((page) => page * 5));
    expect(site.store.pager.core.frames.filter(({ pinned }) => pinned)).to.have.length(0);
  });

  it("treats a file longer than a segment as one, and its components as segments", async () => {
    const { gates, memory } = site.process();
    const text = `${"a".repeat(261_120 * 4)}tail`;
    await writeText(gates, FILE, text);
    expect(await gates.status(FILE)).to.include({ components: 2, bitCount: text.length * 9 });
    expect(await gates.status(`${FILE}>1`)).to.include({ components: 1, bitCount: 36, currentLength: 1 });
    expect(await readText(gates, `${FILE}>1`)).to.equal("tail");
    expect(await memory.readText(pointerTo((await gates.initiate(`${FILE}>1`)).number), 4)).to.equal("tail");
    expect(await outcome(gates.initiate(FILE))).to.equal("msf");
    expect(await outcome(gates.status(`${FILE}>2`))).to.equal("notadir");
    expect(await outcome(gates.delete(`${FILE}>1`))).to.equal("msf");
  });

  it("packs any page into an image and back", () => {
    const word = fc.integer({ min: -(2 ** 35), max: 2 ** 35 - 1 });
    fc.assert(
      fc.property(fc.array(word, { maxLength: 1024, size: "max" }), (values) => {
        const [page, copy] = [new Float64Array(1024), new Float64Array(1024).fill(7)];
        page.set(values);
        unpackPage(packPage(page, 0), copy, 0);
        expect(Buffer.from(copy.buffer).equals(Buffer.from(page.buffer))).to.equal(true);
      }),
      SEED,
    );
    expect(Buffer.from(packPage(Float64Array.of(-1, 1, ...Array(1022).fill(0)), 0)).toString("hex")).to.equal(
      "fffffffff000000001",
    );
  });

  it("stores text at any character of a word without touching its neighbours", () => {
    const characters = fc.array(fc.nat(511), { maxLength: 20 }).map((codes) => String.fromCharCode(...codes));
    fc.assert(
      fc.property(characters, fc.nat(11), (text, at) => {
        const words = new Float64Array(8).fill(-1);
        storeText(words, at, text);
        expect(textFromWords(words, 0, 32)).to.equal(("\u01ff".repeat(at) + text).padEnd(32, "\u01ff"));
      }),
      SEED,
    );
  });

  it("keeps sets of pages as runs", () => {
    fc.assert(
      fc.property(fc.array(fc.tuple(fc.constantFrom("add", "add", "remove", "cut"), fc.nat(12))), (steps) => {
        const runs = new PageSet();
        let plain = new Set<number>();
        for (const [action, page] of steps) {
          if (action === "cut") runs.deleteFrom(page);
          else runs.set(page, action === "add");
          plain = new Set(
            action === "add"
              ? [...plain, page]
              : [...plain].filter((each) => (action === "cut" ? each < page : each !== page)),
          );
        }
        expect([...Array(14).keys()].filter((page) => runs.has(page))).to.have.members([...plain]);
        expect([runs.size, runs.end]).to.deep.equal([plain.size, Math.max(-1, ...plain) + 1]);
      }),
      SEED,
    );
  });
});
