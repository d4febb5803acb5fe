// The usual ways in which Multics refuses too few or too many operands, for a declaration's `wrongCount`.
import { type Status, StatusError, WordedError } from "../../store/vocabulary/status.ts";

/** The usage line, after the command's name. */
export function usageError(usage: string): StatusError {
  return new WordedError("wrong_no_of_args", usage);
}

/** The message of `status`, with the usage line below it. */
export function usageBelow(status: Status): (usage: string) => StatusError {
  return (usage) => new StatusError(status, `\n${usage}`);
}

/** For a command of one operand: says whether that is missing or there are more, with the usage line below. */
export function missingOrSurplus(usage: string, given: number): StatusError {
  return new StatusError(given === 0 ? "noarg" : "too_many_args", `\n${usage}`);
}
