import { spawnSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { expect } from "chai";
import { scratchFolder } from "../support/programs.ts";

const ALLOWED = [
  "process.gates.status('>')",
  "process.ring + 1",
  "process.memory.word(at)",
  "process.callStack.newest",
];
const BYPASSES = [
  "process.ring = 0",
  "process.initialRing = 0",
  "process.user.person = 'Admin'",
  "process.workingDirectory = '>'",
  "process.system",
  "process.store",
  "process.callerIn(0)",
  "process.gatesInRing(0)",
  "process.knownSegments",
  "process.openFiles",
  "process.directory.makeSegment('stack_1', 1)",
  "process.memory.core",
  "process.memory.locate(0, 0, 'write', 0)",
  "process.memory.makeOwnSegment('stack_1', 1)",
  "process.linker.linkage(0)",
  "process.callStack.stack(0)",
  "process.callStack.newest = undefined",
  "process.callStack.current.procedure?.known",
  "process.calls.enter",
];

describe("the view of a process that commands get", () => {
  it("is one in which the compiler refuses every way around the gates", () => {
    const folder = scratchFolder();
    const lines = [...ALLOWED, ...BYPASSES];
    const head = `import type { ProcessView } from "${resolve("process/view.ts")}"; declare const process: ProcessView, at: never;`;
    writeFileSync(join(folder, "command.mts"), [head, ...lines.map((line) => `${line};`)].join("\n"));
    const compilerOptions = {
      noEmit: true,
      rootDir: "/",
      rewriteRelativeImportExtensions: false,
      allowImportingTsExtensions: true,
      typeRoots: [resolve("node_modules/@types")],
    };
    const project = { extends: resolve("tsconfig.json"), compilerOptions, include: ["command.mts"] };
    writeFileSync(join(folder, "tsconfig.json"), JSON.stringify(project));
    const { stdout } = spawnSync("npx", ["--no-install", "tsc", "--pretty", "false", "-p", folder], {
      encoding: "utf8",
    });
    const refused = [...stdout.matchAll(/command\.mts\((\d+),/g)].map(([, line]) => lines[Number(line) - 2]);
    expect(refused, stdout).to.deep.equal(BYPASSES);
  });
});
