// `npm run bench` runs every suite, and `npm run bench -- NAME...` only those named. Each prints its own table.
// `stalls:CASE,CASE` runs some of that suite's cases.
import { cpus } from "node:os";
import { crowd, segments } from "./capacity.ts";
import { programs } from "./programs.ts";
import { logins, memory, typing } from "./sessions.ts";
import { stalls } from "./stalls.ts";
import { transfers } from "./transfers.ts";

const SUITES = new Map(Object.entries({ logins, typing, memory, transfers, crowd, segments, programs, stalls }));

const names = process.argv.length > 2 ? process.argv.slice(2) : [...SUITES.keys()];
const unknown = names.find((name) => !SUITES.has(name.replace(/^stalls:.*/, "stalls")));
if (unknown) {
  console.error(`There is no suite ${unknown}. The suites are: ${[...SUITES.keys()].join(", ")}.`);
  process.exit(2);
}

console.log(`${cpus().length} x ${cpus()[0]?.model}, Node ${process.versions.node}`);
for (const name of names) {
  console.log(`\n${name}`);
  const [suite, cases] = name.split(":");
  await SUITES.get(suite)(cases?.split(","));
}
