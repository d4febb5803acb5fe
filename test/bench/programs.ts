// Compiled PL/I beside the same algorithms under gcc -O2. The two must give the same answer.
// Processor time is the whole server's, with the threads on which the engine optimises. The first run is on a fresh
// server, and so includes translation.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { connect, openSftp } from "../support/client.ts";
import { runProgram, scratchFolder } from "../support/programs.ts";
import { median, repeat } from "./measure.ts";
import { withServer } from "./servers/index.ts";
import { processorTimeOf } from "./servers/server.ts";
import { runLine, startTrewa } from "./servers/trewa.ts";

const RUNS = 7;
/** The first segment of each is the one that is run. */
const PROGRAMS = {
  "11 queens": ["queens"],
  sieve: ["sieve"],
  "string work": ["words"],
  "calls between segments": ["caller", "next_value"],
  "sorting structures": ["records"],
  "float bin (27)": ["single"],
  "float bin (63)": ["double"],
  "products of 71 bits": ["products"],
  "formatting with ioa_": ["report"],
  "on-units and signals": ["signals"],
  "fixed decimal": ["money"],
  "allocate and free": ["lists"],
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

async function underTrewa(server, segments) {
  const client = await connect(server.port, server.user);
  const sftp = await openSftp(client);
  for (const name of segments) await sftp.writeFile(`${name}.pl1`, readFileSync(source(`${name}.pl1`)));
  client.end();
  await runLine(server, `pl1 (${segments.join(" ")})`);
  const runs = await repeat(RUNS, async () => {
    const [start, cpu] = [performance.now(), processorTimeOf(server.child.pid)];
    const answer = (await runLine(server, segments[0])).trim();
    return { answer, time: performance.now() - start, cpu: processorTimeOf(server.child.pid) - cpu };
  });
  return { answer: runs[0].answer, first: runs[0], cpu: median(runs.map(({ cpu }) => cpu)) };
}

export async function programs() {
  const rows = {};
  for (const [title, segments] of Object.entries(PROGRAMS)) {
    const [gcc, ours] = [
      await underGcc(segments),
      await withServer(startTrewa(), (server) => underTrewa(server, segments)),
    ];
    if (gcc && gcc.answer !== ours.answer) throw new Error(`${title}: gcc gives ${gcc.answer}, not ${ours.answer}.`);
    rows[title] = {
      "gcc -O2, ms": gcc && Number(gcc.time.toPrecision(3)),
      "CPU ms": ours.cpu,
      "/ gcc": gcc && Number((ours.cpu / gcc.time).toFixed(1)),
      "first run, CPU ms": ours.first.cpu,
      "first run, elapsed ms": Math.round(ours.first.time),
    };
  }
  console.table(rows);
  const logarithms = Object.values(rows).map((row) => Math.log(row["/ gcc"]));
  const mean = Math.exp(logarithms.reduce((sum, each) => sum + each) / logarithms.length);
  if (mean) console.log(`The geometric mean is ${Math.round(mean)} times gcc's time.`);
}
