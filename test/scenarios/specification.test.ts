import { readFileSync } from "node:fs";
import { expect } from "chai";
import { ALICE, useSite } from "../support/site.ts";

describe("the table of the segment specification", () => {
  const site = useSite();

  it("shows what it says with each of its commands", async () => {
    const page = readFileSync(new URL("../../docs/studying/specification.md", import.meta.url), "utf8");
    const rows = [...page.matchAll(/\| `([^`]+)` +\| `([^`]+)` +\|$/gm)];
    expect(rows).to.have.length.above(20);
    const alice = await site.login(ALICE);
    for (const [, line, seen] of rows) {
      const { output, errors } = await alice.run(line);
      expect(output || errors, `${line}\n${errors}`).to.include(seen);
    }
    await alice.logout();
  });
});
