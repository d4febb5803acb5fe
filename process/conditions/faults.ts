// The conditions that a program's faults raise, and their messages: what happened, in which procedure, on which line.
import type { Link } from "../../machine/objects/format.ts";
import { hasAnyMode } from "../../store/hierarchy/access.ts";
import { pathOf } from "../../store/hierarchy/entries.ts";
import { StatusError, WordedError } from "../../store/vocabulary/status.ts";
import { octal } from "../../store/vocabulary/words.ts";
import { HardwareFault } from "../memory/hardware-fault.ts";
import type { MemoryOwner } from "../memory/memory.ts";
import { type Activation, type Condition, describePosition } from "../stack/activation.ts";
import type { Signaller } from "./conditions.ts";

/** How Multics opens the message, where that is not "NAME condition by". */
const OPENINGS = new Map([
  ["zerodivide", "Attempt to divide by zero at"],
  ["fixedoverflow", "Fixed point overflow by"],
  ["overflow", "Exponent overflow by"],
  ["underflow", "Exponent underflow by"],
  ["illegal_opcode", "Illegal machine operation by"],
  ["null_pointer", "Attempt by"],
  ["out_of_bounds", "out_of_bounds at"],
  ["seg_fault_error", "Segment-fault error by"],
  ["linkage_error", "Linkage error by"],
]);

/** Where the newest compiled procedure is, or else the name of the newest built-in one. */
function whereabouts(newest: Activation | undefined, ring: number): string {
  for (let activation = newest; activation?.ring === ring; activation = activation.caller) {
    const { position, name } = activation;
    if (position) return describePosition(name, position);
  }
  return newest?.name ?? "the supervisor";
}

/** The message is made only if it is wanted, which is while the signaller is still on the stack. */
export function faultCondition(process: Signaller, name: string, details = "", isSignalled = false): Condition {
  const { ring } = process;
  const { newest } = process.callStack;
  return {
    name,
    get message() {
      const opening = (isSignalled ? undefined : OPENINGS.get(name)) ?? `${name} condition by`;
      return `${opening} ${whereabouts(newest, ring)}\n${details}`.trimEnd();
    },
  };
}

/** A fault gives its own condition, and any other error gives `error`. */
export function conditionOfError(process: Signaller & MemoryOwner, error: StatusError): Condition {
  if (error instanceof InstructionFault) return faultCondition(process, error.condition, error.message);
  if (error.status === "stack_overflow") return conditionOfError(process, new InstructionFault("storage"));
  if (!(error instanceof HardwareFault)) return faultCondition(process, "error", error.message);
  if (error.condition === "null_pointer")
    return faultCondition(process, error.condition, "to reference through null pointer");
  const branch = process.knownSegments.get(error.segment)?.branch;
  const mayName = branch && hasAnyMode(process.callerIn(process.ring), branch);
  const place = `${mayName ? pathOf(branch) : octal(error.segment)}|${octal(error.word)}`;
  return faultCondition(process, error.condition, `referencing ${place}\n${error.message}`);
}

export function linkageError(process: Signaller, link: Link, error: StatusError): Condition {
  const target =
    link.kind === "variable" ? `*system|${link.name}` : `${link.segment}|${link.kind === "symbol" ? link.name : 0}`;
  return faultCondition(process, "linkage_error", `referencing ${target}\n${error.message}`);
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
export class InstructionFault extends WordedError {
  readonly condition: keyof typeof EXPLANATIONS;
  /** If a handler returns: whether the program goes on with the next instruction, or tries this one again. */
  readonly skips: boolean;

  constructor(condition: keyof typeof EXPLANATIONS, afterwards: "skip" | "retry" = "skip") {
    super("unexpected_condition", EXPLANATIONS[condition]);
    this.condition = condition;
    this.skips = afterwards === "skip";
  }
}
