// All that the editor needs from outside itself, and the ways in which a request can end early.
import { Unwind } from "../../process/conditions/unwind.ts";
import type { StatusError } from "../../store/vocabulary/status.ts";
import type { Pausable } from "../common/text/lines.ts";

export interface EditorHost extends Pausable {
  /** The next typed line without its newline, or undefined at the end of input. */
  readLine(): Promise<string | undefined>;
  /** After an error, what was typed ahead may no longer be what the user meant. */
  discardTypeAhead(): void;
  write(text: string): Promise<void>;
  complain(error: StatusError): Promise<void>;
  /** `preamble` is shown first, wherever the question is. */
  confirm(question: string, preamble?: string): Promise<boolean>;
  absolutePathname(typed: string): string;
  readFile(path: string): Promise<string>;
  writeFile(path: string, text: string): Promise<void>;
  execute(commandLine: string): Promise<void>;
  /** The characters that the editors of this process hold at present. */
  textHeld(): number;
  /** Told of each change in that. */
  took?(characters: number): void;
}

/** A mistake in a request. Its message, if it has one, goes to user_output, and the rest of the input is dropped. */
export class RequestError extends Error {}

/** A search or a substitution found nothing. In a macro that is no error: it is how the macro returns. */
export class NothingFound extends RequestError {}

/** The user gave program_interrupt. */
export class Interrupted extends Unwind {}

export class EndOfInput extends Unwind {}
