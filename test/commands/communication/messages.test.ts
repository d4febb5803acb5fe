// What a transcript cannot say. The rest is in test/scenarios/messages.trewa and mail.trewa.
import { expect } from "chai";
import { ALICE, BOB, CAROL, useSite } from "../../support/site.ts";

describe("messages", () => {
  const site = useSite();

  it("are shown at once, as text, without spoiling the line being typed", async () => {
    const bob = await site.terminal(BOB);
    bob.type("string half");
    await bob.waitFor("string half");
    expect(await site.output(ALICE, 'send_message Bob "Lunch?\x1b[2J"')).to.equal("");
    await bob.waitFor(/^From Alice.Demo \(\d\d:\d\d\): Lunch\?\\033\[2J\nstring half/m);
    await bob.run("-typed");
    expect(bob.screen).to.match(/^half-typed$/m);
    bob.hangUp();
    await site.untilProcesses(0);
  });

  it("from two senders at once are all kept, up to each sender's share of the mailbox", async () => {
    const flood = "send_message -brief Bob ([index_set 51])";
    for (const { errors } of await Promise.all([site.run(ALICE, flood), site.run(CAROL, flood)])) {
      expect(errors).to.equal("send_message: Bob.Demo has too many of your letters waiting.\n");
    }
    expect((await site.output(BOB, "print_messages")).split("\n")).to.have.length(101);
  });
});
