import { expect } from "chai";
import { FAMILIES } from "../../../commands/catalog.ts";
import { expectLines } from "../../support/expect-lines.ts";
import { ALICE, useSite } from "../../support/site.ts";

describe("help", () => {
  const site = useSite();

  it("has a page with an example for every command, under each of its names", async () => {
    const commands = FAMILIES.flatMap(({ commands }) => commands);
    const output = await site.output(ALICE, ...commands.map(({ names }) => `help ${names.at(-1)}`));
    expect(output.match(/^Examples?:$/gm)).to.have.length(commands.length);
  });

  it("finds topics, a user's own info segments, and words", async () => {
    await site.upload(ALICE, "recipe.info", "Boil it.\n");
    await expectLines(site, {
      help: /help access +Who may do what/,
      "help recipe": "Boil it.",
      "help cat": "help: No info segments found for cat. Hint: print (pr) shows a segment.",
      "list_help STAR -brief": /^stars$/m,
      "list_help xyzzy": "list_help: No info segments found for xyzzy.",
    });
  });
});

describe("on a terminal", () => {
  const site = useSite();

  it("Tab completes commands, control arguments, keywords and pathnames", async () => {
    await site.output(ALICE, 'create_dir letters; create letters>january "odd(name"');
    const terminal = await site.terminal(ALICE);
    const COMPLETIONS = {
      "set_bit_c\t": "set_bit_count",
      "print lett\tj\t": "print letters>january",
      "pwd; list -reve\t": "pwd; list -reverse",
      "string [home_d\t": "string [home_dir",
      "string [wd] >user_d\tDe\t": "string [wd] >user_dir_dir>Demo>",
      "user proj\t": "user project",
      "help change_w\t": "help change_wdir",
      "delete od\t": 'delete "odd(name"',
      "print <Bob>\tx": "print <Bob>x",
    };
    for (const [keys, line] of Object.entries(COMPLETIONS)) {
      terminal.type(`\x15${keys}`);
      await terminal.waitFor((screen) => screen.trimEnd().split("\n").at(-1) === line);
    }
    terminal.hangUp();
  });

  it("Unix habits get a hint, which a script never sees", async () => {
    const terminal = await site.terminal(ALICE);
    await terminal.run("cat memo");
    expect(terminal.screen).to.include("Segment cat not found.\nHint: print (pr) shows a segment.");
    terminal.hangUp();
    expect((await site.run(ALICE, "cat memo")).errors).to.equal("Segment cat not found.\n");
  });
});
