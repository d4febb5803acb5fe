// The entries by which a command reads its arguments, reports, asks, calls and handles conditions.
import { AS_FUNCTION, BAD_LIST, type Batch, type Case, each, NOT_CALLABLE, NULL_POINTER, raises } from "./case.ts";

const TOO_FEW: Case = ["call @ (1);", raises("noarg", "There is no argument 2.")];
const BAD_CALL = "Error: Bad call to active function mine";
const REPORT = 'call @ (error_table_$noentry, "mine", "Item ^d.", 3);';

export const errors: Batch = {
  declarations: "%include query_info; dcl error_table_$noentry fixed bin (35) external;",
  cases: {
    com_err_: [[REPORT, "mine: Entry not found. Item 3."], TOO_FEW],
    com_err_$suppress_name: [[REPORT, "Entry not found. Item 3."], TOO_FEW],
    active_fnc_err_: [[REPORT, `mine: Entry not found. Item 3. | ${BAD_CALL}`, AS_FUNCTION], TOO_FEW],
    ...each(
      "active_fnc_err_$suppress_name active_fnc_err_$af_suppress_name",
      [REPORT, `Entry not found. Item 3. | ${BAD_CALL}`, AS_FUNCTION],
      TOO_FEW,
    ),
    convert_status_code_: [
      [
        'name, s = ""; call @ (error_table_$noentry, name, s); call ioa_ ("^a: ^a", name, s);',
        "noentry: Entry not found.",
      ],
      ['name, s = ""; call @ (7, name, s); call ioa_ ("^a: ^a", name, s);', "xxxxxxxx: Code 7."],
    ],
    command_query_: [
      [
        'query_info.version = 6; call @ (addr (query_info), v, "mine", "Item ^d?", 3); call ioa_ ("<^a>", v);',
        "mine: Item 3?   <blue>",
        "@\nblue",
      ],
      ['call @ (null (), v, "mine", "Item?");', NULL_POINTER],
    ],
    command_query_$yes_no: [
      ['call @ (b, 0, "mine", "", "Item ^d?", 3); call ioa_ ("^b", b);', "mine: Item 3?   1", "@\nyes"],
      [
        'call @ (b, 0, "mine", "", "Item?"); call ioa_ ("^b", b);',
        "mine: Item?   Please answer yes or no.   0",
        "@\nmaybe\nno",
      ],
    ],
    read_password_: [
      ['call @ ("Password:", name); call ioa_ ("<^a>", name);', "Password: | <sesame>", "@\nsesame"],
      ['call @ ("Password:", name); call ioa_ ("<^a>", name);', "Password: | <*>", "@\n"],
    ],
  },
};

const LIST = "cu_$arg_list_ptr ()";
const SHOW_COUNT = 'call ioa_ ("^d", n);';
const SHOW_TEXT = 'call ioa_ ("^a", text);';
const RETURN_VALUE = 'value = "counted " || ltrim (char (i));';

