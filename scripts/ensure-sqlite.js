// Makes sure that the sqlite3 package loads, and compiles it if it does not. Its own installer accepts any binary that
// it can download, even one that needs a newer C library than this machine has.
// This runs after every installation, so it ships in the package and imports nothing of ours.
import { spawnSync } from "node:child_process";
import { createRequire } from "node:module";
import { dirname } from "node:path";

const folder = dirname(createRequire(import.meta.url).resolve("sqlite3/package.json"));

const PROBE = `
  const fail = (error) => {
    console.log(error.message.split("\\n")[0]);
    process.exitCode = 1;
  };
  try {
    new (require(process.argv[1]).Database)(":memory:").exec("select 1", (error) => error && fail(error));
  } catch (error) {
    fail(error);
  }`;

/** Undefined if it works. The trial has a process of its own, because a bad binary can crash what loads it. */
function whyUnusable() {
  const { status, signal, stdout } = spawnSync(process.execPath, ["--eval", PROBE, folder], { encoding: "utf8" });
  return status === 0 ? undefined : stdout?.trim() || `loading it ended with ${signal ?? `status ${status}`}`;
}

let problem = whyUnusable();
if (problem) {
  console.log(`The sqlite3 binary does not load (${problem}). Compiling it, which takes a minute or two.`);
  // npm puts node-gyp on the path of the scripts that it runs.
  spawnSync("node-gyp rebuild --loglevel=error", { cwd: folder, shell: true, stdio: "inherit" });
  problem = whyUnusable() && problem;
}
if (problem) {
  console.error(
    `Trewa needs the sqlite3 package, which does not load (${problem}) and could not be compiled.\n` +
      "Install Python, make and a C++ compiler (on Debian: apt install build-essential python3), and try again.",
  );
  process.exit(1);
}
