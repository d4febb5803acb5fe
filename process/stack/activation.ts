// Every call has an activation: the supervisor's own record of it, which no program can alter. An activation holds the
// handlers that the call has established for conditions.
import type { Pointer } from "../../machine/calling/pointer.ts";
import { octal } from "../../store/vocabulary/words.ts";

/** Where a compiled procedure has got to. */
export interface Position {
  /** The pathname of its segment. */
  readonly path: string;
  readonly offset: number;
  readonly line?: number | undefined;
  /** The name of the source segment. */
  readonly source?: string | undefined;
  /** Given only for a line of an include file. */
  readonly file?: string | undefined;
}

/** As in `pile$push|57 (line 12) in >udd>Demo>Alice>pile`. */
export function describePosition(name: string, { path, offset, line, file }: Position): string {
  const source = line === undefined ? "" : ` (line ${line}${file ? ` of ${file}` : ""})`;
  return `${name}|${octal(offset)}${source} in ${path}`;
}

export interface Activation {
  /** As `segment` or `segment$entry`. */
  readonly name: string;
  readonly ring: number;
  readonly frame: Pointer;
  readonly argumentList: Pointer;
  readonly caller: Activation | undefined;
  /** By the name of their condition. */
  handlers?: Map<string, Handler> | undefined;
  /** The bytes of the server's memory that the call has taken: see heap/holdings.ts. */
  takenIn?: number;
  /** This and the rest belong to compiled code. Only the linker and the processor look inside a procedure. */
  readonly procedure?: object;
  readonly position?: Position;
  onUnits?: CompiledHandlers | undefined;
}

/** The on-units that a compiled procedure keeps in its frame. */
export interface CompiledHandlers {
  list(): Promise<{ readonly name: string }[]>;
  /** "system" is an on-unit that asks for the system's action. */
  find(name: string, file?: Pointer): Promise<Handler | "system" | undefined>;
}

export interface Condition {
  readonly name: string;
  /** What the default handler prints, after "Error: ". */
  readonly message?: string;
  /** What the signaller had to say, which the `on` command repeats. */
  readonly infoString?: string | undefined;
  /** Prints that on error_output, once, for a signaller whose message a handler may hide. */
  readonly announce?: () => Promise<void>;
  /** If no handler takes it: carry on in silence, carry on after the message, or refuse `start`. */
  readonly restart?: "quiet" | "default" | "never" | undefined;
  /** The file that a condition of PL/I's input and output is about. */
  readonly file?: Pointer | undefined;
  /** A structure that tells a compiled handler more. */
  readonly info?: Pointer | undefined;
}

/** Gives "continue" to let older handlers see the condition too. */
export type Handler = (condition: Condition) => Promise<"continue" | void>;

/** A condition whose handler is running. Setting `continues` has the effect of the handler giving "continue". */
export interface Signal {
  readonly condition: Condition;
  /** The frame that was newest when the handler was called. */
  readonly signaller: Activation | undefined;
  continues: boolean;
}