export const commandArguments: Batch = {
  declarations: "dcl value char (n) varying based (q);",
  cases: {
    cu_$arg_list_ptr: [[`call cu_$arg_ptr_rel (2, q, n, code, @ ()); ${SHOW_TEXT}`, "bc"], BAD_LIST],
    cu_$arg_count: [
      [`call @ (n, code); ${SHOW_COUNT}`, "2"],
      ["call @ (n, code);", "active_function", AS_FUNCTION],
    ],
    cu_$arg_count_rel: [
      [`call @ (n, ${LIST}, code); ${SHOW_COUNT}`, "2"],
      [`call @ (n, ${LIST}, code);`, "active_function", AS_FUNCTION],
    ],
    cu_$arg_ptr: [
      [`call @ (2, q, n, code); ${SHOW_TEXT}`, "bc"],
      ['call @ (3, q, n, code); call ioa_ ("^p ^d", q, n);', "77777|1 0 | noarg"],
    ],
    cu_$arg_ptr_rel: [
      [`call @ (1, q, n, code, ${LIST}); ${SHOW_TEXT}`, "a"],
      [`call @ (0, q, n, code, ${LIST});`, "noarg"],
    ],
    cu_$af_arg_count: [
      [`call @ (n, code); ${SHOW_COUNT}`, "2", AS_FUNCTION],
      ["call @ (n, code);", "not_act_fnc"],
    ],
    cu_$af_arg_count_rel: [
      [`call @ (n, code, ${LIST}); ${SHOW_COUNT}`, "2", AS_FUNCTION],
      [`call @ (n, code, ${LIST});`, "not_act_fnc"],
    ],
    cu_$af_arg_ptr: [
      [`call @ (2, q, n, code); ${SHOW_TEXT}`, "bc", AS_FUNCTION],
      ["call @ (3, q, n, code);", "noarg", AS_FUNCTION],
    ],
    cu_$af_arg_ptr_rel: [
      [`call @ (1, q, n, code, ${LIST}); ${SHOW_TEXT}`, "a", AS_FUNCTION],
      [`call @ (1, q, n, code, ${LIST});`, "not_act_fnc"],
    ],
    cu_$af_return_arg: [
      [`call @ (i, q, n, code); ${RETURN_VALUE}`, "counted 2", AS_FUNCTION],
      ['call @ (i, q, n, code); call ioa_ ("^d ^p ^d", i, q, n);', "2 77777|1 0 | not_act_fnc"],
    ],
    cu_$af_return_arg_rel: [
      [`call @ (i, q, n, code, ${LIST}); ${RETURN_VALUE}`, "counted 2", AS_FUNCTION],
      [`call @ (i, q, n, code, ${LIST});`, "not_act_fnc"],
    ],
    decode_descriptor_: [
      [`call @ (${LIST}, 2, i, b, j, k, n); call ioa_ ("^d ^d ^d ^d", i, j, k, n);`, "21 0 2 0"],
      [`call @ (${LIST}, 3, i, b, j, k, n); call ioa_ ("^d", i);`, "-1"],
    ],
  },
};

const BEGIN = 'call ssu_$standalone_invocation (sci, "mine", "1", null (), abort, (0));';
const NO_INVOCATION: Case = ["call @ (null (), q, q, q, q);", raises("bad_ptr", "It is not an invocation of ssu_.")];
const NO_NAME: Case = ["v = @ (null ());", NO_INVOCATION[1]];
/** Prints what hcs_ says of the segment that `r` points to: nothing, unless it has gone. */
const IS_GONE = "call hcs_$status_mins (r, i, j, code);";
const subsystemCode = (value: number): [Case, Case] => [['call ioa_ ("^d", @);', `${value}`], NOT_CALLABLE];

