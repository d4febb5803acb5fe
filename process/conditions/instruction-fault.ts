import { Fault } from "../../store/paging/fault.ts";
import { StatusError } from "../../store/vocabulary/status.ts";
import { HardwareFault } from "../memory/hardware-fault.ts";

/** Whether an exception is a reference's way of saying "not now" or "not allowed". */
export function isFault(error: unknown): boolean {
  return error instanceof Fault || error instanceof HardwareFault;
}

/** For each condition that an instruction raises by itself, what it means. */
const EXPLANATIONS = {
  error: "",
  zerodivide: "",
  fixedoverflow: "",
  overflow: "",
  underflow: "",
  size: "The value has more digits than its target can hold.",
  stringsize: "",
  subscriptrange: "A subscript value has exceeded array bounds.",
  stringrange: "The given string does not completely contain the selected substring.",
  storage: "Stack overflow: attempt to reference beyond end of stack.",
  illegal_opcode: "The word there is not an instruction.",
  illegal_procedure: "A decimal variable does not hold a number. Was it given a value?",
  illegal_transfer: "A goto may not leave its segment, or use a label from an outer ring.",
  not_an_entry: "The place called is not an entry point.",
  not_a_gate: "An inner ring may be called only at an external entry point of a gate.",
  bad_outward_call: "A procedure may not call an outer ring, or an entry value that came from one.",
  unwinder_error: "The block that the label belongs to is no longer active.",
  linkage_error: "The words there are not a link of this procedure.",
} as const;

/** A condition that an instruction raises by itself, as opposed to one that a memory reference raises. */
export class InstructionFault extends StatusError {
  readonly condition: keyof typeof EXPLANATIONS;
  /** If a handler returns: whether the program goes on with the next instruction, or tries this one again. */
  readonly skips: boolean;

  constructor(condition: keyof typeof EXPLANATIONS, afterwards: "skip" | "retry" = "skip") {
    super(undefined, EXPLANATIONS[condition]);
    this.condition = condition;
    this.skips = afterwards === "skip";
  }
}
