// npm run overload -- FOLDER [--heap MB] [--seconds N]
// One user goes to every limit, on a small heap and then on a full disk, while another user must be served throughout.
// FOLDER is on a small file system of its own, such as a tmpfs of 1 GB, which this fills and then empties again.
import { mkdtempSync, openSync, closeSync, rmSync, statfsSync, writeSync } from "node:fs";
import { join } from "node:path";
import { parseArgs } from "node:util";
import { expect } from "chai";
import { ALICE, BOB } from "../support/site.ts";
import { CappedSite } from "./capped-site.ts";
import { LOADS, RUNAWAYS } from "./loads.ts";
import { inEveryProcess, OneUser, SHORT_OF_MEMORY } from "./one-user.ts";

/** A larger file system is probably one that others need. */
const MAX_DISK_BYTES = 2 * 2 ** 30;
/** On a smaller one, Alice's process directories alone leave Bob no room to write. */
const ROOMY_DISK_BYTES = 768 * 2 ** 20;
const SFTP_CHANNELS = 4;
const TIMEOUT_MILLISECONDS = 120_000;

function readOptions() {
  const { values, positionals } = parseArgs({
    allowPositionals: true,
    options: { heap: { type: "string", default: "256" }, seconds: { type: "string", default: "10" } },
  });
  const [heap, seconds] = [Number(values.heap), Number(values.seconds)];
  if (positionals.length !== 1 || !(Number.isInteger(heap) && heap >= 64) || !(seconds > 0 && seconds <= 60))
    throw new Error(
      "Usage: npm run overload -- FOLDER [--heap MB, at least 64] [--seconds N, at most 60, for each stage]",
    );
  const { blocks, bsize } = statfsSync(positionals[0]!);
  if (blocks === 0 || blocks * bsize > MAX_DISK_BYTES)
    throw new Error(`${positionals[0]} would be filled, so it must be on a file system of at most 2 GiB.`);
  return { parent: positionals[0]!, heap, seconds, isRoomy: blocks * bsize >= ROOMY_DISK_BYTES };
}

/** Takes the room that the server keeps in reserve too. */
function fillDisk(path: string) {
  const file = openSync(path, "a");
  const block = Buffer.alloc(4096, 1);
  try {
    for (;;) writeSync(file, block);
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== "ENOSPC") throw error;
  } finally {
    closeSync(file);
  }
}

async function overload(site: CappedSite, ballast: string, { heap, seconds, isRoomy }: ReturnType<typeof readOptions>) {
  for (const name of [ALICE, BOB]) await site.server.addUser(name);
  await site.start(heap);
  const user = await OneUser.prepare(site);
  user.writes = isRoomy;

  async function stage(title: string, lines: readonly string[], length = seconds) {
    user.rounds = user.longestWait = 0;
    const logged = site.server.log.length;
    const load = await user.start(lines);
    const end = performance.now() + 1000 * length;
    await user.serveBobUntil(() => load.running === 0 || performance.now() > end);
    expect((await site.server.exec(BOB, "print poem -no_header")).output, "a new login").to.equal("still here\n");
    await user.stop(load);
    const ended = site.server.log.slice(logged).match(/want of memory/g)?.length ?? 0;
    const figures = [ended, user.rounds, Math.round(user.longestWait), user.residentMegabytes];
    console.log(title.slice(0, 52).padEnd(52) + figures.map((figure) => String(figure).padStart(10)).join(""));
    return load.told;
  }

  console.log(
    "Stage".padEnd(52) + ["ended", "rounds", "worst ms", "peak MB"].map((title) => title.padStart(10)).join(""),
  );
  async function onFullDisk(work: () => Promise<unknown>) {
    fillDisk(ballast);
    user.writes = false;
    await work();
    rmSync(ballast);
    user.writes = true;
    await stage("room again", []);
    user.writes = isRoomy;
  }

  async function atEveryLimit(title: string) {
    const client = await site.connect(ALICE);
    for (let count = 0; count < SFTP_CHANNELS; count++) expect(await user.openFiles(client)).to.be.above(100);
    const lines = ["exec_com churn", "exec_com directories", ...RUNAWAYS, ...LOADS];
    await stage(title, inEveryProcess(lines, SFTP_CHANNELS + 1), 3 * seconds);
    client.destroy();
  }

  await user.fillQueue();
  // This comes first, since a volume that has been busy has room inside it, and its commits would not fail.
  await onFullDisk(async () => {
    await stage("full disk: creating and deleting", inEveryProcess(["exec_com churn"], 1), 3 * seconds);
    expect(site.server.log.includes("commit failed"), "a commit has failed").to.equal(true);
    await atEveryLimit("full disk: everything at once");
  });

  expect(await stage("an on-unit that calls com_err_", ["complain"], 60)).to.include(SHORT_OF_MEMORY);
  for (const line of [...RUNAWAYS, ...LOADS])
    await stage(`each process: ${line}`, inEveryProcess([line], 1), seconds / 2);
  await stage("making directories", inEveryProcess(["exec_com directories"], 1), 3 * seconds);
  await atEveryLimit("everything at once");
  await onFullDisk(() => atEveryLimit("full disk again: everything at once"));

  expect(/"user":"Bob.Demo".*want of memory/.test(site.server.log), "Bob has lost a process").to.equal(false);
  await site.stop(/commit failed/);
  expect(await site.server.trewa(["check"])).to.include({ status: 0 });
  console.log("The server lived, Bob was served throughout, and the volume is sound.");
}

const options = readOptions();
const folder = mkdtempSync(join(options.parent, "overload-"));
const site = new CappedSite(TIMEOUT_MILLISECONDS, join(folder, "data"));
try {
  await overload(site, join(folder, "ballast"), options);
} catch (error) {
  console.error(`${site.server.log.slice(-2000)}\n${String(error).slice(0, 2000)}`);
  process.exitCode = 1;
} finally {
  await site.server.stop("SIGKILL");
  await site.close();
  rmSync(folder, { recursive: true });
}
