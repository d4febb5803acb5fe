// Compiles the source into dist/, and copies beside it the files that are not TypeScript.
import { spawnSync } from "node:child_process";
import { chmodSync, cpSync, rmSync } from "node:fs";
import { sourceFiles } from "./layers.js";

rmSync("dist", { recursive: true, force: true });
const { status } = spawnSync("npx --no-install tsc --noEmitOnError", { shell: true, stdio: "inherit" });
if (status !== 0) process.exit(status ?? 1);
for (const path of sourceFiles()) if (!path.endsWith(".ts")) cpSync(path, `dist/${path}`);
chmodSync("dist/server/main.js", 0o755);
