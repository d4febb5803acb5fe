// The storage system. `memo` holds 12 characters, `mirror` is a link to it, and `sub` is an empty directory.
import { BAD_LIST, type Batch, type Case, type Cases, each, NOT_CALLABLE, NULL_POINTER, raises } from "./case.ts";

const MEMO = 'wd, "memo"';
const NONE = 'wd, "none"';
const SUB = 'wd, "sub"';
/** A segment and a directory that the user may look at, but not change. */
const SYSTEM = '">sss", "list"';
const LIBRARY = '">", "sss"';
/** Makes `q` point to a segment. */
const known = (entry = MEMO) => `call hcs_$initiate (${entry}, "", 0, 0, q, (0));`;
const ENTRIES = "link memo mirror; create_dir sub";
const FRESH_ENTRIES = `copy <memo; ${ENTRIES}`;
const SHOW_N = 'call ioa_ ("^d", n);';
const SHOW_FIVE = 'n = 5; call ioa_ ("^a", text);';
/** Ends with invalidsegno if the segment that `r` points to is no longer known. */
const IS_KNOWN = "call hcs_$status_mins (r, i, j, code);";
const noSegment = (rest: string): Case => [`call @ (null (), ${rest});`, "invalidsegno"];
const constant = (control: string, expected: string): [Case, Case] => [
  [`call ioa_ ("${control}", @);`, expected],
  NOT_CALLABLE,
];

const ARCHIVE = 'call initiate_file_ (wd, "lib.archive", R_ACCESS, r, k, (0)); q = null ();';
const NOT_ARCHIVE = `call initiate_file_ (${MEMO}, R_ACCESS, r, k, (0)); q = null ();`;
const AREA = 'unspec (wanted) = ""b; wanted.version = 1; wanted.areap = null (); wanted.size =';