export const standalone: Batch = {
  declarations: `dcl sci ptr, value char (n) varying based (q), space area based (r);
    abort: proc; call ioa_ ("aborted"); goto done; end;`,
  cases: {
    ssu_$standalone_invocation: [
      ['call @ (sci, "mine", "1", null (), abort, code); call ssu_$abort_line (sci);', "aborted"],
      ['call @ (sci, "mine", "1", baseptr (4000), abort, code);', "seg_fault_error"],
    ],
    ssu_$destroy_invocation: [
      [
        `${BEGIN} call ssu_$get_temp_segment (sci, "", r); call @ (sci); call ioa_ ("^p", sci); ${IS_GONE}`,
        "77777|1 | invalidsegno",
      ],
      ["call @ ();", raises("noarg", "There is no argument 1.")],
    ],
    ssu_$arg_count: [
      [`${BEGIN} call @ (sci, n); ${SHOW_COUNT}`, "2"],
      [
        `${BEGIN} call @ (sci, n);`,
        "mine: This command cannot be invoked as an active function. | Error: Attempt to invoke command mine as an active function.",
        AS_FUNCTION,
      ],
    ],
    ssu_$return_arg: [
      [`${BEGIN} call @ (sci, i, b, q, n); if b then ${RETURN_VALUE}`, "counted 2", AS_FUNCTION],
      NO_INVOCATION,
    ],
    ssu_$arg_ptr: [
      [`${BEGIN} call @ (sci, 2, q, n); ${SHOW_TEXT}`, "bc"],
      [`${BEGIN} call @ (sci, 3, q, n);`, "aborted | mine: Expected argument missing."],
    ],
    ssu_$arg_list_ptr: [[`${BEGIN} call @ (sci, q); call ioa_ ("^b", q = ${LIST});`, "1"], NO_INVOCATION],
    ssu_$print_message: [
      [`${BEGIN} call @ (sci, 0, "Item ^d.", 3); call ioa_ ("went on");`, "went on | mine: Item 3."],
      NO_INVOCATION,
    ],
    ...each(
      "ssu_$abort_line ssu_$abort_subsystem",
      [`${BEGIN} call @ (sci, 0, "Item ^d.", 3); call ioa_ ("went on");`, "aborted | mine: Item 3."],
      NO_INVOCATION,
    ),
    ...each(
      "ssu_$get_subsystem_and_request_name ssu_$get_request_name ssu_$get_subsystem_name",
      [`${BEGIN} call ioa_ ("^a", @ (sci));`, "mine"],
      NO_NAME,
    ),
    ssu_$execute_line: [
      [`${BEGIN} s = "string (x y)"; call @ (sci, addr (s), 12, code);`, "x | y"],
      [
        `${BEGIN} s = "nothing"; call @ (sci, addr (s), 7, i); call ioa_ ("^b", i = ssu_et_$request_line_aborted);`,
        "1 | Segment nothing not found.",
      ],
    ],
    ssu_$evaluate_active_string: [
      [`${BEGIN} call @ (sci, null (), "plus 2 3", 1, v, code); call ioa_ ("^a", v);`, "5"],
      NO_INVOCATION,
    ],
    ssu_$get_temp_segment: [
      [
        `${BEGIN} call @ (sci, "work", r); call hcs_$fs_get_path_name (r, s, n, name, code); call ioa_ ("^b ^d", s = get_pdir_ (), r -> word);`,
        "1 0",
      ],
      NO_INVOCATION,
    ],
    ssu_$get_area: [
      [
        `${BEGIN} call @ (sci, null (), "work", r); allocate word in (space) set (q); call ioa_ ("^b ^d", baseno (q) = baseno (r), q -> word);`,
        "1 0",
      ],
      NO_INVOCATION,
    ],
    ssu_$release_temp_segment: [
      [
        `${BEGIN} call ssu_$get_temp_segment (sci, "", q); r = q; call @ (sci, q); call ioa_ ("^p", q); ${IS_GONE}`,
        "77777|1 | invalidsegno",
      ],
      NO_INVOCATION,
    ],
    ssu_$release_area: [
      [
        `${BEGIN} call ssu_$get_area (sci, null (), "", q); r = q; call @ (sci, q); call ioa_ ("^p", q); ${IS_GONE}`,
        "77777|1 | invalidsegno",
      ],
      NO_INVOCATION,
    ],
    ssu_et_$null_request_line: subsystemCode(1),
    ssu_et_$request_line_aborted: subsystemCode(2),
    ssu_et_$subsystem_aborted: subsystemCode(3),
  },
};

