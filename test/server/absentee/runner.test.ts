// Whatever some people's jobs do, other people's start.
import { setTimeout as sleep } from "node:timers/promises";
import { expect } from "chai";
import { compileAll } from "../../support/pl1.ts";
import { ALICE, BOB, useSite } from "../../support/site.ts";

const script = (...lines) => ["&version 2", "&trace off", ...lines, ""].join("\n");
const numbered = (count, name) => Array.from({ length: count }, (_, index) => name(index));

describe("the absentee queue", () => {
  const site = useSite();
  const SLEEPERS = numbered(9, (index) => `Sleeper${index}.Demo`);
  const PROJECTS = numbered(10, (index) => `Many.Project${index}`);
  const running = (person) =>
    [...site.system.processes].filter(({ user }) => user.tag === "m" && user.person.startsWith(person)).length;
  const until = async (isSo) => {
    while (!(await isSo())) await sleep(20);
  };

  async function enter(user, ...lines) {
    await site.upload(user, "job.ec", script(...lines));
    await site.output(user, "enter_abs_request job -brief");
  }

  async function runToItsEnd(user, ...lines) {
    await enter(user, ...lines, "string finished");
    await until(() => !site.absentees.requests().some(({ owner }) => owner === user));
    return site.output(user, "print job.absout; delete job.absout");
  }

  async function cancelAll(users) {
    for (const user of users) await site.output(user, "cancel_abs_request job -brief");
    await until(() => running("") === 0);
  }

  before(async () => {
    for (const user of [...SLEEPERS, ...PROJECTS]) await site.addUser(user);
    const nap = `nap: proc; dcl timer_manager_$sleep entry (fixed bin (71), bit (2));
      call timer_manager_$sleep (604800, "11"b); end;`;
    await compileAll(site, { nap });
    await site.output(ALICE, "set_acl nap re *.*.*");
  });

  it("starts a job while more than eight wait, in any way, and lets those go on", async () => {
    const ways = [["pause 604800"], [">udd>Demo>Alice>nap"], ["&label again", "pause 1", "&goto again"]];
    for (const [index, user] of SLEEPERS.entries()) await enter(user, ...ways[index % ways.length]);
    expect(await runToItsEnd(BOB, "pause 1")).to.include("finished");
    expect(running("Sleeper")).to.equal(SLEEPERS.length);
    await cancelAll(SLEEPERS);
  });

  it("runs eight of one person's projects at once, and another person's job before the last of them", async () => {
    for (const user of PROJECTS) await enter(user, "pause 604800");
    expect(await runToItsEnd(BOB)).to.include("finished");
    await until(() => running("Many") === 8);
    expect(await runToItsEnd(BOB)).to.include("finished");
    expect(running("Many")).to.equal(8);
    await cancelAll(PROJECTS);
  });

  it("starts a job while eight others compute without end", async () => {
    const spinners = SLEEPERS.slice(0, 8);
    for (const user of spinners) await enter(user, "&label again", "&goto again");
    expect(await runToItsEnd(BOB)).to.include("finished");
    expect(running("Sleeper")).to.equal(spinners.length);
    await cancelAll(spinners);
  });
});
