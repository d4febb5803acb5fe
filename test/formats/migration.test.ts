// Bringing a volume of format 1 to format 2: when it happens, and that nothing can leave it half done.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { readFileSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { gunzipSync } from "node:zlib";
import { expect } from "chai";
import { checkVolume } from "../../store/check.ts";
import { Database } from "../../store/volume/database.ts";
import { alterVolume, named } from "../faults/damage-support.ts";
import { trewa, trewaOutput } from "../support/host.ts";
import { needsProgram, runProgram, scratchFolder } from "../support/programs.ts";

const MAIN = join(import.meta.dirname, "../../dist/server/main.js");
const LINKS = 10_000;
const MANY_LINKS = `
  WITH RECURSIVE numbers (n) AS (SELECT 1 UNION ALL SELECT n + 1 FROM numbers WHERE n < ${LINKS})
  INSERT INTO entries SELECT next_id + n, parent, json_set(record, '$.names', json_array('l' || n))
    FROM numbers, label, entries WHERE ${named("alias")};
  UPDATE label SET next_id = next_id + ${LINKS} + 1;
  UPDATE entries SET record = json_set(record, '$.quota.entries', (record ->> '$.quota.entries') + ${LINKS})
    WHERE ${named("Alice")};`;

async function oldSite(statements = "") {
  const data = scratchFolder();
  const volume = join(data, "volume.sqlite");
  writeFileSync(volume, gunzipSync(readFileSync(new URL("volume-1.sqlite.gz", import.meta.url))));
  await alterVolume(volume, `PRAGMA journal_mode = WAL; ${statements}`);
  return { data, volume };
}

async function formatOf(volume) {
  const database = await Database.open(volume);
  return (await database.all("PRAGMA user_version").finally(() => database.close()))[0].user_version;
}

describe("the migration from format 1", () => {
  needsProgram("prlimit");

  it("is not caused by a check, a backup or a restore", async () => {
    const { data, volume } = await oldSite();
    const before = readFileSync(volume);
    const [backup, restored] = [join(scratchFolder(), "backup"), scratchFolder()];
    expect(await trewaOutput(data, "check", "--repair")).to.contain("The volume is sound");
    await trewaOutput(data, "backup", backup);
    expect(readFileSync(volume).equals(before), "untouched").to.equal(true);
    await trewaOutput(restored, "restore", backup);
    expect(await formatOf(join(restored, "volume.sqlite"))).to.equal(1);
  });

  it("leaves format 1 whole if the disk fills or the program is killed, and then succeeds", async () => {
    const { data, volume } = await oldSite(MANY_LINKS);
    const words = [MAIN, "user", "list", "--data", data];
    const { errors } = await runProgram("prlimit", ["--fsize=1000000", "node", ...words]);
    expect(errors).to.match(/^trewa: \S+ could not be brought to format 2 \(.*\), and is as it was\. Make room/);

    const child = spawn("node", words, { stdio: "ignore" });
    const exit = once(child, "exit");
    const logBytes = () => statSync(`${volume}-wal`, { throwIfNoEntry: false })?.size ?? 0;
    while (logBytes() < 1_100_000 && child.exitCode === null) await sleep(1);
    child.kill("SIGKILL");
    expect(await exit).to.deep.equal([null, "SIGKILL"]);
    const afterKill = await checkVolume(volume);
    expect(afterKill.problems).to.deep.equal([]);

    expect(await trewaOutput(data, "user", "list")).to.contain("Alice.Demo");
    expect(await formatOf(volume)).to.equal(2);
    expect(await checkVolume(volume)).to.deep.equal(afterKill);
  });

  it("gives no checksum to a row that is already malformed, and a repair names it", async () => {
    const { data, volume } = await oldSite(`UPDATE entries SET record = record || '}' WHERE ${named("memo")}`);
    const damaged = "The entry >user_dir_dir>Demo>Alice>memo is damaged.";
    expect((await trewa(data, "check")).output).to.contain(damaged);
    await trewaOutput(data, "user", "list");
    expect(await formatOf(volume)).to.equal(2);
    expect(await trewaOutput(data, "check", "--repair")).to.contain(`${damaged} It is given up.`);
  });

  it("is not needed to find and repair rows that are well formed but disagree", async () => {
    const UNSOUND = {
      "in no directory": `UPDATE entries SET parent = uid WHERE ${named("sub")}`,
      "counts 9 records": `UPDATE entries SET record = json_set(record, '$.quota.used', 9) WHERE ${named("Bob")}`,
      "id that is in use": "UPDATE label SET next_id = 2",
      "repeated or invalid": `UPDATE entries SET record = json_set(record, '$.names[0]', 'memo') WHERE ${named("big")}`,
    };
    const { data } = await oldSite(Object.values(UNSOUND).join(";"));
    const { output, status } = await trewa(data, "check");
    for (const problem of Object.keys(UNSOUND)) expect(output).to.contain(problem);
    expect(status).to.equal(1);
    expect(await trewaOutput(data, "check", "--repair")).to.contain("is repaired, and is sound");
  });
});