export const calls: Batch = {
  declarations: 'echo: proc (one, two); dcl (one, two) char (*); call ioa_ ("^a-^a", two, one); end;',
  cases: {
    cu_$cp: [
      ['s = "string (x y)"; call @ (addr (s), 12, code);', "x | y"],
      ['s = "nothing"; call @ (addr (s), 7, code);', "code 100 | Segment nothing not found."],
    ],
    cu_$evaluate_active_string: [
      ['call @ (null (), "plus 2 [times 3 4]", 1, v, code); call ioa_ ("^a", v);', "14"],
      ['call @ (null (), "plus 2 [times 3 4", 1, v, code);', "unbalanced_brackets"],
    ],
    cu_$cl: [['call @; call ioa_ ("back");', "above | back", "@\nstring above\nstart"], BAD_LIST],
    cu_$generate_call: [
      [`call @ (echo, ${LIST});`, "bc-a"],
      ["call @ (echo, baseptr (4000));", "seg_fault_error"],
    ],
    cu_$grow_stack_frame: [
      [
        'call @ (100, q, code); call @ (1, r, code); call ioa_ ("^b", wordno (r) - wordno (q) >= 100 & baseno (q) = baseno (addr (n)));',
        "1",
      ],
      ["call @ (-1, q, code);", "bad_arg"],
    ],
    cu_$stack_frame_ptr: [['call ioa_ ("^b", @ () = stackframeptr ());', "1"], BAD_LIST],
    cu_$level_get: [
      [`call @ (n); ${SHOW_COUNT}`, "4"],
      ["q = null (); call @ (q -> word);", NULL_POINTER],
    ],
    cu_$decode_entry_value: [
      ['call @ (echo, q, r); call ioa_ ("^b ^b", q = codeptr (echo), r = stackframeptr ());', "1 1"],
      ["call @ ();", raises("noarg", "There is no argument 1.")],
    ],
  },
};

export const conditions: Batch = {
  declarations: `%include condition_info; %include condition_info_header; %include sub_err_flags;
    dcl 1 found aligned like condition_info, (odd, any_other, sub_error_) condition, error_table_$bad_arg fixed bin (35) external;
    handler: proc (mc, what, wc, info, more); dcl (mc, wc, info) ptr, what char (*), more bit (1); call ioa_ ("handled ^a", what); end;
    tidy: proc; call ioa_ ("tidied"); end;`,
  cases: {
    signal_: [
      ['on odd call ioa_ ("handled"); call @ ("odd");', "handled"],
      ['call @ ("odd", null (), baseptr (4000));', "seg_fault_error"],
    ],
    sub_err_: [
      [
        'call @ (error_table_$bad_arg, "mine_", ACTION_DEFAULT_RESTART, null (), (0), "Item ^d.", 3); call ioa_ ("went on");',
        "went on | sub_error_: mine_: Invalid argument. Item 3.",
      ],
      [
        'on sub_error_; call @ (0, "mine_", ACTION_CANT_RESTART, null (), (0), "No.");',
        "error: The sub_error_ condition cannot be restarted.",
      ],
    ],
    continue_to_signal_: [
      ['on odd call ioa_ ("outer"); begin; on odd call @ (code); signal odd; end;', "outer"],
      ["call @ (code);", "not_done"],
    ],
    find_condition_info_: [
      [
        'on odd call @ (null (), addr (found), code); signal odd; call ioa_ ("^a ^p", found.condition_name, found.info_ptr);',
        "odd 77777|1",
      ],
      ["call @ (null (), addr (found), code);", "noentry"],
    ],
    condition_: [
      ['call @ ("odd", handler); signal odd;', "handled odd"],
      ["do i = 1 to 129; call @ (char (i), handler); end;", raises("noalloc", "A frame has at most 128 handlers.")],
    ],
    reversion_: [
      [
        'on odd call ioa_ ("outer"); begin; call condition_ ("odd", handler); call @ ("odd"); signal odd; end;',
        "outer",
      ],
      BAD_LIST,
    ],
    establish_cleanup_proc_: [
      [
        'call leave; leave: proc options (non_quick); call @ (tidy); call ioa_ ("leaving"); goto done; end;',
        "leaving | tidied",
      ],
      BAD_LIST,
    ],
    hcs_$set_ips_mask: [
      [
        'sw = ""b; call @ (sw, sw); call ioa_ ("^b ^b", substr (sw, 1, 1), substr (sw, 36)); call hcs_$reset_ips_mask (sw, sw);',
        "1 1",
      ],
      BAD_LIST,
    ],
    hcs_$reset_ips_mask: [
      [
        'sw = ""b; call hcs_$set_ips_mask (sw, sw); call @ (sw, sw); call ioa_ ("^b ^b", substr (sw, 1, 1), substr (sw, 36));',
        "0 0",
      ],
      BAD_LIST,
    ],
  },
};
