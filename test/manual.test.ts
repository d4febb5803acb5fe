import { existsSync, readdirSync, readFileSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { expect } from "chai";
import { FAMILIES } from "../commands/catalog.ts";
import { commandReference } from "../commands/help/reference.ts";
import { withEffectsTable } from "../machine/instructions/reference.ts";
import { LAYERS, sourceFiles } from "../scripts/layers.js";

const SOURCE_PATH = new RegExp(
  `(?<![\\w./-])(?:${[...LAYERS, "content", "docs", "scripts", "test", "\\.ci"].join("|")})/[\\w./-]*`,
  "g",
);
const LINK = /\]\((?!\w+:)([^)#\s]*)(?:#([^)\s]*))?\)/g;

const read = (path) => readFileSync(path, "utf8");
const PAGES = readdirSync("docs", { recursive: true, encoding: "utf8" })
  .filter((name) => name.endsWith(".md"))
  .map((name) => join("docs", name));

const ALL_PAGES = ["README.md", "CONTRIBUTING.md", ...PAGES];

const prose = (page) => read(page).replace(/^```[^]*?^```/gm, "");

/** As GitHub spells them. */
const anchorsOf = (page) =>
  [...prose(page).matchAll(/^#+ (.*)/gm)].map(([, heading]) =>
    heading
      .toLowerCase()
      .replace(/[^\w -]/g, "")
      .replaceAll(" ", "-"),
  );

const linksOf = (page) =>
  [...prose(page).matchAll(LINK)].map(([text, path, anchor]) => ({
    text,
    target: path ? join(dirname(page), path) : page,
    anchor,
  }));

/** Each fault that `find` gives for a page, after the page's name. */
const faults = (find) => ALL_PAGES.flatMap((page) => find(page).map((fault) => `${page}: ${fault}`));

describe("the manual", () => {
  it("has the command reference that `npm run docs` would write", () => {
    const stored = readdirSync("docs/using/commands").map((name) => [name, read(join("docs/using/commands", name))]);
    expect(Object.fromEntries(stored)).to.deep.equal(Object.fromEntries(commandReference(FAMILIES)));
  });

  it("has the table of instructions' effects that `npm run docs` would write", () => {
    const page = read("docs/studying/instruction-set.md");
    expect(page).to.equal(withEffectsTable(page));
  });

  it("links only to files and headings that exist", () => {
    const isBroken = ({ target, anchor }) => !existsSync(target) || (anchor && !anchorsOf(target).includes(anchor));
    expect(
      faults((page) =>
        linksOf(page)
          .filter(isBroken)
          .map(({ text }) => text),
      ),
    ).to.deep.equal([]);
  });

  it("names only source paths that exist", () => {
    const pathsIn = (page) => read(page).replace(LINK, "").match(SOURCE_PATH) ?? [];
    expect(faults((page) => pathsIn(page).filter((path) => !existsSync(path.replace(/\.$/, ""))))).to.deep.equal([]);
  });

  it("names only source files that exist, where it leaves out their folders", () => {
    const names = new Set(sourceFiles().map((path) => basename(path)));
    const namesIn = (page) => read(page).match(/(?<=`)[\w-]+\.ts(?=`)/g) ?? [];
    expect(faults((page) => namesIn(page).filter((name) => !names.has(name)))).to.deep.equal([]);
  });

  it("lists each page in its index", () => {
    const topics = PAGES.filter((page) => /^docs\/(using|running|studying)\/[^/]+$/.test(page));
    const listed = linksOf("docs/README.md").map(({ target }) => target);
    expect(topics.filter((page) => !listed.includes(page))).to.deep.equal([]);
    expect(topics.filter((page) => !/^# .+\n\n(?![#|]|```)\S/.test(read(page)))).to.deep.equal([]);
  });

  it("keeps the paths that it has told users to run", () => {
    const labs = [1, 2, 3, 4, 5].flatMap((lab) => [`docs/labs/lab${lab}.md`, `docs/labs/check${lab}.trewa`]);
    expect(["docs/scripting.md", ...labs].filter((path) => !existsSync(path))).to.deep.equal([]);
  });
});
