// Named values, times, conversions, sorting and text.
import { BAD_LIST, type Batch, type Case, type Cases, NOT_CALLABLE, NULL_POINTER, raises } from "./case.ts";

const PER_PROCESS = 'null (), bit ("1"b, 36)';
const NOWHERE = 'null (), bit ("0"b, 36)';

export const values: Batch = {
  declarations: "%include value_structures;",
  before: "value_set (size gone) 12 -perprocess",
  cases: {
    value_$get: [
      [`call @ (${PER_PROCESS}, "size", n, code); call ioa_ ("^d", n + 1);`, "13"],
      [`call @ (${PER_PROCESS}, "none", v, code);`, "oldnamerr"],
    ],
    value_$set: [
      [
        `do name = "red", "blue"; call @ (${PER_PROCESS}, "hue", rtrim (name), v, code); end; call ioa_ ("^a", v);`,
        "red | blue",
        "@; value_get hue",
      ],
      [`call @ (${NOWHERE}, "hue", "red", v, code);`, "badcall"],
    ],
    value_$defined: [
      [`call ioa_ ("^b ^b", @ (${PER_PROCESS}, "size", code), @ (${PER_PROCESS}, "none", code));`, "1 0"],
      [`b = @ (${NOWHERE}, "size", code);`, "badcall"],
    ],
    value_$delete: [
      [`call @ (${PER_PROCESS}, "gone", code);`, "true | false", "value_defined gone; @; value_defined gone"],
      [`call @ (${PER_PROCESS}, "none", code);`, "oldnamerr"],
    ],
    value_$list: [
      [
        `call @ (${PER_PROCESS}, null (), addr (room), value_list_info_ptr, code); call ioa_ ("^d ^a ^a", pair_count, substr (chars, name_index (2), name_len (2)), substr (chars, value_index (2), value_len (2)));`,
        "2 size 12",
      ],
      ['call @ (null (), bit ("01"b, 36), null (), addr (room), q, code);', "nomatch"],
    ],
    value_$get_path: [['call @ (s, code); call ioa_ ("^a", s);', ">user_dir_dir>Demo>Alice>Alice.value"], BAD_LIST],
  },
};

/** Tuesday 21 October 1969 is day 25131 from 1901. These set `c` to 14:30:30 on that day, here or in Greenwich. */
const LOCAL = 'call convert_date_to_binary_ ("10/21/69 14:30:30", c, (0));';
const GMT = "c = 2171284230000000;";
const STORED = "sw = substr (unspec (c), 21, 36);";
const SHOW_LOCAL = 'call ioa_ ("^a", date_time_$format ("^9999yc-^my-^dm ^Hd:^MH:^SM", d, "", ""));';
const NO_CLOCK: Case = ["q = null (); call @ (q -> word);", NULL_POINTER];
const midnight = (days: number): Case => [
  `call @ (d); call convert_date_to_binary_ ("00:00 ${days} days " || date_time_$format ("^my/^dm/^9999yc", clock (), "", ""), c, code); call ioa_ ("^b", c = d);`,
  "1",
];

