// Gives each test of the enclosing `describe` an empty directory of Alice's to work in.
import { expect } from "chai";
import { ALICE, type TestSite } from "./site.ts";

export function useOwnDirectory(site: TestSite) {
  let count = 0;
  const name = () => `d${count}`;
  const path = () => `>user_dir_dir>Demo>Alice>${name()}`;
  beforeEach(() => site.output(ALICE, `create_dir d${++count}`));

  /** The directory's pathname is spelled `{wd}` in what comes back. */
  async function run(...lines: string[]) {
    const { output, errors } = await site.run(ALICE, `change_wdir ${name()}`, ...lines);
    return { output: output.replaceAll(path(), "{wd}"), errors: errors.replaceAll(path(), "{wd}") };
  }
  return {
    path,
    run,
    async output(...lines: string[]) {
      const { output, errors } = await run(...lines);
      expect(errors).to.equal("");
      return output;
    },
    errors: async (...lines: string[]) => (await run(...lines)).errors.split("\n").slice(0, -1),
    upload: (files: Record<string, string | Buffer>) =>
      site.uploadAll(
        ALICE,
        Object.fromEntries(Object.entries(files).map(([file, text]) => [`${name()}>${file}`, text])),
      ),
    contents: async (file: string) => (await site.download(ALICE, `${name()}>${file}`)).toString("latin1"),
  };
}