export const files: Batch = {
  declarations: `%include access_mode_values; %include terminate_file; %include archive_component_info; %include area_info;
    dcl 1 component aligned like archive_component_info, 1 wanted aligned like area_info, space area based (r), two (2) ptr;`,
  before: "copy memo (second cut); archive r lib memo second; set_acl second r",
  cases: {
    initiate_file_: [
      [`call @ (${MEMO}, RW_ACCESS, q, n, code); ${SHOW_N} ${SHOW_FIVE}`, "108 | hello"],
      ['call @ (wd, "second", RW_ACCESS, q, n, code); call ioa_ ("^p", q);', "77777|1 | no_w_permission"],
    ],
    initiate_file_$create: [
      ['do i = 1, 2; call @ (wd, "new", RW_ACCESS, q, b, n, code); call ioa_ ("^b ^d", b, n); end;', "1 0 | 0 0"],
      ['call @ (">sss", "new", RW_ACCESS, q, b, n, code);', "incorrect_access"],
    ],
    initiate_file_$component: [
      [`call @ (wd, "lib.archive", "second", R_ACCESS, q, n, code); ${SHOW_N} ${SHOW_FIVE}`, "108 | hello"],
      ['call @ (wd, "lib.archive", "second", RW_ACCESS, q, n, code);', "archive_component_modification"],
    ],
    terminate_file_: [
      [
        `${known('wd, "cut"')} call @ (q, 27, TERM_FILE_TRUNC_BC_TERM, code); call ioa_ ("^p", q);`,
        "77777|1 | hel",
        "@; contents cut",
      ],
      [`${known('wd, "second"')} call @ (q, 27, TERM_FILE_BC, code);`, "moderr"],
    ],
    archive_$get_component: [
      [`${ARCHIVE} call @ (r, k, "second", q, n, code); call ioa_ ("^d ^d", wordno (q), n);`, "53 108"],
      [`${ARCHIVE} call @ (r, k, "none", q, n, code);`, "no_component"],
    ],
    archive_$next_component: [
      [
        `${ARCHIVE} do i = 1 to 3; call @ (r, k, q, n, name, code); call ioa_ ("^b ^d ^a", q = null (), n, name); end;`,
        "0 108 memo | 0 108 second | 1 0",
      ],
      [`${NOT_ARCHIVE} call @ (r, k, q, n, name, code);`, "not_archive"],
    ],
    archive_$next_component_info: [
      [
        `${ARCHIVE} component.version = 1; call @ (r, k, q, addr (component), code); call ioa_ ("^a ^d ^d ^d ^3b", component.name, component.comp_bc, component.comp_lth, wordno (component.comp_ptr), component.access);`,
        "memo 108 3 25 101",
      ],
      [`${NOT_ARCHIVE} component.version = 1; call @ (r, k, q, addr (component), code);`, "not_archive"],
    ],
    get_temp_segment_: [
      [
        'call @ ("mine", q, code); call hcs_$fs_get_path_name (q, s, n, name, code); call ioa_ ("^b ^d", s = get_pdir_ (), q -> word);',
        "1 0",
      ],
      BAD_LIST,
    ],
    release_temp_segment_: [
      [
        `call get_temp_segment_ ("mine", q, code); r = q; call @ ("mine", q, code); call ioa_ ("^p", q); ${IS_KNOWN}`,
        "77777|1 | invalidsegno",
      ],
      ['call get_temp_segment_ ("mine", q, code); call @ ("yours", q, code);', "argerr"],
    ],
    get_temp_segments_: [
      [
        'call @ ("mine", two, code); two (1) -> word = 1; call ioa_ ("^d ^d", two (1) -> word, two (2) -> word);',
        "1 0",
      ],
      ['begin; dcl many (257) ptr; call @ ("mine", many, code); end;', raises("bigarg")],
    ],
    release_temp_segments_: [
      [
        'call get_temp_segments_ ("mine", two, code); call @ ("mine", two, code); call ioa_ ("^p ^p", two);',
        "77777|1 77777|1",
      ],
      [
        'call get_temp_segments_ ("mine", two, code); two (1) = addr (n); call @ ("mine", two, code); call ioa_ ("^p", two (2));',
        "77777|1 | argerr",
      ],
    ],
    get_system_free_area_: [
      ['r = @ (); allocate word in (space) set (q); call ioa_ ("^b ^b", baseno (q) = baseno (r), r = @ ());', "1 1"],
      BAD_LIST,
    ],
    define_area_: [
      [
        `${AREA} 1024; call @ (addr (wanted), code); r = wanted.areap; allocate word in (space) set (q); call ioa_ ("^b", baseno (q) = baseno (r));`,
        "1",
      ],
      [`${AREA} 4; call @ (addr (wanted), code);`, "area_too_small"],
    ],
    release_area_: [
      [
        `${AREA} 1024; call define_area_ (addr (wanted), code); q, r = wanted.areap; call @ (q); call ioa_ ("^p", q); ${IS_KNOWN}`,
        "77777|1 | invalidsegno",
      ],
      ["call @ (baseptr (4000));", "seg_fault_error"],
    ],
    freen_: [
      ['allocate word in (room) set (r); call @ (r); allocate word in (room) set (q); call ioa_ ("^b", q = r);', "1"],
      ["w = 0; call @ (addr (w (5)));", "error: The storage to be freed is not allocated."],
    ],
    sys_info$max_seg_size: constant("^d", "261120"),
    sys_info$page_size: constant("^d", "1024"),
    sys_info$service_system: constant("^b", "1"),
  },
};

/** Makes a new segment known as `r`, under the reference name in `name`. */
const NAMED = 'name = unique_chars_ (""b); call hcs_$make_seg (wd, name, name, 10, r, (0));';
const ALSO_NAMED = 'part = unique_chars_ (""b); call hcs_$initiate (wd, name, part, 0, 0, r, (0));';
const terminates = (given: string): Case => [
  `${NAMED} ${ALSO_NAMED} call @ (${given}, code); call ioa_ ("^d", code); ${IS_KNOWN}`,
  "0 | invalidsegno",
];
const NO_SUCH_NAME: Case = ['call @ ("none", code);', "name_not_found"];

