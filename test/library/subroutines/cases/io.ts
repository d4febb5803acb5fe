// Formatted output, and switches.
import { BAD_LIST, type Batch, type Case, each, NOT_CALLABLE, raises } from "./case.ts";

const THEN_DOT = 'call ioa_ (".");';
const NOT_A_NUMBER = raises("bad_conversion", "x");
const intoString = (expected: string): [Case, Case] => [
  [
    'six = "......"; call @ ("^d", six, n, 42); call ioa_ ("^d <^a>", n, translate (six, "$_", byte (10) || " "));',
    expected,
  ],
  ['call @ ("^d", six, n, "x");', NOT_A_NUMBER],
];
const onSwitch = (which: string, expected: string): Case => [
  `call @ (${which}, "^d^3a", 1, "x"); ${THEN_DOT}`,
  expected,
];

export const formatting: Batch = {
  declarations: "dcl six char (6);",
  cases: {
    ioa_: [
      ['call @ ("^a ^3d ^o ^.1f ^[no^;yes^]", "a", 7, 8, 2.25, 2); call @ (".");', "a   7 10 2.3 yes | ."],
      ['call @ ("^d", "x");', NOT_A_NUMBER],
    ],
    ioa_$nnl: [
      [`call @ ("^d", 1); ${THEN_DOT}`, "1."],
      ['call @ ("^d", "x");', NOT_A_NUMBER],
    ],
    ioa_$ioa_switch: [onSwitch("iox_$user_output", "1x | ."), onSwitch("null ()", raises("no_iocb"))],
    ioa_$ioa_switch_nnl: [onSwitch("iox_$user_output", "1x  ."), onSwitch("null ()", raises("no_iocb"))],
    ioa_$ioa_stream: [onSwitch('"user_output"', "1x | ."), onSwitch('"none"', raises("no_iocb", "none"))],
    ioa_$ioa_stream_nnl: [onSwitch('"user_output"', "1x  ."), onSwitch('"none"', raises("no_iocb", "none"))],
    ioa_$rs: intoString("3 <42$___>"),
    ioa_$rsnnl: intoString("2 <42____>"),
    ioa_$rsnp: intoString("3 <42$...>"),
    ioa_$rsnpnnl: intoString("2 <42....>"),
    ioa_$general_rs: [
      ['call @ (cu_$arg_list_ptr (), 1, 2, v, n, "0"b, "0"b); call ioa_ ("^d ^a", n, v);', "4 =bc=", "@ =^a= bc"],
      ['call @ (baseptr (4000), 1, 2, v, n, "0"b, "0"b);', "seg_fault_error"],
    ],
    ioa_$general_rs_control_string: [
      ['call @ (cu_$arg_list_ptr (), "^a+^a", 1, v, n, "0"b, "0"b); call ioa_ ("^d ^a", n, v);', "4 a+bc"],
      ['call @ (baseptr (4000), "^a", 1, v, n, "0"b, "0"b);', "seg_fault_error"],
    ],
  },
};

/** Each of these leaves `q` pointing to a new switch, called `name`. */
const FIND = 'name = unique_chars_ (""b); call iox_$find_iocb (name, q, (0));';
const attached = (description: string) => `${FIND} call iox_$attach_ptr (q, "${description}", null (), (0));`;
const READING = `${attached("vfile_ memo")} call iox_$open (q, 1, "0"b, (0));`;
const WRITE = 'call ioa_$ioa_switch (q, "through");';
const NEXT_LINE = 'call iox_$get_line (q, addr (s), 168, n, code); call ioa_ ("^a", substr (s, 1, n));';
const SHOW_READ = 'call ioa_ ("^d ^a", n, substr (s, 1, n));';
const standard = (name: string): [Case, Case] => [
  [`call iox_$look_iocb ("${name}", q, code); call ioa_ ("^b", q = @);`, "1"],
  NOT_CALLABLE,
];

