// Logging in, typing and listing, and what an idle session costs.
import { setTimeout as sleep } from "node:timers/promises";
import { median, repeat, spread, timed } from "./measure.ts";
import { compare } from "./servers/index.ts";
import { memoryOf } from "./servers/server.ts";
import { Typist } from "./typist.ts";

const AT_ONCE = 8;
const JOBS = 8;
const IDLE_SESSIONS = 200;

export function logins() {
  return compare(async (server) => {
    async function visit() {
      let typist;
      const time = await timed(async () => (typist = await Typist.logIn(server)));
      await typist.hangUp();
      return time;
    }
    await repeat(50, visit, AT_ONCE);
    const times = await repeat(100, visit);
    const crowded = await timed(() => repeat(300, visit, AT_ONCE));
    return { ...spread("connect to first prompt", times), "logins a second": 300_000 / crowded };
  });
}

export function typing() {
  return compare(async (server) => {
    const typist = await Typist.logIn(server);
    await typist.echoes((typed) => typed < 500, 0);
    // The engine optimises code only once it has run a few thousand times.
    const fresh = await repeat(500, () => typist.list());
    await repeat(2500, () => typist.list());
    const measure = async (title, listings) => ({
      ...spread(`echo${title}`, await typist.echoes((typed) => typed < 1000)),
      ...spread(`list${title}`, await repeat(listings, () => typist.list())),
    });
    const idle = await measure("", 500);

    const jobs = await repeat(JOBS, () => Typist.logIn(server));
    for (const job of jobs) await job.answer(`${server.spin}\r`, /\n/);
    await sleep(1000);
    const busy = await measure(` with ${JOBS} jobs`, 100);
    if (jobs.some((job) => job.isAtPrompt)) throw new Error("A job ended too soon.");
    await Promise.all([typist, ...jobs].map((each) => each.hangUp()));
    return { "list on a fresh server, median ms": median(fresh), ...idle, ...busy };
  });
}

export function memory() {
  return compare(async (server) => {
    await sleep(1000);
    const before = memoryOf(server.child.pid);
    const typists = await repeat(IDLE_SESSIONS, () => Typist.logIn(server), AT_ONCE);
    await sleep(2000);
    const after = memoryOf(server.child.pid);
    await Promise.all(typists.map((typist) => typist.hangUp()));
    return { "with no session, MiB": before / 1024, "each idle session, KiB": (after - before) / IDLE_SESSIONS };
  });
}
