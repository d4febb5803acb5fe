// Pathnames, star names, equal names, and who the user is.
import { BAD_LIST, type Batch, type Case, each, NULL_POINTER } from "./case.ts";

const SHOW_PATH = 'call ioa_ ("^a", s);';
const SHOW_NAME = 'call ioa_ ("^a", name);';
const SHOW_SPLIT = 'call ioa_ ("^a ^a", s, name);';
const SHOW_THREE = 'call ioa_ ("^a ^a ^a", s, name, part);';
const LONG = 'copy ("x", 30)';
const classes = (...names: string[]) =>
  `do v = ${names.map((name) => `"${name}"`).join(", ")}; call @ ((v), n); call ioa_ ("^d", n); end;`;
const tooLong = (call: string): Case => [
  `v = rtrim (@ (${call})); call ioa_ ("^a", after (v, " "));`,
  "<PATHNAME TOO LONG>",
];

export const pathnames: Batch = {
  declarations: "%include check_star_name;",
  cases: {
    expand_pathname_: [
      [`call @ ("sub>x", s, name, code); ${SHOW_SPLIT}`, "{wd}>sub x"],
      ['call @ ("<<<<<<x", s, name, code);', "lesserr"],
    ],
    expand_pathname_$add_suffix: [
      [`call @ ("x", "pl1", s, name, code); ${SHOW_SPLIT}`, "{wd} x.pl1"],
      ['call @ (">", "pl1", s, name, code);', "root"],
    ],
    expand_pathname_$component: [
      [`call @ (">a>lib::x", s, name, part, code); ${SHOW_THREE}`, ">a lib.archive x"],
      ['call @ (">a>::x", s, name, part, code);', "badpath"],
    ],
    expand_pathname_$component_add_suffix: [
      [`call @ (">a>lib::x", "pl1", s, name, part, code); ${SHOW_THREE}`, ">a lib.archive x.pl1"],
      [`call @ ("lib::" || ${LONG}, "pl1", s, name, part, code);`, "entlong"],
    ],
    expand_path_: [
      [`part = ">a>b>c"; call @ (addr (part), 4, addr (s), addr (name), code); ${SHOW_SPLIT}`, ">a b"],
      ['part = "a::b"; call @ (addr (part), 4, addr (s), addr (name), code);', "archive_pathname"],
    ],
    absolute_pathname_: [
      [`call @ ("<x", s, code); ${SHOW_PATH}`, ">user_dir_dir>Demo>Alice>x"],
      ['call @ ("a>>b", s, code);', "badpath"],
    ],
    absolute_pathname_$add_suffix: [
      [`call @ ("x.pl1", "pl1", s, code); ${SHOW_PATH}`, "{wd}>x.pl1"],
      [`call @ (${LONG}, "pl1", s, code);`, "entlong"],
    ],
    pathname_: [
      ['call ioa_ ("^a ^a", @ (">", "a"), @ (">a", "b"));', ">a >a>b"],
      tooLong('copy (">x", 80), copy ("y", 32)'),
    ],
    pathname_$component: [
      ['call ioa_ ("^a", @ (">a", "lib.archive", "x"));', ">a>lib::x"],
      tooLong('copy (">x", 84), copy ("y", 32), ""'),
    ],
    pathname_$component_check: [
      [`call @ (">a", "lib.archive", "x", s, code); ${SHOW_PATH}`, ">a>lib::x"],
      [`call @ (">a", ${LONG}, "", name, code);`, "pathlong"],
    ],
    check_star_name_$entry: [
      [classes("a", "a.*", "**"), "0 | 1 | 2"],
      ['call @ ("a***", code);', "badstar"],
    ],
    check_star_name_$path: [
      [classes(">d>a", ">d>a?", "<**"), "0 | 1 | 2"],
      ['call @ (">d>***", code);', "badstar"],
    ],
    check_star_name_: [
      ['call @ (">d>*.pl1", CHECK_STAR_IGNORE_PATH, n, code); call ioa_ ("^d", n);', "1"],
      ['call @ ("*.pl1", CHECK_STAR_REJECT_WILD, n, code);', "nostars"],
    ],
    check_entryname_: [
      ['call @ ("a.b", n); call ioa_ ("^d", n);', "0"],
      ['call @ ("a.*", code);', "nostars"],
    ],
    match_star_name_: [
      ['n = 1; call @ ("a.b.pl1", "**.pl1", n); call ioa_ ("^d", n);', "0"],
      ['call @ ("a.b.pl1", "*.pl1", code);', "nomatch"],
    ],
    get_equal_name_: [
      [`call @ ("one.two", "%%x.=", name, code); ${SHOW_NAME}`, "onx.two"],
      ['call @ ("one", "=.=", name, code);', "badequal"],
    ],
    get_equal_name_$component: [
      [
        'call @ ("lib.archive", "a.pl1", "=", "=.list", name, part, code); call ioa_ ("^a ^a", name, part);',
        "lib.archive a.list",
      ],
      ['call @ ("a", "", "=", "b", name, part, code);', "no_archive_for_equal"],
    ],
    get_equal_name_$check_equal_name_: [
      [classes("a", "=.b", "=="), "0 | 1 | 2"],
      ['call @ ("====", code);', "bad_equal_name"],
    ],
    suffixed_name_$make: [
      [`do part = "a", "a.pl1"; call @ (part, "pl1", name, code); ${SHOW_NAME} end;`, "a.pl1 | a.pl1"],
      [`call @ (${LONG}, "pl1", name, code);`, "entlong"],
    ],
    suffixed_name_$new_suffix: [
      [`call @ ("a.pl1", "pl1", "list", name, code); ${SHOW_NAME}`, "a.list"],
      ['call @ (copy ("x", 28) || ".pl1", "pl1", "list", name, code);', "entlong"],
    ],
  },
};

