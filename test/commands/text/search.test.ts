import { expect } from "chai";
import { useOwnDirectory } from "../../support/own-directory.ts";
import { ALICE, BOB, useSite } from "../../support/site.ts";

describe("looking through a subtree", () => {
  const site = useSite({ frames: 16 });
  const here = useOwnDirectory(site);
  beforeEach(async () => {
    await here.output("create_dir src src>closed", "link [wd] loop");
    await here.upload({
      notes: "one\nTwo\nthree\n",
      "src>a.pl1": "call two;\n",
      "src>closed>b.pl1": "two\n",
      "c.pl1": "two",
    });
    await here.output("ac ad lib c.pl1", "set_acl src>closed null");
  });

  it("hunt finds segments and components, and passes over what is closed", async () => {
    expect(await here.output("hunt *.pl1")).to.equal(
      "seg {wd}>lib.archive contains c.pl1\nseg {wd}>src>a.pl1\nTotal 2\n",
    );
    expect(await here.output("string [hunt *.pl1 -first]", "hunt loop -all", "hunt closed src -a")).to.equal(
      "{wd}>lib.archive::c.pl1\nlink {wd}>loop\nTotal 1\ndir {wd}>src>closed\nTotal 1\n",
    );
  });

  it("print_tree draws it, without following links", async () => {
    expect((await here.output("print_tree -archive")).split("\n")).to.deep.equal([
      "{wd}",
      "|-- lib.archive",
      "|   `-- ::c.pl1",
      "|-- loop -> {wd}",
      "|-- notes",
      "`-- src>",
      "    |-- a.pl1",
      "    `-- closed>  (not listed)",
      "",
      "2 directories, 3 segments, 1 link.",
      "",
    ]);
    expect(await here.output("ptr -dr -depth 1 -long")).to.equal("{wd}\n`-- src>  (sma)\n\n1 directory.\n");
  });

  it("search_segments shows lines, names and counts", async () => {
    expect(await here.output("ssg two notes -ncs -context 1")).to.equal("notes-1- one\nnotes:2: Two\nnotes-3- three\n");
    expect(
      await here.output("ssg /e$/ notes -invert -brief", "ssg e n* -count", "string [ssg one] [ssg e notes -ct]"),
    ).to.equal("Two\nnotes: 2\n{wd}>notes 2\n");
  });

  it("search_segments goes below, into archives, and says what it could not list", async () => {
    const { output, errors } = await here.run("ssg two *.pl1 -subtree");
    expect(output).to.equal("lib.archive::c.pl1:1: two\nsrc>a.pl1:1: call two;\n");
    expect(errors).to.include("{wd}>src>closed");
  });

  it("search_segments finds a line that crosses pages, and does not print binary data", async () => {
    await here.upload({ long: `${"x\n".repeat(40_959)}needle\n`, binary: "\0needle\n" });
    expect(await here.output("ssg needle long binary")).to.equal(
      "long:40960: needle\nbinary matches, but is not text.\n",
    );
  });

  it("a pathological search can be interrupted", async () => {
    await here.upload({ slow: `b\n${"a".repeat(1_000_000)}\n` });
    const login = await site.login(ALICE);
    login.type(`ssg /${"a*".repeat(490)}b/ ${here.path()}>slow -brief`);
    await login.waitFor("b\n");
    expect((await login.interrupt()).output).to.equal("QUIT\n");
    await login.logout();
  });

  it("tells an outsider nothing", async () => {
    const top = here.path();
    const { output, errors } = await site.run(BOB, `hunt ** ${top}`, `print_tree ${top}`, `ssg one ${top}>notes`);
    expect(output).to.equal("");
    expect(errors.match(/Insufficient access to return any information/g)).to.have.length(3);
  });

  it("refuses bad names and patterns", async () => {
    expect(await here.errors("hunt ***", "print_tree notes", "ssg /*/", "ssg x *.none")).to.deep.equal([
      "hunt: Invalid syntax in starname. ***",
      "print_tree: Entry is not a directory. {wd}>notes",
      "search_segments: Invalid use of * in regular expression.",
      "search_segments: Use of star convention resulted in no match. {wd}>*.none",
    ]);
  });
});
