import { expect } from "chai";
import { ALICE, useSite } from "../../support/site.ts";

const saying = (name, words) => `${name}: proc; dcl ioa_ entry options (variable);\ncall ioa_ ("${words}");\nend;\n`;

describe("pl1", () => {
  const site = useSite();

  it("makes a pure object, replaces it, and keeps it after an error", async () => {
    await site.upload(ALICE, "hello.pl1", saying("hello", "one"));
    const login = await site.login(ALICE);
    expect((await login.run("pl1 hello", "hello")).output).to.equal("PL/1 Trewa\none\n");
    await site.upload(ALICE, "hello.pl1", saying("hello", "two"));
    expect((await login.run("pl1 hello -no_version", "hello")).output).to.equal("two\n");
    await site.upload(ALICE, "hello.pl1", "hello: proc; x = ; end;");
    expect(await login.run("pl1 hello -no_version -brief", "hello")).to.include({
      output: "ERROR 1, SEVERITY 3 ON LINE 1\ntwo\n",
      errors: "pl1: Translation failed. hello.pl1\n",
    });
    expect((await login.run("list_acl hello")).output).to.match(/^re +Alice\.Demo\.\*$/m);
    expect((await login.run("list -pathname [pd]")).output).to.not.include(".pl1.");
    await login.logout();
  });

  it("starts static storage afresh when a program is recompiled", async () => {
    const source =
      'tally: proc; dcl ioa_ entry options (variable), n fixed static init (0); n = n + 1; call ioa_ ("^d", n); end;';
    await site.upload(ALICE, "tally.pl1", source);
    expect(
      await site.output(ALICE, "pl1 tally -no_version", "tally", "tally", "pl1 tally -no_version", "tally"),
    ).to.equal("1\n2\n1\n");
  });

  it("writes a listing, and with -check no object", async () => {
    await site.upload(ALICE, "listed.pl1", saying("listed", "x"));
    const listing = await site.output(ALICE, "pl1 listed -list -check", "print listed.list");
    expect(listing).to.match(
      /2 +call ioa_ \("x"\);[^]*ioa_ +1 +entry[^]*STATEMENT ON LINE 2[^]*loadLink .*<ioa_\$ioa_>/,
    );
    expect((await site.run(ALICE, "listed")).errors).to.equal("Segment listed not found.\n");
  });

  it("finds include files beside the source and along the search list", async () => {
    await site.output(ALICE, "create_dir sources shelf");
    await site.upload(ALICE, "sources/both.pl1", 'both: proc; %include near; %include far; call ioa_ ("^d", N); end;');
    await site.upload(ALICE, "sources/near.incl.pl1", "dcl ioa_ entry options (variable);");
    await site.upload(ALICE, "shelf/far.incl.pl1", "%replace N by 7;");
    expect((await site.run(ALICE, "pl1 sources>both")).output).to.include("far.incl.pl1 was not found");
    expect(
      await site.output(ALICE, "add_search_paths translator shelf", "pl1 sources>both -no_version", "both"),
    ).to.equal("7\n");
  });

  it("turns on checks with -prefix", async () => {
    await site.upload(ALICE, "wild.pl1", "wild: proc; dcl (i, t (2), u) fixed;\ni = 3; t (i) = 0; end;");
    expect(await site.output(ALICE, "pl1 wild -no_version", "wild")).to.equal("");
    expect((await site.run(ALICE, "pl1 wild -prefix subrg", "wild")).errors).to.match(/subscriptrange[^]*line 2/);
  });

  it("runs a program in capitals by either spelling, and a main program by its file's name", async () => {
    await site.upload(ALICE, "LOUD.pl1", saying("loud", "HI").toUpperCase());
    await site.upload(ALICE, "other.pl1", saying("first", "main").replace("proc;", "proc options (main);"));
    expect(await site.output(ALICE, "pl1 (LOUD other) -no_version", "LOUD", "LOUD$loud", "other")).to.equal(
      "HI\nHI\nmain\n",
    );
  });

  it("lets a plain internal procedure read its command's arguments, and one with options (variable) its own", async () => {
    await site.upload(
      ALICE,
      "counts.pl1",
      `counts: proc; dcl ioa_ entry options (variable), cu_$arg_count entry (fixed bin), n fixed bin;
       call plain (9); call own (1, 2);
       plain: proc (k); dcl k fixed bin; call cu_$arg_count (n); call inner;
          inner: proc; call ioa_ ("^d ^d", n, k); end; end;
       own: proc options (variable); call cu_$arg_count (n); call ioa_ ("^d", n); end;
       end;`,
    );
    expect(await site.output(ALICE, "pl1 counts -no_version", "counts a b c")).to.equal("3 9\n2\n");
  });
});
