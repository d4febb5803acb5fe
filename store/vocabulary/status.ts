// The error table. A user's mistake is a status from this table, thrown as a StatusError and reported in one place.
// Any other exception is a broken invariant: it ends the one process that met it, and is logged.
// Names and messages are those of Multics' error_table_, so that programs can refer to them.

export const STATUS_MESSAGES = {
  action_not_performed: "The requested action was not performed.",
  active_function: "This command cannot be invoked as an active function.",
  archive_component_modification: "This procedure may not modify archive components.",
  archive_fmt_err: "Format error encountered in archive segment.",
  archive_pathname: "Archive component pathname not permitted.",
  bad_acl_mode: "Bad mode specification for ACL.",
  bad_arg: "Invalid argument.",
  bad_conversion: "Error in conversion.",
  bad_equal_name: "Illegal syntax in equal name.",
  bad_file_name: "Invalid syntax in entryname.",
  bad_name: "The access name specified has an illegal syntax.",
  bad_ptr: "Argument is not an ITS pointer.",
  bad_ring_brackets: "Validation level not in ring bracket.",
  bad_segment: "There is an internal inconsistency in the segment.",
  badequal: "Illegal use of equals convention.",
  badopt: "Specified control argument is not accepted.",
  badpath: "Bad syntax in pathname.",
  badstar: "Invalid syntax in starname.",
  bigarg: "Argument too long.",
  boundviol: "Attempt to access beyond end of segment.",
  command_line_overflow: "Expanded command line is too large.",
  device_parity: "Unrecoverable data-transmission error on physical device.",
  dirseg: "This operation is not allowed for a directory.",
  end_of_info: "End of information reached.",
  entlong: "Entry name too long.",
  file_is_full: "There is no more room in the file.",
  fulldir: "There was an attempt to delete a non-empty directory.",
  inconsistent: "Inconsistent combination of control arguments.",
  incorrect_access: "Incorrect access to directory containing entry.",
  invalid_max_length: "Attempt to set max length of a segment less than its current length.",
  invalid_mode: "Invalid mode specified for ACL.",
  invalid_project_for_gate: "Invalid project for gate access control list.",
  invalid_ring_brackets: "The ring brackets specified are invalid.",
  invalidsegno: "There was an attempt to use an invalid segment number.",
  lesserr: 'Too many "<" \'s in pathname.',
  log_vol_full: "The logical volume is full.",
  longeql: "Equals convention makes entry name too long.",
  max_depth_exceeded: "The maximum depth in the storage system hierarchy has been exceeded.",
  mismatched_iter: "Mismatched iteration sets.",
  moderr: "Incorrect access on entry.",
  msf: "This operation is not allowed for a multisegment file.",
  name_not_found: "The name was not found.",
  namedup: "Name duplication.",
  no_component: "Component not found in archive.",
  no_dir: "Some directory in path specified does not exist.",
  no_e_permission: "No execute permission on entry.",
  no_ext_sym: "External symbol not found.",
  no_info: "Insufficient access to return any information.",
  no_iocb: "No I/O switch.",
  no_operation: "Invalid I/O operation.",
  no_r_permission: "No read permission on entry.",
  no_s_permission: "Status permission missing on directory containing entry.",
  no_w_permission: "No write permission on entry.",
  noalloc: "There is no room to make requested allocations.",
  noarg: "Expected argument missing.",
  noentry: "Entry not found.",
  nomatch: "Use of star convention resulted in no match.",
  nonamerr: "The operation would leave no names on entry.",
  nondirseg: "This operation is not allowed for a segment.",
  nostars: "Star convention is not allowed.",
  not_a_branch: "Entry is not a branch.",
  not_act_fnc: "This active function cannot be invoked as a command.",
  not_attached: "I/O switch (or device) is not attached.",
  not_link: "This operation may only be performed on a link entry.",
  notadir: "Entry is not a directory.",
  nrmkst: "There is no more room in the KST.",
  pathlong: "Pathname too long.",
  root: "The directory is the ROOT.",
  rqover: "Record quota overflow.",
  safety_sw_on: "Attempt to delete segment whose safety switch is on.",
  sameseg: "Attempt to specify the same segment as both old and new.",
  seg_deleted: "The segment has been deleted.",
  seg_not_found: "Segment not found.",
  seg_unknown: "Segment not known to process.",
  segknown: "Segment already known to process.",
  segnamedup: "Name already on entry.",
  stack_overflow: "Not enough room in stack to complete processing.",
  too_many_acl_entries: "Access control list exceeds maximum size.",
  too_many_args: "Maximum number of arguments for this command exceeded.",
  too_many_names: "Name list exceeds maximum size.",
  too_many_sr: "Too many search rules.",
  toomanylinks: "There are too many links to get to a branch.",
  unbalanced_brackets: "Brackets do not balance.",
  unbalanced_parentheses: "Parentheses do not balance.",
  unbalanced_quotes: "Quotes do not balance.",
  unimplemented_version: "This procedure does not implement the requested version.",
  user_not_found: "User-name not on access control list for branch.",
  wrong_no_of_args: "Wrong number of arguments supplied.",
  zero_length_seg: "Zero length segment.",
} as const;

export type Status = keyof typeof STATUS_MESSAGES;

export class StatusError extends Error {
  /** Undefined for a mistake that the table has no name for; the detail is then the whole message. */
  readonly status: Status | undefined;
  /** What the message is about, usually a pathname. */
  readonly detail: string;

  constructor(status: Status | undefined, detail = "") {
    super([status && STATUS_MESSAGES[status], detail].filter(Boolean).join(" "));
    this.status = status;
    this.detail = detail;
  }
}

/** Whether `error` is a user's mistake and, if any statuses are named, one of those. */
export function isStatus(error: unknown, ...statuses: Status[]): error is StatusError {
  return error instanceof StatusError && (statuses.length === 0 || statuses.some((status) => status === error.status));
}

/** Awaits `work`, and gives undefined if it fails with one of `statuses` (with any status, if none is named). */
export async function unlessStatus<T>(work: Promise<T>, ...statuses: Status[]): Promise<T | undefined> {
  try {
    return await work;
  } catch (error) {
    if (isStatus(error, ...statuses)) return undefined;
    throw error;
  }
}
