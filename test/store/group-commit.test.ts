import { setImmediate } from "node:timers/promises";
import { expect } from "chai";
import { GroupCommit } from "../../store/paging/group-commit.ts";

describe("group commit", () => {
  it("runs one commit at a time, even when taking a snapshot asks for another", async () => {
    const events: string[] = [];
    const commits = new GroupCommit(
      async () => {
        if (events.push("begin") === 1) commits.now();
        await setImmediate();
        events.push("end");
      },
      (error) => expect.fail(String(error)),
    );
    await commits.sync();
    await commits.stop();
    expect(events).to.deep.equal(["begin", "end", "begin", "end"]);
  });
});
