// pl1_operators_, called by name as compiled code calls it.
import { type Batch, type Case, NULL_POINTER, raises } from "./case.ts";

const OPERATOR = "call pl1_operators_$";
/** A put statement into the string `v` begins, and ends. */
const PUT = `${OPERATOR}begin_transfer (k, "put", v);`;
const END = `${OPERATOR}end_transfer (k); call ioa_ ("<^a>", v);`;
const NO_STATEMENT: Case = ['call @ (w, "skip", 1);', "error: At most 32 stream statements can be under way at once."];
const NO_FILE = raises("bad_arg", "The file variable has not been given a value.");

export const operators: Batch = {
  declarations:
    "dcl (memo, sysprint) file, f file variable, small area (40), conversion condition, exact fixed dec (5, 2);",
  cases: {
    pl1_operators_$convert: [
      ['call @ ("1.5e1", n); call ioa_ ("^d", n);', "15"],
      ['call @ ("1x", n);', 'conversion: "1x" cannot be converted: character 2 is wrong.'],
    ],
    pl1_operators_$compute: [
      ['call @ ("divide", 7, 4, exact); call ioa_ ("^f", exact);', "1.75"],
      ['call @ ("divide", 7, 0, exact);', "zerodivide: Attempt to divide by zero."],
    ],
    pl1_operators_$inquire: [
      [
        'on conversion begin; call @ ("onsource", v); call ioa_ ("^a", v); goto done; end; v = "1x"; n = fixed (v);',
        "1x",
      ],
      ['call @ ("weather", v);', raises("badcall")],
    ],
    pl1_operators_$alter: [
      ['on conversion call @ ("onchar", "7"); v = "1x"; n = fixed (v); call ioa_ ("^d", n);', "17"],
      ['call @ ("onchar", "7");', "error: onchar can be assigned only in an on-unit for conversion."],
    ],
    pl1_operators_$allocate: [
      [
        'call @ (addr (room), 10, q); call ioa_ ("^b", wordno (q) > wordno (addr (room)) & wordno (q) <= wordno (addr (room)) + 990);',
        "1",
      ],
      ["call @ (addr (small), 100, q);", "area: There is no room for 100 words."],
    ],
    pl1_operators_$free: [
      [
        'allocate word in (room) set (q); r = q; call @ (q); call ioa_ ("^p", q); allocate word in (room) set (q); call ioa_ ("^b", q = r);',
        "77777|1 | 1",
      ],
      ["w = 0; q = addr (w (5)); call @ (q);", "error: The storage to be freed is not allocated."],
    ],
    pl1_operators_$empty: [
      [
        'allocate word in (room) set (r); call @ (addr (room), 1000); allocate word in (room) set (q); call ioa_ ("^b", q = r);',
        "1",
      ],
      ["call @ (null (), 100);", NULL_POINTER],
    ],
    pl1_operators_$copy_area: [
      [
        'allocate word in (small) set (q); q -> word = 7; call @ (addr (small), addr (room)); call ioa_ ("^d", pointer (offset (q, small), room) -> word);',
        "7",
      ],
      [
        "n = 400; allocate text in (room); call @ (addr (room), addr (small));",
        "area: The area assigned holds more than its target has room for.",
      ],
    ],
    pl1_operators_$file: [
      ['call @ ("sysprint", "stream print", f); put file (f) edit ("through") (a); put file (f) skip;', "through"],
      ['call @ ("lonely");', raises("noarg", "There is no argument 2.")],
    ],
    pl1_operators_$open: [
      [
        'call @ (memo, "input", "vfile_ memo", 0, 0); get file (memo) list (v); close file (memo); call ioa_ ("^a", v);',
        "hello",
      ],
      [
        'call @ (memo, "input", "vfile_ none", 0, 0);',
        "undefinedfile: File memo: It cannot be opened. Entry not found. {wd}>none",
      ],
    ],
    pl1_operators_$close: [
      ['do i = 1, 2; get file (memo) list (v); call @ (memo); call ioa_ ("^a", v); end;', "hello | hello"],
      ["call @ (null ());", NO_FILE],
    ],
    pl1_operators_$begin_transfer: [
      [`call @ (k, "get", "12"); ${OPERATOR}transfer (k, n); call ioa_ ("^d", n);`, "12"],
      ['open file (sysprint); call @ (k, "get", sysprint);', "error: The file sysprint is not open for input."],
    ],
    pl1_operators_$position: [
      [
        `${OPERATOR}begin_transfer (k, "get", memo); call @ (k, "skip", 1); ${OPERATOR}transfer (k, v); call ioa_ ("^a", v);`,
        "world",
      ],
      [`${PUT} call @ (k, "page");`, "error: The page option needs a print file."],
    ],
    pl1_operators_$transfer: [
      [`${PUT} call @ (k, 7, "f (#1, 1)", 5); ${END}`, "<  7.0>"],
      [`${PUT} call @ (k, 7, "q (");`, "error: The format list is not valid."],
    ],
    pl1_operators_$transfer_data: [
      [
        `${OPERATOR}begin_transfer (k, "get", "j=2, i=1;"); call @ (k, "i", i, "j", j); call ioa_ ("^d ^d", i, j);`,
        "1 2",
      ],
      NO_STATEMENT,
    ],
    pl1_operators_$end_transfer: [
      [
        `v = "old"; ${PUT} ${OPERATOR}transfer (k, "new", "a"); call ioa_ ("^a", v); call @ (k); call ioa_ ("^a", v);`,
        "old | new",
      ],
      NO_STATEMENT,
    ],
  },
};
