// Trewa alone, at sizes that the peers are not asked to match: many sessions, and many segments.
import { setTimeout as sleep } from "node:timers/promises";
import { median, percentile99, repeat, rounded, timed } from "./measure.ts";
import { withServer } from "./servers/index.ts";
import { memoryOf, stop } from "./servers/server.ts";
import { newSite, runLine, serveSite, startTrewa } from "./servers/trewa.ts";
import { Typist } from "./typist.ts";

const COMMAND_GAP_MS = 10_000;
const COMMANDS_EACH = 5;
const DIGITS = "(0 1 2 3 4 5 6 7 8 9)";

const megabytes = (server) => rounded(memoryOf(server.child.pid) / 1024);

/** Each session lists its directory every 10 seconds, and their turns are spread evenly. A lost session fails the run. */
async function crowdOf(size: number) {
  return withServer(startTrewa(), async (server) => {
    const typists = await repeat(size, () => Typist.logIn(server), 8);
    // So that the small crowd is not measured on code that the engine has yet to compile.
    await repeat(500, () => typists[0].list());
    const start = performance.now();
    const work = (typist, place) =>
      repeat(COMMANDS_EACH, async (round) => {
        await sleep(start + (round + place / size) * COMMAND_GAP_MS - performance.now());
        return typist.list();
      });
    const times = (await Promise.all(typists.map(work))).flat();
    const memory = megabytes(server);
    await Promise.all(typists.map((typist) => typist.hangUp()));
    return {
      answered: times.length,
      "median ms": rounded(median(times)),
      "p99 ms": rounded(percentile99(times)),
      "server MiB": memory,
    };
  });
}

export async function crowd() {
  console.table({ "20 sessions": await crowdOf(20), "2,000 sessions": await crowdOf(2000) });
}

async function timeToListen(data: string) {
  let server;
  const time = await timed(async () => (server = await serveSite(data)));
  await stop(server);
  return time;
}

/** Runs a line while another user types. */
function watch(data: string, line: string) {
  return withServer(serveSite(data), async (server) => {
    const typist = await Typist.logIn(server);
    await typist.echoes((typed) => typed < 100, 0);
    const work = timed(() => runLine(server, line));
    const echoes = await typist.echoesDuring(work);
    await typist.hangUp();
    return {
      ms: rounded(await work),
      "echo p99 ms": rounded(percentile99(echoes)),
      "longest echo ms": rounded(Math.max(...echoes)),
      "server MiB": megabytes(server),
    };
  });
}

export async function segments() {
  const [empty, full] = [await newSite(), await newSite()];
  const thousand = Array.from({ length: 1000 }, (_, index) => `many>s&1.&&1.${index}`).join(" ");
  const create = `create_dir many; do "do ""create ${thousand}"" ${DIGITS}" ${DIGITS}`;
  console.table({
    "create 100,000 segments in one directory": await watch(full, create),
    "list them after a restart": await watch(full, "list many>**"),
    "list them with dates": await watch(full, "list many>** -date_time_entry_modified"),
  });
  const starts = await repeat(7, async () => [await timeToListen(empty), await timeToListen(full)]);
  const [whenEmpty, whenFull] = [0, 1].map((which) => rounded(median(starts.map((pair) => pair[which]))));
  console.table({ "start to listening, ms": { "empty site": whenEmpty, "100,000 segments": whenFull } });
}
