// Compilations with a statement that takes too long to do between two pauses.
import { subscribe, unsubscribe } from "node:diagnostics_channel";
import { once } from "node:events";
import type { Worker } from "node:worker_threads";
import { expect } from "chai";
import { compile } from "../../../compiler/pl1/compile.ts";
import { productsOf } from "../../../compiler/pl1/products.ts";
import { ALICE, BOB, useSite } from "../../support/site.ts";
import { Watcher } from "../../support/watcher.ts";

const repeat = (count, make, joint) => Array.from({ length: count }, (_, index) => make(index)).join(joint);
/** Each of the names is given its attributes 95 times over. */
const SLOW = `dcl ${"(".repeat(95)}${repeat(3000, (index) => `v${index}`, ",")}${") fixed".repeat(95)};`;
/** Each use of k is looked at character by character, so this goes on for many seconds. */
const VERY_SLOW = `dcl k char (65000) static options (constant) init ("a"), c char (1);
  ${repeat(1000, () => `c = substr (${repeat(3, () => "substr (k || k, 1, 1)", " || ")}, 1, 1);`, "\n")}`;

describe("a compilation with a long statement", () => {
  const site = useSite();
  const watcher = new Watcher();
  let threads: Worker[];
  const note = ({ worker }) => (threads.push(worker), watcher.changed());
  const untilThreads = (count) =>
    watcher.until(
      () => threads.length >= count,
      () => `${threads.length} threads`,
    );
  beforeEach(() => ((threads = []), subscribe("worker_threads", note)));
  afterEach(() => unsubscribe("worker_threads", note));

  it("is done on a thread, with the same messages and listing, and its object runs", async () => {
    const text = `slow: proc; ${SLOW}\n%include later;\nv7 = answer; undeclared = 1; put list (v7); put skip; end;`;
    const later = "dcl answer fixed init (42);";
    await site.uploadAll(ALICE, { "slow.pl1": text, "later.incl.pl1": later });
    const output = await site.output(ALICE, "pl1 slow -list -no_version", "slow");
    expect(threads).to.have.length(1);

    const here = productsOf(
      await compile({ name: "slow.pl1", text, readInclude: async () => later, pause() {} }),
      "list",
    );
    expect(here.messages).to.have.length(1);
    expect(output)
      .to.contain(here.messages[0].whole)
      .and.match(/ 42 *\n$/);
    expect(String(await site.download(ALICE, "slow.list"))).to.equal([...here.listing].join(""));
  });

  it("is moved for the size of a statement, however quickly that is done", async () => {
    await site.uploadAll(ALICE, {
      "one.pl1": `one: proc; dcl (${repeat(1500, (index) => `v${index}`, ",")}) fixed; end;`,
    });
    await site.output(ALICE, "pl1 one");
    expect(threads).to.have.length(1);
  });

  it("reports its errors", async () => {
    await site.uploadAll(ALICE, { "bad.pl1": `bad: proc; ${SLOW}\n%include missing; end;` });
    const { output, errors } = await site.run(ALICE, "pl1 bad");
    expect(output).to.contain("ON LINE 2\nThe include file missing.incl.pl1 was not found.");
    expect(errors).to.contain("Translation failed");
    expect(threads).to.have.length(1);
  });

  it("has one thread for each person, which is given up at a quit or a hang-up", async () => {
    await site.uploadAll(ALICE, { "long.pl1": `long: proc; ${SLOW} ${VERY_SLOW} end;` });
    await site.uploadAll(BOB, { "slow.pl1": `slow: proc; ${SLOW} end;` });
    const [first, second] = [await site.terminal(ALICE), await site.terminal(ALICE)];
    first.type("pl1 long\r");
    await untilThreads(1);
    second.type("pl1 long\r");
    await site.output(BOB, "pl1 slow");
    expect(threads).to.have.length(2);

    first.type("\x03");
    await Promise.all([once(threads[0], "exit"), untilThreads(3)]);
    for (const process of site.system.processes) process.hangUp();
    await once(threads[2], "exit");
  });
});
