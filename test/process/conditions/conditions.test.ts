import { expect } from "chai";
import { compileAll } from "../../support/pl1.ts";
import { ALICE, BOB, useSite } from "../../support/site.ts";

describe("conditions in compiled code", () => {
  const site = useSite();

  it("names the condition, the procedure and the line", async () => {
    await compileAll(site, {
      fall: "fall: proc; % dcl p ptr init (null ()), n fixed bin based (p);\ncall deep;\ndeep: proc;\nn = 1; end; end;",
    });
    const { errors } = await site.run(ALICE, "fall");
    expect(errors).to.match(
      /^\nError: Attempt by fall\$deep\|\d+ \(line 4\) in >user_dir_dir>Demo>Alice>fall\nto reference through null pointer\n$/,
    );
  });

  it("finds the newest on-unit, and honours revert, any_other and system", async () => {
    await compileAll(site, {
      units: `units: proc; % dcl (one, two, any_other) condition;
        on one call ioa_ ("replaced"); on one call ioa_ ("outer one"); on any_other call ioa_ ("other");
        begin; on one call ioa_ ("inner one"); signal one; revert one; signal one; signal two; on one system; signal one; end; end;`,
    });
    const { output, errors } = await site.run(ALICE, "units");
    expect(output).to.equal("inner one\nouter one\nother\n");
    expect(errors).to.contain("Error: one condition by units");
  });

  it("goes on to error after reporting an arithmetic condition that has no on-unit", async () => {
    await compileAll(site, {
      fallback: `fallback: proc; % dcl error condition, n fixed bin init (0);
        on error goto out; n = divide (1, n, 17, 0); out: call ioa_ ("recovered"); end;`,
    });
    const { output, errors } = await site.run(ALICE, "fallback", "start");
    expect(output).to.equal("recovered\n");
    expect(errors).to.match(/divide by zero[^]*Nothing has been interrupted/);
  });

  it("unwinds through built-in frames, and lets a cleanup handler change the destination", async () => {
    await compileAll(site, {
      hop: `hop: proc; % dcl do entry options (variable), cleanup condition, (near, far) label static;
        near = a; far = b; call do ("hop$down");
        a: call ioa_ ("near"); b: call ioa_ ("far"); return;
        down: entry; on cleanup begin; call ioa_ ("cleanup"); goto far; end; goto near;
        stale: entry; goto near; end;`,
    });
    const { output, errors } = await site.run(ALICE, "hop", "do hop$stale");
    expect(output).to.equal("cleanup\nfar\n");
    expect(errors).to.contain("unwinder_error condition by hop$stale");
  });

  it("stops an endless loop at a quit, serves others meanwhile, and resumes it at start", async () => {
    await compileAll(site, {
      spin: 'spin: proc; % dcl go fixed bin static init (0); call ioa_ ("spinning"); do while (go = 0); end; call ioa_ ("done"); return; stop: entry; go = 1; end;',
    });
    const login = await site.login(ALICE);
    login.type("spin");
    await login.waitFor("spinning");
    expect(await site.output(BOB, "string served")).to.equal("served\n");
    expect((await login.interrupt()).output).to.contain("QUIT");
    expect((await login.run("spin$stop", "start")).output).to.equal("done\n");
    login.type("terminate spin; spin");
    await login.waitFor("spinning");
    login.hangUp();
    await site.untilProcesses(0);
  });

  it("ends endless recursion in a stack overflow, however often, and gives the pages back", async () => {
    await compileAll(site, {
      plunge: "plunge: proc recursive; call plunge; end;",
      echo: "echo: proc; dcl again condition; on again signal again; signal again; end;",
      catcher:
        'catcher: proc; % dcl plunge entry, storage condition; on storage goto out; call plunge; out: call ioa_ ("caught"); end;',
    });
    const login = await site.login(ALICE);
    expect((await login.run("catcher")).output).to.equal("caught\n");
    for (const name of ["plunge", "echo"]) {
      expect((await login.run(name)).errors).to.match(/storage condition by .*\nStack overflow/);
      expect((await login.run("plunge", "plunge", "plunge")).errors).to.contain("Not enough room in stack");
      expect(await login.run("release -all", "status [pd]>stack_4 -current_length")).to.deep.equal({
        output: "2\n",
        errors: "",
      });
    }
    await login.logout();
  });
});
