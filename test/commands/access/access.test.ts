import { useTranscripts } from "../storage/transcript.ts";

describe("the access commands", () => {
  const { play, files } = useTranscripts();

  it("grants and revokes, for those with modify permission", async () => {
    await files({ memo: "hello\n" });
    await play(`
      Bob: set_acl memo r; delete_acl memo Alice.Demo
      ! set_acl: Incorrect access to directory containing entry. ~>memo
      ! delete_acl: Incorrect access to directory containing entry. ~>memo
      Alice: set_acl memo r *.Demo
      Bob: print memo -no_header
      hello
      Alice: delete_acl memo *.Demo Carol
      ! delete_acl: No match for Carol.*.* on ACL of ~>memo
      Bob: print memo -no_header
      ! print: Incorrect access on entry. ~>memo
      Alice: delete_acl memo -all; list_acl memo; delete_acl memo ..; list_acl memo
      rw *.SysDaemon.*
      ! list_acl: Empty ACL for ~>memo.
    `);
  });

  it("changes nothing if any mode or name is bad", () =>
    play(`
      Alice: create memo; create_dir sub
      Alice: set_acl memo r Bob sx Carol; set_acl memo r Bob r a.b.c.d; set_acl sub m Bob; set_acl memo r Bob -nsd
      ! set_acl: Invalid mode. sx on ~>memo
      ! set_acl: The access name specified has an illegal syntax. a.b.c.d
      ! set_acl: Invalid mode specified for ACL. m Bob.*.* on ~>sub
      ! set_acl: Specified control argument is not accepted.
      ! -no_sysdaemon may only be used in conjunction with -replace
      Alice: string [list_acl memo Bob] [list_acl sub Bob] none
      none
    `));

  it("prints modes in the order trewa, and suits a star name to the mode", () =>
    play(`
      Alice: create memo; create_dir sub; set_acl * art Bob awe Carol; set_acl * a Bob; list_acl * Bob.. Carol -brief
      ~>memo
      tra Bob.*.*
      ew Carol.*.*
      ~>sub
      a Bob.*.*
      Alice: list_acl sub -segment
      ! list_acl: Wrong type of entry. For directory ~>sub.
    `));

  it("keeps initial ACLs by kind and ring, for those who may modify the directory", () =>
    play(`
      Alice: sis -wd r Bob; sis -wd rw Carol -ring 5; sid -wd s Carol; create memo; create_dir sub
      Alice: string [la memo Bob Carol] / [la sub Bob Carol] / [lis -ring 5]
      r Bob.*.* / s Carol.*.* / rw Carol.*.*
      Bob: lis; dis -wd Bob; lid sub
      r Bob.*.*
      ! delete_iacl_seg: Incorrect access on entry. ~
      ! list_iacl_dir: Incorrect access on entry. ~>sub
      Alice: dis -wd Bob; did -wd -all; string [lis] [lid] none; sis memo r; sis -wd r -ring 1
      none
      ! set_iacl_seg: Entry is not a directory. ~>memo
      ! set_iacl_seg: Validation level not in ring bracket. ~
    `));

  it("copies an ACL between branches of one kind", () =>
    play(`
      Alice: create a.x a.y; create_dir sub; set_acl a.x r Bob -replace; copy_acl *.x =.y; string [la a.y]
      r Bob.*.* rw *.SysDaemon.*
      Alice: copy_acl a.x sub
      ! copy_acl: This operation is not allowed for a directory. ~>sub
      Bob: copy_acl a.y a.x
      ! copy_acl: Incorrect access to directory containing entry. ~>a.x
    `));

  it("offers a gate only to its maker's project, and tells of others' access only to those who may list", () =>
    play(`
      Alice: create_dir sub; create sub>gate; set_acl sub>gate re Bob.Demo; srb sub>gate 4 4 5; sdrb sub>gate
      ! set_dir_ring_brackets: Entry is not a directory. ~>sub>gate.
      Alice: set_acl sub>gate re Carol; gea sub>gate -user Bob.Demo -ring 5
      e
      ! set_acl: Invalid project for gate access control list. ~>sub>gate
      Bob: gea sub>gate; gea sub>gate -user Alice.Demo; sdrb sub 5
      re
      ! get_effective_access: Incorrect access to directory containing entry. ~>sub>gate
      ! set_dir_ring_brackets: Incorrect access to directory containing entry. ~>sub.
    `));
});
