import { expect } from "chai";
import { ALICE, BOB, CAROL, useSite } from "../../support/site.ts";

const MAILBOX = ">udd>Demo>Bob>Bob.mbx";
const untimed = (text) => text.replace(/ \(\d\d:\d\d\)/g, "");

describe("messages and mail", () => {
  const site = useSite();

  it("shows a message at once, without spoiling the line being typed", async () => {
    const bob = await site.terminal(BOB);
    bob.type("string half");
    await bob.waitFor("string half");
    expect(await site.output(ALICE, 'send_message Bob "Lunch?\x1b[2J"')).to.equal("");
    await bob.waitFor(/^From Alice.Demo \(\d\d:\d\d\): Lunch\?\\033\[2J\nstring half/m);
    await bob.run("-typed");
    expect(bob.screen).to.match(/^half-typed$/m);

    await bob.run("defer_messages");
    expect(await site.output(ALICE, "sm Bob.Demo later")).to.equal(
      "Bob.Demo is not accepting messages. The message is in their mailbox.\n",
    );
    expect(await site.output(ALICE, "sm -express Bob.Demo never")).to.include("The message was not sent.");
    bob.hangUp();
    await site.untilProcesses(0);
  });

  it("keeps messages through a restart, and tells of them at login", async () => {
    await site.run(CAROL, "send_message Bob", "one", "two", ".");
    await site.restart();
    const bob = await site.terminal(BOB);
    expect(bob.screen).to.include("You have messages");
    bob.hangUp();
    expect(untimed(await site.output(BOB, "print_messages", "print_messages"))).to.equal(
      "From Alice.Demo: later\nFrom Carol.Guest: one\nFrom Carol.Guest: two\nYou have no messages.\n",
    );
  });

  it("carries mail, under the sender's true name", async () => {
    await site.output(ALICE, "send_mail Bob Carol", "Plans", "#2 (1 line in body):", "From:  Admin.SysAdmin", ".");
    const read = await site.output(BOB, "have_mail", "print_mail", "no", "have_mail", "print_mail", "yes", "have_mail");
    expect(read.match(/^(From:.*|Subject:.*)$/gm)).to.deep.equal([
      "From:  Alice.Demo",
      "Subject:  Plans",
      "From:  Alice.Demo",
      "Subject:  Plans",
    ]);
    expect(read.match(/true|false/g)).to.deep.equal(["true", "true", "false"]);
  });

  it("keeps a mailbox in ring 1, out of reach of its senders and even its owner", async () => {
    expect(await site.output(BOB, `status ${MAILBOX} -ring_brackets`)).to.equal("1, 1, 1\n");
    for (const user of [ALICE, BOB]) {
      for (const line of ["print", "file_output", "truncate", "delete", "initiate"].map(
        (name) => `${name} ${MAILBOX}`,
      )) {
        expect((await site.run(user, line)).status, `${user}: ${line}`).to.equal(1);
      }
    }
    expect((await site.run(BOB, `set_ring_brackets ${MAILBOX} 4`)).status).to.equal(1);
  });

  it("does not follow a link that stands in a mailbox's place", async () => {
    await site.output(ALICE, `link ${MAILBOX} Alice.mbx`);
    expect((await site.run(ALICE, "print_mail")).errors).to.include("Alice.mbx is not a mailbox.");
    await site.output(ALICE, "unlink Alice.mbx");
  });

  it("refuses an unknown user or a long letter, and keeps what was typed", async () => {
    const { output, errors } = await site.run(
      ALICE,
      "send_mail Nobody -no_subject",
      "my words",
      ".",
      "print [pd]>unsent_mail -no_header",
    );
    expect(errors).to.include("send_mail: There is no user Nobody.");
    expect(output).to.include("my words");
    expect((await site.run(ALICE, "sm Bob [cpch x 1001]")).errors).to.include("The limit is 1000 characters.");
  });

  it("stops one sender from filling a mailbox, and loses nothing of two at once", async () => {
    const flood = "send_message -brief Bob ([index_set 51])";
    const [alice, carol] = await Promise.all([site.run(ALICE, flood), site.run(CAROL, flood)]);
    for (const { errors } of [alice, carol])
      expect(errors).to.equal("send_message: Bob.Demo has too many of your letters waiting.\n");
    expect((await site.output(BOB, "print_messages")).split("\n")).to.have.length(101);
  });
});
