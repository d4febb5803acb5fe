// `npm run bench` runs every suite, and `npm run bench -- NAME...` only those named. Each prints its own table.
import { cpus } from "node:os";
import { programs } from "./programs.ts";

const SUITES = new Map(Object.entries({ programs }));

const names = process.argv.length > 2 ? process.argv.slice(2) : [...SUITES.keys()];
const unknown = names.find((name) => !SUITES.has(name));
if (unknown) {
  console.error(`There is no suite ${unknown}. The suites are: ${[...SUITES.keys()].join(", ")}.`);
  process.exit(2);
}

console.log(`${cpus().length} x ${cpus()[0]?.model}, Node ${process.versions.node}`);
for (const name of names) {
  console.log(`\n${name}`);
  await SUITES.get(name)();
}
