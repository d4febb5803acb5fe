// One user at every limit at once, on a server with a small heap, leaves another user working.
// overload.ts is the long form, which also fills the disk.
import { expect } from "chai";
import { ALICE, BOB } from "../support/site.ts";
import { CappedSite } from "./capped-site.ts";
import { LOADS, RUNAWAYS } from "./loads.ts";
import { inEveryProcess, OneUser, SHORT_OF_MEMORY } from "./one-user.ts";

const HEAP_MEGABYTES = 128;

describe("a user at every limit", () => {
  const site = new CappedSite(50_000);
  let user: OneUser;
  before(async () => {
    for (const name of [ALICE, BOB]) await site.server.addUser(name);
    await site.start(HEAP_MEGABYTES, "--frames", "256");
    user = await OneUser.prepare(site);
  });
  after(() => site.stop());

  it("keeps nothing of the deep calls that each of a thousand nested handlers has returned from", async () => {
    const handlers = `nested: proc; dcl ioa_ entry options (variable), divide builtin, again condition, levels fixed bin init (0);
      on again begin; levels = levels + 1; if depth (1500) = 1500 & levels < 1000 then signal again; end;
      signal again; call ioa_ ("^d", levels);
      depth: proc (n) returns (fixed bin) recursive; dcl n fixed bin;
        if n = 0 then return (0); return (divide (n, n, 17) + depth (n - 1)); end; end;`;
    await site.upload(ALICE, "nested.pl1", handlers);
    expect(await site.server.exec(ALICE, "pl1 nested -no_version; nested")).to.include({
      output: "1000\n",
      errors: "",
    });
  });

  it("loses a process whose on-unit reports ever more errors, and is told the bound", async () => {
    const load = await user.start(["complain"]);
    await user.serveBobUntil(() => load.running === 0);
    await user.serveBobUntil(() => load.told.includes("\n"));
    expect(load.told).to.include(SHORT_OF_MEMORY);
  });

  it("keeps nothing of the long strings from which short names were cut", async () => {
    const names = `names: proc; dcl (copy, null) builtin, n fixed bin, code fixed bin (35), p ptr, wide char (400000);
      dcl ssu_$standalone_invocation entry (ptr, char (*), char (*), ptr, entry, fixed bin (35));
      dcl value_$set entry options (variable), ioa_ entry options (variable);
      do n = 1 to 250; wide = copy ("n", 400000); call ssu_$standalone_invocation (p, wide, "", null (), names, code); end;
      do n = 1 to 250; wide = "a rather long name" || n;
        call value_$set (null (), "1"b || copy ("0"b, 35), wide, "v", wide, code); end;
      call ioa_ ("^d", code); end;`;
    await site.upload(ALICE, "names.pl1", names);
    expect(await site.server.exec(ALICE, "pl1 names -no_version; names")).to.include({ errors: "", output: "0\n" });
  });

  it("loses processes before the server runs out of memory, while another user works on", async () => {
    await user.fillQueue();
    const load = await user.start(inEveryProcess([...RUNAWAYS, ...LOADS], 1));
    await user.serveBobUntil(() => load.told.includes(SHORT_OF_MEMORY));
    await site.upload(BOB, "hi.pl1", 'hi: proc; put list ("still here"); put skip; end;');
    expect((await site.server.exec(BOB, "pl1 hi; hi")).output).to.include("still here");
    expect(site.server.log).not.to.match(/"user":"Bob.Demo".*want of memory/);
  });
});
