// Enforces the architecture: imports point down the layers, run-time imports form no cycle,
// commands and the shell reach the store only through gates, and only the edges touch the host.
import { readFileSync } from "node:fs";
import { posix } from "node:path";
import { LAYERS, sourceFiles } from "./layers.js";

/** The parts of store/ that hold no state: words, names, modes and status codes. Any layer may use them. */
const VOCABULARY = "store/vocabulary/";
const GATES_ONLY = ["commands/", "shell/", "server/sftp/", "server/web/"];

/** Modules that reach beyond this program, and the only places that may import them. */
const CONFINED = [
  [/^node:(fs|net|http|https|tls|dns|dgram|os|child_process)\b/, ["server/"]],
  [/^node:worker_threads$/, ["server/", "commands/pl1/sharing.ts", "commands/pl1/thread.ts"]],
  [/^(ssh2|ws)$/, ["server/"]],
  [/^sqlite3$/, ["store/volume/database.ts"]],
  [/^blessed\b/, ["shell/terminal/blessed.ts"]],
];

const IMPORT = /^(?:import|export)\s+(type\s)?(?:[^"';]*?\sfrom\s+)?"([^"]+)";|\bimport\("([^"]+)"\)/gm;
const within = (path, prefixes) => prefixes.some((prefix) => path.startsWith(prefix));
const depth = (path) => LAYERS.indexOf(path.split("/")[0]);

const problems = [];
const runTimeImports = new Map();

for (const file of sourceFiles().filter((path) => path.endsWith(".ts"))) {
  runTimeImports.set(file, []);
  for (const [, typeOnly, named, dynamic] of readFileSync(file, "utf8").matchAll(IMPORT)) {
    const specifier = named ?? dynamic;
    if (!specifier.startsWith(".")) {
      const allowed = CONFINED.find(([pattern]) => pattern.test(specifier))?.[1];
      if (allowed && !within(file, allowed)) problems.push(`${file}: only ${allowed.join(", ")} may use ${specifier}`);
      continue;
    }
    const target = posix.join(posix.dirname(file), specifier);
    if (depth(target) < depth(file)) problems.push(`${file}: imports upward, from ${target}`);
    if (within(file, GATES_ONLY) && target.startsWith("store/") && !target.startsWith(VOCABULARY)) {
      problems.push(`${file}: must reach the store through gates, not ${target}`);
    }
    if (!typeOnly) runTimeImports.get(file).push(target);
  }
}

const finished = new Set();
function findCycles(file, trail) {
  if (trail.includes(file)) problems.push(`cycle: ${[...trail.slice(trail.indexOf(file)), file].join(" -> ")}`);
  else if (!finished.has(file)) {
    for (const target of runTimeImports.get(file) ?? []) findCycles(target, [...trail, file]);
    finished.add(file);
  }
}
for (const file of runTimeImports.keys()) findCycles(file, []);

console.log(problems.join("\n") || `Layers are in order (${runTimeImports.size} files).`);
process.exit(problems.length > 0 ? 1 : 0);
