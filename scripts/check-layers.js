// Enforces the architecture on the source in the working directory: see docs/studying/architecture.md.
// An import of a type counts like any other, except in the rule that loading modules never goes round in a circle.
import { readFileSync } from "node:fs";
import { posix } from "node:path";
import { LAYERS, sourceFiles } from "./layers.js";

/** Files that refer to one another must be read together, and this many are as many as can be. */
const MOST_FILES_IN_A_CIRCLE = 12;

/** The parts of store/ that hold no state: words, names, modes and status codes. Any floor may use them. */
const VOCABULARY = "store/vocabulary/";
/** These reach the store only through the gates of a process, if at all, and hold only a view of that process. */
const GATES_ONLY = ["server/sftp/", "server/web/", "commands/", "compiler/", "library/", "shell/", "machine/"];
const SUPERVISOR = ["store/", "process/process.ts", "process/system.ts"];

/** This is all of a service that the floors between it and server/ may import. */
const SERVICE_CLIENT = /^services\/[^/]+\/client\.ts$/;

/** Modules that reach beyond this program, and the only places that may import them. */
const CONFINED = [
  [/^(node:)?(fs|net|http|https|tls|dns|dgram|os|child_process)\b/, ["server/"]],
  [/^(node:)?worker_threads$/, ["server/", "commands/pl1/"]],
  [/^ssh2\/lib\/protocol\/keyParser\.js$/, ["services/accounts/public-keys.ts"]],
  [/^(ssh2|ws)\b/, ["server/"]],
  [/^sqlite3$/, ["store/volume/database.ts"]],
  [/^blessed\b/, ["shell/terminal/blessed.ts"]],
];

const IMPORT = /^(?:import|export)\s+(type\s)?(?:[^"';]*?\sfrom\s+)?"([^"]+)";|\b(?:import|require)\(\s*"([^"]+)"/gm;
const within = (path, prefixes) => prefixes.some((prefix) => path.startsWith(prefix));
const floorOf = (path) => LAYERS.indexOf(path.split("/")[0]);

const byName = (one, other) => one.localeCompare(other);

class Graph extends Map {
  link(from, to) {
    this.set(from, (this.get(from) ?? new Set()).add(to));
  }

  reachableFrom(start) {
    const found = new Set(this.get(start));
    for (const node of found) for (const next of this.get(node) ?? []) found.add(next);
    return found;
  }

  /** Each largest group whose members all lead to one another. */
  circles() {
    const reach = new Map([...this.keys()].map((node) => [node, this.reachableFrom(node)]));
    const groups = [...reach].map(([node, found]) =>
      [...found].filter((other) => reach.get(other)?.has(node)).sort(byName),
    );
    return [...new Map(groups.filter(({ length }) => length > 0).map((group) => [group[0], group])).values()];
  }
}

/** The two sibling folders that an import joins, if any. The files directly on a floor count as one more folder. */
function siblingFolders(file, target) {
  const [from, to] = [file, target].map((path) => posix.dirname(path).split("/"));
  let shared = 0;
  while (shared < from.length && from[shared] === to[shared]) shared++;
  const areSiblings = shared === 1 ? from[1] !== to[1] : shared > 1 && from[shared] && to[shared];
  return areSiblings ? [from, to].map((parts) => `${parts.slice(0, shared + 1).join("/")}/`) : undefined;
}

const problems = [];
const [files, loaded, folders] = [new Graph(), new Graph(), new Graph()];
const sources = sourceFiles().filter((path) => path.endsWith(".ts"));

for (const file of sources) {
  for (const [, typeOnly, named, dynamic] of readFileSync(file, "utf8").matchAll(IMPORT)) {
    const specifier = named ?? dynamic;
    if (!specifier.startsWith(".")) {
      const allowed = CONFINED.find(([pattern]) => pattern.test(specifier))?.[1];
      if (allowed && !within(file, allowed)) problems.push(`${file}: only ${allowed.join(", ")} may use ${specifier}`);
      continue;
    }
    const target = posix.join(posix.dirname(file), specifier);
    if (floorOf(target) < floorOf(file)) problems.push(`${file}: imports upward, from ${target}`);
    if (within(file, GATES_ONLY) && within(target, SUPERVISOR) && !target.startsWith(VOCABULARY)) {
      problems.push(`${file}: must go through gates, not ${target}`);
    }
    if (
      within(target, ["services/"]) &&
      !SERVICE_CLIENT.test(target) &&
      floorOf(file) > 0 &&
      floorOf(file) < floorOf(target)
    ) {
      problems.push(`${file}: must use the service's client.ts, not ${target}`);
    }
    files.link(file, target);
    if (!typeOnly) loaded.link(file, target);
    const siblings = siblingFolders(file, target);
    if (siblings) folders.link(...siblings);
  }
}

for (const circle of folders.circles()) problems.push(`These folders form a circle: ${circle.join(" ")}`);
for (const circle of loaded.circles()) problems.push(`These files load one another: ${circle.join(" ")}`);
for (const circle of files.circles().filter(({ length }) => length > MOST_FILES_IN_A_CIRCLE)) {
  problems.push(`More than ${MOST_FILES_IN_A_CIRCLE} files form a circle: ${circle.join(" ")}`);
}

console.log(problems.join("\n") || `The floors are in order (${sources.length} files).`);
process.exit(problems.length > 0 ? 1 : 0);
