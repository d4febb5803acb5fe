import { expect } from "chai";
import { converse, failureOf, openShell } from "../support/client.ts";
import { ALICE, BOB, useSite } from "../support/site.ts";

describe("one person's SSH channels", () => {
  const site = useSite({ sshLimits: { channelsPerPerson: 3 } });

  it("are counted across connections, and given back however they end", async () => {
    const [first, second] = [await site.connect(ALICE), await site.connect(ALICE)];
    const [, , last] = [await openShell(first), await openShell(first), await openShell(second)];
    expect(await failureOf(openShell(second))).to.match(/Channel open failure/);
    expect(await site.output(BOB, "string served")).to.equal("served\n");

    first.destroy();
    await converse(last);
    await site.untilProcesses(0);
    const third = await site.connect(ALICE);
    for (let count = 0; count < 3; count++) await openShell(third);
    expect(await failureOf(openShell(third))).to.match(/Channel open failure/);
  });
});
