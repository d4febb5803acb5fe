// What a quota of records does not measure must be bounded too.
import { expect } from "chai";
import { writeText } from "../../process/io/files.ts";
import { PROCESS_DIRECTORY_ENTRIES } from "../../process/memory/process-directory.ts";
import { CHARACTERS_PER_PAGE } from "../../store/vocabulary/words.ts";
import { BareSite, COMMON, outcome, term } from "../store/bare-site.ts";

const MEMO = `${COMMON}>memo`;
const terms = (count, kind?) => Array.from({ length: count }, (_, index) => term("null", `User${index}.*.*`, kind));

describe("the store's hidden costs", () => {
  let site: BareSite;
  let gates;
  const entries = async () => (await gates.quota(COMMON)).entries;

  beforeEach(async () => {
    site = await BareSite.open({ quota: 100 });
    ({ gates } = site.process());
  });
  afterEach(() => site.close());

  it("count an entry once for every eight names and ACL terms, and give it all back", async () => {
    await gates.createSegment(MEMO);
    await gates.createDirectory(`${COMMON}>notes`);
    expect(await entries()).to.equal(2);
    await gates.changeAcl(MEMO, { set: terms(77) });
    expect(await entries()).to.equal(11);
    await gates.changeName(MEMO, undefined, "other");
    await gates.changeInitialAcl(`${COMMON}>notes`, "segment", { set: terms(13) });
    await gates.createSegment(`${COMMON}>notes>new`);
    await gates.setTrap(`${COMMON}>notes>new`, MEMO, ["a", "b", "c", "d"]);
    expect(await entries()).to.equal(11 + 2 + 3);

    await site.restart();
    ({ gates } = site.process());
    await gates.move(MEMO, `${COMMON}>notes>memo`);
    for (const name of ["notes>memo", "notes>new", "notes"]) await gates.delete(`${COMMON}>${name}`);
    expect(await entries()).to.equal(0);
  });

  it("refuse to lengthen an ACL in a full quota, but not to shorten it", async () => {
    await gates.createSegment(MEMO);
    await gates.changeAcl(MEMO, { set: terms(13) });
    for (let index = 0; index < 998; index++) await gates.createLink(`${COMMON}>l${index}`, MEMO);
    expect(await outcome(gates.changeAcl(MEMO, { set: terms(14) }))).to.equal("rqover");
    expect(await gates.listAcl(MEMO)).to.have.length(15);
    await gates.changeAcl(MEMO, { clear: true });
    expect(await entries()).to.equal(999);
  });

  it("bound the entries of a process directory", async () => {
    const process = site.process();
    let made = 0;
    while (!(await outcome(process.gates.createSegment(`${process.directory.path}>s${made}`)))) made++;
    expect(made).to.be.within(PROCESS_DIRECTORY_ENTRIES - 4, PROCESS_DIRECTORY_ENTRIES);
  });

  it("keep only so much that has been replaced for its readers, and never show them a mixture", async () => {
    site.store.hierarchy.retained.limit = 20;
    const handles = [];
    for (const letter of "abcd") {
      await writeText(gates, MEMO, letter.repeat(10 * CHARACTERS_PER_PAGE));
      handles.push((await gates.openForReading(MEMO)).handle);
    }
    const found = [];
    for (const handle of handles) found.push(await outcome(gates.read(handle, 5, 1)));
    expect(found).to.deep.equal(["action_not_performed", "b", "c", "d"]);
  });

  it("do not let a writer who may not read carry the old contents to a segment of their own", async () => {
    await writeText(gates, MEMO, "secret");
    await gates.changeAcl(MEMO, { set: [term("w", "Bob.*.*")] });
    const bob = site.process("Bob.Demo").gates;
    const handle = await bob.openDraft(MEMO, { keep: true });
    while (await bob.copyIntoDraft(handle));
    await gates.delete(MEMO);
    expect(await outcome(bob.install(handle))).to.equal("seg_deleted");
    expect(await outcome(bob.status(MEMO))).to.equal("noentry");
  });
});