export const times: Batch = {
  declarations: "%include time_value; dcl 1 t aligned like time_value;",
  cases: {
    clock_: [['c = clock (); d = @ (); call ioa_ ("^b", c < d & d < clock ());', "1"], BAD_LIST],
    virtual_cpu_time_: [['c = vclock (); d = @ (); call ioa_ ("^b", 0 < c & c <= d & d <= vclock ());', "1"], BAD_LIST],
    cpu_time_and_paging_: [
      [
        'c = vclock (); i, j = -1; call @ (i, d, j); call ioa_ ("^b ^b ^d", i >= 0, c <= d & d <= vclock (), j);',
        "1 1 0",
      ],
      NO_CLOCK,
    ],
    timer_manager_$sleep: [
      ['c = clock (); d = 30000; call @ (d, "10"b); call ioa_ ("^b", clock () - c >= 29000);', "1"],
      ["call @ (c);", raises("noarg", "There is no argument 2.")],
    ],
    sys_info$time_zone: [
      ['call ioa_ ("^b", @ = char (date_time_$format ("^za", clock (), "", ""), 4));', "1"],
      NOT_CALLABLE,
    ],
    date_time_: [
      [`${LOCAL} call @ (c, s); call ioa_ ("^a ^b", substr (s, 1, 16), index (s, "Tue") > 0);`, "10/21/69  1430.5 1"],
      NO_CLOCK,
    ],
    date_time_$fstime: [
      [`${LOCAL} c = c + 1000000; ${STORED} call @ (sw, s); call ioa_ ("^a", substr (s, 1, 16));`, "10/21/69  1430.5"],
      NO_CLOCK,
    ],
    date_time_$format: [
      [`${GMT} call ioa_ ("^a", @ ("^dn ^Hd:^MH ^za", c, "est", ""));`, "Tuesday 09:30 est"],
      [`${GMT} v = @ ("^Hd", c, "odd", "");`, raises("unknown_zone", "odd")],
    ],
    date_time_$from_clock: [
      [
        `${GMT} call @ (c, "gmt", addr (t), code); call ioa_ ("^(^d ^)", t.yc, t.my, t.dm, t.Hd, t.MH, t.SM, t.dw, t.dy, t.leap_year);`,
        "1969 10 21 14 30 30 2 294 0",
      ],
      [`${GMT} call @ (c, "odd", addr (t), code);`, "unknown_zone"],
    ],
    cv_fstime_: [['call ioa_ ("^d", @ ("000000000003"b3));', `${3 * 2 ** 16}`], BAD_LIST],
    convert_date_to_binary_: [
      ['call @ ("10/21/69 14:30:30 gmt", c, code); call ioa_ ("^d", c);', "2171284230000000"],
      ['call @ ("2/30/69", c, code);', "dt_bad_dm"],
    ],
    convert_date_to_binary_$relative: [
      [`${GMT} call @ ("2 hours", d, c, code); call ioa_ ("^d", d - c);`, "7200000000"],
      [`${GMT} call @ ("someday", d, c, code);`, "dt_unknown_word"],
    ],
    datebin_: [
      [
        `${LOCAL} call @ (c, w (1), w (2), w (3), w (4), w (5), w (6), w (7), w (8), n); call ioa_ ("^(^d ^)", w);`,
        "25131 10 21 1969 14 30 30 2",
      ],
      NO_CLOCK,
    ],
    datebin_$time: [[`${LOCAL} call @ (c, i, j, k); call ioa_ ("^d ^d ^d", i, j, k);`, "14 30 30"], NO_CLOCK],
    datebin_$wkday: [[`${LOCAL} call @ (c, n); call ioa_ ("^d", n);`, "2"], NO_CLOCK],
    datebin_$dayr_clk: [[`${LOCAL} call @ (c, n); call ioa_ ("^d", n);`, "294"], NO_CLOCK],
    datebin_$dayr_mo: [
      ['call @ (3, 1, 1984, n); call ioa_ ("^d", n);', "61"],
      ["call @ (3, 1, 10000, n);", raises("dt_date_too_big")],
    ],
    datebin_$revert: [
      [`call @ (10, 21, 1969, 14, 30, 30, d); ${SHOW_LOCAL}`, "1969-10-21 14:30:30"],
      ['d = 1; call @ (1, 1, 10000, 0, 0, 0, d); call ioa_ ("^d", d);', "0"],
    ],
    datebin_$revertabs: [
      [`call @ (25131, d); ${SHOW_LOCAL}`, "1969-10-21 00:00:00"],
      ['d = 1; call @ (9999999, d); call ioa_ ("^d", d);', "0"],
    ],
    datebin_$last_midnight: [midnight(0), NO_CLOCK],
    datebin_$this_midnight: [midnight(1), NO_CLOCK],
    datebin_$preceding_midnight: [[`${LOCAL} call @ (c, d); ${SHOW_LOCAL}`, "1969-10-21 00:00:00"], NO_CLOCK],
    datebin_$following_midnight: [[`${LOCAL} call @ (c, d); ${SHOW_LOCAL}`, "1969-10-22 00:00:00"], NO_CLOCK],
  },
};

