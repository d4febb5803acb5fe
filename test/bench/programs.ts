// Compiled PL/I beside the same algorithms under gcc -O2. The two must give the same answer.
// Our time is the whole server's processor time for one command, the engine's compiler threads included.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { runProgram, scratchFolder } from "../support/programs.ts";
import { ALICE, TestSite } from "../support/site.ts";
import { median } from "./measure.ts";

const RUNS = 7;
/** The first segment of each is the one that is run. */
const PROGRAMS = {
  "11 queens": ["queens"],
  sieve: ["sieve"],
  "string work": ["words"],
  "calls between segments": ["caller", "next_value"],
};

const source = (name) => join(import.meta.dirname, "programs", name);

/** Undefined if there is no gcc. */
async function underGcc(segments) {
  const binary = join(scratchFolder(), "program");
  const sources = [...segments, "timer"].map((name) => source(`${name}.c`));
  const built = await runProgram("gcc", ["-O2", "-o", binary, ...sources]).catch(() => undefined);
  if (!built) return undefined;
  if (built.status !== 0) throw new Error(built.errors);
  const runs = [];
  while (runs.length < RUNS) runs.push((await runProgram(binary, [])).output.split(" "));
  return { answer: runs[0][0], time: median(runs.map(([, time]) => Number(time))) };
}

async function underTrewa(site, segments) {
  for (const name of segments) {
    await site.upload(ALICE, `${name}.pl1`, readFileSync(source(`${name}.pl1`)));
    await site.output(ALICE, `pl1 ${name}`);
  }
  const times = [];
  let answer;
  while (times.length < RUNS) {
    const login = await site.login(ALICE);
    const before = process.cpuUsage();
    const { output, errors } = await login.run(segments[0]);
    const { user, system } = process.cpuUsage(before);
    if (errors) throw new Error(errors);
    times.push((user + system) / 1000);
    answer = output.trim();
    await login.logout();
  }
  return { answer, first: times[0], time: median(times) };
}

export async function programs() {
  const site = new TestSite();
  await site.start();
  const rows = {};
  for (const [title, segments] of Object.entries(PROGRAMS)) {
    const [gcc, ours] = [await underGcc(segments), await underTrewa(site, segments)];
    if (gcc && gcc.answer !== ours.answer) throw new Error(`${title}: gcc gives ${gcc.answer}, not ${ours.answer}.`);
    rows[title] = {
      "first run, ms": Math.round(ours.first),
      "median, ms": Math.round(ours.time),
      "gcc -O2, ms": gcc && Number(gcc.time.toFixed(1)),
      "first / gcc": gcc && Number((ours.first / gcc.time).toFixed(1)),
      "median / gcc": gcc && Number((ours.time / gcc.time).toFixed(1)),
    };
  }
  await site.stop();
  console.table(rows);
}
