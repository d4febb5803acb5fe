import { expect } from "chai";
import { CHARACTERS_PER_SEGMENT } from "../../store/vocabulary/words.ts";
import { compileAll } from "../support/pl1.ts";
import { ALICE, useSite } from "../support/site.ts";

describe("text that is too long to work on without a pause", () => {
  const site = useSite();

  it("is refused by contents, which can still take a part of it", async () => {
    const [lines, wide] = ["\n".repeat(CHARACTERS_PER_SEGMENT + 1), `one\n${'"'.repeat(CHARACTERS_PER_SEGMENT)}`];
    await site.uploadAll(ALICE, { lines, wide });
    const { output, errors } = await site.run(ALICE, "contents lines", "contents wide -rql", "contents wide -for 1");
    expect(errors).to.match(/has more than 1044480 lines.\n.*The limit is 1044480 characters.\n$/);
    expect(output).to.equal("one\n");
  });

  it("is no name for the linker to search for, nor is a pathname", async () => {
    const find = `find: proc (name); % dcl name char (*), p ptr, code fixed bin (35);
      dcl hcs_$make_ptr entry (ptr, char (*), char (*), ptr, fixed bin (35));
      call hcs_$make_ptr (null, name, "", p, code); call ioa_ ("^[found^;missing^]", code = 0); end;`;
    await compileAll(site, { find });
    const lines = ["create_dir below; create memo below>memo", "find (memo below>memo [copy_characters a> 1000])"];
    expect(await site.output(ALICE, ...lines)).to.equal("found\nmissing\nmissing\n");
  });
});
