import { expect } from "chai";
import { ALICE } from "../../support/site.ts";
import { usePrograms } from "./support.ts";

describe("subroutines for writing commands", () => {
  const { run, output, directory, compile, site } = usePrograms();

  it("formats every type, and does not touch an argument that is passed over", async () => {
    const body = `dcl (ioa_$rs, ioa_$rsnpnnl) entry options (variable), s char (6) init ("......"), n fixed bin (21);
      dcl 1 r unal, 2 a fixed bin (5) init (-3), 2 u fixed bin (9) uns init (511), 2 d fixed dec (5, 2) init (1.25), 2 q ptr;
      dcl m (2, 2) bit (2) unal init ("00"b, "01"b, "10"b, "11"b), nowhere char (4) based (null ());
      q = null (); call ioa_ ("^d ^o ^f ^p ^s^(^b.^)", a, u, d, q, nowhere, m);
      call ioa_$rsnpnnl ("^d", s, n, 42); call ioa_ ("^a ^d", s, n);
      call ioa_$rs ("much too long", s, n); call ioa_ ("^a^d", s, n);`;
    expect(await output(body)).to.deep.equal(
      ["-3 777 1.25 77777|1 00.01.10.11.", "42.... 2", "much", "6"].map((line) => line.replace(/^much$/, "much ")),
    );
  });

  it("passes an integer constant as fixed binary where no parameter is described", async () => {
    const body = `dcl cu_$arg_ptr entry options (variable), at ptr, n fixed bin (21), arg char (n) based (at);
      call cu_$arg_ptr (2, at, n, code); call ioa_ ("^a", arg);`;
    expect(await output(body, { type: ["p one two"] })).to.deep.equal(["two"]);
  });

  it("defines an entry labelled with its segment's name", async () => {
    expect(await output('return; p$more: entry; call ioa_ ("more");', { type: ["p$more"] })).to.deep.equal(["more"]);
  });

  it("finds the last of something without making a reversed copy, which here would not fit on the stack", async () => {
    const body = `dcl get_temp_segment_ entry options (variable), q ptr, all char (1044480) based (q), s char (5) init ("a.b.c");
      call get_temp_segment_ ("p", q, code); substr (all, 1044477) = "x.  ";
      call ioa_ ("^d ^d ^d", verify (reverse (all), " "), index (reverse (all), "x"), search (reverse (all), "x."));
      call ioa_ ("^d ^d ^d ^d", index (reverse (s), "b."), index (reverse (s), "z"), search (reverse (s), "a"), verify (reverse (""), "a"));`;
    expect(await output(body)).to.deep.equal(["3 4 3", "3 0 5 0"]);
  });

  it("tells a command from an active function, and returns strings of any length", async () => {
    const body = `dcl cu_$af_return_arg entry (fixed bin, ptr, fixed bin (21), fixed bin (35)), (at ptr, n fixed bin, room fixed bin (21));
      dcl value char (room) varying based (at), requote_string_ entry (char (*)) returns (char (*));
      call cu_$af_return_arg (n, at, room, code);
      if code = 0 then value = requote_string_ ("a ""b") || requote_string_ (""); else call say;`;
    expect(await run(body, { type: ["string ||[p]", "p"] })).to.deep.equal({
      output: ['"a ""b"""'],
      errors: ["p: This active function cannot be invoked as a command."],
    });
  });

  it("serves a standalone invocation, and frees what it held", async () => {
    const body = `dcl (ssu_$standalone_invocation, ssu_$arg_ptr, ssu_$get_temp_segment, ssu_$destroy_invocation) entry options (variable);
      dcl (sci, at) ptr, n fixed bin (21), arg char (n) based (at);
      call ssu_$standalone_invocation (sci, "mine", "1", null (), abort, code);
      call ssu_$get_temp_segment (sci, "work", at);
      do code = 1 by 1; call ssu_$arg_ptr (sci, code, at, n); call ioa_ ("^a", arg); end;
      out: call ssu_$destroy_invocation (sci);
      abort: proc; goto out; end;`;
    expect(await run(body, { type: ["p a b", "exists segment [process_dir]>*.temp"] })).to.deep.equal({
      output: ["a", "b", "false"],
      errors: ["mine: Expected argument missing."],
    });
  });

  it("asks questions that can be explained, or answered by the answer command", async () => {
    const body = `dcl command_query_$yes_no entry options (variable), yes bit (1);
      call command_query_$yes_no (yes, 0, "p", "It has ^d lines.", "Print ^d?", 3); call ioa_ ("^b", yes);`;
    const lines = await output(body, { type: ["p", "?", "y", "answer no -brief p"] });
    expect(lines).to.deep.equal(["", "p: Print 3?   It has 3 lines.", "p: Print 3?   1", "0"]);
  });

  it("runs command lines and active strings", async () => {
    const body = `dcl (cu_$cp, cu_$evaluate_active_string) entry options (variable), line char (7) init ("nothing"), v char (9) varying;
      call cu_$evaluate_active_string (null (), "plus 2 3", 1, v, code); call cu_$cp (addr (line), 7, code); call ioa_ ("^a ^d", v, code);`;
    expect(await run(body)).to.deep.equal({ output: ["5 100"], errors: ["Segment nothing not found."] });
  });

  it("gives a handler what sub_err_ signalled, and lets it pass the condition on", async () => {
    const body = `%include condition_info; %include condition_info_header; %include sub_error_info; %include sub_err_flags;
      dcl (sub_err_, find_condition_info_, continue_to_signal_) entry options (variable), any_other condition;
      dcl 1 found aligned like condition_info, error_table_$bad_arg fixed bin (35) ext;
      on any_other begin;
        call find_condition_info_ (null (), addr (found), code); sub_error_info_ptr = found.info_ptr;
        call ioa_ ("^a ^a ^a", found.condition_name, sub_error_info.name, sub_error_info.info_string);
        call continue_to_signal_ (code);
      end;
      call sub_err_ (error_table_$bad_arg, "mine_", ACTION_DEFAULT_RESTART, null (), (0), "It is ^d.", 9); call ioa_ ("went on");`;
    const result = await run(body);
    expect(result.output).to.deep.equal(["sub_error_ mine_ It is 9.", "went on"]);
    expect(result.errors).to.include("mine_: Invalid argument. It is 9.");
  });

  it("establishes a handler by call", async () => {
    const body = `dcl condition_ entry (char (*), entry), odd condition;
      call condition_ ("any_other", handler); signal odd;
      handler: proc (mc, name, wc, info, more); dcl (mc, wc, info) ptr, name char (*), more bit (1); call ioa_ ("^a", name); end;`;
    expect(await output(body)).to.deep.equal(["odd"]);
  });

  it("reads and writes files through switches", async () => {
    const body = `dcl (iox_$attach_name, iox_$open, iox_$get_line, iox_$put_chars, iox_$close, iox_$detach_iocb) entry options (variable);
      dcl (in, out) ptr, line char (4), n fixed bin (21), error_table_$end_of_info fixed bin (35) ext;
      call iox_$attach_name ("in", in, "vfile_ memo", null (), code); call iox_$open (in, 1, "0"b, code);
      call iox_$attach_name ("out", out, "vfile_ ""copy""", null (), code); call iox_$put_chars (out, addr (line), 1, code); call say;
      call iox_$open (out, 2, "0"b, code);
      do while (code ^= error_table_$end_of_info);
        call iox_$get_line (in, addr (line), 4, n, code); call say; call iox_$put_chars (out, addr (line), n, (0));
      end;
      call iox_$detach_iocb (out, code); call say;`;
    expect((await run(body, { files: { memo: "hello\r\nx" } })).errors).to.deep.equal([
      "p: I/O switch is not open.",
      "p: Record is too long.",
      "p: done",
      "p: Record is too short.",
      "p: End of information reached.",
      "p: I/O switch is not closed.",
    ]);
    expect(await directory.contents("copy")).to.equal("hello\r\nx");
  });

  it("converts numbers, dates and names", async () => {
    const body = `dcl (cv_dec_check_, cv_oct_check_) entry (char (*), fixed bin (35)) returns (fixed bin (35)), (n, m) fixed bin (35);
      dcl (convert_date_to_binary_, datebin_$revert, date_time_$from_clock, get_equal_name_) entry options (variable), (c, d) fixed bin (71);
      dcl date_time_$format entry (char (*), fixed bin (71), char (*), char (*)) returns (char (250) varying), name char (32);
      %include time_value; dcl 1 t aligned like time_value;
      n = cv_dec_check_ (" -12x", code); m = cv_oct_check_ ("777777777777 ", (0)); call ioa_ ("^d ^d ^d", n, code, m);
      call convert_date_to_binary_ ("1/2/85 3:04", c, code); call datebin_$revert (13, 2, 1984, 3, 4, 0, d);
      call date_time_$from_clock (c, "", addr (t), code);
      call ioa_ ("^b ^a ^d ^d ^b", c = d, date_time_$format ("iso_date", c, "", ""), t.dw, t.dy, t.dc = fixed (date_time_$format ("^dc", c, "", "")));
      call get_equal_name_ ("a.pl1", "=.list", name, code); call ioa_ ("^a", name);`;
    expect(await output(body)).to.deep.equal(["-12 5 -1", "1 1985-01-02 3 2 1", "a.list"]);
  });

  it("takes the words of a binary number from its type code, whatever its precision", async () => {
    const body = `dcl (assign_, valid_decimal_) entry options (variable), w (2) fixed bin (35) init (0, 9), s char (4) init ("-012"), ok bit (1);
      call assign_ (addr (w), 2, 71, addr (s), 42, 4); call ioa_ ("^d ^d", w);
      do s = "-012", "+0x2"; call valid_decimal_ (9, addr (s), 3, ok); call ioa_ ("^b", ok); end;`;
    expect(await output(body)).to.deep.equal(["-12 9", "1", "0"]);
  });

  it("sorts, searches, draws and keeps values", async () => {
    const body = `dcl (sort_items_$char, search_file_$silent, bigletter_$five, value_$set) entry options (variable);
      dcl 1 v aligned, 2 n fixed bin init (3), 2 at (3) ptr unal, w (3) char (2) init ("zz", "ab", "m"), two char (2) based, (i, j) fixed bin;
      do i = 1 to 3; at (i) = addr (w (i)); end;
      call sort_items_$char (addr (v), 2); call ioa_ ("^a ^a ^a", at (1) -> two, at (2) -> two, at (3) -> two);
      dcl wanted char (3) init ("z.*"); call search_file_$silent (addr (wanted), 1, 3, addr (w), 2, 4, i, j, code); call ioa_ ("^d ^d", i, j);
      call bigletter_$five ("t", write); call value_$set (null (), "1"b || (35) "0"b, "size", "12", i, code);
      write: proc (q, n); dcl q ptr, n fixed bin, line char (n) based (q); call ioa_ ("^a", line); end;`;
    const lines = await output(body, { type: ["p", "value_get size"] });
    expect(lines).to.deep.equal(["ab m zz", "2 4", "*****", "  *", "  *", "  *", "  *", "12"]);
  });

  it("lists the values whose names match", async () => {
    const body = `%include value_structures; dcl value_$list entry options (variable), i fixed bin;
      alloc_name_count = 2; alloc_max_name_len = 5; allocate match_info;
      name = "*.x"; exclude_sw (1), regexp_sw (1) = "0"b; name (2) = "^b"; exclude_sw (2), regexp_sw (2) = "1"b;
      call value_$list (null (), "10"b || (34) "0"b, match_info_ptr, null (), value_list_info_ptr, code);
      do i = 1 to pair_count; call ioa_ ("^a=^a", substr (chars, name_index (i), name_len (i)), substr (chars, value_index (i), value_len (i))); end;`;
    const type = ["value_set (c.x a.x b.x a.y) (three one two four) -pp", "p"];
    expect(await output(body, { type })).to.deep.equal(["a.x=one", "c.x=three"]);
  });

  it("holds back one quit until the mask is reset, but not a second", async () => {
    await compile(`dcl (hcs_$set_ips_mask, hcs_$reset_ips_mask) entry (bit (36) aligned, bit (36) aligned), old bit (36) aligned;
      dcl word char (8), quit condition; on quit begin; call ioa_ ("quit"); goto done; end;
      call hcs_$set_ips_mask (""b, old); call ioa_ ("masked"); get list (word); call ioa_ ("still here");
      call hcs_$reset_ips_mask (old, old); do while ("1"b); end; done: ;`);
    for (const [quits, expected] of [
      [1, "still here\nquit\n"],
      [2, "quit\n"],
    ] as const) {
      const login = await site.login(ALICE);
      await login.run(`change_wdir ${directory.path()}`);
      login.type("p");
      await login.waitFor("masked\n");
      const process = [...site.system.processes].at(-1);
      for (let count = 0; count < quits; count++) process.quit();
      if (quits === 1) login.type("word");
      expect((await login.waitFor("quit\n")).output).to.equal(expected);
      await login.logout();
    }
  });
});
