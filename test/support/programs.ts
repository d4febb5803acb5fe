// Real client programs, and scratch folders for them.
import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { text } from "node:stream/consumers";
import { TEST_KEY } from "./client.ts";

let scratch: string | undefined;

/** A new empty folder, removed when the tests end. */
export function scratchFolder() {
  if (!scratch) {
    const root = (scratch = mkdtempSync(join(tmpdir(), "trewa-test-")));
    process.on("exit", () => rmSync(root, { recursive: true, force: true }));
  }
  return mkdtempSync(join(scratch, "f"));
}

export async function runProgram(program: string, words: string[], input: string | Buffer = "") {
  const child = spawn(program, words);
  child.stdin.on("error", () => undefined).end(input);
  const [output, errors, [status]] = await Promise.all([text(child.stdout), text(child.stderr), once(child, "close")]);
  return { output, errors, status };
}

/** Skips the enclosing `describe` where the program is missing or cannot run `words`. In CI that is a failure. */
export function needsProgram(program: string, ...words: string[]) {
  before(function () {
    const { status } = words.length > 0 ? spawnSync(program, words) : spawnSync("sh", ["-c", `command -v ${program}`]);
    if (status === 0) return;
    const message = `"${[program, ...words].join(" ")}" is not available`;
    if (process.env.CI) throw new Error(`${message}.`);
    console.log(`\n  Skipping the tests of ${this.test!.parent!.title}: ${message}.`);
    this.skip();
  });
}

/** Options for OpenSSH's ssh, sftp and scp that ignore the host's own configuration. */
export function openSshOptions(port: number, privateKey = TEST_KEY.private) {
  const keyFile = join(scratchFolder(), "key");
  writeFileSync(keyFile, privateKey, { mode: 0o600 });
  const options = {
    Port: port,
    IdentityFile: keyFile,
    IdentitiesOnly: "yes",
    IdentityAgent: "none",
    BatchMode: "yes",
    StrictHostKeyChecking: "no",
    UserKnownHostsFile: "/dev/null",
    LogLevel: "ERROR",
  };
  return ["-F", "/dev/null", ...Object.entries(options).map(([name, value]) => `-o${name}=${value}`)];
}
