// The ways in which one user can make the server hold memory, as files to upload and lines to run.

const script = (...lines: string[]) => ["&version 2", "&trace off", ...lines, ""].join("\n");
const program = (name: string, body: string) => `${name}: proc recursive;
  dcl (com_err_, ioa_, sub_err_, command_query_$yes_no, pause, signal_) entry options (variable);
  dcl (command_error, command_question, sub_error_, storage, again) condition, (addr, copy, null, substr) builtin;
  dcl (n, m) fixed bin (21), code fixed bin (35), yes bit (1) aligned, p ptr, wide char (900000) based (p);
  dcl get_temp_segment_ entry (char (*), ptr, fixed bin (35));
  ${body}
end;`;

const PROGRAMS = {
  complain: `on command_error call com_err_ (0, "x", "^900000a.", "y"); call com_err_ (0, "x", "go");`,
  letters: `on command_error call com_err_ (0, "x", "^20000(x^)"); call com_err_ (0, "x", "go");`,
  subterr: `on sub_error_ call sub_err_ (0, "x", "c", null (), code, "^900000xy"); signal sub_error_;`,
  asking: `on command_question call command_query_$yes_no (yes, 0, "x", "", "^900000x?"); signal command_question;`,
  naming: `call get_temp_segment_ ("x", p, code); wide = copy ("n", 900000); on any_other call signal_ (wide); signal again;`,
  handlers: `dcl condition_ entry (char (*), entry); on storage call pause ("1000"); call deeper;
    deeper: proc recursive; dcl i fixed bin, name char (12);
      do i = 1 to 120; name = i; call condition_ (name, deeper); end; call deeper; end;`,
  machines: `on storage call pause ("1000"); on again signal again; signal again;`,
  nest: `on storage call pause ("1000"); call deeper; deeper: proc recursive; on again; call deeper; end;`,
  readers: `dcl iox_$attach_name entry (char (*), ptr, char (*), ptr, fixed bin (35)), name char (12), one char (1);
    dcl iox_$open entry (ptr, fixed bin, bit (1) aligned, fixed bin (35));
    dcl iox_$get_line entry (ptr, ptr, fixed bin (21), fixed bin (21), fixed bin (35));
    do n = 10 to 65; put string (name) edit ("s", n) (a, f (2));
      call iox_$attach_name (name, p, "vfile_ line", null (), code); call iox_$open (p, 1, "0"b, code);
      call iox_$get_line (p, addr (one), 1, m, code); end; call pause ("1000");`,
};

export const FILES: Record<string, string> = {
  big: "a line of text that is long enough\n".repeat(110_000),
  lines: "a\n".repeat(260_000),
  line: `${"x".repeat(1_000_000)}\n`,
  "hold.qedx": "r big\nb1\nr big\nb2\nr big\nb3\nr big\ne pause 1000\n",
  "make.qedx": `a\n${"x".repeat(1000)}\n\\f\n${["b0", "b1", "b2"].map((b) => `${b}\n$a\nx\n\\f\n1,$s/x/${"&".repeat(2000)}/\n`).join("")}e pause 1000\n`,
  "deep.ec": script(
    "&set a &||[copy_characters x 1000000]",
    "&if &[nless &1 6] &then ec deep &[plus &1 1]",
    "pause 1000",
  ),
  // Each sort stops to ask about the last line, and the answer is another sort.
  "resort.ec": script('answer -call "ec resort" -brief sort_seg ragged -replace'),
  ragged: `${"a\n".repeat(30_000)}a`,
  "spin.ec": script("&label again", "&goto again"),
  "entries.ec": script("&label again", "create [pd]>[unique]", "&goto again"),
  "records.ec": script("&label again", "copy big [pd]>[unique]", "&goto again"),
  "directories.ec": script("&label again", "create_dir [unique]_([index_set 500])", "&goto again"),
  "churn.ec": script("&label again", "&set a &[unique]", "create &(a)_([index_set 200]); delete &(a)_*", "&goto again"),
  "sleep.ec": script("pause 604800"),
  "large.pl1": `large: proc; dcl (a, b) fixed bin;\n${"a = a + b * 3;\n".repeat(15_000)}end;`,
  ...Object.fromEntries(Object.entries(PROGRAMS).map(([name, body]) => [`${name}.pl1`, program(name, body)])),
};

export const COMPILE_ALL = `pl1 (${Object.keys(PROGRAMS).join(" ")}) -no_version`;

/** Each grows by recursion, in one process, to more than a small heap has. */
export const RUNAWAYS = ["complain", "subterr", "asking", "naming", "handlers", "exec_com resort"];

/** Each stays within the limits of one process, and holds on to what it has taken. Nobody reads what they print. */
export const LOADS = [
  "qedx hold",
  "qedx make",
  "exec_com deep 1",
  "nest",
  "machines",
  "letters",
  "readers",
  "exec_com spin",
  "exec_com entries",
  "exec_com records",
  "print big",
  "contents lines",
  "sort_seg lines -output_file [pd]>sorted; pause 1000",
  "compare_ascii lines big; pause 1000",
  "pl1 large -check; pause 1000",
];