export const addressSpace: Batch = {
  declarations: "dcl 1 rules aligned, 2 count fixed bin, 2 rule (22) char (168);",
  before: `copy memo (one two three); ${ENTRIES}`,
  cases: {
    hcs_$initiate: [
      [`call @ (wd, "one", "", 0, 0, q, code); ${SHOW_FIVE}`, "hello"],
      [`call @ (${SUB}, "", 0, 0, q, code); call ioa_ ("^p", q);`, "77777|1 | dirseg"],
    ],
    hcs_$initiate_count: [
      [`call @ (wd, "two", "", n, 0, q, code); ${SHOW_N} ${SHOW_FIVE}`, "108 | hello"],
      [`call @ (${NONE}, "", n, 0, q, code);`, "noentry"],
    ],
    hcs_$make_seg: [
      ['call @ (wd, "new", "", 8, q, code); call ioa_ ("^d", q -> word);', "0 | r", "@; status new -mode"],
      ['call @ (">sss", "new", "", 10, q, code);', "incorrect_access"],
    ],
    hcs_$terminate_noname: [
      [`${known('wd, "three"')} r = q; call @ (q, code); ${IS_KNOWN}`, "invalidsegno"],
      noSegment("code"),
    ],
    ...each(
      "hcs_$terminate_name term_$single_refname",
      [
        `${NAMED} ${ALSO_NAMED} call @ (name, code); call hcs_$fs_get_seg_ptr (part, q, code); call ioa_ ("^b", q = r); call hcs_$fs_get_seg_ptr (name, q, code);`,
        "1 | name_not_found",
      ],
      NO_SUCH_NAME,
    ),
    hcs_$terminate_seg: [terminates("r, 0"), noSegment("0, code")],
    term_$seg_ptr: [terminates("r"), noSegment("code")],
    term_: [terminates("wd, name"), ['call @ (wd, "p.pl1", code);', "seg_unknown"]],
    term_$refname: [terminates("name"), NO_SUCH_NAME],
    hcs_$fs_get_path_name: [
      [
        `${known('wd, "mirror"')} call @ (q, s, n, name, code); call ioa_ ("^a ^a ^b", s, name, n = length (rtrim (wd)));`,
        "{wd} memo 1",
      ],
      noSegment("s, n, name, code"),
    ],
    hcs_$fs_get_seg_ptr: [
      [`${NAMED} call @ (name, q, code); call ioa_ ("^b", q = r);`, "1"],
      ['call @ ("none", q, code); call ioa_ ("^p", q);', "77777|1 | name_not_found"],
    ],
    hcs_$fs_get_ref_name: [
      [
        `${NAMED} ${ALSO_NAMED} call @ (r, 1, s, code); call @ (r, 2, v, code); call ioa_ ("^b ^b", s = part, v = name);`,
        "1 1",
      ],
      [`${NAMED} call @ (r, 2, s, code);`, "refname_count_too_big"],
    ],
    hcs_$fs_get_mode: [[`${known()} call @ (q, n, code); ${SHOW_N}`, "10"], noSegment("n, code")],
    hcs_$high_low_seg_count: [
      [
        `${NAMED} call @ (i, j); call ioa_ ("^b ^b", j <= segno (addr (n)), i + j >= segno (r)); call hcs_$status_mins (baseptr (i + j + 1), i, j, code);`,
        "1 1 | invalidsegno",
      ],
      BAD_LIST,
    ],
    hcs_$get_search_rules: [
      [
        'call @ (addr (rules)); call ioa_ ("^a ^a ^a", rule (1), rule (2), rule (3));',
        "initiated_segments referencing_dir working_dir",
      ],
      ["call @ (null ());", NULL_POINTER],
    ],
    hcs_$initiate_search_rules: [
      [
        'call hcs_$get_search_rules (addr (rules)); count = count + 1; rule (count) = wd; call @ (addr (rules), code); rule (count) = ""; call hcs_$get_search_rules (addr (rules)); call ioa_ ("^a", rule (count));',
        "{wd}",
      ],
      ["count = 999; call @ (addr (rules), code);", "too_many_sr"],
    ],
    hcs_$fs_search_get_wdir: [
      ['call @ (addr (s), n); call ioa_ ("<^a>", substr (s, 1, n) || ".");', "<{wd}.>"],
      ["call @ (null (), n);", NULL_POINTER],
    ],
    hcs_$make_ptr: [
      ['call @ (null (), "sys_info", "page_size", q, code); call ioa_ ("^d", q -> word);', "1024"],
      ['call @ (null (), "none", "none", q, code);', "seg_not_found"],
    ],
    hcs_$make_entry: [
      ['call @ (null (), "print_wdir", "print_wdir", e, code); call e;', "{wd}"],
      ['call @ (null (), "ioa_", "none", e, code);', "no_ext_sym"],
    ],
  },
};

const SHOW_TYPE = 'call ioa_ ("^d ^d", i, n);';
const SHOW_SUFFIX =
  'call ioa_ ("^a ^a ^a ^d", suffix.type_name, suffix.plural_name, suffix.modes, suffix.num_ring_brackets);';
