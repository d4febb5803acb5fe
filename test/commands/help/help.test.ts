import { expect } from "chai";
import { FAMILIES } from "../../../commands/catalog.ts";
import { SUBROUTINE_GROUPS } from "../../../library/catalog.ts";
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

  it("prints the manual's pages, under either spelling and in UTF-8", async () => {
    await expectLines(site, {
      help: /^ {2}using +access .*\brings\b/ms,
      "help rings": /^Rings and protected subsystems\n\nAn ACL says/,
      "help rings -brief": /^Rings and protected subsystems(\n {2}[^a-z\n]+)+\n?$/,
      "list_help protected -brief": /^rings$/m,
      "list_help bad_outward_call -all -brief": /^rings$/m,
    });
    expect(await site.output(ALICE, "help other-people")).to.equal(await site.output(ALICE, "help other_people"));
    expect(await site.output(ALICE, "help access")).to.match(/^Who may do what[^]*^MODES$[^]*r1\s≤\sr2/m);
  });

  it("prefers a command or an info segment to a page of the same name, and tells how to get the page", async () => {
    await site.upload(ALICE, "limits.info", "My own limits.\n");
    await expectLines(site, {
      "help pl1": /^pl1: [^]*^See also "help pl1\.gi"/m,
      "help pl1.gi -brief": /^(?!pl1: ).*PL\/I/,
      "help labs": /^Short labs[^]*^See also "help labs\.gi"/m,
      "help limits": /^My own limits\.\n\nLimits\n/,
    });
  });

  it("describes subroutines, their entries and their variables", async () => {
    await expectLines(site, {
      "help ioa_": /^Entries of ioa_:[^]*^ {2}dcl ioa_\$nnl entry options \(variable\);[^]*^CONTROL STRINGS$/m,
      "help get_wdir_": /^ {2}dcl get_wdir_ entry \(\) returns \(char \(168\)\);\n {2}\w+ = get_wdir_ \(\);$/m,
      "help hcs_$status_long":
        /^Arguments:\n {2}directory +input, char \(\*\)$[^]*^ {2}code +output, fixed bin \(35\)/m,
      "help error_table_": /^error_table_\$noentry: Entry not found\.\n {2}dcl error_table_\$noentry fixed bin/m,
      "help sys_info -brief": /^Entries of sys_info:\n {2}sys_info\$max_seg_size [^:]*$/,
      "help active_fnc_err_$af_suppress_name": /^Syntax:$/m,
      "help hcs_$xyzzy": /^help: No info segments found for hcs_\$xyzzy\./,
      "list_help status_long -brief": "hcs_$status_long",
    });
  });

  it("gives for every entry a declaration that compiles", async () => {
    const entries = Object.values(SUBROUTINE_GROUPS).flat();
    const segments = new Set(entries.map(({ name }) => name.split("$")[0]));
    const declarations = (await site.output(ALICE, `help ${[...segments].join(" ")}`)).match(/^ {2}dcl [^;]+;/gm) ?? [];
    expect(declarations).to.have.length(entries.length);
    await site.upload(ALICE, "all.pl1", `all: proc;\n${declarations.join("\n")}\nend all;\n`);
    expect(await site.run(ALICE, "pl1 all")).to.include({ errors: "" });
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
      "help iox\t": "help iox_",
      "help hcs_$status_l\t": "help hcs_$status_long",
      "help other_p\t": "help other_people",
      "help other-p\t": "help other-people",
      "help damaged\t": "help damaged_segments.gi",
      "help >doc>info>ke\t": "help >doc>info>keys.info",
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
