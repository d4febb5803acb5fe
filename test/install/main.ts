// npm run check:install -- [tarball] [git]
// Installs Trewa outside the checkout in the ways that docs/running/installing.md gives, and uses what was installed.
// It needs the package registry, and may compile SQLite, so it is no part of `npm test`.
import { execFileSync } from "node:child_process";
import { readdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { expect } from "chai";
import { scratchFolder } from "../support/programs.ts";
import { ServedSite } from "../support/served-site.ts";

const CHECKOUT = join(import.meta.dirname, "../..");
const USER = "Alice.Demo";

/** `npm run` passes its own settings on in the environment, and this one would lead back to the checkout. */
const { npm_config_local_prefix: _, ...env } = process.env;
const npm = (cwd: string, ...words: string[]) => execFileSync("npm", words, { cwd, env, stdio: "inherit" });

/** Each installs into an empty folder, and gives the path of the command. */
const WAYS = new Map<string, (folder: string) => string>([
  [
    "tarball",
    (folder) => {
      npm(CHECKOUT, "pack", "--loglevel=warn", `--pack-destination=${folder}`);
      npm(folder, "install", "--no-audit", "--global", `--prefix=${folder}`, `./${readdirSync(folder)[0]}`);
      return join(folder, "bin/trewa");
    },
  ],
  [
    "git",
    (folder) => {
      writeFileSync(join(folder, "package.json"), "{}");
      npm(folder, "install", "--no-audit", `git+${pathToFileURL(CHECKOUT).href}`);
      return join(folder, "node_modules/.bin/trewa");
    },
  ],
]);

/** Fetches a file of the page, and all that it names in turn. */
async function fetchAll(url: string, seen = new Set<string>()) {
  if (seen.has(url)) return seen;
  seen.add(url);
  const response = await fetch(url);
  expect(response.status, url).to.equal(200);
  const names = (await response.text()).matchAll(/"(\.?\/?[\w./-]+\.(?:m?js|css|svg))"/g);
  for (const [, name] of url.includes("xterm") ? [] : names) await fetchAll(new URL(name, url).href, seen);
  return seen;
}

async function tryOut(command: string) {
  const site = new ServedSite(undefined, command);
  await site.addUser(USER);
  try {
    await site.start();
    expect((await fetchAll(site.url)).size, "files of the page").to.be.above(5);
    const answer = await site.exec(USER, "copy >doc>examples>hello.pl1; pl1 hello; hello; help list; help rings");
    expect(answer).to.include({ errors: "", status: 0 });
    expect(answer.output).to.match(/hello/i);
    expect(answer.output).to.contain("Rings and protected subsystems");
    expect(String(await (await site.sftp(USER)).readFile("hello.pl1"))).to.contain("ioa_");
    expect(await site.stop("SIGINT")).to.equal(0);
    expect(await site.trewa(["check"])).to.include({ status: 0 });
  } finally {
    await site.stop("SIGKILL");
  }
}

for (const name of process.argv.length > 2 ? process.argv.slice(2) : WAYS.keys()) {
  const install = WAYS.get(name);
  if (!install) throw new Error(`The ways are ${[...WAYS.keys()].join(" and ")}, not ${name}.`);
  await tryOut(install(scratchFolder()));
  console.log(`Installed by ${name}, Trewa serves SSH and the page.`);
}
