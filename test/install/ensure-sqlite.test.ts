// The install script, on a copy of the sqlite3 package. A stand-in for node-gyp spares the minutes of compiling.
import { spawnSync } from "node:child_process";
import { cpSync, mkdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect } from "chai";
import { scratchFolder } from "../support/programs.ts";

const CHECKOUT = join(import.meta.dirname, "../..");
const SCRIPT = "scripts/ensure-sqlite.js";
const BINARY = "build/Release/node_sqlite3.node";
const SQLITE = "node_modules/sqlite3";
const COMPILES = `cp ${join(CHECKOUT, SQLITE, BINARY)} ${BINARY}`;

function install({ isBroken, nodeGyp }) {
  const folder = scratchFolder();
  for (const path of ["package.json", SCRIPT, ...["package.json", "lib", BINARY].map((part) => join(SQLITE, part))])
    cpSync(join(CHECKOUT, path), join(folder, path), { recursive: true });
  symlinkSync(join(CHECKOUT, "node_modules/bindings"), join(folder, "node_modules/bindings"));
  if (isBroken) writeFileSync(join(folder, SQLITE, BINARY), "for another machine");
  mkdirSync(join(folder, "bin"));
  writeFileSync(join(folder, "bin/node-gyp"), `#!/bin/sh\n${nodeGyp}\n`, { mode: 0o755 });
  const env = { PATH: `${folder}/bin:${process.env.PATH}` };
  return spawnSync(process.execPath, [SCRIPT], { cwd: folder, env, encoding: "utf8" });
}

describe("the check of sqlite3 after installing", () => {
  it("ships in the package, and is run by npm", () => {
    const { files, scripts } = JSON.parse(readFileSync(join(CHECKOUT, "package.json"), "utf8"));
    expect(files).to.include(SCRIPT);
    expect(scripts.postinstall).to.equal(`node ${SCRIPT}`);
  });

  it("leaves a binary that loads alone", () => {
    expect(install({ isBroken: false, nodeGyp: "echo compiling" })).to.include({ stdout: "", stderr: "", status: 0 });
  });

  it("compiles one in place of a binary that does not", () => {
    const { stdout, status } = install({ isBroken: true, nodeGyp: COMPILES });
    expect(stdout).to.match(/does not load \(.*node_sqlite3\.node.*\)\. Compiling/);
    expect(status).to.equal(0);
  });

  it("fails, and says what is needed, if that cannot be done", () => {
    const { stderr, status } = install({ isBroken: true, nodeGyp: "exit 1" });
    expect(stderr).to.match(/does not load \(.*node_sqlite3\.node.*\) and could not be compiled.\n.*C\+\+ compiler/);
    expect(status).to.equal(1);
  });
});