const LISTS = "star_branch_count, star_link_count, star_list_branch_ptr, star_list_names_ptr, code";
const STATUS = "status_ptr = addr (branch); status_area_ptr = get_system_free_area_ ();";
const missing = (rest: string): Case => [`call @ (${NONE}, ${rest}, code);`, "noentry"];

export const attributes: Batch = {
  declarations: `%include status_structures; %include star_structures; %include copy_flags; %include suffix_info;
    dcl 1 branch aligned like status_branch, 1 suffix aligned like suffix_info, dates (5) bit (36);`,
  before: `${ENTRIES}; add_name memo note; set_max_length memo 2048; switch_on safety memo; link none dangling`,
  cases: {
    hcs_$status_minf: [
      [`do j = 0, 1; call @ (wd, "mirror", j, i, n, code); ${SHOW_TYPE} end;`, "0 0 | 1 108"],
      missing("1, i, n"),
    ],
    hcs_$status_mins: [[`${known()} call @ (q, i, n, code); ${SHOW_TYPE}`, "1 108"], noSegment("i, n, code")],
    hcs_$status_: [
      [
        `${STATUS} call @ (${MEMO}, 1, status_ptr, status_area_ptr, code); call ioa_ ("^d ^b ^d ^(^a ^)", branch.type, branch.mode, branch.records_used, status_entry_names);`,
        "1 01010 1 memo note",
      ],
      missing("1, addr (branch), null ()"),
    ],
    hcs_$status_long: [
      [
        `call @ (${MEMO}, 1, addr (branch), null (), code); call ioa_ ("^(^d ^)", branch.current_length, branch.bit_count, branch.ring_brackets);`,
        "1 108 4 4 4",
      ],
      ['call @ (">udd>Demo>Bob", "x", 1, addr (branch), null (), code);', "no_info"],
    ],
    hcs_$get_link_target: [
      ['call @ (wd, "mirror", s, name, code); call ioa_ ("^a ^a", s, name);', "{wd} memo"],
      ['call @ (wd, "dangling", s, name, code); call ioa_ ("^a ^a", s, name);', "{wd} none | noentry"],
    ],
    hcs_$get_uid_file: [
      [
        `call @ (wd, "mirror", sw, code); call hcs_$status_long (${MEMO}, 1, addr (branch), null (), code); call ioa_ ("^b", sw = branch.uid & sw ^= ""b);`,
        "1",
      ],
      missing("sw"),
    ],
    fs_util_$get_bit_count: [[`call @ (${MEMO}, c, code); call ioa_ ("^d", c);`, "108"], missing("c")],
    hcs_$get_dates: [
      [
        `call @ (${MEMO}, dates, code); call hcs_$status_long (${MEMO}, 1, addr (branch), null (), code); call ioa_ ("^b ^b ^b", dates (2) = branch.dtcm, dates (3) = branch.dtem, abs (clock () - cv_fstime_ (dates (2))) < 600000000);`,
        "1 1 1",
      ],
      missing("dates"),
    ],
    hcs_$quota_read: [
      ['call @ (">udd>Demo>Alice", i, c, sw, sw, j, k, code); call ioa_ ("^d ^d ^b", i, j, k > 0);', "5000 1 1"],
      ['call @ (rtrim (wd) || ">none", i, c, sw, sw, j, k, code);', "no_dir"],
    ],
    hcs_$get_author: [[`call @ (${MEMO}, 1, name, code); call ioa_ ("^a", name);`, "Alice.Demo.a"], missing("1, name")],
    hcs_$get_safety_sw: [
      ['do name = "memo", "sub"; call @ (wd, name, b, code); call ioa_ ("^b", b); end;', "1 | 0"],
      missing("b"),
    ],
    hcs_$get_safety_sw_seg: [[`${known()} call @ (q, b, code); call ioa_ ("^b", b);`, "1"], noSegment("b, code")],
    ...each(
      "hcs_$get_max_length fs_util_$get_max_length",
      [`call @ (${MEMO}, n, code); ${SHOW_N}`, "2048"],
      [`call @ (${SUB}, n, code);`, "dirseg"],
    ),
    hcs_$get_max_length_seg: [[`${known()} call @ (q, n, code); ${SHOW_N}`, "2048"], noSegment("n, code")],
    hcs_$star_: [
      [
        'call @ (wd, "m*", 3, addr (room), star_entry_count, star_entry_ptr, star_names_ptr, code); call ioa_ ("^(^d ^)", star_entries.type); call ioa_ ("^(^a ^)", star_names);',
        "1 0 | memo mirror",
      ],
      ['call @ (wd, "z*", 3, addr (room), n, q, r, code);', "nomatch"],
    ],
    hcs_$star_list_: [
      [
        `call @ (wd, "m*", 2, addr (room), ${LISTS}); call ioa_ ("^d ^d ^b ^d", star_branch_count, star_link_count, star_list_branch (1).mode, star_list_branch (1).records);`,
        "1 0 01010 1",
      ],
      [`call @ (wd, "***", 3, addr (room), ${LISTS});`, "badstar"],
    ],
    hcs_$star_dir_list_: [
      [
        `call @ (wd, "m*", 7, addr (room), ${LISTS}); star_linkx = 2; call ioa_ ("^d ^a", star_dir_list_branch (1).bit_count, star_link_pathname);`,
        "108 {wd}>memo",
      ],
      [`call @ (">udd>Demo>Bob", "**", 3, addr (room), ${LISTS});`, "moderr"],
    ],
    fs_util_$get_type: [
      [
        'do part = "memo", "sub", "mirror"; call @ (wd, part, name, code); call ioa_ ("^a", name); end;',
        "-segment | -directory | -link",
      ],
      missing("name"),
    ],
    fs_util_$suffix_info: [
      [`call @ (${MEMO}, addr (suffix), code); ${SHOW_SUFFIX}`, "segment segments rew 3"],
      missing("addr (suffix)"),
    ],
    fs_util_$suffix_info_for_type: [
      [`call @ ("-directory", addr (suffix), code); ${SHOW_SUFFIX}`, "directory directories sma 2"],
      ['call @ ("odd", addr (suffix), code);', "unsupported_operation"],
    ],
  },
};

