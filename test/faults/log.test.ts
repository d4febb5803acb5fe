import { spawn } from "node:child_process";
import { once } from "node:events";
import { expect } from "chai";

const LOG_MODULE = new URL("../../dist/server/host/log.js", import.meta.url).href;

describe("a log that nobody reads", () => {
  it("does not keep a stopped site from exiting", async () => {
    const program = `
      const log = (await import(${JSON.stringify(LOG_MODULE)})).openLog("info", Promise.resolve());
      for (let line = 0; line < 2000; line++) log.info("x".repeat(1000));`;
    const child = spawn(process.execPath, ["--input-type=module", "--eval", program], { timeout: 30_000 });
    expect(await once(child, "exit")).to.deep.equal([0, null]);
  });
});
