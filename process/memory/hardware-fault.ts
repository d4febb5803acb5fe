import { Fault } from "../../store/paging/fault.ts";
import { type Status, StatusError } from "../../store/vocabulary/status.ts";

/** For each condition that a reference can raise, the status that built-in code reports for it. */
const STATUS = {
  null_pointer: "bad_ptr",
  seg_fault_error: "invalidsegno",
  out_of_bounds: "boundviol",
  no_read_permission: "no_r_permission",
  no_write_permission: "no_w_permission",
  no_execute_permission: "no_e_permission",
  record_quota_overflow: "rqover",
} as const satisfies Record<string, Status>;

export type FaultCondition = keyof typeof STATUS;

/** A reference that is not allowed. A program sees it as a condition; to a built-in command it is an ordinary error. */
export class HardwareFault extends StatusError {
  readonly condition: FaultCondition;
  readonly segment: number;
  readonly word: number;

  constructor(condition: FaultCondition, segment: number, word: number, status: Status = STATUS[condition]) {
    super(status);
    this.condition = condition;
    this.segment = segment;
    this.word = word;
  }
}

/** Whether an exception is a reference's way of saying "not now" or "not allowed". */
export function isFault(error: unknown): boolean {
  return error instanceof Fault || error instanceof HardwareFault;
}