/** The cases of a change that one entry makes by pathname, and another by pointer. */
const changing = (
  byPath: string,
  byPointer: string,
  rest: string,
  check: string,
  expected: string,
  refusal: string,
): Cases => ({
  ...each(
    byPath,
    [`call @ (${MEMO}, ${rest}code);`, expected, `@; ${check}`],
    [`call @ (${SYSTEM}, ${rest}code);`, refusal],
  ),
  [byPointer]: [
    [`${known()} call @ (q, ${rest}code);`, expected, `@; ${check}`],
    [`${known(SYSTEM)} call @ (q, ${rest}code);`, refusal],
  ],
});
const BRANCH_INFO = 'unspec (info) = ""b; info.mode = "1"b; info.bit_count = 9;';
const COPY =
  'unspec (options) = ""b; options.caller_name = "mine"; options.source_dir, options.target_dir = wd; options.target_name = "new"; options.source_name =';
const SWITCHES = 'bit ("000111"b, 36), "mine", code';
const MEMO_EXISTS = "exists entry memo";
const asking = (given: string, question: string): [Case, Case] => [
  [`call @ ("mine", ${given}, code); call ioa_ ("^d", code);`, `${question}   0`, "@\nyes"],
  [`call @ ("mine", ${given}, code);`, `${question}   action_not_performed`, "@\nno"],
];
const DELETING = "false | mine: Name duplication. Deleting the old segment {wd}>memo";

