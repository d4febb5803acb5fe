import { expect } from "chai";
import { ALICE, BOB } from "../../support/site.ts";
import { usePrograms } from "./support.ts";

describe("subroutines for the storage system", () => {
  const { run, output, directory, site, compile } = usePrograms();

  it("makes a file, and finishes it with its bit count", async () => {
    const body = `%include access_mode_values; %include terminate_file;
      dcl (initiate_file_$create, terminate_file_) entry options (variable), q ptr, made bit (1), bits fixed bin (24), text char (9) based (q);
      call initiate_file_$create (get_wdir_ (), "new", RW_ACCESS, q, made, bits, code); call ioa_ ("^b ^d [^a]", made, bits, before (text, byte (0)));
      text = "one two"; call terminate_file_ (q, 27, TERM_FILE_TRUNC_BC_TERM, code); call ioa_ ("^p", q);`;
    expect(await output(body, { type: ["p; p"] })).to.deep.equal(["1 0 []", "77777|1", "0 27 [one]", "77777|1"]);
    expect(await directory.contents("new")).to.equal("one");
  });

  it("gives a caller only its own access", async () => {
    const body = `dcl (initiate_file_, hcs_$set_bc, hcs_$delentry_file, hcs_$initiate) entry options (variable), q ptr, bits fixed bin (24);
      call initiate_file_ (get_wdir_ (), "memo", "101"b, q, bits, code); call say;
      call hcs_$set_bc (get_wdir_ (), "memo", 0, code); call say;
      call hcs_$initiate (get_wdir_ (), "secret", "", 0, 0, q, code); call ioa_ ("^p", q);
      call hcs_$delentry_file (get_wdir_ (), "memo", code); call say;`;
    await compile(body, { memo: "x", secret: "y" });
    await directory.output("set_acl p re Bob", "set_acl memo r Bob", "set_acl -wd s Bob");
    const refused = await site.run(BOB, `change_wdir ${directory.path()}`, "p");
    expect(refused.output).to.equal("77777|1\n");
    expect(refused.errors).to.equal(
      "p: No write permission on entry.\np: Incorrect access on entry.\np: Incorrect access to directory containing entry.\n",
    );
    expect((await site.run(ALICE, `change_wdir ${directory.path()}`, "p")).errors).to.equal("p: done\n".repeat(3));
  });

  it("says with a code, but no failure, that a segment was there or was known", async () => {
    const body = `dcl hcs_$make_seg entry options (variable), (q, r) ptr;
      call hcs_$make_seg (get_wdir_ (), "memo", "", 10, q, code); call say;
      call hcs_$make_seg (get_wdir_ (), "memo", "", 10, r, code); call say; call ioa_ ("^b", q = r & q ^= null ());`;
    expect(await run(body, { files: { memo: "" } })).to.deep.equal({
      output: ["1"],
      errors: ["p: Name duplication.", "p: Segment already known to process."],
    });
  });

  it("lists and describes entries in Multics' structures", async () => {
    const body = `%include star_structures; %include status_structures;
      dcl (hcs_$star_dir_list_, hcs_$status_long) entry options (variable), get_system_free_area_ entry returns (ptr), 1 b aligned like status_branch;
      status_area_ptr = get_system_free_area_ (); status_ptr = addr (b);
      call hcs_$star_dir_list_ (get_wdir_ (), "m*", 7, status_area_ptr, star_branch_count, star_link_count, star_list_branch_ptr, star_list_names_ptr, code);
      star_linkx = 2;
      call ioa_ ("^d ^d ^d ^a ^a", star_branch_count, star_link_count, star_dir_list_branch (1).bit_count, star_list_names (star_links (2).nindex), star_link_pathname);
      call hcs_$status_long (get_wdir_ (), "mirror", 1, status_ptr, status_area_ptr, code);
      call ioa_ ("^d ^b ^d ^d ^(^a ^)", b.type, b.mode, b.bit_count, b.ring_brackets (1), status_entry_names);`;
    const lines = await output(body, { files: { memo: "abc" }, type: ["add_name memo note; link memo mirror", "p"] });
    expect(lines).to.deep.equal(["1 1 27 mirror {wd}>memo", "1 01010 27 4 memo note "]);
  });

  it("changes and lists an ACL", async () => {
    const body = `%include acl_structures;
      dcl (hcs_$add_acl_entries, hcs_$list_acl) entry options (variable), a area, 1 term aligned like segment_acl_array;
      term.access_name = "Bob.Demo.a"; term.mode = "11"b;
      call hcs_$add_acl_entries (get_wdir_ (), "memo", addr (term), 1, code);
      call hcs_$list_acl (get_wdir_ (), "memo", addr (a), acl_ptr, null (), acl_count, code);
      call ioa_ ("^d ^a ^3b", acl_count, segment_acl_array (1).access_name, segment_acl_array (1).mode);`;
    expect(await output(body, { files: { memo: "" } })).to.deep.equal(["3 Bob.Demo.a 110"]);
  });

  it("finds a component of an archive by its pathname", async () => {
    const body = `dcl (expand_pathname_$component, initiate_file_$component) entry options (variable);
      dcl dir char (168), (name, part) char (32), q ptr, bits fixed bin (24), text char (divide (bits, 9, 21)) based (q);
      call expand_pathname_$component ("lib::two", dir, name, part, code);
      call initiate_file_$component (dir, name, part, "1"b, q, bits, code); call ioa_ ("^a ^a", name, text);`;
    const lines = await output(body, { files: { one: "first", two: "second" }, type: ["archive r lib one two", "p"] });
    expect(lines.at(-1)).to.equal("lib.archive second");
  });

  it("deletes only the kinds of entry that it is told to", async () => {
    const body = `dcl delete_$path entry (char (*), char (*), bit (6), char (*), fixed bin (35));
      call delete_$path (get_wdir_ (), "sub", "000110"b, "p", code); call say;
      call delete_$path (get_wdir_ (), "sub", "101"b, "p", code); call say;`;
    expect(await run(body, { type: ["create_dir sub; create sub>x; p; exists entry sub"] })).to.deep.equal({
      output: ["false"],
      errors: ["p: This operation is not allowed for a directory.", "p: done"],
    });
  });

  it("copies a file, and tells a handler why it could not", async () => {
    const body = `%include copy_flags; %include copy_options; %include condition_info; %include condition_info_header;
      dcl 1 o aligned like copy_options, 1 ci aligned like condition_info, copy_ entry (ptr), sub_error_ condition;
      dcl (find_condition_info_, copy_names_, copy_acl_) entry options (variable), on_target bit (1) aligned;
      unspec (o) = ""b; o.caller_name = "p"; o.source_dir, o.target_dir = get_wdir_ (); o.source_name = "one"; o.target_name = "two";
      on sub_error_ begin; call find_condition_info_ (null (), addr (ci), code); code = ci.info_ptr -> status_code; goto failed; end;
      call copy_ (addr (o)); o.extend = "1"b; call copy_ (addr (o));
      o.extend = "0"b; o.no_name_dup = "1"b; call copy_ (addr (o));
      failed: call say;
      call copy_acl_ (o.source_dir, "one", o.source_dir, "none", on_target, code); call ioa_ ("^b", on_target);
      call copy_names_ (o.source_dir, "one", o.source_dir, "two", "p", on_target, code); call say;`;
    const result = await run(body, {
      files: { one: "text\n" },
      type: ["add_name one alias", "p", "print alias -no_header"],
    });
    expect(result.errors).to.deep.equal(["p: Name duplication.", "p: done"]);
    expect(result.output.filter(Boolean)).to.deep.equal(["1", "text", "text"]);
  });

  it("describes the type of an entry", async () => {
    const body = `%include copy_flags; %include suffix_info; dcl 1 si aligned like suffix_info, fs_util_$suffix_info entry options (variable), name char (32);
      do name = "p.pl1", ""; call fs_util_$suffix_info (get_wdir_ (), name, addr (si), code);
      call ioa_ ("^a ^a ^d ^b", si.plural_name, si.modes, si.num_ring_brackets, si.extend); end;`;
    expect(await output(body)).to.deep.equal(["segments rew 3 1", "directories sma 2 0"]);
  });
});
