import { spawnSync } from "node:child_process";
import { mkdirSync, writeFileSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { expect } from "chai";
import { scratchFolder } from "./support/programs.ts";

function check(files: Record<string, string>) {
  const cwd = scratchFolder();
  for (const [path, text] of Object.entries(files)) {
    mkdirSync(dirname(join(cwd, path)), { recursive: true });
    writeFileSync(join(cwd, path), text);
  }
  const { status, stdout } = spawnSync(process.execPath, [resolve("scripts/check-layers.js")], {
    cwd,
    encoding: "utf8",
  });
  return `${status} ${stdout.trim()}`;
}

const typeFrom = (path: string) => `import type { Thing } from "${path}";\n`;
const circleOf = (count: number) =>
  Object.fromEntries(Array.from({ length: count }, (_, n) => [`shell/f${n}.ts`, typeFrom(`./f${(n + 1) % count}.ts`)]));

describe("the layer check", () => {
  it("passes imports that point down", () => {
    const files = { "shell/a.ts": typeFrom("../process/view.ts") + typeFrom("../store/vocabulary/words.ts") };
    expect(check(files)).to.equal("0 The floors are in order (1 files).");
  });

  for (const line of [
    'import { thing } from "../services/b.ts";',
    'import type { Thing } from "../services/b.ts";',
    'import {\n  type Thing,\n} from "../services/b.ts";',
    'export type { Thing } from "../services/b.ts";',
    'import "../services/b.ts";',
    'let thing: import("../services/b.ts").Thing;',
  ]) {
    it(`fails on an upward ${line.replaceAll("\n", "")}`, () => {
      expect(check({ "process/a.ts": line })).to.equal("1 process/a.ts: imports upward, from services/b.ts");
    });
  }

  it("fails on folders that form a circle, though no files do", () => {
    const files = (at: string) => ({
      [`${at}/x/a.ts`]: typeFrom("../y/b.ts"),
      [`${at}/y/c.ts`]: typeFrom("../x/d.ts"),
    });
    expect(check(files("process"))).to.equal("1 These folders form a circle: process/x/ process/y/");
    expect(check(files("compiler/pl1"))).to.equal("1 These folders form a circle: compiler/pl1/x/ compiler/pl1/y/");
    expect(check({ "process/a.ts": typeFrom("./x/b.ts"), "process/x/c.ts": typeFrom("../d.ts") })).to.equal(
      "1 These folders form a circle: process/ process/x/",
    );
  });

  it("allows a circle of 12 files through types, but not 13, and none at run time", () => {
    expect(check(circleOf(12))).to.equal("0 The floors are in order (12 files).");
    expect(check(circleOf(13))).to.match(/^1 More than 12 files form a circle: shell\/f0.ts /);
    expect(check({ "shell/a.ts": 'import "./b.ts";', "shell/b.ts": 'import "./a.ts";' })).to.equal(
      "1 These files load one another: shell/a.ts shell/b.ts",
    );
  });

  it("lets a command import only a service's client, and server/ all of it", () => {
    const imports = typeFrom("../services/mail/client.ts") + typeFrom("../services/mail/mailboxes.ts");
    expect(check({ "commands/a.ts": imports, "server/a.ts": imports })).to.equal(
      "1 commands/a.ts: must use the service's client.ts, not services/mail/mailboxes.ts",
    );
  });

  it("gives one file of the services ssh2's key parser, and no more of ssh2", () => {
    const parser = 'require("ssh2/lib/protocol/keyParser.js");\n';
    const files = { "services/accounts/public-keys.ts": `${parser}require("ssh2");`, "services/mail/a.ts": parser };
    expect(check(files).slice(2).split("\n")).to.have.members([
      "services/accounts/public-keys.ts: only server/ may use ssh2",
      "services/mail/a.ts: only services/accounts/public-keys.ts may use ssh2/lib/protocol/keyParser.js",
    ]);
  });

  it("keeps the supervisor and the host from a command", () => {
    const imports = ["../process/process.ts", "../store/store.ts", "node:fs"].map(typeFrom).join("");
    expect(check({ "commands/a.ts": imports }).split("\n")).to.deep.equal([
      "1 commands/a.ts: must go through gates, not process/process.ts",
      "commands/a.ts: must go through gates, not store/store.ts",
      "commands/a.ts: only server/ may use node:fs",
    ]);
  });
});
