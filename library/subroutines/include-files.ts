// The include files that declare the structures and constants of the system subroutines. They have Multics' names
// and layouts, so that a program written for either system finds what it expects.
import type { SystemFile } from "../../process/library.ts";
import { INCLUDE_LIBRARY } from "../../shell/search-paths.ts";
import { joinPath } from "../../store/vocabulary/pathnames.ts";

function constants(type: string, values: Record<string, string | number>): string {
  const lines = Object.entries(values).map(([name, value]) => `${name} init (${value})`);
  return `dcl (${lines.join(",\n     ")}) ${type} static options (constant);`;
}

/** Members are at level 2 unless they give their own. */
function structure(head: string, members: string): string {
  const lines = members.split(/;\s*/).map((member) => (/^\d/.test(member) ? `        ${member}` : `      2 ${member}`));
  return `dcl 1 ${head},\n${lines.join(",\n")};`;
}

const pointers = (...names: string[]): string => `dcl (${names.join(", ")}) ptr;`;
const switches = (names: string, level = ""): string => `${level}(${names.replaceAll(" ", ", ")}) bit (1) unal`;
const unsigned = (name: string, bits: number, level = ""): string =>
  `${level}${name} fixed bin (${bits}) unsigned unal`;
const ENTRY_HEAD = `${unsigned("type", 2)}; ${unsigned("nnames", 16)}`;
const STAR_HEAD = `${ENTRY_HEAD}; ${unsigned("nindex", 18)}`;
const STAR_LIST = "(star_branch_count + star_link_count) aligned based (star_list_branch_ptr)";
const STAR_MODES = "(mode, raw_mode) bit (5) unal; master_dir bit (1) unal";

