import { expect } from "chai";
import { ALICE, BOB, useSite } from "../../support/site.ts";

const ENDLESS = "&version 2\n&trace off\nsm Alice begun\n&label again\n&goto again\n";

/** A job's message may come before the line that started it has finished, or after. */
async function runUntil(login, line, message) {
  const { output } = await login.run(line);
  return output.includes(message) ? output : output + (await login.waitFor(message)).output;
}

describe("absentee jobs", () => {
  const site = useSite();

  async function listeningLogin() {
    const alice = await site.login(ALICE);
    await alice.run("accept_messages");
    return alice;
  }

  before(() =>
    site.uploadAll(ALICE, {
      "job.absin": "string &1 &2 [user process_type]\nprint nothing\nqedx\na\ntyped\n\\f\nw made\nq\n",
      "endless.ec": ENDLESS,
      "faulty.absin": "signal trouble\nstring never\n",
    }),
  );

  it("run an exec_com in the background, with its output in a segment", async () => {
    const alice = await listeningLogin();
    const ended = "Absentee job 1 (job.absin) has ended.";
    expect(await runUntil(alice, "enter_abs_request job -notify -arguments one -two", ended)).to.include(
      "ID: 1; 0 already requested.",
    );
    const { output } = await alice.run("print job.absout made -no_header");
    expect(output).to.match(
      /^Absentee user Alice.Demo logged in[^]*\none -two absentee\n[^]*print: Entry not found[^]*logged out[^]*\ntyped\n/m,
    );
    await alice.logout();
  });

  it("end at an unhandled condition, or at their limit", async () => {
    const alice = await listeningLogin();
    await runUntil(
      alice,
      "ear faulty -brief; ear endless -limit 1 -notify -brief",
      "ended because it used its 1 seconds",
    );
    expect((await alice.run("print faulty.absout")).output)
      .to.include("trouble condition")
      .and.not.include("never");
    await alice.logout();
  });

  it("are listed and cancelled only by their owner, and survive a restart", async () => {
    let alice = await listeningLogin();
    await runUntil(alice, 'ear job -time "1 day"; ear endless -truncate', "begun");
    expect(await site.output(BOB, "list_abs_requests")).to.equal("You have 0 requests, of 2 in the queue.\n");
    expect((await site.run(BOB, "cancel_abs_request ** -id 4")).errors).to.equal(
      "cancel_abs_request: You have no such request.\n",
    );
    await alice.logout();

    await site.server.stop();
    await site.start();
    alice = await site.login(ALICE);
    await runUntil(alice, "accept_messages -print", "begun");
    expect((await alice.run("lar; who -absentee -brief")).output).to.match(
      /4 +job.absin \(deferred to .*\n +5 +endless.ec \(running\)\nAlice.Demo\*\n/,
    );
    await alice.run("cancel_abs_request endless job");
    await site.untilProcesses(1);
    expect((await alice.run("lar -total; print endless.absout")).output).to.match(
      /0 requests, of 0[^]*because it was cancelled/,
    );
    await alice.logout();
  });

  it("are refused at once if the input or the output cannot be used, or the queue is full", async () => {
    expect((await site.run(ALICE, "ear nothing")).errors).to.match(/Entry not found. .*>nothing.absin/);
    expect((await site.run(ALICE, "ear job -output_file <Bob>out")).errors).to.include("Insufficient access");
    const { errors } = await site.run(ALICE, 'ear job -brief -time "1 day" -ag ([index_set 51])', "car job -brief");
    expect(errors).to.match(/^[^\n]*You may have 50 requests in the queue.\n$/);
  });
});