export const switches: Batch = {
  cases: {
    iox_$user_io: standard("user_i/o"),
    iox_$user_input: standard("user_input"),
    iox_$user_output: standard("user_output"),
    iox_$error_output: standard("error_output"),
    iox_$put_chars: [
      ['s = "abcdef"; call @ (iox_$user_output, addr (s), 3, code); call ioa_ (".");', "abc."],
      [`${READING} call @ (q, addr (s), 1, code);`, "no_operation"],
    ],
    iox_$get_line: [
      [`${READING} call @ (q, addr (s), 168, n, code); ${SHOW_READ}`, "6 hello"],
      [`${READING} call @ (q, addr (s), 3, n, code); ${SHOW_READ}`, "3 hel | long_record"],
    ],
    iox_$get_chars: [
      [`${READING} call @ (q, addr (s), 8, n, code); ${SHOW_READ}`, "8 hello | wo"],
      [`${READING} do i = 1, 2; call @ (q, addr (s), 12, n, code); end;`, "end_of_info"],
    ],
    iox_$position: [
      [`${READING} call @ (q, 0, 1, code); ${NEXT_LINE} call @ (q, -1, 0, code); ${NEXT_LINE}`, "world | hello"],
      [`${READING} call @ (q, 0, 3, code);`, "end_of_info"],
    ],
    iox_$control: [
      [
        `call iox_$get_line (iox_$user_input, addr (s), 2, n, code); call @ (iox_$user_input, "resetread", null (), code); q = iox_$user_input; ${NEXT_LINE}`,
        "second",
        "@\nfirst\nsecond",
      ],
      ['call @ (iox_$user_io, "dance", null (), code);', "no_operation"],
    ],
    iox_$look_iocb: [
      [`${FIND} call @ (name, r, code); call ioa_ ("^b", q = r);`, "1"],
      ['call @ ("none", q, code); call ioa_ ("^p", q);', "77777|1 | no_iocb"],
    ],
    iox_$find_iocb: [
      ['call @ ("new", q, code); call iox_$look_iocb ("new", r, code); call ioa_ ("^b", q = r);', "1"],
      ['call @ (copy ("x", 33), q, code);', "bigarg"],
    ],
    iox_$find_iocb_n: [
      ['call @ (1, q, code); call ioa_ ("^b", q = iox_$user_io);', "1"],
      ["call @ (999, q, code);", "no_iocb"],
    ],
    iox_$attach_name: [
      [`${FIND} call @ (name, q, "syn_ user_output", null (), code); ${WRITE}`, "through"],
      [`${READING} call @ (name, q, "discard_", null (), code);`, "not_detached"],
    ],
    iox_$attach_ioname: [
      [`${FIND} call @ (name, q, "syn_ user_output", code); ${WRITE}`, "through"],
      [`${FIND} call @ (name, q, "vfile_", code);`, "noarg"],
    ],
    ...each(
      "iox_$attach_ptr iox_$attach_loud",
      [`${FIND} call @ (q, "syn_ user_output", null (), code); ${WRITE}`, "through"],
      [`${FIND} call @ (q, "vfile_ memo -odd", null (), code);`, "badopt"],
    ),
    iox_$open: [
      [`${attached("vfile_ memo")} call @ (q, 1, "0"b, code); ${NEXT_LINE}`, "hello"],
      [`${attached("vfile_ none")} call @ (q, 1, "0"b, code);`, "noentry"],
    ],
    iox_$close: [
      [`${READING} call @ (q, code); call iox_$open (q, 1, "0"b, code); ${NEXT_LINE}`, "hello"],
      [`${attached("discard_")} call @ (q, code);`, "not_open"],
    ],
    iox_$detach_iocb: [
      [
        `${attached("discard_")} call @ (q, code); call iox_$attach_ptr (q, "syn_ user_output", null (), code); ${WRITE}`,
        "through",
      ],
      [`${READING} call @ (q, code);`, "not_closed"],
    ],
    iox_$move_attach: [
      [`${READING} r = q; ${FIND} call @ (r, q, code); ${NEXT_LINE}`, "hello"],
      [`${FIND} r = q; ${FIND} call @ (r, q, code);`, "not_attached"],
    ],
    iox_$destroy_iocb: [
      [`${FIND} call @ (q, code); call ioa_ ("^p", q); call iox_$look_iocb (name, q, code);`, "77777|1 | no_iocb"],
      [`${READING} call @ (q, code);`, "not_detached"],
    ],
  },
};

/** Only a terminal has a line length and a ready message. */
export const terminal: Batch = {
  columns: 100,
  cases: {
    cu_$ready_proc: [['call ioa_$nnl ("<"); call @; call ioa_ (">");', "<r TIME | >"], BAD_LIST],
    iox_$modes: [
      ['call @ (iox_$user_io, "", name, code); call ioa_ ("^a", name);', "ll100."],
      ['call @ (iox_$user_io, "odd", name, code);', "bad_mode"],
    ],
    get_line_length_$switch: [
      ['call ioa_ ("^d", @ (null (), code));', "100"],
      [`${READING} call ioa_ ("^d", @ (q, code));`, "72 | no_operation"],
    ],
    get_line_length_$stream: [
      ['call ioa_ ("^d", @ ("user_i/o", code));', "100"],
      ['call ioa_ ("^d", @ ("none", code));', "72 | no_iocb"],
    ],
  },
};
