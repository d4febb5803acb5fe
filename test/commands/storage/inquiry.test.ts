import { expect } from "chai";
import { useTranscripts } from "./transcript.ts";

describe("list, status and get_quota", () => {
  const { play, files, output } = useTranscripts({ quota: 1000 });

  it("lays a listing out in columns", async () => {
    await files({ memo: "hello\n" });
    await output("add_name memo note; create log; set_acl log ra; create_dir sub; link memo alias");
    expect(await output("list -all")).to.equal(
      [
        "\nSegments = 2, Lengths = 1.\n",
        "r a    0  log",
        "r w    1  memo",
        "            note",
        "\nDirectories = 1.\n",
        "sma  sub",
        "\nLinks = 1.\n",
        `${"alias".padEnd(34)}~>memo\n\n`,
      ].join("\n"),
    );
    expect(await output("set_acl log tr; list -no_header -primary")).to.equal("tr      0  log\n r w    1  memo\n");
    expect(await output("list memo -dtcm -name -nhe -pri")).to.match(/^\d\d\/\d\d\/\d\d \d\d:\d\d {2}memo\n$/);
  });

  it("selects and orders entries", async () => {
    await files({ small: "x", large: "x".repeat(9000) });
    await play(`
      Alice: create empty; add_name empty none
      Alice: list -sort length -first 2 -length -no_header
      3 large
      1 small
      Alice: list -exclude l* -sort -reverse -name -count -primary -no_header
      small
      empty (2)
      Alice: list n* ghost -match -name -no_header
      none
      ! list: "ghost" not found.
      Alice: list -from yesterday -total -brief; list -from tomorrow
      Segs=3,lths=4;Msfs=0;
      ! list: "Entries within given dates" not found.
      Alice: list -directory; list -length -record; list a>b c>d
      Directories = 0.
      ! list: Inconsistent combination of control arguments. -length and -record.
      ! list: More than one directory specified: ~>a and ~>c.
      Alice: set_acl -wd null Carol
      Carol: list -pathname ~
      ! list: Insufficient access to return any information. ~
    `);
  });

  it("shows a multisegment file as one file", async () => {
    await files({ big: Buffer.alloc(1_100_000, "x") });
    await play(`
      Alice: list
      Multisegment-files = 1, Lengths = 269.
      r w 269 big
      Alice: status big -type -length
      type: multisegment file
      number of components: 2
      total bit count: 9900000
      total records used: 269
      max length: 261120
      Alice: string [status big>1 -bit_count]; delete_dir big
      499680
      ! delete_dir: ~>big is a multisegment file. Use delete.
    `);
  });

  it("reports on a link or on its target, and names only to those who may list", () =>
    play(`
      Alice: create_dir shut; create shut>memo; link shut>memo alias ghost broken; set_acl alias r Bob
      Alice: status alias broken -type -chase_if_possible
      ~>alias
      segment
      ~>broken
      link
      Alice: status alias -mode; status shut -link_path
      ! status: ~>alias is a link. Control arguments given do not apply.
      ! status: ~>shut is not a link. Control arguments given do not apply.
      Bob: status alias -chase -names -access; status shut>memo -primary
      mode: r
      ring brackets: 4, 4, 4
      ! status: Status permission missing on directory containing entry. ~>shut>memo
      Carol: status shut>memo
      ! status: Insufficient access to return any information. ~>shut>memo
    `));

  it("returns a name as one argument, whatever it holds", () =>
    play(`
      Alice: create "a;(b"; string [status "a;(b" -primary] [status > -primary]
      a;(b >
    `));

  it("counts records against the nearest quota", async () => {
    await output("create_dir sub sub>deep");
    await files({ "sub>deep>memo": "x".repeat(5000), top: "x" });
    await play(`
      Alice: get_quota [home_dir]; get_quota sub -records_left -records_used; string [get_quota [home_dir]]
      quota = 1000; used = 3
      used = 2; remaining = 997
      1000
      Alice: get_quota sub -wd -records_used -sort
      used directory name
      3 ~
      2 ~>sub
      5 Total
      Bob: get_quota sub>deep
      ! get_quota: Insufficient access to return any information. ~>sub>deep
    `);
  });
});
