import { expect } from "chai";
import { ResumableConnection } from "../../server/login/resumable-connection.ts";
import { ALICE, BOB, useSite } from "../support/site.ts";

const OFFER = /Please type connect/;

/** Logs in with a terminal, runs the line, and drops the link. */
async function disconnect(site, user, line) {
  const login = await site.terminal(user, { until: /^r \d|Please type/m });
  if (OFFER.test(login.screen)) {
    login.type("create\r");
    await login.waitFor(/^r \d/m);
  }
  await login.run(line);
  await site.untilDisconnected(() => login.hangUp());
}

describe("a dropped link", () => {
  const site = useSite();

  it("ends the process, unless it was to be saved", async () => {
    for (const line of ["pwd", "save_on_disconnect; no_save_on_disconnect"]) {
      await disconnect(site, ALICE, line);
      await site.untilProcesses(0);
    }
    expect((await site.run(ALICE, "save_on_disconnect")).errors).to.contain("Only a login with a terminal");
  });

  it("leaves a saved process for the same user's next login at a terminal", async () => {
    await disconnect(site, ALICE, "save_on_disconnect; cwd >udd; string before the drop");
    const [saved] = site.system.processes;
    await site.addUser("Alice.Other");
    for (const other of [BOB, "Alice.Other"]) (await site.terminal(other)).hangUp();
    expect(await site.output(ALICE, "string script")).to.equal("script\n");
    saved.console.notify("said meanwhile\n");

    const alice = await site.terminal(ALICE, { until: OFFER, columns: 100 });
    expect(alice.screen).to.match(/^You have 1 disconnected process\.\n +1\. .* in >user_dir_dir$/m);
    alice.type("connect\r");
    expect(await alice.waitFor("connected to your process again")).to.match(/^before the drop$[^]*^said meanwhile$/m);
    expect(await alice.run("pd")).to.equal(saved.directory.path);
    expect(saved.console.lineLength).to.equal(100);
    alice.type("logout\r");
    await Promise.all([alice.status, site.untilProcesses(0)]);
  });

  it("paints a full-screen view again, at the size of the new terminal", async () => {
    const before = await site.terminal(ALICE);
    await before.run("save_on_disconnect");
    before.type("edit draft\r");
    await before.waitFor("Save");
    before.type("not saved");
    await before.waitFor("not saved");
    await site.untilDisconnected(() => before.hangUp());

    const after = await site.terminal(ALICE, { until: OFFER, columns: 70, rows: 12 });
    after.type("connect\r");
    await after.waitFor((screen) => screen.includes("not saved") && screen.split("\n").length === 12);
    after.type(" yet");
    await after.waitFor("not saved yet");
    for (const process of site.system.processes) process.hangUp();
    await site.untilProcesses(0);
  });

  it("offers several by number, and each to only one login", async () => {
    for (const directory of [">udd", ">sss"]) await disconnect(site, ALICE, `save_on_disconnect; cwd ${directory}`);
    const [quick, slow] = [await site.terminal(ALICE, { until: OFFER }), await site.terminal(ALICE, { until: OFFER })];
    quick.type("connect 2\r");
    await quick.waitFor("connected to your process again");
    expect(await quick.run("pwd")).to.equal(">system_library_standard");
    slow.type("connect 2\r");
    await slow.waitFor(/still disconnected[^]*You have 1 disconnected/);
    slow.type("destroy\r");
    await slow.waitFor(/^r \d/m);
    expect(site.system.processes.size).to.equal(2);
    for (const login of [quick, slow]) login.type("logout\r");
    await site.untilProcesses(0);
  });

  it("does not hold up a shutdown", async () => {
    await disconnect(site, ALICE, "save_on_disconnect");
    await site.server.stop();
    expect(site.system.processes.size).to.equal(0);
  });
});

describe("a saved process", () => {
  const site = useSite({ holdingTimes: { saved: 50 } });

  it("ends when its time is up", async () => {
    await disconnect(site, ALICE, "save_on_disconnect");
    await site.untilProcesses(0);
    expect((await site.terminal(ALICE)).screen).not.to.match(OFFER);
  });
});

describe("a resumable connection", () => {
  const replayed = (connection, position) => String(connection.replayFrom(position).bytes);

  it("replays what was missed, or else its latest lines after the modes that are still set", () => {
    const connection = new ResumableConnection();
    connection.abandon();
    void connection.send(Buffer.from("\x1b[?25l\x1b[?1049h\x1b[?25hone two"), "output");
    expect(replayed(connection, 24)).to.equal("two");
    for (let line = 0; line < 30_000; line++) void connection.send(Buffer.from("é line\n"), "output");
    expect(replayed(connection, 24)).to.match(/^\x1b\[\?25h\x1b\[\?1049h(é line\n){6000,12500}$/);
  });

  it("makes a writer wait while there is no client, until none is expected", async () => {
    const connection = new ResumableConnection();
    expect(connection.send(Buffer.alloc(100), "output")).to.equal(undefined);
    const waiting = connection.send(Buffer.alloc(30_000), "output");
    expect(waiting).to.be.a("promise");
    connection.abandon();
    await waiting;
  });
});
