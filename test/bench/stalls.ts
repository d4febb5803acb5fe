// How long one user can keep another waiting. Each case of stall-cases.ts runs on a fresh server with a small heap,
// while a second user types at one terminal and gives a trivial command at another.
import { mkdtempSync, rmSync, statfsSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { scratchFolder } from "../support/programs.ts";
import { percentile99, repeat, rounded, timed } from "./measure.ts";
import { withServer } from "./servers/index.ts";
import { memoryOf } from "./servers/server.ts";
import { addUser, newSite, serveSite } from "./servers/trewa.ts";
import { CASES, type StallCase } from "./stall-cases.ts";
import { Typist } from "./typist.ts";

const OTHER = "Bob.Other";
const GOAL_MS = 50;
const COMMAND_GAP_MS = 5;
const NODE_OPTIONS = `--max-old-space-size=256 ${process.env.TREWA_BENCH_NODE_OPTIONS ?? ""}`.trim();
const SMALL_DISK = process.env.TREWA_BENCH_SMALL_DISK;
/** The disk is filled, so one that may be in use for anything else is refused. */
const MOST_DISK_BYTES = 2 ** 30;

async function commandsDuring(typist: Typist, work: Promise<unknown>) {
  const times: number[] = [];
  const finished = work.then(() => true);
  do times.push(await typist.run("string x"));
  while (!(await Promise.race([finished, sleep(COMMAND_GAP_MS, false)])));
  return times;
}

async function measure({ prepare, work }: StallCase, folder: string) {
  const data = await newSite(folder);
  await addUser(data, OTHER);
  if (prepare) await withServer(serveSite(data, "--no-warnings"), (server) => prepare(server, data));
  return withServer(serveSite(data, NODE_OPTIONS), async (server) => {
    const [typist, commander] = await repeat(2, () => Typist.logIn({ ...server, user: OTHER }));
    try {
      await typist.echoes((typed) => typed < 100, 0);
      await repeat(100, () => commander.run("string x"));
      const working = timed(() => work(server, data));
      const [echoes, commands] = await Promise.all([typist.echoesDuring(working), commandsDuring(commander, working)]);
      const [echo, command] = [echoes, commands].map((times) => times.reduce((most, time) => Math.max(most, time)));
      return {
        seconds: rounded((await working) / 1000),
        "echo p99 ms": rounded(percentile99(echoes)),
        "longest echo ms": rounded(echo),
        "longest command ms": rounded(command),
        "server MiB": rounded(memoryOf(server.child.pid) / 1024),
        [`under ${GOAL_MS} ms`]: Math.max(echo, command) < GOAL_MS,
      };
    } finally {
      await Promise.all([typist.hangUp(), commander.hangUp()]);
    }
  });
}

function smallDiskProblem() {
  if (!SMALL_DISK) return "set TREWA_BENCH_SMALL_DISK to a folder on a small file system, which it will fill";
  const { blocks, bsize } = statfsSync(SMALL_DISK);
  return blocks * bsize > MOST_DISK_BYTES ? `${SMALL_DISK} is on a file system of more than 1 GiB` : undefined;
}

export async function stalls(names = [...CASES.keys()]) {
  const unknown = names.find((name) => !CASES.has(name));
  if (unknown !== undefined) {
    console.error(`There is no case ${unknown}. The cases are: ${[...CASES.keys()].join(", ")}.`);
    process.exit(2);
  }
  const rows = {};
  for (const name of names) {
    const stallCase = CASES.get(name);
    const problem = stallCase.fillsDisk && smallDiskProblem();
    if (problem) {
      console.log(`${name} is left out: ${problem}.`);
      continue;
    }
    const folder = stallCase.fillsDisk ? mkdtempSync(join(SMALL_DISK, "trewa-")) : scratchFolder();
    try {
      rows[name] = await measure(stallCase, folder);
    } catch (error) {
      // The other cases are still worth their minutes.
      console.error(`${name} failed: ${error.message}`);
      process.exitCode = 1;
    } finally {
      rmSync(folder, { recursive: true });
    }
  }
  console.table(rows);
}
