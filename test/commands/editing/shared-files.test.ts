import { expect } from "chai";
import type { Login } from "../../support/login.ts";
import { ALICE, BOB, useSite } from "../../support/site.ts";

const REFUSED = "has been changed by someone else, so nothing was written.";

describe("qedx on a file that others change", () => {
  const site = useSite();
  let count = 0;
  let alice: Login;
  const directory = () => `>udd>Demo>Alice>d${count}`;
  const bob = (line: string) => site.output(BOB, `cwd ${directory()}`, line);
  const contents = async (name = "f") => String(await site.download(ALICE, `${directory()}>${name}`));

  beforeEach(async () => {
    count++;
    alice = await site.login(ALICE);
    await alice.run(`create_dir ${directory()}; cwd ${directory()}; set_acl -wd sma Bob; set_iacl_seg -wd rw *.Demo`);
    await alice.run("string old ;| f", "add_name f alias; link f via");
  });
  afterEach(() => alice.logout());

  const cases: [title: string, before: string[], his: string, write: string, name?: string][] = [
    ["an append", ["r f"], "string bob ;| f", "w"],
    ["a change under another name", ["r alias"], "string bob ;| f", "w f"],
    ["a change seen through a link", ["r f"], "string bob ;| f", "w via"],
    ["a replacement", ["r via"], "delete f; string bob ;| f", "w f"],
    ["a renamed file's change", ["r f"], "rename f g; string bob ;| g", "w g", "g"],
    ["a file made since it was missed", ["r g"], "string bob ;| g", "w ../d/g", "g"],
    ["a change since its own write", ["a first", "\\f", "w g"], "string bob ;| g", "w g", "g"],
    ["a change to what another buffer read", ["r f", "b1"], "string bob ;| f", "w f"],
    ["a change that only another buffer has read", ["r f"], "string bob ;| f", "b1r f\nb0w"],
    ["a change before its user's own", ["r f"], "string bob ;| f", "e string own ;| f\nw"],
  ];
  for (const [title, before, his, write, name] of cases) {
    it(`does not undo ${title}`, async () => {
      await alice.run("qedx", ...before, "a mine", "\\f");
      await bob(his);
      const { errors } = await alice.run(...write.replace("../d/", `${directory()}>`).split("\n"));
      expect(errors).to.include(REFUSED);
      expect(await contents(name)).to.include("bob\n");
      expect((await alice.run("$p", "qf")).output).to.equal("mine\n");
    });
  }

  it("replaces with W only the change that it reported", async () => {
    await alice.run("qedx -pn f", "s/old/mine/");
    for (const request of ["w", "W"]) {
      await bob("string bob ;| f");
      expect((await alice.run(request)).errors).to.include(REFUSED);
    }
    expect(await alice.run("W", "s/mine/more/", "w", "q")).to.include({ errors: "", output: "" });
    expect(await contents()).to.equal("more\n");
  });

  it("notices a change that is made while its user's own command runs", async () => {
    await alice.run("qedx -pn f", "s/old/mine/", "e string own ;| f; query Ready?");
    await bob("string bob ;| f");
    expect((await alice.run("yes", "w", "qf")).errors).to.include(REFUSED);
    expect(await contents()).to.equal("old\nown\nbob\n");
  });

  it("keeps a refused script's text, and takes none of its lines for an answer", async () => {
    await alice.run("qedx -pn f", "s/old/mine/");
    await bob("string bob ;| f");
    const { output, errors } = await alice.run("w", "q", "string next");
    expect(output).to.equal("next\n");
    expect(await site.output(ALICE, `print ${/is in (\S+)\./.exec(errors)![1]} 1`)).to.equal("mine\n");
  });

  for (const [title, lines] of Object.entries({
    "two buffers write it": ["b1r alias", "w", "b0w"],
    "its user appends": ["e string own ;| via", "w"],
    "its user sorts and truncates": ["e sort_seg f -replace; truncate f", "w"],
    "its user replaces it": ["e delete f; create f", "w"],
    "its user renames it": ["e rename f g", "w", "w g"],
    "its user edits it in another qedx": ["e answer yes -bf qedx -pn f", "s/old/inner/", "w", "q", "w"],
  })) {
    it(`writes when ${title}`, async () => {
      const { errors } = await alice.run("qedx", "r f", "s/old/mine/", ...lines, "q");
      expect([errors, await contents()]).to.deep.equal(["", "mine\n"]);
    });
  }

  it("loses no acknowledged line when two users write at once", async () => {
    const rounds = Array.from({ length: 25 }, (_, round) => round);
    const script = (who: string) => rounds.flatMap((n) => ["qedx -pn f", `$a ${who}${n}`, "\\f", "w", "qf"]);
    const results = await Promise.all([ALICE, BOB].map((who) => site.run(who, `cwd ${directory()}`, ...script(who))));
    const refusals = results.reduce((sum, { errors }) => sum + errors.split(REFUSED).length - 1, 0);
    expect((await contents()).trimEnd().split("\n")).to.have.length(1 + 2 * rounds.length - refusals);
  });
});
