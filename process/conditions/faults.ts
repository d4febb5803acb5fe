// The conditions that a program's faults raise, and their messages: what happened, in which procedure, on which line.
import type { Link } from "../../machine/objects/format.ts";
import { hasAnyMode } from "../../store/hierarchy/access.ts";
import { pathOf } from "../../store/hierarchy/entries.ts";
import type { StatusError } from "../../store/vocabulary/status.ts";
import { octal } from "../../store/vocabulary/words.ts";
import type { Activation } from "../calls/calls.ts";
import { HardwareFault } from "../memory/hardware-fault.ts";
import type { Process } from "../process.ts";
import { describePosition } from "../stack/activation.ts";
import type { Condition } from "./conditions.ts";
import { InstructionFault } from "./instruction-fault.ts";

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
function whereabouts({ calls, ring }: { calls: { newest: Activation | undefined }; ring: number }): string {
  for (let activation = calls.newest; activation?.ring === ring; activation = activation.caller) {
    const { position, name } = activation;
    if (position) return describePosition(name, position);
  }
  return calls.newest?.name ?? "the supervisor";
}

/** The message is made only if it is wanted, which is while the signaller is still on the stack. */
export function faultCondition(process: Process, name: string, details = "", isSignalled = false): Condition {
  const { calls, ring } = process;
  const { newest } = calls;
  return {
    name,
    get message() {
      const opening = (isSignalled ? undefined : OPENINGS.get(name)) ?? `${name} condition by`;
      return `${opening} ${whereabouts({ calls: { newest }, ring })}\n${details}`.trimEnd();
    },
  };
}

/** A fault gives its own condition, and any other error gives `error`. */
export function conditionOfError(process: Process, error: StatusError): Condition {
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

export function linkageError(process: Process, link: Link, error: StatusError): Condition {
  const target =
    link.kind === "variable" ? `*system|${link.name}` : `${link.segment}|${link.kind === "symbol" ? link.name : 0}`;
  return faultCondition(process, "linkage_error", `referencing ${target}\n${error.message}`);
}
