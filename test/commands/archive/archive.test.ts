import { expect } from "chai";
import { formatHeader } from "../../../library/files/archive-format.ts";
import { useOwnDirectory } from "../../support/own-directory.ts";
import { BOB, useSite } from "../../support/site.ts";

/** An archive from long ago, whose components each hold "old\n". */
function oldArchive(...names: string[]) {
  const time = "10/22/84  1117.2";
  return names
    .map((name) => `${formatHeader({ name, updated: time, modified: time, mode: "re  ", bitCount: 36 })}old\n`)
    .join("");
}

describe("archive", () => {
  const site = useSite({ frames: 16, quota: 400 });
  const here = useOwnDirectory(site);
  beforeEach(() => here.upload({ one: "first\n", two: "second\n", "old.archive": oldArchive("two", "gone") }));

  it("lists, reads and extracts an archive made elsewhere", async () => {
    expect(await here.output("ac tlb old gone")).to.equal(
      `${"gone".padEnd(32)} 10/22/84  1117.2 re   10/22/84  1117.2       36\n\n`,
    );
    expect(await here.output("ac x o* gone", "status gone -mode", "print gone -nhe")).to.equal("re\nold\n");
    expect(await here.output("ssg old old::*")).to.equal("old.archive::two:1: old\nold.archive::gone:1: old\n");
  });

  it("keeps a bit count that is not whole characters, and zeros the rest of the word", async () => {
    await here.upload({ odd: Buffer.from([255, 255, 255]) });
    await here.output("set_bit_count odd 13", "ac ad lib odd one", "ac x lib");
    expect((await here.contents("lib.archive")).slice(100, 105)).to.equal("\xff\xe0\0\0\f");
    expect(await here.output("status (odd one) -bit_count", "compare odd lib::odd")).to.equal(
      "13\n54\nNo discrepancies.\n",
    );
  });

  it("updates only what is newer, and leaves the other components byte for byte", async () => {
    expect(await here.output("ac u old")).to.equal("archive: two updated in {wd}>old.archive\n");
    expect(await here.contents("old.archive"))
      .to.match(/second\n/)
      .and.include(oldArchive("gone"));
    expect(await here.errors("ac u old", "ac u old one")).to.deep.equal([
      "archive: Archive {wd}>old.archive contains the latest versions; no components were updated from {wd}.",
      "archive: one not found in {wd}>old.archive",
      "archive: No matching segments; no components were updated in archive {wd}>old.archive",
    ]);
  });

  it("replaces from the working directory, and deletes only what went in", async () => {
    await here.output("ac rd old");
    expect(await here.output("print old::two -nhe", "hunt t* -nac", "hunt one")).to.equal(
      "second\nTotal 0\nseg {wd}>one\nTotal 1\n",
    );
  });

  it("puts the result of a c key in the working directory", async () => {
    const output = await here.output("create_dir below", "cwd below", "ac cd <old two", "act old", "act <old");
    expect(output).to.equal("archive: Copying {wd}>old.archive\ngone\ntwo\ngone\n");
  });

  it("asks about a duplicate unless forced, and xd drops only what came out", async () => {
    await here.output("ac xd old", "no");
    expect(await here.output("act old", "print two -nhe")).to.equal("two\nsecond\n");
    await here.output("switch_on safety two", "ac xdf old");
    expect(await here.output("print two -nhe", "status old.archive -bit_count")).to.equal("old\n0\n");
  });

  it("asks before changing a protected archive, and protects it again", async () => {
    await here.output("set_acl old.archive r", "ac a old one", "no");
    expect(await here.output("string [act old]")).to.equal("two gone\n");
    await here.output("ac a old one", "yes");
    expect(await here.output("string [act old] [status old.archive -mode]")).to.equal("two gone one r\n");
  });

  it("gives a reader of the archive no way to change it", async () => {
    await here.output("set_acl old.archive r Bob");
    const { errors } = await site.run(BOB, `ac d ${here.path()}>old two`, "yes");
    expect(errors).to.include("Incorrect access to directory");
    expect(await here.contents("old.archive")).to.equal(oldArchive("two", "gone"));
  });

  it("does not extract outside the directory, or over the archive itself", async () => {
    await here.upload({ "bad.archive": oldArchive("below>x", "bad.archive", "good") });
    const { errors } = await here.run("create_dir below", "ac xf bad");
    expect(errors).to.include("below>x\nA name cannot hold < or >").and.include("would replace the archive itself");
    expect(await here.output("hunt x", "print good -nhe")).to.equal("Total 0\nold\n");
  });

  it("keeps the archive and the segments when the quota runs out", async () => {
    await here.upload({ big: "x".repeat(250 * 4096) });
    expect((await here.run("ac ad old one big")).errors).to.include("Record quota overflow.");
    expect(await here.contents("old.archive")).to.equal(oldArchive("two", "gone"));
    await here.output("delete one big");
  });

  it("does not overwrite a change that was made while it waited", async () => {
    const login = await site.login("Alice.Demo");
    await login.run(`cwd ${here.path()}`, "ac xd old two");
    await here.output("ac a old one");
    expect((await login.run("yes")).errors).to.include("was changed meanwhile");
    expect(await here.output("string [act old]")).to.equal("two gone one\n");
    await login.logout();
  });

  it("refuses what makes no sense", async () => {
    const lines = [
      "ac",
      "ac d old",
      "ac r *",
      "ac cr old",
      "ac ca new one",
      "ac r new",
      "ac a old one one old.archive",
    ];
    expect(await here.errors(...lines, "sbc two 0", "ac r old two", "print old::none", "print one::x")).to.deep.equal([
      "archive: Usage: archive key archive_path {component_names}",
      "archive: Some component names must be specified with this key - d",
      "archive: Star convention cannot be used with this key. r",
      "archive: Attempt to copy onto original. {wd}>old.archive",
      "archive: Attempt to use copy feature when original not found. {wd}>new.archive",
      "archive: Entry not found. {wd}>new.archive",
      "archive: Duplicated request for this component. one",
      "archive: An archive cannot hold itself. Could not append {wd}>old.archive to {wd}>old.archive",
      "archive: Bit count is inconsistent with current length for {wd}>two",
      "print: Component not found in archive. {wd}>old.archive::none",
      "print: Entry not found. {wd}>one.archive",
    ]);
  });

  it("sorts with archive_sort, and gives attributes with archive_table", async () => {
    expect(await here.output("archive_sort old", "string [act old -absp]")).to.equal(
      "{wd}>old.archive::gone {wd}>old.archive::two\n",
    );
    expect(await here.output("string ([act old t* -bc -md -dtud])", "act old g* -nnm -bc")).to.equal(
      '"two" "10/22/84_11:17" "re" 36\n      36\n',
    );
    expect(await here.errors("act old -nnm", "act none")).to.deep.equal([
      "archive_table: Inconsistent combination of control arguments. No component attributes were selected.",
      "archive_table: Entry not found. {wd}>none.archive",
    ]);
  });

  it("carries ninth bits in and out in the packed form", async () => {
    const packed = Buffer.from(Array.from({ length: 9 * 5000 }, (_, index) => (index * 131) % 256));
    await here.upload({ packed });
    await here.output("unpack_words packed words", "ac ad lib words", "pack_words lib::words =.again");
    expect(await here.contents("words.again")).to.equal(packed.toString("latin1"));
    expect(await here.errors("unpack_words lib::words x", "pack_words one two", "no")).to.deep.equal([
      "unpack_words: {wd}>lib.archive::words uses ninth bits, so it is not packed.",
    ]);
    expect(await here.contents("two")).to.equal("second\n");
  });
});
