import { expect } from "chai";
import { compileAll } from "../../support/pl1.ts";
import { ALICE, BOB, useSite } from "../../support/site.ts";

const counter = (name, step = 1) =>
  `${name}: proc; % dcl n fixed bin static init (0); n = n + ${step}; call ioa_ ("${name} ^d", n); end;`;
const HOME = ">udd>Demo>Alice";

describe("the linker", () => {
  const site = useSite({ frames: 16 });

  it("gives each process its own static storage for one shared text", async () => {
    await compileAll(site, { tick: counter("tick") });
    await site.output(ALICE, "set_acl tick re Bob.Demo.*");
    const [alice, bob] = [await site.login(ALICE), await site.login(BOB)];
    await alice.run("tick");
    const { decoded } = site.system.processor.meters;
    expect((await bob.run(`${HOME}>tick`)).output).to.equal("tick 1\n");
    expect((await alice.run("tick")).output).to.equal("tick 2\n");
    expect(site.system.processor.meters.decoded).to.equal(decoded);
    await Promise.all([alice.logout(), bob.logout()]);
  });

  it("unsnaps links to a segment that another process recompiles, and uses its linkage section again", async () => {
    await compileAll(site, { inner: counter("inner"), outer: "outer: proc; dcl inner entry; call inner; end;" });
    const login = await site.login(ALICE);
    expect((await login.run("outer; outer")).output).to.equal("inner 1\ninner 2\n");
    const usage = (await login.run("plu")).output;
    await compileAll(site, {
      inner: 'first: proc; % dcl n fixed bin static init (0); return; inner: entry; call ioa_ ("new ^d", n); end;',
    });
    expect((await login.run("outer")).output).to.equal("new 0\n");
    expect((await login.run("plu")).output.split("\n").sort()).to.deep.equal(usage.split("\n").sort());
    await login.logout();
  });

  it("raises linkage_error for a missing entry or a deleted segment, and start tries again", async () => {
    await compileAll(site, {
      later: counter("later"),
      sooner: "sooner: proc; dcl (later, later$none) entry; call later; call later$none; end;",
    });
    const { output, errors } = await site.run(ALICE, "later", "delete later", "sooner", "pl1 later", "start");
    expect(output).to.match(/^later 1\nPL.*\nlater 1\n$/);
    expect(errors).to.match(
      /later\|later\nSegment not found.\n\nError: Linkage error by sooner\|\d+ \(line 1\).*\nreferencing later\|none\nExternal symbol not found/,
    );
  });

  it("lets a program in the working directory stand in for a system command", async () => {
    await compileAll(site, { list: counter("list") });
    expect(await site.output(ALICE, "list", "delete list", "list list.pl1 -name -no_header")).to.match(
      /^list 1\n\s*list.pl1\n/,
    );
  });

  it("shares an external variable by name, and refuses a larger declaration of it", async () => {
    const user = (name, size) =>
      `${name}: proc; % dcl cells (${size}) fixed bin external init (5); cells (1) = cells (1) + 1; call ioa_ ("^d", cells (1)); end;`;
    await compileAll(site, { small: user("small", 2), same: user("same", 2), large: user("large", 30000) });
    const { output, errors } = await site.run(ALICE, "small; same; large");
    expect(output).to.equal("6\n7\n");
    expect(errors).to.contain("declared with 30000 words, but was first made with 2");
    expect(await site.output(ALICE, "large; small")).to.equal("6\n7\n");
  });

  it("runs an object that has been through an archive, and refuses what is not an object", async () => {
    await compileAll(site, { packed: counter("packed") });
    await site.upload(ALICE, "prose", "Not a program, although it has execute access.\n\n");
    const { output, errors } = await site.run(
      ALICE,
      "archive ad box packed",
      "archive x box packed",
      "set_acl (packed prose) re",
      "packed",
      "prose",
    );
    expect(output).to.contain("packed 1\n");
    expect(errors).to.match(/Segment prose cannot be run. It is not an object segment.\n$/);
  });

  it("does not resume, or clean up in, code that has been recompiled under an interrupted call", async () => {
    await compileAll(site, {
      halt: 'halt: proc; % dcl (pause, cleanup) condition; on cleanup call ioa_ ("old"); signal pause; end;',
    });
    const { output, errors } = await site.run(ALICE, "halt", "pl1 halt", "start", "release -all", "string fine");
    expect(errors).to.match(/pause condition[^]*Segment-fault error by halt/);
    expect(output).to.match(/^PL.*\nfine\n$/);
  });

  it("keeps a running program's segment known when another takes its name", async () => {
    await compileAll(site, {
      twin: 'twin: proc; % dcl exs entry options (variable); call exs ("elsewhere>twin"); call ioa_ ("back"); end;',
    });
    await site.output(ALICE, "create_dir elsewhere");
    await site.upload(
      ALICE,
      "elsewhere>twin.pl1",
      'twin: proc; dcl ioa_ entry options (variable); call ioa_ ("other"); end;',
    );
    await site.output(ALICE, "change_wdir elsewhere; pl1 twin");
    expect(await site.output(ALICE, "twin")).to.equal("other\nback\n");
  });
});
