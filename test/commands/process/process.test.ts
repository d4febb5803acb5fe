import { expect } from "chai";
import { MAX_COMMAND_LEVELS } from "../../../shell/listener.ts";
import { expectLines } from "../../support/expect-lines.ts";
import { ALICE, BOB, CAROL, useSite } from "../../support/site.ts";

describe("a process's own commands", () => {
  const site = useSite({ maxPerUser: 3 });
  before(() => site.output(ALICE, "create_dir bin; create data other; copy >sss>plus bin>plus"));

  it("give segments numbers and reference names, and take them back", () =>
    expectLines(site, {
      "initiate data x y -long": /^~>data initiated with segment number \d+$/,
      "initiate other x": "initiate: Name duplication. x",
      "initiate other x -force; where x y": "~>other\n~>data",
      "terminate_single_refname y; list_ref_names data": "list_ref_names: Segment not known. ~>data",
      "terminate_refname x; terminate_refname x": "terminate_refname: The name was not found. x",
      "terminate_segno 234; list_ref_names 234 -brief": /234 .*>stack_4$/,
      "initiate <Bob>anything": /^initiate: Insufficient access/,
    }));

  it("remember working directories on a stack", () =>
    expectLines(site, {
      "cwd bin -push home; cwd > -push; pwd all":
        "LOC  LABEL  PATHNAME\n  0         >\n  1         ~>bin\n  2  home   ~",
      "cwd -rotate home; string [pwd] [wd 1:last]": "~ > ~>bin",
      "cwd nowhere -push; cwd -clear 1; string [wd all]": /^~ ~>bin\nchange_wdir: Some directory/,
      "cwd -pop 2; cwd -pop; cwd -pop; pwd": "~>bin\nchange_wdir: Invalid argument. 2\nchange_wdir: Empty stack.",
      "cwd -push 1st": "change_wdir: Invalid argument. 1st cannot be a label.",
      "cwd -push x([index_set 257])": "change_wdir: The stack holds at most 256 directories.",
    }));

  it("search by the rules, and keep a snapped link until its segment is terminated", () =>
    expectLines(site, {
      "plus 1; add_search_rules bin -after working_dir; where plus": "1\n>system_library_standard>plus",
      "where plus -all -brief": ">system_library_standard>plus\n~>bin>plus\n>system_library_standard>plus",
      "terminate >sss>plus; plus 2; where plus": "2\n~>bin>plus",
      "delete bin>plus; plus 3; where plus": "3\n>system_library_standard>plus",
      "add_search_rules bin": "add_search_rules: ~>bin is already in the search rules.",
      "add_search_rules nowhere": /^add_search_rules: Some directory in path specified does not exist/,
      "delete_search_rules >sss; times 2": "Segment times not found.",
      ">sss>ssr -default; times 2": "2",
    }));

  it("do not let a data segment hide a command", () =>
    expectLines(site, {
      "create minus; minus 5 3": "2",
      data: "Segment data cannot be run. It is not an object segment.",
    }));

  it("resume and abandon interrupted work", async () => {
    const alice = await site.login(ALICE);
    expect((await alice.run("start")).errors).to.equal("start: Nothing has been interrupted.\n");
    await alice.run("signal one; string first", "signal two; string second");
    expect((await alice.run("ready")).output).to.match(/ level 3\n$/);
    expect((await alice.run("release")).output).to.equal("");
    expect((await alice.run("start")).output).to.equal("first\n");
    for (let level = 1; level < MAX_COMMAND_LEVELS; level++) await alice.interrupt();
    expect((await alice.interrupt()).errors).to.include(`only ${MAX_COMMAND_LEVELS} levels`);
    await alice.logout();
  });

  it("replace the process at new_proc, and keep the lines typed ahead", async () => {
    const [first, second] = (
      await site.output(ALICE, "process_dir", "new_proc", "process_dir", "logout", "string never")
    ).split("\n");
    expect(second)
      .to.match(/^>process_dir_dir>!/)
      .and.not.equal(first);
  });

  it("end only the process that destroys its own stack", async () => {
    const { errors, status } = await site.run(ALICE, "set_acl [pd]>stack_4 null", "string never");
    expect(errors).to.match(/^Fatal error. Process has terminated. The stack of ring 4 cannot be used./);
    expect(status).to.equal(1);
    expect(await site.output(ALICE, "truncate [pd]>combined_linkage_4; truncate [pd]>stack_4", "string fine")).to.equal(
      "fine\n",
    );
  });

  it("list who is logged in", async () => {
    const others = [await site.login(CAROL), await site.login(BOB)];
    await expectLines(site, {
      who: "Trewa: 3 users, 3 interactive, 0 absentee.\n\nCarol.Guest\nBob.Demo\nAlice.Demo",
      "string [who .Demo -name]": "Alice.Demo Bob.Demo",
      "hmu Bob -brief": "Bob = 1 + 0*",
    });
    await Promise.all(others.map((login) => login.logout()));
  });

  it("meter the paging that a command causes", async () => {
    await site.upload(ALICE, "five", "x".repeat(5 * 4096));
    await site.restart();
    const output = await site.output(ALICE, "dco print >doc>info>keys.info; fsm -reset; dco print five; fsm");
    expect(output).to.match(/pages read +5 /);
  });
});
