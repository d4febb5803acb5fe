// The one way in which a command's error reaches the user, whether the command is built in or compiled.
import type { Status } from "../../store/vocabulary/status.ts";
import { signal, type Signaller } from "../conditions/conditions.ts";
import type { Condition } from "../stack/activation.ts";
import type { Switches } from "./switches.ts";

/** Signalled before the message is printed. A handler may change the message, or empty it. */
export class CommandError implements Condition {
  readonly name = "command_error";
  readonly status: Status | undefined;
  message: string;

  constructor(status: Status | undefined, message: string) {
    this.status = status;
    this.message = message;
  }

  get infoString(): string {
    return this.message;
  }
}

/** What the reporting of errors needs of a process. */
export interface Reporter extends Signaller {
  readonly switches: Switches;
  /** Decides the exit status. */
  errorReported: boolean;
}

export interface Complaint {
  status?: Status | undefined;
  message: string;
}

/** Prints `command: message`, or the message alone if `command` is empty. */
export async function reportError(process: Reporter, command: string, { status, message }: Complaint): Promise<void> {
  const error = new CommandError(status, command ? `${command}: ${message}` : message);
  await signal(process, error);
  if (error.message === "") return;
  process.errorReported = true;
  await process.switches.errorOutput.write(`${error.message}\n`);
}

/**
 * An active function has no value to give after an error, so its command line cannot go on by itself.
 * The complaint is printed as it is, unless a handler abandons the function.
 */
export async function reportFunctionError(
  process: Reporter,
  name: string,
  { status, message }: Complaint,
): Promise<void> {
  let announced = false;
  const announce = async (): Promise<void> => {
    if (announced) return;
    announced = process.errorReported = true;
    await process.switches.errorOutput.write(`${message}\n`);
  };
  const fault =
    status === "active_function"
      ? `Attempt to invoke command ${name} as an active function.`
      : `Bad call to active function ${name}`;
  await signal(process, { name: "active_function_error", message: fault, infoString: message, announce });
  await announce();
}
