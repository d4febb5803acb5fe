// One user at every limit at once, on a server with a small heap, leaves another user working.
import { expect } from "chai";
import { greediest } from "../../process/heap-watch.ts";
import { DEFAULT_MAX_PER_USER } from "../../process/system.ts";
import { openExec } from "../support/client.ts";
import { ALICE, BOB } from "../support/site.ts";
import { CappedSite } from "./capped-site.ts";

const HEAP_MEGABYTES = 128;
const script = (...lines) => ["&version 2", "&trace off", ...lines, ""].join("\n");

const FILES = {
  big: "a line of text that is long enough\n".repeat(110_000),
  lines: "a\n".repeat(260_000),
  "hold.qedx": "r big\nb1\nr big\nb2\nr big\nb3\nr big\ne pause 1000\n",
  "make.qedx": `a\n${"x".repeat(1000)}\n\\f\n${["b0", "b1", "b2"].map((b) => `${b}\n$a\nx\n\\f\n1,$s/x/${"&".repeat(2000)}/\n`).join("")}e pause 1000\n`,
  "deep.ec": script(
    "&set a &||[copy_characters x 1000000]",
    "&if &[nless &1 6] &then ec deep &[plus &1 1]",
    "pause 1000",
  ),
  "spin.ec": script("&label again", "&goto again"),
  "entries.ec": script("&label again", "create [pd]>[unique]", "&goto again"),
  "records.ec": script("&label again", "copy big [pd]>[unique]", "&goto again"),
  "nest.pl1": `nest: proc recursive; dcl (storage, x) condition, pause entry options (variable);
    on storage call pause ("1000"); call deeper; deeper: proc recursive; on x; call deeper; end; end;`,
  "large.pl1": `large: proc; dcl (a, b) fixed bin;\n${"a = a + b * 3;\n".repeat(15_000)}end;`,
};

/** Each holds on to what it has taken. Nobody reads what they print. */
const LOADS = [
  "qedx hold",
  "qedx make",
  "exec_com deep 1",
  "pl1 nest; nest",
  "exec_com spin",
  "exec_com entries",
  "exec_com records",
  "print big",
  "sort_seg lines -output_file [pd]>sorted; pause 1000",
  "pl1 large -check; pause 1000",
];

describe("a user at every limit", () => {
  const site = new CappedSite(50_000);
  before(async () => {
    for (const user of [ALICE, BOB]) await site.server.addUser(user);
    await site.start(HEAP_MEGABYTES, "--frames", "256");
  });
  after(() => site.stop());

  it("keeps nothing of the deep calls that each of a thousand nested handlers has returned from", async () => {
    const handlers = `handlers: proc; dcl ioa_ entry options (variable), divide builtin, again condition, levels fixed bin init (0);
      on again begin; levels = levels + 1; if depth (1500) = 1500 & levels < 1000 then signal again; end;
      signal again; call ioa_ ("^d", levels);
      depth: proc (n) returns (fixed bin) recursive; dcl n fixed bin;
        if n = 0 then return (0); return (divide (n, n, 17) + depth (n - 1)); end; end;`;
    await site.upload(ALICE, "handlers.pl1", handlers);
    expect(await site.server.exec(ALICE, "pl1 handlers -no_version; handlers")).to.include({
      output: "1000\n",
      errors: "",
    });
  });

  it("loses processes before the server runs out of memory, while another user works on", async () => {
    await site.uploadAll(ALICE, FILES);
    const bob = await site.login(BOB);
    const alice = await site.connect(ALICE);
    const lines = Array.from({ length: DEFAULT_MAX_PER_USER }, (_, index) => LOADS[index % LOADS.length]);
    let told = "";
    for (const channel of await Promise.all(lines.map((line) => openExec(alice, line)))) {
      channel.stderr.on("data", (text) => (told += text));
    }

    for (let round = 0; !told.includes("The server is short of memory"); round++) {
      const answer = await bob.run(`fo memo -truncate; string ${round}; ro; print memo -no_header`);
      expect(answer).to.deep.equal({ output: `${round}\n`, errors: "" });
    }
    await site.upload(BOB, "hi.pl1", 'hi: proc; put list ("still here"); put skip; end;');
    expect((await bob.run("pl1 hi; hi")).output).to.include("still here");
    expect(site.server.log).not.to.match(/"user":"Bob.Demo".*want of memory/);
  });
});

describe("the heap watch", () => {
  const MEGABYTE = 2 ** 20;
  const holding = (person, megabytes) => ({ user: { person }, holdings: { bytes: megabytes * MEGABYTE } });
  const ended = (used, processes) =>
    greediest(processes, { used: used * MEGABYTE, limit: 1000 * MEGABYTE }).map((each) => processes.indexOf(each));

  it("ends nothing while half of the heap is free, or if nobody holds much", () => {
    expect(ended(500, [holding("Alice", 450)])).to.deep.equal([]);
    expect(ended(600, [holding("Alice", 20), holding("Bob", 4)])).to.deep.equal([]);
  });

  it("judges by person, and ends the largest first until little is left", () => {
    const alice = [5, 40, 30, 35, 40].map((megabytes) => holding("Alice", megabytes));
    expect(ended(600, [holding("Bob", 60), ...alice])).to.deep.equal([2, 5, 4, 3]);
  });

  it("ends the processes of several people who hold about as much", () => {
    expect(ended(600, [holding("Alice", 100), holding("Bob", 30), holding("Carol", 90)])).to.deep.equal([0, 2]);
  });
});