const gives = (control: string, expected: string): [Case, Case] => [
  [`call ioa_ ("${control}", @ ());`, expected],
  BAD_LIST,
];
const NOWHERE: Case = ["q = null (); n = 8; call @ (text);", NULL_POINTER];

export const identity: Batch = {
  cases: {
    get_wdir_: gives("^a", "{wd}"),
    get_pdir_: [['call cu_$arg_ptr (1, q, n, code); call ioa_ ("^b", @ () = text);', "1", "@ [process_dir]"], BAD_LIST],
    get_default_wdir_: gives("^a", ">user_dir_dir>Demo>Alice"),
    user_info_$homedir: [[`call @ (s); ${SHOW_PATH}`, ">user_dir_dir>Demo>Alice"], NOWHERE],
    get_shortest_path_: [
      ['call ioa_ ("^a ^a", @ (">system_library_standard>list"), @ (">documentation"));', ">sss>list >doc"],
      ['call ioa_ ("^a", @ ("a>>b"));', "a>>b"],
    ],
    ...each(
      "user_info_ user_info_$whoami",
      ['call @ (name, part, s); call ioa_ ("^a ^a", name, part);', "Alice Demo"],
      NOWHERE,
    ),
    user_info_$login_data: [
      [
        'call @ (name, part, s, i, j, k, c, v); call ioa_ ("^a ^a ^d ^d ^d ^b ^a", name, part, i, j, k, c <= clock () & c > clock () - 600000000, v);',
        "Alice Demo 0 0 10 1 login",
      ],
      NOWHERE,
    ],
    get_authorization_: gives("^.3b", "0".repeat(24)),
    user_info_$absentee_queue: [['call @ (n); call ioa_ ("^d", n);', "-1"], NOWHERE],
    get_group_id_: gives("^a", "Alice.Demo.a"),
    get_group_id_$tag_star: gives("^a", "Alice.Demo.*"),
    cv_userid_: [
      ['call ioa_ ("^a ^a ^a", @ ("Bob"), @ (".Demo"), @ ("Bob..a"));', "Bob.*.* *.Demo.* Bob.*.a"],
      BAD_LIST,
    ],
    get_process_id_: [
      [
        'call cu_$arg_ptr (1, q, n, code); call ioa_ ("^b", fixed (@ (), 36) = cv_oct_ (text));',
        "1",
        "@ [user process_id]",
      ],
      BAD_LIST,
    ],
    get_ring_: gives("^d", "4"),
    get_initial_ring_: gives("^d", "4"),
  },
};
