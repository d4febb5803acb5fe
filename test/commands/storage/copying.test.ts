import { randomBytes } from "node:crypto";
import { expect } from "chai";
import { readText, writeText } from "../../../process/io/files.ts";
import { ALICE } from "../../support/site.ts";
import { useTranscripts } from "./transcript.ts";

describe("copying and moving", () => {
  const { site, play, files, output, path } = useTranscripts({ frames: 16, quota: 600 });

  it("copies ninth bits, an odd bit count and pages beyond it, and leaves holes as holes", async () => {
    const gates = [...site.system.processes][0].uninterruptedGates();
    await writeText(gates, path("odd"), `\u01ffa${"\0".repeat(9000)}\u0100`, { bitCount: 13 });
    await play(`
      Alice: copy odd twin; status twin -length
      bit count: 13
      records used: 2
      current length: 3
      max length: 261120
      ! copy: Bit count is inconsistent with current length for ~>odd.
      Alice: adjust_bit_count odd twin -character
    `);
    expect(await readText(gates, path("twin"))).to.equal(await readText(gates, path("odd")));
  });

  it("copies a multisegment file, and loses nothing when a copy runs out of quota", async () => {
    const data = randomBytes(1_100_000);
    await files({ big: data, old: "precious\n" });
    await play(`
      Alice: copy big twin; switch_on safety old; copy big old -force
      ! copy: Name duplication. Deleting the old segment ~>old
      ! copy: Record quota overflow. ~>old
      Alice: print old -no_header; status old -safety_switch
      precious
      on
      Alice: copy big twin -force; get_quota [home_dir]
      quota = 600; used = 539
      ! copy: Name duplication. Deleting the old multisegment file ~>twin
    `);
    expect((await site.download(ALICE, path("twin"))).equals(data)).to.equal(true);
  });

  it("words its refusals as Multics does, and says when a source was not moved", () =>
    play(`
      Alice: create memo; create_dir box; create box>old; set_acl memo w Bob; add_name memo note
      Bob: copy box>old new; copy memo new
      ! copy: Incorrect access to directory containing entry. ~>box>old
      ! copy: Incorrect access on entry. ~>memo
      Alice: move memo ghost>memo; move ghost box>==; copy memo twin -name
      ! move: Some directory in path specified does not exist. ~>ghost>memo
      ! Segment ~>memo not deleted.
      ! move: Entry not found. ~>ghost
      ! copy: Source and target are in the same directory. Names will be moved instead of copied.
      Alice: link ghost astray; link astray again -check; status astray -chase; status box -segment
      ! link: No ultimate target for intended target ~>astray
      ! status: Entry not found. Target: ~>ghost. Link to a null link with -chase. Source: ~>astray
      ! status: ~>box is a directory. Control arguments given do not apply.
    `));

  it("needs to read the source, and to delete what it replaces", async () => {
    await files({ memo: "hello\n" });
    await play(`
      Alice: create_dir box; create box>old; set_acl box sa Bob
      Bob: copy memo box>new
      ! copy: Incorrect access on entry. ~>memo
      Alice: set_acl memo r Bob
      Bob: copy memo box>new; copy memo box>old -force; move memo box>==
      ! copy: Name duplication. Deleting the old segment ~>box>old
      ! copy: Incorrect access to directory containing entry. ~>box>old
      ! move: Incorrect access to directory containing entry. ~>memo
      ! Segment ~>memo not deleted.
      Bob: list -pathname box -no_header
      rew 1 new
      0 old
    `);
  });

  it("never destroys its own source", async () => {
    await output("create_dir sub");
    await files({ "sub>memo": "hello\n" });
    await play(`
      Alice: link sub>memo alias; copy alias sub>memo; copy sub>memo alias -update; move sub>memo sub -force
      ! copy: Attempt to specify the same segment as both old and new. ~>sub>memo
      ! copy: Attempt to specify the same segment as both old and new. ~>alias
      ! move: The operation would leave no names on entry. ~>sub. Source will be deleted before copy completed.
      ! Segment ~>sub>memo not deleted.
      Alice: copy sub>memo alias -force; print alias sub>memo -no_header
      hello
      hello
      ! copy: Name duplication. Unlinking the old link ~>alias
      ! (Target ~>sub>memo exists.)
    `);
  });

  it("updates and extends a target, keeping its attributes", async () => {
    await files({ a: "one\n", b: "two\n" });
    await play(`
      Alice: set_acl b r; copy a b -update; copy a ghost -extend
      ! copy: No write permission on entry. ~>b
      ! copy: Entry not found. ~>ghost
      Alice: copy a b -extend -force; print b -no_header; string [list_acl b]
      two
      one
      r Alice.Demo.* rw *.SysDaemon.*
      Alice: copy b a -update; print a -no_header
      two
      one
    `);
  });

  it("carries attributes when asked, and on a move by default", () =>
    play(`
      Alice: create memo -rb 4 5 -max_length 1024; add_name memo note; set_acl memo r Bob; create_dir sub
      Alice: copy memo sub>all -all; string [st sub>all -names] [st sub>all -rb] [st sub>all -ml] [la sub>all Bob]
      all memo note 4 5 5 1024 r Bob.*.*
      Alice: move memo [pd]>away; move [pd]>note back -no_name; string [st back -names] [st back -rb] [la back Bob]
      back 4 5 5 r Bob.*.*
      Alice: move back bare -no_acl; string [st bare -names] [la bare]
      bare back rew Alice.Demo.* rw *.SysDaemon.*
    `));

  it("keeps a target, even a directory, when a move onto it is refused", () =>
    play(`
      Alice: create memo; create_dir box box>dir; create box>old; set_acl box sm
      Alice: move memo box>old memo box>dir -force
      ! move: Name duplication. Deleting the old segment ~>box>old
      ! move: Incorrect access to directory containing entry. ~>box>old
      ! Segment ~>memo not deleted.
      ! move: Name duplication. Deleting the old directory ~>box>dir
      ! move: Incorrect access to directory containing entry. ~>box>dir
      ! Segment ~>memo not deleted.
      Alice: list -pathname box -all -name -no_header; status memo -type
      old
      dir
      segment
    `));

  it("copies a tree, but not into itself", () =>
    play(`
      Alice: create_dir a a>deep; create a>deep>leaf; add_name a>deep>leaf twig; link a>deep a>in; sis a r Bob
      Alice: copy_dir a b -brief; string [st b>in -lp] [st b>deep>leaf -names] [lis b]
      ~>b>deep leaf twig r Bob.*.*
      Alice: copy_dir a c -link -nlt -brief; list -pathname c -all -no_header
      in ~>a>deep
      Alice: copy_dir a a>in>x
      ! copy_dir: The requested action was not performed.
      ! The source directory cannot contain the target directory;
      ! ~>a contains ~>a>deep>x.
      Alice: copy_dir a>deep c
      copy_dir: ~>c already exists. Do you wish to continue?
      Alice: yes
      Alice: list -pathname c -all -name -primary -no_header
      leaf
      in
      Bob: copy_dir b [pd]>b -brief
      ! copy_dir: Incorrect access on entry. ~>b
    `));

  it("moves a tree with its ACLs and links, also under another quota", () =>
    play(`
      Alice: create_dir a a>deep; create a>deep>leaf; link a>deep>leaf a>in; set_acl a s Bob
      Bob: move_dir a [pd]>a
      ! move_dir: Incorrect access to directory containing entry. ~>a
      Alice: move_dir a b; string [st b>in -lp] [st b>in -names] [la b Bob]
      move_dir: Creating target directory ~>b.
      ~>b>deep>leaf in s Bob.*.*
      Alice: move_dir b [pd]>b -brief; list
      Directory empty: ~
      Alice: move_dir [pd]>b -brief; string [st b>in -lp] [st b>in -chase -type] [la b Bob]
      ~>b>deep>leaf segment s Bob.*.*
    `));

  it("deletes from a moved tree only what arrived", () =>
    play(`
      Alice: create_dir a a>deep; create a>top a>shut; set_acl a>shut null
      Alice: move_dir a b -segment -brief
      ! move_dir: Incorrect access on entry. ~>a>shut
      ! move_dir: The requested action was not performed. Source directory not deleted due to error in copying.
      Alice: set_acl a>shut r; move_dir a b -segment -replace; list -pn a -all -nm -nhe; list -pn b -nm -nhe
      deep
      shut
      top
    `));
});