export const changes: Batch = {
  declarations: `%include copy_flags; %include copy_options; dcl 1 options aligned like copy_options;
    dcl 1 info aligned, 2 version fixed bin, 2 (switches, mode) bit (36), 2 others (11) fixed bin, 2 bit_count fixed bin (24);`,
  beforeEach: FRESH_ENTRIES,
  cases: {
    hcs_$append_branch: [
      ['call @ (wd, "new", 12, code);', "re", "@; status new -mode"],
      [`call @ (${MEMO}, 10, code);`, "namedup"],
    ],
    hcs_$append_branchx: [
      [
        'w = 4; call @ (wd, "new", 11, w, get_group_id_ (), 1, 0, 0, code);',
        "directory | sma",
        "@; status new -type; status new -mode",
      ],
      ['w = 4; call @ (">sss", "new", 10, w, get_group_id_ (), 0, 0, 0, code);', "incorrect_access"],
    ],
    hcs_$create_branch_: [
      [`${BRANCH_INFO} call @ (wd, "new", addr (info), code);`, "r | 9", "@; status new -mode; status new -bit_count"],
      [`${BRANCH_INFO} call @ (wd, "dangling", addr (info), code);`, "namedup", "link none dangling; @"],
    ],
    hcs_$append_link: [
      ['call @ (wd, "new", ">a>b", code);', ">a>b", "@; status new -link_path"],
      [`call @ (${MEMO}, ">a>b", code);`, "namedup"],
    ],
    ...changing("hcs_$set_bc fs_util_$set_bit_count", "hcs_$set_bc_seg", "27, ", "contents memo", "hel", "moderr"),
    ...changing(
      "hcs_$truncate_file",
      "hcs_$truncate_seg",
      "1, ",
      "adjust_bit_count memo; contents memo",
      "hell",
      "moderr",
    ),
    ...changing(
      "hcs_$set_max_length fs_util_$set_max_length",
      "hcs_$set_max_length_seg",
      "2048, ",
      "status memo -max_length",
      "2048",
      "incorrect_access",
    ),
    ...changing(
      "hcs_$chname_file fs_util_$chname_file",
      "hcs_$chname_seg",
      '"", "note", ',
      "string [status memo -name]",
      "memo note",
      "incorrect_access",
    ),
    ...changing(
      "hcs_$delentry_file fs_util_$delentry_file",
      "hcs_$delentry_seg",
      "",
      MEMO_EXISTS,
      "false",
      "incorrect_access",
    ),
    ...changing(
      "hcs_$set_safety_sw",
      "hcs_$set_safety_sw_seg",
      '"1"b, ',
      "string [status memo -safety_switch]",
      "true",
      "incorrect_access",
    ),
    adjust_bit_count_: [
      [`name = "memo"; call @ (wd, name, "1"b, n, code); ${SHOW_N}`, "108", "set_bit_count memo 0; @"],
      ['name = "none"; call @ (wd, name, "1"b, n, code);', "noentry"],
    ],
    hcs_$fs_move_seg: [
      [
        `${known()} r = q; call hcs_$make_seg (wd, "new", "", 10, q, (0)); call @ (r, q, 0, code); ${SHOW_FIVE} call ioa_ ("^d", r -> word);`,
        "hello | 0",
      ],
      [`${known()} call hcs_$make_seg (wd, "new", "", 10, r, (0)); call @ (r, q, 0, code);`, "clnzero"],
    ],
    hcs_$force_write: [
      [
        `${known()} n = 5; text = "HELLO"; call @ (q, sw, code); call ioa_ ("^d", code);`,
        "0 | HELLO world",
        "@; contents memo",
      ],
      BAD_LIST,
    ],
    ...each(
      "hcs_$fs_search_set_wdir change_wdir_",
      ['s = rtrim (wd) || ">sub"; call @ (s, code);', "{wd}>sub", "@; print_wdir"],
      ['s = rtrim (wd) || ">memo"; call @ (s, code);', "notadir"],
    ),
    copy_: [
      [`${COPY} "memo"; call @ (addr (options));`, "hello world", "@; contents new"],
      [`${COPY} "none"; call @ (addr (options));`, "sub_error_: copy_: Entry not found. {wd}>none"],
    ],
    copy_acl_: [
      [
        `call @ (${MEMO}, wd, "new", b, code);`,
        "re",
        "create new; set_acl memo re Bob.Demo.a; @; get_effective_access new -user Bob.Demo.a",
      ],
      [`call @ (${MEMO}, ${NONE}, b, code); call ioa_ ("^b", b);`, "1 | noentry"],
    ],
    copy_names_: [
      [
        `call @ (${MEMO}, rtrim (wd) || ">sub", "new", "mine", b, code);`,
        "new memo",
        "create sub>new; @; string [status sub>new -name]",
      ],
      [`call @ (${NONE}, ${MEMO}, "mine", b, code); call ioa_ ("^b", b);`, "0 | noentry"],
    ],
    delete_$path: [
      [`call @ (wd, "mirror", ${SWITCHES});`, "false", `@; ${MEMO_EXISTS}`],
      [`call @ (${SUB}, ${SWITCHES});`, "dirseg"],
    ],
    delete_$ptr: [
      [`${known()} call @ (q, ${SWITCHES});`, "false", `@; ${MEMO_EXISTS}`],
      [`${known()} call @ (q, ${SWITCHES});`, "safety_sw_on", "switch_on safety memo; @"],
    ],
    dl_handler_$dirdelete: asking(SUB, "mine: Do you want to delete the empty directory {wd}>sub ?"),
    dl_handler_$dblstar: asking('wd, "**"', "Do you want to 'mine **' in {wd} ?"),
    nd_handler_: [
      [`call @ ("mine", ${MEMO}, code);`, "false", `answer yes -brief @; ${MEMO_EXISTS}`],
      [`call @ ("mine", ${MEMO}, code);`, "action_not_performed | true", `answer no -brief @; ${MEMO_EXISTS}`],
    ],
    nd_handler_$force: [
      [`call @ ("mine", ${MEMO}, code);`, DELETING, `@; ${MEMO_EXISTS}`],
      [`call @ ("mine", ${NONE}, code);`, "noentry"],
    ],
    nd_handler_$switches: [
      [`sw = "1"b; call @ ("mine", ${MEMO}, sw, code);`, DELETING, `@; ${MEMO_EXISTS}`],
      [`sw = "0"b; call @ ("mine", ${MEMO}, sw, code);`, "action_not_performed", "answer no -brief @"],
    ],
  },
};

