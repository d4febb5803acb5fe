import { KillRounds } from "./kill-rounds.ts";

describe("a site that is killed at work", () => {
  it("keeps all that it acknowledged, mixes no file, and leaves a sound volume", function () {
    this.timeout(180_000);
    return new KillRounds().run(3, 1965);
  });
});