/** Reading stops at the first character that is no digit of the base, and gives what came before. */
const integers = (name: string, base: number, notDigit: string): Cases => ({
  [`cv_${name}_`]: [
    ['call ioa_ ("^d", @ (" -101 "));', `${-(base * base + 1)}`],
    [`call ioa_ ("^d", @ ("10${notDigit}1"));`, `${base}`],
  ],
  [`cv_${name}_check_`]: [
    ['n = @ ("+101", code); call ioa_ ("^d", n);', `${base * base + 1}`],
    [`n = @ ("10${notDigit}1", code); call ioa_ ("^d", n);`, `${base} | code 3`],
  ],
});
const NO_NUMBER: Case = ['call ioa_ ("^f", @ ("1.x", code));', "0. | code 3"];
const SHOW_PLACE = 'call hcs_$fs_get_path_name (q, s, n, name, (0)); call ioa_ ("^a ^d", name, bitno (q));';

export const conversions: Batch = {
  declarations: "dcl (x, y) float dec (59);",
  cases: {
    ...integers("dec", 10, "a"),
    ...integers("oct", 8, "8"),
    ...integers("hex", 16, "g"),
    ...integers("binary", 2, "2"),
    cv_float_: [['call ioa_ ("^f", @ ("-1.25e1", code));', "-12.5"], NO_NUMBER],
    cv_float_double_: [['call ioa_ ("^.12f", @ ("1.000000000001", code));', "1.000000000001"], NO_NUMBER],
    move_r_or_t_: [
      ['y = 2.675; do i = 3, -3; call @ (x, y, i); call ioa_ ("^f", x); end;', "2.68 | 2.67"],
      ["y = 1; call @ (x, y);", raises("noarg", "There is no argument 3.")],
    ],
    numeric_to_ascii_: [
      ['x = 1234.5; do i = 0, 4, -4, 2; call @ (x, i, v); call ioa_ ("^a", v); end;', "1234.5 | 1235 | 1234 | 1.2e3"],
      [
        'unspec (x) = ""b; call @ (x, 0, v);',
        raises("bad_conversion", "A decimal variable holds no number. Was it ever given a value?"),
      ],
    ],
    valid_decimal_: [
      ['name = "-012"; call ioa_ ("^b", @ (9, addr (name), 3));', "1"],
      ['name = "+0x2"; call ioa_ ("^b", @ (9, addr (name), 3));', "0"],
    ],
    assign_: [
      ['name = "-12"; call @ (addr (n), 2, 35, addr (name), 42, 3); call ioa_ ("^d", n);', "-12"],
      [
        'name = "1x"; call @ (addr (n), 2, 35, addr (name), 42, 2);',
        'conversion: "1x" cannot be converted: character 2 is wrong.',
      ],
    ],
    requote_string_: [['call ioa_ ("^a", @ ("a ""b"));', '"a ""b"'], BAD_LIST],
    requote_string_$quote_string: [['call ioa_ ("^a", @ ("a ""b"));', 'a ""b'], BAD_LIST],
    unique_bits_: [['call ioa_ ("^d ^b", length (@ ()), @ () = @ ());', "70 0"], BAD_LIST],
    unique_chars_: [['call ioa_ ("^a ^b", @ ("0000111111"b), @ ("0"b) = @ ("0"b));', "!CzBBBBBBBBBBBB 0"], BAD_LIST],
    cv_ptr_: [
      [`q = @ ("memo|12(9)", code); ${SHOW_PLACE}`, `memo ${0o12 * 36 + 9}`],
      ['call ioa_ ("^p", @ ("none|0", code));', "77777|1 | noentry"],
    ],
    cv_ptr_$terminate: [
      ['q = cv_ptr_ ("p.pl1", code); call @ (q); call hcs_$status_mins (q, i, j, code);', "invalidsegno"],
      ["call @ ();", raises("noarg", "There is no argument 1.")],
    ],
    cv_entry_: [
      ['e = @ ("print_wdir", null (), code); call e;', "{wd}"],
      ['e = @ ("ioa_$none", null (), code);', "no_ext_sym"],
    ],
  },
};

