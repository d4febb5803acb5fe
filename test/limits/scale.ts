// `npm run scale`: the same work at a usual size and at ten times that, on a server with a small heap and the usual
// core. It prints the server's processor time for each step and its peak memory, which it reads from Linux's /proc.
import { readFileSync } from "node:fs";
import { expect } from "chai";
import { rounded } from "../bench/measure.ts";
import { ALICE } from "../support/site.ts";
import { CappedSite } from "./capped-site.ts";

const HEAP_MEGABYTES = 512;
const TICKS_PER_SECOND = 100;
const MEGABYTE_OF_LINES = "forty characters of text, and a newline\n".repeat(25_000);

const rounds = (count: number) => `([index_set ${count}])`;

/** At scale 1, 10,000 entries and 50 MB. The server restarts at "restart", so that the next step reads the volume. */
const stepsAt = (scale: number) => ({
  "create the entries": `create_dir d; do "create d>e&1_${rounds(1000)}" ${rounds(10 * scale)}`,
  "write the file": `file_output f; do "print mb -no_header" ${rounds(50 * scale)}; revert_output`,
  restart: "",
  "list the entries": "discard_output list -pathname d -sort name",
  "set an ACL on each": "set_acl d>** r *.Demo",
  "copy the file": "copy f g",
  "compare the copies": "compare f g",
  "delete it all": "delete_dir d -force; delete f g -force",
});

async function measure(scale: number) {
  const site = new CappedSite(600_000);
  const about = (file: string) => readFileSync(`/proc/${site.server.pid}/${file}`, "utf8");
  const seconds = () => {
    const [own, system] = about("stat").split(") ")[1].split(" ").slice(11);
    return (Number(own) + Number(system)) / TICKS_PER_SECOND;
  };
  const figures: Record<string, number> = {};
  let peak = 0;

  await site.server.addUser(ALICE, "--quota", "300000");
  await site.start(HEAP_MEGABYTES);
  try {
    await site.upload(ALICE, "mb", MEGABYTE_OF_LINES);
    for (const [title, line] of Object.entries(stepsAt(scale))) {
      if (title === "restart") {
        await site.stop();
        await site.start(HEAP_MEGABYTES);
        continue;
      }
      const before = seconds();
      expect(await site.server.exec(ALICE, line), title).to.include({ errors: "", status: 0 });
      figures[`${title}, s`] = rounded(seconds() - before);
      peak = Math.max(peak, Number(/VmHWM:\s*(\d+)/.exec(about("status"))?.[1]) / 1024);
    }
  } finally {
    await site.stop();
  }
  return { ...figures, "peak memory, MB": rounded(peak) };
}

const [usual, large] = [await measure(1), await measure(10)];
const rows = Object.keys(usual).map((title) => [
  title,
  { "10,000; 50 MB": usual[title], "100,000; 500 MB": large[title] },
]);
console.table(Object.fromEntries(rows));
