// Compiles and runs each program in programs/. What it should print stands in its comments, after "=>".
import { expect } from "chai";
import { readdirSync, readFileSync } from "node:fs";
import { ALICE, useSite } from "../../support/site.ts";

const FOLDER = new URL("programs/", import.meta.url);

describe("compiled PL/I programs", () => {
  const site = useSite();

  for (const file of readdirSync(FOLDER)) {
    it(file, async () => {
      const source = readFileSync(new URL(file, FOLDER), "utf8");
      const expected = Array.from(source.matchAll(/\/\* => (.*?) \*\//g), ([, line]) => line);
      await site.upload(ALICE, file, source);
      const { output, errors } = await site.run(ALICE, `pl1 ${file} -no_version`, file.replace(".pl1", ""));
      expect({ lines: output.split("\n"), errors }).to.deep.equal({ lines: [...expected, ""], errors: "" });
    });
  }
});
