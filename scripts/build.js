// Compiles the source into dist/, and copies beside it the files that are not TypeScript.
import { spawnSync } from "node:child_process";
import { chmodSync, cpSync, rmSync, writeFileSync } from "node:fs";
import { sourceFiles } from "./layers.js";

rmSync("dist", { recursive: true, force: true });
// The browser's code is a project of its own, so that neither side can see the other's globals.
for (const project of [".", "server/web/browser"]) {
  const { status } = spawnSync(`npx --no-install tsc --noEmitOnError -p ${project}`, { shell: true, stdio: "inherit" });
  if (status !== 0) process.exit(status ?? 1);
}
for (const path of sourceFiles()) if (!/(\.ts|tsconfig\.json)$/.test(path)) cpSync(path, `dist/${path}`);
chmodSync("dist/server/main.js", 0o755);
// Last, so that a build that failed or was interrupted is not taken for a whole one.
writeFileSync("dist/.built", "");
