// The interface through which qedx reaches the terminal, files and commands, and the errors that end a request early.
import type { Pausable } from "../../machine/text/lines.ts";
import { Unwind } from "../../process/execution/unwind.ts";
import type { StatusError } from "../../store/vocabulary/status.ts";
import type { TextBuffer } from "./buffers.ts";

export interface EditorIo extends Pausable {
  /** The next typed line without its newline, or undefined at the end of input. */
  readLine(): Promise<string | undefined>;
  /** After an error, what was typed ahead may no longer be what the user meant. */
  discardTypeAhead(): void;
  write(text: string): Promise<void>;
  complain(error: StatusError): Promise<void>;
  /** `preamble` is shown first, wherever the question is. */
  confirm(question: string, preamble?: string): Promise<boolean>;
  absolutePathname(typed: string): string;
  /** `buffer` is where the text is going, if it may be written back from there. */
  readFile(path: string, buffer?: TextBuffer): Promise<string>;
  /** Refuses with `asynch_change` to undo someone else's change, unless `forced`. */
  writeFile(path: string, text: string, buffer: TextBuffer, forced: boolean): Promise<void>;
  /** The editor calls this when a buffer has been written whole. */
  saved?(): Promise<void>;
  /** Whether `q` skips its question and keeps these buffers, as it does in a script whose write has been refused. */
  quitsUnasked?(unsaved: TextBuffer[]): boolean;
  /** After a hang-up, what was typed and not yet read, such as a line without its Enter. */
  takeLastKeys?(): string;
  execute(commandLine: string): Promise<void>;
  /** The characters that the editors of this process hold at present. */
  textHeld(): number;
  /** The editor calls this with each change in the number of characters that it holds. */
  took?(characters: number): void;
}

/** A mistake in a request. Its message, if it has one, goes to user_output, and the rest of the input is dropped. */
export class RequestError extends Error {}

/** A search or a substitution found nothing. In a macro that is no error: it is how the macro returns. */
export class NothingFound extends RequestError {}

/** The user gave program_interrupt. */
export class Interrupted extends Unwind {}

export class EndOfInput extends Unwind {}

/** A `q` with unwritten buffers, about which nobody can be asked. */
export class QuitUnasked extends Unwind {}