/** Points the vector at three items whose order is 2, 3, 1. */
const vectorOf = (items: string) => `do i = 1 to 3; vector.at (i) = addr (${items} (i)); end;`;
const sorts = (entry: string, items: string, size = ""): Cases => ({
  [`sort_items_$${entry}`]: [
    [
      `${vectorOf(items)} call @ (addr (vector)${size}); call ioa_ ("^(^b^)", vector.at (1) = addr (${items} (2)), vector.at (2) = addr (${items} (3)), vector.at (3) = addr (${items} (1)));`,
      "111",
    ],
    [`vector.count = 999999; call @ (addr (vector)${size});`, raises("bigarg")],
  ],
  [`sort_items_indirect_$${entry}`]: [
    [`${vectorOf(items)} call @ (addr (vector), addr (order)${size}); call ioa_ ("^(^d ^)", order);`, "3 2 3 1"],
    [`${vectorOf(items)} call @ (addr (vector), null ()${size});`, NULL_POINTER],
  ],
});
const search = (expression: string) =>
  `name = "${expression}"; s = "a cabbage"; call @ (addr (name), 1, ${expression.length}, addr (s), 2, 9, i, j, code);`;
const FOUND: Case = [`${search("ab*")} call ioa_ ("^d ^d", i, j);`, "4 6"];
const moves = (expected: string): [Case, Case] => [
  [
    'name = "abc"; do i = 2, 5; s = "......"; call @ (addr (name), 3, addr (s), i); call ioa_ ("<^a>", s); end;',
    expected,
  ],
  ["call @ (addr (name), 3, null (), 3);", NULL_POINTER],
];
const banner = (expected: string): [Case, Case] => [
  ['call @ ("l", writer);', expected],
  ['call @ ("l");', raises("noarg", "There is no argument 2.")],
];

export const text: Batch = {
  declarations: `dcl 1 vector aligned, 2 count fixed bin init (3), 2 at (3) ptr unal, order (4) fixed bin;
    dcl strings (3) char (2) init ("zz", "ab", "m"), varyings (3) char (4) varying init ("b", "a", "ab");
    dcl bits (3) bit (2) aligned init ("11"b, "01"b, "10"b), numbers (3) fixed bin (35) init (10, -3, 9);
    dcl lengths (4) fixed bin init (3, 2, 1, 1);
    dcl 1 mode aligned, 2 version fixed bin, 2 called char (32), 2 kinds bit (36), 2 number fixed bin (35), 2 string char (32) varying, 2 status fixed bin (35);
    writer: proc (start, size); dcl start ptr, size fixed bin, line char (size) based (start); call ioa_ ("^a", line); end;`,
  cases: {
    ...sorts("char", "strings", ", 2"),
    ...sorts("varying_char", "varyings"),
    ...sorts("bit", "bits", ", 2"),
    ...sorts("fixed_bin", "numbers"),
    sort_items_indirect_$adj_char: [
      [
        `strings (3) = "aa"; ${vectorOf("strings")} call @ (addr (vector), addr (order), addr (lengths)); call ioa_ ("^(^d ^)", order);`,
        "3 2 3 1",
      ],
      [`${vectorOf("strings")} call @ (addr (vector), addr (order), null ());`, NULL_POINTER],
    ],
    mlr_: moves("<ab....> | <abc  .>"),
    mrl_: moves("<bc....> | <  abc.>"),
    search_file_$silent: [FOUND, [search("z"), "nomatch"]],
    search_file_: [FOUND, [search("z"), "code 1"]],
    mode_string_$get_mode: [
      [
        'call @ ("^tabs,ll79.", "ll", addr (mode), code); call ioa_ ("^a ^3b ^d", mode.called, mode.kinds, mode.number);',
        "ll 010 79",
      ],
      ['call @ ("^tabs,ll79.", "pl", addr (mode), code);', "undefined_mode"],
    ],
    bigletter_: banner(`${"** | ".repeat(7)}******** | ********`),
    bigletter_$five: banner("* | * | * | * | *****"),
  },
};
