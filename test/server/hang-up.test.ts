// The built `trewa serve`, when whoever started it goes away.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { expect } from "chai";
import { needsProgram, scratchFolder } from "../support/programs.ts";
import { FREE_PORTS, ServedSite } from "../support/served-site.ts";

const MAIN = join(import.meta.dirname, "../../dist/server/main.js");
const USER = "Alice.Demo";

describe("a site whose terminal hangs up", () => {
  needsProgram("script", "--version");

  it("goes on serving though it cannot write its log, and later stops cleanly", async () => {
    const site = new ServedSite();
    await site.addUser(USER);
    const statusFile = join(scratchFolder(), "status");
    const serve = `${MAIN} serve --data ${site.data} ${FREE_PORTS.join(" ")} --log-level info`;
    const line = `trap "" HUP; ${serve} </dev/tty & echo "pid $!."; wait $!; echo $? >${statusFile}`;
    const terminal = spawn("script", ["-qc", line, "/dev/null"], { env: { ...process.env, SHELL: "/bin/sh" } });
    let shown = "";
    terminal.stdout.on("data", (text) => (shown += text));
    while (!shown.includes("Log in with")) await once(terminal.stdout, "data");
    const pid = Number(/pid (\d+)\./.exec(shown)[1]);
    site.port = Number(/ssh listening on .*:(\d+)/.exec(shown)[1]);

    terminal.kill("SIGKILL");
    await once(terminal, "exit");
    process.kill(pid, "SIGHUP");
    try {
      for (const word of ["one", "two"]) expect((await site.exec(USER, `string ${word}`)).output).to.equal(`${word}\n`);
    } finally {
      process.kill(pid, "SIGTERM");
    }
    while (!existsSync(statusFile) || readFileSync(statusFile).length === 0) await sleep(20);
    expect(readFileSync(statusFile, "utf8")).to.equal("0\n");
  });
});
