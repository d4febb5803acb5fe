// Removal goes in steps, so others act in the midst of it, and it may be cut short anywhere.
import { setImmediate as nextTurn } from "node:timers/promises";
import { expect } from "chai";
import { AdminContext } from "../../../services/accounts/admin-context.ts";
import { administer } from "../../../services/accounts/administration.ts";
import { pathOf } from "../../../store/hierarchy/entries.ts";
import { createDirectory, createSegment } from "../../../store/operations/creation.ts";
import { locate } from "../../../store/operations/lookup.ts";
import { ANY_REVISION } from "../../../store/vocabulary/revisions.ts";
import { BareSite, COMMON, outcome, term } from "../../store/bare-site.ts";
import { failureOf, TEST_KEY } from "../../support/client.ts";

const HOME = ">user_dir_dir>Demo>Sam";
const upTo = (count) => Array.from({ length: count }, (_, index) => index);

describe("removing a user in steps", () => {
  let site: BareSite;
  const ask = (operation, argument = {}, office = new AdminContext(site.system)) =>
    administer(office, operation, argument);
  const add = (name) => ask("addUser", { name, keys: TEST_KEY.public });
  /** Goes by directories, as the removal does not. */
  const naming = async (person, directory = site.store.hierarchy.root) => {
    const found: string[] = [];
    for (const entry of await site.store.asSupervisor(({ hierarchy }) => hierarchy.childrenOf(directory).inOrder)) {
      const terms = [entry.acl ?? [], ...Object.values(entry.initialAcls ?? {})].flat();
      if (terms.some((each) => each.person === person)) found.push(pathOf(entry));
      if (entry.kind === "directory") found.push(...(await naming(person, entry)));
    }
    return found;
  };
  const fill = async (top, acl) => {
    for (const directory of upTo(10)) {
      await site.store.asSupervisor((supervisor) => {
        createDirectory(supervisor, `${top}>d${directory}`, { acl: [term("sma", "Alice", "directory")] });
        for (const name of upTo(40))
          createSegment(supervisor, `${top}>d${directory}>s${name}`, { acl, brackets: [4, 4, 4] });
      });
    }
  };
  /** An office whose work stops for good at its step number `last`. */
  const failingAt = (last) => {
    const office = new AdminContext(site.system);
    const giveWay = office.giveWay.bind(office);
    office.giveWay = () => (last-- > 0 ? giveWay() : Promise.reject(new Error("cut short")));
    return office;
  };
  beforeEach(async () => {
    site = await BareSite.open();
    await add("Sam.Demo");
    await fill(COMMON, [term("r", "Sam")]);
    await fill(HOME, [term("rw", "Sam.Demo")]);
    await site.restart();
  });
  afterEach(() => site.close());

  it("leaves the name nowhere, although someone moves entries and copies ACLs all the while", async () => {
    const alice = site.process();
    const { gates } = alice;
    const scratch = `${alice.directory.path}>scratch`;
    await gates.createSegment(scratch);
    await gates.changeAcl(scratch, { set: [term("r", "Sam")] });
    await gates.changeInitialAcl(`${COMMON}>d9`, "segment", { set: [term("r", "Sam")] });
    const removal = ask("removeUser", { name: "Sam" });
    const isRegistered = () => site.registry.persons.get("Sam") !== undefined;
    let rounds = 0;
    for (; isRegistered(); rounds++) {
      await gates.createSegment(`${COMMON}>d9>new${rounds}`);
      await gates.move(`${COMMON}>d9>new${rounds}`, `${COMMON}>d0>new${rounds}`);
      await gates.move(`${COMMON}>d${rounds % 2 ? "0>d8" : 8}`, `${COMMON}>d${rounds % 2 ? 8 : "0>d8"}`);
      await site.store.asSupervisor((supervisor) => {
        const options = { acl: isRegistered() ? [term("r", "Sam")] : [] };
        createSegment(supervisor, `${COMMON}>d1>copy${rounds}`, options);
      });
      await nextTurn();
    }
    await removal;
    expect(rounds).to.be.above(2);
    expect(await naming("Sam")).to.deep.equal([]);
    await site.restart();
    expect(await naming("Sam")).to.deep.equal([]);
    expect(await naming("-removed-")).to.have.length(401);
  });

  it("gives a namesake who is registered meanwhile a whole home and nothing else", async () => {
    const removal = ask("removeUser", { name: "Sam" });
    await nextTurn();
    await Promise.all([removal, add("Sam.Demo")]);
    expect(await naming("Sam")).to.deep.equal([HOME]);
  });

  for (const [deleteHomes, step] of [
    [false, 0],
    [false, 600],
    [true, 200],
    [true, 700],
  ]) {
    it(`can be finished after stopping at step ${step}${deleteHomes ? ", with the home" : ""}`, async () => {
      const removal = { name: "Sam", deleteHomes };
      expect(await failureOf(ask("removeUser", removal, failingAt(step)))).to.equal("cut short");
      await site.restart();
      expect(await ask("listUsers")).to.match(/Sam\.Demo .* disabled, partly removed/);
      expect(await failureOf(ask("enableUser", { name: "Sam" }))).to.contain("partly removed");
      expect(await failureOf(add("Sam.Demo"))).to.contain("already registered");
      await ask("removeUser", removal);
      expect(await naming("Sam")).to.deep.equal([]);
      expect(await naming("-removed-")).to.have.length(deleteHomes ? 0 : 401);
    });
  }

  it("gives one kept home and not another, and deletes it under someone who is adding to it", async () => {
    await ask("removeUser", { name: "Sam" });
    await add("Sam.Demo");
    await ask("removeUser", { name: "Sam" });
    await add("Alice.Demo");
    await ask("giveKeptHome", { name: "Sam.Demo.1", user: "Alice" });
    const { gates } = site.process();
    expect(await gates.status(`${HOME}.1>d9>s39`)).to.include({ mode: term("rw", "Alice").mode });
    expect(await outcome(gates.createSegment(`${HOME}.2>mine`))).to.equal("no_info");

    const deletion = ask("deleteKeptHome", { name: "Sam.Demo.1" });
    for (let made = 0; !(await outcome(gates.createSegment(`${HOME}.1>d9>more${made}`))); made++) await nextTurn();
    await deletion;
    expect(await ask("listKeptHomes")).to.match(/^Home .*\nSam\.Demo\.2 .*$/);
    expect(await outcome(gates.delete(`${HOME}.1`, undefined, ANY_REVISION))).to.equal("noentry");
  });

  it("gives back the quota of the terms that it takes away", async () => {
    const { gates } = site.process();
    const { entries } = await gates.quota(COMMON);
    await gates.changeAcl(`${COMMON}>d0>s0`, { set: upTo(30).map((project) => term("r", `Sam.P${project}`)) });
    expect(await gates.quota(COMMON)).to.include({ entries: entries + 3 });
    await ask("removeUser", { name: "Sam" });
    expect(await gates.quota(COMMON)).to.include({ entries });
  });

  /** The row is sound again when `work` has ended. */
  const withDamaged = async (path, work) => {
    const { uid } = await site.store.asSupervisor((caller) => locate(caller, path, false).entry!);
    const setRecord = (value) =>
      site.store.volume.database.all(`UPDATE entries SET record = ${value} WHERE uid = ${uid}`);
    await site.restart();
    await setRecord("'?' || record");
    await work().finally(() => setRecord("substr(record, 2)"));
    await site.restart();
  };

  it("gets past a damaged row", async () => {
    await withDamaged(`${COMMON}>d3>s3`, async () => {
      expect(await ask("removeUser", { name: "Sam" })).to.contain("Removed Sam.Demo.");
    });
    expect(await naming("Sam")).to.deep.equal([`${COMMON}>d3>s3`]);
  });

  it("keeps a home that holds a damaged entry, but does not delete it", async () => {
    await withDamaged(`${HOME}>d3>s3`, async () => {
      expect(await failureOf(ask("removeUser", { name: "Sam", deleteHomes: true }))).to.contain("check --repair");
      expect(await ask("removeUser", { name: "Sam" })).to.contain("kept as Sam.Demo.1");
    });
  });
});
