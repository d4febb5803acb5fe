// What waits in memory while commits fail is bounded, and never keeps a user from deleting what takes room.
import { expect } from "chai";
import { readText, writeText } from "../../process/io/files.ts";
import { MAX_STRANDED_CHANGES, MAX_STRANDED_DELETIONS } from "../../store/hierarchy/backlog.ts";
import { createSegment } from "../../store/operations/creation.ts";
import { ANY_REVISION } from "../../store/vocabulary/revisions.ts";
import { BareSite, COMMON, outcome, term } from "../store/bare-site.ts";

const OLD = MAX_STRANDED_DELETIONS + 100;
const upTo = (count) => Array.from({ length: count }, (_, index) => index);

describe("the backlog of a full disk", () => {
  let site: BareSite;
  let gates;
  let isFull = false;
  const remove = (path) => gates.delete(path, undefined, ANY_REVISION);
  /** How many of the changes were allowed before one was refused. */
  const untilRefused = async (change) => {
    for (const count of upTo(OLD)) {
      const result = await outcome(change(count));
      if (result === undefined) continue;
      expect(result).to.equal("log_vol_full");
      return count;
    }
    return OLD;
  };
  before(async () => {
    site = await BareSite.open();
    gates = site.process().gates;
    await site.store.asSupervisor((supervisor) => {
      for (const name of upTo(OLD)) createSegment(supervisor, `${COMMON}>old${name}`, { brackets: [4, 4, 4] });
    });
    await writeText(gates, `${COMMON}>large`, "x".repeat(100_000), ANY_REVISION);
    const { database } = site.store.volume;
    const refusing = (work) => (statement, values) =>
      isFull && !String(statement).startsWith("SELECT")
        ? Promise.reject(Object.assign(new Error("full"), { code: "SQLITE_FULL" }))
        : work.call(database, statement, values);
    for (const method of ["all", "transaction"]) database[method] = refusing(database[method]);
  });
  beforeEach(async () => {
    await site.store.sync();
    isFull = true;
    await gates.setSafetySwitch(`${COMMON}>large`, false);
    expect(await outcome(site.store.sync())).to.equal("log_vol_full");
  });
  afterEach(() => (isFull = false));
  after(() => site.close());

  it("keeps nothing of what is made and deleted again", async () => {
    const { hierarchy, volume } = site.store;
    const scratch = `${site.process().directory.path}>scratch`;
    for (const round of upTo(3000)) {
      await gates.createDirectory(`${COMMON}>new`);
      if (round % 500 === 0) await outcome(site.store.sync());
      await remove(`${COMMON}>new`);
    }
    for (const _ of upTo(30)) await writeText(gates, scratch, "x".repeat(100_000), ANY_REVISION);
    await remove(scratch);
    await outcome(site.store.sync());
    expect([hierarchy.backlog.size, volume.buffer.deletionCount, volume.looseContents.size]).to.deep.equal([2, 0, 0]);
  });

  const changes = {
    creating: (count) => gates.createSegment(`${COMMON}>new${count}`),
    renaming: (count) => gates.changeName(`${COMMON}>old${count}`, undefined, `alias${count}`),
    "changing an ACL": (count) => gates.changeAcl(`${COMMON}>old${count}`, { set: [term("rw", "Alice")] }),
    "changing brackets": (count) => gates.setRingBrackets(`${COMMON}>old${count}`, [4, 5, 5]),
  };
  for (const [what, change] of Object.entries(changes)) {
    it(`refuses ${what} once enough is waiting`, async () => {
      expect(await untilRefused(change)).to.be.within(MAX_STRANDED_CHANGES - 5, MAX_STRANDED_CHANGES);
    });
  }

  it("lets a user log in and read when others' process directories have filled the buffer", async () => {
    const greedy = upTo(5).map(() => site.process("Bob.Demo"));
    const results: unknown[] = [];
    for (const { gates, directory } of greedy) {
      await gates.createSegment(`${directory.path}>scratch`);
      for (const _ of upTo(15))
        results.push(await outcome(gates.append(`${directory.path}>scratch`, "x".repeat(1_000_000))));
    }
    expect(results).to.include("log_vol_full");
    const late = site.process();
    expect(
      await late.callStack.inFrame({ name: "print" }, () => readText(late.gates, `${COMMON}>large`)),
    ).to.have.length(100_000);
    for (const process of greedy) process.end();
  });

  it("refuses to delete more empty segments in the end, but not one that takes room", async () => {
    const deleted = await untilRefused((count) => remove(`${COMMON}>old${count}`));
    expect(deleted).to.be.within(MAX_STRANDED_DELETIONS - 5, MAX_STRANDED_DELETIONS);
    await remove(`${COMMON}>large`);
  });
});
