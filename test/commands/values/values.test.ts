import { expect } from "chai";
import { useOwnDirectory } from "../../support/own-directory.ts";
import { ALICE, BOB, CAROL, useSite } from "../../support/site.ts";

describe("values", () => {
  const site = useSite();
  const here = useOwnDirectory(site);
  const USE_OWN = "value_set_path own";

  it("last across a restart, in a versioned segment, behind any per-process value", async () => {
    await site.output(CAROL, 'vs __proto__ "é ""x"""', "vs __proto__ brief -pp");
    await site.restart();
    expect(
      await site.output(CAROL, "vg __proto__", "vs __proto__ a -pp; vg __proto__; vdl __proto__; vdf __proto__"),
    ).to.equal('é "x"\na\ntrue\n');
    expect(String(await site.download(CAROL, "Carol.value"))).to.equal(
      'trewa value segment 1\n["__proto__","é \\"x\\""]\n',
    );
  });

  it("are pushed, tested, added to and computed", async () => {
    const output = await here.output(
      USE_OWN,
      "vs n 1; vs n 2 -push; vs n -add -5; vls n; vls n -depth 2 -value",
      "vg n -pop; vs n 7 -if 1; vg n",
      'vg m -call "plus 2 2"; vg m; vs -name -x -value -y; vg -name -x',
    );
    expect(output.replace(/ +/g, " ")).to.equal(' n "-3" (1 pushed value)\n-3\n1\n-3\n7\n4\n4\n-y\n');
  });

  it("are selected by -match and -exclude in order", async () => {
    const output = await here.output(
      USE_OWN,
      "vs (a.1 a.2 b.1) old; vs a.3 old -pp",
      "vs -match a.* -exclude /2/ new; string [vls -value]",
      "vdl -exclude *.1; string [vls -variable]",
    );
    expect(output).to.equal("new old new old\na.1 b.1\n");
  });

  it("lose no change when several processes make them at once", async () => {
    await here.output(USE_OWN, "vs n 0");
    await Promise.all([1, 2, 3].map(() => here.output(USE_OWN, 'do "vs n -add 1" ([index_set 100])')));
    expect(await here.output(USE_OWN, "vg n")).to.equal("300\n");
  });

  it("refuse mistakes, and change nothing", async () => {
    const errors = await here.errors(
      USE_OWN,
      "vs s text",
      "vg x",
      "vs x -add 1",
      "vs s -add 1",
      "vs s 1 -if 2",
      "vs s 1 -pop",
      "vs s",
      "vdl x",
      "vdl -match z*",
    );
    expect(errors).to.deep.equal([
      "value_get: Name not found. x",
      "value_set: Name not found. x",
      "value_set: Error in conversion. s",
      'value_set: The requested action was not performed. The value of s is not "2".',
      "value_set: -pop is incompatible with specifying a value.",
      "Usage: value_set {name} {value} {-control_args}",
      "value_delete: Name not found. x",
      "value_delete: No matching names.",
    ]);
    expect(await here.output(USE_OWN, "string [vls -value]")).to.equal("text\n");
  });

  it("leave alone a segment that is not theirs, is damaged or is newer", async () => {
    const files = {
      "a.value": "notes\n",
      "b.value": "trewa value segment 1\n[1]\n",
      "c.value": "trewa value segment 2\n",
    };
    await here.upload(files);
    expect(await here.errors("vs x 1 -pn (a b c)")).to.deep.equal([
      "value_set: Segment not of type specified. {wd}>a.value is not a value segment.",
      "value_set: There is an internal inconsistency in the segment. Line 2 of {wd}>b.value",
      "value_set: This procedure does not implement the requested version. {wd}>c.value has version 2.",
    ]);
    for (const [name, text] of Object.entries(files)) expect(await here.contents(name)).to.equal(text);
  });

  it("obey the segment's ACL at every use", async () => {
    await here.output("answer yes -bf vs x 1 -pn shared", "set_acl shared.value r Bob");
    const bob = await site.login(BOB);
    expect((await bob.run(`vsp ${here.path()}>shared -bf`, "vg x")).output).to.equal("1\n");
    expect((await bob.run("vs x 2")).errors).to.contain("value_set: ");
    await here.output("set_acl shared.value null Bob");
    expect(await bob.run("vg x")).to.include({ output: "" });
    await bob.logout();
  });

  it("are limited in size", async () => {
    for (const place of ["-pp", "-perm"]) {
      const errors = await here.errors(USE_OWN, `vs (a b) [copy_characters x 600000] ${place}`);
      expect(errors[1]).to.equal("The limits are 5000 names and 1044480 characters.");
    }
  });
});

describe("abbrev", () => {
  const site = useSite();
  const here = useOwnDirectory(site);
  const START = "create own.profile; abbrev -profile own";

  it("expands whole words, once, outside quotes, and some only as command names", async () => {
    const output = await here.output(
      START,
      ".a w word w",
      ".ab s string",
      's w "w" ww w.w s; s [s s]',
      'do "s w"',
      ". string w [abbrev]",
    );
    expect(output).to.equal("word w w ww word w.word w s\ns\nword w\nw true\n");
  });

  it("keeps its profile across a restart, and sees another process's changes", async () => {
    expect(await site.output(BOB, "abbrev", ".ab hi string hello")).to.equal(
      "abbrev: Profile >user_dir_dir>Demo>Bob>Bob.profile created.\n",
    );
    await site.restart();
    const login = await site.login(BOB);
    expect((await login.run("abbrev", "hi")).output).to.equal("hello\n");
    await site.output(BOB, "abbrev", ".abf hi string bye");
    expect((await login.run("hi")).output).to.equal("bye\n");
    await login.logout();
  });

  it("lists, renames, switches, shows and deletes", async () => {
    const output = await here.output(
      START,
      ".a one 1",
      ".a two 2",
      ".a gone 3",
      ".d gone",
      ".rn two too",
      ".swn bol too",
      ".l",
      ".l^b",
      ".lx 2",
      ".esc %",
      "%r",
      "string one",
      "%s",
      "%s too too",
      "%p",
      "%q",
      "string one",
    );
    expect(output).to.equal(
      "  one      1\nb too      2\n  one      1\nb too      2\n1\nstring 1\n2 too\n{wd}>own.profile\none\n",
    );
  });

  it("asks before it replaces, and refuses mistakes", async () => {
    const { output, errors } = await here.run(
      START,
      ".a x 1",
      ".a x 2",
      "no",
      "string x",
      ".a ninechars 1",
      ".a a.b 1",
      ".a x",
      ".d y",
      ".z",
      ".q now",
    );
    expect(output).to.match(/already defined[^]*redefine it\? {3}1\n$/);
    expect(errors.split("\n").slice(0, -1)).to.deep.equal([
      'abbrev: Maximum length of an abbreviation name is 8 characters. "ninechars"',
      'abbrev: Abbreviation names may not contain break sequences. . in "a.b"',
      "abbrev: Usage: .a name LINE",
      'abbrev: "y" is not defined.',
      'abbrev: Request not recognized. ".z"',
      'abbrev: The ".q" request does not accept arguments.',
    ]);
  });

  it("turns itself off, rather than lock the user out, when its profile goes", async () => {
    const { output, errors } = await site.run(ALICE, "abbrev", "delete Alice.profile", "string lost", "string free");
    expect(output).to.match(/created\.\nfree\n$/);
    expect(errors).to.contain("Abbreviations are now off");
  });
});
