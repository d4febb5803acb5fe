// Brings a checkout up to date, so that `npm start` and `npm test` work on a fresh clone.
// Usage: node scripts/ensure.js [install] [build]. A step that is not needed costs a fraction of a second.
import { spawnSync } from "node:child_process";
import { statSync } from "node:fs";
import { sourceFiles } from "./layers.js";

const modified = (path) => statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0;

function run(command) {
  const { status } = spawnSync(command, { shell: true, stdio: "inherit" });
  if (status !== 0) process.exit(status ?? 1);
}

const steps = process.argv.slice(2);
if (steps.includes("install") && modified("node_modules/.package-lock.json") < modified("package-lock.json")) {
  console.log("Installing packages. SQLite may have to be compiled, which takes a minute or two.");
  run("npm ci --include=dev --no-audit");
}
// npm may have been told not to run install scripts, or the packages may have come from another machine.
if (steps.includes("install")) await import("./ensure-sqlite.js");
if (steps.includes("build")) {
  const built = modified("dist/.built");
  if (sourceFiles().some((path) => modified(path) > built)) run("npm run --silent build");
}
