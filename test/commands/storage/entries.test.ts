import { expect } from "chai";
import { ALICE } from "../../support/site.ts";
import { useTranscripts } from "./transcript.ts";

describe("making, naming and deleting entries", () => {
  const { site, play, files, path } = useTranscripts();

  it("creates only with append permission, and goes on after a bad name", () =>
    play(`
      Bob: create mine
      ! create: Incorrect access to directory containing entry. ~>mine
      Alice: set_acl -wd sa Bob
      Bob: create a>>b *.x "" mine -name -odd
      ! create: Bad syntax in pathname. a>>b
      ! create: Star convention is not allowed. ~>*.x
      ! create: Invalid name ""
      Alice: list -name -no_header
      -odd
      mine
    `));

  it("keeps the old entry when the new one could not be made", async () => {
    await files({ memo: "hello\n" });
    await play(`
      Alice: create memo -ring_brackets 5 4
      ! create: The ring brackets specified are invalid. ~>memo
      ! Specified ring brackets: 5,4,4
      Alice: set_acl -wd sa Bob
      Bob: create memo
      create: Name duplication. Do you want to delete the old segment ~>memo?
      Bob: yes
      ! create: Incorrect access to directory containing entry. ~>memo
      Alice: status memo -bit_count
      54
    `);
  });

  it("says what a link in the way leads to", () =>
    play(`
      Alice: link ghost alias; create alias
      create: Name duplication. Do you want to unlink the old link ~>alias?
      (Target ~>ghost does not exist.)
      Alice: yes
      Alice: status alias -type
      segment
    `));

  it("takes cd to an existing directory for a habit on a terminal, and only there", async () => {
    await play(`
      Alice: cd sub; cd sub
      create_dir: Name duplication. Do you want to delete the old directory ~>sub?
      Alice: no
    `);
    const terminal = await site.terminal(ALICE, { columns: 120 });
    terminal.type(`cd ${path("sub")}\r`);
    await terminal.waitFor("change_wdir (cwd)");
  });

  it("leaves alone an entry that took the name while the question waited", () =>
    play(`
      Alice: create_dir old; set_acl -wd sma Bob
      Alice: delete_dir old
      delete_dir: Do you want to delete the empty directory ~>old ?
      Bob: delete_dir old -force; create_dir old; create old>precious
      Alice: yes
      ! delete_dir: Entry not found. ~>old
      Bob: status old>precious -type
      segment
    `));

  it("asks about a safety switch unless forced", () =>
    play(`
      Alice: create a b; switch_on safety *
      Bob: switch_off safety a
      ! switch_off: Incorrect access to directory containing entry. ~>a
      Alice: delete a
      delete: ~>a is protected by safety switch. Do you want to delete it?
      Alice: no
      Alice: string [status a -safety_switch]; delete b -force -long
      true
      Deleted file b
      Alice: switch_off ssw a; delete a; switch_on copy a
      ! switch_on: Invalid switch name: copy.
    `));

  it("asks about each entry or about all", () =>
    play(`
      Alice: create a b c; delete a b -query_each
      delete: Delete a ?
      Alice: no
      delete: Delete b ?
      Alice: yes
      Alice: delete * -query_all -long
      Files to be deleted in ~:
      a
      c
      delete: Delete?
      Alice: yes
      Deleted a
      Deleted c
    `));

  it("never takes -name for a star name, nor nothing for the working directory", () =>
    play(`
      Alice: create a; delete -name ** -force
      ! delete: Invalid syntax in entryname. **
      ! A name cannot hold * or ?, which belong to the star convention.
      Alice: delete_dir "" -force; delete ghost *.x -brief; unlink *
      ! delete_dir: Invalid syntax in entryname. ""
      ! unlink: No links selected by starname. ~>*
      Alice: list -name -no_header
      a
    `));

  it("deletes a subtree that is closed to its owner, without following links out of it", () =>
    play(`
      Alice: create_dir tree tree>shut keep; create tree>shut>leaf keep>memo; link keep tree>out
      Alice: set_acl tree>shut null; set_acl tree sma Bob
      Bob: delete_dir tree -force
      ! delete_dir: Incorrect access to directory containing entry. ~>tree
      Alice: delete_dir tree -force; list -all -name -no_header; list -pathname keep -name -no_header
      keep
      memo
    `));

  it("deletes a link's target only with -chase", () =>
    play(`
      Alice: create memo; link memo alias; delete alias -chase -long -absp; list -all -name -no_header
      Deleted file ~>memo
      alias
    `));

  it("changes every name that a star name matches, given modify permission", () =>
    play(`
      Alice: create a.x; add_name a.x b.x keep; rename *.x =.y; string [status keep -names]
      a.y keep b.y
      Alice: add_name keep keep; add_name keep keep -brief; rename keep a*
      ! add_name: Name already on entry. keep on ~>keep.
      ! rename: Star convention is not allowed. a*
      Bob: add_name keep other; delete_name a.y; rename keep other
      ! add_name: Incorrect access to directory containing entry. ~>keep
      ! delete_name: Incorrect access to directory containing entry. ~>a.y
      ! rename: Incorrect access to directory containing entry. ~>keep
      Alice: delete_name *.y keep
      ! delete_name: The operation would leave no names on entry. ~>keep
    `));

  it("links to many targets, and refuses to replace a segment with a link to itself", () =>
    play(`
      Alice: create_dir sub; create a.x b.x; add_name a.x first; link *.x sub>=.y; link a.x sub>z -copy_names
      Alice: list -pathname sub -link -no_header
      z ~>a.x
      a.x
      first
      b.y ~>b.x
      a.y ~>a.x
      Alice: link b.x b.x; link ghost g -check
      ! link: Link points to itself; not created. ~>b.x
      ! link: Entry not found. Link target ~>ghost
      Alice: link sub>z direct -chase; status direct -link_path
      ~>a.x
    `));

  it("walks a tree, past closed directories and errors, and comes back", () =>
    play(`
      Alice: create_dir a a>inner b; set_acl b s Bob
      Bob: walk_subtree -wd "pwd; status ghost" -brief -first 2; pwd
      ~>a
      ~>b
      ~
      ! status: Insufficient access to return any information. ~>a>ghost
      ! status: Entry not found. ~>b>ghost
    `));

  it("takes a working directory of 168 characters, and no more", () => {
    const deep = `>${"x".repeat(27)}`.repeat(6);
    return play(`
      Alice: walk_subtree ${deep} pwd; change_wdir ${deep}x
      ! walk_subtree: Some directory in path specified does not exist. ${deep}
      ! change_wdir: Pathname too long. ${deep}x
    `);
  });

  it("lists, sorts and deletes a directory of several thousand entries", async () => {
    await play("Alice: create_dir big; create big>e([index_set 3000])");
    const listed = await site.output(ALICE, `list -pathname ${path("big")} -sort name -name -no_header`);
    const names = Array.from({ length: 3000 }, (_, index) => `e${index + 1}`);
    expect(listed).to.equal(`${names.toSorted().join("\n")}\n`);
    await play(`
      Alice: delete big>e*1; list -pathname big -total -brief
      Segs=2700,lths=0;Msfs=0;
    `);
  });
});
