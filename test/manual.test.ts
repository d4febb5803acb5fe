import { existsSync, readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect } from "chai";
import { FAMILIES } from "../commands/catalog.ts";
import { commandReference } from "../commands/help/reference.ts";

const read = (path) => readFileSync(path, "utf8");
const PAGES = readdirSync("docs", { recursive: true, encoding: "utf8" })
  .filter((name) => name.endsWith(".md"))
  .map((name) => join("docs", name));

describe("the manual", () => {
  it("has the command reference that `npm run docs` would write", () => {
    const stored = readdirSync("docs/using/commands").map((name) => [name, read(join("docs/using/commands", name))]);
    expect(Object.fromEntries(stored)).to.deep.equal(Object.fromEntries(commandReference(FAMILIES)));
  });

  it("links only to files that exist", () => {
    const broken = ["README.md", ...PAGES].flatMap((page) =>
      [...read(page).matchAll(/\]\(([\w./-]+\.(?:md|png|trewa))(?:#[\w-]+)?\)/g)]
        .filter(([, target]) => !existsSync(join(dirname(page), target)))
        .map(([, target]) => `${page}: ${target}`),
    );
    expect(broken).to.deep.equal([]);
  });

  it("has each of its topics in the README's table", () => {
    const missing = PAGES.filter(
      (page) =>
        dirname(dirname(page)) === "docs" && dirname(page) !== "docs/labs" && !read("README.md").includes(`(${page})`),
    );
    expect(missing).to.deep.equal([]);
  });
});
