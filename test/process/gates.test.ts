import { expect } from "chai";
import { MAX_OPEN_FILES } from "../../process/gates/open-files.ts";
import { GATE_TABLE } from "../../process/gates/table.ts";
import { writeText } from "../../process/io/files.ts";
import { BareSite, COMMON, outcome, term } from "../store/bare-site.ts";

const FILE = `${COMMON}>file`;

describe("gates", () => {
  let site: BareSite;
  beforeEach(async () => (site = await BareSite.open()));
  afterEach(() => site.close());

  it("answer arguments of any shape with a status, never a crash", async () => {
    const { gates } = site.process();
    const values = [undefined, FILE, ">", "relative", -1, 1, 2 ** 60, NaN, [], [[]], {}, { set: [{}] }, null];
    const refusals = new Set();
    for (const name of Object.keys(GATE_TABLE)) {
      for (const first of values)
        for (const second of values) refusals.add(await outcome(gates[name](first, second, second)));
    }
    expect([...refusals]).to.include.members(["bad_arg", "badpath"]);
  });

  it("copy their arguments once, and pass on nothing that only the supervisor may choose", async () => {
    const { gates } = site.process();
    const options = { brackets: [4, 4, 4], quota: 10 ** 9, acl: [], temporary: true };
    const creation = gates.createDirectory(FILE, options);
    options.brackets[0] = 0;
    await creation;
    expect(await gates.status(FILE)).to.deep.include({ brackets: [4, 4, 4] });
    expect(await gates.quota(FILE)).to.include({ path: COMMON });
  });

  it("keep what an inner ring has made from an outer one", async () => {
    const [inner, outer] = [site.process("Alice.Demo", 2), site.process("Alice.Demo", 4)];
    await inner.gates.createSegment(FILE);
    await outer.gates.createSegment(`${FILE}2`);
    const attempts = [
      outer.gates.delete(FILE),
      outer.gates.changeName(FILE, "file", "mine"),
      outer.gates.move(`${FILE}2`, FILE, true),
      outer.gates.changeAcl(FILE, { set: [term("rw", "*")] }),
      outer.gates.setRingBrackets(FILE, [4, 4, 4]),
      outer.gates.setRingBrackets(`${FILE}2`, [2, 2, 5]),
      outer.gates.changeInitialAcl(COMMON, "segment", { set: [term("rw", "*")] }, 2),
    ];
    expect(new Set(await Promise.all(attempts.map(outcome)))).to.deep.equal(new Set(["bad_ring_brackets"]));
    expect(await outcome(writeText(outer.gates, FILE, "x"))).to.equal("moderr");
  });

  it("move an entry in one step, within the limits of depth and quota", async () => {
    const process = site.process();
    const { gates } = process;
    let deepest = `${COMMON}>d`;
    for (let depth = 3; depth <= 15; depth++, deepest += ">d") await gates.createDirectory(deepest);
    expect(await outcome(gates.createDirectory(deepest))).to.equal("max_depth_exceeded");
    await gates.createDirectory(`${COMMON}>other`);
    await writeText(gates, FILE, "text");
    expect(await outcome(gates.move(`${COMMON}>d`, `${COMMON}>other>d`))).to.equal("max_depth_exceeded");
    expect(await outcome(gates.move(`${COMMON}>d`, `${COMMON}>d>d>inside`))).to.equal("action_not_performed");
    expect(await outcome(gates.move(FILE, `${process.directory.path}>file`))).to.equal("action_not_performed");
    await gates.move(FILE, `${COMMON}>other>moved`);
    await site.restart();
    expect(await site.process().gates.status(`${COMMON}>other>moved`)).to.include({ bitCount: 36 });
  });

  it("bound the open files of a process, and close them when it ends", async () => {
    const process = site.process();
    for (let count = 0; count < MAX_OPEN_FILES; count++)
      await process.gates.write(await process.gates.openDraft(FILE), 0, "x");
    expect(await outcome(process.gates.openDraft(FILE))).to.equal("action_not_performed");
    process.end();
    expect(site.store.volume.looseContents.size).to.equal(0);
    expect(await outcome(process.uninterruptedGates().status(COMMON))).to.equal("action_not_performed");
  });

  it("name in the core map only the caller's own segments", async () => {
    const [alice, bob] = [site.process(), site.process("Bob.Demo")];
    await writeText(alice.gates, FILE, "text");
    const { number } = await alice.gates.initiate(FILE);
    const named = async ({ gates }) => (await gates.coreMap()).frames.flatMap((frame) => frame?.page ?? []);
    expect(await named(alice)).to.deep.equal([{ segment: number, page: 0 }]);
    expect(await named(bob)).to.deep.equal([]);
  });
});
