import { readFileSync, writeFileSync } from "node:fs";
import { expect } from "chai";
import { readText, writeText } from "../../process/io/files.ts";
import { checkVolume } from "../../store/check.ts";
import { Store } from "../../store/store.ts";
import { Database, lockFile } from "../../store/volume/database.ts";
import { VolumeError } from "../../store/volume/format.ts";
import { BareSite, COMMON, outcome } from "./bare-site.ts";

async function alter(path, statements) {
  const database = await Database.open(path);
  await database.exclusively((sql) => sql.script(statements));
  await database.close();
}

async function storedSite() {
  const site = await BareSite.open();
  await writeText(site.process().gates, `${COMMON}>file`, "x".repeat(10_000));
  await site.close();
  return site;
}

const failureOf = (work) =>
  work.then(
    () => expect.fail("It succeeded."),
    (error) => error,
  );

describe("the volume", () => {
  it("commits the changes of many processes together", async () => {
    const site = await BareSite.open({ frames: 256 });
    const before = site.store.commits.meters.commits;
    await Promise.all(
      Array.from({ length: 30 }, async (_, index) => {
        const process = site.process();
        await process.gates.createSegment(`${COMMON}>s${index}`);
        await process.sync();
      }),
    );
    expect(site.store.commits.meters.commits - before).to.be.below(15);
    expect((await checkVolume(site.volume)).entries).to.equal(34);
    await site.close();
  });

  it("reports a full disk, keeps what was acknowledged, and recovers when there is room", async () => {
    const site = await BareSite.open();
    const process = site.process();
    await writeText(process.gates, `${COMMON}>kept`, "acknowledged");
    await process.sync();
    const { database } = site.store.volume;
    await database.all("PRAGMA max_page_count = 40");
    await writeText(process.gates, `${COMMON}>big`, "b".repeat(500_000));
    expect(await outcome(process.sync())).to.equal("log_vol_full");
    expect(await outcome(writeText(process.gates, `${COMMON}>huge`, "h".repeat(8_000_000)))).to.equal("log_vol_full");
    expect(await readText(process.gates, `${COMMON}>kept`)).to.equal("acknowledged");
    expect((await checkVolume(site.volume)).problems).to.deep.equal([]);

    await database.all("PRAGMA max_page_count = 1000000");
    await site.restart();
    expect(await readText(site.process().gates, `${COMMON}>big`)).to.have.length(500_000);
    await site.close();
  });

  it("reads a directory of more entries than one query takes", async () => {
    const site = await BareSite.open();
    const { gates } = site.process();
    for (let index = 0; index < 2000; index++) await gates.createSegment(`${COMMON}>s${index}`);
    await site.restart();
    expect(await site.process().gates.status(`${COMMON}>s1999`)).to.include({ kind: "segment" });
    await site.close();
  });

  it("asks the drive itself to flush, where a plain fsync does not", async () => {
    const site = await BareSite.open();
    const { database } = site.store.volume;
    expect(await database.all("PRAGMA fullfsync")).to.deep.equal([{ fullfsync: 1 }]);
    expect(await database.all("PRAGMA checkpoint_fullfsync")).to.deep.equal([{ checkpoint_fullfsync: 1 }]);
    await site.close();
  });

  it("bounds the number of entries under a quota", async () => {
    const site = await BareSite.open({ quota: 1 });
    const { gates } = site.process();
    for (let index = 0; index < 1000; index++) await gates.createLink(`${COMMON}>l${index}`, ">x");
    expect(await outcome(gates.createSegment(`${COMMON}>more`))).to.equal("rqover");
    await site.close();
  });

  const UNUSABLE = {
    "has format 3": (path) => alter(path, "PRAGMA user_version = 3"),
    "is not a Trewa volume": (path) => alter(path, "PRAGMA application_id = 7"),
    "is damaged": (path) => writeFileSync(path, readFileSync(path).fill("?", 0, 200)),
    "is damaged (it has no label)": (path) => alter(path, "DELETE FROM label"),
  };
  for (const [message, spoil] of Object.entries(UNUSABLE)) {
    it(`refuses, untouched, a file that ${message}`, async () => {
      const { volume } = await storedSite();
      await spoil(volume);
      const before = readFileSync(volume);
      expect(await failureOf(Store.open(volume)))
        .to.be.instanceOf(VolumeError)
        .and.have.property("message")
        .that.includes(message);
      expect(readFileSync(volume).equals(before)).to.equal(true);
    });
  }

  const FAULTS = {
    "has 1 damaged page among its 3": "DELETE FROM pages WHERE key = (SELECT max(key) FROM pages)",
    "belong to no segment": "INSERT INTO pages VALUES (1 << 40, 0, zeroblob(9))",
    "has 3 damaged pages": "UPDATE pages SET words = zeroblob(9)",
    "impossible size": "UPDATE pages SET words = zeroblob(5)",
    "The entry >user_dir_dir>common>file is damaged": `UPDATE entries SET parent = 999 WHERE record LIKE '%"file"%'`,
    "The label is damaged": "UPDATE label SET next_id = 2",
  };
  for (const [problem, statement] of Object.entries(FAULTS)) {
    it(`is found unsound by the check: ${problem}`, async () => {
      const { volume } = await storedSite();
      await alter(volume, statement);
      expect((await checkVolume(volume)).problems.join("\n")).to.include(problem);
    });
  }
});

describe("the door to SQLite", () => {
  it("keeps one caller's rollback from erasing another's work, and refuses a BigInt", async () => {
    const database = await Database.open(new BareSite().volume);
    await database.all("CREATE TABLE numbers (value INTEGER NOT NULL) STRICT");
    const insert = (value) => database.transaction((sql) => sql.all("INSERT INTO numbers VALUES (?)", [value]));
    const results = await Promise.allSettled([insert(1), insert(null), insert(2n), insert(2 ** 36 - 1)]);
    expect(results.map(({ status }) => status)).to.deep.equal(["fulfilled", "rejected", "rejected", "fulfilled"]);
    expect(await database.all("SELECT value FROM numbers")).to.deep.equal([{ value: 1 }, { value: 2 ** 36 - 1 }]);
    await database.close();
  });

  it("gives a lock to one holder at a time", async () => {
    const { volume: path } = new BareSite();
    const release = await lockFile(path);
    expect(await lockFile(path)).to.equal(undefined);
    await release();
    const again = await lockFile(path);
    expect(again).to.be.a("function");
    await again();
  });
});
