/** A transfer of control to an older frame. It is no error: whoever catches one that is not theirs must throw it on. */
export class Unwind extends Error {}

export type EndReason = "logout" | "new_proc" | "hangup" | "fatal";

/** Unwinds the whole stack. */
export class ProcessEnded extends Unwind {
  readonly reason: EndReason;

  constructor(reason: EndReason, message = "") {
    super(message);
    this.reason = reason;
  }
}
