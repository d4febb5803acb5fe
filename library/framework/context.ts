// What a command, or a subroutine that does a command's work, has at hand: its gates, its output and its errors.
import type { Gates } from "../../process/gates/gates.ts";
import { type Complaint, reportError } from "../../process/io/command-errors.ts";
import type { ProcessView } from "../../process/view.ts";
import { confirm } from "../../shell/questions.ts";
import { isStatus, WordedError } from "../../store/vocabulary/status.ts";

/** What a body works with, apart from its own arguments. The functions may be taken out of it. */
export interface Context {
  readonly process: ProcessView;
  readonly gates: Gates;
  /** The command's long name. */
  readonly name: string;
  readonly asFunction: boolean;
  /** The usage line, for error messages. */
  readonly usage: string;
  /** Writes a line on user_output. */
  readonly print: (line?: string) => Promise<void>;
  readonly write: (text: string) => Promise<void>;
  /** Reports an error and carries on. In an active function it ends the command, as a throw does. */
  readonly complain: (error: Complaint | string) => Promise<void>;
  /** Tells the user something on error_output, without making it an error. */
  readonly notice: (message: string) => Promise<void>;
  /** Runs one part of a command's work. If that fails it is reported, and the result is undefined. */
  readonly attempt: <T>(work: () => Promise<T>) => Promise<T | undefined>;
  /** Asks a yes-or-no question in the command's name. */
  readonly confirm: (question: string) => Promise<boolean>;
}

/** System subroutines use this too, to do a command's work in their caller's name. */
export function contextFor(process: ProcessView, name: string, asFunction = false, usage = ""): Context {
  const { userOutput, errorOutput } = process.switches;
  const complain = async (error: Complaint | string): Promise<void> => {
    const complaint = typeof error === "string" ? { message: error } : error;
    if (asFunction) throw isStatus(complaint) ? complaint : new WordedError("action_not_performed", complaint.message);
    await reportError(process, error instanceof BareError ? "" : name, complaint);
  };
  return {
    process,
    gates: process.gates,
    name,
    asFunction,
    usage,
    print: (line = "") => userOutput.write(`${line}\n`),
    write: (text) => userOutput.write(text),
    complain,
    notice: (message) => errorOutput.write(`${name}: ${message}\n`),
    async attempt(work) {
      try {
        return await work();
      } catch (error) {
        if (!isStatus(error)) throw error;
        await complain(error);
        return undefined;
      }
    },
    confirm: (question) => confirm(process, `${name}: ${question}`),
  };
}

/** An error that is printed without the command's name. */
export class BareError extends WordedError {
  constructor(message: string) {
    super("wrong_no_of_args", message);
  }
}
