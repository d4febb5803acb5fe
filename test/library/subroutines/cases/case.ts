// How the cases of entries.test.ts are written.
import { type Status, STATUS_MESSAGES } from "../../../../store/vocabulary/status.ts";

/**
 * `statements` are PL/I, in which `@` is the entry under test. `typed` is what the user types, in which `@` is the
 * command that runs them; by default that is `@ a bc`. `expected` is all that is printed, with ` | ` between lines:
 * first user_output, then error_output. If the statements leave `code` other than 0, its name in error_table_ is printed after them.
 */
export type Case = [statements: string, expected: string, typed?: string];
export type Cases = Record<string, [result: Case, refusal: Case]>;

/** Cases that share a program and a login. */
export interface Batch {
  declarations?: string;
  /** Typed once, before the first case. */
  before?: string;
  /** Typed before each case, which then has a directory of its own. */
  beforeEach?: string;
  /** The cases are typed at a terminal of this width. Otherwise the login has none. */
  columns?: number;
  cases: Cases;
}

/** What is printed when an entry has no code to put a status in, and so raises `error`. */
export const raises = (status: Status, detail = "") => `error: ${STATUS_MESSAGES[status]} ${detail}`.trim();
export const NULL_POINTER = "null_pointer";

/** The refusal of an entry that takes any value: it is called with an argument list that lies in no segment. */
export const BAD_LIST: Case = ["call cu_$generate_call (@, baseptr (4000));", "seg_fault_error"];
/** The refusal of a variable: it cannot be called. */
export const NOT_CALLABLE: Case = ['e = cv_entry_ ("@", null (), code); call e;', "no_execute_permission"];

export const AS_FUNCTION = "string [@ a bc]";

/** The same two cases for each of several entries, whose names have blanks between them. */
export const each = (names: string, result: Case, refusal: Case): Cases =>
  Object.fromEntries(names.split(" ").map((name) => [name, [result, refusal]]));
