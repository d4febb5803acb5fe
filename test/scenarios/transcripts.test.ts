// Plays every transcript in this folder, and every one in the README and the manual.
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { playFile } from "../support/site.ts";

const filesIn = (folder: string, suffix: string) =>
  readdirSync(folder, { recursive: true, encoding: "utf8" })
    .filter((name) => name.endsWith(suffix))
    .map((name) => join(folder, name))
    .sort();

describe("scenarios", () => {
  for (const path of filesIn("test/scenarios", ".trewa")) it(path, () => playFile(path));
});

describe("the manual's transcripts", () => {
  const holdsOne = (path: string) =>
    existsSync(path) && /^ *(```+|~~~+) *trewa-script/m.test(readFileSync(path, "utf8"));
  for (const path of ["README.md", ...filesIn("docs", ".md")].filter(holdsOne)) it(path, () => playFile(path));
});
