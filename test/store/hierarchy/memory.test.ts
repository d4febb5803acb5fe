// Directories leaving memory. A BareSite keeps none that it need not.
import { setImmediate as nextTurn } from "node:timers/promises";
import { setFlagsFromString } from "node:v8";
import { runInNewContext } from "node:vm";
import { expect } from "chai";
import { readText, writeText } from "../../../process/io/files.ts";
import { createDirectory, createSegment } from "../../../store/operations/creation.ts";
import { locate } from "../../../store/operations/lookup.ts";
import { ANY_REVISION } from "../../../store/vocabulary/revisions.ts";
import { BareSite, COMMON, outcome } from "../bare-site.ts";

setFlagsFromString("--expose-gc");
const collectGarbage = runInNewContext("gc");
const upTo = (count) => Array.from({ length: count }, (_, index) => index);

describe("directories in memory", () => {
  let site: BareSite;
  const entryAt = (path) => site.store.asSupervisor((caller) => locate(caller, path, false).entry!);
  /** Reads a larger directory than any other, and gives up all that is not in use. */
  const crowdOut = async () => {
    await site.store.sync();
    await entryAt(`${COMMON}>large>0`);
    await site.store.sync();
    await nextTurn();
    collectGarbage();
  };
  beforeEach(async () => {
    site = await BareSite.open();
    await site.store.asSupervisor((supervisor) => {
      createDirectory(supervisor, `${COMMON}>large`);
      for (const name of upTo(1200)) createSegment(supervisor, `${COMMON}>large>${name}`);
    });
  });
  afterEach(() => site.close());

  it("frees the entries that nothing uses, even the neighbours of one that is in use", async () => {
    const { gates } = site.process();
    await gates.createDirectory(`${COMMON}>d`);
    for (const name of ["used", "unused"]) await gates.createSegment(`${COMMON}>d>${name}`);
    await gates.initiate(`${COMMON}>d>used`);
    const [used, unused] = [
      new WeakRef(await entryAt(`${COMMON}>d>used`)),
      new WeakRef(await entryAt(`${COMMON}>d>unused`)),
    ];
    await crowdOut();
    expect(unused.deref()).to.equal(undefined);
    expect(used.deref()!.parent!.children).to.equal(undefined);
    expect(await entryAt(`${COMMON}>d>used`)).to.equal(used.deref());
    expect(await gates.status(`${COMMON}>d>unused`)).to.include({ kind: "segment" });
  });

  it("keeps a reader, a draft and a frame on the same entry that others see", async () => {
    const [alice, other] = [site.process().gates, site.process().gates];
    const path = `${COMMON}>d>memo`;
    await alice.createDirectory(`${COMMON}>d`);
    await writeText(alice, path, "one\n", ANY_REVISION);
    await crowdOut();
    await other.append(path, "two\n");
    const [reader, draft] = [await alice.openForReading(path), await alice.openDraft(path)];
    await crowdOut();
    expect(await readText(other, path)).to.equal("one\ntwo\n");
    await other.move(path, `${COMMON}>moved`);
    await crowdOut();
    await alice.write(draft, 0, "three\n");
    await alice.install(draft, undefined, ANY_REVISION);
    await crowdOut();
    expect(await readText(other, `${COMMON}>moved`)).to.equal("three\n");
    await other.delete(`${COMMON}>moved`, undefined, ANY_REVISION);
    expect(await outcome(alice.read(reader.handle, 0, 4))).to.equal("seg_deleted");
  });

  it("does not believe a row that was committed again while it was being read", async () => {
    const { hierarchy, volume } = site.store;
    const path = `${COMMON}>d>memo`;
    const { gates } = site.process();
    await gates.createDirectory(`${COMMON}>d`);
    await gates.createSegment(path);
    const { uid } = await entryAt(path);
    await crowdOut();
    const read = volume.readEntriesFrom.bind(volume);
    let isOvertaken = false;
    volume.readEntriesFrom = async (first, count) => {
      const rows = await read(first, count);
      if (isOvertaken || !rows.some((row) => row.uid === uid)) return rows;
      isOvertaken = true;
      await gates.setSafetySwitch(path, true);
      await crowdOut();
      return rows;
    };
    const directory = await entryAt(`${COMMON}>d`);
    const { value } = await hierarchy.search((entry) => entry.uid === uid).next();
    expect(value).to.include({ safetySwitch: true, parent: directory });
  });

  it("lets many operations that each need many directories finish together", async () => {
    const { gates } = site.process();
    const bottoms: string[] = [];
    for (const tree of upTo(12)) {
      let path = COMMON;
      for (const _ of upTo(10)) await gates.createDirectory((path += `>${tree}`));
      await gates.createSegment(`${path}>from${tree}`);
      bottoms.push(path);
    }
    await site.restart();
    const move = (path, tree) => site.process().gates.move(`${path}>from${tree}`, `${bottoms.at(tree - 1)}>to`);
    await Promise.all(bottoms.map(move));
    await crowdOut();
    expect(site.store.hierarchy.residents.weight).to.be.below(1220);
    for (const path of bottoms) expect(await entryAt(`${path}>to`)).to.include({ kind: "segment" });
  });

  it("takes a large process directory away at once, and then frees what it held", async () => {
    const [process, other] = [site.process(), site.process()];
    const { path } = process.directory;
    for (const name of upTo(500)) await writeText(process.gates, `${path}>${name}`, "x", ANY_REVISION);
    const last = await entryAt(`${path}>499`);
    process.end();
    expect(await outcome(other.gates.status(path))).to.equal("noentry");
    while (!last.parent!.deleted) await nextTurn();
    expect(last.contents.freed).to.equal(true);
    expect(await other.gates.status(other.directory.path)).to.include({ kind: "directory" });
  });

  it("knows the height of a tree that grows while it is measured", async () => {
    const { hierarchy } = site.store;
    await site.store.asSupervisor((supervisor) => createDirectory(supervisor, `${COMMON}>a`));
    const top = await entryAt(COMMON);
    await site.store.asSupervisor((supervisor) => createDirectory(supervisor, `${COMMON}>z`));
    await site.store.asSupervisor((supervisor) => {
      for (const name of upTo(1500)) createSegment(supervisor, `${COMMON}>z>${name}`);
    });
    const height = site.store.asSupervisor(() => hierarchy.heights.of(top));
    // The walk gives way several times in each of `large` and `z`, and meets `a` between them.
    for (const _ of upTo(8)) await nextTurn();
    for (const path of ["a>b", "a>b>c"]) createDirectory(site.store.supervisor, `${COMMON}>${path}`);
    expect(await height).to.equal(4);
  });
});
