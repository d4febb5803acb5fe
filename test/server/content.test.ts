import { readdirSync, readFileSync } from "node:fs";
import { join, relative } from "node:path";
import { expect } from "chai";
import { ALICE, useSite } from "../support/site.ts";

const files = readdirSync("content", { recursive: true, withFileTypes: true })
  .filter((entry) => entry.isFile())
  .map((entry) => relative("content", join(entry.parentPath, entry.name)));
const installed = (file: string) => `>${file.replaceAll("/", ">")}`;

describe("the files in content/", () => {
  const site = useSite();

  it("are installed byte for byte where their folders say, for all to read and nobody to change", async () => {
    for (const file of files) {
      expect(await site.output(ALICE, `print ${installed(file)} -no_header`), file).to.equal(
        readFileSync(join("content", file), "utf8"),
      );
    }
    const modes = await site.output(ALICE, ...files.map((file) => `get_effective_access ${installed(file)}`));
    expect(modes).to.equal("r\n".repeat(files.length));
  });

  it("name only pathnames that exist", async () => {
    const texts = files.map((file) => readFileSync(join("content", file), "latin1"));
    const paths = texts.flatMap((text) => text.match(/>(documentation|sss)>[\w>.]*\w/g) ?? []);
    expect(paths).to.include(">documentation>examples>hello.pl1");
    // exec_com supplies the suffix of a script.
    const lines = paths.map((path) => `or [exists segment ${path}] [exists segment ${path}.ec]`);
    expect(await site.output(ALICE, ...lines)).to.equal("true\n".repeat(paths.length));
  });

  it("are in the package, with the manual", () => {
    expect(JSON.parse(readFileSync("package.json", "utf8")).files).to.include.members(["content", "docs"]);
  });
});