/** For each file, what it is for and then its declarations. */
const INCLUDE_FILES: Record<string, string[]> = {
  access_mode_values: [
    "Modes: as bits for initiate_file_ and ACLs, and as numbers for hcs_$make_seg.",
    constants("bit (3)", {
      N_ACCESS: '"000"b',
      R_ACCESS: '"100"b',
      E_ACCESS: '"010"b',
      W_ACCESS: '"001"b',
      RE_ACCESS: '"110"b',
      RW_ACCESS: '"101"b',
      REW_ACCESS: '"111"b',
    }),
    constants("bit (3)", {
      S_ACCESS: '"100"b',
      M_ACCESS: '"010"b',
      A_ACCESS: '"001"b',
      SA_ACCESS: '"101"b',
      SM_ACCESS: '"110"b',
      SMA_ACCESS: '"111"b',
    }),
    constants("fixed bin (5)", {
      N_ACCESS_BIN: 0,
      R_ACCESS_BIN: 8,
      E_ACCESS_BIN: 4,
      W_ACCESS_BIN: 2,
      RE_ACCESS_BIN: 12,
      RW_ACCESS_BIN: 10,
      REW_ACCESS_BIN: 14,
    }),
    constants("fixed bin (5)", {
      S_ACCESS_BIN: 8,
      M_ACCESS_BIN: 2,
      A_ACCESS_BIN: 1,
      SA_ACCESS_BIN: 9,
      SM_ACCESS_BIN: 10,
      SMA_ACCESS_BIN: 11,
    }),
  ],
  acl_structures: [
    "The terms that hcs_$list_acl, hcs_$add_acl_entries and their kin exchange.",
    pointers("acl_ptr"),
    "dcl acl_count fixed bin;",
    structure(
      "segment_acl_array (acl_count) aligned based (acl_ptr)",
      "access_name char (32) unal; (mode, extended_mode) bit (36); status_code fixed bin (35)",
    ),
    structure(
      "directory_acl_array (acl_count) aligned based (acl_ptr)",
      "access_name char (32) unal; mode bit (36); status_code fixed bin (35)",
    ),
    structure(
      "delete_acl_array (acl_count) aligned based (acl_ptr)",
      "access_name char (32) unal; status_code fixed bin (35)",
    ),
  ],
  archive_component_info: [
    "What archive_$next_component_info fills in.",
    pointers("archive_component_info_ptr"),
    structure(
      "archive_component_info aligned based (archive_component_info_ptr)",
      `version fixed bin; comp_bc fixed bin (24); comp_ptr ptr; name char (32) unal;
       (time_modified, time_updated) fixed bin (71); comp_lth fixed bin (19); access bit (36) unal`,
    ),
    constants("fixed bin", { ARCHIVE_COMPONENT_INFO_VERSION_1: 1 }),
  ],
  area_info: [
    "What define_area_ is given. It heeds extend, the two zero switches, size and areap.",
    pointers("area_infop"),
    structure(
      "area_info aligned based (area_infop)",
      `version fixed bin; control; ${switches("extend zero_on_alloc zero_on_free dont_free no_freeing system", "3 ")}; 3 pad bit (30) unal;
       owner char (32) unal; n_components fixed bin; size fixed bin (18); version_of_area fixed bin; areap ptr;
       (allocated_blocks, free_blocks) fixed bin; (allocated_words, free_words) fixed bin (30)`,
    ),
    constants("fixed bin", { area_info_version_1: 1 }),
  ],
  check_star_name: [
    "The options and the results of check_star_name_.",
    constants("bit (36)", {
      CHECK_STAR_REJECT_WILD: '"1"b',
      CHECK_STAR_IGNORE_PATH: '"000001"b',
      CHECK_STAR_IGNORE_NULL: '"00000000001"b',
      CHECK_STAR_ENTRY_DEFAULT: '"00010001"b',
      CHECK_STAR_PATH_DEFAULT: '"001100111"b',
    }),
    constants("fixed bin (2)", {
      STAR_TYPE_USE_PL1_COMPARE: 0,
      STAR_TYPE_USE_MATCH_PROCEDURE: 1,
      STAR_TYPE_MATCHES_EVERYTHING: 2,
    }),
  ],
  condition_info: [
    "What find_condition_info_ fills in. Only the name and info_ptr tell anything.",
    pointers("condition_info_ptr"),
    structure(
      "condition_info aligned based (condition_info_ptr)",
      `mc_ptr ptr; version fixed bin; condition_name char (32) varying; (info_ptr, wc_ptr, loc_ptr) ptr;
       flags unal; 3 crawlout bit (1); 3 pad1 bit (35); pad2 bit (36); user_loc_ptr ptr; pad3 (4) bit (36)`,
    ),
    constants("fixed bin", { condition_info_version_1: 1 }),
  ],
  condition_info_header: [
    "The start of every structure that is signalled with a condition.",
    pointers("condition_info_header_ptr"),
    structure(
      "condition_info_header aligned based (condition_info_header_ptr)",
      `(length, version) fixed bin; action_flags; ${switches("cant_restart default_restart quiet_restart support_signal", "3 ")};
       3 pad bit (32) unal; info_string char (256) varying; status_code fixed bin (35)`,
    ),
  ],
  copy_flags: [
    "What copy_ is to carry over, and whether it extends or updates the target.",
    structure(
      "copy_flags aligned based",
      `${switches("names acl ring_brackets max_length copy_switch safety_switch")};
        ${switches("dumper_switches entry_bound extend update")}; mbz bit (26) unal`,
    ),
  ],
  copy_options: [
    "What copy_ is given. It needs copy_flags.",
    pointers("copy_options_ptr"),
    structure(
      "copy_options aligned based (copy_options_ptr)",
      `version char (8); caller_name char (32) unal; source_dir char (168) unal; source_name char (32) unal;
        target_dir char (168) unal; target_name char (32) unal;
        flags; ${switches("no_name_dup raw force delete target_err_switch", "3 ")}; 3 mbz bit (31) unal;
        copy_items like copy_flags`,
    ),
    constants("char (8)", { COPY_OPTIONS_VERSION_1: '"CPOPT001"' }),
  ],
  cp_active_string_types: [
    "The kinds of active string, for cu_$evaluate_active_string.",
    constants("fixed bin", {
      DEFAULT_ACTIVE_STRING: 0,
      NORMAL_ACTIVE_STRING: 1,
      TOKENS_ONLY_ACTIVE_STRING: 2,
      ATOMIC_ACTIVE_STRING: 3,
    }),
  ],
  iox_modes: [
    "The modes of iox_$open.",
    constants("fixed bin", { Stream_input: 1, Stream_output: 2, Stream_input_output: 3 }),
  ],
  query_info: [
    "What command_query_ is given. It heeds all but the two codes, the last two switches and repeat_time.",
    structure(
      "query_info aligned",
      `version fixed bin; switches; ${switches("yes_or_no_sw suppress_name_sw", "3 ")} init ("0"b); 3 cp_escape_control bit (2) unal init (""b);
       ${switches("suppress_spacing literal_sw prompt_after_explanation", "3 ")} init ("0"b); 3 padding bit (29) unal init (""b);
       (status_code, query_code) fixed bin (35) init (0); (question_iocbp, answer_iocbp) ptr init (null ());
       repeat_time fixed bin (71) init (0); explanation_ptr ptr init (null ()); explanation_len fixed bin (21) init (0)`,
    ),
    constants("fixed bin", {
      query_info_version_3: 3,
      query_info_version_4: 4,
      query_info_version_5: 5,
      query_info_version_6: 6,
    }),
  ],
  star_structures: [
    "What hcs_$star_ and its kin put in an area. An entry's names start at its nindex.",
    pointers("star_entry_ptr", "star_names_ptr", "star_list_branch_ptr", "star_list_names_ptr"),
    "dcl (star_entry_count, star_branch_count, star_link_count, star_linkx) fixed bin, star_select_sw fixed bin (3);",
    structure("star_entries (star_entry_count) aligned based (star_entry_ptr)", STAR_HEAD),
    structure(
      `star_list_branch ${STAR_LIST}`,
      `${STAR_HEAD}; (dtcm, dtu) bit (36) unal; ${STAR_MODES}; pad bit (7) unal; ${unsigned("records", 18)}`,
    ),
    structure(
      `star_dir_list_branch ${STAR_LIST}`,
      `${STAR_HEAD}; (dtem, pad) bit (36) unal; ${STAR_MODES}; bit_count fixed bin (24) unal`,
    ),
    structure(
      `star_links ${STAR_LIST}`,
      `${STAR_HEAD}; (dtem, dtd) bit (36) unal; ${unsigned("(pathname_len, pathname_index)", 18)}`,
    ),
    "dcl star_names (sum (star_entries (*).nnames)) char (32) based (star_names_ptr);",
    "dcl star_list_names (32640) char (32) based (star_list_names_ptr);",
    "dcl star_link_pathname char (star_links (star_linkx).pathname_len)\n      based (addr (star_list_names (star_links (star_linkx).pathname_index)));",
    constants("fixed bin (3)", {
      star_LINKS_ONLY: 1,
      star_BRANCHES_ONLY: 2,
      star_ALL_ENTRIES: 3,
      star_LINKS_ONLY_WITH_LINK_PATHS: 5,
      star_ALL_ENTRIES_WITH_LINK_PATHS: 7,
    }),
    constants("fixed bin (2)", { star_LINK: 0, star_SEGMENT: 1, star_DIRECTORY: 2 }),
  ],
  status_structures: [
    "What hcs_$status_ and hcs_$status_long fill in. A relp is a word offset in the segment of the area.",
    pointers("status_ptr", "status_area_ptr"),
    structure(
      "status_branch aligned based (status_ptr)",
      `short; ${unsigned("type", 2, "3 ")}; ${unsigned("nnames", 16, "3 ")}; 3 names_relp bit (18) unal; 3 (dtcm, dtu) bit (36) unal;
       3 (mode, raw_mode) bit (5) unal; 3 pad1 bit (8) unal; ${unsigned("records_used", 18, "3 ")};
       long; 3 (dtd, dtem, lvid) bit (36) unal; ${unsigned("current_length", 12, "3 ")}; ${unsigned("bit_count", 24, "3 ")};
       3 pad2 bit (8) unal; ${switches("copy_switch tpd_switch mdir_switch damaged_switch synchronized_switch", "3 ")};
       3 pad3 bit (5) unal; ${unsigned("ring_brackets (0:2)", 6, "3 ")}; 3 uid bit (36) unal`,
    ),
    structure(
      "status_link aligned based (status_ptr)",
      `${ENTRY_HEAD}; names_relp bit (18) unal; (dtem, dtd) bit (36) unal; pathname_length fixed bin unal; pathname_relp bit (18) unal`,
    ),
    "dcl status_entry_names (status_branch.nnames) char (32) aligned\n      based (pointer (status_area_ptr, status_branch.names_relp));",
    "dcl status_pathname char (status_link.pathname_length) aligned\n      based (pointer (status_area_ptr, status_link.pathname_relp));",
    constants("fixed bin", { Link: 0, Segment: 1, Directory: 2 }),
  ],
  sub_err_flags: [
    "What happens after sub_err_ if nothing handles the condition.",
    constants("bit (36) aligned", {
      ACTION_CAN_RESTART: '""b',
      ACTION_CANT_RESTART: '"1"b',
      ACTION_DEFAULT_RESTART: '"01"b',
      ACTION_QUIET_RESTART: '"001"b',
    }),
  ],
  sub_error_info: [
    "What sub_err_ signals. It needs condition_info_header.",
    pointers("sub_error_info_ptr"),
    structure(
      "sub_error_info aligned based (sub_error_info_ptr)",
      "header like condition_info_header; retval fixed bin (35); name char (32); info_ptr ptr",
    ),
    constants("fixed bin", { sub_error_info_version_1: 1 }),
  ],
  suffix_info: [
    "What fs_util_$suffix_info fills in. It needs copy_flags.",
    pointers("suffix_info_ptr"),
    structure(
      "suffix_info aligned based (suffix_info_ptr)",
      `version char (8); (type, type_name, plural_name) char (32) unal;
        flags; ${switches("standard_object extended_acl has_switches", "3 ")}; 3 mbz1 bit (33) unal;
        modes char (36); (max_mode_len, num_ring_brackets) fixed bin; copy_flags like copy_flags;
        info_pathname char (168) unal`,
    ),
    constants("char (8)", { SUFFIX_INFO_VERSION_1: '"SUFFIX01"' }),
  ],
  terminate_file: [
    "What terminate_file_ is to do.",
    constants("bit (5)", {
      TERM_FILE_TRUNC: '"1"b',
      TERM_FILE_BC: '"01"b',
      TERM_FILE_TRUNC_BC: '"11"b',
      TERM_FILE_TERM: '"001"b',
      TERM_FILE_TRUNC_BC_TERM: '"111"b',
      TERM_FILE_FORCE_WRITE: '"0001"b',
      TERM_FILE_DELETE: '"00001"b',
    }),
  ],
  time_value: [
    "What date_time_$from_clock fills in. The names are the selectors of a time format.",
    pointers("Ptime_value"),
    structure(
      "time_value aligned based (Ptime_value)",
      `version char (8); (yc, my, dm, Hd, MH, SM) fixed bin; (US, fw) fixed bin (20); (dw, dy) fixed bin; dc fixed bin (22);
       Uc fixed bin (71); za char (5); (zone_index, leap_year) fixed bin`,
    ),
    constants("char (8)", { Vtime_value_3: '"timeval3"' }),
  ],
  value_structures: [
    "What value_$list is given, and what it gives back.",
    pointers("match_info_ptr", "value_list_info_ptr"),
    "dcl (alloc_name_count, alloc_pair_count) fixed bin, (alloc_max_name_len, alloc_chars_len) fixed bin (21);",
    structure(
      "match_info aligned based (match_info_ptr)",
      `(version, name_count) fixed bin; max_name_len fixed bin (21);
        name_array (alloc_name_count refer (match_info.name_count)); ${switches("exclude_sw regexp_sw", "3 ")};
        3 pad bit (34) unal; 3 name char (alloc_max_name_len refer (match_info.max_name_len)) varying`,
    ),
    structure(
      "value_list_info aligned based (value_list_info_ptr)",
      `(version, pair_count) fixed bin; chars_len fixed bin (21);
        pairs (alloc_pair_count refer (value_list_info.pair_count)); 3 type_switches bit (36);
        3 (name_index, name_len, value_index, value_len) fixed bin (21);
        chars char (alloc_chars_len refer (value_list_info.chars_len))`,
    ),
    constants("fixed bin", { match_info_version_1: 1, value_list_info_version_1: 1 }),
  ],
};

export const INCLUDE_NAMES = Object.keys(INCLUDE_FILES);

export const INCLUDE_SEGMENTS: SystemFile[] = Object.entries(INCLUDE_FILES).map(
  ([name, [purpose, ...declarations]]) => ({
    path: joinPath(INCLUDE_LIBRARY, `${name}.incl.pl1`),
    text: `/* ${purpose} */\n\n${declarations.join("\n\n")}\n`,
  }),
);