/** `structure` is the array of acl_structures for this kind of entry, and `spelled` the mode "110"b. */
function aclCases(acl: string, structure: string, name: string, foreign: string, spelled: string): Cases {
  const own = `wd, "${name}"`;
  const term = (array: string) =>
    `acl_count = 1; acl_ptr = addr (terms); terms = 0; ${array}.access_name = "Bob.Demo.a";`;
  const grant = `set_acl ${name} ${spelled} Bob.Demo.a`;
  const check = `get_effective_access ${name} -user Bob.Demo.a`;
  return {
    [`hcs_$list_${acl}`]: [
      [
        `call @ (${own}, addr (room), acl_ptr, null (), acl_count, code); do i = 1 to acl_count; if ${structure} (i).access_name = "Bob.Demo.a" then call ioa_ ("^3b", ${structure} (i).mode); end;`,
        "110",
        `${grant}; @`,
      ],
      [`call @ (${NONE}, addr (room), acl_ptr, null (), acl_count, code);`, "noentry"],
    ],
    [`hcs_$add_${acl}_entries`]: [
      [`${term(structure)} ${structure}.mode = "11"b; call @ (${own}, acl_ptr, 1, code);`, spelled, `@; ${check}`],
      [`${term(structure)} call @ (${foreign}, acl_ptr, 1, code);`, "incorrect_access"],
    ],
    [`hcs_$delete_${acl}_entries`]: [
      [`${term("delete_acl_array")} call @ (${own}, acl_ptr, 1, code);`, "null", `${grant}; @; ${check}`],
      [
        `${term("delete_acl_array")} call @ (${own}, acl_ptr, 1, code); code = delete_acl_array (1).status_code;`,
        "user_not_found",
      ],
    ],
  };
}

export const access: Batch = {
  declarations: "%include acl_structures; dcl terms (11) fixed bin (35), rings (3) fixed bin (3);",
  beforeEach: FRESH_ENTRIES,
  cases: {
    ...aclCases("acl", "segment_acl_array", "memo", SYSTEM, "re"),
    ...aclCases("dir_acl", "directory_acl_array", "sub", LIBRARY, "sm"),
    hcs_$get_user_effmode: [
      [`do name = "", "Bob.Demo.a"; call @ (${MEMO}, name, -1, n, code); ${SHOW_N} end;`, "14 | 0"],
      missing('"", -1, n'),
    ],
    ...each(
      "hcs_$get_user_access_modes fs_util_$get_user_access_modes",
      [`call @ (${MEMO}, "", -1, sw, n, code); call ioa_ ("^3b ^d", sw, n);`, "111 0"],
      missing('"", -1, sw, n'),
    ),
    hcs_$get_ring_brackets: [
      [`call @ (${MEMO}, rings, code); call ioa_ ("^(^d ^)", rings);`, "4 5 6", "set_ring_brackets memo 4 5 6; @"],
      missing("rings"),
    ],
    hcs_$set_ring_brackets: [
      [`rings = 5; call @ (${MEMO}, rings, code);`, "5, 5, 5", "@; status memo -ring_brackets"],
      [`rings = 3; call @ (${MEMO}, rings, code);`, "bad_ring_brackets"],
    ],
  },
};
